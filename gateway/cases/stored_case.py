"""One case as it is kept: a list of steps that only grows, so a long case costs no more per event.

A step is one record of the state topic. Format 1:

    key    case NUL territory NUL case_id NUL step number
    value  version (1 byte), wake, last news (8 each), length of the note (4), note, event

The note is JSON, and empty unless the step began the case (`pack`), requested the departure
(`requested`) or raised or cleared alerts (`marks`). The event, absent from a step made by a timer,
is its side (1 byte), its believed time and its arrival (8 each), then Avro. Times are in
microseconds, big-endian.
"""

import json
import struct
from dataclasses import dataclass, field
from typing import Any, NamedTuple, cast

from gateway.engine.case import AnyEntry, Entry
from gateway.engine.instants import NEVER
from gateway.engine.policy.territory import Policy
from gateway.engine.watch import Mark, Watch
from gateway.errors import GatewayError
from gateway.events import PartnerEvent, Side
from gateway.formats import avro

VERSION = 1
EXERCISE = "\x01"
"""Ends the id under which an exercise is filed, apart from a real case of the same id."""
_MARKS_PER_STEP = 500
"""So that a record fits the log, however many alerts one instant raises."""
_HEAD = struct.Struct(">BqqI")
_ENTRY = struct.Struct(">?qq")


def check_version(value: bytes) -> None:
    if value[0] != VERSION:
        raise GatewayError(f"the case state is in format {value[0]}: it needs a newer gateway")


class _Step(NamedTuple):
    wake: int
    news: int
    note: dict[str, Any]
    entry: AnyEntry | None
    encoded: bytes | None

    def encode(self) -> bytes:
        note = json.dumps(self.note).encode() if self.note else b""
        value = _HEAD.pack(VERSION, self.wake, self.news, len(note)) + note
        if entry := self.entry:
            value += _ENTRY.pack(entry.side is Side.CRRA, entry.time, entry.received)
            value += self.encoded or avro.encode(entry.event)
        return value


def _note(value: bytes) -> dict[str, Any]:
    length = _HEAD.unpack_from(value)[3]
    return json.loads(value[_HEAD.size : _HEAD.size + length]) if length else {}


def _entry(value: bytes) -> AnyEntry | None:
    start = _HEAD.size + _HEAD.unpack_from(value)[3]
    if start == len(value):
        return None
    from_crra, time, received = _ENTRY.unpack_from(value, start)
    event = cast(PartnerEvent, avro.decode(value[start + _ENTRY.size :]))
    return Entry(event, Side.CRRA if from_crra else Side.CTA, time, received, event.case_id)


@dataclass(slots=True, eq=False)
class StoredCase:
    territory: str
    case_id: str
    pack: str
    """The digest of the pack that it began with."""
    wake: int = NEVER
    news: int = 0
    scheduled: int = NEVER
    """The wake that stands for it in the timer queue."""
    saved: int = 0
    """How many steps have been handed over for storage."""
    _steps: list[bytes | _Step] = field(default_factory=list)
    """Encoded only when needed: a replay stores nothing."""

    @classmethod
    def restored(cls, territory: str, case_id: str, steps: list[bytes]) -> "StoredCase":
        check_version(steps[-1])
        _, wake, news, _ = _HEAD.unpack_from(steps[-1])
        pack = _note(steps[0])["pack"]
        return cls(territory, case_id, pack, wake, news, saved=len(steps), _steps=[*steps])

    def key(self, step: int) -> bytes:
        return f"case\0{self.territory}\0{self.case_id}\0{step}".encode()

    def record(self, watch: Watch, entry: AnyEntry | None, encoded: bytes | None) -> None:
        """Add a step with what has changed in the watch. `encoded` is the event, if at hand."""
        note: dict[str, Any] = {} if self._steps else {"pack": self.pack}
        marks, watch.changed_marks = watch.changed_marks, []
        if marks:
            note["marks"] = marks[:_MARKS_PER_STEP]
        self.wake = watch.wake
        self.news = max(self.news, entry.received) if entry else self.news
        self._steps.append(_Step(self.wake, self.news, note, entry, encoded))
        for start in range(_MARKS_PER_STEP, len(marks), _MARKS_PER_STEP):
            more = {"marks": marks[start : start + _MARKS_PER_STEP]}
            self._steps.append(_Step(self.wake, self.news, more, None, None))

    def encoded(self, start: int = 0) -> list[bytes]:
        steps = [s if isinstance(s, bytes) else s.encode() for s in self._steps[start:]]
        self._steps[start:] = steps
        return steps

    def marks(self) -> list[Mark]:
        """The latest of each alert."""
        notes = (_note(step) if isinstance(step, bytes) else step.note for step in self._steps)
        return list({mark[0]: Mark(*mark) for n in notes for mark in n.get("marks", ())}.values())

    def reopen(self, policy: Policy) -> Watch:
        steps = self.encoded()
        entries = (entry for entry in map(_entry, steps) if entry)
        marks = (mark._replace(number=self.case_id) for mark in self.marks())
        return Watch(policy, entries, marks)
