"""Rules on the call: that there is one, and that somebody decides what to do about it."""

from collections.abc import Iterator

from gateway.engine.calls import Moment
from gateway.engine.case import Case
from gateway.engine.entries import first_since
from gateway.engine.instants import NEVER
from gateway.engine.policy import Pack
from gateway.engine.policy.rule_settings import RuleSettings, Scope
from gateway.engine.rules.departures import DECISION, DEPARTURE
from gateway.engine.rules.rule import (
    CALLS,
    Evidence,
    Obligation,
    deadline,
    rule,
    sent_by,
    sent_by_either,
)
from gateway.engine.triage import Answers, Reading
from gateway.events import PARTNER_TYPES, CallReceived, Owner, Side, Verdict

_ACCEPTANCE = sent_by(Side.CRRA, "transfer.accepted")
_TAKING_UP = ("departure.triggered", "regulation.decided", "case.closed", "engagement", "release")


@rule(
    Scope.CASE,
    Owner.BOTH,
    starts=sent_by_either(*PARTNER_TYPES),
    after="opening",
    evidence=[sent_by_either("call.received")],
)
def call_missing(case: Case, settings: RuleSettings) -> Iterator[Obligation]:
    called = case.call.time if case.call else NEVER
    if case.first and called > case.first.time:
        yield Obligation(case.first, called)


@rule(
    Scope.CASE,
    Owner.BOTH,
    starts=CALLS + sent_by(Side.CTA, "bilan.sent"),
    reads=("answers",),
    at_once=True,
)
def mass_casualty(case: Case, settings: RuleSettings) -> Iterator[Obligation]:
    """The victims that the call announces, or those that the crews have sent a bilan for."""
    announced = case.calls.spans(lambda moment: case.calls.reading(moment).meets(settings.when))
    stretches = [Obligation(cause, ended_at=ended) for cause, ended in announced]
    for count, bilan in enumerate(case.first_bilans, 1):
        if Reading(case.pack, Answers(victims=count)).meets(settings.when):
            # Victims who have been seen cannot be corrected away.
            over = [stretch for stretch in stretches if stretch.ended_at < bilan.time]
            standing = [stretch.cause for stretch in stretches[len(over) :]]
            stretches = [*over, Obligation(min([bilan, *standing]))]
            break
    yield from stretches


def _deciding(pack: Pack) -> list[Evidence]:
    """In a graded pack, the centre that takes a call decides alone."""
    return [DEPARTURE] if pack.graded else [DEPARTURE, _ACCEPTANCE, DECISION]


@rule(
    Scope.CASE,
    None,
    starts=CALLS,
    after="undetermined",
    met_by=("transfer.accepted", *_TAKING_UP),
    evidence=_deciding,
    one_at_a_time=True,
)
def call_undecided(case: Case, settings: RuleSettings) -> Iterator[Obligation]:
    waiting: list[Obligation] = []
    side = case.call.side if case.call else None
    for moment in case.calls.moments:
        cause = moment.cause
        side = cause.side if isinstance(cause.event, CallReceived) or not side else side
        if not _is_undecided(case, settings, moment, side):
            for obligation in waiting:
                obligation.ended_at = moment.time
            yield from waiting
            waiting = []
            continue
        # A further call, or a vital answer that is now no, is not covered by a finished job.
        noes = (moment.answers.findings.get(name) is False for name in case.pack.vital_findings)
        afresh = isinstance(cause.event, CallReceived) or any(noes)
        since = _idle_since(case, cause.time) if afresh else 0
        decided = min(_taken_up(case, cause.time, since), first_since(case.acceptances, since))
        if decided >= cause.time:
            at_deadline = case.calls.at(deadline(cause, settings)) or moment
            minor = not at_deadline.assessment.vitals_open
            waiting.append(Obligation(cause, decided, side=side, minor=minor))
    yield from waiting
    yield from _left_by_a_duplicate(case, settings)


def _is_undecided(case: Case, settings: RuleSettings, moment: Moment, side: Side) -> bool:
    if not moment.rescue or moment.assessment.verdict is not Verdict.UNDETERMINED:
        return False
    only = settings.crra_when if side is Side.CRRA else None
    return only is None or case.calls.reading(moment).meets(only)


def _left_by_a_duplicate(case: Case, settings: RuleSettings) -> Iterator[Obligation]:
    """The number that decided the verdict is cancelled, and those that remain decide nothing."""
    cancelled: set[str] = set()
    for closure in case.closures.of_numbers:
        cancelled.add(closure.number)
        moment = case.calls.at(closure.time)
        if not (moment and moment.rescue and moment.assessment.grounds):
            continue
        left = [answers for number, answers in moment.own.items() if number not in cancelled]
        if left and (result := case.calls.together(left)).verdict is Verdict.UNDETERMINED:
            needed = next((n.time for n in case.needs if n.ended_at > closure.time), NEVER)
            decided = min(
                _taken_up(case, closure.time, 0), first_since(case.acceptances, 0), needed
            )
            if decided >= closure.time:
                yield Obligation(closure, decided, minor=not result.vitals_open)


@rule(
    Scope.CASE,
    Owner.CRRA,
    starts=_ACCEPTANCE,
    reads=("answers",),
    met_by=_TAKING_UP,
    evidence=[DECISION, DEPARTURE],
    one_at_a_time=True,
)
def regulation_missing(case: Case, settings: RuleSettings) -> Iterator[Obligation]:
    spans = list(case.calls.spans(lambda moment: moment.assessment.verdict is not Verdict.REFLEX))
    watched_until = -1
    for acceptance in case.acceptances if spans else ():
        if acceptance.side is not Side.CRRA or acceptance.time < watched_until:
            continue
        at = acceptance.time
        decided = watched_until = _taken_up(case, at, _idle_since(case, at))
        for unsettled, ended in spans:
            cause = max(acceptance, unsettled)
            if cause.time <= decided and cause.time < ended:
                yield Obligation(cause, decided, ended)


def _taken_up(case: Case, at: int, since: int) -> int:
    """The first departure or decision from `since` on, or closure from `at` on."""
    return min(
        first_since(case.departures, since),
        first_since(case.decisions, since),
        first_since(case.closures.whole, at),
    )


def _idle_since(case: Case, at: int) -> int:
    """When the last job before that instant ended; 0 if there was none, or it is still going on."""
    ends = [mission.until for mission in case.missions if mission.start.time < at]
    ends += [closure.time + 1 for closure in case.closures.whole if closure.time < at]
    last = max(ends, default=0)
    return last if last <= at else 0
