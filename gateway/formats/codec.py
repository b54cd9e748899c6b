"""A partner's messages in any format, read as events; events, written in a partner's format."""

import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import structlog

from gateway import limits, text
from gateway.config import Config, Format, Partner
from gateway.errors import Refusal
from gateway.events import (
    GATEWAY,
    Event,
    MessageRelayed,
    PartnerEvent,
    check_side,
    parse_event,
    parse_partner_event,
)
from gateway.formats import avro, hubsante
from gateway.formats.avro import confluent
from gateway.formats.documents import check_document, check_size, parse_json

_BLANKS = " \t\r\n"
# UTF-16 and UTF-32 can start with a zero too. No registry counts as high as these would.
_WIDE_TEXT = (*(b"\x00" + bytes([first]) for first in b"{[< \t\r\n"), b"\x00\x00\xfe\xff")

log = structlog.get_logger()


class Codec:
    def __init__(self, config: Config) -> None:
        self._config = config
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

    async def decode(self, payload: bytes, sender: Partner) -> list[PartnerEvent]:
        """The events in a message of any format. Raises Refusal, and nothing else."""
        if not _is_confluent(payload):
            return self.read(payload, sender)
        with _only_refusals():
            check_size(len(payload))
            return [self._admit(await self._confluent.decode(payload, sender.id), sender)]

    async def decode_delivered(self, payload: bytes) -> Event:
        """The reverse of `encode`. Raises Refusal."""
        if _is_confluent(payload):
            return await self._confluent.decode(payload, GATEWAY)
        if payload.startswith(avro.MARKER):
            return avro.decode(payload)
        return parse_event(parse_json(payload, limits.RELAYED_BYTES))

    def read(self, document: Any, sender: Partner | None = None) -> list[PartnerEvent]:
        """As `decode`, for parsed JSON, or for bytes that need no registry, such as XML.

        With no sender, each event's `source` must be a configured partner.
        """
        with _only_refusals():
            return [self._admit(event, sender) for event in self._events(document, sender)]

    def _events(self, document: Any, sender: Partner | None) -> list[Event]:
        if isinstance(document, bytes):
            if document.startswith(avro.MARKER):
                check_size(len(document))
                return [avro.decode(document)]
            try:
                check_size(len(document))
                document = document if _is_xml(document) else parse_json(document)
            except Refusal:
                # The Hub reader takes more, such as half an emoji, and refuses with the Hub's code.
                if not (sender and sender.format.is_hub):
                    raise
        else:
            check_document(document)
        if isinstance(document, dict) and "type" in document:
            return [parse_partner_event(document)]

        if isinstance(document, bytes) or hubsante.recognises(document):
            return list(self._hub.read(document, sender))
        return [parse_partner_event(document)]

    def _admit(self, event: Event, sender: Partner | None) -> PartnerEvent:
        try:
            if not isinstance(event, PartnerEvent):
                raise Refusal("unsupported", f"type: only the gateway writes {event.type}")
            check_side(event, self._author(event, sender).side)
            _check_writable(event)
            return event
        except Refusal as refusal:
            refusal.case_id, refusal.event_id = event.case_id, event.id
            raise

    def _author(self, event: Event, sender: Partner | None) -> Partner:
        partners = self._config.partners
        if sender is None:
            if event.source in partners:
                return partners[event.source]
            raise Refusal(
                "wrong_source",
                f"source: {event.source[:60]!r} is not a partner; add it to [partners] in the "
                f"configuration, or correct it: {text.suggestion(event.source, partners)}",
            )
        if event.source != sender.id:
            raise Refusal("wrong_source", f"source: must be {sender.id!r}, the sender's own id")
        return sender


def _is_confluent(payload: bytes) -> bool:
    return payload.startswith(confluent.MARKER) and not payload.startswith(_WIDE_TEXT)


def _is_xml(payload: bytes) -> bool:
    encoding = text.marked_encoding(payload) or "latin-1"
    return payload.decode(encoding, "replace").lstrip(_BLANKS).startswith("<")


def _check_writable(event: PartnerEvent) -> None:
    """What could not be delivered is refused here. Its Avro form is about as large, or smaller."""
    most = limits.RELAYED_BYTES if isinstance(event, MessageRelayed) else limits.MESSAGE_BYTES
    try:
        size = len(event.to_json_bytes())
    except ValueError:
        raise Refusal("invalid", "message: a field holds a value that JSON cannot carry") from None
    if size > most:
        raise Refusal("too_large", f"event: {size} bytes once written, and the limit is {most}")


@contextmanager
def _only_refusals() -> Iterator[None]:
    """A bug in a decoder costs one message, which is kept as rejected, and never a partition."""
    try:
        yield
    except Refusal:
        raise
    except Exception as error:
        # The error's own words may quote the message, so only its kind and place are logged.
        frame = traceback.extract_tb(error.__traceback__)[-1]
        place = f"{frame.filename}:{frame.lineno}"
        log.error("decoder_failed", error=type(error).__name__, place=place)
        raise Refusal("unreadable", "message: the gateway failed to decode it") from error
