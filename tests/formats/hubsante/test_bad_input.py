"""Messages as they really arrive: in any encoding, sloppy, broken or hostile."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gateway import limits
from gateway.config import Format
from gateway.errors import REFUSAL_REASONS, Refusal
from gateway.formats import hubsante
from gateway.formats.codec import Codec
from gateway.formats.hubsante.kinds import Code
from tests.formats.hubsante import official
from tests.formats.hubsante import samples as s
from tests.formats.hubsante.damage import damaged, seeds
from tests.formats.hubsante.samples import FIRE, HUB_ONLY, PLAIN, SAMU, at, wrap

SEEDED = settings(s.SEEDED, max_examples=300)
MESSAGE = wrap(s.case(motive="M01.01", risks=["R05"], freetext=["cœur"]))


def read(message):
    return hubsante.read(message, PLAIN, None)


def refusal(message, sender=None):
    with pytest.raises(Refusal) as refused:
        hubsante.read(message, HUB_ONLY, sender)
    return refused.value


@pytest.mark.parametrize(
    ("encoding", "declared"),
    [
        ("utf-8", None),
        ("utf-8-sig", "UTF-8"),
        ("utf-16", "UTF-16"),
        ("utf-16", "UTF-8"),
        ("utf-16-be", None),
        ("cp1252", "ISO-8859-1"),
        ("cp1252", "UTF-8"),
        ("iso-8859-15", "ISO-8859-15"),
    ],
)
def test_xml_in_any_encoding_gives_the_events_of_the_json(encoding, declared):
    declaration = f'<?xml version="1.0" encoding="{declared}"?>\r\n' if declared else ""
    assert Codec(PLAIN).read((declaration + s.xml(MESSAGE)).encode(encoding)) == read(MESSAGE)


def test_prefixed_xml_and_json_bytes_read_too():
    prefixed = s.xml(MESSAGE).replace("<", "<e:").replace("<e:/", "</e:")
    assert read(prefixed.replace(">", ' xmlns:e="urn:x">', 1).encode()) == read(MESSAGE)
    assert read(json.dumps(MESSAGE).encode("utf-16")) == read(MESSAGE)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("doctype", ["<!DOCTYPE createCase>", '<!DOCTYPE x [<!ENTITY a "aa">]>'])
def test_a_dtd_is_refused(doctype, encoding):
    refused = refusal((doctype + s.xml(s.case())).encode(encoding))
    assert (refused.hub_code, refused.reason) == (102, "unreadable")
    assert "DTD" in refused.detail


@pytest.mark.parametrize(
    ("message", "code", "words"),
    [
        (b"<createCase>&secret;</createCase>", 102, "undefined entity"),
        (b"<createCase><caseId>", 102, "not valid XML"),
        (b'{"createCase": ', 102, "not valid JSON"),
        (b'{"senderID":' + b"[" * 500 + b"]" * 500 + b"}", 300, "nested"),
        (b"<a>" * 10_000, 300, "nested"),
        (b"<a>" + b" " * limits.MESSAGE_BYTES + b"</a>", 300, "larger than"),
        (b"<html><p>502</p></html>", 301, "no Hub Santé payload"),
        ({"geoPositionsUpdate": {"position": []}}, 301, "GEO-POS"),
        (wrap({"emsi": {"CONTEXT": {}}}), 301, "EMSI"),
        (s.case(caseId=None), 300, "createCase.caseId"),
        (s.case(caseId="a" * 100_000 + "!"), 300, "createCase.caseId"),
        (s.case(freetext=["a"] * 1001), 300, "1000 items"),
        (s.case(creation="hier"), 704, "no date"),
        (s.snapshot({"name": "VSAV"}), 300, "resourceId"),
        (s.reference(f"{FIRE}_404"), 702, "has not seen"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_refusal_has_the_hubs_code_and_a_cause(message, code, words):
    refused = refusal(message)
    assert refused.hub_code == code
    assert words in refused.detail


def test_a_refusal_names_the_message_unless_that_is_a_reply():
    assert refusal(wrap(s.case(caseId=""))).event_id == f"{FIRE}_1"
    assert refusal(wrap(s.error("unknown"))).event_id is None


def test_a_partner_cannot_send_as_another():
    refused = refusal(wrap(s.case(), SAMU), HUB_ONLY.partner("cta"))
    assert (refused.hub_code, refused.reason) == (200, "wrong_source")


def test_a_case_id_that_stalls_the_official_pattern_is_delivered():
    # With the official pattern this would outlast the test's timeout by centuries.
    events = read(s.case(caseId="1" * 190 + " !"))
    assert events[1].type == "call.received"
    assert "createCase.caseId: not a value that the schema allows" in hubsante.warnings(events)


def test_sloppy_fields_cost_no_call():
    message = s.case(motive=" m01.01 ", creation="2026-03-02T10:00:00.5", freetext=["é" * 30_000])
    location = message["createCase"]["location"]
    location["city"]["inseeCode"] = "2A004"
    location["geometry"]["point"]["coord"]["lat"] = 450
    _, call, _ = events = read(message)
    assert (call.grounds, call.time.isoformat()) == (("cardiac_arrest",), at("10:00:00.500000"))
    assert (call.location.insee_code, call.location.latitude) == ("2A004", None)
    assert len(call.note) == limits.TEXT_LENGTH
    assert "a time has no offset: read as Europe/Paris" in hubsante.warnings(events)


@pytest.mark.parametrize(
    ("document", "expected"),
    [
        (s.case(), True),
        (MESSAGE, True),
        ({"emsi": {}}, True),
        ({"edxl": MESSAGE}, True),
        ({"type": "call.received", "reference": {}}, False),
        ({"error": "timeout"}, False),
        ([], False),
    ],
)
def test_recognises(document, expected):
    assert hubsante.recognises(document) is expected


def events_or_none(message):
    try:
        events = read(message)
    except Refusal as refused:
        assert refused.reason in REFUSAL_REASONS
        assert Code(refused.hub_code)
        return None
    assert events[0].type == "message.relayed"
    assert events == read(message)
    assert all(event.to_json() for event in events)
    return events


@SEEDED
@given(damaged())
def test_a_damaged_message_is_read_or_refused_with_a_code(message):
    events_or_none(message)


@SEEDED
@given(st.sampled_from(seeds()), st.integers(0, 2000), st.integers(0, 9), st.binary(max_size=4))
def test_damaged_xml_is_read_or_refused_with_a_code(payload, place, cut, noise):
    body = s.xml(wrap(payload)).encode()
    events_or_none(body[: place % len(body)] + noise + body[place % len(body) + cut :])


def test_whatever_was_read_is_written_valid():
    official.folder()

    @SEEDED
    @given(damaged(), st.sampled_from([Format.HUB_JSON, Format.HUB_XML]))
    def check(message, form):
        for written in s.converted(events_or_none(message) or (), form):
            official.validate(written.body)

    check()
