"""The calls of a case, under all its numbers, and the verdict at each moment."""

from bisect import bisect_left, bisect_right, insort
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from gateway.engine.entries import AnyEntry, Entry, by_time
from gateway.engine.instants import NEVER
from gateway.engine.policy import Pack
from gateway.engine.triage import Answers, Assessment, Reading, assess, combine
from gateway.events import Call, CallReceived, Verdict

_NOTHING = Answers()


@dataclass(slots=True)
class Moment:
    """The call as it stood once every event of one instant was counted."""

    time: int
    cause: AnyEntry
    answers: Answers
    assessment: Assessment
    rescue: bool
    """False while there is nobody to rescue: the verdict is then not given, and nothing is owed."""
    own: dict[str, Answers]
    """What the calls of each number say by themselves."""
    grounds: dict[str, tuple[str, ...]]
    """The grounds that each number raises by itself."""
    calls_back: list[tuple[Entry[Call], Assessment]]
    """Each further `call.received` of this instant, with what it gives when taken alone."""


class Calls:
    def __init__(self, pack: Pack, failures: list[tuple[str, Exception]]) -> None:
        self._pack = pack
        self._failures = failures
        self.entries: list[Entry[Call]] = []
        self.first: Entry[Call] | None = None
        """The first `call.received`, which is the case's call."""
        self.moments: list[Moment] = []
        self._victim_found: AnyEntry | None = None

    def add(self, entry: Entry[Call]) -> None:
        if type(entry.event) is CallReceived and (self.first is None or entry < self.first):
            self.first = entry
        insort(self.entries, entry)
        self._fold(entry.time)

    def find_victim(self, entry: AnyEntry) -> bool:
        """A `send_sis` or a bilan outranks `rescue: false`. Returns whether that may matter."""
        if self._victim_found and self._victim_found < entry:
            return False
        self._victim_found = entry
        if matters := any(moment.assessment.nobody_to_rescue for moment in self.moments):
            self._fold(entry.time)
        return matters

    @property
    def verdict(self) -> Moment | None:
        """The last moment, if it has a verdict to give."""
        return self.moments[-1] if self.moments and self.moments[-1].rescue else None

    def at(self, instant: int) -> Moment | None:
        index = bisect_right(self.moments, instant, key=by_time)
        return self.moments[index - 1] if index else None

    def reading(self, moment: Moment) -> Reading:
        result = moment.assessment
        return Reading(self._pack, moment.answers, result.grounds, result.verdict)

    def spans(self, holds: Callable[[Moment], bool]) -> Iterator[tuple[AnyEntry, int]]:
        """Each stretch of a rescue during which something holds: its cause, and when it ends."""
        cause = None
        for moment in self.moments:
            if moment.rescue and holds(moment):
                cause = cause or moment.cause
            elif cause:
                yield cause, moment.time
                cause = None
        if cause:
            yield cause, NEVER

    def together(self, answers: Iterable[Answers]) -> Assessment:
        return self._assess(combine(self._pack, list(answers)))

    def _fold(self, since: int) -> None:
        """Make again the moments from that instant on."""
        moments, found = self.moments, self._victim_found
        del moments[bisect_left(moments, since, key=by_time) :]
        steps: list[Entry[Any]] = [*self.entries[bisect_left(self.entries, since, key=by_time) :]]
        if found and found.time >= since:
            insort(steps, found)
        for time, together in groupby(steps, by_time):
            if calls := [step for step in together if step is not found]:
                moments.append(self._moment(time, calls[-1], calls))
            elif found and moments and not moments[-1].rescue:
                moments.append(self._moment(time, found, []))

    def _moment(self, time: int, cause: AnyEntry, calls: list[Entry[Call]]) -> Moment:
        pack, moments, found = self._pack, self.moments, self._victim_found
        own, grounds = ({**moments[-1].own}, {**moments[-1].grounds}) if moments else ({}, {})
        calls_back = []
        for call in calls:
            own[call.number] = own.get(call.number, _NOTHING).updated(call.event, pack)
            if type(call.event) is CallReceived and call is not self.first:
                calls_back.append((call, self._assess(_NOTHING.updated(call.event, pack))))
        answers = combine(pack, list(own.values()))
        result = self._assess(answers)
        for call in calls:
            alone = result if len(own) == 1 else self._assess(own[call.number])
            grounds[call.number] = alone.grounds
        rescue = not result.nobody_to_rescue or (found is not None and found.time <= time)
        return Moment(time, cause, answers, result, rescue, own, grounds, calls_back)

    def _assess(self, answers: Answers) -> Assessment:
        try:
            return assess(self._pack, answers)
        except Exception as error:
            self._failures.append(("triage", error))
            return Assessment(Verdict.UNDETERMINED)
