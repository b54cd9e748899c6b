"""A case at work: the engine judges its events, and this stores and journals what comes of them."""

import heapq
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from operator import attrgetter

from gateway import events as ev
from gateway.cases import links
from gateway.cases.audience import Audience
from gateway.cases.stored import StoredCase, StoredNumber
from gateway.config import Partner
from gateway.engine.case import AnyEntry
from gateway.engine.instants import SECOND, from_seconds
from gateway.engine.policy.territory import Policy
from gateway.engine.watch import Mark, Said, Watch
from gateway.events import Event, Side
from gateway.log.numbering import renamed
from gateway.log.records import JournalEntry

Contents = tuple[list[AnyEntry], list[Mark]]

_by_arrival = attrgetter("received")
_MARKS_PER_STEP = 500
"""So that a record fits the log, however many alerts one instant raises."""


class FoldedCase:
    def __init__(
        self,
        stored: StoredCase,
        policy: Policy,
        partners: Mapping[str, Partner],
        read: Callable[[StoredNumber, str], Contents] = StoredNumber.read,
    ) -> None:
        self.stored = stored
        self.territory = home = policy.territory
        self.keys = {
            one: one.number.key if one.number.territory == home else one.number.address
            for one in stored.numbers
        }
        """What the engine calls each number."""
        self._numbers = {key: one for one, key in self.keys.items()}
        entries: list[AnyEntry] = []
        marks: list[Mark] = []
        for one, key in self.keys.items():
            if one.steps or self.linked:
                own, its_marks = read(one, key)
                entries = [*heapq.merge(entries, own, key=_by_arrival)] if entries else own
                marks += its_marks
        self.watch = Watch(policy, entries, marks)
        guests = links.guests(stored.numbers) if self.linked else []
        self.audience = Audience(stored.numbers, policy, partners, guests)
        for entry in entries:
            self.audience.hear(self._numbers[entry.number], entry)

    @property
    def linked(self) -> bool:
        return len(self.keys) > 1

    def contents(self, number: StoredNumber, key: str) -> Contents:
        """As `StoredNumber.read`, without decoding them again."""
        own = self.keys[number]
        entries = (entry for entry in self.watch.case.entries.values() if entry.number == own)
        return (
            [entry if key == own else replace(entry, number=key) for entry in entries],
            [mark._replace(number=key) for mark in self.watch.marks.values() if mark.number == own],
        )

    def is_renamed_by(self, entry: AnyEntry) -> bool:
        """Whether it is an earlier call than the one that the case goes by."""
        if not self.linked or type(entry.event) is not ev.CallReceived:
            return False
        first, leads = self.watch.case.call, self._numbers[entry.number] is self.stored.numbers[0]
        return not leads and (first is None or entry.time < first.time)

    def apply(self, entry: AnyEntry, encoded: bytes | None) -> list[JournalEntry]:
        """The history for a neighbour that it brings in, the event, and what is said of it."""
        number = self._numbers[entry.number]
        said = self.watch.apply(entry)
        entries = []
        if guest := self.audience.hear(number, entry):
            entries = self.history(guest, self.stored.numbers, entry, self.watch.recap(entry))
        entries.append(self.journal(entry.event, number, entry.received, entry.side, encoded))
        if said:
            entries += self.tell(said, entry.received)
        self.record(entry, encoded)
        return entries

    def fire(self, at: int) -> list[JournalEntry]:
        entries = self.tell(self.watch.advance(at + 1), at)
        self.record()
        return entries

    def expire(self, at: int) -> list[JournalEntry]:
        return self.tell(self.watch.expire(at), at)

    def history(
        self, partner: str, numbers: Iterable[StoredNumber], cause: AnyEntry, standing: Said
    ) -> list[JournalEntry]:
        """For a partner that could not read these numbers: their events, and where things stand."""
        at, keys = cause.received, {self.keys[number] for number in numbers}
        entries = [
            self.journal(entry.event, self._numbers[entry.number], at, entry.side)
            for entry in self.watch.case.entries.values()
            if entry.number in keys and entry.event is not cause.event
        ]
        entries += self.tell([event for event in standing if event.case_id in keys], at)
        return [
            replace(entry, recipients=(partner,), repeat=True)
            for entry in entries
            if partner in entry.recipients
        ]

    def tell(self, said: Said, at: int) -> list[JournalEntry]:
        return [self.journal(event, self._numbers[event.case_id], at) for event in said]

    def journal(
        self,
        event: Event,
        number: StoredNumber,
        at: int,
        side: Side | None = None,
        encoded: bytes | None = None,
    ) -> JournalEntry:
        audience = self.audience
        entry = JournalEntry(event, self.territory, (), at / SECOND, side, False, encoded)
        if numbering := audience.numbering:
            entry.numbering, entry.under = numbering, number.number
            entry.event = renamed(event, numbering.in_journal, number.number)
            entry.duplicate = type(event) is ev.CaseClosed and self._goes_on(event.source, number)
        elif event.case_id != number.number.case_id:  # it came by its address
            entry.event = renamed(event, (number.number.case_id,))
        if entry.event is not event:
            entry.encoded = None
        entry.recipients = audience.recipients(entry)
        return entry

    def _goes_on(self, sender: str, closed: StoredNumber) -> bool:
        """Whether that partner has taken a call under another number, which is not closed."""
        entries = self.watch.case.entries.values()
        calls = (e for e in entries if type(e.event) is ev.CallReceived)
        ended = {e.number for e in entries if type(e.event) is ev.CaseClosed} | {self.keys[closed]}
        return any(call.event.source == sender and call.number not in ended for call in calls)

    def record(self, entry: AnyEntry | None = None, encoded: bytes | None = None) -> None:
        """Add steps for the event and for what has changed in the watch."""
        stored, watch = self.stored, self.watch
        stored.wake = max(watch.wake, stored.held_until)
        if entry:
            stored.news = max(stored.news, news(entry.event, entry.received))
            stored.add(self._numbers[entry.number], {}, entry, encoded)
        elif not watch.changed_marks:
            stored.add(stored.numbers[0], {})
        if marks := watch.changed_marks:
            watch.changed_marks = []
            self._note(marks)

    def _note(self, marks: list[Mark]) -> None:
        for key in dict.fromkeys(mark.number for mark in marks):
            own = [mark for mark in marks if mark.number == key]
            for start in range(0, len(own), _MARKS_PER_STEP):
                self.stored.add(self._numbers[key], {"marks": own[start : start + _MARKS_PER_STEP]})
        self.stored.standing = standing(self.territory, self.watch.marks.values())

    def hand_over(self, numbers: Iterable[StoredNumber], at: int) -> list[JournalEntry]:
        """End what stands for numbers that another territory judges from now on."""
        watch = self.watch
        keys, marks = {self.keys[number] for number in numbers}, dict(watch.marks)
        withdrawn = {"reason": ev.Clearance.WITHDRAWN}
        said = [
            event.model_copy(update=withdrawn) if type(event) is ev.AlertCleared else event
            for event in watch.expire(at)
            if event.case_id in keys
        ]
        watch.changed_marks = [mark for mark in watch.changed_marks if mark.number in keys]
        watch.marks = marks | {mark.alert_id: mark for mark in watch.changed_marks}
        self.record()
        return self.tell(said, at)


def news(event: Event, received: int) -> int:
    """What a case's expiry counts from. It outlives a request's deadline, even days away."""
    delay = event.__dict__.get("arrive_within")
    return received + from_seconds(delay) if delay else received


def standing(territory: str, marks: Iterable[Mark]) -> tuple[tuple[str, str, str], ...]:
    return tuple((territory, mark.rule, mark.severity) for mark in marks if mark.open)
