"""From a call's answers to a verdict."""

from gateway.engine.policy import Pack
from gateway.engine.triage import graded, trees
from gateway.engine.triage.answers import Answers, Reading
from gateway.engine.triage.assessment import Assessment

__all__ = ["Answers", "Assessment", "Reading", "assess"]


def assess(pack: Pack, answers: Answers) -> Assessment:
    reading = Reading(pack, answers)
    return graded.assess(reading) if pack.graded else trees.assess(reading)
