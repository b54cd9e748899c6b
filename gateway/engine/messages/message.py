"""The shape of a message, and the sentences that several share."""

from typing import NamedTuple

Words = tuple[str, str]
"""French, then English."""


class Message(NamedTuple):
    """`{delay}` is the delay, `{subject}` the unit, victim or partner, and `{label}` its label."""

    fact: Words
    owner: Words
    """What the owner can do. Where both rooms own the alert, the CTA."""
    other: Words
    """What the other room can do."""


class Texts(NamedTuple):
    title: Words
    variants: dict[str, Message]


def texts(title: Words, fact: Words, owner: Words, other: Words, **variants: Message) -> Texts:
    return Texts(title, {"": Message(fact, owner, other), **variants})


CALL_THE_CTA = ("Appelez le chef de salle du CTA.", "Call the CTA's room chief.")
NOTHING = ("Rien à faire de votre côté.", "Nothing for you to do.")
OTHER_MEANS = (
    "Appelez le CTA, et envisagez un autre moyen.",
    "Call the CTA, and consider other means.",
)
