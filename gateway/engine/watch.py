"""The difference between what is owed in a case and what has already been said.

`apply` takes in an event and says what it settles. Only `advance` raises or escalates an alert,
because only the caller knows that everything up to an instant has been read.

Whatever is said bears the case number of its cause, and derives its id from that number. So the
same alert has the same id whether or not its number is linked to others.
"""

from collections.abc import Iterable, Sequence

from gateway import events as ev
from gateway.engine import changes, requests
from gateway.engine.alerts import Alerts, Mark, Said
from gateway.engine.calls import Moment
from gateway.engine.case import Case
from gateway.engine.deadlines import Deadlines, Owed
from gateway.engine.entries import AnyEntry
from gateway.engine.instants import NEVER, to_datetime
from gateway.engine.policy.territory import Policy
from gateway.engine.requests import Request
from gateway.engine.subjects import Touched
from gateway.events import Clearance, DeadlineState, derived_id

__all__ = ["Mark", "Said", "Watch"]

_REQUESTING = changes.NEEDS | changes.ENGAGEMENT | changes.RELEASE | changes.EVERYTHING


class Watch:
    def __init__(
        self, policy: Policy, entries: Iterable[AnyEntry] = (), marks: Iterable[Mark] = ()
    ) -> None:
        """A new case, or one taken up again: the requests that stand in it have been made."""
        self.policy = policy
        self.case = Case(policy)
        self._deadlines = Deadlines(self.case)
        self._alerts = Alerts(self.case, marks)
        self._requests: list[Request] = []
        self._inherited = bool(self._alerts.marks)
        """Its alerts may have been raised under other settings, or by an earlier release."""
        for entry in entries:
            self.case.add(entry)
        if self.case.entries:
            for owed, _, _ in self._deadlines.review(Touched(changes.EVERYTHING)):
                self._alerts.schedule(owed)
            self._request()

    @property
    def marks(self) -> dict[str, Mark]:
        return self._alerts.marks

    @marks.setter
    def marks(self, marks: dict[str, Mark]) -> None:
        self._alerts.marks = marks

    @property
    def changed_marks(self) -> list[Mark]:
        """Whoever stores them empties the list."""
        return self._alerts.changed

    @changed_marks.setter
    def changed_marks(self, marks: list[Mark]) -> None:
        self._alerts.changed = marks

    @property
    def wake(self) -> int:
        """`advance` has something to say once this instant has passed."""
        timers = self._alerts.timers
        return min(timers.values()) if timers else NEVER

    def apply(self, entry: AnyEntry) -> Said:
        case, alerts = self.case, self._alerts
        said: Said = []
        before = case.calls.verdict
        touched = case.add(entry)
        if touched.changes & changes.ANSWERS:
            moment = case.calls.verdict
            if moment and not (before and before.assessment == moment.assessment):
                said.append(self._assessed(moment, entry.number, entry.key))
        elif type(entry.event) is ev.AlertAcknowledged:
            for owed in [owed for owed in alerts.timers if owed.id == entry.event.alert_id]:
                alerts.schedule(owed)

        found = self._deadlines.review(touched) if touched.changes else ()
        if touched.changes & _REQUESTING:
            made = self._requests
            said += self._new_requests(made, self._request(), entry)
        for owed, standing, moved in found:
            if moved and self.policy.tells_deadlines:
                said += self._told(owed, entry.time, _cause(entry, owed), standing=standing)
            if alerts.marks:
                said += alerts.settle(owed, entry.time, standing=standing)
            if standing:
                alerts.schedule(owed)
            else:
                alerts.timers.pop(owed, None)
        if self._inherited:
            said += self._settle(entry.time)
        return said

    def advance(self, now: int) -> Said:
        """Raise or escalate what was due before `now`."""
        return self._alerts.fire(now)

    def succeed(self, before: Sequence["Watch"], cause: AnyEntry) -> Said:
        """What a link or an unlink changes for these numbers, which `before` watched until now."""
        case = self.case
        said: Said = []
        case.last_received = max(case.last_received, cause.received)
        numbers = {entry.number for entry in case.entries.values()}
        tag = f"{cause.number}\x00{cause.key}\x00regrouped"
        if moment := case.calls.verdict:
            said.append(self._assessed(moment, moment.cause.number, tag))
        made = [one for old in before for one in old._requests if one.cause.number in numbers]
        said += self._new_requests(made, self._requests, cause)
        known = {o.id: o for old in before for o in old._deadlines if o.number in numbers}
        for owed in self._deadlines:
            old = known.pop(owed.id, None)
            if old is None or (old.state, old.stops_at) != (owed.state, owed.stops_at):
                said += self._told(owed, cause.time, tag, standing=True)
        for gone in known.values():
            said += self._told(gone, cause.time, tag, standing=False)
        return said + self._settle(cause.time)

    def expire(self, now: int) -> Said:
        """The case is being forgotten: end whatever still stands."""
        said: Said = []
        for owed in self._deadlines:
            if owed.state is DeadlineState.PENDING:
                said += self._told(owed, now, "expiry", standing=False)
        open_marks = [mark for mark in self.marks.values() if mark.open]
        return said + [self._alerts.clear(mark, Clearance.EXPIRED, now) for mark in open_marks]

    def recap(self, cause: AnyEntry) -> Said:
        """For a partner that joins the case: the verdict, and what stands."""
        moment = self.case.calls.verdict
        said: Said = [self._assessed(moment, cause.number, cause.key)] if moment else []
        said += (request.event(self.case) for request in self._requests)
        marked = ((owed, self.marks.get(owed.id)) for owed in self._deadlines)
        return said + [
            self._alerts.raised(owed, mark) for owed, mark in marked if mark and mark.open
        ]

    def findings(self) -> Said:
        """For a case that was taken up whole: its verdicts, and how each deadline ended."""
        moments, now = self.case.calls.moments, self.case.last_received
        said: Said = [self._assessed(m, m.cause.number, m.cause.key) for m in moments if m.rescue]
        for owed in self._deadlines:
            said += self._told(owed, min(owed.stops_at, now), "hindsight", standing=True)
        return said

    def _assessed(self, moment: Moment, number: str, cause: str) -> ev.TriageAssessed:
        return ev.TriageAssessed(
            id=derived_id(self.policy.territory, number, "triage", cause),
            case_id=moment.cause.number,
            time=to_datetime(moment.time, self.policy.zone),
            protocol=self.case.pack.name,
            protocol_version=self.case.pack.version,
            **moment.assessment.published(),
        )

    def _request(self) -> list[Request]:
        self._requests = requests.standing(self.case, self._deadlines.of("unit_not_replaced"))
        return self._requests

    def _new_requests(self, made: list[Request], owed: list[Request], entry: AnyEntry) -> Said:
        if not owed:
            return []
        known = {(one.cause, one.wanted_by) for one in made}
        return [
            request.event(self.case, None if request.cause is entry else entry)
            for request in owed
            if (request.cause, request.wanted_by) not in known
            and not any(one.stands_for(request) for one in made)
        ]

    def _told(self, owed: Owed, now: int, cause: str, *, standing: bool) -> Said:
        if owed.by.rule.at_once or not self.policy.tells_deadlines:
            return []
        return [owed.update(self.policy, now, cause, standing=standing)]

    def _settle(self, now: int) -> Said:
        """Clear each open alert that the rules do not bear out."""
        self._inherited = False
        said: Said = []
        owed_by_id = {owed.id: owed for owed in self._deadlines}
        for mark in [mark for mark in self.marks.values() if mark.open]:
            if owed := owed_by_id.get(mark.alert_id):
                said += self._alerts.settle(owed, now, standing=True)
                self._alerts.schedule(owed)
            elif mark.rule not in self._deadlines.broken:
                said.append(self._alerts.clear(mark, Clearance.WITHDRAWN, now))
        return said


def _cause(entry: AnyEntry, owed: Owed) -> str:
    """Two numbers of one case may each have an event of that id."""
    return entry.key if entry.number == owed.number else f"{entry.number}\x00{entry.key}"
