"""Rules that a pack writes as data: after one of these events, one of those within the delay."""

from bisect import bisect_right
from collections.abc import Iterator

from gateway.engine import changes
from gateway.engine.case import Case
from gateway.engine.entries import AnyEntry
from gateway.engine.instants import NEVER
from gateway.engine.missions import Unit
from gateway.engine.policy.rule_patterns import RELEASED, Pattern
from gateway.engine.policy.rule_settings import RuleSettings, Scope
from gateway.engine.rules.rule import Evidence, Obligation, Rule, sent_by, sent_by_either
from gateway.engine.subjects import Victim
from gateway.events import PARTNER_TYPES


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
    met_by = changes.bits(*(event for one in awaited for event in one.evidence))
    if len(awaited) < len(settings.expect):
        met_by |= changes.UNIT_RELEASED | changes.ENGAGEMENT
    if settings.outlives_cancellation:
        met_by |= changes.bits("bilan.sent")
    return Rule(
        name,
        settings.per,
        _check,
        settings.owner,
        after | changes.ANSWERS if settings.when else after,
        met_by,
        after,
        starts,
        lambda _: evidence,
        one_at_a_time=True,
    )


def _check(
    case: Case, settings: RuleSettings, about: Unit | Victim | None = None
) -> Iterator[Obligation]:
    entries = about.entries if about else sorted(case.entries.values())
    causes = _matching(settings.after, entries)
    if not causes:
        return
    answers = _matching(settings.expect, entries, ("victim",) if isinstance(about, Victim) else ())
    unit = about if isinstance(about, Unit) else None
    by_release = any(pattern.type == RELEASED for pattern in settings.expect)
    outlives = settings.outlives_cancellation and bool(unit and unit.bilans)
    for cause in causes:
        if settings.when and not _applies(case, settings, cause):
            continue
        met = next((a.time for a in answers if a.time >= cause.time and a is not cause), NEVER)
        if unit and by_release:
            met = min(met, _released_at(unit, cause))
        yield Obligation(cause, met, outlives_cancellation=outlives)


def _matching(
    patterns: tuple[Pattern, ...], entries: list[AnyEntry], surely: tuple[str, ...] | None = None
) -> list[AnyEntry]:
    """With `surely`, an event matches only if those fields and the pattern's could be read."""
    found = []
    for pattern in patterns:
        kind = PARTNER_TYPES.get(pattern.type)
        matching = [e for e in entries if type(e.event) is kind] if kind else []
        if pattern.side:
            matching = [e for e in matching if e.side is pattern.side]
        for name, options in pattern.values.items():
            matching = [e for e in matching if str(getattr(e.event, name)) in options]
        found += [e for e in matching if surely is None or not e.unread(*pattern.values, *surely)]
    return sorted(found)


def _applies(case: Case, settings: RuleSettings, cause: AnyEntry) -> bool:
    moment = case.calls.at(cause.time)
    return moment is not None and moment.rescue and case.calls.reading(moment).meets(settings.when)


def _released_at(unit: Unit, cause: AnyEntry) -> int:
    """From the cause's mission or, if that one was left open, from a later one."""
    current = bisect_right(unit.missions, cause.time, key=lambda mission: mission.since) - 1
    releases = (mission.release for mission in unit.missions[max(current, 0) :])
    return next((release.time for release in releases if release), NEVER)
