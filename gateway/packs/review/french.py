"""The format's own words, in French."""

import re
from collections.abc import Iterable

from gateway.engine.policy import Pack

APPROVAL = (
    "Transcription à faire approuver par le médecin responsable avant tout usage. "
    "« Interprétation » signale une lecture d'un texte ambigu, « choix local » ce qu'aucun texte "
    "ne fixe."
)
UNGRADED = "Appel qu'aucun tableau ne classe"
ADVICE = "Conseils à l'appelant"
SITUATION = "Situation"
STEPS = {
    "safety": "sécurité de l'appelant",
    "freeing": "dégagement de la victime",
    "resuscitation": "réanimation",
    "position": "position",
    "care": "autres gestes",
}
VERDICTS = {
    "reflex": "Départ réflexe",
    "refer": "Appel remis à un autre service",
    "undetermined": "Indéterminé",
    "regulate": "Régulation médicale avant tout départ",
}
FIELDS = {
    "place": "Lieu",
    "complaint": "Motif d'appel",
    "code": "Code",
    "ground": "Motif de départ retenu",
    "verdict": "Verdict",
}
BOUNDS = {"under": "moins de", "at_most": "au plus", "at_least": "au moins", "over": "plus de"}
SERVICES = {
    "crra": "le CRRA 15",
    "cta": "le CTA",
    "police": "les forces de l'ordre",
    "ski_patrol": "le service des pistes",
    "mountain_rescue": "le secours en montagne",
    "control_tower": "la tour de contrôle",
    "general_practitioner": "le médecin généraliste",
}
KINDS = {
    "clinical": "situations cliniques",
    "circumstance": "circonstances",
    "place": "lieux",
    "other": "autres motifs",
}
SEVERITIES = {"critical": "critique", "warning": "avertissement", "info": "information"}
CHANNELS = {"radio": "radio", "phone": "téléphone", "data": "transmission de données"}
COLOUR_SWITCHES = {
    "needs_decision": "Demande une décision ; un accusé de réception ne suffit pas.",
    "unregulated_if_valid": "S'il est recevable, ne demande ni réponse ni décision.",
    "transport_on_answer": "Un accusé de réception suffit pour transporter.",
    "doctor_only": "L'officier santé ne peut pas y répondre.",
    "needs_reinforcement": "Demande un renfort médical ou paramédical.",
}
SCOPES = {"case": "dossier", "unit": "engin", "victim": "victime"}


def glued(words: str) -> str:
    """With no-break spaces, so that no line starts with a question mark or a colon."""
    return re.sub(r" (?=[?!:;»%])|(?<=[«→]) ", "\xa0", words)


def sent(pack: Pack, resources: Iterable[str]) -> str:
    """Units or resources, by their labels where the pack has them."""
    return ", ".join(pack.resources[n].label if n in pack.resources else n for n in resources)
