"""Cases in the order in which they are due."""

import heapq
from collections.abc import Callable
from itertools import count

from gateway.cases.stored import StoredCase
from gateway.engine.instants import NEVER


class Agenda:
    """A time that moves later keeps its place, and is put right when it comes to the top."""

    def __init__(self, due: Callable[[StoredCase], int]) -> None:
        self._due = due
        self._heap: list[tuple[int, str, str, int, StoredCase]] = []
        self._placed: dict[StoredCase, int] = {}
        self._serial = count()

    def place(self, case: StoredCase) -> None:
        if (at := self._due(case)) < self._placed.get(case, NEVER):
            self._placed[case] = at
            territory, case_id, _ = case.numbers[0].number
            heapq.heappush(self._heap, (at, case_id, territory, next(self._serial), case))

    def discard(self, case: StoredCase) -> None:
        self._placed.pop(case, None)

    def first(self) -> tuple[int, StoredCase | None]:
        while self._heap:
            at, _, _, _, case = self._heap[0]
            current = self._placed.get(case) == at
            if current and self._due(case) == at:
                return at, case
            heapq.heappop(self._heap)
            if current:
                del self._placed[case]
                self.place(case)
        return NEVER, None
