"""What a `message.relayed` event holds: the payload in one canonical form, and our warnings."""

from collections.abc import Iterable
from datetime import datetime
from typing import Any, Literal

from pydantic import BaseModel, ValidationError

from gateway.events import Closure, Event, MessageRelayed
from gateway.formats.hubsante.dossier import Dossier
from gateway.formats.hubsante.kinds import (
    BY_NAME,
    RC_EDA,
    RC_REF,
    RC_RI,
    RS_DR,
    RS_EDA_MAJ,
    RS_ERROR,
    RS_RI,
    RS_SR,
    Code,
    Kind,
)
from gateway.formats.hubsante.shapes import Json, conform, find, objects, text_at, texts

# C11.06.00 is the nomenclature's filler, and RC-EDA requires a nature.
NO_NATURE = {"code": "C11.06.00", "label": "Autre nature de fait"}
REFERENCE_VERSION = "2.0"
NO_PHONE = "INCONNU"
"""An alert requires a contact."""
NO_PLACE = "Lieu non communiqué"
_VICTIM_FIELDS = {"count": "count", "mainvictim": "mainVictim"}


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
    qualification["victims"] = victims(case)
    location = next(iter(objects(case, "location")), {}) | {"locID": "1", "country": "FR"}
    shared = {
        "caseId": case.get("caseId"),
        "senderCaseId": case.get("senderCaseId"),
        "creation": case.get("creation"),
        "referenceVersion": REFERENCE_VERSION,
        "qualification": qualification,
        "location": location,
    }
    for alert in objects(case, "initialAlert")[:1]:
        shared["initialAlert"] = {
            name: alert.get(name) for name in ("reception", "notes", "caller")
        } | {
            "id": "1",
            "reporting": "ATTENTION" if urgency(case) else "STANDARD",
            "location": location,
            "qualification": qualification,
            "callTaker": {"organization": case.get("owner"), "controlRoom": "CRRA"},
        }
    return shared


def heard(dossier: Dossier, kind: Kind, message: Original, time: datetime) -> None:
    """Note what the recipient itself sent, so as to answer it and to update its case."""
    payload = message.payload
    keep_case_id(dossier, payload)
    if kind is RS_DR:
        dossier.to_answer = text_at(payload, "request.requestId")
    elif kind is RC_EDA:
        address = text_at(payload, "location.detailedAddress.complete")
        if address and address != text_at(dossier.call, "location.address"):
            dossier.call.pop("location", None)  # Our next update must not undo its correction.
        dossier.original, dossier.shared, dossier.refused = _without_words(payload), time, False
        dossier.opened = dossier.opened or time
        dossier.to_acknowledge = message.distribution_id
        dossier.closure = Closure.CANCELLED if message.action == "Cancel" else dossier.closure


def _without_words(case: Json) -> Json:
    """Its author has them. Sent back, they would come again in its next update, and grow."""
    kept = {name: value for name, value in case.items() if name not in ("freetext", "newAlert")}
    for alert in objects(case, "initialAlert")[:1]:
        kept["initialAlert"] = {k: v for k, v in alert.items() if k not in ("notes", "attachment")}
    return kept


def keep_case_id(dossier: Dossier, payload: Json) -> None:
    """Even one that is not in the national form: its author knows the case by no other."""
    valid, _ = conform(RS_EDA_MAJ, {"caseId": payload.get("caseId")})
    if valid:
        dossier.case_id = valid["caseId"]


def urgency(case: Json) -> str | None:
    """The word by which its sender marked a case as urgent."""
    marks = texts(case, "qualification.details.priority", "initialAlert.reporting")
    return next((mark for mark in marks if mark in ("P0", "P1", "ATTENTION")), None)


def victims(case: Json) -> Json:
    """RC-EDA's `victims`, from a case of either kind. The Hub's converter moves them to a map."""
    patients = len(objects(case, "patient"))
    found: Json = {"count": victim_count(patients)} if patients else {}
    for entry in objects(case, "additionalInformation.customMap"):
        holder, _, name = (text_at(entry, "key") or "").lower().rpartition(".")
        if holder == "qualification.victims" and name in _VICTIM_FIELDS:
            found[_VICTIM_FIELDS[name]] = (text_at(entry, "value") or "").upper()
    return found | next(iter(objects(case, "qualification.victims")), {})


def victim_count(victims: int) -> str:
    """The thresholds of the Hub's own converter."""
    return str(victims) if victims < 2 else "PLUSIEURS" if victims < 5 else "BEAUCOUP"
