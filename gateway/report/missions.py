"""The milestones of each mission of a fire-service unit."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import IntEnum

from gateway.events import Status


class Step(IntEnum):
    """In their order within one instant: a unit ends a mission before it is sent on the next."""

    AT_HOSPITAL = 0
    RELEASED = 1
    SENT = 2
    LEFT = 3
    ON_SCENE = 4
    REPORTED = 5
    """A bilan or an outcome, which shows that it has arrived."""
    TRANSPORTING = 6
    BOUND_FOR = 7


MOVES = {
    Status.DEPARTED: Step.LEFT,
    Status.ON_SCENE: Step.ON_SCENE,
    Status.TRANSPORTING: Step.TRANSPORTING,
    Status.AT_HOSPITAL: Step.AT_HOSPITAL,
    Status.AVAILABLE: Step.RELEASED,
    Status.UNAVAILABLE: Step.RELEASED,
}
_ARRIVING = (Step.ON_SCENE, Step.REPORTED, Step.TRANSPORTING, Step.AT_HOSPITAL)

Move = tuple[float, Step, str, str]
"""The time, the step, the unit's key, and its name or, for BOUND_FOR, its destination."""


@dataclass(slots=True)
class Mission:
    key: str
    unit: str
    start: float
    times: list[float | None]
    """The first of each step."""
    destination: str | None = None

    @property
    def arrived(self) -> float | None:
        known = [time for step in _ARRIVING if (time := self.times[step]) is not None]
        return min(known, default=None)


def missions(moves: Iterable[Move]) -> list[Mission]:
    """In order of their start. Only a departure gives a released unit another."""
    found: list[Mission] = []
    current: dict[str, Mission] = {}
    for time, step, key, text in sorted(moves):
        mission = current.get(key)
        if mission is None and step is Step.RELEASED:
            continue
        if mission is None or (step is Step.SENT and mission.times[Step.RELEASED] is not None):
            mission = current[key] = Mission(key, text, time, [None] * len(Step))
            found.append(mission)
        if step is Step.BOUND_FOR:
            mission.destination = text
        elif mission.times[step] is None:
            mission.times[step] = time
    return found
