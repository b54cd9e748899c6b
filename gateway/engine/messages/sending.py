"""The messages of the rules on sending help."""

from gateway.engine.messages.message import CALL_THE_CTA, NOTHING, OTHER_MEANS, Message, texts

_CHECK = ("Vérifiez ses statuts.", "Check its statuses.")
MESSAGES = {
    "departure_missing": texts(
        ("Départ dû et non déclenché", "Departure owed and not triggered"),
        ("Départ réflexe non déclenché après {delay}.", "No reflex departure after {delay}."),
        ("Engagez les secours maintenant.", "Send a unit now."),
        CALL_THE_CTA,
        regulator=Message(
            (
                "Moyen demandé par la régulation non engagé après {delay}.",
                "The regulator asked for a unit and none has left after {delay}.",
            ),
            ("Engagez-le maintenant.", "Send one now."),
            CALL_THE_CTA,
        ),
    ),
    "unit_not_replaced": texts(
        ("Engin libéré et non remplacé", "Unit released and not replaced"),
        (
            "Le dernier engin a été libéré avant d'arriver, et n'est pas remplacé après {delay}.",
            "The last unit was released before it arrived, and is not replaced after {delay}.",
        ),
        (
            "Engagez un autre moyen, ou annulez le dossier.",
            "Send another unit, or cancel the case.",
        ),
        OTHER_MEANS,
    ),
    "resource_missing": texts(
        ("Moyen nécessaire non engagé", "Needed resource not sent"),
        (
            "Il manque un moyen parmi les engins engagés depuis {delay} : {label}.",
            "A resource has been missing from the units sent for {delay}: {label}.",
        ),
        ("Engagez-le maintenant.", "Send it now."),
        OTHER_MEANS,
    ),
    "help_not_arrived": texts(
        ("Secours non arrivés", "Help has not arrived"),
        ("Aucun engin sur les lieux après {delay}.", "No unit on scene after {delay}."),
        (
            "Vérifiez qu'un engin est en route, sinon engagez-en un, et rappelez l'appelant.",
            "Check that a unit is on its way or send one, and ring the caller back.",
        ),
        OTHER_MEANS,
    ),
    "smur_not_departed": texts(
        ("SMUR décidé et non parti", "SMUR ordered and not on its way"),
        (
            "SMUR décidé, et aucune équipe médicale engagée depuis {delay}.",
            "A SMUR was ordered, and no medical team has been engaged for {delay}.",
        ),
        ("Contactez l'équipe, ou engagez-en une autre.", "Call the team, or send another."),
        (
            "Prévenez l'équipage, et demandez au CRRA 15 où en est le renfort.",
            "Tell the crew, and ask the CRRA where the team is.",
        ),
    ),
    "request_refused": texts(
        ("Demande refusée", "Request refused"),
        ("Le CTA a refusé la demande de moyen.", "The CTA refused the request for a unit."),
        (
            "Trouvez un autre moyen, et saisissez la nouvelle décision.",
            "Find other means, and record the new decision.",
        ),
        (
            "Assurez-vous que le CRRA 15 a vu votre réponse.",
            "Make sure that the CRRA has seen your answer.",
        ),
    ),
    "departure_unregulated": texts(
        ("Départ avant la régulation", "Departure before regulation"),
        (
            "Départ sans motif réflexe ni demande de la régulation.",
            "Departure with no reflex ground and no request from the regulator.",
        ),
        ("Faites réguler l'appel.", "Have the call regulated."),
        ("Dites si ce moyen est nécessaire.", "Say whether that unit is needed."),
    ),
    "unit_not_departed": texts(
        ("Engin engagé sans statut", "Unit sent with no status"),
        (
            "{subject} n'a donné aucun statut {delay} après son engagement.",
            "{subject} has given no status {delay} after being sent.",
        ),
        ("Contactez-le ou engagez un autre moyen.", "Call it or send another unit."),
        CALL_THE_CTA,
    ),
    "transport_overdue": texts(
        ("Transport sans arrivée", "Transport with no arrival"),
        (
            "{subject} transporte depuis {delay} sans arrivée à l'hôpital.",
            "{subject} has been transporting for {delay} with no arrival at hospital.",
        ),
        ("Contactez l'équipage.", "Call the crew."),
        ("Demandez à l'autre salle où il se trouve.", "Ask the other room where it is."),
    ),
    "hospital_wait": texts(
        ("Attente à l'hôpital", "Wait at hospital"),
        (
            "{subject} est à l'hôpital depuis {delay}.",
            "{subject} has been at hospital for {delay}.",
        ),
        ("Demandez à l'équipage s'il attend encore.", "Ask the crew whether it is still waiting."),
        ("Demandez au service d'accueil de le libérer.", "Ask the hospital to free it."),
    ),
    "status_out_of_sequence": texts(
        ("Statuts dans le désordre", "Statuses out of order"),
        (
            "{subject} est sur les lieux (02) sans statut de départ (01).",
            "{subject} is on scene (02) with no departure status (01).",
        ),
        _CHECK,
        NOTHING,
        **{
            "05": Message(
                (
                    "{subject} transporte (05) sans statut sur les lieux (02).",
                    "{subject} is transporting (05) with no on-scene status (02).",
                ),
                _CHECK,
                NOTHING,
            ),
            "06": Message(
                (
                    "{subject} est à l'hôpital (06) sans statut de transport (05).",
                    "{subject} is at hospital (06) with no transport status (05).",
                ),
                _CHECK,
                NOTHING,
            ),
        },
    ),
}
