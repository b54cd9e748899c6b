"""Every event and every timer of one partition, turned into journal entries.

It does no I/O and reads no clock, so the live service, the replay and the report all run it.
"""

from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice

from gateway import events as ev
from gateway import limits
from gateway.cases import links
from gateway.cases.audience import wants
from gateway.cases.folded import FoldedCase
from gateway.cases.linking import Linking
from gateway.cases.lookup import Lookup, NotLinked
from gateway.cases.regrouping import Regrouping
from gateway.cases.store import CaseStore
from gateway.cases.stored import StoredNumber
from gateway.config import Config, Partner
from gateway.engine.case import AnyEntry, Entry
from gateway.engine.instants import NEVER, SECOND, from_datetime, from_seconds
from gateway.engine.policy.territory import Policy
from gateway.errors import Refusal
from gateway.events import PartnerEvent
from gateway.formats.repeats import settle
from gateway.log.numbering import renamed
from gateway.log.records import JournalEntry

_CALLS = ev.CallReceived, ev.CallUpdated
_NOT_FOR_OLD_INPUT = ev.DepartureRequested, ev.LinkSuggested


@dataclass(slots=True)
class Incidents:
    """What the journal does not show."""

    repeats: list[str] = field(default_factory=list)
    """The source of each dropped repeat."""
    ahead: list[str] = field(default_factory=list)
    """The source of each event dated too far in the future."""
    stale: list[str] = field(default_factory=list)
    """The source of each event that was read more than `case_hours` after it came."""
    not_linked: list[tuple[PartnerEvent, str]] = field(default_factory=list)
    """Each event whose `other_case_id` linked nothing, and why."""
    failures: list[tuple[str, Exception]] = field(default_factory=list)
    """Each rule that threw."""


class OpenCases:
    def __init__(
        self,
        config: Config,
        policies: Mapping[str, Policy],
        *,
        stored: bool = False,
        accept_suggestions: bool = False,
    ) -> None:
        """With `stored`, the caller must store `writes()` along with the entries.

        `accept_suggestions` links a call that has exactly one candidate, as for a history.
        """
        self._partners = config.partners
        self._policies = policies
        self._accepts = accept_suggestions
        self._tolerance = from_seconds(config.timers.clock_tolerance_seconds)
        self._lifetime = from_seconds(config.retention.case_hours * 3600)
        self._store = CaseStore(policies, config.partners, self._lifetime, stored=stored)
        self._lookup = Lookup(self._store, config.partners)
        self._linking = Linking(config, self._store)
        self.incidents = Incidents()

    def restore(self, state: Mapping[bytes, bytes]) -> None:
        """Take up what `writes` gave, before anything else. Other keys are ignored."""
        self._store.restore(state)
        self._linking.restore()

    def writes(self) -> Iterator[tuple[bytes, bytes | None]]:
        """The state records since the last call; None deletes."""
        return self._store.writes()

    def forget_saved(self) -> None:
        """The stored state was lost: the next `writes` gives all of it again."""
        self._store.forget_saved()

    def take_incidents(self) -> Incidents:
        incidents, self.incidents = self.incidents, Incidents()
        return incidents

    @property
    def counts(self) -> Counter[str]:
        """How many cases each territory has open, without exercises."""
        return self._store.counts

    @property
    def open_alerts(self) -> Counter[tuple[str, str, str]]:
        """By territory, rule and severity. Kept only with `stored`."""
        return self._store.open_alerts

    @property
    def next_timer(self) -> int:
        """The first instant after which an alert may be raised or escalated."""
        return self._store.timers.first()[0]

    @property
    def wake(self) -> int:
        """`advance` has something to do once this instant has passed."""
        return min(self._store.timers.first()[0], self._store.expiries.first()[0])

    def receive(
        self, event: PartnerEvent, received: int, encoded: bytes | None = None, now: int = 0
    ) -> list[JournalEntry]:
        """The event itself, then what the gateway says of it. Raises Refusal.

        `encoded` is the event's Avro form, to save writing it again. An event that came more than
        `case_hours` before `now` is delivered, but sends nobody out.
        """
        sender = self._partners.get(event.source)
        if sender is None:
            detail = "source: not a configured partner"
            raise Refusal("wrong_source", detail, case_id=event.case_id, event_id=event.id)
        number = None
        try:
            number = self._lookup.number(event, sender, received)
            entries = self._file(number, event, sender, received, encoded)
        except Refusal:
            raise
        except Exception as error:
            self.incidents.failures.append(("engine", error))
            return [self._deliver_anyway(number, event, sender, received)]
        if entries and received + self._lifetime < now:
            self.incidents.stale.append(sender.id)
            return [entry for entry in entries if type(entry.event) not in _NOT_FOR_OLD_INPUT]
        return entries

    def advance(
        self, now: int, *, live: bool = False, expiring: bool = True
    ) -> Iterator[list[JournalEntry]]:
        """Fire, in order, what was due before `now`: one list for each case that wakes.

        `live` is for a clock that has really run: a case that has since expired raises nothing.
        """
        store = self._store
        while True:
            at, case = store.timers.first()
            expiry, oldest = store.expiries.first() if expiring else (NEVER, None)
            if ends := expiry < at or (live and expiry < now):
                at, case = expiry, oldest
            if case is None or at >= now:
                return
            entries = []
            try:
                if not ends or case.wake != NEVER or case.standing:
                    folded = store.fold(case)
                    entries = folded.expire(at) if ends else folded.fire(at)
                    self._settle(folded)
            except Exception as error:
                # One broken case must not hold up the timers of the others.
                self.incidents.failures.append(("engine", error))
                store.unfold(case)
                case.wake = NEVER
            if ends:
                store.remove(case)
            yield entries

    def _file(
        self,
        number: StoredNumber,
        event: PartnerEvent,
        sender: Partner,
        received: int,
        encoded: bytes | None,
    ) -> list[JournalEntry]:
        case = self._store.fold(number.case)
        key, filed = case.keys[number], case.watch.case
        if event.unread and "time" in event.unread:

            def earlier(event_id: str) -> PartnerEvent | None:
                known = filed.entries.get((key, sender.id, event_id))
                return known.event if known else None

            event, encoded = settle(event, earlier), None
        time = from_datetime(event.time)
        if time > received + self._tolerance:
            self.incidents.ahead.append(sender.id)
            time = received
        entry = Entry(event, sender.side, time, received, key)
        if filed.is_repeat(entry):
            self.incidents.repeats.append(sender.id)
            return []
        if event.other_case_id or type(event) in _CALLS:
            return self._link_and_apply(number, entry, sender, encoded)
        entries = case.apply(entry, encoded)
        self._settle(case)
        return entries

    def _link_and_apply(
        self, number: StoredNumber, entry: AnyEntry, sender: Partner, encoded: bytes | None
    ) -> list[JournalEntry]:
        """The link comes first, so that a second call is never judged alone."""
        event, linking = entry.event, self._linking
        matches = linking.matches(number, entry)
        other, stated, refused = None, False, False
        accepted: list[JournalEntry] = []
        try:
            if event.other_case_id:
                other = self._lookup.other(event, sender, number, entry.received)
            elif self._accepts and len(candidates := linking.candidates(number, matches)) == 1:
                accepted = linking.suggest(number, candidates, entry)
                other = candidates[0].holder if accepted else None
            stated = other is not None and linking.state(number, other, entry, sender)
        except NotLinked as why:
            self.incidents.not_linked.append((event, str(why)))
            other, refused = None, True

        entries = self._apply(number, other if stated else None, entry, encoded)
        own = next(one for one in entries if one.side and not one.repeat)
        _name_other(own, other, refused=refused)
        if matches:
            entries += linking.suggest(number, linking.candidates(number, matches), entry)
        return accepted + entries

    def _apply(
        self,
        number: StoredNumber,
        other: StoredNumber | None,
        entry: AnyEntry,
        encoded: bytes | None,
    ) -> list[JournalEntry]:
        """`other` is the number of which something new has just been stated."""
        case = self._store.fold(number.case)
        groups = links.divide(links.connected(number, other)) if other else []
        groups = [g for g in groups if g != frozenset(next(iter(g)).case.numbers)]
        if not groups and not case.is_renamed_by(entry):
            entries = case.apply(entry, encoded)
            self._settle(case)
            return entries
        if not any(number in group for group in groups):
            groups.append(frozenset(number.case.numbers))
        entries, cases = Regrouping(self._store, groups, number, entry).run(encoded)
        for case in cases:
            self._settle(case)
        return entries

    def _settle(self, case: FoldedCase) -> None:
        self._store.changed(case.stored)
        if failures := case.watch.case.failures:
            self.incidents.failures += failures
            failures.clear()

    def _deliver_anyway(
        self, number: StoredNumber | None, event: PartnerEvent, sender: Partner, received: int
    ) -> JournalEntry:
        """Whatever broke, the case's partners get the event, or at least the territory's."""
        if number:
            self._store.unfold(number.case)
            with suppress(Exception):
                return self._store.fold(number.case).journal(event, number, received, sender.side)
        territory = number.case.territory if number else sender.territory
        residents = self._policies[territory].residents
        names = tuple(name for name in residents if wants(self._partners[name], event, territory))
        return JournalEntry(event, territory, names, received / SECOND, sender.side)


def _name_other(entry: JournalEntry, other: StoredNumber | None, *, refused: bool) -> None:
    event = entry.event
    assert isinstance(event, PartnerEvent)
    entry.other = other.number if other else None
    if refused:
        known = islice((event.unread or {}).items(), limits.ITEMS - 1)
        unread = {**dict(known), "other_case_id": event.other_case_id}
        entry.event, entry.encoded = event.model_copy(update={"unread": unread}), None
    elif type(event) is ev.CaseUnlinked:
        # It is about the two numbers that it names, whichever leads.
        numbers = entry.numbering.numbers if entry.numbering else ()
        aliases = (one.case_id for one in numbers if one != entry.number)
        entry.event, entry.encoded = renamed(event, (entry.number.case_id, *aliases)), None
