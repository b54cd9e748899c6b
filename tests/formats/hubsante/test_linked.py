"""One emergency under two numbers, for a Hub that cannot merge cases."""

import pytest

from gateway.events import Side
from gateway.formats.hubsante.shapes import texts
from tests.formats.hubsante import samples as s
from tests.formats.hubsante.far import Far, kinds
from tests.formats.hubsante.samples import FIRE, SAMU, event

FIRST = event("call.received", case_id="A", location="1 rue Première", victims=1)
SECOND = {"location": "2 rue Seconde", "grounds": ["cardiac_arrest"], "victims": 3}


def under_b(kind, clock, **fields):
    return event(kind, clock, case_id="A", aliases=["B"], original_case_id="B", **fields)


@pytest.fixture
def samu():
    far = Far(Side.CRRA, FIRE)
    far.get(FIRST)
    return far


def test_a_second_call_is_a_new_alert_that_adds_its_grounds_and_moves_nobody(samu):
    (sent,) = samu.get(under_b("call.received", "10:02", **SECOND))
    case = sent.payload
    assert (sent.action, case["caseId"], case["senderCaseId"]) == ("Update", f"{FIRE}.gw.A", "A")
    assert texts(case, "location.detailedAddress.complete") == ["1 rue Première"]
    assert texts(case, "newAlert.location.detailedAddress.complete") == ["2 rue Seconde"]
    assert texts(case, "qualification.healthMotive.code", "qualification.victims.count") == [
        "M01.01",
        "PLUSIEURS",
    ]
    assert case["initialAlert"]["reporting"] == "ATTENTION"


def test_from_a_samu_the_second_call_goes_in_the_notes():
    *_, sent = Far(Side.CTA, SAMU).get(FIRST, under_b("call.received", "10:02", **SECOND))
    assert "2 rue Seconde" in " ".join(texts(sent.payload, "initialAlert.notes.freetext"))


def test_a_late_link_says_where_the_case_goes_on_and_an_unlink_gives_each_its_own_again(samu):
    samu.get(
        event("call.received", "10:02", case_id="B", **SECOND),
        event("departure.triggered", "10:03", case_id="B", units=["VSAV 2"]),
    )
    left, kept, vehicles = samu.get(under_b("case.linked", "10:05", other_case_id="A"))
    assert left.payload["caseId"] == f"{FIRE}.gw.B"
    assert f"{FIRE}.gw.A, où elle se poursuit" in left.payload["freetext"][0]
    assert f"Même affaire que : {FIRE}.gw.B" in kept.payload["freetext"]
    assert texts(vehicles.payload, "caseId", "resource.name") == [f"{FIRE}.gw.A", "VSAV 2"]
    moving = under_b("unit.status", "10:06", unit="VSAV 2", status="01")
    assert kinds(samu.get(moving)) == ["RC-RI"]

    (alone,) = samu.get(event("call.updated", "10:08", case_id="A"))
    assert "Seconde" not in str(alone.payload)
    assert alone.payload["initialAlert"]["reporting"] == "STANDARD"
    _, vehicles = samu.get(event("call.updated", "10:08", case_id="B"))
    assert texts(vehicles.payload, "caseId", "resource.state.status") == [f"{FIRE}.gw.B", "DEPART"]


def test_cancelling_a_duplicate_does_not_cancel_the_emergency(samu):
    samu.get(under_b("call.received", "10:02", **SECOND))
    (sent,) = samu.get(under_b("case.closed", "10:03", reason="cancelled"))
    assert sent.action == "Update"
    assert "Dossier B annulé ; l'intervention se poursuit" in sent.payload["freetext"][0]
    last = event("case.closed", "10:04", case_id="A", aliases=["B"], reason="cancelled")
    assert kinds(samu.get(last)) == ["RC-EDA Cancel"]


def test_once_the_samu_has_cancelled_its_own_number_ours_is_the_last(samu):
    samu.says(s.wrap(s.case(), SAMU, kind="Cancel"))
    linked = {"case_id": s.CASE, "aliases": ["A"], "original_case_id": "A"}
    assert (
        samu.get(event("case.closed", "10:04", reason="cancelled", **linked))[-1].action == "Cancel"
    )
