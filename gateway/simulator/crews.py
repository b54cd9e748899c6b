"""The crews, from their departure to the scene. Each victim has one ambulance."""

from collections import Counter
from typing import NamedTuple

from gateway import events as ev
from gateway.events import Clearance, Colour, Side, Status
from gateway.simulator.care import Care, Victim
from gateway.simulator.oracle import DELAYS
from gateway.simulator.script import Script

_FLEET = 199
"""The names of units come round again after this many cases."""
_SHORTEST_DRIVE = 60


class Need(NamedTuple):
    """Since when help is wanted, and the seconds that it has to arrive. None: no deadline."""

    since: int
    allowed: int | None = DELAYS["help_not_arrived"]

    def unmet(self, script: Script) -> None:
        if self.allowed:
            script.expect("help_not_arrived", self.since + self.allowed)


class Crews:
    def __init__(self, script: Script, *, night: bool) -> None:
        self.script = script
        self._turnout = 190 if night else 110
        self._named: Counter[str] = Counter()
        self._need = Need(0, None)
        self._arrivals: list[int] = []

    def send(self, need: Need, at: int, victims: list[Victim], support: str | None = None) -> None:
        """A departure at that time, and all that follows until the last unit is free."""
        script, self._need, self._arrivals = self.script, need, []
        if script.shape == "first_responder" or script.slips("resource_missing"):
            self._van_first(at, victims[0])
        elif script.shape == "diversion" or script.slips("unit_not_replaced"):
            self._diverted(at, victims[0])
        else:
            units = {self._name("VSAV"): victim for victim in victims}
            others = [self._name(support)] if support else []
            self._depart(at, *units, *others)
            for unit in script.random.sample(list(units), len(units)):
                self._ambulance(unit, at, units[unit])
            for unit in others:
                self._round_trip(unit, Side.CTA, self._leaves(at))
        script.served |= bool(self._arrivals)
        if not self._arrivals:
            need.unmet(script)
        elif need.allowed and min(self._arrivals) > (due := need.since + need.allowed):
            script.expect("help_not_arrived", due, cleared=Clearance.MET_LATE)

    def send_engine(self, at: int, kind: str) -> None:
        """To a fire or a leak, with nobody to rescue."""
        self._depart(at, unit := self._name(kind))
        self._round_trip(unit, Side.CTA, self._leaves(at))

    def recall(self, at: int) -> int:
        """An ambulance leaves and is not needed after all. Returns when it is called back."""
        script, unit = self.script, self._name("VSAV")
        self._depart(at, unit)
        self._status(left := self._leaves(at), unit, Status.DEPARTED)
        recalled = max(left + script.delay(120, most=200), script.end + 1)
        self._status(recalled + script.delay(200), unit, Status.AVAILABLE)
        return recalled

    def forget_names(self) -> None:
        """The next departure takes the units of the first again."""
        self._named.clear()

    def _name(self, kind: str) -> str:
        """A case has five numbers to itself, so a unit is not on two scenes at once."""
        self._named[kind] += 1
        return f"{kind} {self.script.number % _FLEET * 5 + self._named[kind]}"

    def _depart(self, at: int, *units: str, replaces: str | None = None) -> None:
        old = (replaces,) if replaces else None
        self.script.say(at, Side.CTA, ev.DepartureTriggered, units=units, replaces=old)

    def _status(self, at: int, unit: str, status: Status, side: Side = Side.CTA) -> None:
        self.script.say(at, side, ev.UnitStatus, unit=unit, status=status)

    def _leaves(self, engaged: int) -> int:
        return self.script.in_time("unit_not_departed", engaged, self._turnout)

    def _arrives(self, left: int, median: int, *, late: bool = False) -> int:
        """In time if that can still be done, and in any case clear of the deadline."""
        script, (since, allowed) = self.script, self._need
        if allowed is None:
            arrived = left + script.delay(median)
        elif not late and (
            not script.lapse or left + _SHORTEST_DRIVE < since + allowed * (1 - script.margin)
        ):
            arrived = script.within(since, allowed, median, after=left)
        else:
            arrived = max(left, script.past(since, allowed)) + script.delay(median / 2)
        self._arrivals.append(arrived)
        return arrived

    def _round_trip(self, unit: str, side: Side, left: int) -> int:
        """A unit that owes no bilan. Returns when it reaches the scene."""
        arrived = self._arrives(left, 540) if side is Side.CTA else left + self.script.delay(540)
        self._status(left, unit, Status.DEPARTED, side)
        self._status(arrived, unit, Status.ON_SCENE, side)
        self._status(arrived + self.script.delay(2100), unit, Status.AVAILABLE, side)
        return arrived

    def _smur(self, left: int) -> int:
        return self._round_trip(self._name("SMUR"), Side.CRRA, left)

    def _van_first(self, at: int, victim: Victim) -> None:
        """The nearest vehicle goes at once, and an ambulance must follow."""
        self.send_engine(at, "VTU")
        if (sent := self.script.owed("resource_missing", at, 40, "ambulance")) is not None:
            self._depart(sent, unit := self._name("VSAV"))
            self._ambulance(unit, sent, victim)

    def _diverted(self, at: int, victim: Victim) -> None:
        """The only ambulance breaks down, or is taken for a graver call."""
        script, first = self.script, self._name("VSAV")
        self._depart(at, first)
        self._status(left := self._leaves(at), first, Status.DEPARTED)
        lost = left + script.delay(50, most=100)
        self._status(lost, first, script.random.choice((Status.AVAILABLE, Status.UNAVAILABLE)))
        if (sent := script.owed("unit_not_replaced", lost, 25)) is not None:
            self._depart(sent, unit := self._name("VSAV"))
            self._ambulance(unit, sent, victim)

    def _ambulance(self, unit: str, engaged: int, victim: Victim) -> None:
        script = self.script
        if script.shape == "replacement" and self._named["VSAV"] == 1:
            self._replace(script.in_time("unit_not_departed", engaged, 90), victim, unit)
            return
        if script.slips("status_out_of_sequence") and script.chance(0.5):
            arrived = script.in_time("unit_not_departed", engaged, 400)
            script.expect("status_out_of_sequence", arrived, unit)
            self._arrivals.append(arrived)
        elif (left := script.owed("unit_not_departed", engaged, self._turnout, unit)) is None:
            at, named = script.give_up(), script.chance(0.5)
            if named:
                script.called_off()
            self._replace(at, victim, unit if named else None)
            return
        else:
            self._status(left, unit, Status.DEPARTED)
            if script.slips("help_not_arrived") and script.chance(0.25):
                return
            arrived = self._arrives(left, 450, late=script.slips("help_not_arrived"))
        care = Care(script, unit, victim, self._smur)
        if script.shape == "skipped_status" and victim.colour is Colour.WHITE:
            care.leave_at_home(arrived)  # with no 02: its bilan shows that the crew is there
            return
        self._status(arrived, unit, Status.ON_SCENE)
        if script.shape == "call_back" and not script.served:
            care.leave_at_home(script.in_time("bilan_late", arrived, 430))
        else:
            care.run(arrived)

    def _replace(self, at: int, victim: Victim, named: str | None) -> None:
        """Another ambulance goes for one that does not answer."""
        self._depart(at, unit := self._name("VSAV"), replaces=named)
        self._ambulance(unit, at, victim)
