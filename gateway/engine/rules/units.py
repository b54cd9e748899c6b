"""Rules on one unit. Each of its missions has its own clocks."""

from collections.abc import Iterator

from gateway.engine.case import Case
from gateway.engine.entries import AnyEntry, first_since, first_time, latest
from gateway.engine.instants import NEVER
from gateway.engine.missions import RELEASING, Mission, Unit
from gateway.engine.policy.rule_settings import RuleSettings, Scope
from gateway.engine.rules import regulation
from gateway.engine.rules.departures import DECISION, DEPARTURE, ON_SCENE
from gateway.engine.rules.rule import Obligation, deadline, rule, sent_by, sent_by_either
from gateway.engine.subjects import Victim
from gateway.events import Decision, DepartureTriggered, Outcome, Owner, Side, Status, name_key

_REPORTS = ("bilan.sent", "victim.outcome")
_FOLLOWS = {
    Status.ON_SCENE: Status.DEPARTED,
    Status.TRANSPORTING: Status.ON_SCENE,
    Status.AT_HOSPITAL: Status.TRANSPORTING,
}


@rule(
    Scope.UNIT,
    Owner.CTA,
    starts=DEPARTURE,
    met_by=("first_status", "unit.released"),
    evidence=[sent_by(Side.CTA, "unit.status:01")],
)
def unit_not_departed(case: Case, settings: RuleSettings, unit: Unit) -> Iterator[Obligation]:
    for mission in unit.missions:
        if mission.departure:
            release = mission.release
            replaced = release and isinstance(release.event, DepartureTriggered)
            # A mission that a closure cut short is answered by the statuses of the next.
            later = (
                one.statuses[0]
                for one in unit.missions
                if one.since >= mission.since and one.statuses
            )
            ended = release.time if release and replaced else NEVER
            yield Obligation(mission.departure, first_time(later), ended)


def _found_nobody(unit: Unit, since: int = 0) -> int:
    return first_time(
        one for one in unit.outcomes if one.event.outcome is Outcome.NO_VICTIM and one.time >= since
    )


def _attending(case: Case, unit: Unit) -> Iterator[tuple[Mission, AnyEntry, int]]:
    """Each mission that owes a bilan: what made it owed, and when there is nobody to rescue."""
    traits = unit.traits
    if not (traits.fire_service and traits.kinds.isdisjoint(case.pack.units.without_bilan)):
        return
    moments = case.calls.moments
    for mission in unit.missions:
        cause: AnyEntry | None = mission.first(Status.ON_SCENE)
        if cause and (moment := case.calls.at(cause.time)) and not moment.rescue:
            found = (m.cause for m in moments if m.rescue and moment.time < m.time < mission.until)
            cause = next(found, None)
        if cause:
            over = (one.time for one in moments if not one.rescue and one.time > cause.time)
            yield mission, cause, next(over, NEVER)


@rule(
    Scope.UNIT,
    Owner.CTA,
    starts=ON_SCENE,
    reads=("answers",),
    met_by=(*_REPORTS, "engagement", "unit.status:05", "unit.status:06", "unit.released"),
    evidence=[sent_by(Side.CTA, "bilan.sent")],
)
def bilan_late(case: Case, settings: RuleSettings, unit: Unit) -> Iterator[Obligation]:
    for mission, cause, ended in _attending(case, unit):
        met = min(first_since(unit.bilans, mission.since), _found_nobody(unit, mission.since))
        variant = ""
        if met > (due := deadline(cause, settings)):
            left = mission.first(Status.TRANSPORTING, Status.AT_HOSPITAL, since=cause.time)
            if any(entry and entry.time <= due for entry in (left, mission.release)):
                variant = "left"
        yield Obligation(cause, met, ended, variant=variant)


@rule(
    Scope.UNIT,
    Owner.CTA,
    starts=sent_by(Side.CTA, "unit.status:07", "unit.status:08"),
    met_by=(*_REPORTS, "answers", "engagement", "unit.status:02"),
    evidence=[sent_by(Side.CTA, "victim.outcome")],
)
def outcome_missing(case: Case, settings: RuleSettings, unit: Unit) -> Iterator[Obligation]:
    for mission, arrival, ended in _attending(case, unit):
        left = mission.first(*RELEASING, since=arrival.time)
        if left and left.time < ended:
            told = first_since(unit.outcomes, mission.since)
            yield Obligation(left, told, ended, outlives_cancellation=bool(unit.bilans))


@rule(
    Scope.UNIT,
    None,
    starts=sent_by_either(*(f"unit.status:{status}" for status in _FOLLOWS)),
    met_by=("engagement", "unit.status:01"),
    evidence=[sent_by(None, *(f"unit.status:{status}" for status in _FOLLOWS.values()))],
    at_once=True,
)
def status_out_of_sequence(case: Case, settings: RuleSettings, unit: Unit) -> Iterator[Obligation]:
    for mission in unit.missions:
        firsts = {entry.event.status: entry for entry in reversed(mission.statuses)}
        for status, expected in _FOLLOWS.items():
            entry, before = firsts.get(status), firsts.get(expected)
            if (
                entry
                and (before is None or before.time > entry.time)
                and case.hearing.hears(
                    "status_out_of_sequence", entry.side, f"unit.status:{expected}"
                )
            ):
                yield Obligation(entry, variant=status)


@rule(
    Scope.UNIT,
    Owner.BOTH,
    starts=sent_by(Side.CTA, "unit.status:05"),
    reads=("answers",),
    met_by=(*_REPORTS, "bilan.acknowledged", "regulation.decided"),
    evidence=[DECISION],
    at_once=True,
    one_at_a_time=True,
)
def transport_unregulated(case: Case, settings: RuleSettings, unit: Unit) -> Iterator[Obligation]:
    for transport in unit.statuses if unit.traits.fire_service else ():
        if transport.event.status is Status.TRANSPORTING:
            aboard = _aboard(case, unit, transport.time)
            allowed = max((_allowed_at(case, v, transport.time) for v in aboard), default=0)
            if allowed > transport.time:
                yield Obligation(transport, allowed, outlives_cancellation=bool(unit.bilans))


def _aboard(case: Case, unit: Unit, at: int) -> Iterator[Victim]:
    keys = {name_key(bilan.event.victim) for bilan in unit.bilans if bilan.time <= at}
    if not keys and _found_nobody(unit) > at:
        keys = {"1"}
    for key in keys:
        victim = case.victims.get(key) or Victim(key, key)
        outcome = latest(victim.outcomes, at)
        if not outcome or outcome.event.outcome is Outcome.TRANSPORTED or outcome.unread("victim"):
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
