"""Vehicles and SMUR reports as events."""

from datetime import datetime

from gateway.config import Partner
from gateway.events import (
    BilanSent,
    Channel,
    DepartureTriggered,
    Side,
    Status,
    UnitStatus,
)
from gateway.formats.hubsante.identifiers import side_of
from gateway.formats.hubsante.kinds import RS_SR, Code, Kind
from gateway.formats.hubsante.read_cases import age, victim_of
from gateway.formats.hubsante.reading import Reading, is_name, joined
from gateway.formats.hubsante.shapes import Json, objects, text_at, texts

STATUSES = {
    "DEPART": Status.DEPARTED,
    "ARRIVEE": Status.ON_SCENE,
    "BILAN": Status.MESSAGE,
    "TRANSP": Status.TRANSPORTING,
    "DESTIN": Status.AT_HOSPITAL,
}
_RENAMED = {"ARRIVE": "ARRIVEE", "TRANSPOR": "TRANSP", "FINMED": "FINPEC", "ENGAGE": "DECLENCHE"}
_ENGAGED = ("DECISION", "DECLENCHE")
OVER = ("FINPEC", "RETOUR", "RET-BASE", "REN-BASE", "ANNULE")
_AVAILABILITY = {True: Status.AVAILABLE, False: Status.UNAVAILABLE}


def vehicles(kind: Kind, payload: Json) -> list[Json]:
    """The vehicles of an RC-RI, an RS-RI or an RS-SR, in any model version."""
    return [payload] if kind is RS_SR else objects(payload, "resource", "mobilizedResource")


def states(vehicle: Json) -> list[Json]:
    """Its states under their present names. In model v1, an RS-SR is its own state."""
    found = []
    for state in objects(vehicle, "state") or [vehicle]:
        if status := (text_at(state, "status") or "").upper():
            flag = {"true": True, "false": False}.get(str(state.get("availability")).lower())
            time = text_at(state, "datetime")
            status = _RENAMED.get(status, status)
            found.append({"datetime": time, "status": status, "availability": flag})
    return found


def owner(vehicle: Json) -> Side | None:
    """By its id first, because that is all that an RS-SR gives."""
    family = text_at(vehicle, "vehicleType", "resourceType") or ""
    by_type = {"SIS": Side.CTA, "SMUR": Side.CRRA}.get(family.partition(".")[0])
    return side_of(text_at(vehicle, "resourceId")) or by_type


def read_vehicles(reading: Reading) -> None:
    kind = reading.message.kind
    listed = vehicles(kind, reading.payload)
    named = [
        (unit, one) for one in listed if (unit := text_at(one, "resourceId")) and is_name(unit)
    ]
    if not named:
        raise Code.INVALID_MESSAGE.refusal(f"{kind.key}: no vehicle with a usable resourceId")
    times: list[datetime | None] = []
    for unit, vehicle in named:
        engaged = None if kind is RS_SR else reading.time(vehicle, "datetime")
        dated = [(reading.time(state, "datetime"), state) for state in states(vehicle)]
        times += [engaged, *(time for time, _ in dated)]
        side = owner(vehicle) or reading.sender.side
        if (source := reading.speaker(side)) is None:
            reading.warnings.append(f"resource: one of the {side.name} is for that side to report")
            continue
        starts = (time for time, state in dated if time and state["status"] in _ENGAGED)
        if side is Side.CTA and (engaged := engaged or min(starts, default=None)):
            reading.add(DepartureTriggered, engaged, source, units=[unit])
        for time, state in dated:
            if time:
                _status(reading, source, unit, time, state)
    reading.fallback = max(filter(None, times), default=reading.fallback)


def _status(reading: Reading, source: Partner, unit: str, time: datetime, state: Json) -> None:
    # During a mission, "not available" only means busy.
    over = state["status"] in OVER
    status = _AVAILABILITY.get(state["availability"]) if over else STATUSES.get(state["status"])
    if status:
        reading.add(UnitStatus, time, source, unit=unit, status=status)
    if status is Status.MESSAGE and source.side is Side.CTA:
        reading.add(BilanSent, time, source, unit=unit)


def read_report(reading: Reading) -> None:
    """From the health side it is the SMUR's own record, which the CTA has no need to know."""
    report = reading.payload
    time = reading.fallback = reading.dated(reading.time(report, "creation"))
    if reading.sender.side is Side.CTA:
        vitals = {
            name.lower(): value
            for parameter in objects(report, "evaluation.parameter")
            if (name := text_at(parameter, "type")) and is_name(name)
            if (value := joined(texts(parameter, "value")))
        }
        sex = text_at(report, "patient.sex")
        reading.add(
            BilanSent,
            time,
            unit=reading.message.kind.name,  # The message names no vehicle.
            victim=victim_of(text_at(report, "patient.patientId")),
            channel=Channel.DATA,
            age=age(text_at(report, "patient.age")),
            sex=sex if is_name(sex) else None,
            vitals=vitals or None,
            note=joined(texts(report, "evaluation.freetext"), "\n"),
        )
