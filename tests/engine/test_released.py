"""A case that 0.1.0 began keeps its alerts."""

from gateway.engine.watch import Mark, Watch
from tests.engine.driving import entry, play, policy, raised, requested, run_until
from tests.support.stories import event, of_type

# As 0.1.0 marked them. It took the two spellings for two units.
MARKS = [
    ("8d7326ef1b9010251f8c6c9b", "departure_missing", None, "critical", False, 1),
    ("a262ef168cd9d0273911456b", "transfer_missing", None, "critical", True, 1),
    ("37c18465bf801f518ee728ae", "unit_not_departed", "VSAV 1", "critical", True, 1),
    ("4a300cd1362a434ee54ed082", "bilan_late", "VSAV1", "warning", True, 1),
]


def test_none_is_raised_twice_and_one_that_was_false_is_withdrawn():
    story = [
        event("call.received", place="public_road"),
        event("departure.triggered", 120, units=["VSAV 1"]),
        event("unit.status", 180, unit="VSAV1", status="01"),
        event("unit.status", 600, unit="VSAV1", status="02"),
    ]
    watch = Watch(policy(), map(entry, story), [Mark(*mark, "c1") for mark in MARKS])
    said = play(watch, [event("victim.outcome", 1600, unit="VSAV1", outcome="no_victim")])
    said += run_until(watch)
    assert raised(said) + requested(said) == []
    cleared = {one.alert_id: one.reason for one in of_type(said, "alert.cleared")}
    assert cleared == {MARKS[2][0]: "withdrawn", MARKS[3][0]: "met_late"}
