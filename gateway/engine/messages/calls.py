"""The messages of the rules on calls and their transfer."""

from gateway.engine.messages.message import Message, texts

_TAKE_THE_CALL = ("Appelez le CTA pour prendre l'appel.", "Ring the CTA to take the call.")
_CHASE = ("Relancez l'autre salle.", "Chase the other room.")
_PICK_UP = ("Décrochez maintenant.", "Pick it up now.")
_SEND_AGAIN = (
    "Vérifiez le numéro de dossier et renvoyez l'appel.",
    "Check its id and send the call again.",
)
_PROCEDURE = ("Appliquez la procédure prévue.", "Apply the procedure set for it.")
MESSAGES = {
    "transfer_missing": texts(
        ("Appel non transféré", "Call not transferred"),
        (
            "Appel non transmis au CRRA 15 après {delay}.",
            "Call not passed to the CRRA after {delay}.",
        ),
        ("Transférez-le maintenant.", "Transfer it now."),
        _TAKE_THE_CALL,
        conference=Message(
            (
                "Appelant non mis en conférence avec le CRRA 15 après {delay}.",
                "Caller not in conference with the CRRA after {delay}.",
            ),
            ("Faites-le maintenant.", "Set it up now."),
            _TAKE_THE_CALL,
        ),
        cta=Message(
            (
                "Motif de départ réflexe non transmis au CTA après {delay}.",
                "Reflex ground not passed to the CTA after {delay}.",
            ),
            ("Transférez l'appel.", "Transfer the call."),
            ("Appelez le CRRA 15 pour prendre l'appel.", "Ring the CRRA to take the call."),
        ),
        service=Message(
            ("Appel non transmis après {delay}.", "Call not passed on after {delay}."),
            ("Prévenez maintenant {label}.", "Tell {label} now."),
            (
                "Demandez à l'autre salle de prévenir {label}.",
                "Ask the other room to tell {label}.",
            ),
        ),
    ),
    "transfer_unanswered": texts(
        ("Conférence non décrochée", "Conference not picked up"),
        (
            "Conférence non décrochée par le CRRA 15 après {delay}.",
            "The CRRA has not picked up the conference after {delay}.",
        ),
        _PICK_UP,
        (
            "Gardez l'appelant en ligne et joignez le CRRA par une autre voie.",
            "Keep the caller on the line and reach the CRRA another way.",
        ),
        cta=Message(
            (
                "Conférence non décrochée par le CTA après {delay}.",
                "The CTA has not picked up the conference after {delay}.",
            ),
            _PICK_UP,
            (
                "Gardez l'appelant en ligne et joignez le CTA par une autre voie.",
                "Keep the caller on the line and reach the CTA another way.",
            ),
        ),
        # The centre that calls and the one that is called may be of the same side.
        named=Message(
            (
                "Conférence non décrochée par {subject} après {delay}.",
                "{subject} has not picked up the conference after {delay}.",
            ),
            (
                "Si elle est pour vous, décrochez. Sinon, gardez l'appelant en ligne et joignez "
                "ce centre par une autre voie.",
                "If it is for you, pick it up. If not, keep the caller on the line and reach that "
                "centre another way.",
            ),
            (
                "Gardez l'appelant en ligne et joignez ce centre par une autre voie.",
                "Keep the caller on the line and reach that centre another way.",
            ),
        ),
    ),
    "police_not_informed": texts(
        ("Forces de l'ordre non prévenues", "Police not told"),
        (
            "Arme ou danger pour autrui : forces de l'ordre non prévenues après {delay}.",
            "Weapon or danger to others: police not told after {delay}.",
        ),
        ("Prévenez-les maintenant.", "Tell them now."),
        (
            "Avertissez vos équipes, et relancez l'autre salle.",
            "Warn your crews, and chase the other room.",
        ),
    ),
    "call_undecided": texts(
        ("Appel sans décision", "Call undecided"),
        (
            "Appel encore indéterminé après {delay}, sans départ ni décision.",
            "Call still undetermined after {delay}, with no departure and no decision.",
        ),
        (
            "Posez les questions restantes ; dans le doute, faites partir les secours.",
            "Ask the open questions; if in doubt, have help sent.",
        ),
        _CHASE,
    ),
    "regulation_missing": texts(
        ("Appel non régulé", "Call not regulated"),
        (
            "Conférence décrochée, et aucune décision depuis {delay}.",
            "The conference was picked up, and there has been no decision for {delay}.",
        ),
        (
            "Faites décider le médecin, ou saisissez sa décision.",
            "Have the doctor decide, or record the decision.",
        ),
        ("Demandez sa décision au CRRA 15.", "Ask the CRRA for its decision."),
    ),
    "call_missing": texts(
        ("Dossier sans appel", "Case with no call"),
        (
            "Dossier actif depuis {delay} sans appel connu.",
            "Case active for {delay} with no known call.",
        ),
        _SEND_AGAIN,
        _SEND_AGAIN,
    ),
    "mass_casualty": texts(
        ("Nombreuses victimes", "Mass casualties"),
        ("Seuil de nombreuses victimes atteint.", "Mass-casualty threshold reached."),
        _PROCEDURE,
        _PROCEDURE,
    ),
}
SERVICES = {
    "police": ("les forces de l'ordre", "the police"),
    "ski_patrol": ("le service des pistes", "the ski patrol"),
    "mountain_rescue": ("le secours en montagne", "mountain rescue"),
    "control_tower": ("la tour de contrôle", "the control tower"),
    "general_practitioner": ("le médecin généraliste", "the general practitioner"),
}
