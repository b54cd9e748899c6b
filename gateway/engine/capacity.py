"""The limits on what one case may hold."""

from typing import TYPE_CHECKING

from gateway import events as ev
from gateway import limits
from gateway.events import name_key

if TYPE_CHECKING:
    from gateway.engine.case import Case

_ABOUT_A_VICTIM = ev.BilanSent | ev.BilanAcknowledged | ev.RegulationDecided | ev.VictimOutcome
_ABOUT_THE_CALL = (
    ev.Call | ev.TransferStarted | ev.TransferAccepted | ev.RequestAnswered | ev.CaseClosed
)


def excess(case: "Case", event: ev.PartnerEvent) -> str | None:
    """Why the case has no room for this event, if so."""
    if isinstance(event, ev.DepartureTriggered):
        # One departure may name many units, and each has its own deadlines.
        new = set(map(name_key, (*event.units, *(event.replaces or ())))) - case.units.keys()
        if new and len(case.units) + len(new) > limits.ITEMS:
            return f"units: this case would have more than {limits.ITEMS} units"
    full = _full(case, event)
    return full and f"case_id: this case already has {full}"


def _full(case: "Case", event: ev.PartnerEvent) -> str | None:
    if len(case.entries) >= limits.EVENTS_PER_CASE:
        return f"{limits.EVENTS_PER_CASE} events"
    most = limits.EVENTS_PER_SUBJECT
    if len(case.entries) < min(most, limits.CALL_EVENTS_PER_CASE):
        return None
    if isinstance(event, ev.UnitStatus):
        unit = case.units.get(name_key(event.unit))
        return f"{most} statuses of this unit" if unit and len(unit.statuses) >= most else None
    on_the_call = isinstance(event, ev.RegulationDecided) and event.decision.on_the_call
    if isinstance(event, _ABOUT_A_VICTIM) and not on_the_call:
        victim = case.victims.get(name_key(event.victim))
        return (
            f"{most} events about this victim" if victim and len(victim.entries) >= most else None
        )
    if on_the_call or isinstance(event, _ABOUT_THE_CALL):
        kinds = (case.calls.entries, case.transfers, case.acceptances, case.orders, case.answers)
        if (
            sum(len(kind) for kind in kinds) + len(case.closures.entries)
            >= limits.CALL_EVENTS_PER_CASE
        ):
            return f"{limits.CALL_EVENTS_PER_CASE} events about the call"
    return None
