"""A pack's mistakes, each with its file, its line and the nearest valid name."""

import difflib
import re
from collections.abc import Iterable, Iterator
from typing import Any, get_args, get_origin

from pydantic import BaseModel, ValidationError

from gateway import text
from gateway.errors import GatewayError
from gateway.packs.source import Source, Where

_MOST_SHOWN = 20
_PLAIN_WORDS = {
    "missing": "this key is required",
    "tuple_type": "write a list, such as [a, b]",
    "list_type": "write a list, with a dash before each item",
    "dict_type": "write `key: value` lines under it",
    "model_type": "write `key: value` lines under it",
    "string_type": 'write a text; put it in quotes if it contains ": "',
    "bool_parsing": "write yes or no",
    "bool_type": "write yes or no",
}


def mistakes(source: Source, problems: Iterable[tuple[Where, str]]) -> GatewayError:
    lines = list(
        dict.fromkeys(f"{source.locate(where, _culprit(what))}: {what}" for where, what in problems)
    )
    more = [f"and {len(lines) - _MOST_SHOWN} more"] if len(lines) > _MOST_SHOWN else []
    return GatewayError("\n".join(lines[:_MOST_SHOWN] + more))


def _culprit(what: str) -> str | None:
    """The word that a message calls unknown, to find its own line in a long condition."""
    found = re.search(r"unknown[a-z ]* '([^']+)'", what)
    return found[1] if found else None


def validation_problems(
    error: ValidationError, model: type[BaseModel], inherited: Source | None = None
) -> Iterator[tuple[Where, str]]:
    """`inherited` is the pack that is extended, whose names a new entry may have misspelt."""
    for problem in error.errors(include_url=False):
        where = tuple(key for key in problem["loc"] if key != "[key]")
        kind = problem["type"]
        if kind in ("missing", "value_error") and (meant := _misspelt(where, inherited)):
            yield meant
        elif kind == "extra_forbidden":
            yield where, f"unknown key; {_nearest(where[-1], _keys(model, where[:-1]))}"
        elif kind == "enum":
            known = re.findall(r"'([^']+)'", problem["ctx"]["expected"])
            yield where, f"unknown value {problem['input']!r}; {_nearest(problem['input'], known)}"
        else:
            yield where, _PLAIN_WORDS.get(kind, problem["msg"].removeprefix("Value error, "))


def _nearest(written: object, known: Iterable[str]) -> str:
    return text.suggestion(text.fold(str(written)), known)


def _misspelt(where: Where, inherited: Source | None) -> tuple[Where, str] | None:
    """An incomplete new entry with nearly the name of an inherited one was meant to change it."""
    for depth in range(1, len(where)) if inherited else ():
        known, name = inherited and inherited.at(where[:depth]), str(where[depth])
        if isinstance(known, dict) and name not in known:
            close = difflib.get_close_matches(name, known, n=1, cutoff=0.75)
            if close and isinstance(known[close[0]], dict):
                what = f"incomplete for a new entry; did you mean {close[0]!r}?"
                return where[: depth + 1], what
    return None


def _keys(annotation: Any, where: Where) -> list[str]:
    """Those that may be written there."""
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        fields = {f.alias or name: f.annotation for name, f in annotation.model_fields.items()}
        return _keys(fields.get(str(where[0])), where[1:]) if where else list(fields)
    below = where[1:] if get_origin(annotation) in (dict, tuple, list) else where
    return [key for argument in get_args(annotation) for key in _keys(argument, below)]
