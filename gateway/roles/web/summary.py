"""A case's summary, as a fold of its journal entries. It judges nothing: the rules did.

It is made from the least that any side may see, so that lists and searches can leak nothing.
"""

import math
from collections.abc import Mapping
from datetime import UTC, datetime

from pydantic import BaseModel, Field

from gateway import events as ev
from gateway.cases.folded import news
from gateway.client.models import Case, Deadline, Request, Unit, Victim, Waiting
from gateway.config import Partner
from gateway.engine.instants import SECOND, from_seconds
from gateway.events import Status, name_key
from gateway.log.numbering import Number, Numbering
from gateway.log.records import JournalEntry
from gateway.roles.web import search
from gateway.roles.web.waiting import Questions

_BUSY = (Status.DEPARTED, Status.ON_SCENE, Status.TRANSPORTING)
_RELEASED = (Status.AVAILABLE, Status.UNAVAILABLE)
_REQUESTS_TO_SPEAK = (Status.MESSAGE, Status.URGENT_MESSAGE)
_ANY_TIME = 1e11


def label(number: Number) -> str:
    """A number as one text, for the copy's tables."""
    return f"{number.territory} {number.owner or ''} {number.case_id}"


class Summary(Case):
    """The public summary, and what it takes to go on folding."""

    key: str
    lead: Number
    first_entries: dict[str, int]
    """By number. Earlier entries are of an expired case, or an exercise, that had the same."""
    news: float = 0
    """What its expiry counts from, as in the rules: its last event, or a request's deadline."""
    numbered: bytes | None = None
    away: bool = False
    """All that a territory keeps of a number that one of its partners linked to a neighbour's."""
    guests: list[str] = Field(default_factory=list)
    stamps: dict[str, float] = Field(default_factory=dict)
    """The event time of each value, so that a late event does not undo a newer one."""
    called: list[str] = Field(default_factory=list)
    closed: list[str] = Field(default_factory=list)
    last_closure: ev.Closure | None = None
    questions: Questions = Field(default_factory=Questions)
    terms: list[str] = Field(default_factory=list)
    """Every call's address and phone, to search in."""

    @property
    def numbering(self) -> Numbering | None:
        return Numbering.decode(self.numbered) if self.numbered else None

    @property
    def all_numbers(self) -> tuple[Number, ...]:
        return numbering.numbers if (numbering := self.numbering) else (self.lead,)

    @property
    def active(self) -> bool:
        """One side's closing does not take a case off the board while anything is under way."""
        busy = any(unit.status in _BUSY and not unit.replaced for unit in self.units)
        return not self.closure or bool(self.alerts or self.deadlines or self.waiting) or busy

    @property
    def next_due(self) -> float | None:
        """Of the deadlines that can still be met."""
        ahead = (d.due.timestamp() for d in self.deadlines if d.deadline_id not in self.alerts)
        return next(ahead, None)

    def takes(self, entry: JournalEntry) -> bool:
        """False for what stays on the other side of a link between two territories."""
        if self.away or not entry.side:
            return bool(entry.side) or not self.away
        parties = numbering.names if (numbering := self.numbering) else ()
        return entry.number.territory == self.territory or entry.event.source in parties

    def holds(self, entry: JournalEntry, position: int) -> bool:
        """False for an entry of its namesake: an exercise, an earlier case or a later one."""
        if position < self.first_entries.get(label(entry.number), 0):
            return False
        if not isinstance(entry.event, ev.PartnerEvent):
            return not self.exercise
        in_time = datetime.fromtimestamp(entry.received, UTC) <= self.updated
        return bool(entry.event.exercise) == self.exercise and in_time

    def gives_way_to(self, entry: JournalEntry, life: float) -> bool:
        """After `life` seconds without news, a number starts afresh; a real case ends a drill."""
        expired = entry.received - self.news > life
        return expired or (self.exercise and not ev.is_exercise(entry.event))

    def settle(self) -> None:
        """Work out what depends on several entries."""
        is_closed = self.closed and set(self.called) <= set(self.closed)
        self.closure = self.last_closure if is_closed else None
        since = self.stamps["last_closure "] if is_closed else 0
        engaged = any(u.status not in _RELEASED and not u.replaced for u in self.units)
        self.waiting = [self._now(one, engaged) for one in self.questions.open(since, self.verdict)]

    @staticmethod
    def _now(one: Waiting, engaged: bool) -> Waiting:
        """A request that a unit already answers need not ring."""
        return one.model_copy(update={"rings": False}) if one.kind == "request" and engaged else one


def opens(entry: JournalEntry) -> bool:
    silent = ev.AlertAcknowledged | ev.AlertShelved | ev.MessageRelayed
    return isinstance(entry.event, ev.PartnerEvent) and not isinstance(entry.event, silent)


def fold(case: Summary, entry: JournalEntry, partners: Mapping[str, Partner]) -> None:
    event = entry.event
    if not case.takes(entry):
        return
    if not isinstance(event, ev.PartnerEvent):
        _note(case, event)
    elif bool(event.exercise) == case.exercise:
        received = datetime.fromtimestamp(entry.received, UTC)
        time = min(event.time, received)
        case.updated = max(case.updated, received)
        case.news = max(case.news, news(event, from_seconds(entry.received)) / SECOND)
        public = ev.as_seen_by(event, ev.Side.CTA, withhold_text=entry.side is ev.Side.CRRA)
        if isinstance(public, ev.PartnerEvent):
            case.opened = min(case.opened, time)
            _hear(case, public, entry, time)
            case.questions.hear(entry, time, partners)


def _hear(case: Summary, event: ev.PartnerEvent, entry: JournalEntry, time: datetime) -> None:
    def update(target: BaseModel, scope: str, **values: object) -> None:
        for name, value in values.items():
            if value is not None and at >= case.stamps.get(key := f"{name} {scope}", -math.inf):
                case.stamps[key] = at
                setattr(target, name, value)

    at, number = time.timestamp(), label(entry.number)
    match event:
        case ev.UnitStatus() if event.status not in _REQUESTS_TO_SPEAK:
            unit = _unit(case, event.unit, time)
            update(unit, name_key(unit.name), status=event.status, since=time)
        case ev.Call(location=location):
            if entry.number != case.lead:  # Another caller only adds to the first.
                at -= _ANY_TIME
            if not case.taken_by or (entry.number == case.lead and number not in case.called):
                case.taken_by = entry.side
            if type(event) is ev.CallReceived:
                _add(case.called, number)
            update(case, "", place=event.place, complaints=event.complaints, code=event.code)
            update(case, "", rescue=event.rescue)
            if location:
                update(case, "", city=location.city, address=location.address)
            if len(case.terms) < search.MOST_TERMS:
                _add(case.terms, *search.terms(event))
        case ev.DepartureTriggered():
            for name in event.replaces or ():
                update(_unit(case, name, time), name_key(name), replaced=True)
            for name in event.units:
                unit = _unit(case, name, time)
                over = unit.replaced or unit.status in _RELEASED
                update(unit, name_key(name), replaced=False)
                if over and time > unit.since and not unit.replaced:  # a new mission
                    unit.status, unit.since = None, time
                    case.stamps[f"status {name_key(name)}"] = at
                    case.stamps[f"since {name_key(name)}"] = at
        case ev.BilanSent(victim=name):
            update(_victim(case, name), name_key(name), colour=event.colour, triage=event.triage)
        case ev.RegulationDecided(victim=name) if not event.decision.on_the_call:
            values = {"decision": event.decision, "destination": event.destination}
            update(_victim(case, name), name_key(name), **values)
        case ev.RegulationDecided(decision=ev.Decision.SEND_SIS):
            request = Request(nature=event.nature, arrive_within=event.arrive_within)
            update(case, "", request=request)
        case ev.RequestAnswered() if case.request and at >= case.stamps["request "]:
            update(case.request, "", answer=event.answer.value, arrive_within=event.arrive_within)
        case ev.VictimOutcome(victim=name) if event.outcome is not ev.Outcome.NO_VICTIM:
            values = {"outcome": event.outcome, "destination": event.destination}
            update(_victim(case, name), name_key(name), **values)
        case ev.CaseClosed():
            _add(case.closed, number)
            update(case, "", last_closure=event.reason)
        case ev.TransferStarted(partner=str(guest)) if guest in entry.recipients:
            _add(case.guests, guest)


def _note(case: Summary, event: ev.Event) -> None:
    match event:
        case ev.DeadlineUpdated():
            running = [d for d in case.deadlines if d.deadline_id != event.deadline_id]
            if event.state is ev.DeadlineState.PENDING:
                running.append(Deadline.model_validate(event, from_attributes=True))
            case.deadlines = sorted(running, key=lambda deadline: deadline.due)
        case ev.TriageAssessed():
            case.verdict, case.level, case.grounds = event.verdict, event.level, event.grounds
            case.assumed = event.assumed
        case ev.AlertRaised():
            case.alerts[event.alert_id] = event.severity
        case ev.AlertCleared():
            case.alerts.pop(event.alert_id, None)


def _add(known: list[str], *more: str) -> None:
    known += (one for one in more if one not in known)


def _unit(case: Summary, name: str, time: datetime) -> Unit:
    if not (unit := next((u for u in case.units if name_key(u.name) == name_key(name)), None)):
        case.units.append(unit := Unit(name=name, since=time))
    return unit


def _victim(case: Summary, name: str) -> Victim:
    if not (victim := next((v for v in case.victims if name_key(v.name) == name_key(name)), None)):
        case.victims.append(victim := Victim(name=name))
    return victim
