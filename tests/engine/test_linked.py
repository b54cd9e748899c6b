"""The events of several numbers, judged as one case."""

from gateway.engine.watch import Watch
from tests.engine.driving import entry, play, policy, raised, requested, run_until, told
from tests.support.stories import ARREST, event, instant, of_type

MILD = {"place": "home", "findings": {"speaks": True, "breathes": True}}
POLICY = policy()


def a(kind, at, **fields):
    return event(kind, at, case_id="a", **fields)


def b(kind, at, **fields):
    return event(kind, at, case_id="b", **fields)


def visit():
    """An arrest under `a`, run well until its ambulance is free at second 1200."""
    return [
        a("call.received", 0, **ARREST),
        a("transfer.started", 5, mode="information"),
        a("departure.triggered", 20, units=["VSAV1"]),
        a("unit.status", 100, unit="VSAV1", status="01"),
        a("unit.status", 600, unit="VSAV1", status="02"),
        a("victim.outcome", 700, unit="VSAV1", outcome="no_victim"),
        a("unit.status", 1200, unit="VSAV1", status="07"),
    ]


def in_order(*events):
    return sorted(events, key=lambda one: one.time)


def regroup(before, numbers, cause):
    entries = [e for old in before for e in old.case.entries.values() if e.number in numbers]
    marks = [mark for old in before for mark in old.marks.values() if mark.number in numbers]
    watch = Watch(POLICY, entries, marks)
    return watch, watch.succeed(before, entry(cause))


def test_a_second_caller_owes_no_transfer_and_no_departure():
    for at in (10, 300):
        said = told(in_order(*visit(), b("call.received", at, source="crra", **ARREST)))
        assert (raised(said), requested(said)) == ([], [0])


def test_unless_every_unit_was_released_before():
    said = told([*visit(), b("call.received", 2000, **ARREST)])
    assert requested(said) == [0, 2000]
    assert raised(said) == [("departure_missing", 2060), ("help_not_arrived", 3800)]


def test_cancelling_that_call_lifts_what_it_raised():
    story = [
        *visit(),
        b("call.received", 2000, **ARREST),
        b("case.closed", 2030, reason="cancelled"),
    ]
    assert raised(told(story)) == []


def test_another_number_takes_no_ground_away():
    for taking in (
        [b("call.received", 10, **MILD)],
        [b("call.received", 10, **ARREST), b("call.updated", 20, **MILD)],
        [b("call.received", 10, rescue=False)],
        [b("call.received", 10, **ARREST), b("case.closed", 20, reason="cancelled")],
        [b("call.received", 10, **ARREST), a("case.closed", 20, reason="cancelled")],
        [b("case.closed", 20, reason="cancelled")],
    ):
        said = told([a("call.received", 0, **ARREST), *taking])
        assert "cardiac_arrest" in of_type(said, "triage.assessed")[-1].grounds
        assert {("departure_missing", 60), ("transfer_missing", 120)} <= set(raised(said))


def test_answers_add_up():
    first = a("call.received", 0, place="home", findings={"speaks": False})
    said = told([first, b("call.received", 30, findings={"breathes": False})])
    assert requested(said) == [30]


def test_a_call_that_has_somebody_to_rescue_outranks_one_that_has_not():
    fire = {"place": "public_road", "rescue": False}
    assert told([a("call.received", 0, **fire), b("call.received", 30, **fire)]) == []
    assert requested(told([a("call.received", 0, **fire), b("call.received", 30)])) == [30]


def test_the_case_is_cancelled_once_every_number_that_has_a_call_is():
    calls = [a("call.received", 0, **ARREST), b("call.received", 10, **ARREST)]
    both = [a("case.closed", 20, reason="cancelled"), b("case.closed", 30, reason="cancelled")]
    assert raised(told(calls + both)) == []
    assert raised(told([calls[0], b("transfer.started", 5, mode="information"), both[0]])) == []


def test_cancelling_the_only_call_that_said_anything_leaves_the_other_to_decide():
    story = [a("call.received", 0, **ARREST), b("call.received", 10)]
    said = told([*story, a("case.closed", 20, reason="cancelled")])
    assert raised(said) == [("transfer_missing", 120), ("call_undecided", 200)]


def test_an_id_belongs_to_its_number():
    watch = Watch(POLICY, [entry(a("call.received", 0, id="1"))])
    assert not watch.case.is_repeat(entry(b("call.received", 5, id="1")))
    assert watch.case.is_repeat(entry(a("call.received", 0, id="1")))


def test_a_link_withdraws_what_was_raised_apart_and_an_unlink_raises_it_again():
    first, second = Watch(POLICY), Watch(POLICY)
    play(first, visit()[:4])
    apart = play(second, [b("call.received", 70, **ARREST)]) + run_until(second, instant(150))
    [alert], [request] = of_type(apart, "alert.raised"), of_type(apart, "departure.requested")

    linked, said = regroup([first, second], {"a", "b"}, b("case.linked", 150, other_case_id="a"))
    [cleared] = of_type(said, "alert.cleared")
    assert (cleared.alert_id, cleared.reason) == (alert.alert_id, "withdrawn")
    assert requested(said) + run_until(linked, instant(400)) == []

    unlink = b("case.unlinked", 400, other_case_id="a")
    assert requested(regroup([linked], {"a"}, unlink)[1]) == []
    alone, said = regroup([linked], {"b"}, unlink)
    [again] = of_type(said, "departure.requested")
    assert (again.case_id, again.time) == ("b", request.time)
    assert again.id != request.id
    said = run_until(alone, instant(519))
    assert raised(said) == [("departure_missing", 130), ("transfer_missing", 190)]
    assert said[0].alert_id == alert.alert_id
    assert not of_type(said, "alert.escalated"), "the room has its two minutes"


def test_an_alert_that_still_stands_is_not_said_again():
    first, second = Watch(POLICY), Watch(POLICY)
    play(first, [a("call.received", 0, **ARREST)])
    play(second, [b("call.received", 30, **ARREST)])
    [alert] = run_until(first, instant(70))
    linked, said = regroup([first, second], {"a", "b"}, a("case.linked", 70, other_case_id="b"))
    assert {one.type for one in said} == {"triage.assessed", "deadline.updated"}
    assert run_until(linked, instant(119)) == []
    said = play(linked, [b("departure.triggered", 100, units=["VSAV1"])])
    assert [one.alert_id for one in of_type(said, "alert.cleared")] == [alert.alert_id]
