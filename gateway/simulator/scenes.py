"""The demo's four scenes. Each begins in the past, so that a real deadline falls within seconds."""

from collections.abc import Callable
from datetime import datetime, timedelta
from random import Random
from typing import Any, NamedTuple

from gateway import events as ev
from gateway.events import Clearance, Colour, Decision, Mode, Side, Status
from gateway.simulator import fiction
from gateway.simulator.care import Victim
from gateway.simulator.crews import Crews, Need
from gateway.simulator.oracle import DELAYS
from gateway.simulator.script import Script, Story

CTA, CRRA = Side.CTA, Side.CRRA


class Scene(NamedTuple):
    title: str
    write: Callable[[Script, int], int]
    """Given how many seconds its alert stands, returns its cue: the deadline, or else its end."""

    def story(self, case_id: str, cue: datetime, stands: int) -> Story:
        script, second = Script(Random(case_id)), timedelta(seconds=1)
        start = cue - self.write(script, stands) * second
        return script.story(case_id, start, second, {side: side.value for side in Side})


def _call(script: Script, **answers: Any) -> None:
    location, caller = fiction.location(script.random), fiction.caller(script.random)
    script.say(0, CTA, ev.CallReceived, location=location, caller=caller, **answers)


def _missed(script: Script, rule: str, since: int, subject: str | None = None) -> int:
    script.expect(rule, since + DELAYS[rule], subject, Clearance.MET_LATE)
    return since + DELAYS[rule]


def _to_the_scene(script: Script, unit: str) -> int:
    script.say(25, CTA, ev.DepartureTriggered, units=(unit,))
    script.say(50, CTA, ev.TransferStarted, mode=Mode.INFORMATION)
    script.say(140, CTA, ev.UnitStatus, unit=unit, status=Status.DEPARTED)
    script.say(560, CTA, ev.UnitStatus, unit=unit, status=Status.ON_SCENE)
    return script.end


def _to_hospital(script: Script, unit: str, reported: int, colour: Colour) -> None:
    script.say(reported, CTA, ev.BilanSent, unit=unit, colour=colour)
    script.say(reported + 150, CRRA, ev.RegulationDecided, decision=Decision.TRANSPORT)
    script.say(reported + 300, CTA, ev.UnitStatus, unit=unit, status=Status.TRANSPORTING)
    script.say(reported + 1020, CTA, ev.UnitStatus, unit=unit, status=Status.AT_HOSPITAL)
    script.say(reported + 1300, CTA, ev.VictimOutcome, unit=unit, outcome=ev.Outcome.TRANSPORTED)
    script.say(reported + 1440, CTA, ev.UnitStatus, unit=unit, status=Status.AVAILABLE)
    script.say(reported + 1500, CTA, ev.CaseClosed)


def _clean(script: Script, _stands: int) -> int:
    _call(script, place="home", findings={"speaks": True, "breathless_speech": True})
    _to_hospital(script, "VSAV 3", _to_the_scene(script, "VSAV 3") + 400, Colour.YELLOW)
    return script.end + 1


def _missed_departure(script: Script, stands: int) -> int:
    signs = ("speaks", "breathes", "obeys_commands", "reacts_to_pain")
    _call(script, place="home", findings=dict.fromkeys(signs, False))
    script.say(20, CTA, ev.TransferStarted)
    script.say(28, CRRA, ev.TransferAccepted)
    due = _missed(script, "departure_missing", 0)
    Crews(script, night=False).send(Need(0), due + stands, [Victim("1", 68, "M", Colour.RED)])
    script.say(script.end + 60, CTA, ev.CaseClosed)
    return due


def _missing_transfer(script: Script, stands: int) -> int:
    _call(script, place="home", complaints=("malaise",), findings={"speaks": True})
    due = _missed(script, "transfer_missing", 0)
    script.say(due + stands, CTA, ev.TransferStarted)
    script.say(script.end + 12, CRRA, ev.TransferAccepted)
    script.say(script.end + 160, CRRA, ev.RegulationDecided, decision=Decision.NO_SIS)
    script.say(script.end + 60, CRRA, ev.CaseClosed)
    return due


def _late_bilan(script: Script, stands: int) -> int:
    _call(script, place="public_road", complaints=("fall",), findings={"speaks": True})
    due = _missed(script, "bilan_late", _to_the_scene(script, "VSAV 4"), "VSAV 4")
    _to_hospital(script, "VSAV 4", due + stands, Colour.WHITE)
    return due


def left_to_the_visitor(prefix: str, now: datetime) -> list[ev.PartnerEvent]:
    """Cases that the simulated rooms never answer: a conference, a red bilan, a request, a twin."""
    events: list[ev.PartnerEvent] = []
    for number, write in enumerate((_conference, _red_bilan, _request), 1):
        script = Script(Random(f"{prefix} {number}"))
        write(script)
        start = now - timedelta(seconds=script.end)
        sides = {side: side.value for side in Side}
        events += script.story(f"{prefix}{number}", start, timedelta(seconds=1), sides).events
    return events


def _conference(script: Script) -> None:
    _call(script, place="home", complaints=("malaise",), findings={"speaks": True})
    script.say(20, CTA, ev.TransferStarted)
    script.say(20, CRRA, ev.CallReceived, **script.lines[0].fields).number = "S"


def _red_bilan(script: Script) -> None:
    _call(script, place="home", findings={"speaks": True, "breathless_speech": True})
    reported = _to_the_scene(script, "VSAV 5") + 240
    vitals = {"FC": 128, "SpO2": 86, "PA": "95/60"}
    script.say(reported, CTA, ev.BilanSent, unit="VSAV 5", colour=Colour.RED, vitals=vitals)


def _request(script: Script) -> None:
    _call(script, place="home", complaints=("fall",), findings={"speaks": True})
    script.say(30, CTA, ev.TransferStarted)
    script.say(40, CRRA, ev.TransferAccepted)
    asked = {"decision": Decision.SEND_SIS, "nature": ev.Nature.CARENCE, "arrive_within": 3600}
    script.say(200, CRRA, ev.RegulationDecided, **asked)


SCENES = (
    Scene("A clean case: respiratory distress, every step in time, no alert.", _clean),
    Scene(
        "A missed departure: cardiac arrest, and the 60 s to send help are running out.",
        _missed_departure,
    ),
    Scene(
        "A missing transfer: a malaise at home must reach the SAMU's doctor within 120 s.",
        _missing_transfer,
    ),
    Scene("A late bilan: a crew has been on scene for nearly 15 min and is silent.", _late_bilan),
)
