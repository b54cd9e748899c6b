"""Rules on one unit."""

from collections.abc import Iterator

from gateway.engine.case import Case, Unit, Victim, is_kind, latest
from gateway.engine.instants import NEVER
from gateway.engine.policy.rule_settings import RuleSettings
from gateway.engine.rules import regulation
from gateway.engine.rules.obligation import (
    CALLS,
    Obligation,
    Scope,
    first_time,
    oldest_unmet,
    rule,
)
from gateway.events import Decision, Outcome, Side, Status

_CREW = ("departure.triggered", "unit.status", "bilan.sent", "victim.outcome")
_FOLLOWS = {
    Status.ON_SCENE: Status.DEPARTED,
    Status.TRANSPORTING: Status.ON_SCENE,
    Status.AT_HOSPITAL: Status.TRANSPORTING,
}


def _owes_bilan(case: Case, unit: Unit) -> bool:
    return unit.fire_service and not is_kind(unit.name, case.pack.units.without_bilan)


def _found_nobody(unit: Unit) -> int:
    return first_time(o for o in unit.outcomes if o.event.outcome is Outcome.NO_VICTIM)


@rule(Scope.UNIT, "departure.triggered", "unit.status")
def unit_not_departed(case: Case, settings: RuleSettings, unit: Unit) -> Iterator[Obligation]:
    if unit.engaged and case.hears("unit_not_departed", Side.CTA, "unit.status"):
        yield Obligation(unit.engaged, first_time(unit.statuses))


@rule(Scope.UNIT, *_CREW)
def bilan_late(case: Case, settings: RuleSettings, unit: Unit) -> Iterator[Obligation]:
    arrival = unit.first(Status.ON_SCENE)
    if arrival and _owes_bilan(case, unit) and case.hears("bilan_late", Side.CTA, "bilan.sent"):
        yield Obligation(arrival, min(first_time(unit.bilans), _found_nobody(unit)))


@rule(Scope.UNIT, *_CREW)
def outcome_missing(case: Case, settings: RuleSettings, unit: Unit) -> Iterator[Obligation]:
    arrival = unit.first(Status.ON_SCENE)
    left = arrival and unit.first(Status.AVAILABLE, Status.UNAVAILABLE, since=arrival.time)
    if (
        left
        and _owes_bilan(case, unit)
        and case.hears("outcome_missing", Side.CTA, "victim.outcome")
    ):
        yield Obligation(left, first_time(unit.outcomes), outlives_cancellation=bool(unit.bilans))


@rule(Scope.UNIT, "unit.status", at_once=True)
def status_out_of_sequence(case: Case, settings: RuleSettings, unit: Unit) -> Iterator[Obligation]:
    firsts = {entry.event.status: entry for entry in reversed(unit.statuses)}
    for status, expected in _FOLLOWS.items():
        entry, before = firsts.get(status), firsts.get(expected)
        if (
            entry
            and (before is None or before.time > entry.time)
            and case.hears("status_out_of_sequence", entry.side, "unit.status")
        ):
            yield Obligation(entry, variant=status)


@rule(Scope.UNIT, *_CREW, *CALLS, "bilan.acknowledged", "regulation.decided", at_once=True)
def transport_unregulated(case: Case, settings: RuleSettings, unit: Unit) -> Iterator[Obligation]:
    transports = [entry for entry in unit.statuses if entry.event.status is Status.TRANSPORTING]
    if not (transports and unit.fire_service):
        return
    if not case.hears("transport_unregulated", Side.CRRA, "regulation.decided"):
        return
    offences = []
    for transport in transports:
        aboard = _aboard(case, unit, transport.time)
        allowed = max((_allowed_at(case, v, transport.time) for v in aboard), default=0)
        if allowed > transport.time:
            offences.append(Obligation(transport, allowed, outlives_cancellation=bool(unit.bilans)))
    yield from oldest_unmet(offences)


def _aboard(case: Case, unit: Unit, at: int) -> Iterator[Victim]:
    names = {bilan.event.victim for bilan in unit.bilans if bilan.time <= at}
    if not names and _found_nobody(unit) > at:
        names = {"1"}
    for name in names:
        victim = case.victims.get(name) or Victim(name)
        outcome = latest(victim.outcomes, at)
        if outcome is None or outcome.event.outcome is Outcome.TRANSPORTED:
            yield victim


def _allowed_at(case: Case, victim: Victim, at: int) -> int:
    """When the transport of a victim, as their bilan stood `at` that time, was first allowed."""
    bilan = latest(victim.bilans, at)
    if bilan and regulation.needs_no_regulation(case, victim, bilan):
        return 0
    colour = regulation.colour(case, bilan)
    answered_from = bilan.time if bilan and colour and colour.transport_on_answer else NEVER
    return first_time(
        reply
        for reply in regulation.replies(case, victim, bilan)
        if regulation.decision(reply) is Decision.TRANSPORT or reply.time >= answered_from
    )
