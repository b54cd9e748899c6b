"""When a case is closed: once every number that has a call is."""

from bisect import insort
from typing import Any

from gateway.engine.entries import Entry, by_time
from gateway.events import Call, CallReceived, CaseClosed, Closure, Side


class Closures:
    def __init__(self) -> None:
        self.entries: list[Entry[CaseClosed]] = []
        """Of any number."""
        self.whole: list[Entry[CaseClosed]] = []
        """Those that leave no number open."""
        self.cancellations: list[Entry[CaseClosed]] = []
        """Those that leave every number cancelled."""
        self.by_cta: list[Entry[CaseClosed]] = []
        """Those of the whole case after which the CTA has no unit left on it."""

    def add(self, entry: Entry[CaseClosed], calls: list[Entry[Call]]) -> None:
        insort(self.entries, entry)
        self.fold(calls)

    def fold(self, calls: list[Entry[Call]]) -> None:
        self.whole, self.cancellations, self.by_cta = [], [], []
        last: dict[str, Entry[CaseClosed] | None] = {}
        """How each number that has a call was closed, since the last news of that call."""
        steps: list[Entry[Any]] = [*calls, *self.entries]
        for entry in sorted(steps, key=by_time):
            if not isinstance(entry.event, CaseClosed):
                if isinstance(entry.event, CallReceived) or entry.number in last:
                    last[entry.number] = None
                continue
            if entry.number in last:
                last[entry.number] = entry
            elif last:
                continue
            closures = [closure for closure in last.values() if closure] or [entry]
            if all(last.values()):
                self.whole.append(entry)
                if all(closure.event.reason is Closure.CANCELLED for closure in closures):
                    self.cancellations.append(entry)
                if any(closure.side is Side.CTA for closure in closures):
                    self.by_cta.append(entry)

    @property
    def of_numbers(self) -> list[Entry[CaseClosed]]:
        """Each number's cancellations."""
        return [entry for entry in self.entries if entry.event.reason is Closure.CANCELLED]
