"""From journal entries to what the report needs of each case, and nothing more.

An entry is cut down to a small fact at once, so that a million fit in memory. Partners' facts are
then read by event time, so their order of arrival changes nothing. The gateway's own facts are
read in journal order: its last word on a verdict or an alert takes every event into account.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, StrEnum, auto
from sys import intern
from typing import Any, NamedTuple

from gateway import events
from gateway.events import Clearance, Colour, Decider, Nature, Side, Status, Urgency, Verdict
from gateway.log.records import JournalEntry


class Delay(StrEnum):
    CALL_TO_DEPARTURE = auto()
    CALL_TO_TRANSFER = auto()
    CALL_TO_ARRIVAL = auto()
    ARRIVAL_TO_BILAN = auto()
    BILAN_TO_REGULATION = auto()


class Span(NamedTuple):
    delay: Delay
    start: float
    end: float


class Breach(NamedTuple):
    rule: str
    met_late: bool


@dataclass(frozen=True, slots=True)
class Case:
    territory: str
    start: float
    """The call's time, else the first event's, in seconds since the epoch."""
    exercise: bool
    verdict: Verdict | None
    grounds: tuple[str, ...]
    protocol: str | None
    complaints: tuple[str, ...]
    code: str | None
    departed: bool
    severe: bool | None
    """None when no bilan says."""
    nature: Nature | None
    spans: list[Span]
    breaches: list[Breach]


class _Kind(Enum):
    FIRST = auto()
    EXERCISE = auto()
    CALL = auto()
    COMPLAINTS = auto()
    CODE = auto()
    DEPARTURE = auto()
    TRANSFER = auto()
    ARRIVAL = auto()
    BILAN = auto()
    ANSWER = auto()
    NATURE = auto()
    VERDICT = auto()
    ALERT = auto()


class _Fact(NamedTuple):
    kind: _Kind
    time: float
    subject: str = ""
    """A unit, a victim or an alert; for a value that replaces another, what breaks a tie."""
    value: Any = None


class Cases:
    def __init__(self) -> None:
        self._facts: dict[str, dict[str, list[_Fact]]] = defaultdict(lambda: defaultdict(list))
        self._values: dict[tuple[_Kind, Any], Any] = {}

    def add(self, entry: JournalEntry) -> None:
        if entry.repeat:
            return
        event, time = entry.event, entry.event.time.timestamp()
        if isinstance(event, events.PartnerEvent):
            facts = self._facts[entry.territory][event.case_id]
            if event.exercise:
                found = [_Fact(_Kind.EXERCISE, time, value=isinstance(event, events.CallReceived))]
            else:
                found = list(_partner_facts(event, entry.side, time))
            if not found and all(time < fact.time for fact in facts if fact.kind in _OPENING):
                found = [_Fact(_Kind.FIRST, time)]
        elif fact := _own_fact(event, time):
            facts, found = self._facts[entry.territory][event.case_id], [fact]
        else:
            return
        # Most values repeat from case to case, so one copy of each is kept.
        facts += [
            _Fact(kind, time, subject, self._values.setdefault((kind, value), value))
            for kind, _, subject, value in found
        ]

    def __iter__(self) -> Iterator[Case]:
        for territory, cases in self._facts.items():
            for facts in cases.values():
                if case := _case(territory, facts):
                    yield case


_OPENING = (_Kind.FIRST, _Kind.CALL)


def _is_severe(bilan: events.BilanSent) -> bool | None:
    """This project's interpretation, for the report alone: it is not a clinical rule."""
    signs = (bilan.findings or {}).get("severity_signs")
    if bilan.colour is Colour.RED or bilan.triage is Urgency.ABSOLUTE:
        return True
    if bilan.reinforcement_requested or signs:
        return True
    return False if bilan.colour or bilan.triage or signs is False else None


def _partner_facts(event: events.PartnerEvent, side: Side | None, time: float) -> Iterator[_Fact]:
    match event:
        case events.Call():
            if isinstance(event, events.CallReceived):
                yield _Fact(_Kind.CALL, time)
            if event.complaints is not None:
                yield _Fact(_Kind.COMPLAINTS, time, _rank(event), event.complaints)
            if event.code:
                yield _Fact(_Kind.CODE, time, _rank(event), event.code)
        case events.DepartureTriggered():
            yield _Fact(_Kind.DEPARTURE, time)
        case events.TransferStarted() if side and event.to in (None, side.other.value):
            yield _Fact(_Kind.TRANSFER, time)
        case events.UnitStatus(status=Status.ON_SCENE) if side is Side.CTA:
            yield _Fact(_Kind.ARRIVAL, time, intern(event.unit))
        case events.BilanSent():
            yield _Fact(_Kind.BILAN, time, intern(event.unit), (event.victim, _is_severe(event)))
        case events.BilanAcknowledged() if event.by is not Decider.HEALTH_OFFICER:
            yield _Fact(_Kind.ANSWER, time, intern(event.victim))
        case events.RegulationDecided():
            if event.nature and event.decision is not events.Decision.NO_SIS:
                yield _Fact(_Kind.NATURE, time, _rank(event), event.nature)
            if not event.decision.on_the_call and event.by is not Decider.HEALTH_OFFICER:
                yield _Fact(_Kind.ANSWER, time, intern(event.victim))


def _rank(event: events.Event) -> str:
    return f"{event.source}\0{event.id}"


def _own_fact(event: events.Event, time: float) -> _Fact | None:
    match event:
        case events.TriageAssessed():
            protocol = f"{event.protocol} {event.protocol_version}"
            return _Fact(_Kind.VERDICT, time, value=(event.verdict, event.grounds, protocol))
        case events.AlertRaised():
            return _Fact(_Kind.ALERT, time, event.alert_id, Breach(event.rule, False))
        case events.AlertCleared(reason=Clearance.MET_LATE):
            return _Fact(_Kind.ALERT, time, event.alert_id, Breach(event.rule, True))
        case events.AlertCleared(reason=Clearance.WITHDRAWN):
            return _Fact(_Kind.ALERT, time, event.alert_id)
    return None


def _case(territory: str, facts: list[_Fact]) -> Case | None:
    by_kind: dict[_Kind, list[_Fact]] = defaultdict(list)
    for fact in facts:
        by_kind[fact.kind].append(fact)
    verdicts, alerts = by_kind.pop(_Kind.VERDICT, []), by_kind.pop(_Kind.ALERT, [])
    exercises = by_kind.pop(_Kind.EXERCISE, [])
    dated = by_kind.get(_Kind.CALL) or [fact for kind in by_kind.values() for fact in kind]
    if not dated and not exercises:
        return None  # the journal no longer holds the partners' part of this case
    for kind in by_kind.values():
        kind.sort(key=lambda fact: (fact.time, fact.subject))

    def latest(kind: _Kind) -> Any:
        return by_kind[kind][-1].value if by_kind[kind] else None

    verdict, grounds, protocol = verdicts[-1].value if verdicts else (None, (), None)
    severities = {bilan.value[1] for bilan in by_kind[_Kind.BILAN]}
    only_exercise_call = not by_kind[_Kind.CALL] and any(fact.value for fact in exercises)
    return Case(
        territory=territory,
        start=min(fact.time for fact in dated or exercises),
        exercise=not dated or only_exercise_call,
        verdict=verdict,
        grounds=grounds,
        protocol=protocol,
        complaints=latest(_Kind.COMPLAINTS) or (),
        code=latest(_Kind.CODE),
        departed=bool(by_kind[_Kind.DEPARTURE]),
        severe=max(severities - {None}, default=None),
        nature=latest(_Kind.NATURE),
        spans=list(_spans(by_kind, verdict)),
        breaches=[breach for breach in {a.subject: a.value for a in alerts}.values() if breach],
    )


def _spans(by_kind: dict[_Kind, list[_Fact]], verdict: Verdict | None) -> Iterator[Span]:
    for call in by_kind[_Kind.CALL][:1]:
        ends = {Delay.CALL_TO_TRANSFER: _Kind.TRANSFER}
        if verdict is Verdict.REFLEX:
            ends |= {Delay.CALL_TO_DEPARTURE: _Kind.DEPARTURE, Delay.CALL_TO_ARRIVAL: _Kind.ARRIVAL}
        for delay, kind in ends.items():
            # A unit may be sent before the call is keyed in: nobody waited.
            yield from (
                Span(delay, call.time, max(call.time, end.time)) for end in by_kind[kind][:1]
            )
    bilans = by_kind[_Kind.BILAN]
    yield from _answered(Delay.ARRIVAL_TO_BILAN, by_kind[_Kind.ARRIVAL], bilans)
    by_victim = [bilan._replace(subject=bilan.value[0]) for bilan in bilans]
    yield from _answered(Delay.BILAN_TO_REGULATION, by_victim, by_kind[_Kind.ANSWER])


def _answered(delay: Delay, starts: list[_Fact], ends: list[_Fact]) -> Iterator[Span]:
    """For each subject, from its first start to the first end that is not before it."""
    waiting = {start.subject: start.time for start in reversed(starts)}
    for end in ends:
        if end.subject in waiting and waiting[end.subject] <= end.time:
            yield Span(delay, waiting.pop(end.subject), end.time)
