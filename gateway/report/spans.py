"""What each delay runs from and to, and what a history must hold to show it."""

from collections.abc import Iterable, Iterator
from enum import StrEnum, auto

from gateway.engine.rules.rule import Evidence, sent_by, sent_by_either
from gateway.events import Side
from gateway.report.missions import Mission, Step


class Delay(StrEnum):
    CALL_TO_DEPARTURE = auto()
    CALL_TO_TRANSFER = auto()
    CALL_TO_ARRIVAL = auto()
    ARRIVAL_TO_BILAN = auto()
    BILAN_TO_REGULATION = auto()
    CALL_TO_FIRST_DEPARTURE = auto()
    CALL_TO_FIRST_ARRIVAL = auto()
    TURNOUT = auto()
    TRAVEL = auto()
    ON_SCENE = auto()
    TRANSPORT = auto()
    HOSPITAL_WAIT = auto()


OF_THE_PROTOCOL, OF_THE_RESPONSE = tuple(Delay)[:5], tuple(Delay)[5:]
"""The second kind is timed for every case, and says when a time is missing or out of order."""

Span = tuple[Delay, float | None, float | None]
"""With its start and its end. One that should be there and is not is None."""


def _status(*statuses: str) -> Evidence:
    return sent_by(Side.CTA, *(f"unit.status:{status}" for status in statuses))


CALL = sent_by_either("call.received")
DEPARTURE = sent_by(Side.CTA, "departure.triggered")
BILAN = sent_by(Side.CTA, "bilan.sent")
DECISION = sent_by_either("regulation.decided")
NEEDS: dict[Delay, tuple[Evidence, ...]] = {
    Delay.CALL_TO_DEPARTURE: (CALL, DEPARTURE),
    Delay.CALL_TO_TRANSFER: (CALL, sent_by_either("transfer.started")),
    Delay.CALL_TO_ARRIVAL: (CALL, _status("02")),
    Delay.ARRIVAL_TO_BILAN: (_status("02"), BILAN),
    Delay.BILAN_TO_REGULATION: (BILAN, sent_by_either("bilan.acknowledged", "regulation.decided")),
    Delay.CALL_TO_FIRST_DEPARTURE: (CALL, DEPARTURE),
    Delay.CALL_TO_FIRST_ARRIVAL: (CALL, _status("02")),
    Delay.TURNOUT: (DEPARTURE, _status("01")),
    Delay.TRAVEL: (_status("01"), _status("02")),
    Delay.ON_SCENE: (_status("02"), _status("05", "07", "08")),
    Delay.TRANSPORT: (_status("05"), _status("06")),
    Delay.HOSPITAL_WAIT: (_status("06"), _status("07", "08")),
}


def first(missions: Iterable[Mission], step: Step) -> float | None:
    return min([at for one in missions if (at := one.times[step]) is not None], default=None)


def from_the_call(
    call: float | None, transfer: float | None, missions: list[Mission], *, reflex: bool
) -> Iterator[Span]:
    sent, on_scene = first(missions, Step.SENT), first(missions, Step.ON_SCENE)
    if missions:
        yield Delay.CALL_TO_FIRST_DEPARTURE, call, sent
        yield Delay.CALL_TO_FIRST_ARRIVAL, call, on_scene
    ends = [(Delay.CALL_TO_TRANSFER, transfer)]
    if reflex:
        ends += (Delay.CALL_TO_DEPARTURE, sent), (Delay.CALL_TO_ARRIVAL, on_scene)
    for delay, end in ends:
        if call is not None and end is not None:
            # A unit may be sent before the call is keyed in: nobody waited.
            yield delay, call, max(call, end)


def of_a_mission(mission: Mission) -> Iterator[Span]:
    """Each stage that the unit is known to have begun."""
    hospital, released, sent, left, on_scene, _, transporting, _ = mission.times
    arrived = mission.arrived is not None
    carried = transporting is not None or hospital is not None
    yield Delay.TURNOUT, sent, left
    if left is not None or arrived:
        yield Delay.TRAVEL, left, on_scene
    if arrived:
        yield Delay.ON_SCENE, on_scene, transporting if carried else released
    if carried:
        yield Delay.TRANSPORT, transporting, hospital
        yield Delay.HOSPITAL_WAIT, hospital, released


def answered(
    delay: Delay, starts: Iterable[tuple[float, str]], ends: Iterable[tuple[float, str]]
) -> Iterator[Span]:
    """For each subject, from its first start to the first end that is not before it."""
    waiting = {subject: time for time, subject in sorted(starts, reverse=True)}
    for time, subject in sorted(ends):
        if subject in waiting and waiting[subject] <= time:
            yield delay, waiting.pop(subject), time
