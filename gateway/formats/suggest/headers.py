"""What the usual French and English headers mean."""

import re

from gateway import text

Meaning = tuple[str, str | None]
"""An event's type, and its status."""

CALL: Meaning = "call.received", None
MOTIVE: Meaning = "call.updated", None
DEPARTURE: Meaning = "departure.triggered", None
_HOSPITAL = r"(hop|hosp|chu?\b|ch[rg]\b)"
# The first that matches counts: "départ hôpital" before "départ", "dispatch" before "call".
_MILESTONES: tuple[tuple[Meaning | None, str], ...] = (
    (
        None,
        r"delai|duree|duration|temps\b|elapsed|sec(ond|s\b)|minutes|naissance|birth|modif|maj\b",
    ),
    (None, rf"(quitte|left|leave|retour|fin) .*{_HOSPITAL}|relance|rappel"),
    (("unit.status", "06"), rf"(arr|present|at\b).*{_HOSPITAL}|hosp\w* arr|at destination|ah$"),
    (
        ("unit.status", "05"),
        rf"(dep|vers|to\b|route).*{_HOSPITAL}|transp|evac|(depart|left) scene|ls$",
    ),
    (("unit.status", "06"), _HOSPITAL),
    (("unit.status", "08"), r"indispo|unavail|out of service"),
    (("unit.status", "07"), r"dispo(nib\w*)?\b|avail|clear|in service|libere|mav$"),
    (None, r"retour|rentre|return|(quitte|depart) (des |les )?lieux|(cs|cis|caserne) arr"),
    (
        ("unit.status", "02"),
        r"a?sll\b|sur (les )?lieux|sur place|(on|at) ?scene|arriv|presentation",
    ),
    (("unit.status", "02"), r"in attendance|ia$"),
    (("bilan.sent", None), r"bilan"),
    (None, r"samu|crra|transfer|conference|regul"),
    (DEPARTURE, r"alerte?\b|dispatch|mobili[sz]|engag|declench|(instance|ordre) de depart|assign"),
    (DEPARTURE, r"notif|paged|alarm\b|selection|ord(ered)?$"),
    (("unit.status", "01"), r"partie?\b|depart|en ?route|respon(se|ding)|mob(ile)?\b"),
    (("case.closed", None), r"cloture|closed?\b|fin\b|cd$"),
    (MOTIVE, r"entry|entered|saisie|qualif|validation"),
    (CALL, r"appel|receiv|recu\b|reception|call\b|decroch|creat|debut|toc\b"),
)
_NUMBER = r"(n|no|nr|num|numero|number|id|identifiant|ref|reference)"
_CASE = r"(inter|intervention|dossier|affaire|operation|incident|call|appel|case|cad|event)"
# For each field, its headers from the surest to the least.
_FIELDS = {
    "case_id": (
        rf"{_NUMBER} (d |de |de l |du )?{_CASE}|{_CASE} {_NUMBER}",
        rf".*\b({_NUMBER} {_CASE}|{_CASE} {_NUMBER})\b.*|{_CASE}",
        _NUMBER,
    ),
    "unit": (
        r"(\w+ )?(engins?|vehicules?|moyens?|agres|indicatif|unit|resource|apparatus|call ?sign)"
        r"( (id|code|name|nom|number|engages?))?",
    ),
    "code": (
        r"(\w+ )?(motif|nature|sinistre|raison)( .*)?|(call|incident|event) type",
        r"type (d |de l )?(inter|intervention|appel)|problem|incident group|description|code",
    ),
    "place": (r"(type (de )?|nature (du )?)?lieu|(property|location|place) (category|type)|place",),
    "age": (r"(\w+ )?age( victime| patient)?",),
    "victims": (r"((nb|nbre|nombre|number) (de |of )?)?(victimes|victims|patients)",),
    "location.address": (r"(\w+ )?(adresse|address)",),
    "location.city": (r"(\w+ )?(commune|ville|city|town|localite)",),
    "location.postcode": (r"(\w+ )?(code postal|cp|postcode|zip|zipcode)",),
    "location.latitude": (r"(\w+ )?(latitude|lat)",),
    "location.longitude": (r"(\w+ )?(longitude|lon|lng)",),
}
FIELDS = tuple(_FIELDS)
_NOT_A_NAME = re.compile(r"\b(nb|nbre|nombre|num of|count|als|type)\b")


def _words(header: str) -> str:
    spaced = re.sub(
        r"(?<=[a-zé])(?=[A-Z])|[°º#]", lambda mark: " no " * (mark[0] == "#") + " ", header
    )
    return " ".join(re.findall(r"[a-z]+|\d+", text.fold(spaced[:100])))


def milestone(header: str) -> Meaning | None:
    """Also for the name of an event, in an export with one event a row."""
    words = _words(header)
    return next(
        (said for said, pattern in _MILESTONES if re.search(rf"\b({pattern})", words)), None
    )


def is_a_delay(header: str) -> bool:
    return bool(re.search(rf"\b({_MILESTONES[0][1]})", _words(header)))


def column_of(field: str, headers: list[str]) -> str | None:
    if field == "unit":
        headers = [header for header in headers if not _NOT_A_NAME.search(_words(header))]
    for pattern in _FIELDS[field]:
        for header in headers:
            if re.fullmatch(pattern, _words(header)):
                return header
    return None
