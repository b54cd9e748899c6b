"""A dossier's vehicles, as the resources of an RC-RI."""

from datetime import datetime

from gateway.config import Config
from gateway.events import BilanSent, Colour, Outcome, Side, Status, UnitStatus, VictimOutcome
from gateway.formats.hubsante import identifiers, read_resources
from gateway.formats.hubsante.dossier import Dossier
from gateway.formats.hubsante.kinds import Kind
from gateway.formats.hubsante.shapes import Json, instant, stamp, text_at, texts
from gateway.formats.hubsante.write_case import answers_in_french

_TYPES = {Side.CTA: "SIS", Side.CRRA: "SMUR"}
_STATES: dict[Status, Json] = {
    **{ours: {"status": theirs} for theirs, ours in read_resources.STATUSES.items()},
    Status.AVAILABLE: {"status": "RET-BASE", "availability": True},
    Status.UNAVAILABLE: {"status": "RET-BASE", "availability": False},
}
_COLOURS = {
    Colour.RED: "rouge",
    Colour.YELLOW: "jaune",
    Colour.WHITE: "blanc",
    Colour.BLUE: "bleu",
    Colour.GREEN: "vert",
}
_OUTCOMES = {
    Outcome.TRANSPORTED: "transportée",
    Outcome.LEFT_ON_SCENE: "laissée sur place",
    Outcome.REFUSED_TRANSPORT: "refuse le transport",
    Outcome.HANDED_TO_POLICE: "confiée aux forces de l'ordre",
    Outcome.HANDED_TO_THIRD_PARTY: "confiée à un tiers",
    Outcome.DECEASED: "décédée",
    Outcome.NO_VICTIM: "pas de victime",
}
_SET_HERE = ("state", "resourceId", "datetime")
_MOST_REMARKS = 50


class Fleet:
    """The vehicles of one side in one dossier."""

    def __init__(self, dossier: Dossier, side: Side, config: Config) -> None:
        self._vehicles = dossier.vehicles
        self._side = side
        self._config = config

    def engaged(self, unit: str, time: datetime) -> None:
        vehicle = self._vehicle(unit, time)
        vehicle["datetime"] = min(vehicle["datetime"], stamp(time), key=datetime.fromisoformat)
        vehicle.setdefault("state", {"status": "DECLENCHE", "datetime": stamp(time)})

    def report(self, event: UnitStatus | BilanSent | VictimOutcome) -> None:
        vehicle = self._vehicle(event.unit, event.time)
        if isinstance(event, BilanSent):
            state, remark = _STATES[Status.MESSAGE], _bilan_in_french(event)
        elif isinstance(event, VictimOutcome):
            where = f", {event.destination}" if event.destination else ""
            state, remark = {}, f"Victime {event.victim} : {_OUTCOMES[event.outcome]}{where}"
        else:
            state = _STATES.get(event.status, {})
            remark = "" if state else f"Message urgent ({stamp(event.time)})"
        if state:
            _advance(vehicle, state, event.time)
        if remark:
            vehicle["freetext"] = [*texts(vehicle, "freetext"), remark][-_MOST_REMARKS:]

    def take(self, kind: Kind, payload: Json) -> None:
        """The vehicles of a relayed RC-RI, RS-RI or RS-SR, with all the fields that they have."""
        for given in read_resources.vehicles(kind, payload):
            states = [
                (time, state)
                for state in read_resources.states(given)
                if (time := instant(state["datetime"])) and time.tzinfo
            ]
            family = (text_at(given, "vehicleType", "resourceType") or "SMUR").partition(".")[0]
            # RC-RI has no type for a private ambulance or a doctor's car.
            if not states or family not in ("SIS", "SMUR", "VECTEUR_SANTE"):
                continue
            if unit := text_at(given, "resourceId"):
                vehicle = self._vehicle(unit, min(time for time, _ in states))
                engaged = instant(given.get("datetime"))
                vehicle |= {name: given[name] for name in given if name not in _SET_HERE}
                vehicle["vehicleType"] = _TYPES[read_resources.owner(given) or self._side]
                if engaged and engaged.tzinfo:
                    vehicle["datetime"] = stamp(engaged)
                for time, state in states:
                    _advance(vehicle, state, time)

    def _vehicle(self, unit: str, time: datetime) -> Json:
        resource = identifiers.to_resource(unit, self._config)
        new = {"resourceId": resource, "datetime": stamp(time), "vehicleType": _TYPES[self._side]}
        return self._vehicles.setdefault(
            resource, new | ({} if resource == unit else {"name": unit})
        )


def _advance(vehicle: Json, state: Json, time: datetime) -> None:
    """By instant, never as text, and a status that arrives late does not move a vehicle back."""
    held = vehicle.get("state")
    if not held or time >= datetime.fromisoformat(held["datetime"]):
        vehicle["state"] = state | {"datetime": stamp(time)}


def _bilan_in_french(bilan: BilanSent) -> str:
    facts = (
        bilan.colour and _COLOURS[bilan.colour],
        bilan.triage,
        bilan.sex,
        bilan.age is not None and f"{bilan.age:g} ans",
        bilan.reinforcement_requested and "renfort demandé",
        answers_in_french(bilan.findings or {}),
        ", ".join(f"{name} {value}" for name, value in (bilan.vitals or {}).items()),
        bilan.note,
    )
    return " ; ".join([f"Bilan, victime {bilan.victim}", *(fact for fact in facts if fact)])
