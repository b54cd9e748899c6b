"""A history's short way for a case that stands alone, as most do: straight to the engine.

Such a case has one number, in one territory, and nothing in it can be refused. It needs no lookup,
store or agenda, and its journal is the one that `OpenCases` would write.

A reader who wants only how it ended can have it judged once, in hindsight. The rules read events by
their own times, so that finds the same verdicts, deadlines and breaches for about half the work. It
leaves out the telling: requests, and an alert that a later event would have withdrawn.
"""

from collections.abc import Iterator, Mapping

from gateway import events as ev
from gateway import limits
from gateway.cases.audience import wants
from gateway.cases.batches import Ranked
from gateway.cases.folded import news
from gateway.config import Config
from gateway.engine.entries import AnyEntry, Entry
from gateway.engine.instants import NEVER, SECOND, from_seconds
from gateway.engine.policy.territory import Policy
from gateway.engine.watch import Said, Watch
from gateway.log.records import JournalEntry

Steps = list[tuple[int | None, list[JournalEntry]]]
"""As `play` gives them: what comes of each event, with its rank, and of each timer."""

_SURELY_FITS = min(limits.EVENTS_PER_SUBJECT, limits.CALL_EVENTS_PER_CASE)


class Alone:
    def __init__(self, config: Config, policies: Mapping[str, Policy]) -> None:
        self._partners = config.partners
        self._policies = policies
        self._lifetime = from_seconds(config.retention.case_hours * 3600)
        numbered_apart = {one.territory for one in config.partners.values() if one.own_numbers}
        self._senders = {
            name: (one.territory, one.side)
            for name, one in config.partners.items()
            if one.territory not in numbered_apart
        }
        self._recipients: dict[tuple[str, str, type], tuple[str, ...]] = {}

    def judge(self, events: list[Ranked], end: int, *, hindsight: bool) -> Steps | None:
        """One number's events, in a history that lasts until `end`. None if it must be filed."""
        if not (entries := self._entries(events)):
            return None
        policy = self._policies[self._senders[events[0][2].source][0]]
        watch = Watch(policy, entries.values() if hindsight else ())
        steps = self._in_hindsight(watch) if hindsight else self._follow(watch, entries, end)
        case = watch.case
        heard_alike = not hindsight or case.hearing is policy.hearing(frozenset())
        sound = heard_alike and len(case.units) <= limits.ITEMS and not case.failures
        return steps if sound else None

    def _entries(self, events: list[Ranked]) -> dict[int, AnyEntry] | None:
        """By rank, without the repeats."""
        if len(events) >= _SURELY_FITS or events[-1][1] - events[0][1] >= self._lifetime:
            return None
        entries: dict[int, AnyEntry] = {}
        known: dict[tuple[str, str], ev.PartnerEvent] = {}
        home = self._senders.get(events[0][2].source)
        for rank, time, event in events:
            sender = self._senders.get(event.source)
            if not (home and sender and sender[0] == home[0] and _is_plain(event)):
                return None
            if (key := (event.source, event.id)) not in known:
                known[key] = event
                entries[rank] = Entry(event, sender[1], time, time, event.case_id)
            elif known[key] != event:
                return None
        return entries

    def _follow(self, watch: Watch, entries: dict[int, AnyEntry], end: int) -> Steps:
        steps: Steps = []
        territory = watch.policy.territory
        for rank, entry in entries.items():
            if watch.wake < entry.time:
                steps += self._fire(watch, entry.time)
            told = [self._journal(territory, entry.event, entry.time, entry.side)]
            for event in watch.apply(entry):
                told.append(self._journal(territory, event, entry.time))
            steps.append((rank, told))
        if watch.wake != NEVER or watch.marks:
            expiry = max(news(one.event, one.time) for one in entries.values()) + self._lifetime
            steps += self._fire(watch, expiry + 1 if expiry < end else NEVER)
            if expiry < end:
                steps.append((None, self._tell(watch, watch.expire(expiry), expiry)))
        return steps

    def _in_hindsight(self, watch: Watch) -> Steps:
        territory, case = watch.policy.territory, watch.case
        told = [self._journal(territory, e.event, e.time, e.side) for e in case.entries.values()]
        told += self._tell(watch, watch.findings(), case.last_received)
        return [(None, told), *self._fire(watch, NEVER)]

    def _fire(self, watch: Watch, before: int) -> Iterator[tuple[None, list[JournalEntry]]]:
        while (at := watch.wake) < before:
            yield None, self._tell(watch, watch.advance(at + 1), at)

    def _tell(self, watch: Watch, said: Said, at: int) -> list[JournalEntry]:
        return [self._journal(watch.policy.territory, event, at) for event in said]

    def _journal(
        self, territory: str, event: ev.Event, at: int, side: ev.Side | None = None
    ) -> JournalEntry:
        key = territory, event.source, type(event)
        # Only a relayed message's own content decides who gets it.
        if (names := self._recipients.get(key)) is None or key[2] is ev.MessageRelayed:
            residents = self._policies[territory].residents
            names = tuple(n for n in residents if wants(self._partners[n], event, territory))
            self._recipients[key] = names
        return JournalEntry(event, territory, names, at / SECOND, side)


def _is_plain(event: ev.PartnerEvent) -> bool:
    if type(event) is ev.AlertAcknowledged or (type(event) is ev.TransferStarted and event.partner):
        return False
    supplied_time = event.unread and "time" in event.unread
    return not (event.exercise or supplied_time or event.other_case_id or "@" in event.case_id)
