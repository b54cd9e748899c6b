"""What a `message.relayed` event holds: the payload in one canonical form, and our warnings."""

from collections.abc import Iterable
from typing import Any, Literal

from pydantic import BaseModel, ValidationError

from gateway.events import Event, MessageRelayed
from gateway.formats.hubsante.kinds import (
    BY_NAME,
    RC_EDA,
    RC_REF,
    RC_RI,
    RS_ERROR,
    RS_RI,
    RS_SR,
    Code,
    Kind,
)
from gateway.formats.hubsante.shapes import Json, conform, find, objects, text_at

# C11.06.00 is the nomenclature's filler, and RC-EDA requires a nature.
NO_NATURE = {"code": "C11.06.00", "label": "Autre nature de fait"}
REFERENCE_VERSION = "2.0"


class Original(BaseModel, frozen=True):
    version: Literal[1] = 1
    distribution_id: str | None = None
    action: str = "Report"
    payload: dict[str, Any]
    warnings: tuple[str, ...] = ()


def original(event: MessageRelayed) -> tuple[Kind, Original]:
    """Raises Refusal."""
    try:
        return BY_NAME[event.kind], Original.model_validate_json(event.content)
    except (KeyError, ValidationError):
        detail = "content: not a relayed message of format version 1"
        raise Code.MESSAGE_CONVERSION_ERROR.refusal(detail, "unsupported") from None


def warnings(events: Iterable[Event]) -> list[str]:
    """What was wrong with messages that were read all the same. They hold no field's value."""
    relayed = (event for event in events if isinstance(event, MessageRelayed))
    return [warning for event in relayed for warning in original(event)[1].warnings]


def is_clinical(kind: Kind, payload: Json) -> bool:
    """The RC types are made for both sides. Of the others, only plain vehicle news is safe."""
    if kind is RS_ERROR:
        return "sourceMessage" in payload
    if kind in (RS_RI, RS_SR):
        private = [*find(payload, "resource.patientId"), *find(payload, "resource.freetext")]
        return bool(private or conform(kind, payload)[1])
    return kind not in (RC_EDA, RC_RI, RC_REF)


def for_the_cta(case: Json) -> Json:
    """An RS-EDA as an RC-EDA: no patient, medical note or decision."""
    qualification = {"whatsHappen": NO_NATURE} | {
        name: value
        for name in ("whatsHappen", "locationKind", "healthMotive", "riskThreat")
        for found in objects(case, "qualification")
        if (value := found.get(name))
    }
    if patients := len(objects(case, "patient")):
        qualification["victims"] = {"count": victim_count(patients)}
    location = next(iter(objects(case, "location")), {}) | {"locID": "1", "country": "FR"}
    shared = {
        "caseId": case.get("caseId"),
        "senderCaseId": case.get("senderCaseId"),
        "creation": case.get("creation"),
        "referenceVersion": REFERENCE_VERSION,
        "qualification": qualification,
        "location": location,
    }
    urgent = text_at(case, "qualification.details.priority") in ("P0", "P1")
    for alert in objects(case, "initialAlert")[:1]:
        shared["initialAlert"] = {
            name: alert.get(name) for name in ("reception", "notes", "caller")
        } | {
            "id": "1",
            "reporting": "ATTENTION" if urgent else "STANDARD",
            "location": location,
            "qualification": qualification,
            "callTaker": {"organization": case.get("owner"), "controlRoom": "CRRA"},
        }
    return shared


def victim_count(victims: int) -> str:
    """The thresholds of the Hub's own converter."""
    return str(victims) if victims < 2 else "PLUSIEURS" if victims < 5 else "BEAUCOUP"
