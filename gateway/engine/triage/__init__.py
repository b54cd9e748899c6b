"""From a call's answers to a verdict."""

from gateway.engine.triage.answers import Answers
from gateway.engine.triage.assessment import Assessment
from gateway.engine.triage.linked import combine
from gateway.engine.triage.reading import Reading
from gateway.engine.triage.verdicts import assess

__all__ = ["Answers", "Assessment", "Reading", "assess", "combine"]
