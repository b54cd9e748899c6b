"""From the cases as they were to those that a link, an unlink or an earlier call leaves.

Each new case is judged afresh on its numbers' events, so the result does not depend on when the
link came. Alerts keep their ids, which derive from the number of their cause.
"""

from collections.abc import Collection, Iterable
from dataclasses import replace

from gateway import events as ev
from gateway.cases import links
from gateway.cases.folded import Contents, FoldedCase, standing
from gateway.cases.store import CaseStore
from gateway.cases.stored import StoredCase, StoredNumber, in_order
from gateway.engine.case import AnyEntry
from gateway.engine.instants import NEVER
from gateway.log.records import JournalEntry


class Regrouping:
    def __init__(
        self,
        store: CaseStore,
        groups: Collection[frozenset[StoredNumber]],
        number: StoredNumber,
        cause: AnyEntry,
    ) -> None:
        """`cause` came under `number`, which is in one of the groups, and is not yet filed."""
        self._store = store
        self._groups = groups
        self._number = number
        self._cause = cause
        members = sorted((one for group in groups for one in group), key=lambda one: one.prefix)
        folded = {case: store.fold(case) for case in dict.fromkeys(one.case for one in members)}
        self._was = {one: folded[one.case] for one in members}

    def run(self, encoded: bytes | None) -> tuple[list[JournalEntry], list[FoldedCase]]:
        """The journal entries, and the new cases."""
        cause, before = self._cause, list(dict.fromkeys(self._was.values()))
        leads = {group: self._lead(group) for group in self._groups}
        hosts = {one: lead.number.territory for group, lead in leads.items() for one in group}
        entries = []
        for old in before:
            if leaving := [one for one in old.keys if hosts[one] != old.territory]:
                entries += old.hand_over(leaving, cause.received)

        after = [self._fold(group, lead) for group, lead in leads.items()]
        after.sort(key=lambda new: self._number not in new.keys)
        said = [self._succeed(new) for new in after]
        own = after[0].journal(cause.event, self._number, cause.received, cause.side, encoded)
        own.regrouped = tuple(new.audience.whole_numbering() for new in after)
        if type(cause.event) is ev.CaseUnlinked:
            own.recipients = tuple(dict.fromkeys((*own.recipients, *self._told_before())))
        entries.append(own)
        for new, events in zip(after, said, strict=True):
            entries += self._history(new, {event.id for event in events})
            entries += new.tell(events, cause.received)

        self._store.replace([old.stored for old in before], after)
        for new in after:
            self._record(new, encoded)
        return entries, after

    def _contents(self, number: StoredNumber, key: str) -> Contents:
        entries, marks = self._was[number].contents(number, key)
        if number is self._number:
            entries.append(replace(self._cause, number=key))
        return entries, marks

    def _lead(self, group: frozenset[StoredNumber]) -> StoredNumber:
        """That of the first call, else of the first event. A guest's number never leads."""
        visitors = {self._store.partners[name].territory for name in self._guests(group)}

        def rank(number: StoredNumber) -> tuple[bool, int, int, int, bytes]:
            entries = self._contents(number, self._was[number].keys[number])[0]
            calls = [(e.time, e.received) for e in entries if type(e.event) is ev.CallReceived]
            first = min((entry.time for entry in entries), default=NEVER)
            # Of two calls at one instant, the one that led goes on leading.
            follows = number is self._number or number is not number.case.numbers[0]
            called = min(calls, default=(NEVER, first))
            return number.number.territory in visitors, *called, follows, number.prefix

        return min(group, key=rank)

    def _guests(self, group: Iterable[StoredNumber]) -> list[str]:
        return [name for name in links.guests(group) if name in self._store.partners]

    def _fold(self, group: frozenset[StoredNumber], lead: StoredNumber) -> FoldedCase:
        was = {number.case for number in group}
        news, turn = max(case.news for case in was), max(case.turn for case in was)
        stored = StoredCase(in_order(lead, group), max(news, self._cause.received), turn=turn)
        new = FoldedCase(stored, self._store.policy(lead), self._store.partners, self._contents)
        stored.standing = standing(new.territory, new.watch.marks.values())
        return new

    def _succeed(self, new: FoldedCase) -> list[ev.GatewayEvent]:
        was = dict.fromkeys(self._was[number] for number in new.keys)
        before = [old.watch for old in was if old.territory == new.territory]
        key = new.keys.get(self._number, self._cause.number)
        return new.watch.succeed(before, replace(self._cause, number=key))

    def _told_before(self) -> tuple[str, ...]:
        """A guest is told of the unlink that takes a number from it."""
        cause = self._cause
        return self._was[self._number].journal(cause.event, self._number, 0, cause.side).recipients

    def _history(self, new: FoldedCase, just_said: set[str]) -> list[JournalEntry]:
        entries: list[JournalEntry] = []
        for name in new.audience.parties:
            lacks = [one for one in new.keys if name not in self._was[one].audience.parties]
            if lacks:
                recap = new.watch.recap(self._cause)
                stands = [e for e in recap if e.id not in just_said and e.type != "triage.assessed"]
                home = self._store.partners[name].territory
                entries += (
                    entry
                    for entry in new.history(name, lacks, self._cause, stands)
                    if not entry.side or entry.number.territory != home
                )
        return entries

    def _record(self, new: FoldedCase, encoded: bytes | None) -> None:
        stored, cause = new.stored, self._cause
        if new.watch.wake < cause.received:
            stored.held_until = cause.received + new.watch.policy.grace
        lead = stored.numbers[0]
        for number in stored.numbers:
            if self._was[number].stored.numbers[0] is not lead:
                stored.add(number, {"lead": lead.number})
        key = new.keys.get(self._number)
        new.record(replace(cause, number=key) if key else None, encoded)
