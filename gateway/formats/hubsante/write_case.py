"""A dossier as an RC-EDA."""

import copy
from collections.abc import Iterator, Mapping
from datetime import datetime
from typing import Any

from gateway.events import Call, Decision, RegulationDecided, Verdict, derived_id
from gateway.formats.hubsante import codes, relay
from gateway.formats.hubsante.dossier import Dossier
from gateway.formats.hubsante.kinds import RC_EDA
from gateway.formats.hubsante.shapes import (
    Json,
    conform,
    find,
    instant,
    normalise,
    objects,
    stamp,
    texts,
)

_FIELDS = {"C": "whatsHappen", "L": "locationKind", "M": "healthMotive"}
_VERDICTS = {
    Verdict.REFLEX: "départ réflexe",
    Verdict.REFER: "à transmettre à un autre service",
    Verdict.UNDETERMINED: "questions encore ouvertes",
    Verdict.REGULATE: "régulation médicale avant tout départ",
}
_DECISIONS = {
    Decision.SEND_SIS: "engager les moyens du SIS",
    Decision.NO_SIS: "ne pas engager les moyens du SIS",
    Decision.TRANSPORT: "transport",
    Decision.LEAVE_ON_SCENE: "laisser sur place",
    Decision.SEND_SMUR: "envoi d'un SMUR",
    Decision.ADVICE: "conseil médical",
}


def take_call(dossier: Dossier, call: Call) -> None:
    given = call.model_dump(mode="json", include=set(Call.model_fields), exclude_none=True)
    for name in ("findings", "measures"):
        given[name] = dossier.call.get(name, {}) | (getattr(call, name) or {})
    dossier.call |= given
    dossier.opened = min(dossier.opened or call.time, call.time)


def decision_in_french(event: RegulationDecided) -> str:
    victim = "" if event.decision.on_the_call else f", victime {event.victim}"
    details = "".join(f", {detail}" for detail in (event.nature, event.destination) if detail)
    return f"Décision de régulation ({stamp(event.time)}{victim}) : " + (
        _DECISIONS[event.decision] + details
    )


def answers_in_french(findings: Mapping[str, bool | None]) -> str:
    return ", ".join(
        f"{codes.in_french('findings', name)} : {'oui' if answer else 'non'}"
        for name, answer in findings.items()
        if answer is not None
    )


def compose(dossier: Dossier, case_id: str, organisation: str, now: datetime) -> Json:
    """The original if there is one, with what our events added."""
    case, call = copy.deepcopy(dossier.original), dossier.call
    case["caseId"] = case_id
    created = instant(case.get("creation"))
    case["creation"] = stamp(created if created and created.tzinfo else dossier.opened or now)
    case.setdefault("referenceVersion", relay.REFERENCE_VERSION)
    qualification = _part(case, "qualification") | _qualification(dossier)
    location = _part(case, "location") | _location(call.get("location", {}), case["creation"])
    case["qualification"] = {"whatsHappen": relay.NO_NATURE} | qualification
    case["location"] = {"locID": derived_id(case_id), "country": "FR"} | location
    caller = call.get("caller", {})
    if caller.get("phone") and "initialAlert" not in case:
        case["initialAlert"] = {
            "id": derived_id(case_id),
            "reception": case["creation"],
            "reporting": "ATTENTION" if _grounds(dossier) else "STANDARD",
            "caller": {
                "callerContact": {"channel": "PERSONNE", "type": "TEL", "detail": caller["phone"]},
                "detailedName": {"complete": caller.get("name")},
            },
            "location": case["location"],
            "qualification": case["qualification"],
            "callTaker": {"organization": organisation, "controlRoom": organisation},
        }
    case["freetext"] = [*texts(case, "freetext"), *_in_words(dossier), *dossier.remarks]
    return _salvaged(case)


def _part(case: Json, name: str) -> Json:
    return next(iter(objects(case, name)), {})


def _grounds(dossier: Dossier) -> list[str]:
    return list(dict.fromkeys([*dossier.grounds, *dossier.call.get("grounds", ())]))


def _qualification(dossier: Dossier) -> Json:
    call = dossier.call
    qualification: Json = {}
    for code, label in (
        *codes.coded("grounds", _grounds(dossier)),
        *codes.coded("complaints", call.get("complaints", ())),
        *codes.coded("places", [call.get("place", "")]),
    ):
        qualification.setdefault(_FIELDS[code[0]], {"code": code, "label": label})
    if "victims" in call:
        qualification["victims"] = {"count": relay.victim_count(call["victims"])}
    return qualification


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


def _in_words(dossier: Dossier) -> Iterator[str]:
    """All of the call that a code cannot carry, for the operator at the other end."""
    call = dossier.call
    facts = {
        "Avis de la passerelle": dossier.verdict and _VERDICTS[dossier.verdict],
        "Motifs de départ": ", ".join(codes.in_french("grounds", x) for x in _grounds(dossier)),
        "Plaintes": ", ".join(codes.in_french("complaints", x) for x in call.get("complaints", ())),
        "Lieu": codes.in_french("places", call.get("place", "")),
        "Réponses": answers_in_french(call.get("findings", {})),
        "Mesures": ", ".join(
            f"{k} {v:g}" for k, v in call.get("measures", {}).items() if v is not None
        ),
        "Code": call.get("code"),
        "Âge": "age" in call and f"{call['age']:g} ans",
        "Victimes": str(call.get("victims", "")),
        "Numéro composé": call.get("dialled"),
        "Requérant": ", ".join(texts(call, "caller.name", "caller.phone")),
        "Note": call.get("note"),
    }
    return (f"{title} : {fact}" for title, fact in facts.items() if fact)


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
    lines = [
        f"{problem.path.partition('.')[2]} : {', '.join(_leaves(problem.value))}"
        for problem in problems
        if problem.value is not None and problem.path not in wholes
    ]
    return case | {"freetext": list(dict.fromkeys([*texts(case, "freetext"), *lines]))}


def _leaves(value: Any) -> Iterator[str]:
    for item in find(value, ""):
        if isinstance(item, dict):
            yield from _leaves(list(item.values()))
        else:
            yield str(item)
