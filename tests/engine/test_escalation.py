"""A critical alert climbs the pack's steps until its owner answers."""

import pytest

from gateway.engine.watch import Watch
from tests.engine.driving import entry, play, policy, run_until, seconds
from tests.support.stories import ARREST, event, instant, of_type

STEPS = [(180, 1, "room_chief"), (360, 2, "both_room_chiefs"), (660, 3, "on_call_managers")]


def steps(said, rule="departure_missing"):
    climbed = (one for one in of_type(said, "alert.escalated") if one.rule == rule)
    return [(seconds(one), one.step, one.to) for one in climbed]


def missing_departure(**changes):
    watch = Watch(policy(**changes))
    play(watch, [event("call.received", **ARREST)])
    [alert] = run_until(watch, instant(61))
    return watch, alert.alert_id


def test_the_steps_are_finite():
    watch, _ = missing_departure()
    assert steps(run_until(watch)) == STEPS


@pytest.mark.parametrize(
    ("source", "at", "taken"), [("cta", 180, 0), ("cta", 181, 1), ("crra", 70, 3)]
)
def test_only_its_owner_can_end_them_by_acknowledging(source, at, taken):
    watch, alert_id = missing_departure()
    said = play(watch, [event("alert.acknowledged", at, source=source, alert_id=alert_id)])
    assert steps(said + run_until(watch)) == STEPS[:taken]


def test_shelving_does_not_end_them_and_a_clearance_does():
    watch, alert_id = missing_departure()
    shelved = event("alert.shelved", 70, alert_id=alert_id, seconds=1800)
    said = play(watch, [shelved, event("departure.triggered", 400, units=["VSAV1"])])
    assert steps(said + run_until(watch)) == STEPS[:2]


def test_a_restart_neither_repeats_nor_loses_a_step():
    watch, _ = missing_departure()
    said = run_until(watch, instant(200))
    watch = Watch(watch.policy, watch.case.entries.values(), watch.marks.values())
    assert steps(said + run_until(watch)) == STEPS


def test_a_breach_that_is_learnt_late_leaves_the_room_its_two_minutes():
    watch = Watch(policy())
    watch.apply(entry(event("call.received", **ARREST), received=instant(1000)))
    assert steps(run_until(watch))[0] == (1120, 1, "room_chief")


def test_a_warning_takes_none_and_the_first_goes_to_the_role_of_that_hour():
    watch = Watch(policy("sdis91"))
    said = play(watch, [event("bilan.sent", unit="VSAV1")]) + run_until(watch)
    assert steps(said, "regulation_late")[0] == (1020, 1, "health_officer")
    assert "call_missing" in [alert.rule for alert in of_type(said, "alert.raised")]
    assert steps(said, "call_missing") == []


def test_a_history_that_holds_no_acknowledgement_takes_none():
    watch, _ = missing_departure(escalates=False)
    assert steps(run_until(watch)) == []
