"""Telling an author that the other side does not have what it sent."""

from datetime import datetime

from gateway.config import Config, Partner
from gateway.events import EventRejected, derived_id
from gateway.formats.hubsante.dossier import Author
from gateway.log.records import UNKNOWN_CASE

REFUSED, UNSENT = "hub_refused", "hub_unsent"
_LONGEST_CAUSE = 1_000


def notices(
    config: Config,
    recipient: Partner,
    author: Author | None,
    reason: str,
    cause: str,
    about: str,
    now: datetime,
    code: int | None = None,
) -> list[EventRejected]:
    """With no known author, all who write to that recipient are told. `about` gives the ids."""
    author = author or Author("", UNKNOWN_CASE, "", "A message")
    named = config.partners.get(author.partner)
    neighbours = [
        partner
        for partner in config.partners.values()
        if partner.territory == recipient.territory and not partner.format.is_hub
    ]
    facing = [partner for partner in neighbours if partner.side is not recipient.side]
    return [
        EventRejected(
            id=derived_id(reason, about, partner.id),
            case_id=author.case_id,
            time=now,
            reason=reason,
            detail=f"{author.kind} did not reach {recipient.id} ({recipient.hub_id}): "
            f"{cause[:_LONGEST_CAUSE]}",
            partner=partner.id,
            event_id=author.event_id if named else None,
            hub_code=code,
        )
        for partner in ([named] if named else facing or neighbours)
    ]
