"""Rules on the case as a whole."""

from collections.abc import Iterator

from gateway.engine.case import Case
from gateway.engine.instants import NEVER
from gateway.engine.policy.rule_settings import RuleSettings
from gateway.engine.rules.obligation import CALLS, Obligation, Scope, rule, spans
from gateway.engine.triage import Answers, Reading
from gateway.events import PARTNER_TYPES


@rule(Scope.CASE, *PARTNER_TYPES)
def call_missing(case: Case, settings: RuleSettings) -> Iterator[Obligation]:
    called = case.call.time if case.call else NEVER
    if case.first and called > case.first.time:
        yield Obligation(case.first, called)


@rule(Scope.CASE, *CALLS, "bilan.sent", at_once=True)
def mass_casualty(case: Case, settings: RuleSettings) -> Iterator[Obligation]:
    """The victims that the call announces, or those that the crews have sent a bilan for."""
    announced = spans(case, lambda moment: case.reading(moment).meets(settings.when))
    stretches = [Obligation(cause, ended_at=ended) for cause, ended in announced]
    for count, bilan in enumerate(case.first_bilans, 1):
        if Reading(case.pack, Answers(victims=count)).meets(settings.when):
            # Victims who have been seen cannot be corrected away.
            over = [stretch for stretch in stretches if stretch.ended_at < bilan.time]
            standing = [stretch.cause for stretch in stretches[len(over) :]]
            stretches = [*over, Obligation(min([bilan, *standing]))]
            break
    yield from stretches
