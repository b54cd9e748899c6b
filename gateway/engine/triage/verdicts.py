"""The verdict for some answers. Most calls repeat another's, so verdicts are remembered."""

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
        return _assess(pack, answers)[0]
    at_any_age = (
        id(pack),
        answers.place,
        tuple(answers.complaints),
        frozenset(answers.findings.items()),
        frozenset(answers.measures.items()),
        tuple(answers.grounds),
        answers.code,
        answers.victims,
        tuple(answers.unknown_fields),
        answers.rescue,
        tuple(answers.linked_grounds),
    )
    at_this_age = at_any_age, answers.age
    if known := _remembered.get(at_any_age) or _remembered.get(at_this_age):
        return known[0]
    result, used_age = _assess(pack, answers)
    if len(_remembered) >= MOST_REMEMBERED:
        _remembered.clear()
    _remembered[at_this_age if used_age else at_any_age] = result, pack
    return result


def _assess(pack: Pack, answers: Answers) -> tuple[Assessment, bool]:
    """With whether the age may have counted."""
    decide = graded.assess if pack.graded else trees.assess
    reading = Reading(pack, answers.read_by(pack))
    result = decide(reading)
    if not reading.answers.unread:
        return result, reading.used_age
    # After an unreadable answer, the earlier one still sends help, and no longer reassures.
    if result.verdict is not Verdict.REFLEX:
        result = decide(Reading(pack, reading.answers.without_doubted()))
    return result, True
