"""Which numbers make one case."""

import pytest

from gateway.config import Config
from gateway.log import Record, Topics
from gateway.log.records import JournalEntry
from gateway.packs.territories import load_policies
from gateway.report.cases import cases_of
from gateway.report.scope import Source

ARREST = {"place": "home", "findings": {"speaks": False, "breathes": False}}
MILD = {"place": "home", "complaints": ["malaise"], "findings": {"speaks": True}}
DAY = 86_400


def stored(entries):
    for offset, entry in enumerate(entries):
        message = entry.to_message(Topics("t"))
        fields = {name: getattr(message, name) for name in ("topic", "key", "value", "headers")}
        yield JournalEntry.from_record(Record(**fields, partition=0, offset=offset, appended=0))


@pytest.fixture(scope="module")
def cases(journal_of):
    def cases(events, config=None):
        config = config or Config()
        found = cases_of(stored(journal_of(events, config)), Source(config, load_policies(config)))
        return [
            ([number.key for number in case.numbers], case.verdict, case.departed)
            for case in sorted(found, key=lambda case: case.start)
        ]

    return cases


@pytest.mark.parametrize("seconds", [25, 900])
def test_a_linked_case_counts_once_under_its_first_call(story, cases, seconds):
    events = story("S", (0, "call.received", ARREST | {"source": "crra"}))
    events += story(
        "F",
        (20, "call.received", MILD),
        (30, "departure.triggered", {"units": ["VSAV 1"]}),
        (seconds, "case.linked", {"other_case_id": "S"}),
    )
    assert cases(events) == [(["S", "F"], "reflex", True)]


@pytest.mark.parametrize(("call", "verdict"), [(MILD, "regulate"), ({"rescue": False}, None)])
def test_after_an_unlink_each_number_has_its_own_events_and_verdict(story, cases, call, verdict):
    events = story("A", (0, "call.received", call), (9, "departure.triggered", {"units": ["A"]}))
    events += story(
        "B",
        (20, "call.received", ARREST | {"other_case_id": "A"}),
        (40, "case.unlinked", {"other_case_id": "A"}),
    )
    assert cases(events) == [(["A"], verdict, True), (["B"], "reflex", False)]


@pytest.mark.parametrize(
    ("call", "verdict"), [({}, None), ({"place": "public_road"}, None), (ARREST, "reflex")]
)
def test_a_motive_that_comes_later_may_leave_nobody_to_rescue(story, cases, call, verdict):
    events = story("1", (0, "call.received", call), (40, "call.updated", {"rescue": False}))
    assert cases(events) == [(["1"], verdict, False)]


def test_equal_numbers_of_two_partners_are_two_cases(story, cases):
    partners = {side: {"side": side, "own_numbers": True} for side in ("cta", "crra")}
    events = story(
        "1", (0, "call.received", ARREST), (5, "call.received", MILD | {"source": "crra"})
    )
    assert [case[:2] for case in cases(events, Config(partners=partners))] == [
        (["1@cta"], "reflex"),
        (["1@crra"], "regulate"),
    ]


def test_a_number_used_again_is_another_case_and_forgets_its_links(story, cases):
    events = story("A", (0, "call.received", ARREST), (9 * DAY, "call.received", MILD))
    events += story(
        "B", (5, "call.received", MILD | {"other_case_id": "A"}), (10 * DAY, "call.received", MILD)
    )
    assert [case[0] for case in cases(events)] == [["A", "B"], ["A"], ["B"]]


def test_a_word_on_an_expired_case_is_no_new_case(story, journal_of, figures):
    late = (9 * DAY, "case.requalified", {"nature": "carence"})
    assert figures(journal_of(story("A", (0, "call.received", MILD), late))).cases == 1
