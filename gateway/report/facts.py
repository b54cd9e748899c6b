"""What the report keeps of the journal entries of one case number.

An entry is cut down at once, so that a year of them fits in memory. Partners' facts are later read
by event time, so their order of arrival changes nothing. The gateway's own are read in journal
order: its last word on a verdict, an alert or a deadline takes every event into account.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import StrEnum, auto
from math import inf
from typing import Any, NamedTuple

from gateway import events as ev
from gateway.events import Clearance, Decider, Decision, Side, name_key
from gateway.log.records import JournalEntry
from gateway.report.missions import MOVES, Move, Step


class Said(StrEnum):
    REQUEST = auto()
    ANSWER = auto()
    CANCELLATION = auto()
    CODE = auto()
    REQUALIFICATION = auto()


class Statement(NamedTuple):
    """What a side said that bears on who pays."""

    time: float
    side: Side
    said: Said
    value: str = ""
    """A nature, an answer or a code."""
    within: float = 0
    """The seconds allowed for arriving, if any were given."""


@dataclass(slots=True)
class Alert:
    """One raising of an alert. Its times are on the gateway's clock."""

    alert_id: str
    rule: str
    severity: ev.Severity
    owner: ev.Owner
    raised: float
    withdrawn: bool = False
    acknowledged: dict[Side, float] = field(default_factory=dict)
    shelved: set[Side] = field(default_factory=set)


class Breach(NamedTuple):
    rule: str
    met_late: bool


Clock = tuple[str, float, float]
"""A rule, the seconds that it allowed, and those that the clock ran; infinite if it still does."""


class Facts:
    __slots__ = (
        *("first", "last", "received", "exercise", "exercise_call", "calls", "transfers"),
        *("values", "moves", "bilans", "replies", "destinations", "statements", "reactions"),
        *("verdict", "ignored", "alerts", "breaches", "clocks"),
    )

    def __init__(self) -> None:
        self.first, self.last, self.received = inf, -inf, -inf
        """Of the partners' real events; the last two also allow for a request's deadline."""
        self.exercise, self.exercise_call = inf, False
        self.calls: list[float] = []
        self.transfers: list[float] = []
        self.values: dict[str, tuple[float, str, str, Any]] = {}
        """The latest of each value that replaces another, after what breaks a tie."""
        self.moves: list[Move] = []
        self.bilans: list[tuple[float, str, str, bool | None]] = []
        """The time, the unit, the victim, and whether it is severe."""
        self.replies: list[tuple[float, str]] = []
        self.destinations: list[tuple[float, str, str]] = []
        """The time of a decision, its victim, and where they are to go."""
        self.statements: list[Statement] = []
        self.reactions: list[tuple[float, str, Side, bool]] = []
        """When a room took up an alert, and whether it shelved it rather than acknowledged it."""
        self.verdict: tuple[int, ev.Verdict, tuple[str, ...], str] | None = None
        """Its rank in the journal, then the verdict, its grounds and its pack."""
        self.ignored: tuple[str, ...] = ()
        self.alerts: list[Alert] = []
        self.breaches: dict[str, Breach | None] = {}
        self.clocks: dict[str, Clock] = {}

    def hear(self, entry: JournalEntry, event: ev.PartnerEvent, side: Side, time: float) -> None:
        if event.exercise:
            self.exercise = min(self.exercise, time)
            self.exercise_call |= type(event) is ev.CallReceived
            return
        if time < self.first:
            self.first = time
        self.lasts_until(time, entry.received)
        # To close a second caller's number is not to cancel the emergency.
        if (read := _HEARD.get(type(event))) and not entry.duplicate:
            read(self, event, side, time, entry.received)

    def lasts_until(self, time: float, received: float) -> None:
        if time > self.last:
            self.last = time
        if received > self.received:
            self.received = received

    def note(self, entry: JournalEntry, rank: int) -> None:
        """One of the gateway's own events."""
        event = entry.event
        if type(event) is ev.DeadlineUpdated:
            self._deadline(event)
        elif type(event) is ev.TriageAssessed:
            protocol = f"{event.protocol} {event.protocol_version}"
            self.verdict = rank, event.verdict, event.grounds, protocol
            if event.ignored:
                self.ignored = tuple({*self.ignored, *event.ignored})
        elif type(event) is ev.AlertRaised:
            name, owner = event.alert_id, event.owner or ev.Owner.BOTH
            self.alerts.append(Alert(name, event.rule, event.severity, owner, entry.received))
            self.breaches[name] = Breach(event.rule, False)
        elif type(event) is ev.AlertCleared and event.reason is Clearance.MET_LATE:
            self.breaches[event.alert_id] = Breach(event.rule, True)
        elif type(event) is ev.AlertCleared and event.reason is Clearance.WITHDRAWN:
            self.breaches[event.alert_id] = None
            for alert in self.alerts:
                alert.withdrawn |= alert.alert_id == event.alert_id

    def _deadline(self, event: ev.DeadlineUpdated) -> None:
        since, ran = event.since, inf
        if event.state is not ev.DeadlineState.PENDING:
            ran = ((event.met_at or event.time) - since).total_seconds()
        self.clocks[event.deadline_id] = event.rule, (event.due - since).total_seconds(), ran

    def _keep(self, name: str, value: Any, event: ev.Event, time: float) -> None:
        latest = time, event.source, event.id, value
        if name not in self.values or self.values[name][:3] < latest[:3]:
            self.values[name] = latest

    def _call(self, event: ev.Call, side: Side, time: float, _: float) -> None:
        if type(event) is ev.CallReceived:
            self.calls.append(time)
        if event.complaints is not None:
            self._keep("complaints", event.complaints, event, time)
        if event.rescue is not None:
            self._keep("rescue", event.rescue, event, time)
        if event.code:
            self._keep("code", event.code, event, time)
            self.statements.append(Statement(time, side, Said.CODE, event.code))
        if (at := event.location) and (commune := at.city or at.insee_code or at.postcode):
            self._keep("commune", commune, event, time)

    def _departure(self, event: ev.DepartureTriggered, side: Side, time: float, _: float) -> None:
        for unit in event.replaces or ():
            self.moves.append((time, Step.RELEASED, name_key(unit), unit))
        for unit in event.units:
            self.moves.append((time, Step.SENT, name_key(unit), unit))
        if event.code:
            self._keep("departure_code", event.code, event, time)
            self.statements.append(Statement(time, side, Said.CODE, event.code))

    def _transfer(self, event: ev.TransferStarted, side: Side, time: float, _: float) -> None:
        if event.to in (None, side.other.value) and "to" not in (event.unread or ()):
            self.transfers.append(time)

    def _status(self, event: ev.UnitStatus, side: Side, time: float, _: float) -> None:
        if side is Side.CTA and (step := MOVES.get(event.status)) is not None:
            self.moves.append((time, step, name_key(event.unit), event.unit))

    def _bilan(self, event: ev.BilanSent, _side: Side, time: float, _: float) -> None:
        unit = name_key(event.unit)
        self.bilans.append((time, unit, name_key(event.victim), _is_severe(event)))
        if not event.remote:
            self.moves.append((time, Step.REPORTED, unit, event.unit))

    def _outcome(self, event: ev.VictimOutcome, _side: Side, time: float, _: float) -> None:
        unit = name_key(event.unit)
        self.moves.append((time, Step.REPORTED, unit, event.unit))
        if event.destination and event.outcome is ev.Outcome.TRANSPORTED:
            self.moves.append((time, Step.BOUND_FOR, unit, event.destination))

    def _reply(self, event: ev.BilanAcknowledged, _side: Side, time: float, _: float) -> None:
        if event.by is not Decider.HEALTH_OFFICER:
            self.replies.append((time, name_key(event.victim)))

    def _decision(self, event: ev.RegulationDecided, side: Side, time: float, _: float) -> None:
        decision, victim = event.decision, name_key(event.victim)
        if decision is Decision.NO_SIS:
            self.statements.append(Statement(time, side, Said.CANCELLATION))
            return
        if event.nature:
            self._keep("nature", event.nature, event, time)
        if decision is Decision.SEND_SIS:
            self._state(time, side, Said.REQUEST, event.nature, event.arrive_within)
        elif event.by is not Decider.HEALTH_OFFICER:
            self.replies.append((time, victim))
        if decision is Decision.TRANSPORT and event.destination:
            self.destinations.append((time, victim, event.destination))

    def _answer(self, event: ev.RequestAnswered, side: Side, time: float, _: float) -> None:
        self._state(time, side, Said.ANSWER, event.answer, event.arrive_within)

    def _requalified(self, event: ev.CaseRequalified, side: Side, time: float, _: float) -> None:
        self._state(time, side, Said.REQUALIFICATION, event.nature)

    def _closure(self, event: ev.CaseClosed, side: Side, time: float, _: float) -> None:
        if event.reason is ev.Closure.CANCELLED:
            self._state(time, side, Said.CANCELLATION)

    def _state(
        self, time: float, side: Side, said: Said, value: str | None = "", within: float | None = 0
    ) -> None:
        self.statements.append(Statement(time, side, said, value or "", within or 0))
        if within:
            self.lasts_until(time + within, self.received)

    def _acknowledged(self, event: ev.AlertAcknowledged, side: Side, _: float, at: float) -> None:
        self.reactions.append((at, event.alert_id, side, False))

    def _shelved(self, event: ev.AlertShelved, side: Side, _: float, at: float) -> None:
        if event.seconds:
            self.reactions.append((at, event.alert_id, side, True))


_HEARD: dict[type, Callable[[Facts, Any, Side, float, float], None]] = {
    ev.CallReceived: Facts._call,
    ev.CallUpdated: Facts._call,
    ev.DepartureTriggered: Facts._departure,
    ev.TransferStarted: Facts._transfer,
    ev.UnitStatus: Facts._status,
    ev.BilanSent: Facts._bilan,
    ev.VictimOutcome: Facts._outcome,
    ev.BilanAcknowledged: Facts._reply,
    ev.RegulationDecided: Facts._decision,
    ev.RequestAnswered: Facts._answer,
    ev.CaseRequalified: Facts._requalified,
    ev.CaseClosed: Facts._closure,
    ev.AlertAcknowledged: Facts._acknowledged,
    ev.AlertShelved: Facts._shelved,
}


def _is_severe(bilan: ev.BilanSent) -> bool | None:
    """This project's interpretation, for the report alone: it is not a clinical rule."""
    signs = (bilan.findings or {}).get("severity_signs")
    if bilan.colour is ev.Colour.RED or bilan.triage is ev.Urgency.ABSOLUTE:
        return True
    if bilan.reinforcement_requested or signs:
        return True
    return False if bilan.colour or bilan.triage or signs is False else None
