"""The two call rooms: from the call to the departure, and the closing of the case."""

from collections.abc import Callable
from typing import Any

from gateway import events as ev
from gateway.events import Decision, Mode, Nature, Side
from gateway.simulator import fiction
from gateway.simulator.crews import Mission, Victim
from gateway.simulator.motives import MOTIVES, Motive
from gateway.simulator.script import Script

# The calls on which a rule can be broken. Any call will do for the others.
_FITS: dict[str | None, Callable[[Motive], bool]] = {
    "departure_unregulated": lambda motive: not motive.reflex,
    "police_not_informed": lambda motive: motive.police,
    "call_missing": lambda motive: motive.reflex and not motive.police,
    "refusal_invalid": lambda motive: motive.severe < 0.2,
}
_NATURES = {
    Nature.CARENCE: 70,
    Nature.SAP: 17,
    Nature.STROKE: 6,
    Nature.SMUR_SUPPORT: 5,
    Nature.CARENCE_SDRE_SDT: 2,
}


def write_case(script: Script, *, night: bool) -> None:
    motives = list(filter(_FITS.get(script.lapse), MOTIVES))
    [motive] = script.random.choices(motives, [motive.weight for motive in motives])
    _Dispatch(script, motive, night).run()


class _Dispatch:
    def __init__(self, script: Script, motive: Motive, night: bool) -> None:
        self.script = script
        self.motive = motive
        count = script.random.choice(motive.victims)
        self.victims = [Victim.draw(script, motive, str(n + 1)) for n in range(count)]
        self.mission = Mission(script, night=night)
        self.side = Side.CRRA if self._dialled_15() else Side.CTA

    def _dialled_15(self) -> bool:
        # The CRRA transfers only a reflex call, so a lapse in a transfer needs one, or the CTA.
        needs_transfer = self.script.lapse in ("transfer_missing", "transfer_unanswered")
        if self.script.lapse == "call_missing" or (needs_transfer and not self.motive.reflex):
            return False
        return self.script.chance(0.15 if self.motive.reflex else 0.4)

    def run(self) -> None:
        script = self.script
        if script.slips("call_missing"):
            self._unrecorded_call()
            self._close()
            return
        known = self._call()
        if self.motive.police:
            self._tell_police(known)
        if not self.motive.reflex:
            self._regulated(known)
        elif not script.lapse and not self.motive.police and script.chance(0.02):
            # The caller rings off before anything falls due.
            self._cancel(script.in_time("departure_missing", known, 25))
        else:
            self._transfer(known, Mode.CONFERENCE if self._wants_doctor() else Mode.INFORMATION)
            self._depart(script.owed("departure_missing", known, 28))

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
        self.mission.run(0, self.victims, self.motive.support)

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
        decided = heard + script.delay(170)
        if script.slips("departure_unregulated"):
            departed = known + script.delay(30)
            script.expect("departure_unregulated", departed)
            self._depart(departed)
        elif script.lapse or self.victims[0].severe or script.chance(0.5):
            [nature] = script.random.choices(list(_NATURES), list(_NATURES.values()))
            if nature is Nature.CARENCE_SDRE_SDT and not script.lapse:
                self._send_sis(decided, nature)
                self._depart(decided + script.delay(400))
            else:
                self._send_sis(decided, Nature.CARENCE if script.lapse else nature)
                self._depart(script.owed("departure_missing", decided, 30))
        else:
            script.say(decided, Side.CRRA, ev.RegulationDecided, decision=Decision.NO_SIS)
            advised = decided + script.delay(40)
            script.say(advised, Side.CRRA, ev.RegulationDecided, decision=Decision.ADVICE)
            self._close()

    def _send_sis(self, at: int, nature: Nature) -> None:
        self.script.say(
            at, Side.CRRA, ev.RegulationDecided, decision=Decision.SEND_SIS, nature=nature
        )

    def _depart(self, at: int | None) -> None:
        script = self.script
        if at is None and script.chance(0.5):
            script.called_off()
            self._cancel(script.give_up())
        elif at is None:
            self._close()
        elif not script.lapse and script.chance(0.03):
            self._cancel(self.mission.recall(at))
        else:
            self.mission.run(at, self.victims, self.motive.support)
            self._close()

    def _cancel(self, at: int) -> None:
        self.script.say(at, self.side, ev.CaseClosed, reason=ev.Closure.CANCELLED)

    def _close(self) -> None:
        self.script.say(self.script.end + self.script.delay(90), self.side, ev.CaseClosed)
