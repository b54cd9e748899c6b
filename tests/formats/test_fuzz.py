"""Whatever the bytes: a refusal with a known reason, or events that every format can carry."""

import asyncio
import json
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gateway.config import Config
from gateway.errors import REFUSAL_REASONS, Refusal
from gateway.events import EVENT_TYPES, PARTNER_TYPES, parse_event
from gateway.formats import avro
from gateway.formats.avro import compatibility
from gateway.formats.codec import Codec
from gateway.formats.documents import parse_json
from tests.formats.samples import BILAN, CALL, JSON_VALUES, STATUS, as_json, schema_of, seeded

CONFIG = Config(registry={"ids": {avro.CURRENT["call.received"].fingerprint: 7}})
CODEC = Codec(CONFIG)
DOCUMENTS = [CALL, BILAN, STATUS]
VALID = {
    "json": [as_json(document) for document in DOCUMENTS],
    "utf-16": [as_json(CALL).decode().encode("utf-16")],
    "avro": [avro.encode(parse_event(document)) for document in DOCUMENTS],
    "confluent": [b"\0\0\0\0\x07" + avro.encode(parse_event(CALL))[10:]],
    "xml": [b'<?xml version="1.0"?><edxlDistribution><senderID>a</senderID></edxlDistribution>'],
}


@st.composite
def damaged(draw, originals):
    payload = bytearray(draw(st.sampled_from(originals)))
    for _ in range(draw(st.integers(1, 3))):
        start = draw(st.integers(0, len(payload)))
        patch = draw(st.binary(max_size=6))
        payload[start : start + draw(st.just(len(patch)) | st.integers(0, 6))] = patch
    return bytes(payload)


def survives(payload):
    try:
        events = asyncio.run(CODEC.decode(payload, CONFIG.partner("cta")))
    except Refusal as refusal:
        assert refusal.__cause__ is None, "only the last resort caught this"
        assert refusal.reason in REFUSAL_REASONS
        assert refusal.detail.encode()
        return
    for event in events:
        assert avro.decode(avro.encode(event)) == event
        assert parse_event(parse_json(event.to_json().encode())).to_json() == event.to_json()


@pytest.mark.parametrize("form", VALID)
@seeded(150)
@given(st.data())
def test_damaged_messages(form, draws):
    survives(draws.draw(damaged(VALID[form])))


@seeded(200)
@given(st.sampled_from([b"", *(each.header for each in avro.CURRENT.values())]), st.binary())
def test_noise_after_any_header(header, noise):
    survives(header + noise)


@seeded(300)
@given(st.sampled_from(DOCUMENTS), st.data())
def test_any_value_in_any_field(document, draws):
    name = draws.draw(st.sampled_from(list(PARTNER_TYPES[document["type"]].model_fields)))
    survives(as_json(document | {name: draws.draw(JSON_VALUES)}))


@seeded(200)
@given(st.data())
def test_damaged_writer_schemas(draws):
    current = [schema_of(name) for name in EVENT_TYPES]
    schema = schema_of("call.received")
    field = draws.draw(st.sampled_from(schema["fields"]))
    types = st.sampled_from([json.dumps(other["type"]) for other in schema["fields"]])
    field[draws.draw(st.sampled_from(["name", "type", "default"]))] = draws.draw(
        JSON_VALUES | types.map(json.loads)
    )
    if not compatibility.objections(schema, current):
        with suppress(Refusal):
            event = avro.Layout(schema).read(draws.draw(damaged([VALID["avro"][0][10:]])))
            assert event.type == "call.received"
