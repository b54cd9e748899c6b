"""The units and victims of a case, each known by any spelling of its name."""

from bisect import insort
from dataclasses import dataclass, field
from typing import Any

from gateway import events as ev
from gateway.engine import changes
from gateway.engine.closures import Closures
from gateway.engine.entries import AnyEntry, Entry
from gateway.engine.missions import Traits, Unit
from gateway.engine.policy.rule_settings import Units
from gateway.events import Side, name_key


@dataclass(slots=True, eq=False)
class Victim:
    key: str
    name: str
    """As the earliest event spells it."""
    entries: list[Entry[Any]] = field(default_factory=list)
    """All that name them."""
    bilans: list[Entry[ev.BilanSent]] = field(default_factory=list)
    replies: list[Entry[ev.BilanAcknowledged | ev.RegulationDecided]] = field(default_factory=list)
    outcomes: list[Entry[ev.VictimOutcome]] = field(default_factory=list)

    def spelling(self, entry: Entry[Any]) -> str:
        """Their name as that event spells it."""
        return str(entry.event.victim)


@dataclass(slots=True)
class Touched:
    """What an event may have changed, and for whom, so that a long case costs no more per event."""

    changes: int = 0
    latest: bool = False
    """It is later than every other event, in a case that nobody has closed."""
    units: dict[str, Unit] = field(default_factory=dict)
    victims: dict[str, Victim] = field(default_factory=dict)


class Subjects:
    def __init__(self, kinds: Units, closures: Closures) -> None:
        self._kinds = kinds
        self._closures = closures
        self.units: dict[str, Unit] = {}
        self.victims: dict[str, Victim] = {}
        self.attended: set[str] = set()
        """The victims that a crew has reported on."""

    def unit(self, name: str, entry: AnyEntry, touched: Touched, *, its_own: bool = True) -> Unit:
        """Give a unit an event that names it. `its_own` shows which side it belongs to."""
        key, kinds_of = name_key(name), self._kinds.kinds_of
        if not (unit := self.units.get(key)):
            unit = self.units[key] = Unit(key, name, Traits(kinds_of(name)))
        traits = unit.traits
        if name != unit.name and entry < unit.entries[0]:
            unit.name, traits.kinds = name, kinds_of(name)
            touched.changes |= changes.EVERYTHING
        changed = unit.add(entry, self._closures.by_cta)
        if its_own and not (traits.fire_service if entry.side is Side.CTA else traits.of_crra):
            traits.fire_service |= entry.side is Side.CTA
            traits.of_crra |= entry.side is Side.CRRA
            if len(unit.entries) > 1:
                changed |= changes.EVERYTHING | changes.MISSIONS
        # The release of a unit that has arrived bears only on what comes after it.
        just_released = changed == changes.RELEASE | changes.UNIT_RELEASED
        if just_released and touched.latest and unit.missions[-1].arrived:
            changed = changes.UNIT_RELEASED
        touched.changes |= changed
        touched.units[key] = unit
        return unit

    def victim(self, entry: Entry[Any], touched: Touched) -> Victim:
        """Give a victim an event that names them. It bears on the units that may carry them."""
        name = entry.event.victim
        key = name_key(name)
        victim = self.victims.get(key) or self.victims.setdefault(key, Victim(key, name))
        if name != victim.name and entry < victim.entries[0]:
            victim.name = name
            touched.changes |= changes.EVERYTHING
        insort(victim.entries, entry)
        touched.victims[key] = victim
        for unit in self.units if key == "1" else (name_key(b.event.unit) for b in victim.bilans):
            touched.units[unit] = self.units[unit]
        return victim

    def attend(self, entry: AnyEntry, touched: Touched) -> Victim:
        victim = self.victim(entry, touched)
        if victim.key not in self.attended:
            self.attended.add(victim.key)
            if len(self.attended) == 2:  # the first is no longer alone
                touched.changes |= changes.EVERYTHING
        return victim
