"""What each role may do."""

from typing import Literal

from gateway import events as ev
from gateway.config.web import UserRole

Role = Literal["partner", "board"] | UserRole
Right = Literal["watch", "read", "acknowledge", "act", "decide", "publish", "audit"]

RIGHTS: dict[str, tuple[Right, ...]] = {
    "partner": ("watch", "read", "acknowledge", "publish"),
    "board": ("watch", "read", "acknowledge"),
    "wall": ("watch",),
    "operator": ("watch", "read", "acknowledge", "act"),
    "regulator": ("watch", "read", "acknowledge", "act", "decide"),
    "auditor": ("audit",),
}
IN_WORDS: dict[Right, str] = {
    "watch": "see cases and alerts",
    "read": "open or search cases",
    "acknowledge": "acknowledge an alert",
    "act": "act on a case or shelve an alert",
    "decide": "decide: only a regulator does",
    "publish": "publish or read the inbox",
    "audit": "read the audit trail",
}
PEOPLE = frozenset({"operator", "regulator", "auditor"})
"""Each has a name, and a sign-in that expires."""

_EITHER_SIDE = (
    ev.CallReceived,
    ev.CallUpdated,
    ev.TransferStarted,
    ev.TransferAccepted,
    ev.UnitStatus,
    ev.CaseClosed,
    ev.CaseRequalified,
    ev.CaseLinked,
    ev.CaseUnlinked,
)
_ONE_SIDE: dict[ev.Side, tuple[type[ev.PartnerEvent], ...]] = {
    ev.Side.CTA: (ev.DepartureTriggered, ev.RequestAnswered, ev.BilanSent, ev.VictimOutcome),
    ev.Side.CRRA: (ev.BilanAcknowledged,),
}


def acts(role: str, side: ev.Side) -> list[str]:
    """The types of event that a user may send."""
    models: list[type[ev.PartnerEvent]] = []
    if "act" in RIGHTS[role]:
        models += *_EITHER_SIDE, *_ONE_SIDE[side]
    if "decide" in RIGHTS[role] and side is ev.Side.CRRA:
        models.append(ev.RegulationDecided)
    return [model.model_fields["type"].default for model in models]
