"""Events in Avro's single-object encoding: C3 01, the schema's fingerprint, then the record."""

import json
from collections.abc import Mapping
from functools import cache
from io import BytesIO
from typing import Any

import fastavro
from fastavro.schema import to_parsing_canonical_form
from pydantic import ValidationError

from gateway import data
from gateway.errors import Refusal
from gateway.events import EVENT_TYPES, Event, parse_event
from gateway.formats.avro import catalogue
from gateway.formats.avro.models import EXTRA, RecordMapping, Schema, full_name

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
        fields = canonical["fields"]
        self._parsed = fastavro.parse_schema(canonical)
        self.type: str = _TYPE_OF_RECORD[canonical["name"]]
        self._model = EVENT_TYPES[self.type]
        self._mapping = _MAPPINGS[self.type]
        self._later = self._model.model_fields.keys() - {"type", *(f["name"] for f in fields)}

    def write(self, event: Event) -> bytes:
        """The bare record. An earlier release's layout takes newer fields as unknown ones."""
        record, stream = self._mapping.write(event), BytesIO()
        if self._later:
            given = event.model_dump(mode="json", include=self._later, exclude_defaults=True)
            record[EXTRA] |= {name: json.dumps(value) for name, value in given.items()}
        fastavro.schemaless_writer(stream, self._parsed, record)
        return stream.getvalue()

    def read(self, body: bytes) -> Event:
        """Raises Refusal."""
        values = self.values(body)
        try:
            return self._model.model_validate(values)
        except ValidationError:
            return parse_event(values)  # which refuses it in the same words as JSON

    def values(self, body: bytes) -> dict[str, Any]:
        """The event's fields, not yet validated. Raises Refusal."""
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
        return values


class UnionLayout:
    """A topic's one schema for several event types, such as events.avsc."""

    def __init__(self, schema: list[Schema]) -> None:
        # A branch may use a type that an earlier one defines, so each is spelt out whole.
        named: dict[str, Any] = {}
        parsed: Any = fastavro.parse_schema(schema, named)
        self._branches = [Layout(_defined(named[one["name"]], named, set())) for one in parsed]

    def branch(self, body: bytes) -> tuple[Layout, bytes]:
        """The record's layout, and the record. Raises Refusal."""
        # The index is a zigzag number, of one byte for so few branches.
        if not body or body[0] % 2 or body[0] // 2 >= len(self._branches):
            raise Refusal("unreadable", "Avro record, byte 0: not a branch of its union")
        return self._branches[body[0] // 2], body[1:]


def _defined(node: Any, named: dict[str, Any], seen: set[str]) -> Any:
    """The schema with each named type defined where it is first used."""
    if isinstance(node, list):
        return [_defined(branch, named, seen) for branch in node]
    if isinstance(node, str):
        return _defined(named[node], named, seen) if node in named else node
    if node["type"] in ("record", "enum"):
        if node["name"] in seen:
            return node["name"]
        seen.add(node["name"])
    copy = dict(node)
    for key in copy.keys() & {"items", "values"}:
        copy[key] = _defined(node[key], named, seen)
    if "fields" in node:
        copy["fields"] = [f | {"type": _defined(f["type"], named, seen)} for f in node["fields"]]
    return copy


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
    layout, body = unframe(payload)
    return layout.read(body)


def unframe(payload: bytes) -> tuple[Layout, bytes]:
    """A message's layout, and its bare record. Raises Refusal."""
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
    return layout, payload[_HEADER_BYTES:]
