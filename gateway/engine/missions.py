"""A unit, and its missions: each runs from its engagement to its release."""

from bisect import insort
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any

from gateway.engine import changes
from gateway.engine.entries import AnyEntry, Entry, by_time
from gateway.engine.instants import NEVER
from gateway.events import (
    BilanSent,
    CaseClosed,
    DepartureTriggered,
    Side,
    Status,
    UnitStatus,
    VictimOutcome,
    name_key,
)

ARRIVING = (Status.ON_SCENE, Status.TRANSPORTING, Status.AT_HOSPITAL)
RELEASING = (Status.AVAILABLE, Status.UNAVAILABLE)
MOVING = (Status.DEPARTED, *ARRIVING, *RELEASING)
"""03 and 04 are requests to speak."""


@dataclass(slots=True, eq=False)
class Traits:
    """What a unit is. Its missions hold this and not the unit, which would make a cycle."""

    kinds: frozenset[str]
    fire_service: bool = False
    of_crra: bool = False


@dataclass(slots=True, eq=False)
class Mission:
    unit: Traits
    start: AnyEntry
    since: int
    """The unit's events count for this mission from then on."""
    departure: AnyEntry | None = None
    """The first to name the unit."""
    statuses: list[Entry[UnitStatus]] = field(default_factory=list)
    arrived_at: int = NEVER
    release: AnyEntry | None = None
    presumed_over: int = NEVER
    """A release that never comes must not hide a later need. So a mission is taken to be over
    once the CTA has closed the case, or after its last report if it is known by reports alone."""

    @property
    def until(self) -> int:
        """It answers the needs that come before this instant."""
        over = min(self.release.time, self.presumed_over) if self.release else self.presumed_over
        return max(over, self.start.time + 1)

    @property
    def engaged(self) -> bool:
        """By a departure or a status, and not known by its reports alone."""
        return bool(self.departure or self.statuses)

    @property
    def arrived(self) -> bool:
        return self.arrived_at != NEVER

    @property
    def over(self) -> bool:
        return self.release is not None or self.presumed_over != NEVER

    def first(self, *statuses: Status, since: int = 0) -> Entry[UnitStatus] | None:
        for entry in self.statuses:
            if entry.event.status in statuses and entry.time >= since:
                return entry
        return None


@dataclass(slots=True, eq=False)
class Unit:
    key: str
    name: str
    """As the earliest event spells it."""
    traits: Traits
    entries: list[Entry[Any]] = field(default_factory=list)
    """All that name it."""
    statuses: list[Entry[UnitStatus]] = field(default_factory=list)
    """Those that move it."""
    bilans: list[Entry[BilanSent]] = field(default_factory=list)
    outcomes: list[Entry[VictimOutcome]] = field(default_factory=list)
    missions: list[Mission] = field(default_factory=list)

    def spelling(self, entry: AnyEntry) -> str:
        """Its name as that event spells it."""
        event = entry.event
        if isinstance(event, DepartureTriggered):
            names = (*event.units, *(event.replaces or ()))
        else:
            names = (event.unit,) if isinstance(event, _OF_A_UNIT) else ()
        return next((name for name in names if name_key(name) == self.key), self.key)

    def add(self, entry: AnyEntry, closures: list[Entry[CaseClosed]]) -> int:
        """`closures` are the CTA's. Returns what has changed in its missions."""
        in_order = not closures and (not self.entries or self.entries[-1].time < entry.time)
        insort(self.entries, entry)
        return self._step(entry) if in_order else self.fold(closures)

    def fold(self, closures: list[Entry[CaseClosed]]) -> int:
        self.missions = []
        for _, together in groupby(sorted([*self.entries, *closures]), by_time):
            engaged = bool(self.missions) and not self.missions[-1].over
            for entry in _in_likely_order(list(together), engaged=engaged):
                self._step(entry)
        return changes.MISSIONS | changes.FIRST_STATUS | changes.UNIT_RELEASED

    def _step(self, entry: Entry[Any]) -> int:
        event, mission = entry.event, self.missions[-1] if self.missions else None
        kind = type(event)
        if kind is UnitStatus:
            return self._move(entry, mission) if event.status in MOVING else 0
        if kind is DepartureTriggered:
            return self._depart(entry, mission)
        if kind is CaseClosed:
            if mission and not mission.over:
                mission.presumed_over = entry.time
            return changes.RELEASE
        if kind is BilanSent and (event.remote or entry.unread("remote")):
            return 0
        mission = mission or self._begin(entry)
        if mission.engaged:
            return _arrive(mission, entry)
        mission.presumed_over = entry.time + 1
        return _arrive(mission, entry) | changes.MISSIONS | changes.EVERYTHING

    def _depart(self, entry: Entry[DepartureTriggered], mission: Mission | None) -> int:
        changed, replaces = 0, entry.event.replaces
        if mission and replaces and self.key in map(name_key, replaces):
            changed = _release(mission, entry)
        if not replaces or self.key in map(name_key, entry.event.units):
            if mission is None or mission.over:
                mission = self._begin(entry)
            mission.departure = mission.departure or entry
        return changed | changes.ENGAGEMENT

    def _move(self, entry: Entry[UnitStatus], mission: Mission | None) -> int:
        status, changed = entry.event.status, 0
        if status in RELEASING:
            if mission is None:
                return 0
            return _report(mission, entry) | _release(mission, entry)
        # No departure is sent for a unit of the CRRA.
        leaves_again = entry.side is Side.CRRA and status is Status.DEPARTED
        if mission is None or (leaves_again and mission.over):
            mission, changed = self._begin(entry), changes.ENGAGEMENT
        elif mission.over and not (mission.release or (mission.engaged and mission.arrived)):
            # It was presumed over, and is not.
            mission.presumed_over, changed = NEVER, changes.MISSIONS | changes.EVERYTHING
        changed |= _report(mission, entry)
        return changed | _arrive(mission, entry) if status in ARRIVING else changed

    def _begin(self, entry: AnyEntry) -> Mission:
        is_first = not (self.missions and self.missions[-1].engaged)
        self.missions.append(Mission(self.traits, entry, 0 if is_first else entry.time))
        return self.missions[-1]


def _report(mission: Mission, status: Entry[UnitStatus]) -> int:
    mission.statuses.append(status)
    return changes.FIRST_STATUS if len(mission.statuses) == 1 else 0


def _arrive(mission: Mission, entry: AnyEntry) -> int:
    if mission.arrived:
        return 0
    mission.arrived_at = entry.time
    return changes.ARRIVAL | changes.EVERYTHING if mission.release else changes.ARRIVAL


def _release(mission: Mission, entry: AnyEntry) -> int:
    if mission.release:
        return 0
    mission.release = entry
    return changes.RELEASE | changes.UNIT_RELEASED


def _in_likely_order(entries: list[AnyEntry], *, engaged: bool) -> list[AnyEntry]:
    """Of one instant: an engaged unit ends its mission before it begins the next."""

    def rank(entry: AnyEntry) -> int:
        event = entry.event
        if isinstance(event, UnitStatus) and event.status in RELEASING:
            return 3
        if isinstance(event, UnitStatus) and event.status is Status.DEPARTED:
            return 5 if engaged else 1
        if isinstance(event, DepartureTriggered):
            return 4 if engaged else 0
        return 6 if isinstance(event, CaseClosed) else 2

    return sorted(entries, key=rank) if len(entries) > 1 else entries


def cover(missions: Iterable[Mission]) -> list[tuple[AnyEntry, AnyEntry | None]]:
    """The stretches during which one of them is on its way. An arrival answers for good.

    Each is what began it, and the release that ended it. `missions` are in order of their start.
    """
    stretches: list[tuple[AnyEntry, AnyEntry | None]] = []
    for mission in missions:
        start, end = mission.start, None if mission.arrived else mission.release
        if stretches and (last := stretches[-1][1]) and start.time <= last.time:
            start, end = stretches.pop()[0], end and max(last, end)
        stretches.append((start, end))
        if end is None:
            break
    return stretches


def gaps(missions: Iterable[Mission], since: AnyEntry) -> Iterator[tuple[AnyEntry, int]]:
    """The stretches during which none is on its way: what began each, and when it ends."""
    for start, end in cover(missions):
        if since.time < start.time:
            yield since, start.time
        if end is None:
            return
        since = max(since, end)
    yield since, NEVER


_OF_A_UNIT = UnitStatus | BilanSent | VictimOutcome
