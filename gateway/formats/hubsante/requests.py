"""RS-DR and RS-RR: a request for a unit and its answer, in and out."""

from datetime import datetime

from gateway.events import (
    Answer,
    CallUpdated,
    Decision,
    Nature,
    RegulationDecided,
    RequestAnswered,
    Side,
)
from gateway.formats.hubsante.identifiers import side_of
from gateway.formats.hubsante.reading import Reading, joined
from gateway.formats.hubsante.shapes import Json, stamp, text_at, texts

_NOW, _APPOINTMENT = "DEL0", "RDV"
_DEADLINES = {"30M": 1800, "45M": 2700} | {f"{h}H": h * 3600 for h in (1, 2, 4, 8, 12, 24)}
# The nomenclature: ASAP is "in any case on scene within an hour".
_SECONDS = _DEADLINES | {"ASAP": 3600, _NOW: None}
_NATURES = {
    "DRSIS": Nature.SAP,
    "MISSION": Nature.SAP,
    "ITSP": Nature.CARENCE,
    "CARENCE": Nature.CARENCE,
}
_CONVENTIONS: dict[Nature | None, str] = {
    Nature.SAP: "MISSION",
    Nature.CARENCE: "ITSP",
    Nature.CARENCE_SDRE_SDT: "CARENCE",
}
_ANSWERS = {"ACCEPTEE": Answer.ACCEPTED, "DIFFEREE": Answer.DEFERRED, "REFUSEE": Answer.REFUSED}


def read_request(reading: Reading) -> None:
    request = reading.payload
    asked = reading.dated(reading.time(request, "request.datetime"))
    cancelled = text_at(request, "status") == "ANNULEE"
    time = max(asked, reading.sent or asked) if cancelled else asked
    convention = text_at(request, "request.convention") or ""
    nature = _NATURES.get(convention)
    # A SAMU has its own missions too, so that convention alone asks nothing of the fire service.
    for_sis = text_at(request, "request.purpose") == "SAP" or (nature and convention != "MISSION")
    decided = bool(for_sis) and reading.sender.side is Side.CRRA
    if decided:
        reading.add(
            RegulationDecided,
            time,
            decision=Decision.NO_SIS if cancelled else Decision.SEND_SIS,
            nature=nature,
            arrive_within=None if cancelled else _within(request, "request"),
        )
    if not decided or text_at(request, "request.freetext"):
        title = "Demande de ressources" + " annulée" * cancelled
        _tell(reading, time, title, "request", "purpose", "convention", "deadline")


def read_response(reading: Reading) -> None:
    response = reading.payload
    time = reading.dated(reading.time(response, "response.datetime"))
    said, within = text_at(response, "response.answer") or "", _within(response, "response")
    # PARTIELLE accepts with reservations, such as another deadline.
    answer = (_ANSWERS | {"PARTIELLE": Answer.DEFERRED if within else Answer.ACCEPTED}).get(said)
    # What the fire service itself asked for is no request of the regulator's.
    if side_of(text_at(response, "requestId")) is Side.CTA:
        answer = None
    from_cta = reading.sender.side is Side.CTA
    if answer:
        reading.add(
            RequestAnswered,
            time,
            reading.speaker(Side.CTA),
            answer=answer,
            arrive_within=within if answer is Answer.DEFERRED else None,
            reason=joined(texts(response, "response.freetext")) if from_cta else None,
        )
    if not (answer and from_cta):
        _tell(reading, time, "Réponse à la demande de ressources", "response", "answer", "deadline")


def _within(payload: Json, part: str) -> int | str | None:
    """A code that is no delay, such as an appointment's, is delivered as an unread value."""
    code = text_at(payload, f"{part}.deadline") or _NOW
    return _SECONDS.get(code, code)


def _tell(reading: Reading, time: datetime, title: str, part: str, *names: str) -> None:
    facts = texts(reading.payload, *(f"{part}.{name}" for name in names))
    free = texts(reading.payload, f"{part}.freetext")
    medical = reading.sender.side is Side.CRRA  # The health side's free text may be.
    note = joined([title, joined(facts if medical else facts + free)], " : ")
    reading.add(CallUpdated, time, note=note, medical_note=joined(free) if medical else None)


def request(event: RegulationDecided, request_id: str, words: str) -> Json:
    """The deadline is rounded down, so as never to grant more time than the regulator did."""
    within = event.arrive_within or 0
    codes = [code for code, seconds in _DEADLINES.items() if seconds <= within]
    return {
        "requestId": request_id,
        "datetime": stamp(event.time),
        "convention": _CONVENTIONS.get(event.nature),
        "purpose": "SAP",
        "deadline": codes[-1] if codes else _NOW,
        "freetext": words,
    }


def response(event: RequestAnswered, words: str) -> Json:
    """The deadline is rounded up, so as never to promise more than the CTA did."""
    within = event.arrive_within
    codes = (code for code, seconds in _DEADLINES.items() if within and seconds >= within)
    return {
        "datetime": stamp(event.time),
        "answer": next(code for code, answer in _ANSWERS.items() if answer is event.answer),
        "deadline": next(codes, _APPOINTMENT) if within else None,
        "freetext": words,
    }
