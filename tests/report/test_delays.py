from datetime import date

import pytest

from gateway.config import Config
from gateway.report.scope import Scope

CALL = (0, "call.received", {"rescue": False})


def mission(unit, sent, **statuses):
    """As in s02=300."""
    steps = [] if sent is None else [(sent, "departure.triggered", {"units": [unit]})]
    for name, seconds in statuses.items():
        steps.append((seconds, "unit.status", {"unit": unit, "status": name[1:]}))
    return steps


def spreads(report):
    return {
        row.delay: (row.count, row.median, row.missing, row.out_of_order) for row in report.spreads
    }


def groups(report, by):
    rows = (row for row in report.breakdowns if row.by == by and row.cases != 0)
    return [(row.label, row.cases, row.delays["call_to_first_departure"].median) for row in rows]


def test_each_stage_of_a_case_that_is_not_reflex(story, journal_of, figures):
    steps = mission("VSAV 1", 40, s01=100, s02=500, s05=1500, s06=2100, s07=4500)
    steps += mission("FPT", 60, s01=180, s02=400, s07=900)
    steps += [(90, "unit.status", {"unit": "SMUR", "status": "02", "source": "crra"})]
    found = spreads(figures(journal_of(story("1", CALL, *steps))))
    assert found["call_to_departure"] == (0, None, None, None)
    assert found["call_to_first_departure"] == (1, 40, 0, 0)
    assert found["call_to_first_arrival"] == (1, 400, 0, 0)
    assert found["turnout"] == (2, 90, 0, 0)
    assert found["travel"] == (2, 310, 0, 0)
    assert found["on_scene"] == (2, 750, 0, 0)
    assert found["transport"] == (1, 600, 0, 0)
    assert found["hospital_wait"] == (1, 2400, 0, 0)


def test_missing_and_reversed_times_are_counted_and_left_out(story, journal_of, figures):
    events = story("turned back", CALL, *mission("A", 10, s01=70, s07=200))
    events += story("reversed", CALL, *mission("A", -5, s02=300, s01=320, s06=900, s07=800))
    events += story("advice", CALL)
    found = spreads(figures(journal_of(events)))
    assert found["call_to_first_departure"] == (1, 10, 0, 1)
    assert found["call_to_first_arrival"] == (1, 300, 1, 0)
    assert found["travel"] == (0, None, 1, 1)
    assert found["on_scene"] == found["transport"] == (0, None, 1, 0)
    assert found["hospital_wait"] == (0, None, 0, 1)


def test_a_unit_sent_twice_has_two_missions_whatever_its_spelling(story, journal_of, figures):
    steps = mission("VSAV 1", 10, s01=70, s02=200, s07=1000)
    steps += [(1000, "departure.triggered", {"units": ["vsav-01"]})]
    steps += mission("VSAV1", None, s01=1020, s02=1100)
    found = spreads(figures(journal_of(story("1", CALL, *steps))))
    assert (found["turnout"], found["travel"]) == ((2, 40, 0, 0), (2, 105, 0, 0))


def test_by_weekday_commune_and_motive(story, journal_of, figures):
    events = []
    calls = [("Saint-Éloy", "Feu"), ("SAINT ELOY", "FEU"), ("Hameau", "Rare"), (None, None)]
    for number, (city, code) in enumerate(calls):
        call = (0, "call.received", {"location": {"city": city}, "code": code})
        events += story(str(number), call, *mission("A", 10 * (number + 1)))
    report = figures(journal_of(events), min_count=2, language="en")
    assert groups(report, "weekday") == [("Monday", 4, 25)]
    assert groups(report, "commune") == [
        ("Saint-Éloy", 2, 15),
        ("Smaller communes, together", None, None),
        ("Commune not given", None, None),
    ]
    assert groups(report, "motive")[0] == ("Feu", 2, 15)
    assert "hameau" not in report.model_dump_json().lower()


def test_many_units_do_not_uncover_a_single_case(story, journal_of, figures):
    steps = [step for unit in "ABCDEF" for step in mission(unit, 10, s01=70)]
    report = figures(journal_of(story("1", CALL, *steps)), min_count=5)
    assert {row.delays["turnout"].median for row in report.breakdowns} == {None}


def test_hospital_waits(story, journal_of, figures):
    config = Config(territories={"default": {"hospitals": [{"name": "CHU", "also": ["G. M."]}]}})
    events = []
    for number, (minutes, to) in enumerate([(20, "chu"), (30, "GM"), (90, "CHU"), (45, "Chez X")]):
        told = {"unit": "A", "outcome": "transported", "destination": to}
        last = (2000, "victim.outcome", told)
        if number == 1:
            last = (500, "regulation.decided", {"decision": "transport", "destination": to})
        steps = mission("A", 10, s02=300, s05=600, s06=1200, s07=1200 + 60 * minutes)
        events += story(str(number), CALL, *steps, last)
    whole, chu, rare = figures(journal_of(events, config), config, min_count=2).hospitals
    assert (chu.label, chu.count, chu.median, chu.p90) == ("CHU", 3, 1800, 4680)
    assert (round(chu.share_within, 2), chu.hours, chu.hours_lost) == (0.67, 2.3, 1)
    assert (whole.count, whole.share_within) == (4, 0.5)
    assert (rare.name, rare.count, rare.hours_lost) == ("rare", None, None)


def test_the_previous_period(story, journal_of, figures):
    events = []
    for day, seconds in ("01-31", 10), ("02-01", 20), ("02-28", 40), ("03-02", 90):
        events += story(day, CALL, *mission("A", seconds), start=f"2026-{day}T10:00:00+01:00")
    entries, march = journal_of(events), {"first_day": date(2026, 3, 1)}
    report = figures(entries, **march, last_day=date(2026, 3, 31), language="en")
    assert (report.cases, report.previous.cases) == (1, 2)
    assert spreads(report.previous)["call_to_first_departure"][:2] == (2, 30)
    assert "(30\xa0s in the previous period)" in report.summary[1]
    assert figures(entries, **march).previous.cases == 1
    assert figures(entries).previous is None


@pytest.mark.parametrize(
    ("first", "last", "since"),
    [
        ("2026-04-01", "2026-06-30", "2026-01-01"),
        ("2026-01-01", "2026-12-31", "2025-01-01"),
        ("2026-03-09", "2026-03-15", "2026-03-02"),
        ("0001-01-01", "2026-03-31", "0001-01-01"),
    ],
)
def test_where_the_previous_period_starts(first, last, since):
    scope = Scope(date.fromisoformat(first), date.fromisoformat(last))
    assert scope.previous_from(date.max).isoformat() == since
