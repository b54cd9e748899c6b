"""The `when` of a pack entry.

A condition is true, false or open (None), by Kleene's logic: an unanswered question leaves it
open unless the other answers settle it, so that unknown is never taken for "no".
"""

import math
import operator
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Annotated, Any, Protocol

from pydantic import BaseModel, PlainSerializer, PlainValidator

from gateway import text

Truth = bool | None


class Facts(Protocol):
    """What a condition is asked about."""

    def finding(self, name: str) -> Truth: ...

    def named(self, name: str) -> "Condition | None":
        """The pack's condition of that name, if it is one rather than a finding."""

    def number(self, name: str) -> float | None: ...

    def values(self, field: str) -> Collection[str] | None:
        """The place, complaints, code, grounds or verdict; None if it is not known."""


class Condition(ABC):
    @abstractmethod
    def holds(self, facts: Facts) -> Truth: ...

    @abstractmethod
    def dump(self) -> Any:
        """As it is written in a pack."""

    @property
    def parts(self) -> tuple["Condition", ...]:
        return ()

    def atoms(self) -> Iterator["Atom"]:
        for part in self.parts:
            yield from part.atoms()

    def reasons(self, facts: Facts) -> Iterator["Atom"]:
        """The answers that make it what it is; if it is open, the questions still to ask."""
        value = self.holds(facts)
        for part in self.parts:
            if len(self.parts) == 1 or part.holds(facts) is value:
                yield from part.reasons(facts)


@dataclass(frozen=True)
class Atom(Condition):
    name: str

    def atoms(self) -> Iterator["Atom"]:
        yield self

    def reasons(self, facts: Facts) -> Iterator["Atom"]:
        yield self

    @abstractmethod
    def answer(self, facts: Facts) -> str | None:
        """The value that it looked at, as text."""


@dataclass(frozen=True)
class Is(Atom):
    """A finding is true, or a named condition holds."""

    def holds(self, facts: Facts) -> Truth:
        named = facts.named(self.name)
        return named.holds(facts) if named else facts.finding(self.name)

    def reasons(self, facts: Facts) -> Iterator[Atom]:
        named = facts.named(self.name)
        return named.reasons(facts) if named else super().reasons(facts)

    def answer(self, facts: Facts) -> str | None:
        value = facts.finding(self.name)
        return None if value is None else str(value).lower()

    def dump(self) -> Any:
        return self.name


@dataclass(frozen=True)
class OneOf(Atom):
    """The field has one of these values; with `only`, no other; with no options, any value."""

    options: tuple[str, ...]
    only: bool = False

    def holds(self, facts: Facts) -> Truth:
        values = facts.values(self.name)
        if values is None:
            return None
        if not self.options:
            return bool(values)
        if self.only:
            return bool(values) and all(value in self.options for value in values)
        return any(value in self.options for value in values)

    def answer(self, facts: Facts) -> str | None:
        return ",".join(sorted(facts.values(self.name) or ())) or None

    def dump(self) -> Any:
        if not self.options:
            return {"has": self.name}
        return {f"only_{self.name}" if self.only else self.name: list(self.options)}


BOUNDS: dict[str, Callable[[float, float], bool]] = {
    "under": operator.lt,
    "at_most": operator.le,
    "at_least": operator.ge,
    "over": operator.gt,
}


@dataclass(frozen=True)
class Within(Atom):
    """`age`, `victims` or one of the pack's measures is within bounds."""

    bounds: tuple[tuple[str, float], ...]

    def holds(self, facts: Facts) -> Truth:
        value = facts.number(self.name)
        return None if value is None else all(BOUNDS[op](value, to) for op, to in self.bounds)

    def answer(self, facts: Facts) -> str | None:
        value = facts.number(self.name)
        return None if value is None else f"{value:g}"

    def dump(self) -> Any:
        return {self.name: dict(self.bounds)}


@dataclass(frozen=True)
class AtLeast(Condition):
    """`any` is at least one, and `all` at least all of them."""

    count: int
    of: tuple[Condition, ...]

    @property
    def parts(self) -> tuple[Condition, ...]:
        return self.of

    def holds(self, facts: Facts) -> Truth:
        true, possible = 0, len(self.of)
        for part in self.of:
            value = part.holds(facts)
            true += value is True
            possible -= value is False
            if true >= self.count:
                return True
            if possible < self.count:
                return False
        return None

    def dump(self) -> Any:
        parts = [part.dump() for part in self.of]
        if self.count in (1, len(parts)):
            return {"any" if self.count == 1 else "all": parts}
        return {"at_least": self.count, "of": parts}


_UNARY: dict[str, dict[Truth, Truth]] = {
    "not": {True: False, False: True, None: None},
    # These two are never open, so nobody is asked.
    "stated": {True: True, False: False, None: False},
    "unless": {True: False, False: True, None: True},
}


@dataclass(frozen=True)
class Unary(Condition):
    word: str
    part: Condition

    @property
    def parts(self) -> tuple[Condition, ...]:
        return (self.part,)

    def holds(self, facts: Facts) -> Truth:
        return _UNARY[self.word][self.part.holds(facts)]

    def dump(self) -> Any:
        return {self.word: self.part.dump()}


FIELDS = ("place", "complaint", "code", "ground", "verdict")
_COUNTABLE = ("complaint", "code", "ground")
_WORDS = ("all", "any", "at_least", "has", *_UNARY, *FIELDS, "only_complaint", "age", "victims")


def parse(raw: Any) -> Condition:
    """Raises ValueError."""
    match raw:
        case Condition():
            return raw
        case str():
            return Is(raw)
        case {"at_least": count, "of": list(parts)} if len(raw) == 2:
            if not (str(count).isdigit() and 1 <= int(count) <= len(parts)):
                raise ValueError(f"at_least: must be from 1 to {len(parts)}")
            return AtLeast(int(count), tuple(map(parse, parts)))
        case dict() if len(raw) == 1:
            return _parse_word(*next(iter(raw.items())))
    raise ValueError("a condition is a finding's name, or one word such as all, any, not or place")


def _parse_word(word: str, value: Any) -> Condition:
    if word in _UNARY:
        return Unary(word, parse(value))
    if word in ("all", "any"):
        if not (isinstance(value, list) and value):
            raise ValueError(f"{word}: takes a list of conditions")
        return AtLeast(len(value) if word == "all" else 1, tuple(map(parse, value)))
    if word == "has":
        if value not in _COUNTABLE:
            raise ValueError(f"has: unknown {value!r}; {text.suggestion(str(value), _COUNTABLE)}")
        return OneOf(value, ())
    if word in FIELDS or word == "only_complaint":
        options = value if isinstance(value, list) else [value]
        if not (options and all(isinstance(option, str) for option in options)):
            raise ValueError(f"{word}: takes a name or a list of names")
        return OneOf(word.removeprefix("only_"), tuple(options), word.startswith("only_"))
    if not (isinstance(value, dict) and value):
        raise ValueError(f"unknown word {word!r} in a condition; {text.suggestion(word, _WORDS)}")
    return Within(word, tuple(_parse_bound(word, *bound) for bound in value.items()))


def _parse_bound(name: str, bound: str, value: Any) -> tuple[str, float]:
    if bound not in BOUNDS:
        raise ValueError(f"{name}: unknown bound {bound!r}; {text.suggestion(bound, BOUNDS)}")
    with suppress(ValueError):
        if math.isfinite(number := float(str(value).replace(",", "."))):
            return bound, number
    raise ValueError(f"{name}: {bound} takes a number")


def conditions_in(
    value: object, where: tuple[str | int, ...] = ()
) -> Iterator[tuple[tuple[str | int, ...], Condition]]:
    """Each one below a pack or an entry, with the keys that lead to it."""
    if isinstance(value, Condition):
        yield where, value
    elif isinstance(value, BaseModel):
        for name in type(value).model_fields:
            yield from conditions_in(getattr(value, name), (*where, name))
    elif isinstance(value, dict | tuple):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from conditions_in(item, (*where, key))


When = Annotated[Condition, PlainValidator(parse), PlainSerializer(lambda when: when.dump())]
