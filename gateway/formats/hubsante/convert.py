"""Files as Hub messages, as if the gateway had stood between the two sides."""

from collections import defaultdict
from datetime import datetime

from gateway.config import Config, Format
from gateway.events import MessageRelayed, PartnerEvent, Side, derived_id
from gateway.formats.hubsante import envelope
from gateway.formats.hubsante.dossier import Dossier
from gateway.formats.hubsante.envelope import Incoming, Outgoing, Route
from gateway.formats.hubsante.identifiers import side_of
from gateway.formats.hubsante.kinds import RC_EDA, RS_EDA
from gateway.formats.hubsante.shapes import instant
from gateway.formats.hubsante.writer import Writer

_UNNAMED = {Side.CTA: "fr.fire.gateway", Side.CRRA: "fr.health.gateway"}


class Converter:
    def __init__(self, config: Config, format: Format) -> None:
        self._config = config
        self._format = format
        self._dossiers: defaultdict[tuple[Side, str, bool], Dossier] = defaultdict(Dossier)
        self._seen: set[tuple[str, str, str]] = set()

    def write(self, event: PartnerEvent) -> list[Outgoing] | None:
        """The event's messages, dated as it is. None if the Hub has none for it.

        A repeat, or an event that a relayed message has told, gives an empty list.
        """
        side = self._config.partner(event.source).side
        case = (event.case_id, bool(event.exercise))
        dossier = self._dossiers[side.other, *case]
        if (key := (event.case_id, event.source, event.id)) in self._seen:
            return []
        self._seen.add(key)
        back = self._dossiers[side, *case]
        if event.id in back.covered:  # The other side's vehicle, in a snapshot of both.
            return []
        told = event.id in dossier.covered or isinstance(event, MessageRelayed)
        route = Route(self._client(side, event.source), self._client(side.other), self._format)
        writer = Writer(self._config, route, side.other, health_types=True)
        messages = writer.write(dossier, [event], event.time)
        for message in messages:
            if message.kind in (RC_EDA, RS_EDA):
                back.to_acknowledge = message.distribution_id
                back.original = back.original or dossier.original
                back.call = back.call or dict(dossier.call)
                back.opened = back.opened or dossier.opened
                back.shared = back.shared or dossier.shared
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
