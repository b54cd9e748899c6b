"""A case of a history judged once, on all its events, for a reader who wants only its outcome.

The rules read events by their own times, so this finds the verdicts, deadlines and breaches that
following the case does, for about half the work. What it leaves out is the telling: requests,
suggestions, and an alert that a later event would have withdrawn. So a case that a link, an
acknowledgement, a neighbour or a refusal may touch is left to be followed event by event.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping

from gateway import events as ev
from gateway import limits
from gateway.config import Config
from gateway.engine.entries import AnyEntry, Entry
from gateway.engine.instants import NEVER, SECOND, from_datetime, from_seconds
from gateway.engine.policy.territory import Policy
from gateway.engine.watch import Watch
from gateway.log.records import JournalEntry

Ranked = list[tuple[int, ev.PartnerEvent]]

_SURELY_FITS = min(limits.EVENTS_PER_SUBJECT, limits.CALL_EVENTS_PER_CASE)


def in_hindsight(
    events: Ranked, config: Config, policies: Mapping[str, Policy], rest: Ranked
) -> Iterator[JournalEntry]:
    """`events` are whole cases, by time. Those of the cases that it leaves are added to `rest`."""
    by_id: dict[str, Ranked] = defaultdict(list)
    named: set[str] = set()
    for ranked in events:
        event = ranked[1]
        by_id[event.case_id].append(ranked)
        if other := event.other_case_id:
            named.update((event.case_id, other, other.rpartition("@")[0]))
        if "@" in event.case_id:  # it may be the address of another
            named.update((event.case_id, event.case_id.rpartition("@")[0]))
    for case_id, own in by_id.items():
        if case_id not in named and (watch := _judged(own, config, policies)):
            yield from _journal(watch)
        else:
            rest += own
    rest.sort(key=lambda ranked: ranked[0])


def _judged(events: Ranked, config: Config, policies: Mapping[str, Policy]) -> Watch | None:
    entries: dict[tuple[str, str], AnyEntry] = {}
    territories, times = set(), []
    for _, event in events:
        sender = config.partners.get(event.source)
        if not sender or sender.own_numbers or not _is_plain(event):
            return None
        territories.add(sender.territory)
        times.append(time := from_datetime(event.time))
        entry = Entry(event, sender.side, time, time, event.case_id)
        first = entries.setdefault((event.source, event.id), entry)
        if first is not entry and first.event != event:
            return None
    lifetime = from_seconds(config.retention.case_hours * 3600)
    if len(territories) > 1 or len(entries) >= _SURELY_FITS or times[-1] - times[0] >= lifetime:
        return None
    watch = Watch(policy := policies[territories.pop()], entries.values())
    case = watch.case
    heard_alike = case.hearing is policy.hearing(frozenset())
    return watch if heard_alike and len(case.units) <= limits.ITEMS and not case.failures else None


def _is_plain(event: ev.PartnerEvent) -> bool:
    if type(event) is ev.TransferStarted and event.partner:
        return False
    supplied_time = event.unread and "time" in event.unread
    return not (event.exercise or supplied_time or type(event) is ev.AlertAcknowledged)


def _journal(watch: Watch) -> Iterator[JournalEntry]:
    territory = watch.policy.territory
    for entry in watch.case.entries.values():
        yield JournalEntry(entry.event, territory, (), entry.time / SECOND, entry.side)
    for event in watch.findings():
        yield JournalEntry(event, territory, (), watch.case.last_received / SECOND)
    while (at := watch.wake) != NEVER:
        for event in watch.advance(at + 1):
            yield JournalEntry(event, territory, (), at / SECOND)
