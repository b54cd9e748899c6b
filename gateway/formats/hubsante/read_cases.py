"""RC-EDA, RS-EDA and RS-EDA-MAJ as calls, transfers and decisions."""

import re
from typing import Any

from gateway.events import (
    CallReceived,
    CallUpdated,
    CaseClosed,
    Closure,
    Decision,
    Mode,
    RegulationDecided,
    Side,
    TransferAccepted,
    TransferStarted,
)
from gateway.formats.hubsante import codes, labels, relay
from gateway.formats.hubsante.kinds import RC_EDA
from gateway.formats.hubsante.reading import Reading, is_name, joined
from gateway.formats.hubsante.shapes import Json, find, objects, text_at, texts

_CODED = ("whatsHappen", "locationKind", "healthMotive", "riskThreat")
_CODE = re.compile(r"[CLMR]\d\d(\.\d\d){0,2}", re.ASCII)
_AGE = re.compile(r"P?(\d{1,3})([YMWD]?)", re.ASCII)
_IN_A_YEAR = {"": 1, "Y": 1, "M": 12, "W": 365.25 / 7, "D": 365.25}
_ACCESS = {
    "buildingName": "bâtiment",
    "entrance": "entrée",
    "floor": "étage",
    "roomNumber": "porte",
    "elevator": "ascenseur",
    "interphone": "interphone",
    "accessCode": "code",
    "entity": "service",
    "phoneNumber": "téléphone",
}
# Before model v3, CTA-CONF was written 18.
_FROM_CTA = {"CTA-CONF": Mode.CONFERENCE, "18": Mode.CONFERENCE, "CTA-PI": Mode.INFORMATION}
_TRANSPORTS = {
    "T2-INTER": "Transfert interhospitalier",
    "T2-INTRA": "Transfert intrahospitalier",
    "T3": "Retour d'hospitalisation",
    "T4": "Rapatriement ou évacuation sanitaire",
}
_CLOSED = ("CLOTURE", "CLASSE", "ARCHIVE")


def read_case(reading: Reading) -> None:
    case = reading.payload
    created = reading.time(case, "creation")
    called = reading.dated(reading.time(case, "initialAlert.reception") or created)
    shared = max(called, reading.sent or created or called)
    if reading.message.action == "Cancel":
        reading.add(CaseClosed, shared, reason=Closure.CANCELLED)
        return
    call = _call(reading)
    grounds = call["grounds"] or []
    for alert in objects(case, "newAlert"):
        # A later caller may add a ground, takes none away, and does not move the victim.
        added = _qualification(reading, alert)["grounds"] or []
        grounds = list(dict.fromkeys(grounds + added))
        place = _location(objects(alert, "location")) or {}
        elsewhere = place != call["location"] and joined(texts(place, "address", "city", "access"))
        notes = [elsewhere and f"Lieu indiqué : {elsewhere}", *texts(alert, "notes.freetext")]
        reading.add(
            CallUpdated,
            reading.time(alert, "reception") or shared,
            grounds=grounds or None,
            caller=_caller(alert),
            note=joined([note or None for note in notes], "\n"),
            urgent=text_at(alert, "reporting") == "ATTENTION" or None,
        )
    if reading.message.action == "Update":
        call["grounds"] = grounds or None
        reading.add(CallUpdated, shared, **call)
    else:
        reading.add(CallReceived, called, **call)
        origin = _FROM_CTA.get(text_at(case, "qualification.origin") or "")
        if origin and reading.sender.side is Side.CRRA:
            # The SAMU's own copy of a call that came from the CTA: nobody waits for an answer.
            reading.add(TransferStarted, shared, mode=Mode.INFORMATION)
            if origin is Mode.CONFERENCE:
                reading.add(TransferAccepted, max(called, created or called))
        else:
            reading.add(TransferStarted, shared)
    _decisions(reading)
    if text_at(case, "qualification.details.status") in _CLOSED:
        reading.add(CaseClosed, shared)


def read_update(reading: Reading) -> None:
    case = reading.payload
    dates = ("initialAlert.notes.creation", "medicalNote.creation", "decision.creation")
    time = reading.fallback = reading.dated(reading.sent or reading.latest(*dates))
    # It lists only what changed, so its patients are no count, and its lists replace none of ours.
    call = _call(reading)
    news = {name: call[name] for name in ("findings", "note", "medical_note", "urgent")}
    if any(news.values()):
        reading.add(CallUpdated, time, **news)
    _decisions(reading)
    if text_at(case, "qualification.details.status") in _CLOSED:
        reading.add(CaseClosed, time)


def _call(reading: Reading) -> Json:
    case = reading.payload
    patients = objects(case, "patient")
    origin = text_at(case, "qualification.origin") or ""
    notes = texts(case, "initialAlert.notes.freetext")
    free = texts(case, "qualification.victims.freetext", "medicalNote.freetext", "freetext")
    # The CTA reads the note. Of a SAMU's own message only the alert's notes are not medical.
    medical = reading.message.kind is not RC_EDA and reading.sender.side is Side.CRRA
    coded = [f"qualification.{name}.label" for name in ("whatsHappen", "healthMotive")]
    summary = joined(texts(case, *coded, "qualification.riskThreat.label"), " ; ")
    fields = _qualification(reading, case)
    if transport := _TRANSPORTS.get(text_at(case, "interventionType") or ""):
        # The patient is in a hospital's care: only the regulator calls on the fire service.
        fields |= {"place": None, "grounds": None}
    # A count of 0 is also what the Hub writes when it does not know.
    count = text_at(relay.victims(case), "count")
    several = f"Victimes : {count}" if count in ("PLUSIEURS", "BEAUCOUP") and not patients else None
    lines = [_priority(reading), transport, summary, several, *notes, *([] if medical else free)]
    return fields | {
        "age": age(text_at(patients, "detail.age")) if len(patients) == 1 else None,
        "victims": len(patients) or (1 if count == "1" else None),
        "dialled": origin if origin in ("15", "18", "112", "115", "116117") else None,
        "location": _location(objects(case, "location")),
        "caller": _caller(objects(case, "initialAlert")),
        "urgent": bool(relay.urgency(case)) or None,
        "note": joined(lines, "\n"),
        "medical_note": joined(free, "\n") if medical else None,
    }


def _priority(reading: Reading) -> str | None:
    if mark := relay.urgency(reading.payload):
        by = "SAMU" if reading.sender.side is Side.CRRA else "CTA"
        return f"Signalé urgent par le {by} (priorité {mark})"
    priority = text_at(reading.payload, "qualification.details.priority")
    return priority and f"Priorité {priority}"


def _qualification(reading: Reading, holder: Json) -> Json:
    """Of a case, or of one of its alerts."""
    qualification, victims = objects(holder, "qualification"), relay.victims(holder)
    signs = set(texts(victims, "count"))
    if text_at(victims, "mainVictim"):
        signs.add(codes.MAIN_VICTIM)
    unknown = []
    for name in _CODED:
        for item in objects(qualification, name):
            code = (text_at(item, "code") or "").upper()
            if labels.exists(code):
                signs.add(code)
                if labels.contradicts(code, text_at(item, "label") or ""):
                    reading.warnings.append(f"{name}: the label does not match the code")
            else:
                reading.warnings.append(f"{name}: the code is not in the nomenclature")
                unknown += [code] * bool(_CODE.fullmatch(code))
    return {
        "place": next(iter(codes.meanings("places", signs)), None),
        "grounds": codes.meanings("grounds", signs) or None,
        # As a complaint, an unknown code comes back in the verdict's `ignored`.
        "complaints": codes.meanings("complaints", signs) + sorted(set(unknown))[:20] or None,
        "findings": dict.fromkeys(codes.meanings("findings", signs), True) or None,
    }


def age(written: str | None) -> float | None:
    if not (found := _AGE.fullmatch((written or "").upper())):
        return None
    # Rounded down, so that a child never crosses an age threshold early.
    years = int(found[1]) * 100 // _IN_A_YEAR[found[2]] / 100
    return years if years <= 150 else None


def _location(location: list[Json]) -> Json | None:
    street = text_at(location, "detailedAddress.complete", "detailedAddress.wayName.complete")
    number = text_at(location, "detailedAddress.number")
    if street and number and number not in street:
        street = f"{number} {street}"
    highway = texts(
        location, *(f"detailedAddress.highway.{x}" for x in ("name", "pk", "direction"))
    )
    access = [
        f"{word} {value}"
        for name, word in _ACCESS.items()
        for value in texts(location, f"access.{name}")
    ]
    fields = {
        "address": joined([text_at(location, "name", "locLabel"), street, *highway]),
        "city": joined(texts(location, "city.name", "city.detail")),
        "insee_code": joined(texts(location, "city.inseeCode")),
        "access": joined(access + [x for x in texts(location, "freetext") if x != relay.NO_PLACE]),
        "latitude": _degrees(location, "lat", 90),
        "longitude": _degrees(location, "lon", 180),
    }
    return {name: value for name, value in fields.items() if value is not None} or None


def _degrees(location: list[Json], axis: str, most: int) -> Any:
    values = find(location, f"geometry.point.coord.{axis}")
    return next((x for x in values if isinstance(x, int | float) and abs(x) <= most), None)


def _caller(alert: Any) -> Json | None:
    name = joined(texts(alert, "caller.detailedName.complete"))
    contacts = texts(alert, "caller.callbackContact.detail", "caller.callerContact.detail")
    phone = joined([one for one in contacts if one.upper() != relay.NO_PHONE][:1])
    return {"name": name, "phone": phone} if name or phone else None


def victim_of(patient: str | None, patients: int = 1) -> str:
    """The rank that ends `<org>.patient.<case>.<rank>`, to match the crews' victim numbers."""
    local = (patient or "").rpartition(".patient.")[2]
    rank = local.rpartition(".")[2]
    return rank if is_name(rank) and ("." in local or patients > 1) else "1"


def _decisions(reading: Reading) -> None:
    case = reading.payload
    if reading.sender.side is not Side.CRRA:
        reading.warnings += ["decision: only the CRRA regulates"] * ("decision" in case)
        return
    patients = set(texts(case, "patient.patientId", "decision.patientId", "decision.idPat"))
    for item in objects(case, "decision"):
        if decision := _decision(item):
            places = ("destination.freetext", "destination.externalLocationId.value")
            reading.add(
                RegulationDecided,
                reading.dated(reading.time(item, "creation") or reading.time(case, "creation")),
                decision=decision,
                victim=victim_of(text_at(item, "patientId", "idPat"), len(patients)),
                destination=joined(texts(item, *places) or texts(item, "orientationType"))
                if decision is Decision.TRANSPORT
                else None,
            )


def _decision(item: Json) -> Decision | None:
    resource = (text_at(item, "resourceType") or "").partition(".")[0]
    match text_at(item, "decisionType"):
        case "CONSEIL" | "PMT":
            return Decision.ADVICE
        case "INTER":
            return {"SIS": Decision.SEND_SIS, "SMUR": Decision.SEND_SMUR}.get(resource)
        # DOMICILE may mean "take home" or "leave at home".
        case "ORIENT" if text_at(item, "orientationType") != "DOMICILE":
            return Decision.TRANSPORT
    return None
