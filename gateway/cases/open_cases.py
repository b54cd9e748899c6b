"""Every event and every timer of one partition, turned into journal entries.

It does no I/O and reads no clock, so the live service, the replay and the report all run it.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from gateway import events as ev
from gateway.cases.store import CaseStore
from gateway.cases.stored_case import EXERCISE, StoredCase
from gateway.config import Config, Partner
from gateway.engine.case import AnyEntry, Entry
from gateway.engine.instants import NEVER, SECOND, from_datetime, from_seconds
from gateway.engine.policy.territory import Policy
from gateway.engine.watch import Said, Watch
from gateway.errors import Refusal
from gateway.events import Event, PartnerEvent, Side
from gateway.log.records import JournalEntry


@dataclass(slots=True)
class Incidents:
    """What the journal does not show. Whoever reports them replaces the whole."""

    repeats: list[str] = field(default_factory=list)
    """The source of each dropped repeat."""
    ahead: list[str] = field(default_factory=list)
    """The source of each event dated too far in the future."""
    failures: list[tuple[str, Exception]] = field(default_factory=list)
    """Each rule that threw."""


class OpenCases:
    def __init__(
        self, config: Config, policies: Mapping[str, Policy], *, stored: bool = False
    ) -> None:
        """With `stored`, the caller must store `store.writes()` along with the entries."""
        self._partners = config.partners
        self._policies = policies
        self._tolerance = from_seconds(config.timers.clock_tolerance_seconds)
        self.store = CaseStore(
            policies, from_seconds(config.retention.case_hours * 3600), stored=stored
        )
        self.incidents = Incidents()

    @property
    def wake(self) -> int:
        """`advance` has something to do once this instant has passed."""
        return min(self.store.next_timer()[0], self.store.next_expiry()[0])

    def receive(
        self, event: PartnerEvent, received: int, encoded: bytes | None = None
    ) -> list[JournalEntry]:
        """The event itself, then what the gateway says of it. Raises Refusal.

        `encoded` is the event's Avro form, to save writing it again.
        """
        sender = self._partners.get(event.source)
        if sender is None:
            detail = "source: not a configured partner"
            raise Refusal("wrong_source", detail, case_id=event.case_id, event_id=event.id)
        time = from_datetime(event.time)
        if time > received + self._tolerance:
            self.incidents.ahead.append(sender.id)
            time = received
        entry = Entry(event, sender.side, time, received, event.case_id)
        file = None
        try:
            file = self._file(event.case_id + EXERCISE * bool(event.exercise), sender)
            return self._apply(file, entry, encoded)
        except Refusal:
            raise
        except Exception as error:
            # Deliver first: whatever broke, the territory's partners get the event.
            self.incidents.failures.append(("engine", error))
            if file:
                self.store.unfold(file)
            territory = file.territory if file else sender.territory
            partners = self._policies[territory].residents
            return [self._entry(event, territory, partners, received, sender.side)]

    def advance(self, now: int) -> Iterator[list[JournalEntry]]:
        """Fire, in order, what was due before `now`: one list for each case that wakes."""
        while (at := self.wake) < now:
            timer, file = self.store.next_timer()
            expiring = timer > at
            file = self.store.next_expiry()[1] if expiring else file
            assert file
            entries = []
            try:
                entries = self._expire(file, at) if expiring else self._fire(file, at)
            except Exception as error:
                # One broken case must not hold up the timers of the others.
                self.incidents.failures.append(("engine", error))
                self.store.unfold(file)
                file.wake = NEVER
            if expiring:
                self.store.remove(file)
            yield entries

    def _file(self, case_id: str, sender: Partner) -> StoredCase:
        """The sender's own territory's case, else one that was passed to it, else a new one."""
        if own := self.store.find(sender.territory, case_id):
            return own
        for file in self.store.named(case_id):
            if sender.id in self.store.watch(file).case.guests:
                return file
        return self.store.begin(sender.territory, case_id)

    def _apply(
        self, file: StoredCase, entry: AnyEntry, encoded: bytes | None
    ) -> list[JournalEntry]:
        watch = self.store.watch(file)
        if watch.case.is_repeat(entry):
            self.incidents.repeats.append(entry.event.source)
            return []
        known_guests = len(watch.case.guests)
        said = watch.apply(entry)
        entries = self._history(watch, entry) if len(watch.case.guests) > known_guests else []
        event, partners = entry.event, watch.case.partners
        entries.append(
            self._entry(event, file.territory, partners, entry.received, entry.side, encoded)
        )
        if said:
            entries += self._entries(watch, said, entry.received)
        self._record(file, watch, entry, encoded)
        return entries

    def _fire(self, file: StoredCase, at: int) -> list[JournalEntry]:
        watch = self.store.watch(file)
        entries = self._entries(watch, watch.advance(at + 1), at)
        self._record(file, watch, None, None)
        return entries

    def _expire(self, file: StoredCase, at: int) -> list[JournalEntry]:
        if file.wake == NEVER and not any(mark.open for mark in file.marks()):
            return []
        watch = self.store.watch(file)
        return self._entries(watch, watch.expire(at), at)

    def _record(
        self, file: StoredCase, watch: Watch, entry: AnyEntry | None, encoded: bytes | None
    ) -> None:
        self.incidents.failures += watch.case.failures
        watch.case.failures.clear()
        self.store.record(file, watch, entry, encoded)

    def _history(self, watch: Watch, transfer: AnyEntry) -> list[JournalEntry]:
        """A neighbour that is passed a case gets all that came before, and where things stand."""
        case = watch.case
        past: list[tuple[Event, Side | None]] = [
            (entry.event, entry.side) for entry in case.entries.values() if entry is not transfer
        ]
        past += ((event, None) for event in watch.recap(transfer))
        territory, guest = watch.policy.territory, (case.guests[-1],)
        return [
            self._entry(event, territory, guest, transfer.received, side, repeat=True)
            for event, side in past
        ]

    def _entries(self, watch: Watch, said: Said, at: int) -> list[JournalEntry]:
        territory, partners = watch.policy.territory, watch.case.partners
        return [self._entry(event, territory, partners, at, None) for event in said]

    def _entry(
        self,
        event: Event,
        territory: str,
        partners: tuple[str, ...],
        at: int,
        side: Side | None,
        encoded: bytes | None = None,
        *,
        repeat: bool = False,
    ) -> JournalEntry:
        recipients = tuple([name for name in partners if _is_for(event, self._partners[name])])
        return JournalEntry(event, territory, recipients, at / SECOND, side, repeat, encoded)


def _is_for(event: Event, partner: Partner) -> bool:
    kind = type(event)
    if kind is ev.DeadlineUpdated or event.source == partner.id:
        return False
    if kind is ev.MessageRelayed:
        return partner.format.is_hub and ev.as_seen_by(event, partner.side) is not None
    return kind is not ev.DepartureRequested or partner.side is Side.CTA
