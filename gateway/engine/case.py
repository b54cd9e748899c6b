"""A case: its events, kept by subject and in event-time order whatever order they came in."""

from bisect import bisect_left, insort
from operator import attrgetter
from typing import Any

from gateway import events as ev
from gateway.engine import capacity, changes, needs
from gateway.engine.calls import Calls
from gateway.engine.closures import Closures
from gateway.engine.entries import AnyEntry, Entry, first_time
from gateway.engine.instants import NEVER
from gateway.engine.missions import MOVING, Mission
from gateway.engine.needs import Need, Round
from gateway.engine.policy.territory import Policy
from gateway.engine.subjects import Subjects, Touched
from gateway.errors import Refusal
from gateway.events import Decider, Decision, Outcome, Side, Verdict, name_key

__all__ = ["AnyEntry", "Case", "Entry"]

_by_start = attrgetter("start")


class Case:
    def __init__(self, policy: Policy) -> None:
        self.policy = policy
        self.pack = policy.pack
        self.entries: dict[tuple[str, str, str], AnyEntry] = {}
        """By number, source and id, in order of arrival."""
        self.sources: set[str] = set()
        self.guests: list[str] = []
        """The neighbours' partners that the case was passed to."""
        self.hearing = policy.hearing(frozenset())
        self.failures: list[tuple[str, Exception]] = []
        """What threw, and in which rule. Whoever reports them empties the list."""
        self.seen = 0
        """Every kind of change that there has been."""
        self.last_received = 0
        self._last_time = 0

        self.first: AnyEntry | None = None
        self.calls = Calls(self.pack, self.failures)
        self.closures = Closures()
        self.departures: list[Entry[ev.DepartureTriggered]] = []
        self.transfers: list[Entry[ev.TransferStarted]] = []
        self.acceptances: list[Entry[ev.TransferAccepted]] = []
        self.decisions: list[Entry[ev.RegulationDecided]] = []
        """Those whose author counts under this pack."""
        self.orders: list[Entry[ev.RegulationDecided]] = []
        """Of these, `send_sis` and `no_sis`."""
        self.answers: list[Entry[ev.RequestAnswered]] = []
        self.acknowledgements: dict[str, list[AnyEntry]] = {}
        """By alert."""
        self._subjects = Subjects(self.pack.units, self.closures)
        self.units, self.victims = self._subjects.units, self._subjects.victims
        """Each by its `name_key`."""
        self.attended = self._subjects.attended
        self.first_bilans: list[Entry[ev.BilanSent]] = []
        """Each victim's first."""
        self.reinforced_at = NEVER
        """When medical help was first asked for or sent."""
        self._needs: list[Need] | None = []
        self._missions: list[Mission] | None = []
        self._rounds: list[Round] | None = []

    @property
    def partners(self) -> tuple[str, ...]:
        return (*self.policy.residents, *self.guests) if self.guests else self.policy.residents

    @property
    def call(self) -> Entry[ev.Call] | None:
        return self.calls.first

    @property
    def needs(self) -> list[Need]:
        if self._needs is None:
            closures, departed = self.closures, first_time(self.departures)
            entries: list[AnyEntry] = [*self.orders, *self.answers, *closures.of_numbers]
            self._needs = needs.needs(self.calls.moments, entries, closures.cancellations, departed)
        return self._needs

    @property
    def missions(self) -> list[Mission]:
        """Of every unit, in order of their start."""
        if self._missions is None:
            self._missions = [mission for unit in self.units.values() for mission in unit.missions]
            self._missions.sort(key=_by_start)
        return self._missions

    @property
    def rounds(self) -> list[Round]:
        if self._rounds is None:
            self._rounds = needs.rounds(self.needs, self.missions) if self.needs else []
        return self._rounds

    def is_repeat(self, entry: AnyEntry) -> bool:
        """Raises Refusal if the id is taken by other content, or the case is full."""
        event = entry.event
        if known := self.entries.get((entry.number, event.source, event.id)):
            if known.event.model_dump(exclude_none=True) == event.model_dump(exclude_none=True):
                return True
            reason, detail = "conflict", "id: already used in this case for another event"
        elif excess := capacity.excess(self, event):
            reason, detail = "too_large", excess
        else:
            return False
        raise Refusal(reason, detail, case_id=event.case_id, event_id=event.id)

    def add(self, entry: Entry[Any]) -> Touched:
        event, touched = entry.event, Touched()
        self.entries[entry.number, event.source, event.id] = entry
        if entry.received > self.last_received:
            self.last_received = entry.received
        kind = type(event)
        if kind is ev.TransferStarted and self._is_new_guest(event.partner):
            self.guests.append(event.partner)
            self._listen(touched)
        elif kind is ev.AlertAcknowledged:
            self.acknowledgements.setdefault(event.alert_id, []).append(entry)
        keep = _KEEPING.get(kind)
        if event.exercise or not keep:
            return touched
        if event.source not in self.sources:
            self.sources.add(event.source)
            self._listen(touched)
        if self.first is None or entry < self.first:
            self.first = entry
            touched.changes |= changes.OPENING
        made = changes.OF_STATUS[event.status] if kind is ev.UnitStatus else changes.BIT[event.type]
        touched.changes |= made
        touched.latest = entry.time > self._last_time and not self.closures.entries
        keep(self, entry, touched)
        if entry.time > self._last_time:
            self._last_time = entry.time
        self.seen |= touched.changes
        if touched.changes & (changes.MISSIONS | changes.UNIT_RELEASED):
            self._missions = self._rounds = None
        if touched.changes & changes.NEEDS:
            self._needs = self._rounds = None
        return touched

    def _is_new_guest(self, name: str | None) -> bool:
        return name in self.policy.parties and name not in self.partners

    def _listen(self, touched: Touched) -> None:
        before = self.hearing
        self.hearing = self.policy.hearing(frozenset((*self.sources, *self.guests)))
        if self.hearing is not before:
            touched.changes |= changes.EVERYTHING

    def _keep_call(self, entry: Entry[ev.Call], touched: Touched) -> None:
        self.calls.add(entry)
        if entry is self.calls.first:
            touched.changes |= changes.OPENING
        self._reassess(touched)
        if self.closures.entries:
            self.closures.fold(self.calls.entries)
            self._close(touched)

    def _reassess(self, touched: Touched) -> None:
        touched.changes |= changes.ANSWERS | changes.NEEDS
        moments = self.calls.moments
        if self.seen & changes.UNDETERMINED or any(
            one.assessment.verdict is Verdict.UNDETERMINED or len(one.own) > 1 for one in moments
        ):
            touched.changes |= changes.UNDETERMINED
        touched.units |= self.units
        if len(self.attended) == 1:  # a lone victim may take their age from the call
            touched.victims |= self.victims

    def _keep_departure(self, entry: Entry[ev.DepartureTriggered], touched: Touched) -> None:
        insort(self.departures, entry)
        if self.orders:
            touched.changes |= changes.NEEDS
        sent = {name_key(name): name for name in reversed(entry.event.units)}
        replaced = {name_key(name): name for name in reversed(entry.event.replaces or ())}
        for key, name in reversed((replaced | sent).items()):
            unit = self._subjects.unit(name, entry, touched, its_own=key in sent)
            if key in sent and not unit.traits.kinds.isdisjoint(self.pack.units.medical):
                self._reinforce(entry, touched)

    def _keep_transfer(self, entry: Entry[ev.TransferStarted], touched: Touched) -> None:
        insort(self.transfers, entry)

    def _keep_acceptance(self, entry: Entry[ev.TransferAccepted], touched: Touched) -> None:
        insort(self.acceptances, entry)

    def _keep_decision(self, entry: Entry[ev.RegulationDecided], touched: Touched) -> None:
        decision, by_officer = entry.event.decision, entry.event.by is Decider.HEALTH_OFFICER
        if not decision.on_the_call:
            self._keep_reply(entry, touched)
        if decision is Decision.SEND_SMUR and not by_officer:
            self._reinforce(entry, touched)
            touched.changes |= changes.SMUR_ORDERED
        if by_officer and not self.pack.bilans.health_officer:
            return
        insort(self.decisions, entry)
        if decision.on_the_call:
            insort(self.orders, entry)
            touched.changes |= changes.NEEDS
        if decision is Decision.SEND_SIS and self.calls.find_victim(entry):
            self._reassess(touched)

    def _keep_answer(self, entry: Entry[ev.RequestAnswered], touched: Touched) -> None:
        if entry.side is Side.CTA:  # over the Hub, a neighbouring SAMU answers requests too
            insort(self.answers, entry)
            touched.changes |= changes.NEEDS

    def _keep_reply(
        self, entry: Entry[ev.BilanAcknowledged | ev.RegulationDecided], touched: Touched
    ) -> None:
        victim = self._subjects.victim(entry, touched)
        if not entry.unread("victim"):
            insort(victim.replies, entry)

    def _keep_status(self, entry: Entry[ev.UnitStatus], touched: Touched) -> None:
        unit = self._subjects.unit(entry.event.unit, entry, touched)
        if entry.event.status in MOVING:
            insort(unit.statuses, entry)
        if entry.side is Side.CRRA:
            self._reinforce(entry, touched)

    def _keep_bilan(self, entry: Entry[ev.BilanSent], touched: Touched) -> None:
        insort(self._subjects.unit(entry.event.unit, entry, touched).bilans, entry)
        bilans = self._subjects.attend(entry, touched).bilans
        if not bilans or entry < bilans[0]:
            if bilans:
                del self.first_bilans[bisect_left(self.first_bilans, bilans[0])]
            insort(self.first_bilans, entry)
        insort(bilans, entry)
        if entry.event.reinforcement_requested:
            self._reinforce(entry, touched)
        if self.calls.find_victim(entry):
            self._reassess(touched)

    def _keep_outcome(self, entry: Entry[ev.VictimOutcome], touched: Touched) -> None:
        insort(self._subjects.unit(entry.event.unit, entry, touched).outcomes, entry)
        if entry.event.outcome is not Outcome.NO_VICTIM:
            insort(self._subjects.attend(entry, touched).outcomes, entry)

    def _keep_closure(self, entry: Entry[ev.CaseClosed], touched: Touched) -> None:
        self.closures.add(entry, self.calls.entries)
        # Nearly every case ends so, and that changes nothing but what waits for a closure.
        plain = entry.event.reason is ev.Closure.COMPLETED and entry.time >= self._last_time
        if not (plain and all(mission.release for mission in self.missions)):
            self._close(touched)

    def _close(self, touched: Touched) -> None:
        touched.changes |= changes.EVERYTHING | changes.NEEDS
        for unit in self.units.values():
            touched.changes |= unit.fold(self.closures.by_cta)

    def _reinforce(self, entry: AnyEntry, touched: Touched) -> None:
        if entry.time < self.reinforced_at:
            self.reinforced_at = entry.time
            touched.changes |= changes.REINFORCEMENT
            touched.victims |= self.victims


_KEEPING: dict[type[ev.PartnerEvent], Any] = {
    ev.CallReceived: Case._keep_call,
    ev.CallUpdated: Case._keep_call,
    ev.DepartureTriggered: Case._keep_departure,
    ev.TransferStarted: Case._keep_transfer,
    ev.TransferAccepted: Case._keep_acceptance,
    ev.RegulationDecided: Case._keep_decision,
    ev.RequestAnswered: Case._keep_answer,
    ev.UnitStatus: Case._keep_status,
    ev.BilanSent: Case._keep_bilan,
    ev.BilanAcknowledged: Case._keep_reply,
    ev.VictimOutcome: Case._keep_outcome,
    ev.CaseClosed: Case._keep_closure,
}
"""No rule reads the other types."""
