"""The departures that are owed and not known: what the CTA is asked for."""

from collections.abc import Iterable
from dataclasses import dataclass

from gateway import events as ev
from gateway.engine.case import Case
from gateway.engine.deadlines import Owed
from gateway.engine.entries import AnyEntry
from gateway.engine.instants import NEVER, SECOND, to_datetime
from gateway.engine.needs import Need
from gateway.engine.rules.departures import sent_at
from gateway.events import Nature, derived_id


@dataclass(slots=True)
class Request:
    cause: AnyEntry
    need: Need
    wanted_by: int
    """0 for at once. The lower, the more pressing."""
    ended_at: int

    def stands_for(self, other: "Request") -> bool:
        """A late event may move a request to an earlier cause. The CTA is not asked twice."""
        return self.cause.time >= other.cause.time and self.wanted_by <= other.wanted_by

    def event(self, case: Case, learnt_from: AnyEntry | None = None) -> ev.DepartureRequested:
        """`learnt_from` tells it apart from the same request, made and met before."""
        pack, cause, need = case.pack, self.cause, self.need
        result = moment.assessment if (moment := case.calls.verdict) else None
        waiting = (one for one in case.needs if one.time >= need.time and one.ended_at == NEVER)
        reflex = result if any(one.grounds for one in waiting) else None
        proposed = result.resources if result and result.verdict is not ev.Verdict.REFER else ()
        again = (learnt_from.number, learnt_from.key) if learnt_from else ()
        left = need.arrive_by - cause.time if need.arrive_by else 0
        return ev.DepartureRequested(
            id=derived_id(case.policy.territory, cause.number, "departure", cause.key, *again),
            case_id=cause.number,
            time=to_datetime(cause.time, case.policy.zone),
            protocol=pack.name,
            protocol_version=pack.version,
            units=proposed or pack.units.default,
            grounds=reflex.grounds if reflex else (),
            nature=need.nature,
            references=reflex.references
            if reflex
            else (pack.rules.get("departure_missing", pack.units).reference,),
            arrive_within=left / SECOND if left > 0 else None,
        )


def standing(case: Case, not_replaced: Iterable[Owed]) -> list[Request]:
    """`not_replaced` is what the rule `unit_not_replaced` finds."""
    settings = case.pack.rules.get("departure_missing")
    no_deadline_for = settings.no_deadline_for if settings else ()
    wanted = [
        _request(need.cause, need, no_deadline_for)
        for one in case.rounds
        if sent_at(case, one) == NEVER
        for need in one.needs
        if not isinstance(need.cause.event, ev.RequestAnswered)
    ]
    for owed in not_replaced:
        if owed.stops_at == NEVER:
            release = owed.obligation.cause
            lasting = [n for n in case.needs if n.time <= release.time and n.ended_at == NEVER]
            choices = [_request(release, need, no_deadline_for) for need in reversed(lasting)]
            wanted += sorted(choices, key=lambda request: request.wanted_by)[:1]
    return (
        _distinct(case, wanted) if len(wanted) > 1 else [r for r in wanted if r.ended_at == NEVER]
    )


def _request(cause: AnyEntry, need: Need, no_deadline_for: tuple[Nature, ...]) -> Request:
    wanted_by = 0 if need.is_urgent(no_deadline_for) else need.arrive_by or NEVER
    return Request(cause, need, wanted_by, need.ended_at)


def _distinct(case: Case, wanted: list[Request]) -> list[Request]:
    """Needs of one instant share a request, and so do all those before any unit was released."""
    released = min((m.until for m in case.missions if m.unit.fire_service), default=NEVER)
    made: list[Request] = []
    sharing: list[Request] = []
    for request in sorted(wanted, key=lambda one: (one.cause.time, one.wanted_by)):
        time = request.cause.time
        sharing = [one for one in sharing if one.ended_at >= time]
        if time >= released:
            sharing = [one for one in sharing if one.cause.time == time]
        if earlier := next((one for one in sharing if one.wanted_by <= request.wanted_by), None):
            earlier.ended_at = max(earlier.ended_at, request.ended_at)
        else:
            made.append(request)
            sharing.insert(0, request)
    return [request for request in made if request.ended_at == NEVER]
