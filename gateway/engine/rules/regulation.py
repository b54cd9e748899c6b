"""What counts as an answer to a bilan, shared by the rules on units and on victims."""

from collections.abc import Iterator

from gateway.engine.case import Case
from gateway.engine.entries import Entry
from gateway.engine.instants import NEVER
from gateway.engine.policy.rule_settings import ColourSettings
from gateway.engine.subjects import Victim
from gateway.engine.triage import Answers, Reading
from gateway.events import BilanAcknowledged, BilanSent, Decider, Decision, RegulationDecided

Bilan = Entry[BilanSent]
Reply = Entry[BilanAcknowledged | RegulationDecided]


def colour(case: Case, bilan: Bilan | None) -> ColourSettings | None:
    return (
        case.pack.bilans.colours.get(bilan.event.colour) if bilan and bilan.event.colour else None
    )


def age(case: Case, victim: Victim, at: int = NEVER) -> float | None:
    """That of the latest bilan to give one, else the call's when there is one victim."""
    for bilan in reversed(victim.bilans):
        if bilan.time <= at and bilan.event.age is not None:
            return bilan.event.age
    call = case.calls.moments[-1].answers if case.calls.moments else Answers()
    return call.age if (call.victims or 1) == 1 and len(case.attended) <= 1 else None


def is_valid(case: Case, victim: Victim, bilan: Bilan) -> bool:
    """Whether the victim is eligible for a simplified bilan; true of any other bilan."""
    settings = colour(case, bilan)
    if settings is None or not (settings.valid_when or settings.vitals):
        return True
    if bilan.unread("age", "findings", "vitals"):
        return False
    if settings.vitals and not settings.vitals.admit(bilan.event.vitals or {}):
        return False
    if settings.valid_when is None:
        return True
    years = age(case, victim, bilan.time) if bilan.event.age is None else bilan.event.age
    answers = Answers(findings=bilan.event.findings or {}, age=years)
    return Reading(case.pack, answers).meets(settings.valid_when)


def needs_no_regulation(case: Case, victim: Victim, bilan: Bilan) -> bool:
    settings = colour(case, bilan)
    if not (settings and settings.unregulated_if_valid) or bilan.unread("victim"):
        return False
    return is_valid(case, victim, bilan)


def replies(case: Case, victim: Victim, bilan: Bilan | None) -> Iterator[Reply]:
    """The acknowledgements and decisions whose author may answer such a bilan."""
    settings = colour(case, bilan)
    officer_counts = case.pack.bilans.health_officer and not (settings and settings.doctor_only)
    for reply in victim.replies:
        if officer_counts or reply.event.by is not Decider.HEALTH_OFFICER:
            yield reply


def decision(reply: Reply) -> Decision | None:
    return reply.event.decision if isinstance(reply.event, RegulationDecided) else None
