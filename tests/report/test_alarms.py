from dataclasses import replace

from gateway.events import AlertCleared, AlertRaised

ARREST = (0, "call.received", {"place": "home", "findings": {"speaks": False, "breathes": False}})


def departing(story, case_id, seconds, start="2026-03-02T10:00:00+01:00"):
    """Nothing else is owed once it is cancelled."""
    steps = [ARREST, (5, "transfer.started", {"mode": "information"})]
    if seconds:
        steps += [(seconds, "departure.triggered", {"units": ["VSAV 1"]})]
    return story(case_id, *steps, (500, "case.closed", {"reason": "cancelled"}), start=start)


def raised(entries):
    return [entry for entry in entries if isinstance(entry.event, AlertRaised)]


def test_the_load_and_floods_of_each_room(story, journal_of, figures):
    events = [event for n in range(11) for event in departing(story, str(n), 90)]
    events += departing(story, "later", 90, start="2026-03-02T14:00:00+01:00")
    cta, crra = figures(journal_of(events)).rooms
    assert (cta.side, cta.alerts.count, cta.per_hour, cta.busiest_hour) == ("cta", 12, 3, 11)
    assert (cta.floods, cta.share_in_flood) == (1, round(1 / 24, 6))
    assert [(row.name, row.share) for row in cta.severities if row.count] == [("critical", 1)]
    assert (crra.alerts.count, crra.floods) == (0, 0)


def test_what_a_room_did_with_its_alerts(story, journal_of, figures):
    events = [event for name in "abcd" for event in departing(story, name, 400)]
    ids = {entry.event.case_id: entry.event.alert_id for entry in raised(journal_of(events))}

    def react(case_id, at, kind, **more):
        fields = {"alert_id": ids[case_id], "id": f"r{at}"} | more
        return story(case_id, (at, kind, fields))

    events += react("a", 70, "alert.acknowledged") + react("a", 200, "alert.acknowledged")
    events += react("b", 90, "alert.acknowledged") + react("b", 95, "alert.shelved", seconds=60)
    events += react("c", 65, "alert.acknowledged", source="crra")
    entries = journal_of(events)
    last = next(entry for entry in raised(entries) if entry.event.case_id == "d")
    same = last.event.model_dump(include={"case_id", "time", "alert_id", "rule"})
    entries.append(replace(last, event=AlertCleared(id="w", reason="withdrawn", **same)))
    (row,) = figures(entries).rooms[0].rules
    assert (row.name, row.count, row.withdrawn) == ("departure_missing", 4, 1)
    assert (row.acknowledged, row.median, row.shelved) == (2, 20, 1)


def tuning(report, rule):
    return next(row for row in report.tuning if row.rule == rule)


def test_the_delay_that_would_flag_one_case_in_twenty(story, journal_of, figures):
    events = [event for n in range(1, 41) for event in departing(story, str(n), 2 * n)]
    report = figures(journal_of(events))
    row = tuning(report, "departure_missing")
    assert (row.delay, row.cases, row.flagged, row.share) == (60, 40, 10, 0.25)
    assert (row.never_done, row.delay_for_5_percent) == (0, 76)
    assert [breach.cases for breach in report.breaches] == [row.flagged]


def test_no_delay_helps_when_the_step_is_too_often_never_done(story, journal_of, figures):
    events = [event for n in range(18) for event in departing(story, str(n), 10)]
    events += story("x", ARREST) + story("y", ARREST)
    row = tuning(figures(journal_of(events)), "departure_missing")
    assert (row.cases, row.never_done, row.delay_for_5_percent) == (20, 2, None)


def test_a_deadline_that_the_services_agreed_is_no_evidence(story, journal_of, figures):
    request = {"decision": "send_sis", "nature": "carence", "arrive_within": 7200}
    arrival = (5000, "unit.status", {"unit": "VSAV 1", "status": "02"})
    events = story("1", (0, "call.received", {}), (60, "regulation.decided", request), arrival)
    assert "help_not_arrived" not in [row.rule for row in figures(journal_of(events)).tuning]
