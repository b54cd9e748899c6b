"""How a model maps to an Avro record: its schema, and the way there and back.

- A vocabulary is an enum of its members' names, with a fallback symbol for older readers.
- A time is a `timestamp-micros`, followed by a field that keeps its offset from UTC.
- Unknown fields travel in the map `extra`, as JSON texts.
- `type` is left out: the record's name says it.
"""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta, timezone
from enum import Enum
from functools import lru_cache
from types import NoneType, UnionType
from typing import Annotated, Any, Union, get_args, get_origin

from pydantic import AwareDatetime, BaseModel
from pydantic.fields import FieldInfo
from pydantic_core import to_json, to_jsonable_python

from gateway import limits
from gateway.errors import Refusal
from gateway.formats.documents import parse_json

Schema = dict[str, Any]

NAMESPACE = "ctacrra.events"
FALLBACK_SYMBOL = "UNRECOGNIZED"
EXTRA = "extra"

_PRIMITIVES = {str: "string", bool: "boolean", int: "long", float: "double"}
_TIMESTAMP = {"type": "long", "logicalType": "timestamp-micros"}
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_MICROSECOND = timedelta(microseconds=1)
_MINUTE = timedelta(minutes=1)
# fastavro takes a union's branch from a (name, value) pair, instead of trying each in turn.
_NULL = ("null", None)


@dataclass(frozen=True, slots=True)
class _Shape:
    """An Avro type. A conversion is None where the value passes as it is."""

    schema: Any
    write: Callable[[Any], Any] | None = None
    read: Callable[[Any], Any] | None = None

    @property
    def branch(self) -> str:
        schema = self.schema
        if isinstance(schema, str):
            return schema
        return full_name(schema) if "name" in schema else str(schema["type"])


class RecordMapping:
    def __init__(
        self, model: type[BaseModel], depth: int = 1, defined: set[type] | None = None
    ) -> None:
        self._depth = depth
        self._defined = set() if defined is None else defined
        self._known = frozenset(model.model_fields)
        self._writes: list[tuple[str, Callable[[Any], Any] | None]] = []
        self._reads: list[tuple[str, Callable[[Any], Any]]] = []
        self._offsets: list[tuple[str, str]] = []
        fields = [
            field
            for name, info in model.model_fields.items()
            if (name, depth) != ("type", 1)
            for field in self._fields(name, info)
        ]
        fields.append(
            {
                "name": EXTRA,
                "type": {"type": "map", "values": "string"},
                "doc": "Fields that this schema does not name. Each value is a JSON text.",
                "default": {},
            }
        )
        self.schema: Schema = {
            "type": "record",
            "name": model.__name__,
            "namespace": NAMESPACE,
            "doc": inspect.getdoc(model),
            "fields": fields,
        }

    def write(self, model: BaseModel) -> dict[str, Any]:
        values = model.__dict__
        record = {
            name: _NULL if (value := values[name]) is None else write(value) if write else value
            for name, write in self._writes
        }
        for name, offset in self._offsets:
            record[offset] = values[name].utcoffset() // _MINUTE if values[name] else 0
        extra = model.__pydantic_extra__
        record[EXTRA] = {name: to_json(v).decode() for name, v in extra.items()} if extra else {}
        return record

    def read(self, record: dict[str, Any]) -> dict[str, Any]:
        """The model's input. The record may lack fields or have more: its writer decides."""
        values = {name: value for name, value in record.items() if value is not None}
        for name, read in self._reads:
            if name in values:
                values[name] = read(values[name])
        for name, offset in self._offsets:
            minutes = values.pop(offset, 0)
            if name in values:
                values[name] = _instant(name, values[name], minutes)
        for name, source in values.pop(EXTRA, {}).items():
            # Never a way to set a known field. Nor is it refused: the name may have been
            # unknown when an earlier release wrote this record.
            key = f"{EXTRA}.{name}" if name in self._known else name
            try:
                encoded = source.encode()
                values[key] = parse_json(
                    encoded, len(encoded), nesting=limits.NESTING - self._depth
                )
            except Refusal as refusal:
                raise Refusal(refusal.reason, f"{EXTRA}.{name[:60]}: {refusal.detail}") from None
        return values

    def _fields(self, name: str, info: FieldInfo) -> list[Schema]:
        shape = self._shape(info.annotation)
        self._writes.append((name, shape.write))
        if shape.read:
            self._reads.append((name, shape.read))
        field: Schema = {"name": name, "type": shape.schema}
        if info.description:
            field["doc"] = info.description
        if not info.is_required():
            default = info.get_default(call_default_factory=True)
            field["default"] = (
                default.name if isinstance(default, Enum) else to_jsonable_python(default)
            )
        if shape.schema not in (_TIMESTAMP, ["null", _TIMESTAMP]):
            return [field]
        offset = f"{name}_offset"
        self._offsets.append((name, offset))
        doc = f"The offset of `{name}` from UTC where it happened, in minutes: 60 for +01:00."
        return [field, {"name": offset, "type": "int", "doc": doc, "default": 0}]

    def _shape(self, annotation: Any) -> _Shape:
        origin, arguments = get_origin(annotation), get_args(annotation)
        if origin is Annotated:
            return self._shape(arguments[0])
        if origin in (Union, UnionType):
            return _union(
                [self._shape(a) for a in arguments if a is not NoneType], NoneType in arguments
            )
        if origin is tuple:
            return _Shape({"type": "array", "items": self._plain(arguments[0])}, list)
        if origin is dict:
            return _Shape({"type": "map", "values": self._plain(arguments[1])})
        if annotation in _PRIMITIVES:
            return _Shape(_PRIMITIVES[annotation])
        if annotation is AwareDatetime:
            return _Shape(_TIMESTAMP, lambda time: (time - _EPOCH) // _MICROSECOND)
        return self._named(annotation)

    def _plain(self, annotation: Any) -> Any:
        schema = self._shape(annotation).schema
        if not all(
            branch == "null" or branch in _PRIMITIVES.values()
            for branch in (schema if isinstance(schema, list) else [schema])
        ):
            raise TypeError(f"no Avro mapping for a collection of {annotation}")
        return schema

    def _named(self, kind: Any) -> _Shape:
        if isinstance(kind, type) and issubclass(kind, Enum):
            shape = _enum(kind)
        elif isinstance(kind, type) and issubclass(kind, BaseModel):
            nested = RecordMapping(kind, self._depth + 1, self._defined)
            shape = _Shape(nested.schema, nested.write, nested.read)
        else:
            raise TypeError(f"no Avro mapping for {kind}")
        # Avro defines a name once in a schema, and refers to it from then on.
        if kind in self._defined:
            return _Shape(shape.branch, shape.write, shape.read)
        self._defined.add(kind)
        return shape


def full_name(schema: Schema) -> str:
    """Of one of our records or enums."""
    return f"{NAMESPACE}.{schema['name']}"


def _enum(kind: type[Enum]) -> _Shape:
    members = dict(kind.__members__)
    spellings = ", ".join(f"{name} is {member.value}" for name, member in members.items())
    doc = (
        f"{kind.__doc__ or ''} In JSON, {spellings}. "
        f"{FALLBACK_SYMBOL} is how a value newer than your schema reads: never send it."
    )
    schema = {
        "type": "enum",
        "name": kind.__name__,
        "doc": doc.strip(),
        "symbols": [FALLBACK_SYMBOL, *members],
        "default": FALLBACK_SYMBOL,
    }
    names = {member: name for name, member in members.items()}
    return _Shape(schema, names.__getitem__, lambda name: members.get(name, FALLBACK_SYMBOL))


def _union(shapes: list[_Shape], nullable: bool) -> _Shape:
    schema = ["null"] * nullable + [shape.schema for shape in shapes]
    if len(shapes) > 1:
        if any(shape.write for shape in shapes):
            raise TypeError(f"no Avro mapping for the union {schema}")
        return _Shape(schema)
    branch, write, read = shapes[0].branch, shapes[0].write, shapes[0].read
    if write is None:
        return _Shape(schema, lambda value: (branch, value), read)
    return _Shape(schema, lambda value: (branch, write(value)), read)


@lru_cache(maxsize=64)
def _zone(minutes: int) -> timezone:
    return timezone(minutes * _MINUTE)


def _instant(name: str, microseconds: int, minutes: int) -> datetime:
    try:
        return (_EPOCH + microseconds * _MICROSECOND).astimezone(_zone(minutes))
    except (OverflowError, ValueError):
        raise Refusal(
            "invalid", f"{name}: not microseconds since 1970 with an offset of less than a day"
        ) from None
