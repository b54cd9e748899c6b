"""The fields that a column may hold, read off the event models, and how a cell becomes a value."""

import re
from collections.abc import Callable, Iterator
from enum import Enum
from typing import Any, get_args, get_origin

from pydantic import BaseModel

from gateway import text
from gateway.events import PARTNER_TYPES
from gateway.formats.documents import parse_json

_UNKNOWN = frozenset({"-", "?", "na", "n/a", "nan", "nc", "nr", "nsp", "inconnu", "unknown"})
_YES_NO = dict.fromkeys(("oui", "o", "vrai", "true", "yes", "y", "1", "x"), True)
_YES_NO |= dict.fromkeys(("non", "n", "faux", "false", "no", "0"), False)
_WHOLE = re.compile(r"[.,]0{1,2}$")
_ITEMS = re.compile(r"[,;|\n]")
_GROUPED = re.compile(r"([A-Za-z]+)[\s._:/]+(.+)")


def _parts(annotation: Any) -> Iterator[Any]:
    yield get_origin(annotation) or annotation
    for argument in get_args(annotation):
        yield from _parts(argument)


def _is(parts: list[Any], kind: type) -> bool:
    return any(isinstance(part, type) and issubclass(part, kind) for part in parts)


_TYPES = {
    name: list(_parts(field.annotation))
    for model in PARTNER_TYPES.values()
    for name, field in model.model_fields.items()
}
_OPEN_GROUPS = frozenset(name for name, parts in _TYPES.items() if _is(parts, dict))
_TYPES |= {
    f"{group}.{name}": list(_parts(field.annotation))
    for group, parts in _TYPES.items()
    for part in parts
    if _is([part], BaseModel)
    for name, field in part.model_fields.items()
}
FIELDS = frozenset(_TYPES)
GROUPS = _OPEN_GROUPS | {name.partition(".")[0] for name in FIELDS if "." in name}


def squeezed(name: str) -> str:
    """What is left of a column's name without case, accents, spaces and punctuation."""
    return "".join(filter(str.isalnum, text.fold(name)))


_BY_SQUEEZED = {squeezed(name): name for name in FIELDS}


def field_named(name: str) -> str | None:
    """The column "Case ID" is `case_id`, and "Findings Speaks" is `findings.speaks`."""
    grouped = _GROUPED.fullmatch(name.strip())
    if grouped and (group := grouped[1].lower()) in _OPEN_GROUPS:
        return f"{group}.{_word(grouped[2])}"
    return _BY_SQUEEZED.get(squeezed(name))


def is_list(field: str) -> bool:
    return _is(_TYPES.get(field, []), tuple)


def items(cell: str) -> list[Any]:
    """The items of a list cell: `a, b`, or a JSON array. Raises Refusal."""
    if cell.startswith('["') or cell == "[]":
        return [str(item) for item in parse_json(cell.encode())]
    return [item for part in _ITEMS.split(cell) if (item := part.strip())]


def converter(field: str) -> Callable[[str], Any]:
    """From a cell, or one item of a list, to what the model validates. None is "not known".

    Spellings of one value come out the same, since a row's id may be derived from them.
    """
    group, _, key = field.partition(".")
    if group in _OPEN_GROUPS:
        member = {"findings": _yes_no, "vitals": _number_or_text}.get(group, _number)
        return member if key else lambda cell: _pairs(cell, member)
    parts = _TYPES[field]
    if _is(parts, BaseModel):
        return lambda cell: parse_json(cell.encode()) if cell.startswith('{"') else cell
    if _is(parts, bool):
        return _yes_no
    if _is(parts, float) or _is(parts, int):
        return _number
    if field == "status":
        return lambda cell: _WHOLE.sub("", cell).zfill(2)
    if field == "victim":
        return lambda cell: _WHOLE.sub("", cell)
    if _is(parts, Enum) or field in ("type", "place", "complaints", "grounds"):
        return _word
    return str


def _word(cell: str) -> str:
    return "_".join(cell.lower().split())


def _yes_no(cell: str) -> bool | str | None:
    typed = cell.lower()
    return None if typed in _UNKNOWN else _YES_NO.get(_WHOLE.sub("", typed), typed)


def _number(cell: str) -> float | str | None:
    if cell.lower() in _UNKNOWN:
        return None
    try:
        number = float(cell.replace(",", "."))
    except ValueError:
        return cell  # the model says what is wrong with it
    if not abs(number) < 1e15:
        return cell
    return int(number) if number.is_integer() else number


def _number_or_text(cell: str) -> float | str | None:
    return _number(cell) if cell[0].isdigit() else cell


def _pairs(cell: str, member: Callable[[str], Any]) -> Any:
    """A whole group in one cell: `speaks=non; breathes=non`, or a JSON object."""
    if cell.startswith("{"):
        return parse_json(cell.encode())
    # A comma before a digit is a decimal one.
    pairs = (pair.partition("=") for pair in re.split(r"[;|\n]|,(?!\d)", cell) if pair.strip())
    return {
        _word(name): found
        for name, equals, value in pairs
        if (found := member((value.strip() or "?") if equals else "yes")) is not None
    }
