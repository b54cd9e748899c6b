"""Files as Hub messages, as if the gateway had stood between the two sides."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import datetime

from gateway.config import Config, Format, Partner
from gateway.engine.policy import Pack
from gateway.events import Event, MessageRelayed, Side, as_seen_by, derived_id, is_exercise
from gateway.formats.hubsante import envelope, relay, writer
from gateway.formats.hubsante.dossier import Dossier
from gateway.formats.hubsante.envelope import Incoming, Outgoing, Route
from gateway.formats.hubsante.identifiers import side_of
from gateway.formats.hubsante.kinds import RC_EDA, RS_EDA
from gateway.formats.hubsante.recipient import Recipient, Types
from gateway.formats.hubsante.shapes import instant, normalise

_UNNAMED = {Side.CTA: "fr.fire.gateway", Side.CRRA: "fr.health.gateway"}


class Converter:
    def __init__(self, config: Config, format: Format, packs: Mapping[str, Pack]) -> None:
        """`packs` is by territory."""
        self._config = config
        self._format = format
        self._packs = packs
        self._dossiers: defaultdict[tuple[Side, bool, str], Dossier] = defaultdict(Dossier)

    def write(self, event: Event, verdicts: Sequence[Event] = ()) -> list[Outgoing] | None:
        """The messages for a partner's event, dated as it is. None if the Hub has none for it.

        An event that a relayed message has told gives an empty list.
        """
        author = self._config.partner(event.source)
        side, exercise = author.side, is_exercise(event)
        back = self._dossiers[side, exercise, event.case_id]
        if event.id in back.covered:  # The other side's vehicle, in a snapshot of both.
            return []
        told = event.id in self._dossiers[side.other, exercise, event.case_id].covered
        route = Route(self._client(side, author.id), self._client(side.other), self._format)
        types = Types.between(route.sender, side.other, self._config)
        if isinstance(event, MessageRelayed):
            # A Hub message changes its form, and keeps its type.
            told, types = True, Types.HEALTH if event.kind.startswith("RS") else Types.CISU
        else:
            withhold = (
                side is Side.CRRA and self._config.territories[author.territory].withhold_text
            )
            event = as_seen_by(event, side.other, withhold_text=withhold) or event
        partner = Partner(id=side.other.value, side=side.other, territory=author.territory)
        recipient = Recipient(self._config, partner, route, types, self._packs[author.territory])
        messages = writer.write(
            recipient,
            lambda number: self._dossiers[side.other, exercise, number],
            [event, *(verdict for verdict in verdicts if writer.joins(event, verdict))],
            event.time,
        )
        for message in messages:
            if message.opens:
                _hear(back, message, event.time)
        return messages if messages or told else None

    def rewrite(self, reply: Incoming, now: datetime) -> Outgoing:
        """An RC-REF or RS-ERROR in the other form. It needs no case, and keeps its ids."""
        asker = side_of(reply.answers) or Side.CTA
        sender = reply.sender or self._client(asker.other)
        route = Route(sender, reply.recipient or self._client(asker), self._format)
        sent = instant(reply.sent)
        return envelope.seal(
            reply.kind,
            reply.payload,
            route,
            reply.distribution_id or f"{sender}_{derived_id(reply.payload)}",
            sent if sent and sent.tzinfo else now,
            exercise=reply.exercise,
        )

    def _client(self, side: Side, partner_id: str | None = None) -> str:
        partners = self._config.partners.values()
        named = (
            partner.hub_id
            for partner in partners
            if partner.side is side and partner_id in (None, partner.id)
        )
        ours = self._config.hub.client_id
        fallback = ours if ours and side_of(ours) is side else _UNNAMED[side]
        return next(filter(None, named), fallback)


def _hear(dossier: Dossier, message: Outgoing, time: datetime) -> None:
    """The other side now has the case, as the Hub would give it."""
    case = message.payload
    if message.kind is RS_EDA:
        case = normalise(RC_EDA, relay.for_the_cta(case))
    original = relay.Original(distribution_id=message.distribution_id, payload=case)
    relay.heard(dossier, RC_EDA, original, time)
