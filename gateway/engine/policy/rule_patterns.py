"""The events that a rule written as data names, in its `after` and its `expect`."""

from enum import Enum
from functools import cache
from typing import Annotated, Any, get_args

from pydantic import BeforeValidator, Field, TypeAdapter, ValidationError, model_validator

from gateway import events as ev
from gateway import text
from gateway.engine.policy.entries import Strict
from gateway.events import PARTNER_TYPES, Side
from gateway.events.base import YesNo

RELEASED = "unit.released"
"""Stands for 07, 08, or a departure that replaces the unit."""
_OF_A_UNIT = ("departure.triggered", "unit.status", "bilan.sent", "victim.outcome", RELEASED)
_OF_A_VICTIM = ("bilan.sent", "bilan.acknowledged", "regulation.decided", "victim.outcome")
_OF_THE_CALL = ("call.received", "call.updated", "transfer.started", "transfer.accepted")
TYPES = {
    "unit": _OF_A_UNIT,
    "victim": _OF_A_VICTIM,
    "case": (*_OF_THE_CALL, *_OF_A_UNIT[:-1], *_OF_A_VICTIM, "request.answered", "case.closed"),
}
"""Those that a rule may name, by what it counts per."""


def _listed(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else [value]


class Pattern(Strict):
    """A plain text stands for the type. Any other key is a field, with the values that count."""

    type: str
    side: Side | None = None
    values: dict[str, tuple[str, ...]] = {}

    @model_validator(mode="before")
    @classmethod
    def _read(cls, written: Any) -> Any:
        data = {"type": written} if isinstance(written, str) else written
        if not (isinstance(data, dict) and isinstance(data.get("values", {}), dict)):
            return data
        kind, known = str(data.get("type", "")), {*TYPES["case"], RELEASED}
        if kind not in known:
            raise ValueError(f"type: unknown {kind!r}; {text.suggestion(kind, known)}")
        fields = {key: value for key, value in data.items() if key not in cls.model_fields}
        values = {n: _values(kind, n, v) for n, v in (data.get("values", {}) | fields).items()}
        return {"type": kind, "side": data.get("side"), "values": values}

    @property
    def sender(self) -> Side | None:
        """The side that sends it, if only one can."""
        return self.side or (None if self.type == RELEASED else PARTNER_TYPES[self.type].SENT_BY)

    @property
    def evidence(self) -> tuple[str, ...]:
        """Its type, or each of its statuses as in `unit.status:02`."""
        if self.type == RELEASED:
            return (f"unit.status:{ev.Status.AVAILABLE}",)
        return tuple(f"{self.type}:{one}" for one in self.values.get("status", ())) or (self.type,)


Patterns = Annotated[tuple[Pattern, ...], BeforeValidator(_listed), Field(max_length=20)]


def _values(kind: str, name: str, written: Any) -> tuple[str, ...]:
    words = _words(kind)
    if name not in words:
        raise ValueError(f"{kind}: a rule cannot look at {name!r}; {text.suggestion(name, words)}")
    vocabulary = words[name]
    try:
        reader: TypeAdapter[Any] = TypeAdapter(vocabulary or YesNo)
        return tuple(str(reader.validate_python(value)) for value in _listed(written))
    except ValidationError:
        known = ", ".join(word.value for word in vocabulary) if vocabulary else "yes, no"
        raise ValueError(f"{name}: must be among {known}") from None


@cache
def _words(kind: str) -> dict[str, type[Enum] | None]:
    """The fields that hold one word of a list, or (None) yes or no. None of them is clinical."""
    words: dict[str, type[Enum] | None] = {}
    for name, field in PARTNER_TYPES[kind].model_fields.items() if kind != RELEASED else ():
        for option in get_args(field.annotation) or (field.annotation,):
            if isinstance(option, type) and issubclass(option, Enum):
                words[name] = option
            elif option == YesNo and name != "exercise":
                words[name] = None
    return words
