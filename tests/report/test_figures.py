import random
import statistics
from dataclasses import replace
from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gateway.config import Config
from gateway.events import AlertCleared, AlertRaised, PartnerEvent
from gateway.report.model import Rate
from gateway.report.statistics import percentile, wilson

ARREST = {"place": "home", "findings": {"speaks": False, "breathes": False}}
CALL = (0, "call.received", ARREST)


def departure(seconds):
    return seconds, "departure.triggered", {"units": ["VSAV 1"]}


def counts(shares):
    return {share.name: share.count for share in shares}


def delay(report, name, territory=None, hour=None):
    (row,) = (r for r in report.delays if (r.delay, r.territory, r.hour) == (name, territory, hour))
    return row.count, row.median, row.p90


def triage(report):
    return {
        row.name: tuple(rate and (rate.count, rate.total) for rate in (row.over, row.under))
        for row in report.triage
    }


@pytest.fixture(scope="module")
def report(month, journal_of, figures):
    return figures(journal_of(month))


def test_verdicts_grounds_and_carences(report):
    assert (report.cases, report.exercises_left_out) == (12, 1)
    assert counts(report.verdicts) == {"reflex": 7, "refer": 0, "undetermined": 0, "regulate": 5}
    assert (report.reflex_departures.count, report.reflex_departures.share) == (6, 0.5)
    assert [(g.name, g.count, g.total) for g in report.grounds] == [
        ("severe_bleeding", 6, 6),
        ("public_road", 1, 6),
    ]
    assert {name: n for name, n in counts(report.natures).items() if n} == {"carence": 4}


def test_delays(report):
    # 10, 20, 30, 40, 50 and 100 s: rank 2.5 is 35, and rank 4.5 is 75.
    assert delay(report, "call_to_departure") == (6, 35, 75)
    assert delay(report, "call_to_departure", "default", 10) == (6, 35, 75)
    assert delay(report, "call_to_departure", hour=9) == (0, None, None)
    assert delay(report, "call_to_transfer") == (12, 30, 30)
    assert delay(report, "call_to_arrival") == (5, 600, 600)
    assert delay(report, "arrival_to_bilan") == (9, 300, 300)
    assert delay(report, "bilan_to_regulation") == (9, 120, 120)


def test_breaches(report):
    (row,) = (row for row in report.breaches if row.rule == "departure_missing")
    assert (row.rule, row.count, row.met_late, row.cases) == ("departure_missing", 2, 1, 2)
    assert row.share_of_cases == pytest.approx(2 / 12, abs=1e-6)


def test_over_and_under_triage(report):
    rows = triage(report)
    assert rows["all"] == ((2, 5), (2, 5))
    assert rows["severe_bleeding"] == ((2, 5), (1, 4))
    assert rows["malaise"] == (None, (1, 1))
    assert rows["severe_burn"] == ((0, 0), (0, 0))
    assert rows["cardiac_arrest"] == ((0, 0), None)
    over = report.triage[0].over
    assert (over.share, over.low, over.high) == pytest.approx((0.4, 0.1176, 0.7693), abs=1e-4)
    assert [(o.severe, o.not_severe, o.unknown) for o in report.outcomes if o.severe] == [
        (3, 2, 2),
        (2, 1, 2),
    ]


def test_a_belgian_protocol_is_a_tree(story, journal_of, figures):
    config = Config(territories={"be": {"pack": "be-112"}})
    events = []
    for number, (findings, colour) in enumerate(
        [(ARREST["findings"], "red"), (ARREST["findings"], "green"), ({}, "red")]
    ):
        call = (0, "call.received", {"code": "8", "findings": findings})
        events += story(str(number), call, (600, "bilan.sent", {"unit": "A", "colour": colour}))
    entries = journal_of(events, config)
    assert triage(figures(entries, config))["008"] == ((1, 2), (1, 2))
    assert "008" not in triage(figures(entries, config, min_count=5))


def test_small_groups_are_hidden(month, journal_of, figures):
    report = figures(journal_of(month), min_count=5)
    assert counts(report.grounds) == {"severe_bleeding": 6, "rare": None}
    assert (report.natures[0].count, report.natures[0].share) == (None, None)
    (bleeding,) = (row for row in report.triage if row.name == "severe_bleeding")
    assert (bleeding.over.total, bleeding.under) == (5, Rate())
    assert "malaise" not in triage(report)
    assert report.outcomes[0].severe is None
    assert delay(figures(journal_of(month), min_count=7), "call_to_departure") == (None,) * 3


@pytest.mark.parametrize("seed", range(5))
def test_the_order_of_arrival_changes_nothing(month, journal_of, figures, report, seed):
    entries = journal_of(month)
    theirs = [entry for entry in entries if isinstance(entry.event, PartnerEvent)]
    random.Random(seed).shuffle(theirs)
    ours = [entry for entry in entries if not isinstance(entry.event, PartnerEvent)]
    assert figures(ours + theirs) == report


def test_a_withdrawn_alert_is_no_breach_unless_it_is_raised_again(story, journal_of, figures):
    entries = journal_of(story("1", CALL, (1, "transfer.started", {"mode": "information"})))
    raised, *others = (entry for entry in entries if isinstance(entry.event, AlertRaised))
    entries = [entry for entry in entries if entry not in others]
    same = raised.event.model_dump(include={"case_id", "time", "alert_id", "rule"})
    withdrawn = replace(raised, event=AlertCleared(id="w", reason="withdrawn", **same))
    assert figures([*entries, withdrawn]).breaches == []
    assert figures([*entries, withdrawn, raised]).breaches[0].count == 1
    assert figures([*entries, withdrawn, replace(raised, repeat=True)]).breaches == []


def test_a_corrected_call_counts_by_its_last_verdict(story, journal_of, figures):
    correction = (20, "call.updated", {"findings": {"speaks": True, "breathes": True}})
    report = figures(journal_of(story("1", CALL, correction, departure(30))))
    assert (counts(report.verdicts)["regulate"], report.grounds) == (1, [])


def test_units_and_victims_each_have_their_own_delay(story, journal_of, figures):
    events = story(
        "1",
        departure(-5),
        CALL,
        (50, "transfer.started", {"to": "police"}),
        (90, "unit.status", {"unit": "SMUR", "status": "02", "source": "crra"}),
        (100, "unit.status", {"unit": "VSAV 1", "status": "02"}),
        (200, "unit.status", {"unit": "VSAV 2", "status": "02"}),
        (250, "bilan.acknowledged", {"victim": "2"}),
        (300, "bilan.sent", {"unit": "VSAV 1", "colour": "green"}),
        (600, "bilan.sent", {"unit": "VSAV 2", "victim": "2", "colour": "red"}),
        (610, "bilan.acknowledged", {"victim": "2", "by": "health_officer", "source": "cta"}),
        (660, "bilan.acknowledged", {"victim": "2"}),
        (700, "bilan.sent", {"unit": "VSAV 1", "colour": "green"}),
    )
    report = figures(journal_of(events))
    assert delay(report, "call_to_departure") == (1, 0, 0)
    assert delay(report, "call_to_transfer") == (0, None, None)
    assert delay(report, "call_to_arrival") == (1, 100, 100)
    assert delay(report, "arrival_to_bilan") == (2, 300, 380)
    assert delay(report, "bilan_to_regulation") == (1, 60, 60)
    assert triage(report)["all"] == ((0, 1), (0, 1))


def test_territories_keep_their_own_cases_hours_and_days(story, journal_of, figures):
    config = Config(
        territories={"63": {}, "974": {"timezone": "Indian/Reunion"}},
        partners={f"cta{name}": {"side": "cta", "territory": name} for name in ("63", "974")},
    )
    late = "2026-03-31T21:59:50Z"  # 23:59 in Paris, and 01:59 on 1 April in Réunion
    events = story("1", CALL, departure(20), start=late, suffix="63")
    events += story("1", CALL, departure(40), start=late, suffix="974")
    entries = journal_of(events, config)
    report = figures(entries, config)
    assert counts(report.territories) == {"63": 1, "974": 1}
    assert delay(report, "call_to_departure", "63", 23) == (1, 20, 20)
    assert delay(report, "call_to_departure", "974", 1) == (1, 40, 40)
    march = figures(entries, config, last_day=date(2026, 3, 31))
    assert delay(march, "call_to_departure") == (1, 20, 20)
    april = figures(entries, config, first_day=date(2026, 4, 1))
    assert figures(entries, config, territories={"974"}).delays == april.delays


@given(st.lists(st.integers(0, 5000), min_size=2))
def test_percentiles_agree_with_the_standard_library(values):
    deciles = statistics.quantiles(values, n=10, method="inclusive")
    ours = [percentile(sorted(values), share) for share in (0.5, 0.9)]
    assert ours == pytest.approx([deciles[4], deciles[8]])


@given(st.integers(0, 500), st.integers(1, 500))
def test_wilson_bounds_are_where_the_score_test_starts_to_reject(count, others):
    total = count + others
    low, high = wilson(count, total)
    assert low <= count / total + 1e-12 < high
    for bound in (low, high):
        variance = bound * (1 - bound) / total
        assert (count / total - bound) ** 2 == pytest.approx(3.841459 * variance, 1e-6, 1e-12)
