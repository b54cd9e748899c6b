"""The payloads' shapes (model.yaml), and the two passes that use them.

`normalise` loses nothing and gives one form to the JSON and XML spellings of a payload.
`conform` keeps only what the official schema accepts, and says what it left out.
"""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

import yaml

from gateway import limits
from gateway.formats.hubsante.kinds import Kind, too_large

Json: TypeAlias = dict[str, Any]
Shape: TypeAlias = "dict[str, Slot] | frozenset[str] | re.Pattern[str] | str"

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_NUMBER = re.compile(r"[+-]?\d{1,30}(\.\d{0,400})?([eE][+-]?\d{1,3})?", re.ASCII)
_BOOLEANS = {"true": True, "1": True, "false": False, "0": False}


@dataclass(frozen=True, slots=True)
class Slot:
    shape: Shape
    required: bool = False
    most: int | None = None
    """How many items it may hold, if it is a list."""


class Problem(NamedTuple):
    path: str
    cause: str
    value: Any = None
    """What was left out. It may be personal data, so it is no part of the text."""

    def __str__(self) -> str:
        return f"{self.path}: {self.cause}"


def _compiled(written: Any) -> Shape:
    if isinstance(written, list):
        return frozenset(written)
    if isinstance(written, str):
        return re.compile(written[1:-1], re.ASCII) if written.startswith("/") else written
    slots = {}
    for key, value in written.items():
        name, mark, most = [*re.split("([?*+])", key), "", ""][:3]
        many = int(most or limits.ITEMS) if mark in ("*", "+") else None
        slots[name] = Slot(_compiled(value), mark in ("", "+"), many)
    return slots


@cache
def _model() -> dict[str, Shape]:
    written = yaml.safe_load(Path(__file__).with_name("model.yaml").read_bytes())
    return {name: _compiled(shape) for name, shape in written.items()}


def clean(text: str) -> str:
    return _NOT_IN_XML.sub("\ufffd", text)


def instant(value: Any) -> datetime | None:
    """An ISO 8601 date and time, with or without an offset, in a year that events accept."""
    try:
        time = datetime.fromisoformat(value.strip().upper())
    except (AttributeError, ValueError):
        return None
    return time if 1990 < time.year < 2999 and len(value.strip()) > len("2026-01-01") else None


def stamp(time: datetime) -> str:
    """The Hub's spelling: whole seconds, never Z. Its validator refuses -00:00."""
    offset = time.utcoffset() or timedelta()
    if abs(offset) > timedelta(hours=14) or offset % timedelta(minutes=1):
        time = time.astimezone(UTC)
    return time.isoformat(timespec="seconds")


def normalise(kind: Kind, payload: Any) -> Json:
    """Raises Refusal past the limits on nesting and on items."""
    normal = _normal(payload, _model()[kind.name], 1)
    return normal if isinstance(normal, dict) else {}


def _normal(value: Any, shape: Shape, depth: int) -> Any:
    if depth > limits.NESTING:
        raise too_large(f"nested more than {limits.NESTING} deep")
    if isinstance(value, list):
        if len(value) > limits.ITEMS:
            raise too_large(f"a list has more than {limits.ITEMS} items")
        # XML cannot tell a list of one from its item, nor an empty one from nothing.
        items = [item for raw in value if (item := _normal(raw, shape, depth + 1)) is not None]
        return items if len(items) > 1 else next(iter(items), None)
    if isinstance(value, dict):
        fields = {}
        for name in sorted(value):
            slot = (shape.get(name) if isinstance(shape, dict) else None) or Slot("any")
            if (item := _normal(value[name], slot.shape, depth + 1)) is not None:
                fields[clean(name)] = [item] if slot.most and not isinstance(item, list) else item
        return fields or None
    return None if value is None else _scalar(value, shape)


def _scalar(value: Any, shape: Shape) -> Any:
    text = clean(str(value).lower() if isinstance(value, bool) else str(value))
    word = text.strip()
    if not word:
        return None
    if shape == "boolean":
        return _BOOLEANS.get(word.lower(), word)
    if shape in ("number", "integer") and _NUMBER.fullmatch(word):
        number = float(word)
        return int(number) if number.is_integer() else number if math.isfinite(number) else word
    if isinstance(shape, frozenset) and word not in shape:
        return next((known for known in (word.upper(), word.lower()) if known in shape), word)
    return text if shape in ("text", "any") else word


def conform(kind: Kind, payload: Json) -> tuple[Json | None, list[Problem]]:
    """A normalised payload, valid and in XML order; None if something required is wrong."""
    problems: list[Problem] = []
    return _valid(payload, _model()[kind.name], kind.key, problems), problems


def _valid(value: Any, shape: Shape, path: str, problems: list[Problem]) -> Any:
    if isinstance(shape, dict) and isinstance(value, dict):
        return _valid_object(value, shape, path, problems)
    if shape == "time" and (time := instant(value)) and time.tzinfo:
        return stamp(time)
    if _fits(value, shape):
        return value
    problems.append(Problem(path, "not a value that the schema allows", value))
    return None


def _fits(value: Any, shape: Shape) -> bool:
    if isinstance(shape, frozenset):
        return isinstance(value, str) and value in shape
    if isinstance(shape, re.Pattern):
        return isinstance(value, str) and shape.fullmatch(value) is not None
    if shape in ("number", "integer"):
        # A validator need not read decimals of more than 18 digits.
        kinds = (int, float) if shape == "number" else (int,)
        return type(value) in kinds and abs(value) < 1e18
    return isinstance(shape, str) and type(value) is {"text": str, "boolean": bool}.get(shape)


def _valid_object(value: Json, slots: dict[str, Slot], path: str, problems: list[Problem]) -> Any:
    problems += (
        Problem(f"{path}.{name[:40]}", "unknown field", value[name])
        for name in value
        if name not in slots
    )
    valid: Json = {}
    for name, slot in slots.items():
        here = f"{path}.{name}"
        if name not in value:
            problems += [Problem(here, "required")] * slot.required
        elif slot.shape == "any":
            continue  # RS-ERROR's copy of a message, which may hold patient data.
        elif slot.most:
            items = [_valid(item, slot.shape, here, problems) for item in value[name][: slot.most]]
            problems += (Problem(here, "too many items", more) for more in value[name][slot.most :])
            if kept := [item for item in items if item is not None]:
                valid[name] = kept
        elif (item := _valid(value[name], slot.shape, here, problems)) is not None:
            valid[name] = item
    if all(name in valid for name, slot in slots.items() if slot.required):
        return valid
    problems.append(Problem(path, "incomplete", valid or None))
    return None


def find(value: Any, path: str) -> Iterator[Any]:
    """Every value at a dotted path, through lists. What has another shape yields nothing."""
    if isinstance(value, list):
        for item in value:
            yield from find(item, path)
    elif not path:
        yield value
    elif isinstance(value, dict):
        name, _, rest = path.partition(".")
        if name in value:
            yield from find(value[name], rest)


def texts(value: Any, *paths: str) -> list[str]:
    found = (item for path in paths for item in find(value, path))
    return [item.strip() for item in found if isinstance(item, str) and item.strip()]


def text_at(value: Any, *paths: str) -> str | None:
    """The first text at any of the paths."""
    return next(iter(texts(value, *paths)), None)


def objects(value: Any, *paths: str) -> list[Json]:
    return [item for path in paths for item in find(value, path) if isinstance(item, dict)]
