import json

import pytest
from structlog.testing import capture_logs

from gateway import limits
from gateway.config import Config, Format
from gateway.errors import Refusal
from gateway.events import AlertCleared, parse_event
from gateway.formats import avro, hubsante
from gateway.formats.codec import Codec
from tests.formats.samples import BILAN, CALL, HEAD, STATUS, as_json, refusal_of, status_in_avro

CONFIG = Config()
CODEC = Codec(CONFIG)
CTA, CRRA = CONFIG.partner("cta"), CONFIG.partner("crra")


async def refused(payload, sender=CTA):
    with pytest.raises(Refusal) as caught:
        await CODEC.decode(payload, sender)
    return caught.value


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
async def test_json_is_recognised_in_any_encoding(encoding):
    payload = as_json(CALL).decode().encode(encoding)
    assert await CODEC.decode(payload, CTA) == [parse_event(CALL)]


@pytest.mark.parametrize("form", [form for form in Format if form is not Format.CONFLUENT])
async def test_a_recipient_gets_its_format(form):
    event = parse_event(CALL)
    payload = CODEC.encode(event, CRRA.model_copy(update={"format": form}))
    assert payload.startswith(avro.MARKER if form is Format.AVRO else b"{")
    assert await CODEC.decode(payload, CTA) == [event]


@pytest.mark.parametrize("payload", [as_json(STATUS), status_in_avro()], ids=["json", "avro"])
async def test_a_partner_cannot_speak_for_another(payload):
    refusal = await refused(payload, CRRA)
    assert (refusal.reason, refusal.case_id, refusal.event_id) == ("wrong_source", "63-0001", "e1")


async def test_a_side_cannot_send_what_is_the_other_sides():
    assert (await refused(as_json(BILAN | {"source": "crra"}), CRRA)).reason == "wrong_side"


async def test_a_partner_cannot_send_the_gateways_own_events():
    event = AlertCleared(**HEAD, alert_id="a", rule="bilan_late", reason="withdrawn")
    for payload in (avro.encode(event), event.to_json().encode()):
        assert (await refused(payload)).reason == "unsupported"


def test_with_no_sender_the_source_must_be_a_partner():
    assert CODEC.read(STATUS) == [parse_event(STATUS)]
    assert refusal_of(CODEC.read, BILAN | {"source": "crra"}).reason == "wrong_side"
    refusal = refusal_of(CODEC.read, STATUS | {"source": "cta63"})
    assert refusal.reason == "wrong_source"
    assert "did you mean 'cta'?" in refusal.detail


@pytest.mark.parametrize("start", [b"{", b"<", avro.MARKER, b"\x00\x00"])
async def test_a_message_past_the_limit_is_refused_in_any_format(start):
    assert (await refused(start.ljust(limits.MESSAGE_BYTES + 1))).reason == "too_large"


async def test_a_message_that_would_outgrow_kafka_as_json_is_refused():
    layout = avro.CURRENT["message.relayed"]
    event = parse_event(HEAD | {"type": layout.type, "kind": "RS-SR", "content": "\x01" * 200_000})
    assert len(avro.encode(event)) < limits.MESSAGE_BYTES < 2**20 < len(event.to_json())
    assert (await refused(avro.encode(event))).reason == "too_large"


@pytest.mark.parametrize(
    "value",
    [
        json.loads("[" * limits.NESTING + "]" * limits.NESTING),
        "x" * limits.MESSAGE_BYTES,
        object(),
    ],
    ids=["deep", "long", "not JSON"],
)
def test_a_document_parsed_elsewhere_meets_the_same_limits(value):
    assert refusal_of(CODEC.read, STATUS | {"desk": value}).reason in ("invalid", "too_large")


async def test_the_deepest_json_also_travels_as_avro():
    deepest = json.loads("[" * (limits.NESTING - 2) + "]" * (limits.NESTING - 2))
    document = CALL | {"cad": [deepest], "location": {"plan": deepest}}
    assert await CODEC.decode(as_json(document), CTA) == [parse_event(document)]


async def test_what_is_accepted_can_be_read_again():
    # This letter doubles in lower case, so the word outgrows its limit after it was checked.
    (event,) = await CODEC.decode(as_json(CALL | {"place": "İ" * 200}), CTA)
    assert avro.decode(avro.encode(event)).unread == {"place": "İ" * 200}


@pytest.mark.parametrize("payload", [b"[]", b"null", b'"text"', b"{}"])
async def test_json_that_is_no_event(payload):
    assert (await refused(payload)).reason == "invalid"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "latin-1"])
async def test_xml_reaches_the_hub_reader_whole_and_its_events_are_checked(encoding, monkeypatch):
    payload = "\n <é/>".encode(encoding)
    event = parse_event(STATUS)
    monkeypatch.setattr(
        hubsante.Reader, "read", lambda _, message, *__: [event] * (message == payload)
    )
    assert await CODEC.decode(payload, CTA) == [event]
    assert (await refused(payload, CRRA)).reason == "wrong_source"


async def test_a_bug_in_a_decoder_is_a_refusal_and_logs_no_content(monkeypatch):
    def broken(_, message, *__):
        raise KeyError(message)

    monkeypatch.setattr(hubsante.Reader, "read", broken)
    with capture_logs() as logs:
        refusal = await refused(b"<secret/>")
    assert refusal.reason == "unreadable"
    assert [entry["error"] for entry in logs] == ["KeyError"]
    assert "secret" not in f"{logs} {refusal.detail}"
