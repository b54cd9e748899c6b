"""The life of a case's alerts: raised when due, escalated while nobody answers, and cleared."""

from collections.abc import Iterable
from datetime import datetime
from typing import NamedTuple

from gateway import events as ev
from gateway.engine.case import Case
from gateway.engine.deadlines import Owed
from gateway.engine.instants import NEVER, SECOND, from_seconds, to_datetime
from gateway.engine.messages import wording
from gateway.engine.policy.rule_settings import role_at
from gateway.events import Clearance, DeadlineState, GatewayEvent, Owner, Severity, derived_id

Said = list[GatewayEvent]


class Mark(NamedTuple):
    """What has been said of one alert: the only state that the events cannot give again."""

    alert_id: str
    rule: str
    subject: str | None
    severity: str
    open: bool
    times_raised: int
    number: str = ""
    """That of its cause."""
    since: int = NEVER
    """Its escalation counts from then."""
    step: int = 0
    """The last one reached."""
    owner: str | None = None


class Alerts:
    def __init__(self, case: Case, marks: Iterable[Mark]) -> None:
        self._case = case
        self.marks = {mark.alert_id: mark for mark in marks}
        self.changed: list[Mark] = []
        self.timers: dict[Owed, int] = {}
        """When each is raised or, if it is open, takes its next step."""

    def schedule(self, owed: Owed) -> None:
        mark = self.marks.get(owed.id) if self.marks else None
        if mark and mark.open:
            step = self._next_step(owed, mark)
            at = step[1] if step else NEVER
        # A cleared alert is raised again only if it turns out to stand after all.
        elif not owed.breached or (mark and owed.stops_at != NEVER):
            at = NEVER
        else:
            # When the deadline had passed before we knew of it, its answer may be just behind.
            received = owed.obligation.cause.received
            overdue = owed.by.rule.at_once or owed.due < received
            at = max(owed.due, received) + self._case.policy.grace if overdue else owed.due
        if at == NEVER:
            self.timers.pop(owed, None)
        else:
            self.timers[owed] = at

    def fire(self, now: int) -> Said:
        """What was due before `now`. An event at the deadline itself is on time."""
        said: Said = []
        while due := [(at, owed.id, owed) for owed, at in self.timers.items() if at < now]:
            for *_, owed in sorted(due, key=lambda timer: timer[:2]):
                mark = self.marks.get(owed.id)
                if mark and mark.open:
                    said += self._escalate(owed, mark)
                else:
                    said.append(self._raise(owed, mark))
                    said += self.settle(owed, owed.due, standing=True)
                self.schedule(owed)
        return said

    def settle(self, owed: Owed, now: int, *, standing: bool) -> Said:
        """Clear its alert, if that is open and no longer stands."""
        mark = self.marks.get(owed.id) if self.marks else None
        if not (mark and mark.open):
            return []
        # If a late event shows that it is the other room's, it is raised again for that room.
        if not (standing and owed.breached and mark.owner in (None, owed.owner)):
            return [self.clear(mark, Clearance.WITHDRAWN, max(now, owed.due))]
        if owed.state is DeadlineState.PENDING:
            return []
        reason = Clearance.CANCELLED if owed.state is DeadlineState.LIFTED else Clearance.MET_LATE
        return [self.clear(mark, reason, owed.stops_at)]

    def clear(self, mark: Mark, reason: Clearance, at: int) -> ev.AlertCleared:
        self._mark(mark._replace(open=False))
        return ev.AlertCleared(
            id=derived_id(mark.alert_id, "cleared", mark.times_raised),
            case_id=mark.number,
            time=self._local(at),
            alert_id=mark.alert_id,
            rule=mark.rule,
            subject=mark.subject,
            reason=reason,
        )

    def raised(self, owed: Owed, mark: Mark) -> ev.AlertRaised:
        pack, obligation, time = self._case.pack, owed.obligation, self._local(owed.due)
        delay = (owed.due - obligation.cause.time) / SECOND
        words = wording(pack, mark.rule, obligation.variant, owed.owner, mark.subject, delay)
        return ev.AlertRaised(
            id=derived_id(owed.id, "raised", mark.times_raised),
            case_id=mark.number,
            time=time,
            protocol=pack.name,
            protocol_version=pack.version,
            alert_id=owed.id,
            rule=mark.rule,
            severity=owed.severity,
            subject=mark.subject,
            message=words.for_all[self._case.policy.language],
            translations=words.for_all,
            escalate_to=role_at(owed.by.settings.escalate_to, time.time()),
            reference=owed.by.reference,
            cause=obligation.cause.event.id,
            owner=owed.owner,
            for_cta=words.for_cta,
            for_crra=words.for_crra,
        )

    def _raise(self, owed: Owed, earlier: Mark | None) -> ev.AlertRaised:
        # A room that learns of a breach late has as long as any other to acknowledge it.
        learnt = self._case.last_received
        since = learnt if learnt > owed.due + self._case.policy.grace else owed.due
        name, subject = owed.by.rule.name, owed.obligation.subject
        count = earlier.times_raised + 1 if earlier else 1
        mark = Mark(
            owed.id, name, subject, owed.severity, True, count, owed.number, since, 0, owed.owner
        )
        self._mark(mark)
        return self.raised(owed, mark)

    def _next_step(self, owed: Owed, mark: Mark) -> tuple[int, int, str] | None:
        """Its number, its time and its role. A step with nobody to reach is passed over."""
        ladder = self._case.pack.escalation
        if not (ladder and self._case.policy.escalates) or mark.severity != Severity.CRITICAL:
            return None
        if owed.stops_at != NEVER or mark.since == NEVER or self._is_acknowledged(owed, mark):
            return None
        for number, step in enumerate(ladder.steps[mark.step :], mark.step + 1):
            at = mark.since + from_seconds(step.after)
            own = owed.by.settings.escalate_to if number == 1 else ()
            to = role_at(own, self._local(owed.due).time())
            if to := to or role_at(step.to, self._local(at).time()):
                return number, at, to
        return None

    def _is_acknowledged(self, owed: Owed, mark: Mark) -> bool:
        return any(
            owed.owner in (Owner.BOTH, Owner(entry.side))
            and (mark.times_raised == 1 or entry.received > mark.since)
            for entry in self._case.acknowledgements.get(mark.alert_id, ())
        )

    def _escalate(self, owed: Owed, mark: Mark) -> Said:
        if not (step := self._next_step(owed, mark)):
            return []
        number, at, to = step
        self._mark(mark._replace(step=number))
        return [
            ev.AlertEscalated(
                id=derived_id(mark.alert_id, "escalated", mark.times_raised, number),
                case_id=mark.number,
                time=self._local(at),
                alert_id=mark.alert_id,
                rule=mark.rule,
                step=number,
                to=to,
                owner=owed.owner,
            )
        ]

    def _mark(self, mark: Mark) -> None:
        self.marks[mark.alert_id] = mark
        self.changed.append(mark)

    def _local(self, instant: int) -> datetime:
        return to_datetime(instant, self._case.policy.zone)
