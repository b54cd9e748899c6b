"""One ambulance and its victim: from the arrival on scene until the crew is free."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Self

from gateway import events as ev
from gateway.events import Colour, Decision, Outcome, Side, Status
from gateway.simulator import fiction
from gateway.simulator.motives import Motive
from gateway.simulator.oracle import DELAYS
from gateway.simulator.script import Script

_NEEDS_DECISION = (Colour.RED, Colour.YELLOW)
_NEED_A_TRANSPORT = ("status_out_of_sequence", "transport_overdue", "hospital_wait")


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


class Care:
    def __init__(
        self, script: Script, unit: str, victim: Victim, smur: Callable[[int], int]
    ) -> None:
        """`smur` sends one off at the time given, and returns when it arrives."""
        self.script = script
        self.unit = unit
        self.victim = victim
        self._smur = smur

    def run(self, arrived: int) -> None:
        """This and the steps below end with the unit's release, unless a lapse loses it."""
        script, victim = self.script, self.victim
        reported = script.owed("bilan_late", arrived, 430, self.unit)
        if reported is None:
            self._free(script.give_up())
        elif not (script.lapse or script.shape or victim.severe) and script.chance(0.04):
            self._end(reported, Outcome.NO_VICTIM)
        elif script.slips("refusal_invalid"):
            self._invalid_refusal(reported)
        elif script.slips("left_on_scene_unregulated"):
            self._left_unregulated(reported)
        elif script.slips("transport_unregulated"):
            self._transport_unregulated(reported)
        elif script.slips("outcome_against_decision"):
            self._against_decision(reported)
        else:
            if victim.severe and reported - arrived > 20:
                self._status(reported - script.delay(10, most=20), Status.URGENT_MESSAGE)
            self._bilan(reported)
            self._regulation(reported)

    def leave_at_home(self, reported: int) -> None:
        """Nothing serious is found, and the doctor agrees."""
        self._mild_bilan(reported)
        decided = self.script.in_time("regulation_late", reported, 200)
        self._decide(decided, Decision.LEAVE_ON_SCENE)
        self._end(decided + self.script.delay(180), Outcome.LEFT_ON_SCENE)

    def _regulation(self, reported: int) -> None:
        script, victim = self.script, self.victim
        heard = self._heard_in_a_hurry(reported) if victim.severe else None
        # An acknowledgement answers a lesser bilan, so it would spoil that lapse.
        may_hear = victim.colour in _NEEDS_DECISION or not script.slips("regulation_late")
        decided = script.owed("regulation_late", reported, 200, victim.name, heard or 0)
        if heard is None and may_hear and script.chance(0.6):
            self._acknowledge(
                reported + script.delay(30, most=(decided or reported + 90) - reported)
            )
        if decided is None:
            leaves = script.give_up()
            script.expect("transport_unregulated", leaves, self.unit)
            self._transport(leaves)
            return
        if (
            victim.dies
            or script.slips("smur_not_departed")
            or (victim.severe and script.chance(0.75))
        ):
            self._decide(decided, Decision.SEND_SMUR)
            left = script.owed("smur_not_departed", decided, 120)
            decided = script.give_up() if left is None else self._smur(left) + script.delay(900)
        self._follow(decided)

    def _heard_in_a_hurry(self, reported: int) -> int:
        script, rule = self.script, "urgent_bilan_unanswered"
        late = script.slips(rule)
        at = (
            script.too_late(rule, reported, self.victim.name)
            if late
            else script.in_time(rule, reported, 30)
        )
        self._acknowledge(at)
        return at

    def _follow(self, decided: int) -> None:
        script, victim = self.script, self.victim
        at = decided + script.delay(180)
        mild = victim.colour is Colour.WHITE
        if not any(map(script.slips, _NEED_A_TRANSPORT)):
            if victim.dies or (mild and script.chance(0.2)):
                self._decide(decided, Decision.LEAVE_ON_SCENE)
                self._end(at, Outcome.DECEASED if victim.dies else Outcome.LEFT_ON_SCENE)
                return
            if mild and victim.age >= 18 and script.chance(0.08):
                self._decide(decided, Decision.TRANSPORT)
                self._end(at, Outcome.REFUSED_TRANSPORT)
                return
        hospital = fiction.hospital(script.random, severe=victim.severe)
        self._decide(decided, Decision.TRANSPORT, hospital)
        self._transport(at, hospital)

    def _transport(self, at: int, hospital: str | None = None) -> None:
        script, unit = self.script, self.unit
        arrived = script.owed("transport_overdue", at, 840, unit)
        if script.slips("status_out_of_sequence") and arrived:
            script.expect("status_out_of_sequence", arrived, unit)
        else:
            self._status(at, Status.TRANSPORTING)
        if arrived is None:
            return
        if script.shape == "skipped_status":  # with no 06, the release ends the transport
            free: int | None = script.in_time("transport_overdue", at, 900, after=arrived)
        else:
            self._status(arrived, Status.AT_HOSPITAL)
            free = script.owed("hospital_wait", arrived, 1050, unit)
        handed_over = arrived + script.delay(420, most=(free or arrived + 900) - arrived)
        self._outcome(handed_over, Outcome.TRANSPORTED, destination=hospital)
        if free is not None:
            self._status(free, Status.AVAILABLE)

    def _transport_unregulated(self, reported: int) -> None:
        """The crew takes an acknowledgement for a decision."""
        script = self.script
        self._mild_bilan(reported)
        self._acknowledge(heard := script.in_time("regulation_late", reported, 60))
        leaves = heard + script.delay(180)
        script.expect("transport_unregulated", leaves, self.unit)
        self._transport(leaves)

    def _invalid_refusal(self, reported: int) -> None:
        script, victim = self.script, self.victim
        cause = "minor" if victim.age < 18 else script.random.choice(("confused", "protected"))
        self._mild_bilan(reported, oriented=cause != "confused")
        at = self._transport_decided(reported)
        script.expect("refusal_invalid", at, victim.name)
        self._end(at, Outcome.REFUSED_TRANSPORT, legally_protected=cause == "protected")

    def _against_decision(self, reported: int) -> None:
        self._mild_bilan(reported)
        at = self._transport_decided(reported)
        self.script.expect("outcome_against_decision", at, self.victim.name)
        self._end(at, Outcome.HANDED_TO_THIRD_PARTY)

    def _left_unregulated(self, reported: int) -> None:
        """The crew leaves with no answer from the doctor, or against the answer."""
        script, name = self.script, self.victim.name
        self._mild_bilan(reported)
        if script.chance(0.3):
            at = reported + script.delay(60, most=120)
            script.expect("regulation_late", reported + DELAYS["regulation_late"], name)
        else:
            at = self._transport_decided(reported)
        script.expect("left_on_scene_unregulated", at, name)
        self._end(at, Outcome.LEFT_ON_SCENE)

    def _transport_decided(self, reported: int) -> int:
        """Returns when the crew is ready to go."""
        decided = self.script.in_time("regulation_late", reported, 200)
        self._decide(decided, Decision.TRANSPORT)
        return decided + self.script.delay(180)

    def _mild_bilan(self, at: int, *, oriented: bool = True) -> None:
        self.victim = replace(self.victim, colour=Colour.WHITE, dies=False)
        self._bilan(at, oriented=oriented)

    def _bilan(self, at: int, *, oriented: bool = True) -> None:
        victim = self.victim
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
            unit=self.unit,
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

    def _acknowledge(self, at: int) -> None:
        self.script.say(at, Side.CRRA, ev.BilanAcknowledged, victim=self.victim.name)

    def _decide(self, at: int, decision: Decision, destination: str | None = None) -> None:
        fields = {"decision": decision, "victim": self.victim.name, "destination": destination}
        self.script.say(at, Side.CRRA, ev.RegulationDecided, **fields)

    def _outcome(self, at: int, outcome: Outcome, **more: Any) -> None:
        about = {"unit": self.unit, "victim": self.victim.name}
        self.script.say(at, Side.CTA, ev.VictimOutcome, outcome=outcome, **about, **more)

    def _end(self, at: int, outcome: Outcome, **more: Any) -> None:
        self._outcome(at, outcome, **more)
        self._free(at)

    def _free(self, done: int) -> None:
        self._status(done + self.script.delay(600), Status.AVAILABLE)

    def _status(self, at: int, status: Status) -> None:
        self.script.say(at, Side.CTA, ev.UnitStatus, unit=self.unit, status=status)
