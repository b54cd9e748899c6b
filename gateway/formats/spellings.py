"""The unambiguous ways in which people and systems write our values.

Each function gives the clean value, or raises ValueError.
"""

import re
from collections.abc import Mapping
from enum import Enum
from functools import cache, lru_cache

from gateway import events as ev
from gateway import text

_NOT_KNOWN = (
    "|-|--|---|?|??|???|na|n/a|#n/a|\\n|nan|nc|nr|nsp|null|none|unknown|inconnu|inconnue"
    "|ne sait pas|non renseigné|non renseigne|non communiqué|non communique"
)
NOT_KNOWN = frozenset(_NOT_KNOWN.split("|"))
"""In lower case. Never a no."""

_YES_NO = dict.fromkeys(("oui", "o", "vrai", "true", "yes", "y", "1", "x", "ja"), True)
_YES_NO |= dict.fromkeys(("non", "n", "faux", "false", "no", "0", "nee"), False)
_SIDES = {
    "cta": "codis, cta-codis, sdis, sis, pompiers, sapeurs-pompiers, 18",
    "crra": "samu, centre 15, crra 15, samu centre 15, 15",
}
# Besides each value and its Avro symbol, in any case and with any accents or punctuation.
_WORDS: Mapping[type[Enum], Mapping[str, str]] = {
    ev.Side: _SIDES,
    ev.Service: _SIDES
    | {
        "police": "gendarmerie, forces de l'ordre, 17",
        "ski_patrol": "pisteurs, pisteurs-secouristes, service des pistes",
        "mountain_rescue": "secours en montagne",
        "control_tower": "tour de contrôle",
        "general_practitioner": "médecin généraliste, médecin traitant",
    },
    ev.Mode: {"conference": "conf, conférence à trois", "information": "info, pour information"},
    ev.Status: {
        "01": "parti, partie, en route",
        "02": "sur les lieux, sll, arrivé sur les lieux, arrivée sur les lieux, sur place",
        "05": "transport, transport hôpital, départ hôpital, départ vers hôpital, transport ch",
        "04": "message urgent",
        "06": "arrivée hôpital, arrivé hôpital, présentation hôpital, à l'hôpital, arrivée ch",
        "07": "disponible, dispo",
        "08": "indisponible, indispo",
    },
    ev.Colour: {
        "red": "rouge, bilan rouge",
        "yellow": "jaune, bilan jaune",
        "white": "blanc, bilan blanc",
        "blue": "bleu, bilan bleu",
        "green": "vert, bilan vert",
    },
    ev.Channel: {"phone": "téléphone, tél", "data": "données"},
    ev.Urgency: {"UA": "urgence absolue", "UR": "urgence relative"},
    ev.Decision: {
        "send_sis": "envoi sis, engagement sis, envoi vsav",
        "no_sis": "pas de sis",
        "leave_on_scene": "laisser sur place, laissé sur place, lsp",
        "send_smur": "envoi smur, engagement smur",
        "advice": "conseil, conseil médical",
    },
    ev.Nature: {"carence": "carence ambulancière", "smur_support": "appui smur", "stroke": "avc"},
    ev.Decider: {
        "regulator": "régulateur, médecin régulateur",
        "health_officer": "officier santé, officier de santé",
        "on_call_doctor": "médecin d'astreinte",
    },
    ev.Outcome: {
        "transported": "transporté, transportée",
        "left_on_scene": "laissé sur place, laissée sur place, lsp",
        "refused_transport": "refus de transport",
        "handed_to_police": "confié à la police, confiée à la police",
        "handed_to_third_party": "confié à un tiers, confiée à un tiers",
        "deceased": "décédé, décédée, dcd",
        "no_victim": "pas de victime, aucune victime",
    },
    ev.Closure: {
        "completed": "terminé, terminée",
        "cancelled": "annulé, annulée, annulation, canceled",
    },
    ev.Answer: {
        "accepted": "accepté, acceptée",
        "deferred": "différé, différée",
        "refused": "refusé, refusée, refus",
    },
}
WHOLE = re.compile(r"[.,]0{1,2}$")
"""What a spreadsheet adds to a whole number."""
_CODE_AND_LABEL = re.compile(r"(\d\d?)\W+(\D+)")
_ITEMS = re.compile(r"[,;|\n]")
_NUMBER = r"\d{1,15}(?:[.,]\d+)?"
_QUANTITY = re.compile(rf"({_NUMBER}) ?([a-z]*)\.? ?(?:et |and |, ?)?")
_ABOUT = re.compile(r"^(?:environ|env\.?|about|~) ?| ?(?:environ|old)$")
_COUNTS = {"un": "1", "une": "1", "deux": "2", "trois": "3", "quatre": "4", "cinq": "5"}
_COUNTS |= {"six": "6", "sept": "7", "huit": "8", "neuf": "9", "dix": "10"}
_COUNT = re.compile(rf"^(?:{'|'.join(_COUNTS)})\b")


def _units(sizes: Mapping[str, float]) -> dict[str, float]:
    return {name: size for names, size in sizes.items() for name in names.split()}


_YEARS = _units(
    {
        "a an ans annee annees y yo yr yrs year years": 1,
        "m mois month months": 1 / 12,
        "sem semaine semaines week weeks": 7 / 365.25,
        "j jour jours day days": 1 / 365.25,
    }
)
_SECONDS = _units(
    {
        "h heure heures hour hours": 3600,
        "m mn min mins minute minutes": 60,
        "s sec seconde secondes second seconds": 1,
    }
)
_PEOPLE = _units({"victime victimes blesse blesses personne personnes victim victims": 1})


@lru_cache(maxsize=4096)
def squeezed(name: str) -> str:
    """What is left of a name without case, accents, spaces and punctuation."""
    return "".join(filter(str.isalnum, text.fold(name)))


@cache
def _vocabulary(kind: type[Enum]) -> dict[str, Enum]:
    return {
        squeezed(spelling): member
        for member in kind
        for spelling in (member.name, *_WORDS.get(kind, {}).get(member.value, "").split(", "))
        if spelling
    } | {squeezed(member.value): member for member in kind}


def word(kind: type[Enum], typed: str) -> Enum:
    """Also `02 - Sur les lieux`, where the code and its label agree."""
    if both := _CODE_AND_LABEL.fullmatch(typed):
        if (member := word(kind, both[1])) is word(kind, both[2]):
            return member
    # "rouge ?" is a doubt, and "0.2" no status: punctuation is not always noise.
    elif len(typed) < 60 and not re.search(r"\?|\d\W+\d|^-", typed := WHOLE.sub("", typed)):
        key = squeezed(typed)
        if found := _vocabulary(kind).get(key.zfill(2) if key.isdecimal() else key):
            return found
    raise ValueError


def yes_no(typed: str) -> bool:
    if (answer := _YES_NO.get(WHOLE.sub("", typed.lower()).rstrip(".! "))) is None:
        raise ValueError
    return answer


def number(typed: str) -> float:
    found = float(typed.replace(",", ".").replace("−", "-"))
    if not abs(found) < 1e15:
        raise ValueError
    return int(found) if found.is_integer() else found


def degrees(typed: str) -> float:
    side = typed[-1:].upper()
    found = number(typed.rstrip("NSEWOnsewo° "))
    return -abs(found) if side in ("S", "W", "O") else found


def years(typed: str) -> float:
    """`45 ans`, `18 mois`, `2 ans et demi`, `1 an 6 mois`."""
    return _sum(re.sub(r"\b(ans?) et demi$", r"\1 6 mois", _plain(typed)), _YEARS)


def seconds(typed: str) -> float:
    """`30 min`, `1h30`, `00:30:00`, `PT30M`."""
    plain = re.sub(r"^(\d+):(\d\d):(\d\d)$", r"\1h\2m\3s", _plain(typed).removeprefix("pt"))
    return _sum(re.sub(r"(h ?\d\d)$", r"\1m", plain), _SECONDS)


def people(typed: str) -> float:
    return _sum(_plain(typed), _PEOPLE)


def _plain(typed: str) -> str:
    plain = _ABOUT.sub("", " ".join(text.fold(typed[:60]).split()))
    return _COUNT.sub(lambda count: _COUNTS[count[0]], plain)


def _sum(plain: str, units: Mapping[str, float]) -> float:
    """Each unit is smaller than the last, so that `4 ans et 7 ans` is nobody's age."""
    if re.fullmatch(_NUMBER, plain):
        return number(plain)
    parts = _QUANTITY.findall(plain)
    sizes = [units.get(unit, 0) for _, unit in parts]
    if _QUANTITY.sub("", plain) or not parts or 0 in sizes:
        raise ValueError
    if sizes != sorted(set(sizes), reverse=True):
        raise ValueError
    return round(sum(number(count) * units[unit] for count, unit in parts), 6)


def items(typed: str) -> list[str]:
    return [item for part in _ITEMS.split(typed) if (item := part.strip())]


def pairs(typed: str) -> list[tuple[str, str | None]]:
    """`speaks=non; breathes=non`. A name that stands alone has no value."""
    # A comma before a digit is a decimal one.
    parts = (part.partition("=") for part in re.split(r"[;|\n]|,(?!\d)", typed) if part.strip())
    return [(name.strip(), value.strip() if equals else None) for name, equals, value in parts]
