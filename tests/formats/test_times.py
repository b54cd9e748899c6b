from zoneinfo import ZoneInfo

import pytest

from gateway.errors import GatewayError
from gateway.formats.times import Times

PARIS = ZoneInfo("Europe/Paris")


def iso(cell, order=None):
    return Times(order).read(cell, PARIS).isoformat()


@pytest.mark.parametrize(
    "cell",
    [
        "02/03/2026 14:05",
        "2/3/26 14:05:00",
        "02.03.2026 14h05",
        "02-03-2026 à 14 h 05",
        "02/03/2026 2:05 PM",
        "lundi 2 mars 2026 14:05",
        "02-MAR-26 14:05:00,000",
        "Mar 2, 2026 14:05",
        "2026/03/02 14:05",
        "2026-03-02 14:05",
        "2026-03-02T14:05:00+01:00",
        "02/03/2026 14:05 +0100",
        "02/03/2026 14:05 UTC+1",
        "02/03/2026 14:05 CET",
        "20260302140500",
        "46083,586806",
        "20260302 140500",
        "20260302T140500+0100",
        "202603021405",
        "02-MAR-26 02.05.00.000000 PM",
        "02MAR2026:14:05:00",
        "le 2 mars 2026 à 14h05",
        "14:05 02/03/2026",
        "2026-03-02 14:05:00+01",
        "2026-03-02T14:05:00[Europe/Paris]",
        "Mon, 02 Mar 2026 14:05:00 +0100",
        "Mon Mar 02 14:05:00 CET 2026",
        "Mon Mar 02 2026 14:05:00 GMT+0100 (heure normale d'Europe centrale)",
        "02/03/2026 00:00:00 14:05:00",
        "1772456700",
        "1772456700000",
        "/Date(1772456700000+0100)/",
    ],
)
def test_spellings_of_one_instant(cell):
    assert iso(cell) == "2026-03-02T14:05:00+01:00"


def test_midnight_at_the_end_of_a_day():
    assert iso("28/02/2026 24:00") == "2026-03-01T00:00:00+01:00"


def test_summer_time_and_french_months():
    assert iso("1er août 2026 00:05") == "2026-08-01T00:05:00+02:00"
    assert iso("1 juil. 2026 12:05 am") == "2026-07-01T00:05:00+02:00"


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("25/10/2026 02:30", r"came twice in Europe/Paris.*\+0200 for the first or \+0100"),
        ("29/03/2026 02:30", "does not exist in Europe/Paris"),
        ("02/03/2026", "no time of day"),
        ("2026-03-02", "no time of day"),
        ("46083", "expected a date"),
        ("2 jui 2026 10:00", "ambiguous"),
        ("02/03/2026 25:00", "hour"),
    ],
)
def test_what_is_ambiguous_is_not_guessed(cell, cause):
    with pytest.raises(ValueError, match=cause):
        iso(cell)


def test_an_offset_settles_the_repeated_hour():
    assert iso("25/10/2026 02:30 +0200") == "2026-10-25T02:30:00+02:00"


def test_a_delay_across_the_change_of_clocks_is_real_time():
    times = Times(None)
    delay = times.read("29/03/2026 03:01", PARIS) - times.read("29/03/2026 01:59", PARIS)
    assert delay.total_seconds() == 120


def test_a_month_first_date_puts_the_whole_table_in_doubt():
    with pytest.raises(GatewayError, match="date_order"):
        iso("3/14/2026 10:00")
    assert iso("3/2/2026 10:00", "mdy") == "2026-03-02T10:00:00+01:00"


def test_it_is_one_bad_row_once_the_table_has_proved_to_be_day_first():
    times = Times(None)
    times.read("14/03/2026 10:00", PARIS)
    with pytest.raises(ValueError, match="month"):
        times.read("03/14/2026 10:00", PARIS)
