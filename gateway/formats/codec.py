"""A partner's messages in any format, read as events; events, written in a partner's format."""

import traceback
from collections.abc import Callable
from datetime import UTC
from typing import Any

from gateway import limits, text
from gateway.config import Config, Format, Partner
from gateway.engine.policy import Pack
from gateway.errors import Refusal
from gateway.events import (
    GATEWAY,
    PARTNER_TYPES,
    Call,
    Event,
    MessageRelayed,
    PartnerEvent,
    check_side,
    parse_event,
)
from gateway.formats import avro, hubsante
from gateway.formats.avro import confluent
from gateway.formats.defects import Defect, Kind, Warn, ignore
from gateway.formats.documents import check_nesting, check_size, parse_json, read_json
from gateway.formats.logger import logger
from gateway.formats.reader import Origin, read_event
from gateway.formats.senders import Senders
from gateway.formats.tables.dialect import Dialect
from gateway.formats.tables.mapping import load_mapping
from gateway.formats.tables.rows import Rows, Skipped

_BLANKS = " \t\r\n"
# UTF-16 and UTF-32 can start with a zero too. No registry counts as high as these would.
_WIDE_TEXT = (*(b"\x00" + bytes([first]) for first in b"{[< \t\r\n"), b"\x00\x00\xfe\xff")
_SMALL = frozenset(
    PARTNER_TYPES[name]
    for name in (
        *("unit.status", "transfer.started", "transfer.accepted", "regulation.decided"),
        *("bilan.acknowledged", "victim.outcome", "case.closed"),
    )
)
"""The common types that hold no list and at most one text, and so cannot outgrow a message."""


class Codec:
    def __init__(self, config: Config, *, strict: bool = False) -> None:
        """`strict` is for messages read with no sender. Raises GatewayError for a bad mapping."""
        self.pack_of: Callable[[str], Pack | None] = lambda territory: None
        """Each territory's pack, which spells the places. Set by whoever has loaded them."""
        self._config = config
        self._strict = strict
        self._senders = Senders(config)
        self._zones = {
            name: config.territories[partner.territory].timezone
            for name, partner in config.partners.items()
        }
        self._dialects = {
            name: Dialect(Rows(mapping.sent_by(partner), config, partner))
            for name, partner in config.partners.items()
            if partner.mapping and (mapping := load_mapping(config.path(partner.mapping), config))
        }
        self._hub = hubsante.Reader(config)
        self._confluent = confluent.Confluent(config)

    async def start(self) -> None:
        """Look up the schema ids that `encode` needs. Raises GatewayError; call it again."""
        await self._confluent.start()

    def encode(self, event: Event, recipient: Partner) -> bytes:
        """Never fails or waits. A Hub partner gets JSON, which the hub role translates."""
        if recipient.format is Format.AVRO:
            return avro.encode(event)
        if recipient.format is Format.CONFLUENT:
            return self._confluent.encode(event)
        return event.to_json_bytes()

    async def decode(
        self, payload: bytes, sender: Partner, *, arrival: float | None = None, warn: Warn = ignore
    ) -> list[PartnerEvent]:
        """The events in a message of any format. Raises Refusal, and nothing else.

        `arrival` makes it a live message, which needs no time of its own. `warn` is told of each
        defect, and what it is told of a message that ends up refused means nothing.
        """
        if not _is_confluent(payload):
            return self.read(payload, sender, arrival=arrival, warn=warn)
        try:
            check_size(len(payload))
            layout, body = await self._confluent.unframe(payload, sender.id)
            return [self._event(layout.values(body), sender, arrival, warn)]
        except Refusal:
            raise
        except Exception as error:
            raise _failure(error) from error

    async def decode_delivered(self, payload: bytes) -> Event:
        """The reverse of `encode`. Raises Refusal."""
        if _is_confluent(payload):
            return await self._confluent.decode(payload, GATEWAY)
        if payload.startswith(avro.MARKER):
            return avro.decode(payload)
        return parse_event(parse_json(payload, limits.RELAYED_BYTES))

    def read(
        self,
        document: Any,
        sender: Partner | None = None,
        *,
        arrival: float | None = None,
        warn: Warn = ignore,
    ) -> list[PartnerEvent]:
        """As `decode`, for parsed JSON, or for bytes that need no registry, such as XML.

        With no sender, each event's `source` must be a configured partner.
        """
        try:
            if isinstance(document, bytes):
                if document.startswith(avro.MARKER):
                    check_size(len(document))
                    layout, body = avro.unframe(document)
                    return [self._event(layout.values(body), sender, arrival, warn)]
                document = self._parsed(document, sender, warn)
            if isinstance(document, bytes) or hubsante.recognises(document):
                check_nesting(document)
                return [self._admit(e, sender) for e in self._hub.read(document, sender, warn)]
            if sender and _is_batch(document) and not sender.strict:
                return [e for one in document for e in self._json(one, sender, arrival, warn)]
            return self._json(document, sender, arrival, warn)
        except Refusal:
            raise
        except Exception as error:
            raise _failure(error) from error

    def _json(
        self, document: Any, sender: Partner | None, arrival: float | None, warn: Warn
    ) -> list[PartnerEvent]:
        if not (sender and (dialect := self._dialects.get(sender.id))) or not isinstance(
            document, dict
        ):
            return [self._event(document, sender, arrival, warn)]
        check_nesting(document)
        events, refusals = [], []
        for found in dialect.read(document, warn):
            if isinstance(found, Skipped):
                warn(Defect("message", Kind.SKIPPED, "passed over, as the mapping's [skip] says"))
                continue
            try:
                if isinstance(found, Refusal):
                    raise found
                events.append(self._event(found, sender, arrival, warn))
            except Refusal as refusal:
                refusals.append(refusal)
        if refusals and (sender.strict or not events):
            raise refusals[0]
        for refused in refusals:  # one milestone must not cost the call
            warn(Defect("message", Kind.UNREAD, f"one event is left out: {refused.detail}"))
        return events

    def _parsed(self, payload: bytes, sender: Partner | None, warn: Warn) -> Any:
        """XML stays as it is."""
        if len(payload) <= hubsante.LARGEST:
            payload = hubsante.without_attachments(payload)
        try:
            check_size(len(payload))
            if not payload.startswith(b"{") and _is_xml(payload):
                return payload
            strict = sender.strict if sender else self._strict
            return parse_json(payload) if strict else read_json(payload, warn)
        except Refusal:
            if sender and sender.format.is_hub:
                return payload  # the Hub reader refuses it with the Hub's code
            raise

    def _event(
        self, document: Any, sender: Partner | None, arrival: float | None, warn: Warn
    ) -> PartnerEvent:
        strict = sender.strict if sender else self._strict
        author = None
        if isinstance(document, dict):
            document, author = self._senders.attributed(document, sender, warn, strict=strict)
        zone = self._zones[author.id] if author else UTC
        event = self._admit(read_event(document, Origin(zone, arrival, strict), warn), sender)
        check_side(event, self._config.partners[event.source].side)
        if "place" in event.__dict__ and not strict:
            return self._with_the_packs_place(event, warn)
        return event

    def _with_the_packs_place(self, event: PartnerEvent, warn: Warn) -> PartnerEvent:
        if not (isinstance(event, Call) and event.place):
            return event
        pack = self.pack_of(self._config.partners[event.source].territory)
        place = pack.spell("places", event.place) if pack else None
        if place in (None, event.place):
            return event
        warn(Defect("place", Kind.SPELLING, "read from the pack's label or keyword"))
        return event.model_copy(update={"place": place})

    def _admit(self, event: PartnerEvent, sender: Partner | None) -> PartnerEvent:
        try:
            self._senders.check(event.source, sender)
            _check_writable(event)
            return event
        except Refusal as refusal:
            refusal.case_id, refusal.event_id = event.case_id, event.id
            raise


def _is_batch(document: Any) -> bool:
    if not isinstance(document, list) or not 0 < len(document) <= limits.ITEMS:
        return False
    return all(isinstance(one, dict) for one in document)


def _is_confluent(payload: bytes) -> bool:
    return payload.startswith(confluent.MARKER) and not payload.startswith(_WIDE_TEXT)


def _is_xml(payload: bytes) -> bool:
    encoding = text.marked_encoding(payload) or "latin-1"
    return payload.decode(encoding, "replace").lstrip(_BLANKS).startswith("<")


def _check_writable(event: PartnerEvent) -> None:
    """What could not be delivered is refused here. Its Avro form is about as large, or smaller."""
    if type(event) in _SMALL and not (event.__pydantic_extra__ or event.unread):
        return
    most = limits.RELAYED_BYTES if type(event) is MessageRelayed else limits.MESSAGE_BYTES
    try:
        size = len(event.to_json_bytes())
    except ValueError:
        raise Refusal("invalid", "message: a field holds a value that JSON cannot carry") from None
    if size > most:
        raise Refusal("too_large", f"event: {size} bytes once written, and the limit is {most}")


def _failure(error: Exception) -> Refusal:
    """A bug in a decoder costs one message, which is kept as rejected, and never a partition."""
    # The error's own words may quote the message, so only its kind and place are logged.
    frame = traceback.extract_tb(error.__traceback__)[-1]
    place = f"{frame.filename}:{frame.lineno}"
    logger().error("decoder_failed", error=type(error).__name__, place=place)
    return Refusal("unreadable", "message: the gateway failed to decode it")
