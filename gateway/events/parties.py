"""Who may say what, and who may see what."""

import re
from functools import cache
from typing import Any

from gateway.errors import Refusal
from gateway.events.base import Event, Model, Side
from gateway.events.partner import (
    AlertShelved,
    BilanAcknowledged,
    BilanSent,
    CaseRequalified,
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
_NO_UNKNOWN_FIELDS = (BilanSent, BilanAcknowledged, RegulationDecided, VictimOutcome)
_FIELD = re.compile(r"[.\[]")
_NOT_LETTERS = re.compile("[^a-z]")


def is_exercise(event: Event) -> bool:
    return isinstance(event, PartnerEvent) and bool(event.exercise)


def check_side(event: PartnerEvent, side: Side) -> None:
    """Refuse an event that this side may not send."""
    if event.SENT_BY not in (None, side):
        detail = f"type: {event.type} is sent by the {side.other.name}, not by the {side.name}"
    elif (
        "by" in event.__dict__  # the quick test first
        and isinstance(event, RegulationDecided | BilanAcknowledged)
        and side is Side.CTA
        and event.by is Decider.REGULATOR
    ):
        detail = f"by: the CTA may send {event.type} only as health_officer or on_call_doctor"
    else:
        return
    raise Refusal("wrong_side", detail, case_id=event.case_id, event_id=event.id)


def as_seen_by(event: Event, side: Side, *, withhold_text: bool = False) -> Event | None:
    """Need to know: the event as that side may see it, or None if it may not see it at all.

    `withhold_text` is for an event of the CRRA in a territory that has that setting.
    """
    if side is Side.CRRA or not isinstance(event, PartnerEvent):
        return event
    if isinstance(event, MessageRelayed) and (event.clinical or withhold_text):
        return None
    fields, extra = event.__dict__, event.__pydantic_extra__ or {}
    hidden = _hidden_fields(type(event), withhold_text)
    closed = withhold_text or isinstance(event, _NO_UNKNOWN_FIELDS)
    if not (closed and extra) and not withhold_text and not event.unread:
        names = (*(name for name in hidden if fields[name] is not None), *filter(_medical, extra))
        if not names:
            return event
    shown = {name: value for name, value in fields.items() if name not in hidden}
    if not closed:
        shown |= {name: value for name, value in extra.items() if not _medical(name)}
    if withhold_text:
        shown |= {name: _known_part(v) for name, v in shown.items() if isinstance(v, Model)}
        shown |= {"unread": None}
    elif event.unread:
        # What could not be read is as clinical as its field was.
        unread = {p: text for p, text in event.unread.items() if _FIELD.split(p)[0] in shown}
        shown["unread"] = {p: text for p, text in unread.items() if not _medical(p)} or None
    seen = type(event).model_validate(shown)
    return event if seen == event else seen


@cache
def _hidden_fields(kind: type[PartnerEvent], withhold_text: bool) -> frozenset[str]:
    if kind is BilanSent:
        return frozenset(kind.model_fields.keys() - _BILAN_FOR_CTA)
    free = {"note"} | ({"reason"} if kind in (CaseRequalified, AlertShelved) else set())
    return frozenset(kind.model_fields.keys() & {"medical_note", *(free if withhold_text else ())})


def _medical(name: str) -> bool:
    """Also a near miss, and the name that a record of an earlier release gives it."""
    return "medicalnote" in _NOT_LETTERS.sub("", name.lower())


def _known_part(value: Model) -> dict[str, Any]:
    return dict(value.__dict__)
