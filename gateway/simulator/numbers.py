"""One story under several case numbers: the other service's own, a second caller's, a stray one.

Each is marked by a letter. A link may be late, but no later than the first deadline that it bears
on, so it adds no alert. The exception is a lapse, whose alerts the link withdraws.
"""

from typing import Any

from gateway import events as ev
from gateway.events import Clearance, Closure, Decision, Side, Status
from gateway.simulator import fiction
from gateway.simulator.oracle import DELAYS
from gateway.simulator.script import Line, Script

_OTHER_SERVICE, _SECOND_CALLER, _STRAY = "S", "D", "X"


def renumber(script: Script) -> None:
    calls = script.said(ev.CallReceived, ev.CallUpdated)
    if script.lapse == "call_missing" or not calls:
        return
    if not (script.lapse or script.shape) and calls[0].at == calls[-1].at:
        if script.chance(0.08):
            _second_caller(script, calls[0])
        elif script.chance(0.04):
            _wrong_link(script)
    _own_number(script, calls)


def _own_number(script: Script, calls: list[Line]) -> None:
    side = calls[0].side.other
    lines = [line for line in script.said() if line.side is side and not line.number]
    if not lines:
        return
    for line in lines:
        line.number = _OTHER_SERVICE
    first = lines[0]
    closures = [line for line in script.said(ev.CaseClosed) if not line.number]
    if script.lapse is None and first.kind is ev.TransferAccepted and script.chance(0.5):
        # The service that is called opens a file of its own, with what it has been told.
        told: dict[str, Any] = {}
        for call in calls:
            told |= call.fields if call.at <= first.at else {}
        first = _under(script, _OTHER_SERVICE, first.at, side, ev.CallReceived, **told)
        script.lines.insert(0, script.lines.pop())
    for closure in closures:
        if closure.at >= first.at:
            _under(script, _OTHER_SERVICE, closure.at, side, ev.CaseClosed, **closure.fields)
    if not script.lapse and side is Side.CRRA and script.chance(0.25):
        _link(script, _soon_after(script, first, lines), script.random.choice(list(Side)), side)
    elif script.chance(0.3):
        for line in first, *lines:  # this system stamps every event
            line.fields["other_case_id"] = ""
    else:
        first.fields["other_case_id"] = ""


def forgotten_link(script: Script) -> None:
    """A well-run call whose two numbers are linked only once each has raised an alert."""
    script.say(0, Side.CTA, ev.CallReceived, **_mild_call(script))
    script.say(started := script.in_time("transfer_missing", 0, 45), Side.CTA, ev.TransferStarted)
    accepted = script.in_time("transfer_unanswered", started, 14)
    _under(script, _OTHER_SERVICE, accepted, Side.CRRA, ev.TransferAccepted)
    unanswered, no_call = DELAYS["transfer_unanswered"], DELAYS["call_missing"]
    script.expect("transfer_unanswered", started + unanswered, cleared=Clearance.WITHDRAWN)
    script.expect("call_missing", accepted + no_call, None, Clearance.WITHDRAWN, _OTHER_SERVICE)
    linked = script.past(accepted, no_call) + script.delay(5, most=10)
    _link(script, linked, script.random.choice(list(Side)), Side.CRRA)
    decided = script.in_time("regulation_missing", accepted, 60, after=linked)
    _under(
        script, _OTHER_SERVICE, decided, Side.CRRA, ev.RegulationDecided, decision=Decision.NO_SIS
    )
    script.say(decided + script.delay(90), Side.CTA, ev.CaseClosed)


def _mild_call(script: Script) -> dict[str, Any]:
    who = {"location": fiction.location(script.random), "caller": fiction.caller(script.random)}
    return {"place": "home", "complaints": ("malaise",), "findings": {"speaks": True}, **who}


def _soon_after(script: Script, first: Line, lines: list[Line]) -> int:
    """Before anything that the two numbers owe each other falls due."""
    shortest = min(DELAYS.values()) * (1 - script.margin)
    limits = [limit for at, limit in script.limits if at >= first.at]
    decisions = [line.at for line in lines if line.kind is ev.RegulationDecided]
    return max(first.at, int(min(first.at + script.delay(10, most=shortest), *limits, *decisions)))


def _link(script: Script, at: int, by: Side, owner: Side) -> None:
    here, there = (_OTHER_SERVICE, "") if by is owner else ("", _OTHER_SERVICE)
    _under(script, here, at, by, ev.CaseLinked, other_case_id=there)


def _second_caller(script: Script, call: Line) -> None:
    """A witness rings too. The CTA links that call, then cancels it as a duplicate."""
    if (at := _while_on_the_way(script)) is None:
        return
    told = call.fields | {"caller": fiction.caller(script.random), "dialled": "112"}
    second = _under(script, _SECOND_CALLER, at, Side.CTA, ev.CallReceived, **told)
    if script.chance(0.5):
        second.fields["other_case_id"] = ""
    else:
        at += script.delay(8, most=min(DELAYS.values()) * (1 - script.margin))
        _under(script, _SECOND_CALLER, at, Side.CTA, ev.CaseLinked, other_case_id="")
    at += script.delay(30)
    _under(script, _SECOND_CALLER, at, Side.CTA, ev.CaseClosed, reason=Closure.CANCELLED)


def _wrong_link(script: Script) -> None:
    """An unrelated call for advice is linked by mistake, and unlinked."""
    if (at := _while_on_the_way(script)) is None:
        return
    steps: list[tuple[type[ev.PartnerEvent], dict[str, Any]]] = [
        (ev.CallReceived, _mild_call(script)),
        (ev.CaseLinked, {"other_case_id": ""}),
        (ev.CaseUnlinked, {"other_case_id": ""}),
        (ev.RegulationDecided, {"decision": Decision.NO_SIS}),
        (ev.CaseClosed, {}),
    ]
    for kind, fields in steps:
        _under(script, _STRAY, at, Side.CRRA, kind, **fields)
        at += script.delay(15, most=30)


def _while_on_the_way(script: Script) -> int | None:
    """A time after the departure and the transfers, in a case that goes to its end."""
    statuses = script.said(ev.UnitStatus)
    if not any(line.fields["status"] is Status.ON_SCENE for line in statuses):
        return None
    opening = script.said(ev.DepartureTriggered, ev.TransferStarted, ev.TransferAccepted)
    return opening[-1].at + script.delay(40)


def _under(
    script: Script, number: str, at: int, side: Side, kind: type[ev.PartnerEvent], **fields: Any
) -> Line:
    line = script.say(at, side, kind, **fields)
    line.number = number
    return line
