"""Whether today's Avro schemas read what another schema wrote: an old one, or a partner's."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

import fastavro

from gateway.formats.avro.models import Schema, full_name

_MOST_TYPES = 2_000
_MOST_LEVELS = 8
_SCALARS = frozenset({"boolean", "int", "long", "float", "double", "string", "enum"})
_PROMOTIONS = {("int", "long"), *((kind, "double") for kind in ("int", "long", "float"))}
_REQUIRED = object()


@dataclass(slots=True)
class _Type:
    """An Avro type with its references followed."""

    kind: str
    label: str
    """What must be the same on both sides: the name, the logical type, or else the kind."""
    parts: dict[str, "_Type"] = field(default_factory=dict)
    """A record's fields, a union's branches, or a collection's one item."""
    symbols: tuple[str, ...] = ()
    default: Any = _REQUIRED

    @property
    def branches(self) -> list["_Type"]:
        return list(self.parts.values()) if self.kind == "union" else [self]


def breaks(released: Iterable[Schema], current: Iterable[Schema]) -> list[str]:
    """Each way in which `current` would fail a record or a partner built on `released`."""
    readers = {reader.label: reader for reader in map(_resolve, current)}
    found: list[str] = []
    for writer in map(_resolve, released):
        if reader := readers.get(writer.label):
            found += _differences(writer, reader, _short(writer.label), released=True)
        else:
            found.append(f"{_short(writer.label)}: the event type is gone")
    return list(dict.fromkeys(found))


def objections(foreign: Any, current: Iterable[Schema]) -> list[str]:
    """Why a schema that we did not write cannot be used to decode, if it cannot."""
    ours = {full_name(schema): schema for schema in current}
    try:
        whole = _resolve(foreign)
    except _Oversized as error:
        return [str(error)]
    except Exception:  # fastavro fails in many ways on a malformed schema
        return ["it is not a valid Avro schema"]
    if not whole.branches or any(w.kind != "record" or w.label not in ours for w in whole.branches):
        return ["it is not a record with the name of one of our events, nor a union of those"]
    found: list[str] = []
    for writer in whole.branches:
        name, reader = _short(writer.label), _resolve(ours[writer.label])
        found += (*_hazards(writer, name), *_differences(writer, reader, name, released=False))
    return found


class _Oversized(Exception):
    pass


def _resolve(schema: Any) -> _Type:
    named: dict[str, Any] = {}
    count = 0

    def visit(node: Any, level: int) -> _Type:
        nonlocal count
        count += 1
        if count > _MOST_TYPES:
            raise _Oversized(f"it is past {_MOST_TYPES} types")
        if level > _MOST_LEVELS:
            raise _Oversized(f"it is recursive, or past {_MOST_LEVELS} levels")
        if isinstance(node, list):
            branches = {str(index): visit(branch, level + 1) for index, branch in enumerate(node)}
            return _Type("union", " or ".join(b.label for b in branches.values()), branches)
        if isinstance(node, str):
            node = named.get(node, {"type": node})
        kind = node["type"]
        found = _Type(kind, str(node.get("logicalType", kind)))
        if kind == "record":
            found.label = node["name"]
            for member in node["fields"]:
                if not member["name"].isidentifier() or member["name"] in found.parts:
                    raise ValueError("a field's name is wrong, or used twice")
                part = found.parts[member["name"]] = visit(member["type"], level + 1)
                part.default = member.get("default", _REQUIRED)
        elif kind == "enum":
            found.label, found.symbols = node["name"], tuple(node["symbols"])
        elif kind in ("array", "map"):
            found.parts["item"] = visit(node["items" if kind == "array" else "values"], level + 1)
        return found

    return visit(fastavro.parse_schema(schema, named), 0)


def _hazards(found: _Type, place: str) -> Iterator[str]:
    """Each item must take a byte and stay small, or a few bytes could fill the memory."""
    if found.kind == "record":
        for name, part in found.parts.items():
            yield from _hazards(part, f"{place}.{name[:60]}")
    elif found.kind == "union":
        for branch in found.branches:
            yield from _hazards(branch, place)
    elif found.kind in ("array", "map"):
        item = found.parts["item"]
        if item.kind == "null" or any(b.kind not in {*_SCALARS, "null"} for b in item.branches):
            yield f"{place}: its items must be text, numbers, booleans or symbols"
    elif found.kind not in {*_SCALARS, "null"}:
        yield f"{place}: {found.kind} has no JSON form"


def _differences(writer: _Type, reader: _Type, place: str, *, released: bool) -> Iterator[str]:
    """A partner's schema may have more fields and symbols; a released one may not."""
    for written in writer.branches:
        match = next(
            (
                read
                for read in reader.branches
                if (written.kind, written.label) == (read.kind, read.label)
                or (written.label, read.label) in _PROMOTIONS
            ),
            None,
        )
        if match is None:
            if written.kind != "null":
                yield f"{place}: {_short(written.label)} cannot be read as {reader.label}"
            elif released:
                yield f"{place}: it can no longer be null"
        elif written.kind == "record":
            yield from _field_differences(written, match, place, released=released)
        elif written.kind == "enum" and released:
            lost = [symbol for symbol in written.symbols if symbol not in match.symbols]
            yield from (f"{place}: the symbol {symbol} is gone" for symbol in lost)
        elif item := written.parts.get("item"):
            yield from _differences(item, match.parts["item"], f"{place}[]", released=released)


def _field_differences(
    writer: _Type, reader: _Type, place: str, *, released: bool
) -> Iterator[str]:
    if released:
        yield from (
            f"{place}.{n}: the field is gone" for n in writer.parts if n not in reader.parts
        )
    for name, read in reader.parts.items():
        here = f"{place}.{name}"
        if (written := writer.parts.get(name)) is None:
            if read.default is _REQUIRED:
                yield f"{here}: the field is required, and the other schema lacks it"
            continue
        yield from _differences(written, read, here, released=released)
        if released and written.default is not _REQUIRED and written.default != read.default:
            change = "became required" if read.default is _REQUIRED else "has another default"
            yield f"{here}: the field {change}"


def _short(name: str) -> str:
    return name.rpartition(".")[2][:60]
