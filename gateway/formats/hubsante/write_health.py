"""A case in the types that the Hub takes from a SAMU: RS-EDA, and RS-EDA-MAJ."""

from collections.abc import Sequence
from datetime import datetime

from gateway import limits
from gateway.events import Decider, Decision, RegulationDecided, derived_id
from gateway.formats.hubsante import identifiers, relay
from gateway.formats.hubsante.dossier import Remark
from gateway.formats.hubsante.shapes import Json, find, objects, stamp, text_at, texts
from gateway.formats.hubsante.write_case import Case

# The Hub counts the patients listed, and would turn these numbers back into the same words.
_LISTED = {"1": 1, "PLUSIEURS": 2, "BEAUCOUP": 5}
_DECISIONS: dict[Decision, Json] = {
    Decision.SEND_SIS: {"decisionType": "INTER", "resourceType": "SIS"},
    Decision.SEND_SMUR: {"decisionType": "INTER", "resourceType": "SMUR"},
    Decision.ADVICE: {"decisionType": "CONSEIL"},
    Decision.TRANSPORT: {"decisionType": "ORIENT"},
}
_PLACE = ("name", "detailedAddress.complete", "city.name", "city.detail", "freetext")


def decision(event: RegulationDecided, case_id: str, sender: str) -> Json | None:
    """None if RS-EDA has no code for it. Its words always go too: the fire side gets no other."""
    if event.decision not in _DECISIONS or event.by is not Decider.REGULATOR:
        return None
    patient = identifiers.to_patient(case_id, event.victim, sender)
    return _DECISIONS[event.decision] | {
        "patientId": None if event.decision.on_the_call else patient,
        "creation": stamp(event.time),
        "operator": {"role": "MEDECIN"},
        "destination": {"freetext": event.destination},
    }


class HealthCase:
    def __init__(self, case: Case, sender: str, now: datetime) -> None:
        self._case = case
        self._sender = sender
        self._shared = case.compose(now, alerted=True)
        self._lines = list(dict.fromkeys(self._words()))

    def _words(self) -> list[str]:
        shared = self._shared
        lines = [
            x.removesuffix(" ;") for x in texts(shared, "initialAlert.notes.freetext", "freetext")
        ]
        lines += texts(shared, "qualification.victims.freetext")
        for alert in objects(shared, "newAlert"):
            labels = (f"qualification.{name}.label" for name in ("whatsHappen", "healthMotive"))
            said = texts(alert, "notes.freetext", *labels, "caller.callerContact.detail")
            lines.append(" ; ".join([*said, _address(alert)]))
        return lines

    def whole(self, remarks: Sequence[Remark], *, for_the_fire_side: bool) -> Json:
        shared = self._shared
        location = shared["location"]
        beside = texts(location, "locLabel", "freetext", "city.detail")
        if not texts(location, *_PLACE, "city.inseeCode") and "geometry" not in location:
            beside = [relay.NO_PLACE]
        count = text_at(shared, "qualification.victims.count") or ""
        guess = _LISTED.get(count, 0) if for_the_fire_side or count == "1" else 0
        said = self._said(remarks, self._lines)
        return said | {
            "caseId": shared["caseId"],
            "senderCaseId": shared.get("senderCaseId"),
            "creation": shared["creation"],
            "qualification": shared["qualification"] | {"details": self._details()},
            "location": location | {"freetext": ", ".join(beside)},
            "initialAlert": shared["initialAlert"] | said["initialAlert"],
            "owner": self._sender,
            "patient": self._patients(self._case.victims or guess),
        }

    def update(self, remarks: Sequence[Remark]) -> Json:
        """Only what is new. It has no field for a new address or ground, so they go in words."""
        told = set(self._case.dossier.lines)
        lines = [line for line in self._all_lines() if derived_id(line) not in told]
        return self._said(remarks, lines) | {
            "caseId": self._shared["caseId"],
            "senderCaseId": self._shared.get("senderCaseId"),
            # A priority that the other SAMU has set itself is only ever raised.
            "qualification": {"details": self._details()} if lines and self._vital() else None,
        }

    def digests(self) -> list[str]:
        return [derived_id(line) for line in self._all_lines()]

    def _all_lines(self) -> list[str]:
        return [*self._lines, _address(self._shared)]

    def _vital(self) -> bool:
        return text_at(self._shared, "initialAlert.reporting") == "ATTENTION"

    def _details(self) -> Json:
        return {"priority": "P0" if self._vital() else "P2"}  # P2 is the nomenclature's default.

    def _said(self, remarks: Sequence[Remark], lines: Sequence[str]) -> Json:
        plain = [*(remark.text for remark in remarks if not remark.medical), *lines]
        return {
            "initialAlert": {"notes": [{"freetext": line} for line in plain]},
            "medicalNote": [self._medical(remark) for remark in remarks if remark.medical],
            "decision": [remark.decision for remark in reversed(remarks) if remark.decision],
        }

    def _medical(self, remark: Remark) -> Json:
        name = derived_id(self._case.case_id, remark.text)
        return {
            "operator": {"role": "AUTRE"},
            "medicalNoteId": f"{self._sender}.medicalNote.{name}",
            "creation": stamp(remark.time),
            "freetext": remark.text,
        }

    def _patients(self, count: int) -> list[Json]:
        ranks = map(str, range(1, min(count, limits.ITEMS) + 1))
        case_id, years = self._case.case_id, self._case.first.call.get("age")
        detail = {"age": _age(years)} if count == 1 and years is not None else None
        return [
            {"patientId": identifiers.to_patient(case_id, rank, self._sender), "detail": detail}
            for rank in ranks
        ]


def _age(years: float) -> str:
    return f"P{int(years)}Y" if years >= 2 else f"P{round(years * 365.25)}D"


def _address(holder: Json) -> str:
    location = objects(holder, "location")
    degrees = [str(x) for y in ("lat", "lon") for x in find(location, f"geometry.point.coord.{y}")]
    return f"Adresse : {', '.join(texts(location, *_PLACE) + degrees) or 'non communiquée'}"
