"""Cases as they are kept. Each number has a list of steps that only grows, so a long case costs
no more per event, and a link or an unlink rewrites nothing.

A step is one record of the state topic. Format 2:

    key    case NUL territory NUL number NUL step
    value  version (1 byte), wake, last news (8 each), length of the note, turn (4), note, event

The number is the case id, then STX and its owner if it has one, then SOH for an exercise. Among the
steps of a linked case, the one with the highest turn holds its wake and news. The note is JSON, and
empty unless the step began the number (`pack`), raised or cleared alerts (`marks`), stated a
`link`, gave the case another `lead`, or `suggested` a link. The event, if the step has one, is its
side (1 byte), its believed time and its arrival (8 each), then Avro. Times are in microseconds,
big-endian. Format 1 has no turn, no owner and no link.
"""

import json
import struct
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple, cast

from gateway.engine.case import AnyEntry, Entry
from gateway.engine.instants import NEVER
from gateway.engine.watch import Mark
from gateway.errors import GatewayError
from gateway.events import PartnerEvent, Side
from gateway.formats import avro
from gateway.log.numbering import Number

Note = dict[str, Any]

VERSION = 2
_OWNER, _EXERCISE = "\x02", "\x01"
_HEADS = {1: struct.Struct(">BqqI"), 2: struct.Struct(">BqqII")}
_ENTRY = struct.Struct(">?qq")


def check_version(value: bytes) -> None:
    if value[0] not in _HEADS:
        raise GatewayError(f"the case state is in format {value[0]}: it needs a newer gateway")


def has_note(value: bytes) -> bool:
    check_version(value)
    _, _, _, length, *_ = _HEADS[value[0]].unpack_from(value)
    return bool(length)


class Step(NamedTuple):
    wake: int
    news: int
    turn: int
    note: Note
    entry: AnyEntry | None = None
    encoded: bytes | None = None
    """The event's Avro form."""

    def encode(self) -> bytes:
        note = json.dumps(self.note).encode() if self.note else b""
        value = _HEADS[VERSION].pack(VERSION, self.wake, self.news, len(note), self.turn) + note
        if entry := self.entry:
            value += _ENTRY.pack(entry.side is Side.CRRA, entry.time, entry.received)
            value += self.encoded or avro.encode(entry.event)
        return value

    @classmethod
    def decode(cls, value: bytes, number: str | None = None, only: Collection[str] = ()) -> "Step":
        """With its entry if given the `number` to file it under, and maybe `only` some types."""
        check_version(value)
        head = _HEADS[value[0]]
        _, wake, news, length, *turn = head.unpack_from(value)
        start, entry = head.size + length, None
        note = json.loads(value[head.size : start]) if length else {}
        if number is not None and start < len(value):
            from_crra, time, received = _ENTRY.unpack_from(value, start)
            layout, body = avro.unframe(value[start + _ENTRY.size :])
            if not only or layout.type in only:
                event = cast(PartnerEvent, layout.read(body))
                entry = Entry(event, Side.CRRA if from_crra else Side.CTA, time, received, number)
        return cls(wake, news, turn[0] if turn else 0, note, entry)


class Statement(NamedTuple):
    """The one that counts, of all that partners have said of two numbers."""

    time: int
    linked: bool
    explicit: bool
    """A `case.linked` or `case.unlinked`, rather than `other_case_id` on some other event."""
    guest: str | None = None
    """The neighbour that linked a number of its own territory to a case passed to it."""


@dataclass(slots=True, eq=False)
class StoredNumber:
    number: Number
    exercise: bool
    pack: str
    """The digest of the pack that it began with."""
    case: "StoredCase" = field(init=False)
    namesakes: list["StoredNumber"] = field(init=False)
    """The open numbers that have its case id, itself among them."""
    links: dict["StoredNumber", Statement] = field(default_factory=dict)
    suggested: tuple[Number, ...] = ()
    steps: list[bytes | Step] = field(default_factory=list)
    """Encoded only when needed: a replay stores nothing."""
    saved: int = 0
    """How many steps have been handed over for storage."""

    @classmethod
    def restored(cls, prefix: bytes, pack: str, steps: list[bytes]) -> "StoredNumber":
        _, territory, name = prefix.decode().split("\0")
        case_id, _, owner = name.removesuffix(_EXERCISE).partition(_OWNER)
        number = Number(territory, case_id, owner or None)
        return cls(number, name.endswith(_EXERCISE), pack, steps=[*steps], saved=len(steps))

    @property
    def prefix(self) -> bytes:
        """Of its keys. It also orders numbers, where nothing else does."""
        territory, case_id, owner = self.number
        name = f"{case_id}{_OWNER}{owner}" if owner else case_id
        return f"case\0{territory}\0{name}{_EXERCISE * self.exercise}".encode()

    def keys(self, start: int, end: int) -> list[bytes]:
        prefix = self.prefix
        return [b"%b\0%d" % (prefix, step) for step in range(start, end)]

    def encode(self, start: int = 0) -> list[bytes]:
        steps = [s if isinstance(s, bytes) else s.encode() for s in self.steps[start:]]
        self.steps[start:] = steps
        return steps

    def read(self, key: str, only: Collection[str] = ()) -> tuple[list[AnyEntry], list[Mark]]:
        """Its events in order of arrival and each alert's latest mark, filed under `key`."""
        steps = [Step.decode(value, key, only) for value in self.encode()]
        marks = latest_marks(steps)
        return [s.entry for s in steps if s.entry], [mark._replace(number=key) for mark in marks]


def latest_marks(steps: Iterable[Step]) -> list[Mark]:
    return list({m[0]: Mark(*m) for step in steps for m in step.note.get("marks", ())}.values())


@dataclass(slots=True, eq=False)
class StoredCase:
    """One number, or several that are linked: what stays in memory while the case is at rest."""

    numbers: tuple[StoredNumber, ...]
    """The lead first: the case takes its name, territory and pack."""
    news: int
    wake: int = NEVER
    turn: int = 0
    held_until: int = 0
    """What a link or an unlink makes overdue waits this long for the next one."""
    standing: tuple[tuple[str, str, str], ...] = ()
    """The territory, rule and severity of each open alert."""

    @property
    def territory(self) -> str:
        return self.numbers[0].number.territory

    def add(
        self,
        number: StoredNumber,
        note: Note,
        entry: AnyEntry | None = None,
        encoded: bytes | None = None,
    ) -> None:
        self.turn += 1
        note = note if number.steps else note | {"pack": number.pack}
        number.steps.append(Step(self.wake, self.news, self.turn, note, entry, encoded))


def in_order(lead: StoredNumber, numbers: Iterable[StoredNumber]) -> tuple[StoredNumber, ...]:
    return (lead, *sorted((one for one in numbers if one is not lead), key=lambda one: one.prefix))
