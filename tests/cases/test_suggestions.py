"""Which calls the gateway proposes to link."""

import pytest

from gateway.cases import suggestions
from tests.cases.harness import TWO, open_cases, receive
from tests.support.stories import ARREST, of_type, run_out

PHONE = {"caller": "06 39 98 00 01"}


def suggested(entries):
    return [(s.case_id, s.other_case_id, s.reasons) for s in of_type(entries, "link.suggested")]


def reasons(first, second, at=45, **settings):
    cases = open_cases(**settings)
    receive(cases, "call.received", case_id="a", **first)
    entries = receive(cases, "call.received", at, case_id="b", **{"source": "crra"} | second)
    return [reason for *_, found in suggested(entries) for reason in found]


@pytest.mark.parametrize(
    "phone",
    [
        *("+33639980001", "0033 6 39 98 00 01", "+33 (0)6.39.98.00.01", "+330639980001"),
        *("33639980001", "639980001", {"phone": "tél. 06-39-98-00-01 (sa fille)"}),
    ],
)
def test_phones_compare_in_international_form(phone):
    assert reasons(PHONE, {"caller": phone}) == ["phone"]


def test_another_countrys_number_is_another_phone():
    assert reasons(PHONE, {"caller": "+32639980001"}) == []
    belgian = {"territories": {"default": {"calling_code": 32}}}
    assert reasons({"caller": "0470 12 34 56"}, {"caller": "+32470123456"}, **belgian) == ["phone"]


@pytest.mark.parametrize(
    "phone",
    ["", "anonyme", "112", "0000000000", "0999999999", "06399800XX", "+33", "04 65 71 00 00"],
)
def test_a_withheld_or_switchboard_number_suggests_nothing(phone):
    settings = {"territories": {"default": {"switchboards": ["+33465710000"]}}}
    call = {"caller": {"phone": phone}}
    assert reasons(call, call, **settings) == []


@pytest.mark.parametrize(
    ("other", "same"),
    [
        ({"address": "12, AV. DE L EGLISE", "city": "ST-FACTICE"}, True),
        ("12 avenue de l’église", True),
        ("12 avenue de l'Église, Saint-Factice", True),
        ({"address": "12 avenue de l'Église", "city": "Fictiville"}, False),
        ({"address": "14 avenue de l'Église", "city": "Saint-Factice"}, False),
    ],
)
def test_addresses_compare_without_case_accents_or_punctuation(other, same):
    first = {"address": "12 avenue de l'Église", "city": "Saint-Factice"}
    assert reasons({"location": first}, {"location": other}) == ["address"] * same


@pytest.mark.parametrize(
    "place", [{"city": "Riom"}, "Inconnue", "-", {"latitude": 0, "longitude": 0}]
)
def test_no_address_is_not_the_same_address(place):
    assert reasons({"location": place}, {"location": place}) == []


@pytest.mark.parametrize(
    ("latitude", "longitude"), [(45.7, 3.0), (-22.27, 166.44), (-13.3, 179.9995)]
)
def test_positions_match_within_a_hundred_metres(latitude, longitude):
    here = {"location": {"latitude": latitude, "longitude": longitude}}
    for metres, expected in (99, ["position"]), (-99, ["position"]), (101, []):
        there = {"latitude": latitude + metres / 111_195, "longitude": longitude}
        assert reasons(here, {"location": there}) == expected


def test_only_within_ten_minutes_one_territory_and_real_traffic():
    assert reasons(PHONE, PHONE, 600) == ["phone"]
    assert reasons(PHONE, PHONE, 601) == []
    assert reasons(PHONE, PHONE | {"source": "crra-974"}, **TWO) == []
    assert reasons(PHONE, PHONE | {"exercise": True}) == []
    assert reasons(PHONE, PHONE | {"other_case_id": "a"}) == []


def test_it_is_made_once_on_the_later_case_whichever_comes_first_and_through_a_restart():
    cases = open_cases()
    receive(cases, "call.received", 45, case_id="b", location="1 rue Fictive", **PHONE)
    cases = open_cases(state := dict(cases.writes()))
    entries = receive(cases, "call.received", 0, arrives=50, case_id="a", **PHONE)
    assert suggested(entries) == [("b", "a", ("phone",))]
    assert entries[-1].recipients == ("cta", "crra")
    cases = open_cases(state | dict(cases.writes()))
    assert not suggested(receive(cases, "call.updated", 60, case_id="a", location="1 rue Fictive"))


def test_an_address_given_later_counts_from_its_call():
    cases = open_cases()
    receive(cases, "call.received", case_id="a")
    receive(cases, "call.received", 30, case_id="b", location="1 rue Fictive")
    receive(cases, "call.received", 700, case_id="c", location="1 rue Fictive")
    entries = receive(cases, "call.updated", 710, case_id="a", location="1 rue Fictive")
    assert suggested(entries) == [("b", "a", ("address",))]


def test_a_pair_set_apart_is_not_suggested():
    cases = open_cases()
    receive(cases, "call.received", case_id="a", **PHONE)
    receive(cases, "case.unlinked", 1, case_id="b", other_case_id="a")
    assert not suggested(receive(cases, "call.received", 2, case_id="b", **PHONE))


def test_a_suggestion_changes_nothing_else():
    def said(second):
        cases = open_cases()
        entries = receive(cases, "call.received", id="1", case_id="a", **ARREST, **PHONE)
        entries += receive(cases, "call.received", 9, id="1", case_id="b", **ARREST, **second)
        return [entry.event for entry in entries + run_out(cases) if not entry.side]

    with_one = said(PHONE)
    assert len(suggested(with_one)) == 1
    assert [event for event in with_one if event.type != "link.suggested"] == said({})


def test_the_work_for_one_call_is_bounded_however_many_match(monkeypatch):
    cases, compared = open_cases(), []
    for number in range(300):
        receive(cases, "call.received", number / 10, case_id=f"c{number}", **PHONE)
    reasons = suggestions._Clues.reasons
    monkeypatch.setattr(
        suggestions._Clues, "reasons", lambda *two: compared.append(1) or reasons(*two)
    )
    entries = receive(cases, "call.received", 40, case_id="last", **PHONE)
    assert [other for _, other, _ in suggested(entries)] == [f"c{299 - n}" for n in range(5)]
    assert len(compared) <= 16
