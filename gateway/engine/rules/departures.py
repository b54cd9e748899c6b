"""Rules on sending help."""

from collections.abc import Iterator
from itertools import groupby

from gateway.engine.case import AnyEntry, Case, Moment, by_time
from gateway.engine.instants import NEVER
from gateway.engine.policy.rule_settings import RuleSettings
from gateway.engine.rules.obligation import CALLS, Obligation, Scope, first_time, rule
from gateway.events import Decision, Nature, RegulationDecided, Side, Verdict

_READS = (*CALLS, "regulation.decided", "departure.triggered")
EVERY_NATURE = (None, *Nature)


def help_owed(case: Case, natures: tuple[Nature | None, ...]) -> Iterator[tuple[AnyEntry, int]]:
    """Each stretch during which the fire service is wanted: its cause, and when it ends.

    It is wanted while a ground holds, and after a `send_sis` of one of these natures. `no_sis`
    waives that request and the grounds of place, and a cancellation waives everything. A ground
    that comes later is not waived.
    """
    grounds: set[str] = set()
    waived: set[str] = set()
    of_place: tuple[str, ...] = ()
    requested = False
    cause: AnyEntry | None = None
    changes: list[Moment | AnyEntry] = [*case.moments, *case.decisions, *case.cancellations]
    for time, together in groupby(sorted(changes, key=by_time), by_time):
        trigger: AnyEntry | None = None
        for change in together:
            if isinstance(change, Moment):
                grounds, of_place = set(change.assessment.grounds), change.assessment.place_grounds
                waived &= grounds
                trigger = change.cause if grounds - waived else None
            elif not isinstance(change.event, RegulationDecided):
                requested, waived = False, set(grounds)
            elif change.event.decision is Decision.NO_SIS:
                requested = False
                waived.update(of_place)
            elif change.event.nature in natures:
                requested, trigger = True, trigger or change
        if requested or grounds - waived:
            cause = cause or trigger
        elif cause:
            yield cause, time
            cause = None
    if cause:
        yield cause, NEVER


@rule(Scope.CASE, *_READS)
def departure_missing(case: Case, settings: RuleSettings) -> Iterator[Obligation]:
    if not case.hears("departure_missing", Side.CTA, "departure.triggered"):
        return
    departed = case.departure.time if case.departure else NEVER
    natures = tuple(nature for nature in EVERY_NATURE if nature not in settings.no_deadline_for)
    for cause, ended in help_owed(case, natures):
        if departed >= cause.time:
            asked = isinstance(cause.event, RegulationDecided)
            yield Obligation(cause, departed, ended, variant="regulator" if asked else "")


@rule(Scope.CASE, *_READS, at_once=True)
def departure_unregulated(case: Case, settings: RuleSettings) -> Iterator[Obligation]:
    departure = case.departure
    moment = case.moment(departure.time) if departure else None
    if not (departure and moment):
        return
    if moment.assessment.verdict is not Verdict.REGULATE or moment.assessment.vitals_open:
        return
    asked = first_time(d for d in case.decisions if d.event.decision is Decision.SEND_SIS)
    if asked > departure.time and case.hears(
        "departure_unregulated", Side.CRRA, "regulation.decided"
    ):
        yield Obligation(departure, asked)
