"""Events in Avro's single-object encoding: C3 01, the schema's fingerprint, then the record."""

import json
from collections.abc import Mapping
from functools import cache
from io import BytesIO

import fastavro
from fastavro.schema import to_parsing_canonical_form
from pydantic import ValidationError

from gateway import data
from gateway.errors import Refusal
from gateway.events import EVENT_TYPES, Event, parse_event
from gateway.formats.avro import catalogue
from gateway.formats.avro.models import RecordMapping, Schema, full_name

MARKER = b"\xc3\x01"
_HEADER_BYTES = 10

_MAPPINGS = {name: RecordMapping(model) for name, model in EVENT_TYPES.items()}
_TYPE_OF_RECORD = {full_name(mapping.schema): name for name, mapping in _MAPPINGS.items()}


def _with_spare_symbol(node: Schema) -> Schema:
    """fastavro reads the index -1, a careless writer's "not found", as the last symbol."""
    if node["type"] == "enum":
        node["symbols"].append("_NOT_FOUND")
    return node


class Layout:
    """One version of one event type's schema. It must be trusted: see `compatibility`."""

    def __init__(self, schema: Schema) -> None:
        self.schema = schema
        self.fingerprint = catalogue.fingerprint(schema)
        self.header = MARKER + bytes.fromhex(self.fingerprint)
        # The canonical form has no logical types, so fastavro leaves the times to the mapping.
        canonical = json.loads(to_parsing_canonical_form(schema), object_hook=_with_spare_symbol)
        self._parsed = fastavro.parse_schema(canonical)
        self.type: str = _TYPE_OF_RECORD[canonical["name"]]
        self._model = EVENT_TYPES[self.type]
        self._mapping = _MAPPINGS[self.type]

    def write(self, event: Event) -> bytes:
        """The bare record. Only the layouts in CURRENT write."""
        stream = BytesIO()
        fastavro.schemaless_writer(stream, self._parsed, self._mapping.write(event))
        return stream.getvalue()

    def read(self, body: bytes) -> Event:
        """Raises Refusal."""
        stream = BytesIO(body)
        try:
            record = fastavro.schemaless_reader(stream, self._parsed, None)
        except Exception:  # fastavro has no error of its own for bytes that do not fit
            record = None
        if not isinstance(record, dict):
            raise Refusal(
                "unreadable", f"Avro record, byte {stream.tell()}: cut short, or not a {self.type}"
            )
        if left := len(body) - stream.tell():
            raise Refusal("unreadable", f"Avro record: {left} bytes after the end of {self.type}")
        values = self._mapping.read(record)
        values["type"] = self.type
        try:
            return self._model.model_validate(values)
        except ValidationError:
            return parse_event(values)  # which refuses it in the same words as JSON


CURRENT: Mapping[str, Layout] = {name: Layout(m.schema) for name, m in _MAPPINGS.items()}
_BY_HEADER = {layout.header: layout for layout in CURRENT.values()}


@cache
def _released() -> dict[str, Layout]:
    return {key: Layout(schema) for key, schema in catalogue.load(data.SCHEMAS).items()}


def find(fingerprint: str) -> Layout | None:
    """The current or released schema with this fingerprint."""
    return _BY_HEADER.get(MARKER + bytes.fromhex(fingerprint)) or _released().get(fingerprint)


def encode(event: Event) -> bytes:
    layout = CURRENT[event.type]
    return layout.header + layout.write(event)


def decode(payload: bytes) -> Event:
    """Raises Refusal."""
    header = payload[:_HEADER_BYTES]
    if (layout := _BY_HEADER.get(header)) is None:
        if len(header) < _HEADER_BYTES or not header.startswith(MARKER):
            raise Refusal("unreadable", "message: no Avro single-object header")
        fingerprint = header.removeprefix(MARKER).hex()
        if (layout := find(fingerprint)) is None:
            raise Refusal(
                "unsupported",
                f"Avro schema {fingerprint}: not one that this release of the gateway publishes",
            )
    return layout.read(payload[_HEADER_BYTES:])
