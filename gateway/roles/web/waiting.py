"""What a room has been asked and has not answered. The order of arrival changes nothing."""

from collections.abc import Iterator, Mapping
from datetime import datetime
from typing import NamedTuple

from pydantic import BaseModel, Field

from gateway import events as ev
from gateway.client.models import Waiting
from gateway.config import Partner
from gateway.events import Decision, Service, Side, Status, name_key
from gateway.log.records import JournalEntry

_CENTRES = {Service.CRRA: Side.CRRA, Service.CTA: Side.CTA}
_CALL = "call"
ANSWERS = {
    "conference": ("transfer.accepted",),
    "bilan": ("bilan.acknowledged", "regulation.decided"),
    "urgent_message": ("bilan.acknowledged", "regulation.decided"),
    "request": ("request.answered", "departure.triggered"),
}
"""The types of event by which a room ends what rings."""


class Question(NamedTuple):
    about: str
    """Questions about one thing make one line of the queue."""
    answers: tuple[str, ...]
    """Any of these ends it, if it is no earlier."""
    line: Waiting


class Questions(BaseModel):
    asked: list[Question] = Field(default_factory=list)
    answered: dict[str, float] = Field(default_factory=dict)
    """When each answer was last given."""

    def hear(self, entry: JournalEntry, time: datetime, partners: Mapping[str, Partner]) -> None:
        for answer in _answers(entry):
            self.answered[answer] = max(self.answered.get(answer, 0), time.timestamp())
        self.asked = [
            one
            for one in (*self.asked, *_questions(entry, time, partners))
            if all(self.answered.get(a, 0) < one.line.since.timestamp() for a in one.answers)
        ]

    def open(self, after: float, verdict: ev.Verdict | None) -> Iterator[Waiting]:
        """A line waits since its oldest question, and says the latest that rings, if any does."""
        lines: dict[str, list[Waiting]] = {}
        for about, _, line in self.asked:
            reflex = about == _CALL and line.kind == "decision" and verdict is ev.Verdict.REFLEX
            if line.since.timestamp() > after and not reflex:
                lines.setdefault(about, []).append(line)
        for found in lines.values():
            shown = max(found, key=lambda line: (line.kind != "decision", line.rings, line.since))
            since = min(line.since for line in found if line.kind == shown.kind)
            yield shown.model_copy(update={"since": since})


def _questions(
    entry: JournalEntry, time: datetime, partners: Mapping[str, Partner]
) -> Iterator[Question]:
    event, sender = entry.event, entry.side or Side.CTA
    match event:
        case ev.TransferStarted(mode=ev.Mode.CONFERENCE):
            named = partners.get(event.partner or "") if event.partner in entry.recipients else None
            side = _CENTRES.get(event.to) if event.to else named.side if named else sender.other
            if side is None or (side is sender and not named):
                return
            line = Waiting(kind="conference", side=side, since=time, rings=True)
            if named:
                line.for_partner = named.id
                yield Question(f"to {named.id}", (f"picked up by {named.id}",), line)
            elif side is Side.CTA:
                yield Question("to the CTA", (f"picked up {side}",), line)
            else:
                yield Question(_CALL, (f"picked up {side}", "decided"), line)
                then = Waiting(kind="decision", side=side, since=time)
                yield Question(_CALL, ("decided", "departure"), then)
        case ev.BilanSent():
            about = f"victim {name_key(event.victim)}"
            rings = event.colour is ev.Colour.RED or event.triage is ev.Urgency.ABSOLUTE
            rings = rings or bool(event.reinforcement_requested)
            facts = event.model_dump(include={"unit", "victim", "colour", "triage"})
            settled = f"decided {about}", f"outcome {about}"
            heard = (f"regulated {about}",) if rings else (f"heard {about}", *settled)
            line = Waiting(kind="bilan", side=Side.CRRA, since=time, rings=rings, **facts)
            yield Question(about, heard, line)
            then = Waiting(kind="decision", side=Side.CRRA, since=time, **facts)
            yield Question(about, settled, then)
        case ev.UnitStatus(status=Status.URGENT_MESSAGE, unit=unit) if sender is Side.CTA:
            about = f"unit {name_key(unit)}"
            line = Waiting(kind="urgent_message", side=Side.CRRA, since=time, rings=True, unit=unit)
            yield Question(about, (f"news of {about}", "regulated", f"picked up {Side.CRRA}"), line)
        case ev.RegulationDecided(decision=Decision.SEND_SIS) if sender is Side.CRRA:
            line = Waiting(kind="request", side=Side.CTA, since=time, nature=event.nature)
            line.arrive_within, line.rings = event.arrive_within, not event.arrive_within
            yield Question("request", ("request settled", "departure"), line)


def _answers(entry: JournalEntry) -> Iterator[str]:
    event = entry.event
    if isinstance(event, ev.BilanAcknowledged | ev.RegulationDecided | ev.VictimOutcome):
        # An answer about nobody in particular must not pass for one about the first victim.
        about = "" if "victim" in (event.unread or ()) else f"victim {name_key(event.victim)}"
    match event:
        case ev.TransferAccepted():
            yield from (f"picked up {entry.side}", f"picked up by {event.source}")
        case ev.RegulationDecided() if event.decision.on_the_call:
            yield "decided"
            if event.decision is Decision.NO_SIS:
                yield "request settled"
        case ev.BilanAcknowledged() | ev.RegulationDecided():
            yield f"heard {about}"
            if entry.side is Side.CRRA:
                yield from ("regulated", f"regulated {about}")
            if type(event) is ev.RegulationDecided:
                yield from ("decided", f"decided {about}")
        case ev.VictimOutcome():
            yield f"outcome {about}"
        case ev.RequestAnswered():
            yield "request settled"
        case ev.DepartureTriggered():
            yield "departure"
        case ev.UnitStatus(status=Status.MESSAGE | Status.URGENT_MESSAGE):
            pass
        case ev.UnitStatus(unit=unit) | ev.BilanSent(unit=unit):
            yield f"news of unit {name_key(unit)}"
