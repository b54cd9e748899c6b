"""Links, unlinks and partners' own numbers."""

import pytest

from gateway import limits
from gateway.config import Config
from gateway.log import Record, Topics
from gateway.log.records import JournalEntry
from tests.cases.harness import DAY, TWO, delivered, open_cases, raised, receive, standing
from tests.support.stories import ARREST, advance, of_type, run_out

OWN = {
    "partners": {
        "cta": {"side": "cta", "own_numbers": True},
        "crra": {"side": "crra", "own_numbers": True},
    }
}
CALM = {"place": "home", "findings": {"speaks": True}}


def handled(cases, case_id="a"):
    """An arrest with its departure, and the other side informed."""
    entries = receive(cases, "call.received", case_id=case_id, **ARREST)
    entries += receive(cases, "departure.triggered", 20, case_id=case_id, units=["VSAV1"])
    return entries + receive(cases, "transfer.started", 30, case_id=case_id, mode="information")


def say(cases, type, one, other, at, **fields):
    return receive(cases, f"case.{type}", at, case_id=one, other_case_id=other, **fields)


def together(cases, case_id, at=100, **fields):
    [entry, *_] = receive(cases, "alert.acknowledged", at, case_id=case_id, alert_id="x", **fields)
    return {entry.event.case_id, *(entry.event.aliases or ())}


def test_each_partner_gets_the_case_under_the_first_number_that_it_used():
    cases = open_cases()
    entries = handled(cases)
    theirs = {"case_id": "b", "source": "crra"}
    entries += receive(cases, "call.received", 45, other_case_id="a", **theirs, **ARREST)
    entries += receive(cases, "unit.status", 60, case_id="a", unit="VSAV1", status="01")

    [call] = of_type(delivered(entries, "cta"), "call.received")
    assert (call.case_id, call.aliases, call.original_case_id) == ("a", ("b",), "b")
    assert call.other_case_id == "b"
    [status] = of_type(delivered(entries, "crra"), "unit.status")
    assert (status.case_id, status.aliases, status.original_case_id) == ("b", ("a",), "a")
    assert {entry.event.case_id for entry in entries} == {"a"}
    assert len(of_type(entries, "departure.requested")) == 1
    for partner in "cta", "crra":
        ids = [(event.source, event.id) for event in delivered(entries, partner)]
        assert len(ids) == len(set(ids))


def test_the_journal_keeps_all_that_an_entry_says_of_numbers():
    cases = open_cases(**OWN)
    entries = handled(cases)
    entries += receive(cases, "call.received", 45, source="crra", case_id="a", other_case_id="a")
    entries += say(cases, "unlinked", "a", "a", 50, source="crra")
    entries += receive(cases, "call.received", 55, case_id="b", other_case_id="a@cta")
    entries += receive(cases, "case.closed", 60, case_id="b")
    assert [len(entry.regrouped) for entry in entries if entry.regrouped] == [1, 2, 1]
    for entry in entries:
        topic, key, value, headers, _ = entry.to_message(Topics())
        assert JournalEntry.from_record(Record(topic, 0, 0, 0, key, value, headers)) == entry


def test_a_late_link_withdraws_what_was_raised_only_because_they_were_apart():
    cases = open_cases()
    entries = handled(cases) + receive(cases, "call.received", 40, case_id="b", **ARREST)
    entries += advance(cases, 1000)
    [kept] = [a for a in of_type(entries, "alert.raised") if a.case_id == "a"]
    assert {"departure_missing", "transfer_missing"} < set(raised(entries))

    linked = say(cases, "linked", "b", "a", 1000)
    assert {(c.rule, c.reason) for c in of_type(linked, "alert.cleared")} == {
        ("departure_missing", "withdrawn"),
        ("transfer_missing", "withdrawn"),
    }
    assert standing(entries + linked + advance(cases, 1020)) == [(kept.rule, "vsav1", kept.time)]
    assert (cases.counts.total(), cases.open_alerts.total()) == (1, 1)


def test_an_unlink_requests_and_raises_what_is_then_owed():
    cases = open_cases()
    handled(cases)
    receive(cases, "call.received", 40, case_id="b", other_case_id="a", **ARREST)
    assert "departure_missing" not in raised(advance(cases, 150))
    entries = say(cases, "unlinked", "b", "a", 150, source="crra")
    assert [request.case_id for request in of_type(entries, "departure.requested")] == ["b"]
    [told] = of_type(delivered(entries, "cta"), "case.unlinked")
    assert (told.case_id, told.other_case_id, told.aliases) == ("a", "b", None)
    alerts = of_type(advance(cases, 161), "alert.raised")
    assert ("b", "departure_missing") in {(alert.case_id, alert.rule) for alert in alerts}
    assert cases.counts.total() == 2


def test_moving_a_number_from_one_case_to_another_raises_nothing_in_between():
    cases = open_cases()
    handled(cases, "a"), handled(cases, "c")
    receive(cases, "call.received", 40, case_id="b", other_case_id="a", **ARREST)
    advance(cases, 170)
    entries = say(cases, "unlinked", "b", "a", 170) + advance(cases, 175)
    entries += say(cases, "linked", "b", "c", 175) + advance(cases, 190)
    assert raised(entries) == []


def test_only_an_explicit_link_undoes_an_unlink_and_event_time_decides():
    cases = open_cases()
    receive(cases, "call.received", case_id="b", other_case_id="a")
    say(cases, "unlinked", "a", "b", 20)
    assert together(cases, "b", other_case_id="a") == {"b"}
    say(cases, "linked", "b", "a", 10, arrives=100)
    assert together(cases, "b") == {"b"}
    say(cases, "linked", "b", "a", 30, arrives=100)
    assert together(cases, "b") == {"a", "b"}


def test_links_are_transitive_even_through_a_number_that_never_comes():
    cases = open_cases()
    for case_id in "b", "c":
        receive(cases, "call.received", case_id=case_id, other_case_id="a")
    assert together(cases, "c") == {"a", "b", "c"}


@pytest.mark.parametrize("pair", ["ab", "ac", "bc"])
def test_an_unlink_separates_its_two_numbers_whatever_else_joins_them(pair):
    cases = open_cases()
    for at, (one, other) in enumerate(["ba", "cb", "ca"]):
        say(cases, "linked", one, other, at)
    say(cases, "unlinked", *pair, 10)
    assert pair[1] not in together(cases, pair[0])
    assert cases.counts.total() == 2


def test_a_link_overrides_an_earlier_dismissal_and_breaks_no_other_link():
    cases = open_cases()
    say(cases, "linked", "b", "a", 0)
    say(cases, "unlinked", "c", "a", 1)
    assert together(cases, "c", 2, other_case_id="b") == {"c"}
    say(cases, "linked", "c", "b", 3)
    assert together(cases, "c") == {"a", "b", "c"}


def test_the_case_goes_by_its_first_call_even_if_that_comes_last():
    cases = open_cases()
    receive(cases, "call.received", 50, case_id="b", source="crra", other_case_id="a", **ARREST)
    [entry, *_] = receive(cases, "call.received", 0, arrives=60, case_id="a", **ARREST)
    assert [number.case_id for number in entry.regrouped[0].numbers] == ["a", "b"]
    assert {alert.case_id for alert in of_type(run_out(cases), "alert.raised")} == {"a"}


def test_closing_a_duplicate_never_reads_as_the_end_of_the_other_sides_case():
    cases = open_cases()
    handled(cases)
    receive(cases, "call.received", 35, case_id="s", source="crra", other_case_id="a")
    receive(cases, "call.received", 40, case_id="b", other_case_id="a")
    entries = receive(cases, "case.closed", 50, case_id="b", reason="cancelled")
    entries += receive(cases, "case.closed", 60, case_id="a")
    closures = of_type(delivered(entries, "crra"), "case.closed")
    assert [(one.case_id, one.aliases) for one in closures] == [("b", None), ("s", ("a", "b"))]


def test_an_id_is_scoped_to_its_number():
    cases = open_cases()
    receive(cases, "call.received", id="1", case_id="a", **ARREST)
    second = {"id": "1", "case_id": "b", "other_case_id": "a", "place": "erp"}
    assert receive(cases, "call.received", 5, **second)[0].recipients == ("crra",)
    assert receive(cases, "call.received", 5, **second) == []


@pytest.mark.parametrize("filler", ["0", "000000", "-", "N/A", "null"])
def test_a_filler_links_nothing(filler):
    cases = open_cases()
    for case_id in "a", "b":
        receive(cases, "call.received", case_id=case_id, other_case_id=filler)
    assert together(cases, "a") == {"a"}


def test_an_exercise_never_links_to_a_real_case():
    cases = open_cases()
    receive(cases, "call.received", case_id="a", **ARREST)
    say(cases, "linked", "x", "a", 1, exercise=True)
    receive(cases, "departure.triggered", 2, case_id="x", units=["V"], exercise=True)
    assert together(cases, "a") == {"a"}
    assert "departure_missing" in raised(run_out(cases))


def test_past_the_limit_the_event_is_delivered_and_the_link_is_not_made(monkeypatch):
    monkeypatch.setattr(limits, "NUMBERS_PER_CASE", 3)
    cases = open_cases()
    for case_id in "bcd":
        [entry, *said] = receive(
            cases, "call.received", case_id=case_id, other_case_id="a", **ARREST
        )
    assert (entry.recipients, entry.event.unread) == (("crra",), {"other_case_id": "a"})
    assert [request.case_id for request in of_type(said, "departure.requested")] == ["d"]
    assert [why for _, why in cases.incidents.not_linked] == ["a case may have 3 numbers"]


def test_fifty_callers_are_one_case_with_one_request():
    cases, entries = open_cases(), []
    for number in range(50):
        call = {"case_id": f"c{number}", "other_case_id": f"c{max(0, number - 1)}"}
        entries += receive(cases, "call.received", number, **call, **ARREST)
    assert len(of_type(entries, "departure.requested")) == 1
    assert len(together(open_cases(dict(cases.writes())), "c7")) == 50


def test_a_linked_case_expires_whole_and_its_numbers_can_be_used_again():
    cases = open_cases()
    receive(cases, "call.received", case_id="b", other_case_id="a", **ARREST)
    say(cases, "unlinked", "b", "z", 1)
    together(cases, "z", 3600)
    state = dict(cases.writes())
    assert standing(advance(cases, DAY + 10)) == []
    state.update(cases.writes())
    state = {key: value for key, value in state.items() if value}
    assert {key.split(b"\0")[2] for key in state if key.startswith(b"case")} == {b"z"}
    for each in cases, open_cases(state):
        assert together(each, "b", DAY + 20, other_case_id="z") == {"b", "z"}


def test_equal_numbers_of_two_partners_are_two_cases_and_never_look_like_one():
    cases = open_cases(**OWN)
    entries = receive(cases, "call.received", case_id="1", **CALM)
    entries += receive(cases, "call.received", 5, case_id="1", source="crra", **ARREST)
    entries += receive(cases, "departure.triggered", 10, case_id="1", units=["V"])
    entries += advance(cases, 70)
    [alert] = [a for a in of_type(entries, "alert.raised") if a.rule == "departure_missing"]
    assert (alert.case_id, alert.aliases, cases.counts.total()) == ("1", ("1@crra",), 2)
    to_cta, to_crra = delivered(entries, "cta", **OWN), delivered(entries, "crra", **OWN)
    assert [event.case_id for event in of_type(to_cta, "departure.requested")] == ["1@crra"]
    assert [event.case_id for event in of_type(to_crra, "departure.triggered")] == ["1@cta"]

    answer = receive(cases, "departure.triggered", 80, case_id="1@crra", units=["W"])
    assert of_type(answer, "alert.cleared")[0].rule == "departure_missing"
    assert delivered(answer, "crra", **OWN)[0].case_id == "1"


def test_an_ambiguous_number_links_nothing_until_its_partner_is_named():
    cases = open_cases(**OWN)
    for source in "cta", "crra":
        receive(cases, "call.received", case_id="1", source=source)
    theirs = {"case_id": "2", "source": "crra", "other_case_id": "1"}
    [entry, *_] = receive(cases, "call.received", **theirs)
    assert not entry.regrouped and entry.event.unread == {"other_case_id": "1"}
    assert "ambiguous" in cases.incidents.not_linked[0][1]
    [entry, *_] = receive(cases, "case.linked", other_partner="CTA", **theirs)
    assert {(n.owner, n.case_id) for n in entry.numbering.numbers} == {("cta", "1"), ("crra", "2")}
    assert not receive(cases, "call.updated", **theirs)[0].event.unread


def test_a_number_that_has_yet_to_come_is_the_other_partners():
    cases = open_cases(**OWN)
    receive(cases, "call.received", 5, case_id="7", source="crra", other_case_id="7")
    assert receive(cases, "call.received", case_id="7")[0].event.aliases == ("7@crra",)


def test_turning_own_numbers_on_keeps_open_cases_whole():
    cases = open_cases()
    receive(cases, "call.received", **ARREST)
    cases = open_cases(dict(cases.writes()), **OWN)
    receive(cases, "departure.triggered", 10, units=["V"])
    assert "departure_missing" not in raised(run_out(cases))


def test_a_hub_partner_gets_an_id_that_leads_back_to_the_case():
    hub = {"side": "crra", "format": "hub-json", "hub_id": "fr.health.samu630"}
    settings = {"partners": OWN["partners"] | {"crra": hub}}
    entries = receive(open_cases(**settings), "call.received", case_id="1")
    assert {event.case_id for event in delivered(entries, "crra", **settings)} == {"1@cta"}


@pytest.mark.parametrize("naming", [{}, {"other_partner": "cta"}, {"other_case_id": "a@63"}])
def test_a_link_never_reaches_into_another_territory(naming):
    cases = open_cases(**TWO)
    entries = receive(cases, "call.received", case_id="a", **ARREST)
    link = {"case_id": "g", "source": "crra-974", "other_case_id": "a"} | naming
    entries += receive(cases, "case.linked", **link)
    entries += receive(cases, "call.updated", case_id="a", note="secret") + run_out(cases)
    for entry in entries:
        assert {"974" in name for name in entry.recipients} <= {entry.territory == "974"}
    assert together(cases, "a") == {"a"}


def test_a_guest_gets_the_history_of_a_number_linked_to_its_case_until_it_is_unlinked():
    cases = open_cases(**TWO)
    receive(cases, "call.received", case_id="a", **ARREST)
    receive(cases, "transfer.started", 5, case_id="a", partner="cta-974")
    receive(cases, "call.received", 10, case_id="b", source="crra", medical_note="secret")
    entries = say(cases, "linked", "b", "a", 20)
    assert {name for entry in entries if entry.repeat for name in entry.recipients} == {"cta-974"}
    [call] = of_type(delivered(entries, "cta-974", **TWO), "call.received")
    assert (call.case_id, call.original_case_id, call.medical_note) == ("a", "b", None)

    assert "cta-974" in say(cases, "unlinked", "b", "a", 30)[0].recipients
    assert receive(cases, "call.updated", 40, case_id="b")[0].recipients == ("crra",)


def test_a_guest_links_its_own_number_and_its_fellows_learn_nothing():
    cases, guest = open_cases(**TWO), {"case_id": "g", "source": "crra-974"}
    entries = receive(cases, "call.received", case_id="a", **ARREST)
    entries += receive(cases, "departure.triggered", 5, case_id="a", units=["VSAV1"])
    entries += receive(cases, "transfer.started", 10, case_id="a", partner="crra-974")
    entries += receive(cases, "call.received", 12, **guest, **ARREST)
    entries += receive(cases, "transfer.accepted", 15, **guest) + advance(cases, 80)
    assert raised(entries) == ["transfer_unanswered", "departure_missing"]

    after = receive(cases, "case.linked", 80, other_case_id="a", **guest)
    cases = open_cases(dict(cases.writes()), **TWO)
    after += receive(cases, "unit.status", 90, case_id="a", unit="VSAV1", status="01")
    fellow = {"case_id": "g", "source": "cta-974", "partner": "cta-974"}
    after += receive(cases, "transfer.started", 95, mode="information", **fellow)
    after += receive(cases, "call.updated", 100, case_id="a", note="secret")
    assert standing(entries + after) == []
    told = delivered(after, "cta-974", **TWO)
    assert {(event.type, event.case_id) for event in told} == {
        ("alert.cleared", "g"),
        ("case.linked", "g"),
    }
    assert of_type(delivered(after, "crra-974", **TWO), "unit.status")[0].case_id == "g"
    assert [
        event.type for event in delivered(after, "cta", **TWO) if event.source != "gateway"
    ] == [*("case.linked", "call.received", "transfer.accepted")]

    apart = say(cases, "unlinked", "a", "g", 110) + advance(cases, 121)
    alerts = {(e.territory, e.event.rule) for e in apart if e.event.type == "alert.raised"}
    assert {("63", "transfer_unanswered"), ("974", "departure_missing")} <= alerts


def test_the_crras_free_text_is_withheld_where_the_territory_says_so():
    settings = {"territories": {"default": {"withhold_text": True}}}
    cases = open_cases(**settings)
    entries = receive(cases, "call.received", source="crra", note="épileptique", floor=3)
    entries += receive(cases, "call.updated", note="3e étage")
    assert b"pileptique" not in delivered(entries, "cta", **settings)[0].to_json_bytes()
    assert delivered(entries, "crra", **settings)[-1].note == "3e étage"
    assert entries[0].seen_by(Config().partners["cta"], Config()).note == "épileptique"
