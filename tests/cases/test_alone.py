"""A case that stands alone gets, by the short way, the journal that filing it gives."""

import random
from operator import attrgetter

import pytest

from gateway.cases.alone import Alone
from gateway.cases.parallel import replay_shared
from gateway.cases.replay import replay
from gateway.config import Config
from gateway.engine.instants import from_datetime
from gateway.engine.watch import Watch
from gateway.packs.territories import load_policies
from tests.engine.random_stories import random_story
from tests.support.stories import ARREST, event

PARTNERS = {"cta": {"side": "cta"}, "crra": {"side": "crra"}}


def judged(events, config=None, *, hindsight=False):
    config = config or Config()
    ranked = [(rank, from_datetime(one.time), one) for rank, one in enumerate(events)]
    return Alone(config, load_policies(config)).judge(ranked, 0, hindsight=hindsight)


@pytest.mark.parametrize("deadlines", [False, True])
@pytest.mark.parametrize("pack", ["fr-national", "sdis91", "be-112"])
def test_stories_full_of_ties_that_expire_or_outlast_the_history(pack, deadlines):
    config = Config(territories={"default": {"pack": pack}}, retention={"case_hours": 1.1})
    stories = [random_story(random.Random(seed), [f"c{seed}"]) for seed in range(120)]
    stories = [sorted(story, key=lambda one: one.time) for story in stories]
    history = [one for story in stories for one in (*story, story[0])]
    history = [*sorted(history, key=lambda one: one.time), event("case.closed", 6000, case_id="z")]

    filed = list(replay(history, config, deadlines=deadlines))
    short = list(replay_shared(history, config, iter, deadlines=deadlines))
    # Only the order of two cases within one instant is free.
    by_case = attrgetter("number")
    assert sorted(short, key=by_case) == sorted(filed, key=by_case)
    assert [entry.received for entry in short] == [entry.received for entry in filed]
    assert all(judged(story, config) for story in stories)
    reasons = {entry.event.reason for entry in filed if entry.event.type == "alert.cleared"}
    assert reasons == {"met_late", "withdrawn", "cancelled", "expired"}


@pytest.mark.parametrize("hindsight", [False, True])
@pytest.mark.parametrize(
    ("kind", "at", "fields"),
    [
        ("case.closed", 9, {"id": "call"}),
        ("case.linked", 9, {"other_case_id": "c1"}),
        ("case.closed", 9, {"exercise": True}),
        ("case.closed", 9, {"source": "stranger"}),
        ("case.closed", 9, {"unread": {"time": ""}}),
        ("alert.acknowledged", 99, {"alert_id": "a"}),
        ("transfer.started", 9, {"partner": "neighbour"}),
        ("case.closed", 90_000, {}),
    ],
)
def test_what_must_be_filed(kind, at, fields, hindsight):
    call = event("call.received", id="call", **ARREST)
    assert judged([call, event("case.closed", 9)], hindsight=hindsight)
    assert judged([call, event(kind, at, **fields)], hindsight=hindsight) is None


def test_a_number_that_may_be_somebody_elses_is_filed():
    own = Config(partners=PARTNERS | {"crra": {"side": "crra", "own_numbers": True}})
    assert judged([event("call.received")], own) is None
    assert judged([event("call.received", case_id="2@default")]) is None
    two = Config(
        territories={"a": {}, "b": {}},
        partners={
            "cta": {"side": "cta", "territory": "a"},
            "crra": {"side": "crra", "territory": "b"},
        },
    )
    assert judged([event("call.received")], two)
    assert judged([event("call.received"), event("call.received", source="crra")], two) is None


def test_too_many_units_are_refused_as_in_the_service():
    def departure(first):
        return event("departure.triggered", first, units=[f"V{n}" for n in range(first, 2 * first)])

    refused = []
    history = [departure(300), departure(600), departure(700)]
    list(replay_shared(history, Config(), iter, on_refusal=refused.append))
    assert refused
    assert {one.reason for one in refused} == {"too_large"}


def test_a_rule_that_throws_does_not_pass_for_a_quiet_one(monkeypatch):
    apply = Watch.apply

    def failing(self, entry):
        self.case.failures.append(("a_rule", ZeroDivisionError()))
        return apply(self, entry)

    monkeypatch.setattr(Watch, "apply", failing)
    with pytest.raises(ZeroDivisionError):
        list(replay_shared([event("call.received")], Config(), iter))
