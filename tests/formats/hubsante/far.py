"""One Hub partner, and what it gets of the events that are delivered to it."""

from collections import defaultdict

from gateway.config import Format, Partner
from gateway.events import Side, as_seen_by
from gateway.formats import hubsante
from gateway.formats.hubsante import relay, writer
from gateway.formats.hubsante.dossier import Dossier
from gateway.formats.hubsante.envelope import Route
from gateway.formats.hubsante.recipient import Recipient, Types
from tests.formats.hubsante.samples import PACKS, PLAIN

NAMES = {Side.CTA: "fr.fire.sis098", Side.CRRA: "fr.health.samu991"}


class Far:
    def __init__(self, side, sender, form=Format.HUB_JSON, **hub):
        hub = PLAIN.hub.model_copy(update={"client_id": sender} | hub)
        self.config = PLAIN.model_copy(update={"hub": hub})
        self.dossiers = defaultdict(Dossier)
        self._side = side
        self._recipient = Recipient(
            self.config,
            Partner(id="far", side=side),
            Route(sender, NAMES[side], form),
            Types.between(sender, side, self.config),
            PACKS["default"],
        )

    def get(self, *events):
        seen = filter(None, (as_seen_by(one, self._side) for one in events))
        dossier = self.dossiers.__getitem__
        return [m for one in seen for m in writer.write(self._recipient, dossier, [one], one.time)]

    def says(self, message):
        for event in hubsante.read(message, self.config, None):
            if event.type == "message.relayed":
                relay.heard(self.dossiers[event.case_id], *relay.original(event), event.time)


def kinds(messages):
    return [
        message.kind.name + f" {message.action}" * (message.action != "Report")
        for message in messages
    ]
