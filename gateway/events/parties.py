"""Who may say what, and who may see what."""

from gateway.errors import Refusal
from gateway.events.base import Event, Side
from gateway.events.partner import (
    BilanAcknowledged,
    BilanSent,
    Decider,
    MessageRelayed,
    PartnerEvent,
    RegulationDecided,
    VictimOutcome,
)

# An allow-list, so that a field added later, or one that we do not know, stays with the CRRA.
_BILAN_FOR_CTA = frozenset(PartnerEvent.model_fields) | {
    "unit",
    "victim",
    "colour",
    "channel",
    "remote",
    "age",
    "sex",
    "triage",
    "reinforcement_requested",
}


def is_exercise(event: Event) -> bool:
    return isinstance(event, PartnerEvent) and bool(event.exercise)


def check_side(event: PartnerEvent, side: Side) -> None:
    """Refuse an event that this side may not send."""
    if event.SENT_BY not in (None, side):
        detail = f"type: {event.type} is sent by the {side.other.name}, not by the {side.name}"
    elif (
        isinstance(event, RegulationDecided | BilanAcknowledged)
        and side is Side.CTA
        and event.by is Decider.REGULATOR
    ):
        detail = f"by: the CTA may send {event.type} only as health_officer or on_call_doctor"
    else:
        return
    raise Refusal("wrong_side", detail, case_id=event.case_id, event_id=event.id)


def as_seen_by(event: Event, side: Side) -> Event | None:
    """Need to know: the event as that side may see it, or None if it may not see it at all."""
    if side is Side.CRRA:
        return event
    if isinstance(event, MessageRelayed) and event.clinical:
        return None
    if isinstance(event, BilanSent):
        allowed = _BILAN_FOR_CTA
    elif event.model_extra and isinstance(
        event, RegulationDecided | BilanAcknowledged | VictimOutcome
    ):
        allowed = frozenset(type(event).model_fields)
    else:
        return event
    return type(event).model_validate({name: getattr(event, name) for name in allowed})
