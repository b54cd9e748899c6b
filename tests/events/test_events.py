import json

import pytest
from pydantic import ValidationError

from gateway import limits
from gateway.errors import Refusal
from gateway.events import (
    Caller,
    Colour,
    Location,
    Side,
    Status,
    as_seen_by,
    check_side,
    derived_id,
    name_key,
    parse_event,
    parse_partner_event,
)
from tests.formats.samples import BILAN, CALL, HEAD, STATUS, refusal_of

DECISION = HEAD | {"type": "regulation.decided", "decision": "transport"}
RELAYED = HEAD | {"type": "message.relayed", "kind": "RS-BPV", "content": "{}"}


@pytest.mark.parametrize(
    ("one", "other", "same"),
    [
        ("VSAV 1", "vsav-01", True),
        ("Échelle 2", "ECHELLE2", True),
        ("1.0", "01", True),
        ("1-1", "11", False),
        ("VSAV 10", "VSAV 1", False),
        ("?", "!", False),
    ],
)
def test_two_spellings_of_a_name(one, other, same):
    assert (name_key(one) == name_key(other)) is same


def test_an_event_is_frozen():
    with pytest.raises(ValidationError, match="frozen"):
        parse_event(STATUS).unit = "VSAV2"


def test_the_json_form_keeps_unknown_fields_null_findings_and_the_offset():
    assert json.loads(parse_event(CALL).to_json()) == CALL


def test_ordinary_spellings_read_like_clean_ones():
    status = parse_event(STATUS | {"type": " Unit.Status", "id": 7, "status": 2})
    assert (status.type, status.id, status.status) == ("unit.status", "7", Status.ON_SCENE)
    bilan = parse_event(BILAN | {"colour": "RED ", "victim": None, "findings": {"Doubt": "Oui"}})
    assert (bilan.colour, bilan.victim, bilan.findings) == (Colour.RED, "1", {"doubt": True})


def test_plain_text_stands_for_a_location_or_a_caller():
    call = parse_event(CALL | {"location": "1 rue A", "caller": "01 00 00 00 00"})
    assert call.location == Location(address="1 rue A")
    assert call.caller == Caller(phone="01 00 00 00 00")
    assert parse_event(CALL | {"caller": "Mme Exemple"}).caller == Caller(name="Mme Exemple")


@pytest.mark.parametrize(
    ("change", "reason", "start"),
    [
        ({"type": None}, "invalid", "type:"),
        ({"type": "call.recieved"}, "unsupported", "type:"),
        ({"type": "alert.raised"}, "unsupported", "type:"),
        ({"time": "2026-03-02T10:00:00"}, "invalid", "time:"),
        ({"time": "1926-03-02T10:00:00Z"}, "invalid", "time: the year"),
        ({"age": "secret"}, "invalid", "age:"),
        ({"age": 151}, "invalid", "age:"),
        ({"findings": {"speaks": "secret"}}, "invalid", "findings.speaks:"),
        ({"code": "secret\x1b"}, "invalid", "code:"),
        ({"note": "secret" * limits.TEXT_LENGTH}, "too_large", "note:"),
        ({"complaints": ["secret"] * (limits.ITEMS + 1)}, "too_large", "complaints:"),
    ],
)
def test_a_refusal_names_the_field_and_the_event_but_not_the_value(change, reason, start):
    refusal = refusal_of(parse_partner_event, CALL | change)
    assert (refusal.reason, refusal.case_id, refusal.event_id) == (reason, "63-0001", "e1")
    assert refusal.detail.startswith(start)
    assert "secret" not in refusal.detail


def test_an_unusable_case_id_is_not_repeated_in_the_refusal():
    assert refusal_of(parse_event, CALL | {"case_id": "a\nb"}).case_id is None


def test_many_wrong_fields_make_a_short_message():
    wrong = CALL | {"findings": {f"f{n}": "maybe" for n in range(100)}}
    assert refusal_of(parse_event, wrong).detail.endswith("; and 95 more")


@pytest.mark.parametrize(
    ("document", "allowed"),
    [
        (CALL, {Side.CTA, Side.CRRA}),
        (BILAN, {Side.CTA}),
        (DECISION, {Side.CRRA}),
        (DECISION | {"by": "on_call_doctor"}, {Side.CTA, Side.CRRA}),
        (HEAD | {"type": "bilan.acknowledged"}, {Side.CRRA}),
    ],
)
def test_who_may_send_what(document, allowed):
    event = parse_event(document)
    for side in allowed:
        check_side(event, side)
    for side in set(Side) - allowed:
        with pytest.raises(Refusal) as caught:
            check_side(event, side)
        assert caught.value.reason == "wrong_side"


@pytest.mark.parametrize(
    "document",
    [
        BILAN | {"note": "secret", "vitals": {"secret": 1}, "findings": {"secret": True}},
        BILAN | {"history": "secret"},
        DECISION | {"diagnosis": "secret"},
    ],
)
def test_clinical_and_unknown_fields_reach_the_crra_only(document):
    event = parse_event(document)
    assert as_seen_by(event, Side.CRRA) == event
    seen = as_seen_by(event, Side.CTA)
    assert "secret" not in seen.to_json()
    assert (seen.id, seen.type, seen.victim) == (event.id, event.type, event.victim)


def test_a_relayed_message_is_clinical_unless_it_says_otherwise():
    assert as_seen_by(parse_event(RELAYED), Side.CTA) is None
    harmless = parse_event(RELAYED | {"clinical": False})
    assert as_seen_by(harmless, Side.CTA) == harmless


def test_a_derived_id_depends_on_its_cause_alone():
    assert derived_id("a", 1) == derived_id("a", 1)
    assert derived_id("ab", "c") != derived_id("a", "bc")
