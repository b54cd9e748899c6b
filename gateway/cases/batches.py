"""A history cut into batches of whole cases, each of which can be replayed by itself.

Numbers that are linked, or could be suggested to each other, stay together. They leave once all of
them have expired, so no more than `case_hours` of events is held. Nothing here depends on the
machine.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from gateway import events as ev
from gateway.cases.folded import news
from gateway.cases.lookup import is_filler
from gateway.cases.suggestions import RecentCalls
from gateway.config import Config
from gateway.engine.instants import NEVER, from_datetime, from_seconds
from gateway.events import PartnerEvent

EVENTS = 1_000
"""In a batch, about."""

Ranked = tuple[int, int, PartnerEvent]
"""An event after its rank in the history, and its time."""


class Batch(NamedTuple):
    alone: list[list[Ranked]]
    """The events of each number that no other bears on."""
    together: list[Ranked]
    """The others, in no order."""
    end: int
    """How far the history is known to go."""
    rest: int
    """No later batch begins before this instant."""


@dataclass(slots=True, eq=False)
class _Group:
    ids: list[str]
    start: int
    news: int
    events: list[Ranked] = field(default_factory=list)


def batches(events_by_time: Iterable[PartnerEvent], config: Config) -> Iterator[Batch]:
    lifetime = from_seconds(config.retention.case_hours * 3600)
    groups, now = _Groups(config), 0
    for rank, event in enumerate(events_by_time):
        now = from_datetime(event.time)
        if rank % (4 * EVENTS) == 0:
            yield from groups.take(now - lifetime, now, rest=now)
        groups.add(rank, event, now)
    yield from groups.take(NEVER, now, rest=NEVER)


class _Groups:
    def __init__(self, config: Config) -> None:
        self._partners = config.partners
        self._suffixes = {*config.partners, *config.territories}
        self._calls: RecentCalls[str] = RecentCalls(config.territories)
        self._by_id: dict[str, _Group] = {}

    def add(self, rank: int, event: PartnerEvent, now: int) -> None:
        case_id = self._bare(event.case_id) if "@" in event.case_id else event.case_id
        group = self._by_id.get(case_id) or self._begin(case_id, now)
        group.events.append((rank, now, event))
        if (last := news(event, now)) > group.news:
            group.news = last
        if event.other_case_id and not is_filler(event.other_case_id):
            self._join(case_id, self._bare(event.other_case_id), now)
        if type(event) in (ev.CallReceived, ev.CallUpdated) and not event.exercise:
            assert isinstance(event, ev.Call)
            if sender := self._partners.get(event.source):
                for match in self._calls.add(case_id, sender.territory, event, now, now):
                    self._join(case_id, match.holder, now)

    def take(self, before: int, now: int, rest: int) -> Iterator[Batch]:
        """The groups whose last news is older than `before`."""
        groups = sorted(dict.fromkeys(self._by_id.values()), key=lambda group: group.start)
        rest = next((group.start for group in groups if group.news >= before), rest)
        batch, size = Batch([], [], now, rest), 0
        for group in (group for group in groups if group.news < before):
            if size >= EVENTS:
                yield batch._replace(rest=min(rest, group.start))
                batch, size = Batch([], [], now, rest), 0
            size += len(group.events)
            if len(group.ids) == 1:
                batch.alone.append(group.events)
            else:
                batch.together.extend(group.events)
            for case_id in group.ids:
                del self._by_id[case_id]
        if size:
            yield batch

    def _bare(self, case_id: str) -> str:
        bare, _, suffix = case_id.rpartition("@")
        return bare if bare and suffix in self._suffixes else case_id

    def _begin(self, case_id: str, now: int) -> _Group:
        group = self._by_id[case_id] = _Group([case_id], now, now)
        return group

    def _join(self, one: str, other: str, now: int) -> None:
        both = self._by_id[one], self._by_id.get(other) or self._begin(other, now)
        small, large = sorted(both, key=lambda group: len(group.events))
        if small is not large:
            large.ids += small.ids
            large.events += small.events
            large.start, large.news = min(small.start, large.start), max(small.news, large.news)
            self._by_id.update(dict.fromkeys(small.ids, large))
