"""The two call rooms: from the call to the departure, and the closing of the case."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from gateway import events as ev
from gateway.events import Answer, Clearance, Colour, Decision, Mode, Nature, Side
from gateway.simulator import fiction
from gateway.simulator.care import Victim
from gateway.simulator.crews import Crews, Need
from gateway.simulator.motives import MOTIVES, Motive
from gateway.simulator.script import Script


def _alone(motive: Motive) -> bool:
    return motive.victims == (1,) and not motive.support


def _regulated(motive: Motive) -> bool:
    return not motive.reflex


# The calls on which a rule can be broken, or that a shape fits. Any will do for the others.
_FITS: dict[str | None, Callable[[Motive], bool]] = {
    "departure_unregulated": _regulated,
    "regulation_missing": _regulated,
    "request_refused": _regulated,
    "deferred_carence": _regulated,
    "call_undecided": lambda motive: not (motive.reflex or motive.outdoors),
    "resource_missing": lambda motive: motive.reflex and _alone(motive),
    "first_responder": lambda motive: motive.reflex and _alone(motive),
    "call_back": lambda motive: motive.ground == "on_ground_after_fall",
    "unit_not_replaced": _alone,
    "help_not_arrived": _alone,
    "smur_not_departed": _alone,
    "diversion": _alone,
    "replacement": _alone,
    "police_not_informed": lambda motive: motive.police,
    "call_missing": lambda motive: motive.reflex and not motive.police,
    "refusal_invalid": lambda motive: motive.severe < 0.2,
}
SHAPES = (
    "call_back",
    "diversion",
    "replacement",
    "first_responder",
    "no_rescue",
    "deferred_carence",
    "skipped_status",
    "respelt",
)
_NO_RESCUE = (
    ("Feu de poubelle", "public_road", "FPT"),
    ("Feu de véhicule, sans occupant", "public_road", "FPT"),
    ("Fuite d'eau dans une cave", "home", "VTU"),
    ("Odeur de gaz, magasin évacué", "erp", "FPT"),
)
_AT_THE_CTA = ("call_missing", "call_undecided", "regulation_missing")
_NATURES = {
    Nature.CARENCE: 70,
    Nature.SAP: 17,
    Nature.STROKE: 6,
    Nature.SMUR_SUPPORT: 5,
    Nature.CARENCE_SDRE_SDT: 2,
}


def write_case(script: Script, *, night: bool) -> None:
    if script.shape == "no_rescue":
        _no_rescue(script, night)
        return
    motives = list(filter(_FITS.get(script.lapse or script.shape), MOTIVES))
    [motive] = script.random.choices(motives, [motive.weight for motive in motives])
    _Dispatch(script, motive, night).run()
    if script.shape == "respelt":
        _respell(script)


def _no_rescue(script: Script, night: bool) -> None:
    note, place, kind = script.random.choice(_NO_RESCUE)
    who = {"location": fiction.location(script.random), "caller": fiction.caller(script.random)}
    script.say(0, Side.CTA, ev.CallReceived, place=place, rescue=False, note=note, **who)
    Crews(script, night=night).send_engine(script.delay(90), kind)
    script.say(script.end + script.delay(90), Side.CTA, ev.CaseClosed)


def _respell(script: Script) -> None:
    """The radio, the tablet and the CAD each have their own way to write a name."""
    for line in script.lines:
        if "unit" in line.fields:
            kind, number = line.fields["unit"].split()
            spellings = f"{kind}{number}", f"{kind.lower()}-{number:0>4}", f"{kind} {number}"
            line.fields["unit"] = script.random.choice(spellings)
        if "victim" in line.fields and script.chance(0.5):
            line.fields["victim"] = "0" + line.fields["victim"]


class _Dispatch:
    def __init__(self, script: Script, motive: Motive, night: bool) -> None:
        self.script = script
        self.motive = motive
        count = script.random.choice(motive.victims)
        self.victims = [Victim.draw(script, motive, str(n + 1)) for n in range(count)]
        if script.lapse in ("urgent_bilan_unanswered", "smur_not_departed"):
            self.victims[0] = replace(self.victims[0], colour=Colour.RED)
        self.crews = Crews(script, night=night)
        self.side = Side.CRRA if self._dialled_15() else Side.CTA

    def _dialled_15(self) -> bool:
        # The CRRA transfers only a reflex call, so a lapse in a transfer needs one, or the CTA.
        needs_transfer = self.script.lapse in ("transfer_missing", "transfer_unanswered")
        if self.script.lapse in _AT_THE_CTA or (needs_transfer and not self.motive.reflex):
            return False
        return self.script.chance(0.15 if self.motive.reflex else 0.4)

    def run(self) -> None:
        script = self.script
        if script.slips("call_missing"):
            self._unrecorded_call()
            self._close()
            return
        if script.slips("call_undecided"):
            self._undecided_call()
            return
        known = self._call()
        if self.motive.police:
            self._tell_police(known)
        if not self.motive.reflex:
            self._regulated(known)
        elif self._plain and not self.motive.police and script.chance(0.02):
            # The caller rings off before anything falls due.
            self._cancel(script.in_time("departure_missing", known, 25))
        else:
            self._transfer(known, Mode.CONFERENCE if self._wants_doctor() else Mode.INFORMATION)
            self._depart(Need(known), script.owed("departure_missing", known, 28))

    @property
    def _plain(self) -> bool:
        """Nothing has to happen later in the case, so it may end early."""
        return not (self.script.lapse or self.script.shape)

    def _wants_doctor(self) -> bool:
        return self.script.slips("transfer_unanswered") or self.script.chance(self.motive.severe)

    def _opening(self) -> dict[str, Any]:
        random, motive = self.script.random, self.motive
        return {
            "place": random.choice(motive.places),
            "complaints": (motive.complaint,) if motive.complaint else None,
            "dialled": "15" if self.side is Side.CRRA else random.choice(("18", "18", "112")),
            "location": fiction.location(random),
            "caller": fiction.caller(random),
        }

    def _answers(self) -> dict[str, Any]:
        motive = self.motive
        return {
            "findings": {"speaks": True, **motive.findings},
            "grounds": (motive.ground,) if motive.ground else None,
            "age": self.victims[0].age if len(self.victims) == 1 else None,
            "victims": len(self.victims),
            "note": motive.note,
        }

    def _call(self) -> int:
        """Returns when the verdict is settled: until the questions are answered there is none."""
        script = self.script
        if self.motive.outdoors or script.chance(0.65):
            script.say(0, self.side, ev.CallReceived, **self._opening(), **self._answers())
            return 0
        known = script.delay(18, most=25)
        script.say(0, self.side, ev.CallReceived, **self._opening())
        script.say(known, self.side, ev.CallUpdated, **self._answers())
        return known

    def _unrecorded_call(self) -> None:
        """The operator sends help first and fills in the call afterwards, if at all."""
        script = self.script
        if (at := script.owed("call_missing", 0, 30)) is not None:
            script.say(at, Side.CTA, ev.CallReceived, **self._opening(), **self._answers())
        script.say(script.delay(20), Side.CTA, ev.TransferStarted, mode=Mode.INFORMATION)
        self.crews.send(Need(0), 0, self.victims, self.motive.support)

    def _undecided_call(self) -> None:
        """The questions are never put, and the SAMU is only told."""
        script = self.script
        script.say(0, Side.CTA, ev.CallReceived, **self._opening())
        told = script.in_time("transfer_missing", 0, 45)
        script.say(told, Side.CTA, ev.TransferStarted, mode=Mode.INFORMATION)
        if (accepted := script.owed("call_undecided", 0, 60)) is not None:
            script.say(accepted - 5, Side.CTA, ev.TransferStarted)
            script.say(accepted, Side.CRRA, ev.TransferAccepted)
            self._advise(script.in_time("regulation_missing", accepted, 170))

    def _call_back(self) -> None:
        """The crew has gone home, and the victim has stopped breathing."""
        script = self.script
        at = script.end + script.delay(1800)
        kind = script.random.choice((ev.CallUpdated, ev.CallReceived))
        script.say(at, Side.CTA, kind, findings={"speaks": False, "breathes": False})
        started = script.in_time("transfer_missing", at, 45)
        script.say(started, Side.CTA, ev.TransferStarted)
        script.say(
            script.in_time("transfer_unanswered", started, 14), Side.CRRA, ev.TransferAccepted
        )
        if script.chance(0.5):
            self.crews.forget_names()
        victim = replace(self.victims[0], colour=Colour.RED)
        self.crews.send(Need(at), script.in_time("departure_missing", at, 28), [victim])

    def _tell_police(self, known: int) -> None:
        if (at := self.script.owed("police_not_informed", known, 50)) is not None:
            self.script.say(
                at, self.side, ev.TransferStarted, mode=Mode.INFORMATION, to=ev.Service.POLICE
            )

    def _transfer(self, known: int, mode: Mode) -> int | None:
        """Returns when the other side has the call, or None if it never does."""
        script = self.script
        if script.slips("transfer_missing") and not self.motive.reflex and script.chance(0.4):
            # A call to be regulated needs a conference, so this one does not count.
            at = script.in_time("transfer_missing", 0, 40, known)
            script.say(at, self.side, ev.TransferStarted, mode=Mode.INFORMATION)
        since = known if self.side is Side.CRRA else 0
        started = script.owed("transfer_missing", since, 45, after=known)
        if started is None:
            return None
        script.say(started, self.side, ev.TransferStarted, mode=mode)
        if mode is Mode.INFORMATION:
            return started
        if (accepted := script.owed("transfer_unanswered", started, 14)) is not None:
            script.say(accepted, self.side.other, ev.TransferAccepted)
        return accepted

    def _regulated(self, known: int) -> None:
        script = self.script
        heard = known if self.side is Side.CRRA else self._transfer(known, Mode.CONFERENCE)
        if heard is None:
            self._close()
            return
        if self.side is Side.CRRA:
            decided: int | None = heard + script.delay(170)
        else:
            decided = script.owed("regulation_missing", heard, 170)
        if decided is None:
            return
        if script.slips("departure_unregulated"):
            departed = known + script.delay(30)
            script.expect("departure_unregulated", departed)
            self._depart(Need(departed, None), departed)
        elif script.slips("request_refused"):
            self._refused(decided)
        elif script.shape == "deferred_carence":
            self._deferred(decided)
        elif not self._plain or self.victims[0].severe or script.chance(0.5):
            self._requested(decided)
        else:
            self._advise(decided)

    def _advise(self, at: int) -> None:
        script = self.script
        script.say(at, Side.CRRA, ev.RegulationDecided, decision=Decision.NO_SIS)
        script.say(at + script.delay(40), Side.CRRA, ev.RegulationDecided, decision=Decision.ADVICE)
        self._close()

    def _requested(self, at: int) -> None:
        script = self.script
        [nature] = script.random.choices(list(_NATURES), list(_NATURES.values()))
        if nature is Nature.CARENCE_SDRE_SDT and self._plain:
            self._send_sis(at, nature)
            self._depart(Need(at, None), at + script.delay(400))
        else:
            nature = Nature.CARENCE if nature is Nature.CARENCE_SDRE_SDT else nature
            self._send_sis(at, nature)
            self._depart(Need(at), script.owed("departure_missing", at, 30))
        if script.served and not script.lapse:
            self._requalify(nature)

    def _deferred(self, at: int) -> None:
        """A carence that can wait: the regulator says so, or the CTA asks for time."""
        script = self.script
        allowed = script.random.choice((2700, 3600, 7200))
        answered = script.in_time("departure_missing", at, 25)
        if script.chance(0.5):
            self._send_sis(at, Nature.CARENCE, allowed)
            script.say(answered, Side.CTA, ev.RequestAnswered, answer=Answer.ACCEPTED)
            need = Need(at, allowed)
        else:
            self._send_sis(at, Nature.CARENCE)
            self._answer(answered, Answer.DEFERRED, arrive_within=allowed)
            need = Need(answered, allowed)
        self._depart(need, script.within(need.since, allowed // 2, allowed / 4, after=answered))

    def _refused(self, at: int) -> None:
        script = self.script
        self._send_sis(at, Nature.CARENCE)
        self._answer(refused := script.in_time("departure_missing", at, 25), Answer.REFUSED)
        settled = script.chance(0.75)
        script.expect("request_refused", refused, cleared=Clearance.MET_LATE if settled else None)
        if settled:
            self._advise(refused + 30 + script.delay(200))

    def _answer(self, at: int, answer: Answer, **more: int) -> None:
        reason = "Secteur sans VSAV disponible"
        self.script.say(at, Side.CTA, ev.RequestAnswered, answer=answer, reason=reason, **more)

    def _requalify(self, nature: Nature) -> None:
        """Afterwards one side sees the job otherwise, and the other agrees or does not."""
        script = self.script
        if nature is Nature.SAP and script.chance(0.3):
            first, views = Side.CTA, (Nature.CARENCE, Nature.SAP)
        elif nature is Nature.CARENCE and script.chance(0.06):
            first, views = Side.CRRA, (Nature.SAP, Nature.CARENCE)
        else:
            return
        for side, view in (first, views[0]), (first.other, script.random.choice(views)):
            script.say(script.end + script.delay(120), side, ev.CaseRequalified, nature=view)

    def _send_sis(self, at: int, nature: Nature, arrive_within: int | None = None) -> None:
        fields = {"decision": Decision.SEND_SIS, "nature": nature, "arrive_within": arrive_within}
        self.script.say(at, Side.CRRA, ev.RegulationDecided, **fields)

    def _depart(self, need: Need, at: int | None) -> None:
        script = self.script
        if at is None and script.chance(0.5):
            script.called_off()
            self._cancel(script.give_up())
        elif at is None:
            need.unmet(script)
            self._close()
        elif self._plain and script.chance(0.03):
            self._cancel(self.crews.recall(at))
        else:
            self.crews.send(need, at, self.victims, self.motive.support)
            if script.shape == "call_back":
                self._call_back()
            self._close()

    def _cancel(self, at: int) -> None:
        self.script.say(at, self.side, ev.CaseClosed, reason=ev.Closure.CANCELLED)

    def _close(self) -> None:
        self.script.say(self.script.end + self.script.delay(90), self.side, ev.CaseClosed)
