"""A case's summary, as a fold of its journal entries. It judges nothing: the rules did."""

from datetime import UTC, datetime

from pydantic import Field

from gateway import events as ev
from gateway import text
from gateway.client.models import Case, Deadline, Unit, Victim
from gateway.events import Status
from gateway.log.records import JournalEntry

_BUSY = (Status.DEPARTED, Status.ON_SCENE, Status.TRANSPORTING)
_REQUESTS_TO_SPEAK = (Status.MESSAGE, Status.URGENT_MESSAGE)


class Summary(Case):
    """The public summary, and what it takes to go on folding."""

    first_entry: int
    """Earlier entries are of an expired case, or an exercise, that had the same id."""
    guests: list[str] = Field(default_factory=list)
    stamps: dict[str, float] = Field(default_factory=dict)
    """The event time of each value, so that a late event does not undo a newer one."""

    @property
    def active(self) -> bool:
        """One side's closing does not take a case off the board while anything is under way."""
        busy = any(unit.status in _BUSY for unit in self.units)
        return not self.closure or bool(self.alerts or self.deadlines) or busy

    @property
    def next_due(self) -> float | None:
        """Of the deadlines that can still be met."""
        ahead = (d.due.timestamp() for d in self.deadlines if d.deadline_id not in self.alerts)
        return next(ahead, None)

    @property
    def words(self) -> str:
        words = " ".join((self.case_id, self.city or "", *(unit.name for unit in self.units)))
        return words.lower() if words.isascii() else text.fold(words)

    def holds(self, event: ev.Event, received: datetime) -> bool:
        """False for an entry of its namesake: an exercise, or a later case with no summary yet."""
        if not isinstance(event, ev.PartnerEvent):
            return not self.exercise
        return bool(event.exercise) == self.exercise and received <= self.updated


def fold(case: Summary | None, entry: JournalEntry, number: int, life: float) -> Summary | None:
    """`number` is the entry's own; after `life` seconds without news, an id starts afresh."""
    event = ev.as_seen_by(entry.event, ev.Side.CTA)
    if isinstance(entry.event, ev.PartnerEvent):
        received, exercise = datetime.fromtimestamp(entry.received, UTC), bool(entry.event.exercise)
        if case is None or _starts_afresh(case, received, exercise, life):
            if event is None or isinstance(event, ev.AlertAcknowledged | ev.MessageRelayed):
                return case
            case = Summary(
                territory=entry.territory,
                case_id=event.case_id,
                exercise=exercise,
                opened=min(event.time, received),
                updated=received,
                first_entry=number,
            )
        if exercise == case.exercise:
            case.updated = max(case.updated, received)
            if isinstance(event, ev.PartnerEvent):
                _hear(case, event, entry, min(event.time, received))
    elif case and event:
        _note(case, event)
    if case:
        case.revision = number
    return case


def _starts_afresh(case: Summary, received: datetime, exercise: bool, life: float) -> bool:
    return (received - case.updated).total_seconds() > life or (case.exercise and not exercise)


def _hear(case: Summary, event: ev.PartnerEvent, entry: JournalEntry, time: datetime) -> None:
    def update(target: Case | Unit | Victim, scope: str, **values: object) -> None:
        for name, value in values.items():
            if value is not None and at >= case.stamps.get(key := f"{name} {scope}", 0):
                case.stamps[key] = at
                setattr(target, name, value)

    at = time.timestamp()
    case.opened = min(case.opened, time)
    match event:
        case ev.UnitStatus() if event.status not in _REQUESTS_TO_SPEAK:
            update(_unit(case, event.unit, time), event.unit, status=event.status, since=time)
        case ev.Call(location=location):
            case.taken_by = case.taken_by or entry.side
            update(case, "", place=event.place, complaints=event.complaints, code=event.code)
            update(case, "", city=location.city if location else None)
        case ev.DepartureTriggered():
            for name in event.units:
                _unit(case, name, time)
        case ev.BilanSent(victim=name):
            update(_victim(case, name), name, colour=event.colour, triage=event.triage)
        case ev.RegulationDecided(victim=name) if not event.decision.on_the_call:
            update(_victim(case, name), name, decision=event.decision)
        case ev.VictimOutcome(victim=name) if event.outcome is not ev.Outcome.NO_VICTIM:
            update(_victim(case, name), name, outcome=event.outcome)
        case ev.CaseClosed():
            update(case, "", closure=event.reason)
        case ev.TransferStarted(partner=str(guest)):
            if guest in entry.recipients and guest not in case.guests:
                case.guests.append(guest)


def _note(case: Summary, event: ev.Event) -> None:
    match event:
        case ev.DeadlineUpdated():
            running = [d for d in case.deadlines if d.deadline_id != event.deadline_id]
            if event.state is ev.DeadlineState.PENDING:
                running.append(Deadline.model_validate(event, from_attributes=True))
            case.deadlines = sorted(running, key=lambda deadline: deadline.due)
        case ev.TriageAssessed():
            case.verdict, case.level, case.grounds = event.verdict, event.level, event.grounds
        case ev.AlertRaised():
            case.alerts[event.alert_id] = event.severity
        case ev.AlertCleared():
            case.alerts.pop(event.alert_id, None)


def _unit(case: Summary, name: str, time: datetime) -> Unit:
    if not (unit := next((unit for unit in case.units if unit.name == name), None)):
        case.units.append(unit := Unit(name=name, since=time))
    return unit


def _victim(case: Summary, name: str) -> Victim:
    if not (victim := next((victim for victim in case.victims if victim.name == name), None)):
        case.victims.append(victim := Victim(name=name))
    return victim
