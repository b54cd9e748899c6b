"""The messages of the rules on bilans and outcomes."""

from gateway.engine.messages.message import NOTHING, Message, texts

_CALL_THE_CREW = ("Contactez le chef d'agrès.", "Call the crew chief.")
_ASK_FOR_BILAN = ("Demandez le bilan au CTA.", "Ask the CTA for the bilan.")
_CALL_BACK = ("Faites rappeler la régulation.", "Have the crew call the regulator back.")
_REVIEW = ("Confirmez votre décision, ou changez-la.", "Confirm your decision, or change it.")
MESSAGES = {
    "bilan_late": texts(
        ("Engin sur les lieux sans bilan", "Unit on scene with no bilan"),
        (
            "{subject} est sur les lieux depuis {delay} sans bilan.",
            "{subject} has been on scene for {delay} with no bilan.",
        ),
        _CALL_THE_CREW,
        _ASK_FOR_BILAN,
        left=Message(
            (
                "{subject} a quitté les lieux sans bilan.",
                "{subject} has left the scene with no bilan.",
            ),
            _CALL_THE_CREW,
            _ASK_FOR_BILAN,
        ),
    ),
    "regulation_late": texts(
        ("Bilan sans réponse", "Bilan unanswered"),
        (
            "Bilan de la victime {subject} sans réponse depuis {delay}.",
            "The bilan of victim {subject} has had no answer for {delay}.",
        ),
        ("Répondez-y maintenant.", "Answer it now."),
        ("Relancez la régulation.", "Chase the regulator."),
        decision=Message(
            (
                "Bilan de la victime {subject} sans décision médicale depuis {delay}.",
                "The bilan of victim {subject} has had no medical decision for {delay}.",
            ),
            ("Donnez une décision maintenant.", "Give a decision now."),
            ("Relancez le médecin régulateur.", "Chase the regulating doctor."),
        ),
    ),
    "urgent_bilan_unanswered": texts(
        ("Bilan urgent sans réponse", "Urgent bilan unanswered"),
        (
            "Bilan urgent de la victime {subject} sans réponse depuis {delay}.",
            "The urgent bilan of victim {subject} has had no answer for {delay}.",
        ),
        ("Prenez-le maintenant, avant les autres.", "Take it now, before the others."),
        ("Téléphonez au médecin régulateur.", "Phone the regulating doctor."),
    ),
    "simplified_bilan_ineligible": texts(
        ("Bilan simplifié hors critères", "Simplified bilan outside its criteria"),
        (
            "La victime {subject} ne relève pas du bilan simplifié.",
            "Victim {subject} is not eligible for a simplified bilan.",
        ),
        ("Faites transmettre un bilan complet au CRRA 15.", "Have a full one sent to the CRRA."),
        ("Lisez ce bilan, et demandez le bilan complet.", "Read this one, and ask for a full one."),
    ),
    "bilan_wrong_channel": texts(
        ("Bilan passé par le mauvais canal", "Bilan sent on the wrong channel"),
        (
            "Le bilan de la victime {subject} n'a pas suivi le canal prévu pour sa couleur.",
            "The bilan of victim {subject} did not use the channel set for its colour.",
        ),
        ("Faites-le repasser par le bon canal.", "Have it sent again on the right one."),
        ("Vérifiez que vous l'avez reçu en entier.", "Check that you have all of it."),
    ),
    "reinforcement_missing": texts(
        ("Bilan grave sans demande de renfort", "Serious bilan with no reinforcement"),
        (
            "Bilan grave de la victime {subject} sans demande de renfort.",
            "Serious bilan for victim {subject} and no reinforcement asked for.",
        ),
        (
            "Demandez une équipe médicale ou paramédicale.",
            "Ask for a medical or paramedical team.",
        ),
        ("Décidez s'il faut envoyer un SMUR.", "Decide whether to send a SMUR."),
    ),
    "transport_unregulated": texts(
        ("Transport sans accord", "Transport without consent"),
        (
            "{subject} transporte sans accord de la régulation.",
            "{subject} is transporting without the regulator's consent.",
        ),
        ("Faites confirmer la destination.", "Have the destination confirmed."),
        ("Donnez votre décision et la destination.", "Give your decision and the destination."),
    ),
    "left_on_scene_unregulated": texts(
        ("Victime laissée sur place sans avis médical", "Victim left with no medical advice"),
        (
            "Victime {subject} non transportée sans avis médical.",
            "Victim {subject} is not being transported, with no medical advice.",
        ),
        (
            "Faites joindre la régulation avant que l'équipage ne reparte.",
            "Have the crew call the regulator before it leaves.",
        ),
        (
            "Donnez un avis médical avant que l'équipage ne reparte.",
            "Give medical advice before the crew leaves.",
        ),
        against_decision=Message(
            (
                "Victime {subject} laissée sur place malgré une décision de transport.",
                "Victim {subject} was left on scene despite a decision to transport.",
            ),
            _CALL_BACK,
            _REVIEW,
        ),
    ),
    "refusal_invalid": texts(
        ("Refus de transport irrecevable", "Refusal that cannot stand"),
        (
            "Le refus de transport de la victime {subject} n'est pas recevable en l'état.",
            "The refusal of transport by victim {subject} cannot stand as it is.",
        ),
        (
            "Faites rester l'équipage et joignez le médecin régulateur.",
            "Keep the crew on scene and call the regulating doctor.",
        ),
        (
            "Parlez à l'équipage avant qu'il ne reparte.",
            "Speak to the crew before it leaves.",
        ),
    ),
    "outcome_against_decision": texts(
        ("Devenir contraire à la décision", "Outcome against the decision"),
        (
            "Victime {subject} confiée à un tiers malgré une décision de transport.",
            "Victim {subject} was handed to a third party despite a decision to transport.",
        ),
        _CALL_BACK,
        _REVIEW,
        transported=Message(
            (
                "Victime {subject} transportée vers un autre hôpital que celui décidé.",
                "Victim {subject} was taken to another hospital than the one decided.",
            ),
            _CALL_BACK,
            _REVIEW,
        ),
    ),
    "outcome_missing": texts(
        ("Devenir de la victime non donné", "Victim's outcome not given"),
        (
            "{subject} a terminé depuis {delay} sans donner le devenir de la victime.",
            "{subject} finished {delay} ago without saying what became of the victim.",
        ),
        ("Demandez-le au chef d'agrès.", "Ask the crew chief."),
        NOTHING,
    ),
}
