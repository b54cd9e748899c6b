"""Rules on one victim's bilans."""

from collections.abc import Iterator

from gateway.engine.case import Case
from gateway.engine.entries import first_time
from gateway.engine.policy.rule_settings import RuleSettings, Scope
from gateway.engine.rules import regulation
from gateway.engine.rules.rule import Obligation, rule, sent_by
from gateway.engine.subjects import Victim
from gateway.events import Colour, Owner, Side, Urgency

_BILAN = sent_by(Side.CTA, "bilan.sent")
_REPLIES = ("bilan.acknowledged", "regulation.decided")


@rule(
    Scope.VICTIM,
    Owner.CRRA,
    starts=_BILAN,
    reads=("answers",),
    met_by=_REPLIES,
    evidence=[sent_by(Side.CRRA, *_REPLIES)],
    one_at_a_time=True,
)
def regulation_late(case: Case, settings: RuleSettings, victim: Victim) -> Iterator[Obligation]:
    hears_decisions = case.hearing.hears("regulation_late", Side.CRRA, "regulation.decided")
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
        yield Obligation(bilan, answered, variant="decision" if needs_decision else "")


@rule(
    Scope.VICTIM,
    Owner.CRRA,
    starts=_BILAN,
    met_by=_REPLIES,
    evidence=[sent_by(Side.CRRA, *_REPLIES)],
    one_at_a_time=True,
)
def urgent_bilan_unanswered(
    case: Case, settings: RuleSettings, victim: Victim
) -> Iterator[Obligation]:
    for bilan in victim.bilans:
        sent = bilan.event
        if (
            sent.colour is Colour.RED
            or sent.triage is Urgency.ABSOLUTE
            or sent.reinforcement_requested
        ):
            replies = regulation.replies(case, victim, bilan)
            yield Obligation(bilan, first_time(one for one in replies if one.time >= bilan.time))


@rule(Scope.VICTIM, Owner.CTA, starts=_BILAN, reads=("answers",), at_once=True, one_at_a_time=True)
def simplified_bilan_ineligible(
    case: Case, settings: RuleSettings, victim: Victim
) -> Iterator[Obligation]:
    invalid = [bilan for bilan in victim.bilans if not regulation.is_valid(case, victim, bilan)]
    valid = [b for b in victim.bilans if b not in invalid and not b.unread("victim", "colour")]
    for bilan in invalid:
        yield Obligation(bilan, first_time(one for one in valid if one.time >= bilan.time))


@rule(Scope.VICTIM, Owner.CTA, starts=_BILAN, at_once=True, one_at_a_time=True)
def bilan_wrong_channel(case: Case, settings: RuleSettings, victim: Victim) -> Iterator[Obligation]:
    for bilan in victim.bilans:
        colour = regulation.colour(case, bilan)
        if colour and bilan.event.channel in colour.wrong_channels:
            sent_again = first_time(
                other
                for other in victim.bilans
                if other.time >= bilan.time
                and other.event.channel not in (None, *colour.wrong_channels)
                and not other.unread("victim")
            )
            yield Obligation(bilan, sent_again)


@rule(Scope.VICTIM, Owner.BOTH, starts=_BILAN, met_by=("reinforcement",), at_once=True)
def reinforcement_missing(
    case: Case, settings: RuleSettings, victim: Victim
) -> Iterator[Obligation]:
    for bilan in victim.bilans:
        colour = regulation.colour(case, bilan)
        if colour and colour.needs_reinforcement and case.reinforced_at > bilan.time:
            yield Obligation(bilan, case.reinforced_at)
            return
