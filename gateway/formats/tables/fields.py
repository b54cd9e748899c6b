"""The fields that a column may hold, read off the event models, and how a cell becomes a value."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import suppress
from enum import Enum
from functools import cache
from typing import Any, get_args, get_origin

from pydantic import BaseModel

from gateway.errors import Refusal
from gateway.events import PARTNER_TYPES
from gateway.formats import spellings
from gateway.formats.documents import parse_json
from gateway.formats.reader import GATEWAYS_OWN
from gateway.formats.spellings import NOT_KNOWN, WHOLE, squeezed

DATE = "date"
"""No event's field: the day of the times that have none."""
_GROUPED = re.compile(r"([A-Za-z]+)[\s._:/]+(.+)")


def _parts(annotation: Any) -> Iterator[Any]:
    yield get_origin(annotation) or annotation
    for argument in get_args(annotation):
        yield from _parts(argument)


def _kinds(field: str, kind: type) -> list[Any]:
    parts = _TYPES.get(field, [])
    return [part for part in parts if isinstance(part, type) and issubclass(part, kind)]


def _types(models: dict[str, list[type[BaseModel]]]) -> dict[str, list[Any]]:
    found: dict[str, list[Any]] = defaultdict(list)
    for prefix, kinds in models.items():
        for name, field in (item for model in kinds for item in model.model_fields.items()):
            if name not in (*GATEWAYS_OWN, "unread"):
                found[prefix + name] += _parts(field.annotation)
    return dict(found)


_TYPES = _types({"": [*PARTNER_TYPES.values()]})
_OPEN_GROUPS = frozenset(name for name in _TYPES if _kinds(name, dict))
_TYPES |= _types({f"{name}.": _kinds(name, BaseModel) for name in _TYPES})
FIELDS = frozenset({*_TYPES, DATE})
GROUPS = _OPEN_GROUPS | {name.partition(".")[0] for name in FIELDS if "." in name}
_BY_SQUEEZED = {squeezed(name): name for name in FIELDS}


def field_named(name: str) -> str | None:
    """The column "Case ID" is `case_id`, and "Findings Speaks" is `findings.speaks`."""
    grouped = _GROUPED.fullmatch(name.strip())
    if grouped and (group := grouped[1].lower()) in _OPEN_GROUPS:
        return f"{group}.{_word(grouped[2])}"
    return _BY_SQUEEZED.get(squeezed(name))


@cache
def is_list(field: str) -> bool:
    return bool(_kinds(field, tuple))


def items(cell: str) -> list[str]:
    """The items of a list cell: `a, b`, or a JSON array."""
    if cell.startswith('["') or cell == "[]":
        return [str(item) for item in found] if (found := _json(cell)) is not cell else [cell]
    return spellings.items(cell)


def value_of(field: str, cell: str) -> Any:
    """As JSON would hold it; None is "not known". What does not fit is left to the reader.

    A row's id is derived from these values: changing one changes the ids of stored events.
    """
    convert = _converter(field)
    return [*map(convert, items(cell))] if is_list(field) else convert(cell)


def in_parts(group: str, value: Any) -> dict[str, Any] | None:
    """A location or a caller given as text, so that other columns can add to it."""
    if isinstance(value, dict):
        return value
    for model in _kinds(group, BaseModel):
        with suppress(ValueError):
            return dict(model.model_validate(value).model_dump(exclude_none=True))
    return None


@cache
def _converter(field: str) -> Callable[[str], Any]:
    group, _, key = field.partition(".")
    if group in _OPEN_GROUPS:
        member = {"findings": _yes_no, "vitals": _number_or_text}.get(group, _number)
        return member if key else lambda cell: _pairs(cell, member)
    if _kinds(field, BaseModel):
        return lambda cell: _json(cell) if cell.startswith('{"') else cell
    if _kinds(field, bool):
        return _yes_no
    if _kinds(field, float) or _kinds(field, int):
        return _number
    if field == "status":
        return lambda cell: WHOLE.sub("", cell).zfill(2) if cell[0].isdigit() else cell
    if field == "victim":
        return lambda cell: WHOLE.sub("", cell)
    if words := {member.value.lower() for kind in _kinds(field, Enum) for member in kind}:
        return lambda cell: word if (word := _word(cell)) in words else cell
    return _word if field in ("type", "place", "complaints", "grounds") else str


def _json(cell: str) -> Any:
    with suppress(Refusal, UnicodeError):
        return parse_json(cell.encode())
    return cell


def _word(cell: str) -> str:
    return cell if cell.lower() in NOT_KNOWN and " " in cell else "_".join(cell.lower().split())


def _yes_no(cell: str) -> bool | str | None:
    with suppress(ValueError):
        return spellings.yes_no(cell)
    return None if (typed := cell.lower()) in NOT_KNOWN else typed if len(typed) < 4 else cell


def _number(cell: str) -> float | str | None:
    with suppress(ValueError):
        return spellings.number(cell)
    return None if cell.lower() in NOT_KNOWN else cell


def _number_or_text(cell: str) -> float | str | None:
    return _number(cell) if cell[0].isdigit() else cell


def _pairs(cell: str, member: Callable[[str], Any]) -> Any:
    """A whole group in one cell: `speaks=non; breathes=non`, or a JSON object."""
    if cell.startswith("{"):
        return _json(cell)
    if cell.lower() in NOT_KNOWN:
        return None
    return {
        _word(name): found
        for name, value in spellings.pairs(cell)
        if (found := member("yes" if value is None else value or "?")) is not None
    }
