"""Rules that a pack writes as data: after one of these events, one of those within the delay."""

from bisect import bisect_right
from collections.abc import Iterator

from gateway.engine import changes
from gateway.engine.case import Case, Victim
from gateway.engine.entries import AnyEntry
from gateway.engine.instants import NEVER
from gateway.engine.missions import Unit
from gateway.engine.policy.rule_patterns import RELEASED, Pattern
from gateway.engine.policy.rule_settings import RuleSettings, Scope
from gateway.engine.rules.rule import Evidence, Obligation, Rule, sent_by, sent_by_either


def data_rule(name: str, settings: RuleSettings) -> Rule:
    def sent(pattern: Pattern, event: str, otherwise: Evidence) -> Evidence:
        return sent_by(pattern.sender, event) if pattern.sender else otherwise

    def needed(pattern: Pattern, event: str) -> Evidence:
        of_its_side = settings.per is Scope.UNIT
        return sent(pattern, event, sent_by(None, event) if of_its_side else sent_by_either(event))

    starts = tuple(
        one
        for pattern in settings.after
        for event in pattern.evidence
        for one in sent(pattern, event, sent_by_either(event))
    )
    # What cannot be sent may have happened, so each is needed; a release only if it stands alone.
    awaited = [pattern for pattern in settings.expect if pattern.type != RELEASED]
    evidence = [needed(one, event) for one in awaited or settings.expect for event in one.evidence]
    after = changes.bits(*(event for _, event in starts))
    reads = after | changes.bits(*(event for one in awaited for event in one.evidence))
    if len(awaited) < len(settings.expect):
        reads |= changes.UNIT_RELEASED
    if settings.when:
        reads |= changes.ANSWERS
    if settings.outlives_cancellation:
        reads |= changes.bits("bilan.sent")
    return Rule(
        name,
        settings.per,
        _check,
        settings.owner,
        reads,
        after,
        starts,
        lambda _: evidence,
        one_at_a_time=True,
    )


def _check(
    case: Case, settings: RuleSettings, about: Unit | Victim | None = None
) -> Iterator[Obligation]:
    entries = about.entries if about else sorted(case.entries.values())
    causes = [e for one in settings.after for e in entries if one.matches(e.event, e.side)]
    if not causes:
        return
    doubts = ("victim",) if isinstance(about, Victim) else ()
    answers = sorted(
        entry
        for one in settings.expect
        for entry in entries
        if one.matches(entry.event, entry.side) and not entry.unread(*one.values, *doubts)
    )
    unit = about if isinstance(about, Unit) else None
    by_release = any(pattern.type == RELEASED for pattern in settings.expect)
    outlives = settings.outlives_cancellation and bool(unit and unit.bilans)
    for cause in sorted(causes):
        if settings.when and not _applies(case, settings, cause):
            continue
        met = next((a.time for a in answers if a.time >= cause.time and a is not cause), NEVER)
        if unit and by_release:
            met = min(met, _released_at(unit, cause))
        yield Obligation(cause, met, outlives_cancellation=outlives)


def _applies(case: Case, settings: RuleSettings, cause: AnyEntry) -> bool:
    moment = case.calls.at(cause.time)
    return moment is not None and moment.rescue and case.calls.reading(moment).meets(settings.when)


def _released_at(unit: Unit, cause: AnyEntry) -> int:
    """From the cause's mission or, if that one was left open, from a later one."""
    current = bisect_right(unit.missions, cause.time, key=lambda mission: mission.since) - 1
    releases = (mission.release for mission in unit.missions[max(current, 0) :])
    return next((release.time for release in releases if release), NEVER)
