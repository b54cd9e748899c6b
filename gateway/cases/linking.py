"""What an event does to the links: those that it states, and those that its call suggests."""

from contextlib import suppress

from gateway import events as ev
from gateway import limits
from gateway.cases import links
from gateway.cases.lookup import NotLinked
from gateway.cases.store import CaseStore
from gateway.cases.stored import Statement, StoredCase, StoredNumber
from gateway.cases.suggestions import MOST_CALLS, RECALL, Match, RecentCalls
from gateway.config import Config, Partner
from gateway.engine.case import AnyEntry
from gateway.engine.instants import to_datetime
from gateway.errors import Refusal
from gateway.log.records import JournalEntry

_MOST_SUGGESTED = 5
"""For one call: the nearest in time. Linking to one of a pile-up's callers links to them all."""


class Linking:
    def __init__(self, config: Config, store: CaseStore) -> None:
        self._partners = config.partners
        self._store = store
        self._calls: RecentCalls[StoredNumber] = RecentCalls(config.territories)

    def restore(self) -> None:
        """Index again the calls that a new one could match."""
        numbers = sorted(self._store.numbers(), key=lambda number: number.case.news, reverse=True)
        read: list[tuple[AnyEntry, StoredNumber]] = []
        latest = 0
        for number in numbers[:MOST_CALLS]:
            if number.case.news < latest - RECALL:
                break
            with suppress(Refusal):  # a damaged case is reported when it is next needed
                entries, _ = number.read(number.number.key, ("call.received", "call.updated"))
                latest = max([latest, *(entry.received for entry in entries)])
                read += ((entry, number) for entry in entries)
        for entry, number in sorted(read, key=lambda pair: pair[0].received):
            self.matches(number, entry)

    def state(
        self, number: StoredNumber, other: StoredNumber, entry: AnyEntry, sender: Partner
    ) -> bool:
        """Record what the event says of the pair. False if that is nothing new.

        Raises NotLinked.
        """
        kind, known = type(entry.event), number.links.get(other)
        linked, together = kind is not ev.CaseUnlinked, number.case is other.case
        statement = Statement(entry.time, linked, kind in (ev.CaseLinked, ev.CaseUnlinked))
        if not links.overrides(statement, known):
            return False
        homes = {number.number.territory, other.number.territory}
        if linked and len(homes) > 1:
            if together and sender.territory == number.case.territory:
                return False  # only the guest can say that its own number belongs here
            if sender.territory not in homes:
                raise NotLinked("neither case is of the sender's territory")
            statement = statement._replace(guest=sender.id)
        most = limits.NUMBERS_PER_CASE
        if not (known or together) and max(len(number.links), len(other.links)) >= 2 * most:
            raise NotLinked(f"a number may be linked to or set apart from {2 * most} others")
        if linked and len(links.connected(number, other)) > most:
            raise NotLinked(f"a case may have {most} numbers")
        if linked and not together and self._size(number.case, other.case) > limits.EVENTS_PER_CASE:
            raise NotLinked(f"a case may have {limits.EVENTS_PER_CASE} events")
        self._store.state(number, other, statement)
        return True

    def _size(self, *cases: StoredCase) -> int:
        return sum(len(self._store.fold(case).watch.case.entries) for case in cases)

    def matches(self, number: StoredNumber, entry: AnyEntry) -> list[Match[StoredNumber]]:
        """Index it if it is a call, and give those that it matches."""
        event, territory = entry.event, number.number.territory
        sender = self._partners.get(event.source)
        at_home = sender and sender.territory == territory
        if not (isinstance(event, ev.Call) and at_home) or event.exercise:
            return []
        return self._calls.add(number, territory, event, entry.time, entry.received)

    def candidates(
        self, number: StoredNumber, matches: list[Match[StoredNumber]]
    ) -> list[Match[StoredNumber]]:
        """One for each other open case, unless somebody has said that it is another emergency."""
        ours = number.case
        found: dict[StoredCase, Match[StoredNumber]] = {}
        dismissed = {other.case for one in ours.numbers for other in one.links}
        for match in matches:
            case = match.holder.case
            if case.numbers and case is not ours and case not in dismissed:
                found.setdefault(case, match)
        return list(found.values())

    def suggest(
        self, number: StoredNumber, candidates: list[Match[StoredNumber]], entry: AnyEntry
    ) -> list[JournalEntry]:
        """Once for each pair of cases, on the later."""
        entries = []
        for other, earlier, reasons in candidates[:_MOST_SUGGESTED]:
            later, first = (number, other) if earlier else (other, number)
            if _was_suggested(later.case, first.case) or _was_suggested(first.case, later.case):
                continue
            later.suggested += (first.number,)
            self._store.note(later, {"suggested": first.number})
            case = self._store.fold(later.case)
            event = ev.LinkSuggested(
                id=ev.derived_id("suggested", *later.number, *first.number),
                case_id=later.number.case_id,
                time=to_datetime(entry.time, case.watch.policy.zone),
                other_case_id=first.number.case_id,
                other_partner=first.number.owner,
                reasons=reasons,
            )
            entries.append(suggestion := case.journal(event, later, entry.received))
            suggestion.other = first.number
        return entries


def _was_suggested(later: StoredCase, earlier: StoredCase) -> bool:
    suggested = {number for one in later.numbers for number in one.suggested}
    return any(one.number in suggested for one in earlier.numbers)
