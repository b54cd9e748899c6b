"""Rules on sending help."""

from collections.abc import Iterator
from itertools import pairwise

from gateway.engine.case import Case
from gateway.engine.entries import AnyEntry, first_since, first_time, latest
from gateway.engine.instants import NEVER
from gateway.engine.missions import Mission, cover, gaps
from gateway.engine.needs import Round, stretches
from gateway.engine.policy.rule_settings import Resource, RuleSettings, Scope, Units
from gateway.engine.rules.rule import CALLS, Obligation, rule, sent_by
from gateway.events import (
    Answer,
    Decider,
    Decision,
    Nature,
    Owner,
    RegulationDecided,
    Side,
    Verdict,
)

DEPARTURE = sent_by(Side.CTA, "departure.triggered")
DECISION = sent_by(Side.CRRA, "regulation.decided")
ON_SCENE = sent_by(Side.CTA, "unit.status:02")
_SENDING = ("departure.triggered", "engagement", "release")
_CARENCES = (Nature.CARENCE, Nature.CARENCE_SDRE_SDT)


def sent_at(case: Case, wanted: Round) -> int:
    """When the fire service was sent for these needs, which may be before they arose."""
    if not (wanted.fire_service and case.departures):
        return NEVER
    return max(wanted.fire_service[0].start.time, case.departures[0].time)


@rule(
    Scope.CASE,
    Owner.CTA,
    starts=CALLS + DECISION,
    after="needs",
    met_by=_SENDING,
    evidence=[DEPARTURE],
    one_at_a_time=True,
)
def departure_missing(case: Case, settings: RuleSettings) -> Iterator[Obligation]:
    for wanted in case.rounds:
        sent = sent_at(case, wanted)
        urgent = [need for need in wanted.needs if need.is_urgent(settings.no_deadline_for)]
        for cause, ended in stretches(urgent):
            if sent >= cause.time:
                asked = isinstance(cause.event, RegulationDecided)
                yield Obligation(cause, sent, ended, variant="regulator" if asked else "")


@rule(
    Scope.CASE,
    Owner.CTA,
    starts=sent_by(Side.CTA, "unit.status:07", "unit.status:08"),
    after="release",
    met_by=("needs", "arrival", *_SENDING),
    evidence=[DEPARTURE, ON_SCENE, sent_by(Side.CTA, "case.closed")],
    one_at_a_time=True,
)
def unit_not_replaced(case: Case, settings: RuleSettings) -> Iterator[Obligation]:
    for wanted in case.rounds:
        urgent = [need for need in wanted.needs if need.is_urgent(settings.no_deadline_for)]
        for (_, release), (following, _) in pairwise([*cover(wanted.fire_service), (None, None)]):
            if release is None:
                break
            replaced, at = following.time if following else NEVER, release.time
            if ends := [end for cause, end in stretches(urgent) if cause.time <= at < end]:
                yield Obligation(release, replaced, ends[0])
            elif ends := [n.ended_at for n in wanted.needs if n.cause.time <= at < n.ended_at]:
                yield Obligation(release, replaced, max(ends), minor=True)


@rule(
    Scope.CASE,
    Owner.CTA,
    starts=CALLS,
    after="departure.triggered",
    reads=("needs", *_SENDING),
    evidence=[DEPARTURE],
    one_at_a_time=True,
)
def resource_missing(case: Case, settings: RuleSettings) -> Iterator[Obligation]:
    """While no unit at all is engaged, another rule speaks."""
    units, departure = case.pack.units, case.departures[0]
    for wanted in case.rounds:
        for name, resource in units.resources.items():
            answering = [one for one in wanted.missions if _answers(units, resource, one)]
            for need, over in _needing(case, wanted, name, resource):
                for since, answered in gaps(answering, max(need, departure)):
                    for engaged, release in cover(wanted.fire_service):
                        cause = max(since, engaged)
                        ended = min(over, release.time) if release else over
                        if cause.time < min(answered, ended):
                            yield Obligation(cause, answered, ended, name)


def _answers(units: Units, resource: Resource, mission: Mission) -> bool:
    kinds = mission.unit.kinds
    if not kinds.isdisjoint(resource.kinds):
        return True
    unknown = kinds.isdisjoint(units.without_bilan) and kinds.isdisjoint(units.medical)
    return resource.any_other and unknown and mission.unit.fire_service


def _needing(
    case: Case, wanted: Round, name: str, resource: Resource
) -> Iterator[tuple[AnyEntry, int]]:
    """Each stretch during which a ground needs that resource."""
    for cause, ended in stretches(need for need in wanted.needs if need.grounds):
        if resource.always:
            yield cause, ended
            continue
        for proposed, until in case.calls.spans(lambda one: name in one.assessment.resources):
            yield max(cause, proposed), min(ended, until)


@rule(
    Scope.CASE,
    Owner.CRRA,
    starts=DECISION,
    after="smur_ordered",
    reads=("release",),
    met_by=("engagement",),
    evidence=[sent_by(Side.CRRA, "unit.status:01")],
    one_at_a_time=True,
)
def smur_not_departed(case: Case, settings: RuleSettings) -> Iterator[Obligation]:
    kinds = case.pack.units.medical
    medical = [m for m in case.missions if m.unit.of_crra or not m.unit.kinds.isdisjoint(kinds)]
    for order in case.decisions:
        if (
            order.event.decision is Decision.SEND_SMUR
            and order.event.by is not Decider.HEALTH_OFFICER
        ):
            for cause, engaged in gaps((m for m in medical if m.until > order.time), order):
                yield Obligation(cause, engaged)


@rule(
    Scope.CASE,
    Owner.CTA,
    starts=DEPARTURE,
    met_by=("needs",),
    evidence=[DECISION],
    at_once=True,
)
def departure_unregulated(case: Case, settings: RuleSettings) -> Iterator[Obligation]:
    departure = case.departures[0]
    moment = case.calls.at(departure.time)
    if not (moment and moment.rescue):
        return
    if moment.assessment.verdict is not Verdict.REGULATE or moment.assessment.vitals_open:
        return
    asked = first_time(order for order in case.orders if order.event.decision is Decision.SEND_SIS)
    if asked > departure.time:
        yield Obligation(departure, asked)


@rule(
    Scope.CASE,
    Owner.CRRA,
    starts=sent_by(Side.CTA, "request.answered"),
    met_by=("regulation.decided", "case.closed"),
    at_once=True,
    one_at_a_time=True,
)
def request_refused(case: Case, settings: RuleSettings) -> Iterator[Obligation]:
    requests = [order for order in case.orders if order.event.decision is Decision.SEND_SIS]
    for refusal in case.answers:
        if refusal.event.answer is not Answer.REFUSED:
            continue
        request = latest(requests, refusal.time)
        decided = first_time(
            decision
            for decision in case.decisions
            if decision.side is Side.CRRA
            and decision.time >= refusal.time
            and decision is not request
        )
        closed = first_since(case.closures.whole, refusal.time)
        carence = request is not None and request.event.nature in _CARENCES
        yield Obligation(refusal, decided, closed, minor=carence)
