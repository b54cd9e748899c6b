"""The verdict for some answers. Most calls repeat another's, so verdicts are remembered."""

from bisect import bisect_left, bisect_right
from collections.abc import Hashable

from gateway.engine.policy import Pack
from gateway.engine.triage import graded, trees
from gateway.engine.triage.answers import Answers
from gateway.engine.triage.assessment import Assessment
from gateway.engine.triage.reading import Reading
from gateway.events import Verdict

MOST_REMEMBERED = 4096
_LARGEST_REMEMBERED = 32
"""Names in one set of answers."""

# An entry holds its pack, so that no other can take the id in its key.
_remembered: dict[Hashable, tuple[Assessment, Pack]] = {}


def assess(pack: Pack, answers: Answers) -> Assessment:
    if answers.unread or answers.size > _LARGEST_REMEMBERED:
        return _assess(pack, answers)
    age, limits = answers.age, pack.age_limits
    in_age_band = (
        id(pack),
        answers.place,
        tuple(answers.complaints),
        frozenset(answers.findings.items()),
        frozenset(answers.measures.items()),
        tuple(answers.grounds),
        answers.code,
        None if age is None else (bisect_left(limits, age), bisect_right(limits, age)),
        answers.victims,
        tuple(answers.unknown_fields),
        answers.rescue,
        tuple(answers.linked_grounds),
    )
    at_this_age = in_age_band, age
    if known := _remembered.get(in_age_band) or _remembered.get(at_this_age):
        return known[0]
    result = _assess(pack, answers)
    if len(_remembered) >= MOST_REMEMBERED:
        _remembered.clear()
    tells_age = any(fact.startswith("age=") for fact in result.facts)
    _remembered[at_this_age if tells_age else in_age_band] = result, pack
    return result


def _assess(pack: Pack, answers: Answers) -> Assessment:
    decide = graded.assess if pack.graded else trees.assess
    answers = answers.read_by(pack)
    result = decide(Reading(pack, answers))
    # After an unreadable answer, the earlier one still sends help, and no longer reassures.
    if answers.unread and result.verdict is not Verdict.REFLEX:
        return decide(Reading(pack, answers.without_doubted()))
    return result
