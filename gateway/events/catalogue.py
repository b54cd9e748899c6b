"""Every event type by name, and the way from plain data to an event."""

from collections.abc import Mapping
from typing import Any, TypeVar

from pydantic import ValidationError

from gateway import limits, text
from gateway.errors import Refusal, explain
from gateway.events import own, partner
from gateway.events.base import Event
from gateway.events.own import GatewayEvent
from gateway.events.partner import PartnerEvent

E = TypeVar("E", bound=Event)


def _by_name(*models: type[E]) -> dict[str, type[E]]:
    return {model.model_fields["type"].default: model for model in models}


PARTNER_TYPES: Mapping[str, type[PartnerEvent]] = _by_name(
    partner.CallReceived,
    partner.CallUpdated,
    partner.RegulationDecided,
    partner.DepartureTriggered,
    partner.TransferStarted,
    partner.TransferAccepted,
    partner.UnitStatus,
    partner.BilanSent,
    partner.BilanAcknowledged,
    partner.VictimOutcome,
    partner.AlertAcknowledged,
    partner.CaseClosed,
    partner.MessageRelayed,
    partner.RequestAnswered,
    partner.AlertShelved,
    partner.CaseLinked,
    partner.CaseUnlinked,
    partner.CaseRequalified,
)
GATEWAY_TYPES: Mapping[str, type[GatewayEvent]] = _by_name(
    own.TriageAssessed,
    own.DepartureRequested,
    own.AlertRaised,
    own.AlertCleared,
    own.DeadlineUpdated,
    own.EventRejected,
    own.AlertEscalated,
    own.LinkSuggested,
)
EVENT_TYPES: Mapping[str, type[Event]] = {**PARTNER_TYPES, **GATEWAY_TYPES}
_OPTIONAL_NAMES = frozenset(
    {"code", "operator", "other_case_id", "other_partner", "partner", "sex", "victim"}
)


def parse_event(data: Any) -> Event:
    """An event of any type from its flat JSON form. Raises Refusal."""
    return _parse(data, EVENT_TYPES)


def parse_partner_event(data: Any) -> PartnerEvent:
    """An event of a type that partners send, from its flat JSON form. Raises Refusal."""
    return _parse(data, PARTNER_TYPES)


def _parse(data: Any, types: Mapping[str, type[E]]) -> E:
    if not isinstance(data, dict):
        raise Refusal("invalid", f"an event is a JSON object, not {type(data).__name__}")
    name = data.get("type")
    if not isinstance(name, str):
        raise _refusal("invalid", "type: Field required, as text", data)
    name = name.strip().lower()
    if name not in types:
        hint = text.suggestion(name[:60], types)
        raise _refusal("unsupported", f"type: not one that can be sent here; {hint}", data)
    # null, or an empty name, means "not given", so that a field with a default takes it.
    given = {
        field: value
        for field, value in data.items()
        if value is not None and (value != "" or field not in _OPTIONAL_NAMES)
    }
    try:
        return types[name].model_validate(given | {"type": name})
    except ValidationError as error:
        too_large = any(problem["type"].endswith("too_long") for problem in error.errors())
        raise _refusal("too_large" if too_large else "invalid", explain(error), data) from None


def _refusal(reason: str, detail: str, data: dict[str, Any]) -> Refusal:
    def usable(value: Any) -> str | None:
        name = value.strip() if isinstance(value, str) else ""
        return name if 0 < len(name) <= limits.NAME_LENGTH and name.isprintable() else None

    return Refusal(
        reason, detail, case_id=usable(data.get("case_id")), event_id=usable(data.get("id"))
    )
