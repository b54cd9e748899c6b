"""From a call's answers to a verdict."""

from gateway.engine.pack import Pack
from gateway.engine.triage import trees
from gateway.engine.triage.answers import Answers, Reading
from gateway.engine.triage.assessment import Assessment

__all__ = ["Answers", "Assessment", "Reading", "assess"]


def assess(pack: Pack, answers: Answers) -> Assessment:
    return trees.assess(Reading(pack, answers))
