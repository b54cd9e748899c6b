"""Rules on what becomes of one victim."""

from collections.abc import Iterator

from gateway.engine.case import Case
from gateway.engine.entries import Entry, first_time, latest
from gateway.engine.policy.rule_settings import RuleSettings, Scope
from gateway.engine.rules import regulation
from gateway.engine.rules.departures import DECISION
from gateway.engine.rules.rule import Obligation, rule, sent_by
from gateway.engine.subjects import Victim
from gateway.events import (
    Decider,
    Decision,
    Outcome,
    Owner,
    RegulationDecided,
    Side,
    VictimOutcome,
    name_key,
)

_OUTCOME = sent_by(Side.CTA, "victim.outcome")


@rule(
    Scope.VICTIM,
    Owner.BOTH,
    starts=_OUTCOME,
    met_by=("bilan.sent", "bilan.acknowledged", "regulation.decided"),
    evidence=[DECISION],
    at_once=True,
    one_at_a_time=True,
)
def left_on_scene_unregulated(
    case: Case, settings: RuleSettings, victim: Victim
) -> Iterator[Obligation]:
    for outcome in victim.outcomes:
        if offence := _left_unregulated(case, victim, outcome):
            yield offence


def _left_unregulated(
    case: Case, victim: Victim, outcome: Entry[VictimOutcome]
) -> Obligation | None:
    if outcome.event.outcome not in (Outcome.LEFT_ON_SCENE, Outcome.REFUSED_TRANSPORT):
        return None
    bilan = latest(victim.bilans, outcome.time)
    doctors = [reply for reply in victim.replies if reply.event.by is not Decider.HEALTH_OFFICER]
    if bilan:
        answered = first_time(reply for reply in doctors if reply.time >= victim.bilans[0].time)
    else:
        answered = first_time(reply for reply in doctors if regulation.decision(reply))
    if answered > outcome.time:
        return Obligation(outcome, answered)

    decisions = [r for r in regulation.replies(case, victim, bilan) if regulation.decision(r)]
    last = latest(decisions, outcome.time)
    ordered_away = last is not None and regulation.decision(last) is Decision.TRANSPORT
    if not (ordered_away and outcome.event.outcome is Outcome.LEFT_ON_SCENE):
        return None
    agreed = first_time(
        reply
        for reply in doctors
        if reply.time > outcome.time and regulation.decision(reply) is Decision.LEAVE_ON_SCENE
    )
    return Obligation(outcome, agreed, variant="against_decision")


@rule(Scope.VICTIM, Owner.BOTH, starts=_OUTCOME, reads=("bilan.sent", "answers"), at_once=True)
def refusal_invalid(case: Case, settings: RuleSettings, victim: Victim) -> Iterator[Obligation]:
    for refusal in victim.outcomes:
        if refusal.event.outcome is not Outcome.REFUSED_TRANSPORT:
            continue
        age = regulation.age(case, victim)
        too_young = age is not None and age < (settings.under_age or 0)
        if too_young or refusal.event.legally_protected or _disoriented(victim, refusal.time):
            transported = first_time(
                outcome
                for outcome in victim.outcomes
                if outcome.time >= refusal.time
                and outcome.event.outcome is Outcome.TRANSPORTED
                and not outcome.unread("victim")
            )
            yield Obligation(refusal, transported)
            return


def _disoriented(victim: Victim, at: int) -> bool:
    """By the last bilan to say so before that time, else by the first one after it."""
    told = [b for b in victim.bilans if (b.event.findings or {}).get("oriented") is not None]
    bilan = latest(told, at) or next(iter(told), None)
    return bilan is not None and (bilan.event.findings or {})["oriented"] is False


@rule(
    Scope.VICTIM,
    Owner.BOTH,
    starts=_OUTCOME,
    met_by=("bilan.sent", "regulation.decided"),
    evidence=[DECISION],
    at_once=True,
    one_at_a_time=True,
)
def outcome_against_decision(
    case: Case, settings: RuleSettings, victim: Victim
) -> Iterator[Obligation]:
    for outcome in victim.outcomes:
        replies = regulation.replies(case, victim, latest(victim.bilans, outcome.time))
        decisions = [(r, r.event) for r in replies if isinstance(r.event, RegulationDecided)]
        earlier = [decision for reply, decision in decisions if reply.time <= outcome.time]
        if not (earlier and _goes_against(case, outcome.event, earlier[-1])):
            continue
        agreed = first_time(
            reply
            for reply, decision in decisions
            if reply.time > outcome.time and not _goes_against(case, outcome.event, decision)
        )
        put_right = first_time(
            later
            for later in victim.outcomes
            if later.time >= outcome.time
            and later.event.outcome is Outcome.TRANSPORTED
            and not (_goes_against(case, later.event, earlier[-1]) or later.unread("victim"))
        )
        yield Obligation(outcome, min(agreed, put_right), variant=outcome.event.outcome)


def _goes_against(case: Case, outcome: VictimOutcome, decision: RegulationDecided) -> bool:
    if decision.decision is not Decision.TRANSPORT:
        return False
    if outcome.outcome is not Outcome.TRANSPORTED:
        return outcome.outcome is Outcome.HANDED_TO_THIRD_PARTY
    if not (case.policy.hospitals and outcome.destination and decision.destination):
        return False
    taken_to = case.policy.hospitals.get(name_key(outcome.destination))
    sent_to = case.policy.hospitals.get(name_key(decision.destination))
    return bool(taken_to and sent_to) and taken_to != sent_to
