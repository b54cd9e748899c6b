"""Alerts: the difference between what is owed in a case and what has already been said.

`apply` files an event and says what it settles. Only `advance` raises an alert, because only the
caller knows that everything up to an instant has been read.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache
from operator import itemgetter
from typing import NamedTuple

from gateway import events as ev
from gateway.engine.case import AnyEntry, Case, Moment, Touched, Unit, Victim
from gateway.engine.instants import NEVER, to_datetime
from gateway.engine.messages import message
from gateway.engine.policy.rule_settings import RuleSettings
from gateway.engine.policy.territory import Policy
from gateway.engine.rules import RULES, Obligation, Rule, Scope
from gateway.engine.rules.departures import EVERY_NATURE, help_owed
from gateway.engine.rules.obligation import CALLS, deadline, first_time
from gateway.events import Clearance, DeadlineState, GatewayEvent, derived_id

Said = list[GatewayEvent]


class Mark(NamedTuple):
    """What has been said of one alert. With `departure_requested`, the only state not refolded."""

    alert_id: str
    rule: str
    subject: str | None
    severity: str
    open: bool
    times_raised: int


@dataclass(slots=True)
class _Owed:
    id: str
    """Of the deadline, and of the alert if it comes to one."""
    rule: Rule
    obligation: Obligation
    due: int
    stops_at: int
    """When it was met, or ceased to be owed."""

    @property
    def breached(self) -> bool:
        """Unless something is still to come before it is due."""
        return self.rule.at_once or self.stops_at > self.due

    @property
    def state(self) -> DeadlineState:
        if self.stops_at == NEVER:
            return DeadlineState.PENDING
        if self.stops_at < self.obligation.met_at:
            return DeadlineState.LIFTED
        return DeadlineState.MET_LATE if self.breached else DeadlineState.MET


class Watch:
    def __init__(
        self,
        case_id: str,
        policy: Policy,
        entries: Iterable[AnyEntry] = (),
        marks: Iterable[Mark] = (),
        *,
        departure_requested: bool = False,
    ) -> None:
        """A new case, or one taken up again from what was stored."""
        self.case_id = case_id
        self.policy = policy
        self.case = Case(policy)
        self.marks = {mark.alert_id: mark for mark in marks}
        self.changed_marks: list[Mark] = []
        """Whoever stores them empties the list."""
        self.departure_requested = departure_requested
        self._owed: dict[tuple[str, str | None], dict[tuple[object, ...], _Owed]] = {}
        self._timers: dict[str, tuple[int, _Owed]] = {}
        for entry in entries:
            self.case.add(entry)
        if self.case.entries:
            self._review(Touched(everything=True), None)

    @property
    def wake(self) -> int:
        """`advance` has something to say once this instant has passed."""
        return min(map(itemgetter(0), self._timers.values())) if self._timers else NEVER

    def apply(self, entry: AnyEntry) -> Said:
        case, kind = self.case, entry.event.type
        before = case.moments[-1].assessment if case.moments else None
        touched = case.add(entry)
        said: Said = []
        if case.moments and kind in CALLS and case.moments[-1].assessment != before:
            said.append(self._assessed(case.moments[-1], entry))
        if not self.departure_requested and (kind in CALLS or kind == "regulation.decided"):
            requests = list(self._departure_owed())
            self.departure_requested = bool(requests)
            said += requests
        for owed, standing in self._review(touched, kind):
            if self.policy.tells_deadlines and not owed.rule.at_once:
                said.append(self._deadline(owed, entry.time, _key(entry), standing=standing))
            said += self._clear_if_over(owed, entry.time, standing=standing)
        return said

    def advance(self, now: int) -> Said:
        """Raise what was due before `now`. An event at the deadline itself is on time."""
        said: Said = []
        due = [(at, owed.id) for at, owed in self._timers.values() if at < now]
        for _, alert_id in sorted(due):
            _, owed = self._timers.pop(alert_id)
            said.append(self._raise(owed))
            said += self._clear_if_over(owed, owed.due, standing=True)
        return said

    def expire(self, now: int) -> Said:
        """The case is being forgotten: end whatever still stands."""
        said: Said = [
            self._deadline(owed, now, "expiry", standing=False)
            for scope in self._owed.values()
            for owed in scope.values()
            if owed.state is DeadlineState.PENDING
            and self.policy.tells_deadlines
            and not owed.rule.at_once
        ]
        open_marks = [mark for mark in self.marks.values() if mark.open]
        return said + [self._clear(mark, Clearance.EXPIRED, now) for mark in open_marks]

    def recap(self, cause: AnyEntry) -> Said:
        """For a partner that joins the case: the verdict, and the request and alerts that stand."""
        said: Said = [self._assessed(moment, cause) for moment in self.case.moments[-1:]]
        said += self._departure_owed()
        for scope in self._owed.values():
            marked = ((owed, self.marks.get(owed.id)) for owed in scope.values())
            said += (self._alert(owed, mark) for owed, mark in marked if mark and mark.open)
        return said

    def _assessed(self, moment: Moment, cause: AnyEntry) -> ev.TriageAssessed:
        return ev.TriageAssessed(
            id=self._id("triage", _key(cause)),
            case_id=self.case_id,
            time=self._local(moment.time),
            protocol=self.case.pack.name,
            protocol_version=self.case.pack.version,
            **moment.assessment.published(),
        )

    def _departure_owed(self) -> Iterator[ev.DepartureRequested]:
        case, pack = self.case, self.case.pack
        if case.departure:
            return
        for cause, ended in help_owed(case, EVERY_NATURE):
            if ended != NEVER:
                continue
            result = case.moments[-1].assessment if case.moments else None
            reflex = result if result and result.grounds else None
            proposed = result.resources if result and result.verdict is not ev.Verdict.REFER else ()
            settings = pack.rules.get("departure_missing", pack.units)
            yield ev.DepartureRequested(
                id=self._id("departure", _key(cause)),
                case_id=self.case_id,
                time=self._local(cause.time),
                protocol=pack.name,
                protocol_version=pack.version,
                units=proposed or pack.units.default,
                grounds=reflex.grounds if reflex else (),
                nature=cause.event.nature
                if isinstance(cause.event, ev.RegulationDecided)
                else None,
                references=reflex.references if reflex else (settings.reference,),
            )

    def _review(self, touched: Touched, kind: str | None) -> list[tuple[_Owed, bool]]:
        """Run the rules that the event bears on. Returns each change, and whether it stands."""
        case, everything = self.case, touched.everything
        on_case, on_unit, on_victim = _rules_reading(self.policy, None if everything else kind)
        changes = []
        for rule, settings in on_case:
            changes += self._run(rule, settings, None)
        for unit in (case.units if everything else touched.units).values():
            for rule, settings in on_unit:
                changes += self._run(rule, settings, unit)
        for victim in (case.victims if everything else touched.victims).values():
            for rule, settings in on_victim:
                changes += self._run(rule, settings, victim)
        return changes

    def _run(
        self, rule: Rule, settings: RuleSettings, about: Unit | Victim | None
    ) -> list[tuple[_Owed, bool]]:
        case, scope = self.case, (rule.name, about.name if about else None)
        try:
            obligations = list(
                rule.check(case, settings, about) if about else rule.check(case, settings)
            )
        except Exception as error:
            # What it found last time stands, and the other rules still run.
            case.failures.append((rule.name, error))
            return []
        before = self._owed.pop(scope, {})
        if not (obligations or before):
            return []

        changes = []
        after = self._owed[scope] = {}
        for obligation in obligations:
            obligation.subject = about.name if about else obligation.subject
            if case.cancellations:
                self._cancel(obligation, about)
            due = deadline(obligation.cause, settings)
            key = obligation.subject, due, obligation.variant if rule.at_once else ""
            if key in after:
                continue
            old = before.pop(key, None)
            if old and old.obligation == obligation:
                after[key] = old
                continue
            owed_id = old.id if old else self._id(rule.name, *key)
            owed = _Owed(
                owed_id, rule, obligation, due, min(obligation.met_at, obligation.ended_at)
            )
            after[key] = owed
            self._schedule(owed)
            if old is None or (old.state, old.stops_at) != (owed.state, owed.stops_at):
                changes.append((owed, True))
        for gone in before.values():
            self._timers.pop(gone.id, None)
            changes.append((gone, False))
        return changes

    def _cancel(self, obligation: Obligation, about: Unit | Victim | None) -> None:
        """A cancellation ends what was owed by then, except to a victim who has a bilan."""
        if not (obligation.outlives_cancellation or (isinstance(about, Victim) and about.bilans)):
            since = obligation.cause.time
            cancelled = first_time(c for c in self.case.cancellations if c.time >= since)
            obligation.ended_at = min(obligation.ended_at, cancelled)

    def _schedule(self, owed: _Owed) -> None:
        mark = self.marks.get(owed.id)
        # A cleared alert is raised again only if it turns out to stand after all.
        if not owed.breached or (mark and (mark.open or owed.stops_at != NEVER)):
            self._timers.pop(owed.id, None)
            return
        # When the deadline had passed before we knew of it, its answer may be just behind.
        received = owed.obligation.cause.received
        overdue = owed.rule.at_once or owed.due < received
        at = max(owed.due, received) + self.policy.grace if overdue else owed.due
        self._timers[owed.id] = at, owed

    def _raise(self, owed: _Owed) -> ev.AlertRaised:
        name, severity = owed.rule.name, self.case.pack.rules[owed.rule.name].severity
        count = self.marks[owed.id].times_raised + 1 if owed.id in self.marks else 1
        self._mark(mark := Mark(owed.id, name, owed.obligation.subject, severity, True, count))
        return self._alert(owed, mark)

    def _alert(self, owed: _Owed, mark: Mark) -> ev.AlertRaised:
        pack, name, obligation = self.case.pack, owed.rule.name, owed.obligation
        settings, time = pack.rules[name], self._local(owed.due)
        wording = message(name, obligation.variant, settings, obligation.subject)
        return ev.AlertRaised(
            id=derived_id(owed.id, "raised", mark.times_raised),
            case_id=self.case_id,
            time=time,
            protocol=pack.name,
            protocol_version=pack.version,
            alert_id=owed.id,
            rule=name,
            severity=settings.severity,
            subject=obligation.subject,
            message=wording[self.policy.language],
            translations=wording,
            escalate_to=next((e.to for e in settings.escalate_to if e.covers(time.time())), None),
            reference=settings.reference,
            cause=obligation.cause.event.id,
        )

    def _clear_if_over(self, owed: _Owed, now: int, *, standing: bool) -> Said:
        mark = self.marks.get(owed.id)
        if not (mark and mark.open):
            return []
        if not (standing and owed.breached):
            return [self._clear(mark, Clearance.WITHDRAWN, max(now, owed.due))]
        if owed.state is DeadlineState.PENDING:
            return []
        reason = Clearance.CANCELLED if owed.state is DeadlineState.LIFTED else Clearance.MET_LATE
        return [self._clear(mark, reason, owed.stops_at)]

    def _clear(self, mark: Mark, reason: Clearance, at: int) -> ev.AlertCleared:
        self._mark(mark._replace(open=False))
        return ev.AlertCleared(
            id=derived_id(mark.alert_id, "cleared", mark.times_raised),
            case_id=self.case_id,
            time=self._local(at),
            alert_id=mark.alert_id,
            rule=mark.rule,
            subject=mark.subject,
            reason=reason,
        )

    def _deadline(self, owed: _Owed, now: int, cause: str, *, standing: bool) -> ev.DeadlineUpdated:
        state = owed.state if standing else DeadlineState.LIFTED
        met = state in (DeadlineState.MET, DeadlineState.MET_LATE)
        return ev.DeadlineUpdated(
            id=derived_id(owed.id, cause),
            case_id=self.case_id,
            time=self._local(now),
            deadline_id=owed.id,
            rule=owed.rule.name,
            subject=owed.obligation.subject,
            state=state,
            since=self._local(owed.obligation.cause.time),
            due=self._local(owed.due),
            met_at=self._local(owed.obligation.met_at) if met else None,
            reference=self.case.pack.rules[owed.rule.name].reference,
        )

    def _mark(self, mark: Mark) -> None:
        self.marks[mark.alert_id] = mark
        self.changed_marks.append(mark)

    def _id(self, *cause: object) -> str:
        return derived_id(self.policy.territory, self.case_id, *cause)

    def _local(self, instant: int) -> datetime:
        return to_datetime(instant, self.policy.zone)


def _key(entry: AnyEntry) -> str:
    return f"{entry.event.source}\x00{entry.event.id}"


@lru_cache(maxsize=1024)
def _rules_reading(policy: Policy, kind: str | None) -> list[list[tuple[Rule, RuleSettings]]]:
    """For each scope, the enabled rules that read this type of event; with None, all of them."""
    enabled = [(RULES[name], one) for name, one in policy.pack.rules.items() if one.enabled]
    reading = [pair for pair in enabled if kind is None or kind in pair[0].reads]
    return [[pair for pair in reading if pair[0].scope is scope] for scope in Scope]
