"""One field's value, however it was sent. What each field takes is read off the event models."""

import json
import re
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from enum import Enum
from functools import cache, partial
from types import NoneType, UnionType
from typing import Annotated, Any, Union, get_args, get_origin

from pydantic import BaseModel, ConfigDict, TypeAdapter

from gateway import limits
from gateway.errors import Refusal
from gateway.events.base import Text
from gateway.formats import spellings
from gateway.formats.defects import Defect, Kind
from gateway.formats.documents import parse_json

_CONFIG = ConfigDict(coerce_numbers_to_str=True, allow_inf_nan=False)
_QUANTITIES: Mapping[str, tuple[Callable[[str], float], str]] = {
    "age": (spellings.years, "an age in years, from 0 to 150"),
    "victims": (spellings.people, "a whole number"),
    "arrive_within": (spellings.seconds, f"seconds, up to {limits.WAIT_SECONDS}"),
    "seconds": (spellings.seconds, f"seconds, up to {limits.SHELVE_SECONDS}"),
    "latitude": (spellings.degrees, "degrees, from -90 to 90"),
    "longitude": (spellings.degrees, "degrees, from -180 to 180"),
}
_FREE_TEXT = frozenset({"note", "medical_note", "vitals", "unread"})
"""Delivered as written, even a lone "?"."""
_INITIALS = frozenset({"operator", "code"})
"""Where "NC" may be meant."""
_NEVER_CUT = frozenset(
    {"id", "case_id", "source", "other_case_id", "other_partner", "partner", "alert_id", "victim"}
)
_BREAKS = re.compile(r"[\0\t\r\n]+")
"""In a name they stand for a space. What another control character meant is not known."""
_MOST_PATHS = 100
_UNREAD_TEXT = 2 * limits.TEXT_LENGTH
"""Characters in all, which keeps the event within the limit on a message."""


class Repairs:
    """What was wrong with one message."""

    def __init__(self) -> None:
        self.defects: list[Defect] = []
        self.unread: dict[str, str] = {}
        self.timed_by_arrival = False
        self._room = _UNREAD_TEXT

    def note(self, path: str, kind: Kind, detail: str) -> None:
        if len(self.defects) < _MOST_PATHS:
            self.defects.append(Defect(path[: limits.NAME_LENGTH], kind, detail))

    def keep(self, path: str, value: Any) -> None:
        if len(self.unread) >= _MOST_PATHS:
            path = path.partition(".")[0]  # the rules must still learn that this field is unread
        written = value if isinstance(value, str) else _as_json(value)
        kept = written[: min(limits.TEXT_LENGTH, max(self._room, 20))]
        self._room -= len(kept)
        self.unread.setdefault(path[: limits.NAME_LENGTH], kept)

    def leave(self, path: str, value: Any, expected: str) -> None:
        self.note(path, Kind.UNREAD, f"not read, and delivered in `unread`; expected {expected}")
        self.keep(path, value)


def _as_json(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False, default=str)


class Shape:
    """How to read one field. `required` keeps a "?" that the model takes: it is all there is."""

    expected: str

    def __init__(self, name: str, required: bool) -> None:
        self._name = name
        self._required = required

    def read(self, path: str, value: Any, repairs: Repairs) -> Any:
        """A value that the model takes, or None."""
        if self._says_nothing(value):
            return repairs.note(path, Kind.EMPTY, "empty or not known; taken as not given")
        try:
            return self._read(path, value, repairs)
        except ValueError:
            return repairs.leave(path, value, self.expected)

    def _read(self, path: str, value: Any, repairs: Repairs) -> Any:
        raise NotImplementedError

    def _says_nothing(self, value: Any) -> bool:
        if not isinstance(value, str):
            return False
        typed = value.strip().lower()
        if self._required or (self._name in _INITIALS and len(typed) == 2):
            return not typed
        return typed in spellings.NOT_KNOWN


class _Scalar(Shape):
    def __init__(self, name: str, required: bool, annotation: Any, kind: Any) -> None:
        super().__init__(name, required)
        self._validator = TypeAdapter(annotation, config=_CONFIG).validator
        self._spell: Callable[[str], Any] | None = None
        self.expected = "text"
        if kind is bool:
            self._spell, self.expected = spellings.yes_no, "true or false"
        elif kind in (int, float):
            self._spell, self.expected = _QUANTITIES.get(name, (spellings.number, "a number"))
        elif isinstance(kind, type) and issubclass(kind, Enum):
            self._spell = partial(spellings.word, kind)
            self.expected = f"one of {', '.join(member.value for member in kind)}"

    def takes(self, value: Any) -> bool:
        return self._validator.isinstance_python(value)

    def _says_nothing(self, value: Any) -> bool:
        if isinstance(value, str):
            return self._name not in _FREE_TEXT and super()._says_nothing(value)
        return value in ([], {})

    def _read(self, path: str, value: Any, repairs: Repairs) -> Any:
        if self.takes(value):
            return value
        if isinstance(value, list) and len(value) == 1 and self.takes(value[0]):
            repairs.note(path, Kind.SPELLING, "a list of one, read as its item")
            return None if value[0] is None else self.read(path, value[0], repairs)
        if isinstance(value, bool) or not isinstance(value, str | int | float):
            raise ValueError
        if self._spell is None:
            return self._cut(path, str(value), repairs)
        if not self.takes(spelled := self._spell(str(value).strip())):
            raise ValueError
        repairs.note(path, Kind.SPELLING, f"read from another spelling; expected {self.expected}")
        return spelled

    def _cut(self, path: str, value: str, repairs: Repairs) -> str:
        if self._name not in _NEVER_CUT:
            name = _BREAKS.sub(" ", value).strip()
            for cut in (value[: limits.TEXT_LENGTH], name[: limits.NAME_LENGTH]):
                if self.takes(cut):
                    cause = "line breaks and tabs removed" if cut == name else "cut to its limit"
                    repairs.note(path, Kind.REPAIRED, cause)
                    return cut
        raise ValueError


class _Collection(Shape):
    def _parsed(self, path: str, value: Any, repairs: Repairs) -> Any:
        """Some systems put JSON in a string."""
        if isinstance(value, str) and value.lstrip().startswith(('["', '{"', "[]", "{}")):
            with suppress(Refusal):
                parsed = parse_json(value.encode(), nesting=limits.NESTING - 1)
                repairs.note(path, Kind.SPELLING, f"JSON in a string; expected {self.expected}")
                return parsed
        return value

    def _bounded(self, path: str, members: Iterable[Any], repairs: Repairs) -> list[Any]:
        every = list(members)
        if every[limits.ITEMS :]:
            repairs.leave(path, every[limits.ITEMS :], f"at most {limits.ITEMS} items")
        return every[: limits.ITEMS]


class _List(_Collection):
    expected = "a list of texts"

    def __init__(self, name: str, required: bool, item: Shape) -> None:
        super().__init__(name, required)
        self._item = item

    def _says_nothing(self, value: Any) -> bool:
        return value == {} or super()._says_nothing(value)

    def _read(self, path: str, value: Any, repairs: Repairs) -> Any:
        value = self._parsed(path, value, repairs)
        if isinstance(value, str | int) and not isinstance(value, bool):
            repairs.note(path, Kind.SPELLING, "one text, read as a list")
            value = spellings.items(str(value)) or [""]
        if not isinstance(value, list | tuple):
            raise ValueError
        read = [
            self._item.read(f"{path}.{at}", "" if item is None else item, repairs)
            for at, item in enumerate(self._bounded(path, value, repairs))
        ]
        # In an update, an empty list would take back what the earlier one said.
        return [item for item in read if item is not None] or (None if value else [])


class _Object(_Collection):
    expected = "an object"

    def _says_nothing(self, value: Any) -> bool:
        return value == [] or super()._says_nothing(value)


class _Map(_Object):
    def __init__(self, name: str, key: _Scalar, member: Shape) -> None:
        super().__init__(name, False)
        self._key = key
        self._member = member

    def _read(self, path: str, value: Any, repairs: Repairs) -> Any:
        value = self._parsed(path, value, repairs)
        if isinstance(value, str) and all(given is not None for _, given in spellings.pairs(value)):
            repairs.note(path, Kind.SPELLING, "one text, read as an object")
            value = dict(spellings.pairs(value))
        if not isinstance(value, dict):
            raise ValueError
        read: dict[str, Any] = {}
        for key, given in self._bounded(path, value.items(), repairs):
            below = f"{path}.{str(key).strip().lower()}"
            if not self._key.takes(key):
                repairs.leave(below, given, f"a name of at most {limits.NAME_LENGTH} characters")
            elif given is None:  # it takes an answer back
                if self._name != "unread":
                    read[key] = None
            elif (member := self._member.read(below, given, repairs)) is not None:
                read[key] = member
        return read or (None if value else {})


class _Record(_Object):
    expected = "text or an object"

    def __init__(self, name: str, model: type[BaseModel]) -> None:
        super().__init__(name, False)
        self._model = model
        self._text = _Scalar(name, False, Text, str)

    def _read(self, path: str, value: Any, repairs: Repairs) -> Any:
        value = self._parsed(path, value, repairs)
        if isinstance(value, dict):
            return read_fields(self._model, value, repairs, f"{path}.") or (None if value else {})
        if isinstance(value, self._model):
            return value
        if (found := self._text.read(path, value, repairs)) is None:
            return None
        if not isinstance(found, str):
            repairs.note(path, Kind.SPELLING, "a number, read as text")
        return str(found)


def bare(annotation: Any) -> Any:
    """Without its constraints, and without None."""
    if get_origin(annotation) is Annotated:
        return bare(get_args(annotation)[0])
    if get_origin(annotation) in (Union, UnionType):
        kinds = [kind for kind in get_args(annotation) if kind is not NoneType]
        return bare(kinds[0]) if len(kinds) == 1 else annotation
    return annotation


def _shape(name: str, required: bool, annotation: Any) -> Shape:
    kind = bare(annotation)
    if get_origin(kind) is tuple:
        return _List(name, required, _shape(name, required, get_args(kind)[0]))
    if get_origin(kind) is dict:
        key, member = get_args(kind)
        return _Map(name, _Scalar(name, True, key, str), _shape(name, False, member))
    if isinstance(kind, type) and issubclass(kind, BaseModel):
        return _Record(name, kind)
    return _Scalar(name, required, annotation, kind)


@cache
def shape_of(model: type[BaseModel], name: str) -> Shape:
    field = model.model_fields[name]
    return _shape(name, field.is_required(), field.rebuild_annotation())


@cache
def field_names(model: type[BaseModel]) -> dict[str, str]:
    """By what is left of each without case and punctuation."""
    return {spellings.squeezed(name): name for name in model.model_fields}


def renamed(
    model: type[BaseModel], given: dict[str, Any], repairs: Repairs, prefix: str = ""
) -> dict[str, Any]:
    """`caseId` is `case_id`, unless that is there too. A field that is null is not given."""
    names = field_names(model)
    found: dict[str, Any] = {}
    for key, value in given.items():
        if value is None:
            continue
        name = key if key in model.model_fields else names.get(spellings.squeezed(key[:60]), key)
        if name != key and given.get(name) is None and name not in found:
            repairs.note(prefix + name, Kind.SPELLING, "read from another spelling of its name")
            key = name
        found[key] = value
    return found


def read_fields(
    model: type[BaseModel], given: dict[str, Any], repairs: Repairs, prefix: str = ""
) -> dict[str, Any]:
    """Unknown fields pass as they are."""
    known = model.model_fields
    read = {
        name: shape_of(model, name).read(prefix + name, value, repairs) if name in known else value
        for name, value in renamed(model, given, repairs, prefix).items()
    }
    return {name: value for name, value in read.items() if value is not None}
