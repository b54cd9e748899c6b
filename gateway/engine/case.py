"""A case: its events, filed by subject and kept in event-time order whatever order they came in."""

from bisect import bisect_left, bisect_right, insort
from dataclasses import dataclass, field
from functools import lru_cache
from operator import attrgetter
from typing import Any, Generic, TypeVar

from gateway import events as ev
from gateway import limits
from gateway.engine.instants import NEVER
from gateway.engine.policy.territory import Policy
from gateway.engine.triage import Answers, Assessment, Reading, assess
from gateway.errors import Refusal
from gateway.events import Decider, Decision, Outcome, Side, Status, Verdict

E = TypeVar("E", bound=ev.PartnerEvent, covariant=True)
by_time = attrgetter("time")
_UNITS = limits.ITEMS


@dataclass(frozen=True, slots=True, eq=False)
class Entry(Generic[E]):
    event: E
    side: Side
    time: int
    """The event's own time, unless that was too far ahead to be believed."""
    received: int

    def __lt__(self, other: "Entry[Any]") -> bool:
        if self.time != other.time:
            return self.time < other.time
        return (self.event.source, self.event.id) < (other.event.source, other.event.id)


AnyEntry = Entry[ev.PartnerEvent]


@dataclass(frozen=True, slots=True)
class Moment:
    """The call as it stood once every event of one instant was counted."""

    time: int
    cause: Entry[ev.Call]
    answers: Answers
    assessment: Assessment


@dataclass(slots=True)
class Unit:
    name: str
    fire_service: bool = False
    engaged: Entry[ev.DepartureTriggered] | None = None
    statuses: list[Entry[ev.UnitStatus]] = field(default_factory=list)
    """Without 03 and 04, which do not move a unit."""
    bilans: list[Entry[ev.BilanSent]] = field(default_factory=list)
    outcomes: list[Entry[ev.VictimOutcome]] = field(default_factory=list)

    def first(self, *statuses: Status, since: int = 0) -> Entry[ev.UnitStatus] | None:
        for entry in self.statuses:
            if entry.event.status in statuses and entry.time >= since:
                return entry
        return None


@dataclass(slots=True)
class Victim:
    name: str
    bilans: list[Entry[ev.BilanSent]] = field(default_factory=list)
    replies: list[Entry[ev.BilanAcknowledged | ev.RegulationDecided]] = field(default_factory=list)
    outcomes: list[Entry[ev.VictimOutcome]] = field(default_factory=list)


@dataclass(slots=True)
class Touched:
    """Whose obligations an event may have changed, so that a long case costs no more per event."""

    units: dict[str, Unit] = field(default_factory=dict)
    victims: dict[str, Victim] = field(default_factory=dict)
    everything: bool = False


@lru_cache(maxsize=4096)
def is_kind(unit: str, kinds: tuple[str, ...]) -> bool:
    """A Hub Santé id ends with the unit's own name."""
    return unit.rpartition(".resource.")[2].upper().startswith(tuple(map(str.upper, kinds)))


def latest(entries: list[Entry[E]], at: int) -> Entry[E] | None:
    index = bisect_right(entries, at, key=by_time)
    return entries[index - 1] if index else None


class Case:
    def __init__(self, policy: Policy) -> None:
        self.policy = policy
        self.pack = policy.pack
        self.entries: dict[tuple[str, str], AnyEntry] = {}
        """By source and id, in order of arrival."""
        self.sources: set[str] = set()
        self.guests: list[str] = []
        """The neighbours' partners that the case was passed to."""
        self.failures: list[tuple[str, Exception]] = []
        """What threw, and in which rule. Whoever reports them empties the list."""

        self.first: AnyEntry | None = None
        self.call: Entry[ev.Call] | None = None
        """The first `call.received`."""
        self.calls: list[Entry[ev.Call]] = []
        self.moments: list[Moment] = []
        self.departure: Entry[ev.DepartureTriggered] | None = None
        """The first one."""
        self.transfers: list[Entry[ev.TransferStarted]] = []
        self.acceptances: list[Entry[ev.TransferAccepted]] = []
        self.decisions: list[Entry[ev.RegulationDecided]] = []
        """Those on the call that count under this pack."""
        self.cancellations: list[Entry[ev.CaseClosed]] = []
        self.units: dict[str, Unit] = {}
        self.victims: dict[str, Victim] = {}
        self.attended: set[str] = set()
        """The victims that a crew has reported on."""
        self.first_bilans: list[Entry[ev.BilanSent]] = []
        """Each victim's first."""
        self.reinforced_at = NEVER
        """When medical help was first asked for or sent."""

    @property
    def partners(self) -> tuple[str, ...]:
        return (*self.policy.residents, *self.guests) if self.guests else self.policy.residents

    def moment(self, at: int) -> Moment | None:
        index = bisect_right(self.moments, at, key=by_time)
        return self.moments[index - 1] if index else None

    def reading(self, moment: Moment) -> Reading:
        result = moment.assessment
        return Reading(self.pack, moment.answers, result.grounds, result.verdict)

    def hears(self, rule: str, side: Side, *types: str) -> bool:
        """Whether that side can send the rule's evidence: its partners in the case, else any."""
        if self.policy.hears_everything:
            return True
        parties = self.policy.parties
        for names in ((*self.sources, *self.guests), self.policy.residents):
            if found := [parties[n] for n in names if n in parties and parties[n].side is side]:
                return any(party.gives_evidence(rule, types) for party in found)
        return False

    def is_repeat(self, event: ev.PartnerEvent) -> bool:
        """Raises Refusal if the id is taken by other content, or the case is full."""
        if known := self.entries.get((event.source, event.id)):
            if _content(known.event) == _content(event):
                return True
            reason, detail = "conflict", "id: already used in this case for another event"
        elif full := self._full(event):
            reason, detail = "too_large", f"case_id: this case already has {full}"
        elif self._too_many_units(event):
            reason, detail = "too_large", f"units: this case would have more than {_UNITS} units"
        else:
            return False
        raise Refusal(reason, detail, case_id=event.case_id, event_id=event.id)

    def _full(self, event: ev.PartnerEvent) -> str | None:
        if len(self.entries) >= limits.EVENTS_PER_CASE:
            return f"{limits.EVENTS_PER_CASE} events"
        most = limits.EVENTS_PER_SUBJECT
        if len(self.entries) < min(most, limits.CALL_EVENTS_PER_CASE):
            return None
        if isinstance(event, ev.UnitStatus):
            unit = self.units.get(event.unit)
            return f"{most} statuses of this unit" if unit and len(unit.statuses) >= most else None
        on_the_call = isinstance(event, ev.RegulationDecided) and event.decision.on_the_call
        if isinstance(event, _ABOUT_A_VICTIM) and not on_the_call:
            v = self.victims.get(event.victim)
            count = len(v.bilans) + len(v.replies) + len(v.outcomes) if v else 0
            return f"{most} events about this victim" if count >= most else None
        if on_the_call or isinstance(event, _ABOUT_THE_CALL):
            kinds = self.calls, self.transfers, self.acceptances, self.decisions, self.cancellations
            if sum(len(kind) for kind in kinds) >= limits.CALL_EVENTS_PER_CASE:
                return f"{limits.CALL_EVENTS_PER_CASE} events about the call"
        return None

    def _too_many_units(self, event: ev.PartnerEvent) -> bool:
        """One departure may name many, and each has its own deadlines."""
        if not isinstance(event, ev.DepartureTriggered):
            return False
        new = {name for name in event.units if name not in self.units}
        return bool(new) and len(self.units) + len(new) > _UNITS

    def add(self, entry: Entry[Any]) -> Touched:
        event = entry.event
        self.entries[event.source, event.id] = entry
        touched = Touched()
        if type(event) is ev.TransferStarted and self._is_new_guest(event.partner):
            self.guests.append(str(event.partner))
            touched.everything = True
        file = _FILING.get(type(event))  # no rule reads an acknowledgement or a relayed message
        if event.exercise or not file:
            return touched
        if event.source not in self.sources:
            self.sources.add(event.source)
            touched.everything |= not self.policy.hears_everything
        if self.first is None or entry < self.first:
            self.first = entry
        file(self, entry, touched)
        return touched

    def _is_new_guest(self, name: str | None) -> bool:
        return name in self.policy.parties and name not in self.partners

    def _file_call(self, entry: Entry[ev.Call], touched: Touched) -> None:
        if isinstance(entry.event, ev.CallReceived) and (self.call is None or entry < self.call):
            self.call = entry
        insort(self.calls, entry)
        del self.moments[bisect_left(self.moments, entry.time, key=by_time) :]
        answers = self.moments[-1].answers if self.moments else Answers()
        later = self.calls[bisect_left(self.calls, entry.time, key=by_time) :]
        for call, following in zip(later, (*later[1:], None), strict=True):
            answers = answers.updated(call.event).bounded(self.pack)
            if following is None or following.time > call.time:
                self.moments.append(Moment(call.time, call, answers, self._assess(answers)))
        if len(self.attended) == 1:  # a lone victim may take their age from the call
            self._touch_victim(next(iter(self.attended)), touched)

    def _assess(self, answers: Answers) -> Assessment:
        try:
            return assess(self.pack, answers)
        except Exception as error:
            self.failures.append(("triage", error))
            return Assessment(Verdict.UNDETERMINED)

    def _file_departure(self, entry: Entry[ev.DepartureTriggered], touched: Touched) -> None:
        if self.departure is None or entry < self.departure:
            self.departure = entry
        for name in entry.event.units:
            unit = self._touch_unit(name, entry, touched)
            if unit.engaged is None or entry < unit.engaged:
                unit.engaged = entry
            if is_kind(name, self.pack.units.medical):
                self._reinforce(entry, touched)

    def _file_transfer(self, entry: Entry[ev.TransferStarted], touched: Touched) -> None:
        insort(self.transfers, entry)

    def _file_acceptance(self, entry: Entry[ev.TransferAccepted], touched: Touched) -> None:
        insort(self.acceptances, entry)

    def _file_decision(self, entry: Entry[ev.RegulationDecided], touched: Touched) -> None:
        by_officer = entry.event.by is Decider.HEALTH_OFFICER
        if not entry.event.decision.on_the_call:
            self._file_reply(entry, touched)
        elif not by_officer or self.pack.bilans.health_officer:
            insort(self.decisions, entry)
        if entry.event.decision is Decision.SEND_SMUR and not by_officer:
            self._reinforce(entry, touched)

    def _file_reply(
        self, entry: Entry[ev.BilanAcknowledged | ev.RegulationDecided], touched: Touched
    ) -> None:
        insort(self._touch_victim(entry.event.victim, touched).replies, entry)

    def _file_status(self, entry: Entry[ev.UnitStatus], touched: Touched) -> None:
        unit = self._touch_unit(entry.event.unit, entry, touched)
        if entry.event.status not in (Status.MESSAGE, Status.URGENT_MESSAGE):
            insort(unit.statuses, entry)
        if entry.side is Side.CRRA:
            self._reinforce(entry, touched)

    def _file_bilan(self, entry: Entry[ev.BilanSent], touched: Touched) -> None:
        insort(self._touch_unit(entry.event.unit, entry, touched).bilans, entry)
        bilans = self._attend(entry.event.victim, touched).bilans
        if not bilans or entry < bilans[0]:
            if bilans:
                del self.first_bilans[bisect_left(self.first_bilans, bilans[0])]
            insort(self.first_bilans, entry)
        insort(bilans, entry)
        if entry.event.reinforcement_requested:
            self._reinforce(entry, touched)

    def _file_outcome(self, entry: Entry[ev.VictimOutcome], touched: Touched) -> None:
        insort(self._touch_unit(entry.event.unit, entry, touched).outcomes, entry)
        if entry.event.outcome is not Outcome.NO_VICTIM:
            insort(self._attend(entry.event.victim, touched).outcomes, entry)

    def _file_closure(self, entry: Entry[ev.CaseClosed], touched: Touched) -> None:
        if entry.event.reason is ev.Closure.CANCELLED:
            insort(self.cancellations, entry)
            touched.everything = True

    def _touch_unit(self, name: str, entry: AnyEntry, touched: Touched) -> Unit:
        unit = self.units.get(name) or self.units.setdefault(name, Unit(name))
        unit.fire_service |= entry.side is Side.CTA
        touched.units[name] = unit
        return unit

    def _touch_victim(self, name: str, touched: Touched) -> Victim:
        """The victim, and the units that may be carrying them."""
        victim = self.victims.get(name) or self.victims.setdefault(name, Victim(name))
        touched.victims[name] = victim
        for unit in self.units if name == "1" else (b.event.unit for b in victim.bilans):
            touched.units[unit] = self.units[unit]
        return victim

    def _attend(self, name: str, touched: Touched) -> Victim:
        if name not in self.attended:
            self.attended.add(name)
            touched.everything |= len(self.attended) == 2  # the first is no longer alone
        return self._touch_victim(name, touched)

    def _reinforce(self, entry: AnyEntry, touched: Touched) -> None:
        if entry.time < self.reinforced_at:
            self.reinforced_at = entry.time
            touched.victims |= self.victims


def _content(event: ev.PartnerEvent) -> dict[str, Any]:
    return event.model_dump(exclude_none=True)


_ABOUT_A_VICTIM = ev.BilanSent | ev.BilanAcknowledged | ev.RegulationDecided | ev.VictimOutcome
_ABOUT_THE_CALL = ev.Call | ev.TransferStarted | ev.TransferAccepted | ev.CaseClosed
_FILING: dict[type[ev.PartnerEvent], Any] = {
    ev.CallReceived: Case._file_call,
    ev.CallUpdated: Case._file_call,
    ev.DepartureTriggered: Case._file_departure,
    ev.TransferStarted: Case._file_transfer,
    ev.TransferAccepted: Case._file_acceptance,
    ev.RegulationDecided: Case._file_decision,
    ev.UnitStatus: Case._file_status,
    ev.BilanSent: Case._file_bilan,
    ev.BilanAcknowledged: Case._file_reply,
    ev.VictimOutcome: Case._file_outcome,
    ev.CaseClosed: Case._file_closure,
}
