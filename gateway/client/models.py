"""The bodies of the HTTP API. The server answers with these very models.

Released clients validate strictly, so no enum here gains a value, and a new list of kinds is text.
"""

from datetime import datetime
from enum import StrEnum
from typing import Annotated, Any, Literal

from pydantic import BaseModel, BeforeValidator, Field, SerializeAsAny

from gateway import events as ev


def _typed(value: Any) -> Any:
    """A type from a later release stays a plain Event."""
    model = ev.EVENT_TYPES.get(value.get("type", "")) if isinstance(value, dict) else None
    return model.model_validate(value) if model else value


AnyEvent = Annotated[SerializeAsAny[ev.Event], BeforeValidator(_typed)]


class Problem(BaseModel):
    """RFC 9457 problem details."""

    type: str = "about:blank"
    title: str
    status: int
    detail: str = Field(description="The place and the cause.")
    reason: str | None = Field(None, description="For a refused message: as in event.rejected.")


class Result(BaseModel):
    """What became of one message."""

    accepted: bool
    case_id: str | None = None
    ids: list[str] = Field([], description="Its events. A Hub Santé message may hold several.")
    reason: str | None = None
    detail: str | None = None
    warnings: list[str] = Field([], description="What was repaired or left unread, by field.")


class Receipt(BaseModel):
    accepted: int
    rejected: int
    results: list[Result] = Field(description="In the order of the request.")


class Act(BaseModel):
    event: AnyEvent = Field(description="As it was published, with its time and your name.")


class Delivery(BaseModel):
    cursor: str = Field(description="Resumes just after this delivery.")
    territory: str
    repeat: bool = Field(description="History of a neighbour's case that was just passed to you.")
    event: AnyEvent


class InboxPage(BaseModel):
    deliveries: list[Delivery]
    cursor: str = Field(description="Give it to the next request, even if nothing came.")


class CaseState(StrEnum):
    OPEN = "open"
    CLOSED = "closed"
    EXPIRED = "expired"


class Unit(BaseModel):
    name: str
    status: ev.Status | None = Field(None, description="None: engaged, with no status yet.")
    since: datetime
    replaced: bool = False


class Victim(BaseModel):
    name: str
    colour: ev.Colour | None = None
    triage: ev.Urgency | None = None
    decision: ev.Decision | None = None
    outcome: ev.Outcome | None = None
    destination: str | None = None


class Deadline(BaseModel):
    deadline_id: str = Field(description="Also the alert's id, if it comes to one.")
    rule: str
    subject: str | None = None
    since: datetime
    due: datetime


class Number(BaseModel):
    case_id: str
    partner: str | None = Field(None, description="Whose own number it is, if anyone's.")


class Suggestion(BaseModel):
    """A case that may be the same emergency."""

    other_case_id: str
    other_partner: str | None = None
    reasons: tuple[str, ...]


class Request(BaseModel):
    """The regulator's latest send_sis, and the CTA's answer."""

    nature: ev.Nature | None = None
    arrive_within: float | None = None
    answer: str | None = None


class Waiting(BaseModel):
    """Something that one room has to answer."""

    kind: str = Field(description="conference, bilan, decision, urgent_message or request.")
    side: ev.Side = Field(description="Who must answer.")
    since: datetime
    rings: bool = False
    unit: str | None = None
    victim: str | None = None
    colour: ev.Colour | None = None
    triage: ev.Urgency | None = None
    nature: ev.Nature | None = None
    arrive_within: float | None = None
    for_partner: str | None = Field(None, description="Of a conference that names a neighbour.")


class Case(BaseModel):
    """Where a case stands. It holds nothing that the CTA side may not see."""

    territory: str
    case_id: str
    state: CaseState = CaseState.OPEN
    exercise: bool = False
    opened: datetime
    updated: datetime = Field(description="When a partner last sent something.")
    revision: int = Field(0, description="Changes with the timeline.")
    taken_by: ev.Side | None = None
    place: str | None = None
    city: str | None = None
    complaints: tuple[str, ...] = ()
    code: str | None = None
    verdict: ev.Verdict | None = None
    level: int | None = None
    grounds: tuple[str, ...] = ()
    closure: ev.Closure | None = None
    units: list[Unit] = Field(default_factory=list)
    victims: list[Victim] = Field(default_factory=list)
    deadlines: list[Deadline] = Field(default_factory=list, description="Running, soonest first.")
    alerts: dict[str, ev.Severity] = Field(default_factory=dict, description="Open, by id.")
    partner: str | None = Field(None, description="Whose own number `case_id` is, if anyone's.")
    aliases: list[str] = Field(default_factory=list, description="Its other numbers.")
    numbers: list[Number] = Field(default_factory=list, description="All, and whose they are.")
    suggestions: list[Suggestion] = Field(default_factory=list)
    waiting: list[Waiting] = Field(default_factory=list)
    assumed: tuple[str, ...] = ()
    rescue: bool | None = None
    request: Request | None = None
    address: str | None = Field(None, description="With a timeline or a search, which are audited.")


class QueueItem(Waiting):
    territory: str
    case_id: str
    partner: str | None = Field(None, description="Whose own number `case_id` is, if anyone's.")
    city: str | None = None
    complaints: tuple[str, ...] = ()
    code: str | None = None
    verdict: ev.Verdict | None = None
    grounds: tuple[str, ...] = ()
    other_case_id: str | None = Field(None, description="Of a suggestion, whose kind is link.")
    other_partner: str | None = None
    reasons: tuple[str, ...] = ()


class Queue(BaseModel):
    items: list[QueueItem]
    total: int


class CasePage(BaseModel):
    cases: list[Case]
    total: int = Field(description="How many match, on all pages.")


class Vital(BaseModel):
    fr: str
    en: str
    unit: str


class TimelineEntry(BaseModel):
    lane: Literal["cta", "gateway", "crra"]
    received: datetime
    withheld: bool = Field(description="Its clinical part was removed for your side.")
    event: AnyEvent
    vitals: dict[str, Vital] | None = Field(
        None,
        description="For a bilan's known vitals: the label, and the unit that its value lacks.",
    )


class Timeline(BaseModel):
    case: Case
    entries: list[TimelineEntry] = Field(description="In the order that the gateway knew them.")
    next: int | None = Field(None, description="If there is more: the `offset` of the next page.")


class Acknowledgement(BaseModel):
    partner: str
    side: ev.Side
    operator: str | None = None
    time: datetime


class Shelving(BaseModel):
    partner: str
    operator: str | None = None
    reason: str | None = None
    time: datetime
    until: datetime


class Escalation(BaseModel):
    step: int
    to: str
    time: datetime


class Alert(BaseModel):
    territory: str
    raised: ev.AlertRaised
    cleared: ev.AlertCleared | None = None
    acknowledgements: list[Acknowledgement] = Field([], description="Each partner's first.")
    city: str | None = None
    case_id: str | None = Field(None, description="The case's number now, as you know it.")
    partner: str | None = Field(None, description="Whose own number that is, if anyone's.")
    own: bool = Field(True, description="Your side can put it right.")
    shelved: Shelving | None = Field(None, description="By your partner, while that lasts.")
    escalations: list[Escalation] = []


class AlertPage(BaseModel):
    alerts: list[Alert]
    total: int


class Trouble(StrEnum):
    LOG_DOWN = "log_down"
    COPY_BEHIND = "copy_behind"
    RULES_SILENT = "rules_silent"
    RULES_STALLED = "rules_stalled"


class Fault(BaseModel):
    kind: str = Field(description="input_stalled, webhook_down, push_silent, log_reset….")
    subject: str | None = Field(None, description="The partner or the webhook.")
    since: datetime | None = None


class Refused(BaseModel):
    """A message that did not get through, without its content."""

    id: str
    time: datetime
    partner: str = Field(description="Its author.")
    side: ev.Side | None = None
    reason: str
    case_id: str | None = None
    hub_code: int | None = None
    detail: str | None = Field(None, description="For its author alone.")


class Counts(BaseModel):
    """Exercises are left out."""

    cases: int
    alerts: dict[ev.Severity, int]
    unacknowledged: dict[ev.Severity, int] = Field(description="By your own partner.")
    own: dict[ev.Severity, int] = Field(
        {}, description="Your side's, which you have neither acknowledged nor shelved."
    )
    waiting: int = Field(0, description="In your queue.")
    ringing: int = 0


class Status(BaseModel):
    time: datetime
    revision: str = Field(description="Changes when cases or alerts may have.")
    troubles: list[Trouble] = Field(description="Empty when what you read can be trusted.")
    counts: Counts
    name: str = Field(description="The token's.")
    partner: str
    side: ev.Side
    territory: str
    timezone: str
    language: str
    role: str = "partner"
    may: list[str] = Field([], description="Your role's rights.")
    acts: list[str] = Field([], description="The types that you may send to /v1/acts.")
    expires: datetime | None = None
    csrf: str | None = Field(None, description="Signed in by cookie: send it as X-CSRF-Token.")
    faults: list[Fault] = []
    refusals: list[Refused] = Field([], description="The territory's, of the last hour.")


class SignIn(BaseModel):
    token: str
    expires: datetime | None = None


class Provider(BaseModel):
    name: str
    label: str
    url: str


class Providers(BaseModel):
    providers: list[Provider]


class AuditRecord(BaseModel):
    time: datetime
    token: str = Field(description="Its id, or the provider and its id for the person.")
    name: str
    partner: str
    role: str
    route: str
    territory: str
    case_id: str
    event_id: str = Field(description="Empty if no one event was shown.")
    content: str = Field(description="clinical, or personal: a name, phone, address or note.")


class AuditPage(BaseModel):
    records: list[AuditRecord]
    total: int


class Question(BaseModel):
    name: str
    text: str
    kind: Literal["finding", "measure", "number", "choice"] = Field(
        description="Answer in `findings`, in `measures`, or else in the call's field `name`."
    )
    options: dict[str, str] = Field({}, description="Of a choice: each label by its name.")


class Term(BaseModel):
    field: Literal["code", "complaints", "grounds", "findings"] = Field(
        description="The field of a call that takes `name`."
    )
    name: str
    label: str


class Matches(BaseModel):
    matches: list[Term] = Field(description="Best first.")


class Triage(BaseModel):
    """The fields of `triage.assessed`, and what to ask next."""

    protocol: str
    protocol_version: str
    verdict: ev.Verdict
    level: int | None = None
    grounds: tuple[str, ...] = ()
    ask: tuple[str, ...] = ()
    question: Question | None = Field(None, description="The next to put to the caller.")
    checks: list[Term] = Field(
        [], description="With no question left and no departure: what would still send help."
    )
    advice: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    notify: tuple[str, ...] = ()
    resources: tuple[str, ...] = ()
    ignored: tuple[str, ...] = ()
    facts: tuple[str, ...] = ()
    references: tuple[str, ...] = ()
    assumed: tuple[str, ...] = ()
    warnings: list[str] = []


class Vocabulary(BaseModel):
    """The words that a territory's pack understands, each with its French label or question."""

    protocol: str
    protocol_version: str
    title: str
    places: dict[str, str]
    complaints: dict[str, str]
    codes: dict[str, str] = Field(description="A département's codes, or Belgium's protocols.")
    grounds: dict[str, str]
    stated: list[str] = Field(description="The grounds that no question leads to.")
    findings: dict[str, str]
    volunteered: list[str] = Field(description="The findings that are never asked.")
    measures: dict[str, str]
    levels: dict[int, str]
    resources: dict[str, str]
    roles: dict[str, dict[str, str]] = Field(description="For `escalate_to`, by language.")
    hospitals: list[str] = []
    vitals: dict[str, Vital] = {}
    colours: list[ev.Colour] = Field([], description="Those that its bilans take.")
    rules: dict[str, dict[str, str]] = Field({}, description="Their titles, by language.")
