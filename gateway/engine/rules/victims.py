"""Rules on one victim's bilans and outcome."""

from collections.abc import Iterator

from gateway.engine.case import Case, Entry, Victim, latest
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
from gateway.events import Decider, Decision, Outcome, Side, VictimOutcome

_REPLIES = ("bilan.acknowledged", "regulation.decided")


@rule(Scope.VICTIM, "bilan.sent", *_REPLIES, *CALLS)
def regulation_late(case: Case, settings: RuleSettings, victim: Victim) -> Iterator[Obligation]:
    if not case.hears("regulation_late", Side.CRRA, *_REPLIES):
        return
    hears_decisions = case.hears("regulation_late", Side.CRRA, "regulation.decided")
    waiting = []
    for bilan in victim.bilans:
        if regulation.needs_no_regulation(case, victim, bilan):
            continue
        colour = regulation.colour(case, bilan)
        needs_decision = bool(colour and colour.needs_decision and hears_decisions)
        answered = first_time(
            reply
            for reply in regulation.replies(case, victim, bilan)
            if reply.time >= bilan.time and (regulation.decision(reply) or not needs_decision)
        )
        waiting.append(Obligation(bilan, answered, variant="decision" if needs_decision else ""))
    yield from oldest_unmet(waiting)


@rule(Scope.VICTIM, "bilan.sent", *CALLS, at_once=True)
def simplified_bilan_ineligible(
    case: Case, settings: RuleSettings, victim: Victim
) -> Iterator[Obligation]:
    invalid = [bilan for bilan in victim.bilans if not regulation.is_valid(case, victim, bilan)]
    if invalid:
        valid = [bilan for bilan in victim.bilans if regulation.is_valid(case, victim, bilan)]
        yield from oldest_unmet(
            Obligation(bilan, first_time(v for v in valid if v.time >= bilan.time))
            for bilan in invalid
        )


@rule(Scope.VICTIM, "bilan.sent", at_once=True)
def bilan_wrong_channel(case: Case, settings: RuleSettings, victim: Victim) -> Iterator[Obligation]:
    offences = []
    for bilan in victim.bilans:
        colour = regulation.colour(case, bilan)
        if colour and bilan.event.channel in colour.wrong_channels:
            sent_again = first_time(
                other
                for other in victim.bilans
                if other.time >= bilan.time
                and other.event.channel not in (None, *colour.wrong_channels)
            )
            offences.append(Obligation(bilan, sent_again))
    yield from oldest_unmet(offences)


@rule(
    Scope.VICTIM,
    *("bilan.sent", "regulation.decided", "unit.status", "departure.triggered"),
    at_once=True,
)
def reinforcement_missing(
    case: Case, settings: RuleSettings, victim: Victim
) -> Iterator[Obligation]:
    for bilan in victim.bilans:
        colour = regulation.colour(case, bilan)
        if colour and colour.needs_reinforcement and case.reinforced_at > bilan.time:
            yield Obligation(bilan, case.reinforced_at)
            return


@rule(Scope.VICTIM, "victim.outcome", "bilan.sent", *_REPLIES, at_once=True)
def left_on_scene_unregulated(
    case: Case, settings: RuleSettings, victim: Victim
) -> Iterator[Obligation]:
    if victim.outcomes and case.hears("left_on_scene_unregulated", Side.CRRA, "regulation.decided"):
        offences = (_left_unregulated(case, victim, outcome) for outcome in victim.outcomes)
        yield from oldest_unmet(offence for offence in offences if offence)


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


@rule(Scope.VICTIM, "victim.outcome", "bilan.sent", *CALLS, at_once=True)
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
                if outcome.time >= refusal.time and outcome.event.outcome is Outcome.TRANSPORTED
            )
            yield Obligation(refusal, transported)
            return


def _disoriented(victim: Victim, at: int) -> bool:
    """By the last bilan to say so before that time, else by the first one after it."""
    told = [b for b in victim.bilans if (b.event.findings or {}).get("oriented") is not None]
    bilan = latest(told, at) or next(iter(told), None)
    return bilan is not None and (bilan.event.findings or {})["oriented"] is False
