import tracemalloc
from io import BytesIO

import fastavro
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pydantic import BaseModel

from gateway import data
from gateway.events import EVENT_TYPES, CallReceived, Colour, Location, Status, parse_event
from gateway.formats import avro
from gateway.formats.avro import catalogue, single_object
from gateway.formats.avro.models import RecordMapping
from tests.formats.samples import (
    BILAN,
    CALL,
    HEAD,
    STATUS,
    STATUS_RECORD,
    events,
    field_of,
    refusal_of,
    schema_of,
    seeded,
    status_in_avro,
    written,
)


@pytest.mark.parametrize("event_type", EVENT_TYPES)
@seeded(20)
@given(st.data())
def test_every_event_reads_back_the_same(event_type, draws):
    event = draws.draw(events(event_type))
    again = avro.decode(avro.encode(event))
    assert again == event
    # Equality overlooks a time's offset, and takes 37.0 for 37.
    assert again.model_dump_json() == event.model_dump_json()


@pytest.mark.parametrize("document", [CALL, BILAN])
def test_null_findings_nested_unknown_fields_and_kinds_of_number_survive(document):
    event = parse_event(document)
    assert avro.decode(avro.encode(event)).to_json() == event.to_json()


def test_the_header_is_that_of_the_avro_specification():
    # The specification's own example: "int" has the fingerprint 8247732601305521295.
    assert catalogue.fingerprint("int") == (8247732601305521295).to_bytes(8, "little").hex()
    fingerprint = catalogue.fingerprint(schema_of("unit.status"))
    assert avro.encode(parse_event(STATUS))[:10].hex() == "c301" + fingerprint


def test_a_partner_needs_only_the_published_schema():
    schema = fastavro.schema.load_schema(data.SCHEMAS / "avro" / "unit.status.avsc")
    payload = avro.encode(parse_event(STATUS))
    assert (
        fastavro.schemaless_reader(BytesIO(payload[10:]), schema).items() >= STATUS_RECORD.items()
    )
    assert payload[10:] == written(schema, STATUS_RECORD)


def test_an_older_reader_takes_a_new_symbol_as_unrecognized():
    older = schema_of("unit.status")
    field_of(older, "status")["type"]["symbols"].remove("ON_SCENE")
    body = BytesIO(status_in_avro()[10:])
    record = fastavro.schemaless_reader(body, schema_of("unit.status"), older)
    assert record["status"] == "UNRECOGNIZED"


def test_the_map_of_unknown_fields_cannot_set_a_known_one():
    extra = {"source": '"crra"', "exercise": "true", "type": '"case.closed"'}
    event = avro.decode(status_in_avro(extra=extra))
    assert (event.source, event.exercise, event.type) == ("cta", None, "unit.status")
    assert event.model_extra == {
        "extra.source": "crra",
        "extra.exercise": True,
        "extra.type": "case.closed",
    }


def test_nor_can_that_of_a_nested_record():
    layout = avro.CURRENT["call.received"]
    record = STATUS_RECORD | {"location": {"extra": {"latitude": "999"}}}
    event = avro.decode(layout.header + written(layout.schema, record))
    assert event.location == Location(**{"extra.latitude": 999})


@pytest.mark.parametrize(
    ("payload", "reason", "words"),
    [
        (b"", "unreadable", "header"),
        (b"\xc3\x01\x00", "unreadable", "header"),
        (b"\xc3\x01" + bytes(9), "unsupported", "0000000000000000"),
        (status_in_avro()[:-3], "unreadable", "cut short"),
        (status_in_avro() + b"xy", "unreadable", "2 bytes after"),
        (status_in_avro(status="UNRECOGNIZED"), "invalid", "status:"),
        (status_in_avro(unit=""), "invalid", "unit:"),
        (status_in_avro(unit="x" * 201), "too_large", "unit:"),
        (status_in_avro(time=1_772_442_000_000), "invalid", "time: the year"),
        (status_in_avro(time=2**62), "invalid", "time:"),
        (status_in_avro(time_offset=3600), "invalid", "time:"),
        (status_in_avro(extra={"desk": "not JSON"}), "unreadable", "extra.desk:"),
        (status_in_avro(extra={"desk": "[" * 32 + "]" * 32}), "too_large", "extra.desk:"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_record_is_refused_with_its_cause(payload, reason, words):
    refusal = refusal_of(avro.decode, payload)
    assert refusal.reason == reason
    assert words in refusal.detail


def test_the_index_minus_one_is_not_read_as_the_last_symbol():
    payload = status_in_avro()
    assert avro.decode(payload[:-2] + b"\x10\x00").status is Status.UNAVAILABLE
    assert refusal_of(avro.decode, payload[:-2] + b"\x01\x00").reason == "invalid"


@pytest.mark.parametrize("count", [2**31, 2**62, -(2**62)])
@pytest.mark.parametrize("document", [CALL, BILAN])
def test_a_huge_count_or_length_at_any_place_takes_no_memory(document, count):
    payload = avro.encode(parse_event(document))
    huge = written("long", count)
    tracemalloc.start()
    try:
        for place in range(10, len(payload)):
            refusal_of(avro.decode, payload[:place] + huge)
        assert tracemalloc.get_traced_memory()[1] < 1_000_000
    finally:
        tracemalloc.stop()


def test_a_record_of_an_earlier_release_is_read_through_the_catalogue(tmp_path, monkeypatch):
    earlier = schema_of("call.received")
    earlier["fields"].remove(field_of(earlier, "victims"))
    fingerprint = catalogue.fingerprint(earlier)
    record = STATUS_RECORD | {"place": "home", "extra": {"victims": '"several"'}}
    payload = avro.MARKER + bytes.fromhex(fingerprint) + written(earlier, record)
    assert refusal_of(avro.decode, payload).reason == "unsupported"

    (tmp_path / catalogue.FILE_NAME).write_text(catalogue.dumps({fingerprint: earlier}))
    monkeypatch.setattr(data, "SCHEMAS", tmp_path)
    monkeypatch.setattr(single_object, "_released", single_object._released.__wrapped__)
    assert avro.decode(payload) == CallReceived(
        **HEAD, place="home", **{"extra.victims": "several"}
    )


def test_a_type_used_twice_is_defined_once():
    class Twice(BaseModel):
        first: Colour
        second: Colour | None = None

    mapping = RecordMapping(Twice)
    assert field_of(mapping.schema, "second")["type"] == ["null", "ctacrra.events.Colour"]
    record = mapping.write(Twice(first="red", second="blue"))
    assert written(mapping.schema, record) == b"\x02\x02\x08\x00"


@pytest.mark.parametrize("annotation", [bytes, tuple[Location, ...], Colour | int])
def test_a_field_that_has_no_mapping_fails_at_once(annotation):
    model = type("Odd", (BaseModel,), {"__annotations__": {"value": annotation}})
    with pytest.raises(TypeError, match="no Avro mapping"):
        RecordMapping(model)
