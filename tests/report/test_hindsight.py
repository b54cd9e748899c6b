"""Judging a case once must give the report what following it does."""

import pytest

from gateway.cases.hindsight import in_hindsight
from gateway.cases.parallel import replay_shared
from gateway.config import Config
from gateway.packs.territories import load_policies
from gateway.report.cases import cases_of
from gateway.report.scope import Source
from gateway.simulator import Simulation

CALL = (0, "call.received", {"findings": {"speaks": False, "breathes": False}})


@pytest.mark.parametrize("pack", ["fr-national", "sdis91", "be-112"])
def test_the_cases_are_the_same(pack):
    config = Config(territories={"default": {"pack": pack}})
    source = Source(config, load_policies(config))
    stories = Simulation(cases=120, two_numbers=0.2, untidy=0.7, lapse_rate=0.5).stories()
    events = sorted((event for one in stories for event in one.events), key=lambda e: e.time)

    def cases(**how):
        found = replay_shared(events, config, lambda entries: cases_of(entries, source), **how)
        return {case.numbers: case for case in found}

    followed = cases()
    assert cases(hindsight=True) == followed
    assert sum(bool(case.breaches) for case in followed.values()) > 30


@pytest.mark.parametrize(
    ("step", "left"),
    [
        ((9, "case.closed", {}), []),
        ((0, "call.received", CALL[2] | {"id": "e0"}), []),
        ((9, "case.closed", {"id": "e0"}), ["1"]),
        ((9, "case.linked", {"other_case_id": "2@default"}), ["1", "2"]),
        ((9, "case.closed", {"case_id": "2@default"}), ["2", "2@default"]),
        ((9, "case.closed", {"exercise": True}), ["1"]),
        ((9, "case.closed", {"source": "stranger"}), ["1"]),
        ((99, "alert.acknowledged", {"alert_id": "a"}), ["1"]),
        ((9, "transfer.started", {"partner": "neighbour"}), ["1"]),
        ((90_000, "case.closed", {}), ["1"]),
    ],
)
def test_what_is_left_to_be_followed(story, step, left):
    events, config, rest = story("2", CALL) + story("1", CALL, step), Config(), []
    judged = list(in_hindsight(list(enumerate(events)), config, load_policies(config), rest))
    assert sorted({event.case_id for _, event in rest}) == left
    assert {entry.event.case_id for entry in judged} == {"1", "2"} - {*left}
