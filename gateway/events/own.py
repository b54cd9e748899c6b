"""What the gateway itself says. None of it holds the clinical part of a bilan."""

from typing import Literal

from pydantic import Field

from gateway.events.base import GATEWAY, Event, Instant, Name, Word
from gateway.events.partner import Nature


class Verdict(Word):
    REFLEX = "reflex"
    REFER = "refer"
    UNDETERMINED = "undetermined"
    REGULATE = "regulate"


class Severity(Word):
    CRITICAL = "critical"
    WARNING = "warning"
    INFO = "info"


class Owner(Word):
    """The side that can put an alert right."""

    CTA = "cta"
    CRRA = "crra"
    BOTH = "both"


class Clearance(Word):
    MET_LATE = "met_late"
    WITHDRAWN = "withdrawn"
    CANCELLED = "cancelled"
    EXPIRED = "expired"


class DeadlineState(Word):
    PENDING = "pending"
    MET = "met"
    MET_LATE = "met_late"
    LIFTED = "lifted"


class GatewayEvent(Event):
    source: Name = GATEWAY


class PolicyEvent(GatewayEvent):
    protocol: str = Field(description="The pack that decided.")
    protocol_version: str


class TriageAssessed(PolicyEvent):
    """The verdict, at the call and whenever the result changes."""

    type: Literal["triage.assessed"] = "triage.assessed"
    verdict: Verdict
    grounds: tuple[str, ...] = ()
    ask: tuple[str, ...] = Field((), description="Open findings, vital ones first.")
    advice: tuple[str, ...] = Field((), description="What to tell the caller, in French.")
    notify: tuple[str, ...] = ()
    ignored: tuple[str, ...] = Field((), description="Names that the pack does not know.")
    facts: tuple[str, ...] = Field((), description="The answers that decided, as name=value.")
    references: tuple[str, ...] = Field((), description="The paragraphs that decided.")
    notes: tuple[str, ...] = Field((), description="Instructions to the operator, in French.")
    level: int | None = Field(None, description="Belgium: 1 (most severe) to 6.")
    resources: tuple[str, ...] = Field((), description="What the pack proposes to send.")
    assumed: tuple[str, ...] = Field(
        (), description="The findings that were assumed or implied, not answered by the caller."
    )


class DepartureRequested(PolicyEvent):
    """To the CTA, once for each need: a departure is owed and none is known."""

    type: Literal["departure.requested"] = "departure.requested"
    units: tuple[str, ...] = Field((), description="The kinds of unit that the pack proposes.")
    grounds: tuple[str, ...] = Field((), description="Empty when the regulator asked.")
    nature: Nature | None = None
    references: tuple[str, ...] = ()
    arrive_within: float | None = Field(None, description="Seconds, if the regulator gave a delay.")


class AlertRaised(PolicyEvent):
    """Something owed is missing or late. `time` is when the rule was broken."""

    type: Literal["alert.raised"] = "alert.raised"
    alert_id: Name
    rule: str
    severity: Severity
    subject: str | None = Field(None, description="The unit, victim or service concerned.")
    message: str = Field(description="What to do next, in the territory's language.")
    translations: dict[str, str] = Field({}, description="The same message, by language.")
    escalate_to: str | None = None
    reference: str
    cause: str = Field(description="The id of the event that started the clock.")
    owner: Owner | None = Field(None, description="The side that can put it right.")
    for_cta: dict[str, str] = Field({}, description="What the CTA can do itself, by language.")
    for_crra: dict[str, str] = Field({}, description="What the CRRA can do itself, by language.")


class AlertEscalated(GatewayEvent):
    """A critical alert that its owner has not acknowledged climbs one step."""

    type: Literal["alert.escalated"] = "alert.escalated"
    alert_id: Name
    rule: str
    step: int = Field(description="From 1.")
    to: str = Field(description="The role to reach, as the pack names it.")
    owner: Owner | None = None


class AlertCleared(GatewayEvent):
    """The alert no longer stands."""

    type: Literal["alert.cleared"] = "alert.cleared"
    alert_id: Name
    rule: str
    subject: str | None = None
    reason: Clearance


class DeadlineUpdated(GatewayEvent):
    """In the journal only: a clock started or stopped. A pending one may be past its `due`."""

    type: Literal["deadline.updated"] = "deadline.updated"
    deadline_id: Name = Field(description="The same for every update of one deadline.")
    rule: str
    subject: str | None = None
    state: DeadlineState
    since: Instant
    due: Instant
    met_at: Instant | None = None
    reference: str


class LinkSuggested(GatewayEvent):
    """Two calls may be about one emergency. It changes no verdict and no alert."""

    type: Literal["link.suggested"] = "link.suggested"
    other_case_id: Name = Field(description="The earlier case.")
    other_partner: Name | None = Field(None, description="Whose own number that is, if anyone's.")
    reasons: tuple[str, ...] = Field(description="Among phone, address and position.")


class EventRejected(GatewayEvent):
    """To the sender: a message was refused. `case_id` is "unknown" if it could not be read."""

    type: Literal["event.rejected"] = "event.rejected"
    reason: str
    detail: str = Field(description="The field, and what was wrong.")
    partner: str
    event_id: str | None = None
    hub_code: int | None = Field(None, description="The Hub Santé error code, for a Hub message.")
    topic: str | None = None
    partition: int | None = None
    offset: int | None = None
