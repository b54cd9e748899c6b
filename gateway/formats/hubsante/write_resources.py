"""The vehicles of a case, and the RC-RI, RS-RI and RS-SR that tell of them."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from functools import cached_property

from gateway.config import Config
from gateway.events import Side, Status, name_key
from gateway.formats.hubsante import identifiers, read_resources
from gateway.formats.hubsante.dossier import Dossier
from gateway.formats.hubsante.kinds import RC_RI, RS_RI, RS_SR, Kind
from gateway.formats.hubsante.shapes import Json, instant, stamp, text_at

_TYPES = {Side.CTA: "SIS", Side.CRRA: "SMUR"}
_STATES: dict[Status, Json] = {
    **{ours: {"status": theirs} for theirs, ours in read_resources.STATUSES.items()},
    Status.AVAILABLE: {"status": "RET-BASE", "availability": True},
    Status.UNAVAILABLE: {"status": "RET-BASE", "availability": False},
}
_SET_HERE = ("state", "resourceId", "datetime")


class Fleet:
    """A new vehicle is one of `side`, and joins the first of the dossiers."""

    def __init__(self, dossiers: Sequence[Dossier], side: Side, config: Config) -> None:
        self._dossiers = dossiers
        self._side = side
        self._config = config

    def engaged(self, unit: str, time: datetime) -> None:
        vehicle = self._vehicle(unit, time)
        state = {"status": "DECLENCHE"}
        free = text_at(vehicle, "state.status") in (None, *read_resources.OVER)
        if free and _advance(vehicle, state, time):  # A released unit begins a new mission.
            vehicle["datetime"] = stamp(time)
        vehicle["datetime"] = min(vehicle["datetime"], stamp(time), key=datetime.fromisoformat)

    def replaced(self, unit: str, time: datetime) -> None:
        vehicle = self._known.get(name_key(unit))
        if vehicle and text_at(vehicle, "state.status") not in read_resources.OVER:
            _advance(vehicle, {"status": "ANNULE"}, time)

    def report(self, unit: str, status: Status, time: datetime) -> bool:
        """False if the far side will not see it: the Hub passes on a change of status alone."""
        if status not in _STATES:
            return False
        vehicle = self._vehicle(unit, time)
        changes = text_at(vehicle, "state.status") != _STATES[status]["status"]
        return _advance(vehicle, _STATES[status], time) and changes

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

    @cached_property
    def _known(self) -> dict[str, Json]:
        listed = [one for dossier in self._dossiers for one in dossier.vehicles.values()]
        return {_key(one, self._config): one for one in reversed(listed)}

    def _vehicle(self, unit: str, time: datetime) -> Json:
        if (key := name_key(unit)) not in self._known:
            resource = identifiers.to_resource(unit, self._config)
            new = {"resourceId": resource, "datetime": stamp(time)}
            new |= {"vehicleType": _TYPES[self._side]} | (
                {} if resource == unit else {"name": unit}
            )
            self._known[key] = self._dossiers[0].vehicles.setdefault(resource, new)
        return self._known[key]


def _key(vehicle: Json, config: Config) -> str:
    """Of the name that its events give it."""
    resource, name = vehicle["resourceId"], text_at(vehicle, "name")
    return name_key(
        name if name and identifiers.to_resource(name, config) == resource else resource
    )


def snapshot(dossiers: Sequence[Dossier], config: Config) -> list[Json]:
    """Each unit once. One whose status is unknown is left out: none is invented."""
    found: dict[str, Json] = {}
    for dossier in dossiers:
        for vehicle in dossier.vehicles.values():
            if state := vehicle.get("state"):
                time = datetime.fromisoformat(state["datetime"])
                _advance(found.setdefault(_key(vehicle, config), dict(vehicle)), state, time)
    return list(found.values())


def states(vehicles: Sequence[Json]) -> dict[str, Json]:
    return {vehicle["resourceId"]: vehicle["state"] for vehicle in vehicles}


def news(vehicles: list[Json], told: dict[str, Json], health: bool) -> Iterator[tuple[Kind, Json]]:
    """The payloads, less their `caseId`, that bring a recipient from `told` to `vehicles`."""
    now = states(vehicles)
    if not now or now == told:
        return
    if not health:
        yield RC_RI, {"resource": vehicles}
        return
    # The Hub refuses the status of a vehicle that the latest RS-RI does not list.
    if now.keys() != told.keys():
        yield RS_RI, {"resource": vehicles}
    for resource, state in now.items():
        if state != told.get(resource):
            yield RS_SR, {"resourceId": resource, "state": state}


def _advance(vehicle: Json, state: Json, time: datetime) -> bool:
    """A status that arrives late does not move a vehicle back."""
    if held := vehicle.get("state"):
        since = datetime.fromisoformat(held["datetime"])
        if time < since:
            return False
        # The Hub compares these times as text, so a vehicle keeps one offset.
        time = time.astimezone(since.tzinfo)
    vehicle["state"] = state | {"datetime": stamp(time)}
    return True
