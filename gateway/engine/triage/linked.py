"""The answers of several calls about one emergency."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import TypeVar

from gateway.engine.policy import Pack
from gateway.engine.triage.answers import Answers, distinct
from gateway.engine.triage.verdicts import assess

T = TypeVar("T")


def combine(pack: Pack, calls: Sequence[Answers]) -> Answers:
    """Each number's answers, oldest first, as one that has every ground of each.

    Two callers may not be describing the same victim, so where they differ the gravest is believed.
    """
    if len(calls) < 2:
        return calls[0] if calls else Answers()
    calls = [call.read_by(pack) for call in calls]
    versions = [*calls, _merged(pack, calls)]
    results = [assess(pack, version) for version in versions]

    def gravity(index: int) -> tuple[object, ...]:
        grounds, level = results[index].grounds, results[index].level
        vital = [name in grounds for name in pack.vital_grounds]
        sends = len(grounds) > len(results[index].place_grounds)
        return sends, level is not None, -(level or 0), vital

    ranked = [versions[index] for index in sorted(range(len(versions)), key=gravity)]
    grounds = distinct(name for result in results for name in result.grounds)
    return replace(_merged(pack, ranked), linked_grounds=grounds)


def _merged(pack: Pack, calls: Sequence[Answers]) -> Answers:
    """The last prevails, save that a yes that somebody volunteered, such as a weapon, stays."""
    findings = {k: v for call in calls for k, v in call.findings.items() if v is not None}
    said = (name for call in calls for name, answer in call.findings.items() if answer)
    findings |= {n: True for n in said if n in pack.findings and pack.findings[n].volunteered}
    places = [call.place for call in calls]
    codes = [call.code for call in calls]
    return Answers(
        _last(place for place in places if place in pack.places) or _last(places),
        distinct(name for call in calls for name in call.complaints),
        findings,
        {k: v for call in calls for k, v in call.measures.items() if v is not None},
        distinct(name for call in calls for name in call.grounds),
        _last(code for code in codes if code and pack.spell_code(code)) or _last(codes),
        _last(call.age for call in calls),
        max((call.victims for call in calls if call.victims is not None), default=None),
        distinct(name for call in calls for name in call.unknown_fields),
        False if all(call.rescue is False for call in calls) else None,
        distinct(path for call in calls for path in call.unread),
    ).bounded(pack)


def _last(values: Iterable[T | None]) -> T | None:
    return next((value for value in reversed(list(values)) if value is not None), None)
