"""The engine and the simulator, written apart, agree on every alert."""

import subprocess
import sys
from collections import Counter
from datetime import UTC, datetime, timedelta

import pytest

from gateway import events as ev
from gateway.cases.replay import replay
from gateway.config import Config
from gateway.packs import NATIONAL, load_pack
from gateway.simulator import (
    DELAYS,
    RULES,
    SHAPES,
    Alert,
    Simulation,
    merge,
    observed_alerts,
    write_pack,
)


def said(events, pack=None, deadlines=False):
    return [entry.event for entry in replay(events, Config(), pack, deadlines=deadlines)]


def expected(stories):
    return Counter(alert for story in stories for alert in story.alerts)


@pytest.mark.parametrize(("seed", "margin"), [(1, 0.25), (2, 0), (3, 0.75), (4, 0.25)])
def test_a_replay_raises_exactly_the_expected_alerts(seed, margin):
    stories = list(Simulation(seed=seed, cases=250, lapse_rate=0.8, margin=margin).stories())
    assert Counter(observed_alerts(said(merge(stories)))) == expected(stories)
    for story in stories:
        rules = {alert.rule for alert in story.alerts}
        assert story.lapse in rules if story.lapse else not rules
    assert {story.lapse for story in stories} == {None, *load_pack(NATIONAL).rules}


@pytest.mark.timeout(900)
def test_10_000_well_run_cases_of_every_shape_raise_nothing():
    stories = list(Simulation(seed=6, cases=10_000, lapse_rate=0, untidy=0.5).stories())
    events = said(merge(stories))
    assert observed_alerts(events) == []
    requests = Counter(e.case_id for e in events if isinstance(e, ev.DepartureRequested))
    alone = [story for story in stories if len(story.numbers) == 1]
    assert {story.shape for story in stories} == {None, *SHAPES}
    for shape, count in ("no_rescue", 0), ("replacement", 1), ("call_back", 2), ("diversion", 2):
        assert {requests[story.case_id] for story in alone if story.shape == shape} == {count}


def test_clean_cases_raise_nothing_and_go_through_every_tree():
    events = said(Simulation(seed=5, cases=500, lapse_rate=0).events())
    assert observed_alerts(events) == []
    verdicts = [event for event in events if isinstance(event, ev.TriageAssessed)]
    trees = {name for name, g in load_pack(NATIONAL).grounds.items() if g.vital or g.complaint}
    assert trees <= {ground for verdict in verdicts for ground in verdict.grounds}
    assert not any(verdict.ignored for verdict in verdicts)


@pytest.mark.parametrize("rule", sorted(DELAYS.keys() - {"urgent_bilan_unanswered"}))
def test_a_missed_deadline_is_sometimes_made_good_and_sometimes_not(rule):
    alerts = expected(Simulation(cases=80, lapse_rate=1, rules=[rule]).stories())
    assert {None, "met_late"} <= {alert.cleared for alert in alerts if alert.rule == rule}


def test_scaled_stories_match_their_pack_and_keep_their_margin(tmp_path):
    simulation = Simulation(cases=150, lapse_rate=0.6, time_scale=1 / 300, margin=0.5)
    stories = list(simulation.stories())
    pack = load_pack(str(write_pack(tmp_path / "scaled.yaml", simulation.time_scale)))
    events = said(merge(stories), pack, deadlines=True)

    assert Counter(observed_alerts(events)) == expected(stories)
    assert max(s.events[-1].time - s.events[0].time for s in stories) < timedelta(seconds=90)
    gaps = [
        abs(event.met_at - event.due).total_seconds()
        for event in events
        if isinstance(event, ev.DeadlineUpdated) and event.met_at
    ]
    assert 0.0999 <= min(gaps) < 0.2


def test_a_pack_with_another_delay_is_found_out(tmp_path):
    stories = list(Simulation(cases=10, lapse_rate=1, rules=["bilan_late"]).stories())
    path = write_pack(tmp_path / "pack.yaml", 1)
    path.write_text(path.read_text("utf-8").replace("900.0", "901.0"), "utf-8")
    observed = Counter(observed_alerts(said(merge(stories), load_pack(str(path)))))
    assert observed
    assert not observed & expected(stories)


def test_an_alert_raised_twice_is_observed_twice():
    [story] = Simulation(cases=1, lapse_rate=1, rules=["refusal_invalid"]).stories()
    assert observed_alerts(said(story.events) * 2) == [*story.alerts] * 2


def test_an_expected_alert_as_json():
    alert = Alert("A", "bilan_late", "VSAV 1", datetime(2026, 3, 2, tzinfo=UTC))
    assert alert.to_json() == (
        '{"version":1,"case_id":"A","rule":"bilan_late","subject":"VSAV 1",'
        '"time":"2026-03-02T00:00:00+00:00","cleared":null}'
    )


def test_the_simulator_knows_every_rule_without_the_engine():
    assert set(RULES) == set(load_pack(NATIONAL).rules)
    code = "import sys, gateway.simulator as s; list(s.Simulation().events()); print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "gateway.simulator.crews" in modules
    assert not [name for name in modules if name.startswith(("gateway.engine", "gateway.packs"))]
