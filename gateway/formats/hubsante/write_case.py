"""The dossiers of a case as an RC-EDA."""

import copy
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from gateway.engine.policy import Pack
from gateway.events import Call, PartnerEvent, derived_id
from gateway.formats.hubsante import codes, relay
from gateway.formats.hubsante.dossier import Dossier, Remark
from gateway.formats.hubsante.kinds import RC_EDA
from gateway.formats.hubsante.shapes import (
    Json,
    conform,
    find,
    instant,
    normalise,
    objects,
    stamp,
    text_at,
    texts,
)
from gateway.formats.hubsante.words import French

_FIELDS = {"C": "whatsHappen", "L": "locationKind", "M": "healthMotive"}
_REPEATED = ("location", "qualification")
_OF_THE_CALL = Call.model_fields.keys() - PartnerEvent.model_fields.keys() | {"unread"}
_OUTDATES = {
    "address": ("latitude", "longitude", "access"),
    "city": ("latitude", "longitude", "postcode", "insee_code"),
}


def take_call(dossier: Dossier, call: Call, pack: Pack) -> None:
    given = call.model_dump(mode="json", include=set(_OF_THE_CALL), exclude_none=True)
    for name in ("complaints", "grounds"):
        if name in given:
            given[name] = [pack.spell(name, word) or word for word in given[name]]
    for name in ("findings", "measures"):
        answers = getattr(call, name) or {}
        spelled = {pack.spell(name, word) or word: answer for word, answer in answers.items()}
        given[name] = dossier.call.get(name, {}) | spelled
    if "location" in given:
        given["location"] = _corrected(dossier.call.get("location", {}), given["location"])
    dossier.call |= given
    dossier.opened = min(dossier.opened or call.time, call.time)


def _corrected(held: Json, given: Json) -> Json:
    """A door code must not take the address away, nor the old position outlive a new address."""
    changed = (
        name for name in _OUTDATES if name in held and held[name] != given.get(name, held[name])
    )
    stale = {field for name in changed for field in _OUTDATES[name]}
    return {name: value for name, value in held.items() if name not in stale} | given


@dataclass(frozen=True, slots=True)
class Case:
    """One emergency, as one recipient knows it."""

    case_id: str
    number: str | None
    """Ours, if the case began here."""
    dossier: Dossier
    linked: Mapping[str, Dossier]
    """The other numbers', by their Hub ids."""
    french: French
    taker: Json
    """Our `callTaker`."""

    @property
    def dossiers(self) -> list[Dossier]:
        return [self.dossier, *self.linked.values()]

    @property
    def first(self) -> Dossier:
        """Its call gives the address. The others are further alerts."""
        return next((one for one in self.dossiers if one.has_call), self.dossier)

    @property
    def victims(self) -> int | None:
        """Several callers see the same victims."""
        return max((d.call["victims"] for d in self.dossiers if "victims" in d.call), default=None)

    @property
    def remarks(self) -> list[Remark]:
        """The latest first: the Hub runs them all together into one note."""
        remarks = (remark for one in self.dossiers for remark in reversed(one.remarks))
        return sorted(remarks, key=lambda remark: remark.time, reverse=True)

    def compose(
        self, now: datetime, remarks: Iterable[Remark] = (), *, alerted: bool = False
    ) -> Json:
        """The original if there is one, with what our events added."""
        first = self.first
        stated = (ground for one in self.dossiers for ground in one.call.get("grounds", ()))
        grounds = list(dict.fromkeys([*self.dossier.grounds, *stated]))
        case, alert = self._call(first, self.case_id, grounds, self.victims, now)
        case |= {"caseId": self.case_id} | ({"senderCaseId": self.number} if self.number else {})
        lines = [
            *(remark.text for remark in remarks),
            *self.french.call(first.call, grounds, self.dossier.verdict),
            *[f"Même affaire que : {', '.join(self.linked)}"] * bool(self.linked),
        ]
        # The Hub puts only a space between them.
        case["freetext"] = [
            *(f"{line} ;" for line in lines[:-1]),
            *lines[-1:],
            *texts(case, "freetext"),
        ]
        case["newAlert"] = objects(case, "newAlert") + [
            self._further(case_id, other, now)
            for case_id, other in self.linked.items()
            if other.has_call and other is not first
        ]
        if given := _object(case, "initialAlert"):
            given["reporting"] = alert["reporting"]
        case = _salvaged(case)
        # The Hub moves the free text into the alert's notes, and fails if there is no alert.
        valid = conform(RC_EDA, case)[0] or {}
        needed = alerted or first.call or "freetext" in valid or "newAlert" in valid
        if needed and "initialAlert" not in valid:
            case["initialAlert"] = alert | {name: case[name] for name in _REPEATED}
        return case

    def _further(self, case_id: str, dossier: Dossier, now: datetime) -> Json:
        call = dossier.call
        grounds = call.get("grounds", [])
        case, alert = self._call(dossier, case_id, grounds, call.get("victims"), now)
        lines = [f"Autre appel, dossier {case_id}", *texts(case, "freetext")]
        lines += self.french.call(call, grounds, None)
        notes = {"notes": [*objects(case, "initialAlert.notes"), {"freetext": " ; ".join(lines)}]}
        return alert | {name: case[name] for name in _REPEATED} | notes

    def _call(
        self, dossier: Dossier, case_id: str, grounds: list[str], victims: int | None, now: datetime
    ) -> tuple[Json, Json]:
        """One number's call as a case, and as an alert that lacks the case's own fields."""
        case, call = copy.deepcopy(dossier.original), dossier.call
        created = instant(case.get("creation"))
        case["creation"] = stamp(created if created and created.tzinfo else dossier.opened or now)
        case.setdefault("referenceVersion", relay.REFERENCE_VERSION)
        qualification = _qualification(_object(case, "qualification"), call, grounds, victims)
        location = _object(case, "location") | _location(call.get("location", {}), case["creation"])
        case["qualification"] = {"whatsHappen": relay.NO_NATURE} | qualification
        case["location"] = {"locID": derived_id(case_id), "country": "FR"} | location
        theirs = _object(case, "initialAlert")
        # The Hub makes ATTENTION priority P0.
        vital = codes.any_vital(grounds) or theirs.get("reporting") == "ATTENTION"
        phone = text_at([call, theirs], "caller.phone", "caller.callerContact.detail")
        contact = {"channel": "PERSONNE", "type": "TEL", "detail": phone or relay.NO_PHONE}
        name = text_at([call, theirs], "caller.name", "caller.detailedName.complete")
        return case, {
            "id": derived_id(case_id),
            "reception": case["creation"],
            "reporting": "ATTENTION" if vital else "STANDARD",
            "caller": {"callerContact": contact, "detailedName": {"complete": name}},
            "callTaker": self.taker,
        }


def _object(case: Json, name: str) -> Json:
    return next(iter(objects(case, name)), {})


def _qualification(given: Json, call: Json, grounds: list[str], victims: int | None) -> Json:
    """The original's codes stand, unless we have learnt what they do not say."""
    signs = texts(given, *(f"{name}.code" for name in _FIELDS.values()), "victims.count")
    known = codes.meanings("grounds", signs)
    ours: Json = {}
    for name in codes.gravest_first(grounds):
        for code, label in codes.coded("grounds", [name]):
            field = _FIELDS[code[0]]
            kept = given.get(field) if name in known else None
            ours.setdefault(field, kept or {"code": code, "label": label})
    for code, label in codes.coded("complaints", call.get("complaints", ())):
        field = _FIELDS[code[0]]
        ours.setdefault(field, given.get(field) or {"code": code, "label": label})
    for code, label in codes.coded("places", texts(call, "place")):
        ours["locationKind"] = {"code": code, "label": label}
    if victims is not None:
        ours["victims"] = _object(given, "victims") | {"count": relay.victim_count(victims)}
    return given | ours


def _location(location: Json, time: str) -> Json:
    city = {"name": location.get("city"), "inseeCode": location.get("insee_code")}
    fields = {
        "detailedAddress": {"complete": location.get("address")},
        "city": city | {"detail": location.get("postcode")},
        "freetext": location.get("access"),
    }
    if "latitude" in location and "longitude" in location:
        point = {"lat": location["latitude"], "lon": location["longitude"], "precision": "INCONNUE"}
        fields["geometry"] = {"datetime": time, "point": {"coord": point}}
    return normalise(RC_EDA, {"location": fields}).get("location") or {}


def _salvaged(case: Json) -> Json:
    """What the schema refuses, such as a Corsican INSEE code, moves to the free text."""
    case = normalise(RC_EDA, case)
    problems = conform(RC_EDA, case)[1]
    # A required field that is wrong gives way to its filler, rather than costing the whole case.
    for holder, path, filler in (
        (case, "referenceVersion", relay.REFERENCE_VERSION),
        (case["qualification"], "qualification.whatsHappen", relay.NO_NATURE),
        (case["location"], "location.locID", "1"),
        (case["location"], "location.country", "FR"),
    ):
        if any(problem.path == f"{RC_EDA.key}.{path}" for problem in problems):
            holder[path.rpartition(".")[2]] = filler
    wholes = (RC_EDA.key, f"{RC_EDA.key}.qualification", f"{RC_EDA.key}.location")
    # An alert repeats the case's location, so each value is given once.
    paths = {
        ", ".join(_leaves(problem.value)): problem.path.partition(".")[2]
        for problem in reversed(problems)
        if problem.value is not None and problem.path not in wholes
    }
    lines = [f"{path} : {value}" for value, path in reversed(paths.items())]
    return case | {"freetext": list(dict.fromkeys([*texts(case, "freetext"), *lines]))}


def _leaves(value: Any) -> Iterator[str]:
    for item in find(value, ""):
        if isinstance(item, dict):
            yield from _leaves(list(item.values()))
        else:
            yield str(item)
