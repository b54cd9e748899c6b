"""When help is wanted, and which missions may answer it.

A need arises from a new ground, from a further call in a reflex case, or from a `send_sis`. It
lasts until it is corrected, waived, refused or cancelled. Help that arrives answers a need, and
does not end it.
"""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any

from gateway.engine.calls import Moment
from gateway.engine.entries import AnyEntry, Entry, by_time
from gateway.engine.instants import NEVER, from_seconds
from gateway.engine.missions import Mission
from gateway.events import (
    Answer,
    CaseClosed,
    Decision,
    Nature,
    RegulationDecided,
    RequestAnswered,
    Verdict,
)

Ground = tuple[str | None, str]
"""A ground as one number raises it or, with None, as any does."""


@dataclass(slots=True, eq=False)
class Need:
    time: int
    cause: AnyEntry
    """What starts its clocks: later than `time` for a request that was deferred."""
    grounds: frozenset[Ground] = frozenset()
    """It lasts while one of them does. A request has none."""
    nature: Nature | None = None
    arrive_by: int | None = None
    ended_at: int = NEVER

    def is_urgent(self, no_deadline_for: tuple[Nature, ...]) -> bool:
        """A unit must leave at once."""
        return self.arrive_by is None and self.nature not in no_deadline_for


@dataclass(slots=True)
class Round:
    """Needs with no end of a mission between them, so that the same missions answer them all."""

    needs: list[Need]
    missions: list[Mission]
    """In order of their start."""
    fire_service: list[Mission]
    """Those of the fire service's units."""


def stretches(needs: Iterable[Need]) -> Iterator[tuple[AnyEntry, int]]:
    """Each time that one of them lasts without a break: its cause, and when it ends."""
    cause, ended = None, 0
    for need in needs:
        if cause and need.cause.time > ended:
            yield cause, ended
            cause = None
        cause, ended = cause or need.cause, max(ended, need.ended_at)
    if cause:
        yield cause, ended


def rounds(needs: list[Need], missions: list[Mission]) -> list[Round]:
    ends = sorted([mission.until for mission in missions if mission.over])
    grouped: dict[int, list[Need]] = {}
    for need in needs:
        grouped.setdefault(bisect_right(ends, need.time), []).append(need)
    found = []
    for over, together in grouped.items():
        left = [one for one in missions if one.until > together[0].time] if over else missions
        found.append(Round(together, left, [one for one in left if one.unit.fire_service]))
    return found


def needs(
    moments: list[Moment], entries: list[AnyEntry], cancellations: list[Entry[Any]], departed: int
) -> list[Need]:
    """In the order of their causes.

    `entries` are the decisions on the call, then the CTA's answers, then each number's
    cancellations, which is their order within an instant. `cancellations` end the whole case.
    """
    wanted = _Wanted(departed)
    steps: list[Moment | Entry[Any]] = [*moments, *entries]
    for step in sorted(steps, key=by_time) if entries else steps:
        if isinstance(step, Moment):
            wanted.assess(step)
        elif isinstance(step.event, RegulationDecided):
            wanted.decide(step)
        elif isinstance(step.event, RequestAnswered):
            wanted.answer(step)
        else:
            wanted.cancel(step, whole=step in cancellations)
    return [need for need in wanted.found if need.ended_at > need.cause.time]


class _Wanted:
    """The needs, as the events that bear on them are read in order."""

    def __init__(self, departed: int) -> None:
        self.found: list[Need] = []
        self._departed = departed
        self._of_grounds: list[Need] = []
        self._requests: list[Need] = []
        self._held: set[Ground] = set()
        """Under None, only those that take the answers of several numbers."""
        self._cancelled: set[Ground] = set()
        self._of_place: tuple[str, ...] = ()
        self._waived: set[str] = set()
        self._live: set[Ground] = set()

    def assess(self, moment: Moment) -> None:
        names = moment.assessment.grounds if moment.rescue else ()
        held: set[Ground] = {
            (number, name)
            for number, own in moment.grounds.items()
            for name in own
            if name in names
        }
        if len(moment.grounds) > 1:
            held |= {(None, name) for name in set(names) - {name for _, name in held}}
        self._held, self._of_place = held, moment.assessment.place_grounds
        self._cancelled &= held
        self._waived.intersection_update(names)
        calls = [(c, alone) for c, alone in moment.calls_back if alone.verdict not in _SETTLED]
        for call, _ in calls:
            self._cancelled -= {ground for ground in held if ground[0] in (None, call.number)}
            if self._departed < call.time:
                self._waived.clear()

        before = self._live
        self._refresh(moment.time)
        if new := frozenset([ground for ground in self._live - before if ground[0] is None]):
            self._add(Need(moment.time, moment.cause, new), self._of_grounds)
        for call, alone in calls:
            own = self._live.intersection((call.number, name) for name in alone.grounds)
            if grounds := own or self._live:
                self._add(Need(call.time, call, frozenset(grounds)), self._of_grounds)

    def decide(self, entry: Entry[RegulationDecided]) -> None:
        event = entry.event
        if event.decision is Decision.SEND_SIS:
            need = Need(entry.time, entry, nature=event.nature)
            if event.arrive_within:
                need.arrive_by = entry.time + from_seconds(event.arrive_within)
            self._add(need, self._requests)
        else:
            self._end_requests(entry.time)
            self._waived.update(self._of_place)
            self._refresh(entry.time)

    def answer(self, entry: Entry[RequestAnswered]) -> None:
        event = entry.event
        if event.answer is Answer.REFUSED:
            self._end_requests(entry.time)
        elif event.answer is Answer.DEFERRED and event.arrive_within:
            arrive_by = entry.time + from_seconds(event.arrive_within)
            for request in self._end_requests(entry.time)[-1:]:
                deferred = replace(request, cause=entry, arrive_by=arrive_by, ended_at=NEVER)
                self._add(deferred, self._requests)

    def cancel(self, entry: Entry[CaseClosed], *, whole: bool) -> None:
        self._cancelled |= {ground for ground in self._held if whole or ground[0] == entry.number}
        if whole:
            self._end_requests(entry.time)
        self._refresh(entry.time)
        for need in self._of_grounds:
            # A further call's need, as opposed to a ground's, goes with its own number.
            if need.cause.number == entry.number and any(number for number, _ in need.grounds):
                need.ended_at = min(need.ended_at, entry.time)
        self._of_grounds = [need for need in self._of_grounds if need.ended_at == NEVER]

    def _add(self, need: Need, lasting: list[Need]) -> None:
        self.found.append(need)
        lasting.append(need)

    def _refresh(self, time: int) -> None:
        live = {one for one in self._held - self._cancelled if one[1] not in self._waived}
        before, self._live = self._live, live | {(None, name) for _, name in live}
        if before <= self._live:
            return
        for need in self._of_grounds:
            if self._live.isdisjoint(need.grounds):
                need.ended_at = min(need.ended_at, time)
        self._of_grounds = [need for need in self._of_grounds if need.ended_at == NEVER]

    def _end_requests(self, time: int) -> list[Need]:
        ended, self._requests = self._requests, []
        for request in ended:
            request.ended_at = time
        return ended


_SETTLED = (Verdict.REGULATE, Verdict.REFER)
"""A further call that reads so by itself is no new need, whatever the earlier ones said."""
