import re
from collections import Counter
from datetime import datetime
from itertools import islice

import pytest

from gateway import events as ev
from gateway.simulator import Simulation, merge


@pytest.fixture(scope="module")
def stories():
    return list(Simulation(seed=7, cases=1200).stories())


def of(kind, stories):
    return [event for story in stories for event in story.events if isinstance(event, kind)]


def test_the_seed_decides_and_more_cases_only_add(stories):
    assert list(Simulation(seed=7, cases=20).stories()) == stories[:20]
    assert list(Simulation(seed=8, cases=20).stories()) != stories[:20]


def test_the_stream_is_by_time_even_when_the_clocks_go_back():
    start = datetime.fromisoformat("2026-10-25T01:00+02:00")
    simulation = Simulation(start=start, cases=60, cases_per_hour=30)
    events = list(simulation.events())
    times = [event.time.timestamp() for event in events]
    assert events[0].time == start
    assert times == sorted(times)
    assert len(events) == sum(len(story.events) for story in simulation.stories())
    assert len({event.time.utcoffset() for event in events}) == 2


def test_an_endless_stream_reads_one_story_ahead_at_most():
    read = []
    endless = (read.append(story) or story for story in Simulation(cases=None).stories())
    *_, last = islice(merge(endless), 500)
    assert read[-2].events[0].time <= last.time <= read[-1].events[0].time


def test_each_side_says_only_what_it_may_under_its_own_id():
    sides = {"sdis": ev.Side.CTA, "samu": ev.Side.CRRA}
    events = list(Simulation(cta="sdis", crra="samu", prefix="X", lapse_rate=0.5).events())
    for event in events:
        ev.check_side(event, sides[event.source])
    assert {event.case_id[:2] for event in events} == {"X-"}


def test_the_rates_are_those_asked_for_and_nights_are_quieter(stories):
    starts = [story.events[0].time for story in stories]
    hours = Counter(start.hour for start in starts[:960])
    assert (starts[960] - starts[0]).total_seconds() / 3600 == pytest.approx(48, rel=0.15)
    assert sum(hours[h] for h in (9, 10, 11, 12)) > 2 * sum(hours[h] for h in (2, 3, 4, 5))
    assert sum(bool(story.lapse) for story in stories) == pytest.approx(120, abs=35)


def test_the_mix(stories):
    assert {call.source for call in of(ev.CallReceived, stories)} == {"cta", "crra"}
    assert of(ev.CallUpdated, stories)
    assert {e.decision for e in of(ev.RegulationDecided, stories)} == set(ev.Decision)
    assert {e.nature for e in of(ev.RegulationDecided, stories)} == {None, *ev.Nature}
    assert {e.reason for e in of(ev.CaseClosed, stories)} == set(ev.Closure)
    assert {e.victim for e in of(ev.BilanSent, stories)} >= {"1", "01", "2", "3"}
    kinds = {"VSAV", "VSR", "FPT", "VTU", "SMUR"}
    tidy = [story for story in stories if story.shape != "respelt"]
    assert {e.unit.split()[0] for e in of(ev.UnitStatus, tidy)} == kinds
    outcomes = {e.outcome for e in of(ev.VictimOutcome, stories)}
    assert outcomes >= {"transported", "left_on_scene", "refused_transport", "no_victim"}


def test_phone_numbers_are_those_kept_for_fiction(stories):
    for call in of(ev.CallReceived, stories):
        assert not call.caller or re.fullmatch(r"(063998|046571|019900)\d{4}", call.caller.phone)
