"""What each alert tells an operator, unless the pack words it otherwise.

Both sides read them, so none may hint at the clinical part of a bilan.
"""

from gateway.engine.policy.entries import Wording
from gateway.engine.policy.rule_settings import RuleSettings

# By rule, then by the variant that the rule chose: French, then English.
_MESSAGES: dict[str, dict[str, tuple[str, str]]] = {
    "departure_missing": {
        "": (
            "Départ réflexe non déclenché après {delay}. Engagez les secours maintenant.",
            "No reflex departure after {delay}. Send a unit now.",
        ),
        "regulator": (
            "Moyen demandé par la régulation non engagé après {delay}. Engagez-le maintenant.",
            "The regulator asked for a unit and none has left after {delay}. Send one now.",
        ),
    },
    "departure_unregulated": {
        "": (
            "Départ sans motif réflexe ni demande de la régulation. Faites réguler l'appel.",
            "Departure with no reflex ground and no request from the regulator. "
            "Have the call regulated.",
        ),
    },
    "transfer_missing": {
        "": (
            "Appel non transmis au CRRA 15 après {delay}. Transférez-le maintenant.",
            "Call not passed to the CRRA after {delay}. Transfer it now.",
        ),
        "conference": (
            "Appelant non mis en conférence avec le CRRA 15 après {delay}. Faites-le maintenant.",
            "Caller not in conference with the CRRA after {delay}. Set it up now.",
        ),
        "cta": (
            "Motif de départ réflexe non transmis au CTA après {delay}. Transférez l'appel.",
            "Reflex ground not passed to the CTA after {delay}. Transfer the call.",
        ),
        "service": (
            "Appel non transmis après {delay} : prévenez maintenant {service}.",
            "Call not passed on after {delay}: tell {service} now.",
        ),
    },
    "transfer_unanswered": {
        "crra": (
            "Conférence non décrochée par le CRRA 15 après {delay}. "
            "Gardez l'appelant en ligne et joignez le CRRA par une autre voie.",
            "The CRRA has not picked up the conference after {delay}. "
            "Keep the caller on the line and reach the CRRA another way.",
        ),
        "cta": (
            "Conférence non décrochée par le CTA après {delay}. "
            "Gardez l'appelant en ligne et joignez le CTA par une autre voie.",
            "The CTA has not picked up the conference after {delay}. "
            "Keep the caller on the line and reach the CTA another way.",
        ),
        "named": (
            "Conférence non décrochée par {subject} après {delay}. "
            "Gardez l'appelant en ligne et joignez ce centre par une autre voie.",
            "{subject} has not picked up the conference after {delay}. "
            "Keep the caller on the line and reach that centre another way.",
        ),
    },
    "unit_not_departed": {
        "": (
            "{subject} n'a donné aucun statut {delay} après son engagement. "
            "Contactez-le ou engagez un autre moyen.",
            "{subject} has given no status {delay} after being sent. Call it or send another unit.",
        ),
    },
    "bilan_late": {
        "": (
            "{subject} est sur les lieux depuis {delay} sans bilan. Contactez le chef d'agrès.",
            "{subject} has been on scene for {delay} with no bilan. Call the crew chief.",
        ),
    },
    "regulation_late": {
        "": (
            "Bilan de la victime {subject} sans réponse depuis {delay}. Relancez la régulation.",
            "The bilan of victim {subject} has had no answer for {delay}. Chase the regulator.",
        ),
        "decision": (
            "Bilan de la victime {subject} sans décision médicale depuis {delay}. "
            "Relancez le médecin régulateur.",
            "The bilan of victim {subject} has had no medical decision for {delay}. "
            "Chase the regulating doctor.",
        ),
    },
    "transport_unregulated": {
        "": (
            "{subject} transporte sans accord de la régulation. Faites confirmer la destination.",
            "{subject} is transporting without the regulator's consent. "
            "Have the destination confirmed.",
        ),
    },
    "left_on_scene_unregulated": {
        "": (
            "Victime {subject} non transportée sans avis médical. "
            "Faites joindre la régulation avant que l'équipage ne reparte.",
            "Victim {subject} is not being transported, with no medical advice. "
            "Have the crew call the regulator before it leaves.",
        ),
        "against_decision": (
            "Victime {subject} laissée sur place malgré une décision de transport. "
            "Faites rappeler la régulation.",
            "Victim {subject} was left on scene despite a decision to transport. "
            "Have the crew call the regulator back.",
        ),
    },
    "refusal_invalid": {
        "": (
            "Le refus de transport de la victime {subject} n'est pas recevable en l'état. "
            "Faites rester l'équipage et joignez le médecin régulateur.",
            "The refusal of transport by victim {subject} cannot stand as it is. "
            "Keep the crew on scene and call the regulating doctor.",
        ),
    },
    "simplified_bilan_ineligible": {
        "": (
            "La victime {subject} ne relève pas du bilan simplifié. "
            "Faites transmettre un bilan complet au CRRA 15.",
            "Victim {subject} is not eligible for a simplified bilan. "
            "Have a full one sent to the CRRA.",
        ),
    },
    "bilan_wrong_channel": {
        "": (
            "Le bilan de la victime {subject} n'a pas suivi le canal prévu pour sa couleur. "
            "Faites-le repasser par le bon canal.",
            "The bilan of victim {subject} did not use the channel set for its colour. "
            "Have it sent again on the right one.",
        ),
    },
    "reinforcement_missing": {
        "": (
            "Bilan grave de la victime {subject} sans demande de renfort. "
            "Demandez une équipe médicale ou paramédicale.",
            "Serious bilan for victim {subject} and no reinforcement asked for. "
            "Ask for a medical or paramedical team.",
        ),
    },
    "outcome_missing": {
        "": (
            "{subject} a terminé depuis {delay} sans donner le devenir de la victime. "
            "Demandez-le au chef d'agrès.",
            "{subject} finished {delay} ago without saying what became of the victim. "
            "Ask the crew chief.",
        ),
    },
    "police_not_informed": {
        "": (
            "Arme ou danger pour autrui : forces de l'ordre non prévenues après {delay}. "
            "Prévenez-les maintenant.",
            "Weapon or danger to others: police not told after {delay}. Tell them now.",
        ),
    },
    "status_out_of_sequence": {
        "02": (
            "{subject} est sur les lieux (02) sans statut de départ (01). Vérifiez ses statuts.",
            "{subject} is on scene (02) with no departure status (01). Check its statuses.",
        ),
        "05": (
            "{subject} transporte (05) sans statut sur les lieux (02). Vérifiez ses statuts.",
            "{subject} is transporting (05) with no on-scene status (02). Check its statuses.",
        ),
        "06": (
            "{subject} est à l'hôpital (06) sans statut de transport (05). Vérifiez ses statuts.",
            "{subject} is at hospital (06) with no transport status (05). Check its statuses.",
        ),
    },
    "call_missing": {
        "": (
            "Dossier actif depuis {delay} sans appel connu. "
            "Vérifiez le numéro de dossier et renvoyez l'appel.",
            "Case active for {delay} with no known call. Check its id and send the call again.",
        ),
    },
    "mass_casualty": {
        "": (
            "Seuil de nombreuses victimes atteint. Appliquez la procédure prévue.",
            "Mass-casualty threshold reached. Apply the procedure set for it.",
        ),
    },
}
_SERVICES = {
    "police": ("les forces de l'ordre", "the police"),
    "ski_patrol": ("le service des pistes", "the ski patrol"),
    "mountain_rescue": ("le secours en montagne", "mountain rescue"),
    "control_tower": ("la tour de contrôle", "the control tower"),
    "general_practitioner": ("le médecin généraliste", "the general practitioner"),
}


def duration(seconds: float) -> str:
    return f"{seconds / 60:g} min" if seconds > 60 and seconds % 60 == 0 else f"{seconds:g} s"


def message(rule: str, variant: str, settings: RuleSettings, subject: str | None) -> dict[str, str]:
    """By language."""
    own = settings.message
    templates = (own.fr, own.en) if own else _MESSAGES[rule][variant]
    services = _SERVICES.get(subject or "", ("", ""))
    # The subject is the partner's text, so it goes in last and is never read as a template.
    return {
        language: template.replace("{delay}", duration(settings.delay))
        .replace("{service}", service)
        .replace("{subject}", subject or "")
        for language, template, service in zip(
            Wording.model_fields, templates, services, strict=True
        )
    }
