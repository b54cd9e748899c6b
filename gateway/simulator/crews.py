"""The crews: from the departure to the last unit's return. Each victim has one ambulance."""

from collections import Counter
from dataclasses import dataclass, replace
from typing import Any, Self

from gateway import events as ev
from gateway.events import Colour, Decision, Outcome, Side, Status
from gateway.simulator import fiction
from gateway.simulator.motives import Motive
from gateway.simulator.oracle import DELAYS
from gateway.simulator.script import Script

_NEEDS_DECISION = (Colour.RED, Colour.YELLOW)
_FLEET = 199
"""The names of units come round again after this many cases."""


@dataclass(frozen=True)
class Victim:
    name: str
    age: int
    sex: str
    colour: Colour
    dies: bool = False

    @classmethod
    def draw(cls, script: Script, motive: Motive, name: str) -> Self:
        """The call hints at how bad it is, and no more: hence over- and under-triage."""
        if severe := script.chance(motive.severe):
            colour = Colour.RED
        else:
            colour = Colour.YELLOW if script.chance(0.15 + motive.severe / 2) else Colour.WHITE
        age = round(script.random.triangular(*motive.ages))
        sex = "F" if motive.complaint == "childbirth" else script.random.choice("FM")
        return cls(name, age, sex, colour, severe and script.chance(motive.fatal))

    @property
    def severe(self) -> bool:
        return self.colour is Colour.RED


class Mission:
    def __init__(self, script: Script, *, night: bool) -> None:
        self.script = script
        self._turnout = 190 if night else 110
        self._named: Counter[str] = Counter()

    def run(self, at: int, victims: list[Victim], support: str | None) -> None:
        script = self.script
        units = {self._name("VSAV"): victim for victim in victims}
        others = [self._name(support)] if support else []
        script.say(at, Side.CTA, ev.DepartureTriggered, units=(*units, *others))
        for unit in script.random.sample(list(units), len(units)):
            self._ambulance(unit, at, units[unit])
        for unit in others:
            left = script.in_time("unit_not_departed", at, self._turnout)
            self._round_trip(unit, Side.CTA, left)

    def recall(self, at: int) -> int:
        """An ambulance leaves and is not needed after all. Returns when it is called back."""
        script, unit = self.script, self._name("VSAV")
        script.say(at, Side.CTA, ev.DepartureTriggered, units=(unit,))
        left = script.in_time("unit_not_departed", at, self._turnout)
        self._status(left, unit, Status.DEPARTED)
        recalled = script.end + script.delay(120)
        self._status(recalled + script.delay(200), unit, Status.AVAILABLE)
        return recalled

    def _name(self, kind: str) -> str:
        """A case has five numbers to itself, so a unit is not on two scenes at once."""
        self._named[kind] += 1
        return f"{kind} {self.script.number % _FLEET * 5 + self._named[kind]}"

    def _status(self, at: int, unit: str, status: Status, side: Side = Side.CTA) -> None:
        self.script.say(at, side, ev.UnitStatus, unit=unit, status=status)

    def _round_trip(self, unit: str, side: Side, left: int) -> int:
        """A unit that owes no bilan. Returns when it reaches the scene."""
        arrived = left + self.script.delay(540)
        self._status(left, unit, Status.DEPARTED, side)
        self._status(arrived, unit, Status.ON_SCENE, side)
        self._status(arrived + self.script.delay(2100), unit, Status.AVAILABLE, side)
        return arrived

    def _ambulance(self, unit: str, engaged: int, victim: Victim) -> None:
        script = self.script
        if script.slips("status_out_of_sequence") and script.chance(0.5):
            arrived = script.in_time("unit_not_departed", engaged, 400)
            script.expect("status_out_of_sequence", arrived, unit)
        elif (left := script.owed("unit_not_departed", engaged, self._turnout, unit)) is not None:
            self._status(left, unit, Status.DEPARTED)
            arrived = left + script.delay(450)
        else:
            replacement, at = self._name("VSAV"), script.give_up()
            script.say(at, Side.CTA, ev.DepartureTriggered, units=(replacement,))
            self._ambulance(replacement, at, victim)
            return
        self._status(arrived, unit, Status.ON_SCENE)
        done = self._on_scene(unit, arrived, victim)
        self._status(done + script.delay(600), unit, Status.AVAILABLE)

    def _on_scene(self, unit: str, arrived: int, victim: Victim) -> int:
        """This and the steps below return when the crew has finished with its victim."""
        script = self.script
        reported = script.owed("bilan_late", arrived, 430, unit)
        if reported is None:
            return script.give_up()
        if not script.lapse and not victim.severe and script.chance(0.04):
            return self._outcome(reported, unit, victim, Outcome.NO_VICTIM)
        if script.slips("refusal_invalid"):
            return self._invalid_refusal(unit, reported, victim)
        if script.slips("left_on_scene_unregulated"):
            return self._left_unregulated(unit, reported, victim)
        if script.slips("transport_unregulated"):
            return self._transport_unregulated(unit, reported, victim)
        if victim.severe and reported - arrived > 20:
            self._status(reported - script.delay(10, most=20), unit, Status.URGENT_MESSAGE)
        self._bilan(reported, unit, victim)
        return self._regulation(unit, reported, victim)

    def _regulation(self, unit: str, reported: int, victim: Victim) -> int:
        script = self.script
        # An acknowledgement answers a lesser bilan, so it would spoil that lapse.
        heard = victim.colour in _NEEDS_DECISION or not script.slips("regulation_late")
        decided = script.owed("regulation_late", reported, 200, victim.name)
        if heard and script.chance(0.6):
            at = reported + script.delay(30, most=(decided or reported + 90) - reported)
            script.say(at, Side.CRRA, ev.BilanAcknowledged, victim=victim.name)
        if decided is None:
            leaves = script.give_up()
            script.expect("transport_unregulated", leaves, unit)
            return self._transport(leaves, unit, victim)
        if victim.dies or (victim.severe and script.chance(0.75)):
            self._decide(decided, victim, Decision.SEND_SMUR)
            decided = self._round_trip(self._name("SMUR"), Side.CRRA, decided + script.delay(120))
            decided += script.delay(900)
        return self._follow(decided, unit, victim)

    def _follow(self, decided: int, unit: str, victim: Victim) -> int:
        script = self.script
        at = decided + script.delay(180)
        mild = victim.colour is Colour.WHITE
        if not script.slips("status_out_of_sequence"):
            if victim.dies or (mild and script.chance(0.2)):
                self._decide(decided, victim, Decision.LEAVE_ON_SCENE)
                outcome = Outcome.DECEASED if victim.dies else Outcome.LEFT_ON_SCENE
                return self._outcome(at, unit, victim, outcome)
            if mild and victim.age >= 18 and script.chance(0.08):
                self._decide(decided, victim, Decision.TRANSPORT)
                return self._outcome(at, unit, victim, Outcome.REFUSED_TRANSPORT)
        hospital = fiction.hospital(script.random, severe=victim.severe)
        self._decide(decided, victim, Decision.TRANSPORT, hospital)
        return self._transport(at, unit, victim, hospital)

    def _transport(self, at: int, unit: str, victim: Victim, hospital: str | None = None) -> int:
        script = self.script
        arrived = at + script.delay(840)
        if script.slips("status_out_of_sequence"):
            script.expect("status_out_of_sequence", arrived, unit)
        else:
            self._status(at, unit, Status.TRANSPORTING)
        self._status(arrived, unit, Status.AT_HOSPITAL)
        handed_over = arrived + script.delay(420)
        return self._outcome(handed_over, unit, victim, Outcome.TRANSPORTED, destination=hospital)

    def _transport_unregulated(self, unit: str, reported: int, victim: Victim) -> int:
        """The crew takes an acknowledgement for a decision."""
        script = self.script
        victim = replace(victim, colour=Colour.WHITE)
        self._bilan(reported, unit, victim)
        heard = script.in_time("regulation_late", reported, 60)
        script.say(heard, Side.CRRA, ev.BilanAcknowledged, victim=victim.name)
        leaves = heard + script.delay(180)
        script.expect("transport_unregulated", leaves, unit)
        return self._transport(leaves, unit, victim)

    def _invalid_refusal(self, unit: str, reported: int, victim: Victim) -> int:
        script = self.script
        cause = "minor" if victim.age < 18 else script.random.choice(("confused", "protected"))
        victim = replace(victim, colour=Colour.WHITE)
        self._bilan(reported, unit, victim, oriented=cause != "confused")
        decided = script.in_time("regulation_late", reported, 200)
        self._decide(decided, victim, Decision.TRANSPORT)
        at = decided + script.delay(180)
        script.expect("refusal_invalid", at, victim.name)
        protected = cause == "protected"
        return self._outcome(
            at, unit, victim, Outcome.REFUSED_TRANSPORT, legally_protected=protected
        )

    def _left_unregulated(self, unit: str, reported: int, victim: Victim) -> int:
        """The crew leaves with no answer from the doctor, or against the answer."""
        script = self.script
        victim = replace(victim, colour=Colour.WHITE)
        self._bilan(reported, unit, victim)
        if script.chance(0.3):
            at = reported + script.delay(60, most=120)
            script.expect("regulation_late", reported + DELAYS["regulation_late"], victim.name)
        else:
            decided = script.in_time("regulation_late", reported, 200)
            self._decide(decided, victim, Decision.TRANSPORT)
            at = decided + script.delay(180)
        script.expect("left_on_scene_unregulated", at, victim.name)
        return self._outcome(at, unit, victim, Outcome.LEFT_ON_SCENE)

    def _bilan(self, at: int, unit: str, victim: Victim, *, oriented: bool = True) -> None:
        random, severe = self.script.random, victim.severe
        vitals = {
            "pulse": round(random.gauss(122 if severe else 82, 12)),
            "systolic": round(random.gauss(92 if severe else 132, 14)),
            "spo2": random.randint(82, 94) if severe else random.randint(95, 100),
        }
        self.script.say(
            at,
            Side.CTA,
            ev.BilanSent,
            unit=unit,
            victim=victim.name,
            colour=victim.colour,
            channel=ev.Channel.PHONE if severe else random.choice(list(ev.Channel)),
            age=victim.age,
            sex=victim.sex,
            triage=ev.Urgency.ABSOLUTE if severe else ev.Urgency.RELATIVE,
            findings={"oriented": oriented and not severe, "severity_signs": severe},
            vitals=None if victim.dies else vitals,
            reinforcement_requested=severe or None,
        )

    def _decide(
        self, at: int, victim: Victim, decision: Decision, destination: str | None = None
    ) -> None:
        fields = {"decision": decision, "victim": victim.name, "destination": destination}
        self.script.say(at, Side.CRRA, ev.RegulationDecided, **fields)

    def _outcome(self, at: int, unit: str, victim: Victim, outcome: Outcome, **more: Any) -> int:
        self.script.say(
            at, Side.CTA, ev.VictimOutcome, unit=unit, victim=victim.name, outcome=outcome, **more
        )
        return at
