"""What the hub role does with each message, in and out, apart from the network."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from itertools import product

import structlog
from prometheus_client import CollectorRegistry, Counter

from gateway import events as ev
from gateway import limits
from gateway.config import Config, Format, Partner
from gateway.errors import GatewayError, Refusal
from gateway.events import Event, Side, derived_id
from gateway.formats import hubsante
from gateway.formats.codec import Codec
from gateway.formats.hubsante import envelope, identifiers
from gateway.formats.hubsante.envelope import Incoming, Outgoing, Route
from gateway.formats.hubsante.identifiers import Sent
from gateway.formats.hubsante.kinds import KINDS, RC_EDA, RS_ERROR, Code
from gateway.formats.hubsante.shapes import Json, find
from gateway.formats.hubsante.writer import Writer, heard
from gateway.log import Message, Record, Topics
from gateway.log.records import UNKNOWN_CASE, Rejected, as_message
from gateway.roles.hub.store import Store

HUB = "hub"
"""Stands for the partner, and for the topic, of a message whose sender is none of ours."""

# A refused message is kept whole, as far as a record of the log can hold it.
_MOST_KEPT = 3 * limits.MESSAGE_BYTES

log = structlog.get_logger()


@dataclass(slots=True)
class Arrival:
    """What to append to the log for one AMQP message, and what to do once that is durable."""

    record: Message
    partner: Partner | None = None
    events: Sequence[Event] = ()
    replies: list[Outgoing] = field(default_factory=list)


def hub_partners(config: Config) -> dict[str, Partner]:
    """By Hub client id. Raises GatewayError."""
    found: dict[str, Partner] = {}
    for partner in config.partners.values():
        if partner.format.is_hub:
            if partner.hub_id is None or partner.hub_id in found:
                raise GatewayError(f"partners.{partner.id}.hub_id: a Hub partner needs its own")
            found[partner.hub_id] = partner
    if not found:
        raise GatewayError("the hub role needs a partner whose format is hub-json or hub-xml")
    return found


class Desk:
    def __init__(self, config: Config, store: Store, registry: CollectorRegistry) -> None:
        self._config = config
        self._store = store
        self._codec = Codec(config)
        self._topics = Topics(config.topic_prefix)
        self._partners = hub_partners(config)
        self.outputs = {self._topics.output(p.id): p for p in self._partners.values()}
        self._received = Counter(
            "gateway_hub_received", "Messages from the Hub.", ["kind", "result"], registry=registry
        )
        self._failures = Counter(
            "gateway_hub_failures",
            "RS-ERROR and negative RC-REF received, by Hub error code.",
            ["code"],
            registry=registry,
        )
        self._unwritten = Counter(
            "gateway_hub_unwritten", "Events that gave no valid message.", registry=registry
        )
        # Prometheus sees no increase in a series that first appears at 1.
        self._received.labels("unknown", "refused")
        for kind, result in product(KINDS, ("ok", "warning")):
            self._received.labels(kind.name, result)
        for code in *(str(code.value) for code in Code), "other":
            self._failures.labels(code)

    def _writer(self, recipient: str, side: Side, form: Format) -> Writer:
        route = Route(identifiers.organisation(self._config), recipient, form)
        return Writer(self._config, route, side, health_types=side is Side.CRRA)

    def _writer_to(self, partner: Partner) -> Writer:
        return self._writer(partner.hub_id or "", partner.side, partner.format)

    def receive(self, body: bytes, now: datetime) -> Arrival:
        document: Json = {}
        try:
            document = envelope.load(body)
            partner = self._sender(document)
        except Refusal as refusal:
            return self._turn_away(body, document, refusal, now)
        arrival = Arrival(
            Message(self._topics.input(partner.id), partner.id.encode(), body), partner
        )
        try:
            # Read as ingest will, so that no RC-REF goes out for a message that it refuses.
            messages = envelope.unpack(document)
            events = self._codec.read(body, partner)
            self._count(messages, events)
        except Exception:
            # A refusal or a bug, ingest meets it too: its event.rejected becomes an RS-ERROR.
            self._received.labels("unknown", "refused").inc()
            return arrival
        arrival.events = events
        distribution, first = envelope.origin(document)[1], events[0]
        if distribution and envelope.answerable(document):
            arrival.replies.append(
                self._writer_to(partner).acknowledgement(
                    distribution,
                    Sent(first.case_id, now, False),
                    "RECU",
                    exercise=ev.is_exercise(first),
                )
            )
        return arrival

    def _sender(self, document: Json) -> Partner:
        if partner := self._partners.get(envelope.origin(document)[0] or ""):
            return partner
        # The Hub's own errors belong to the partner that our message was meant for.
        for message in envelope.unpack(document):
            if message.kind is RS_ERROR and (sent := identifiers.recall(message.answers or "")):
                meant_for = self._config.partners.get(self._store.partner_of(sent.case_id) or "")
                return meant_for or next(iter(self._partners.values()))
        raise Code.UNKNOWN_SENDER.refusal("senderID: not the hub_id of a partner of this gateway")

    def _turn_away(self, body: bytes, document: Json, refusal: Refusal, now: datetime) -> Arrival:
        sender, distribution = envelope.origin(document)
        self._received.labels("unknown", "refused").inc()
        log.warning("hub_message_refused", reason=refusal.reason, hub_code=refusal.hub_code)
        second = now.timestamp()
        record = Record(HUB, 0, int(second * 1e6), second, None, body[:_MOST_KEPT], {})
        arrival = Arrival(Rejected.of(refusal, HUB, record).to_message(self._topics))
        if sender and distribution and envelope.answerable(document):
            writer = self._writer(sender, Side.CTA, Format.HUB_JSON)
            about = Sent(UNKNOWN_CASE, now, False)
            code = Code(refusal.hub_code or Code.INVALID_MESSAGE)
            arrival.replies.append(writer.error(distribution, code, refusal.detail, about))
        return arrival

    def _count(self, messages: Sequence[Incoming], events: Sequence[Event]) -> None:
        warned = bool(hubsante.warnings(events))
        for message in messages:
            self._received.labels(message.kind.name, "warning" if warned else "ok").inc()
            if message.is_failure:
                given = list(find(message.payload, "errorCode.statusCode"))
                code = next((str(code.value) for code in Code if code in given), "other")
                self._failures.labels(code).inc()
                log.error("hub_message_not_taken", case_id=events[0].case_id, hub_code=code)

    def stored(self, arrival: Arrival, now: datetime) -> None:
        """The message is durable: note the case that it shares, and queue the replies."""
        with self._store.transaction():
            for event in arrival.events:
                if arrival.partner and isinstance(event, ev.MessageRelayed):
                    key = (event.case_id, arrival.partner.id, ev.is_exercise(event))
                    dossier = self._store.dossier(*key)
                    heard(dossier, event)
                    self._store.save(*key, dossier, now.timestamp())
            for reply in arrival.replies:
                self._store.post(reply, now.timestamp())

    def translate(self, records: Sequence[Record], now: datetime) -> list[Message]:
        """Queue the messages for a batch of deliveries, once however often the batch comes.

        Returns the transfers to append when the Hub has confirmed them all.
        """
        transfers = []
        with self._store.transaction():
            groups: list[tuple[Partner, list[str], list[Event]]] = []
            for record in records:
                key = derived_id(record.topic, record.partition, record.offset, record.value)
                if done := self._store.translated(key):
                    transfers.append(done[0])
                elif event := self._event(record):
                    partner = self.outputs[record.topic]
                    if not (groups and groups[-1][0] is partner and _joins(groups[-1][2], event)):
                        groups.append((partner, [], []))
                    groups[-1][1].append(key)
                    groups[-1][2].append(event)
            for partner, keys, events in groups:
                transfers.append(transfer := self._write(partner, events, now))
                for key in keys:
                    self._store.mark_translated(key, transfer, now.timestamp())
        started = map(
            ev.TransferStarted.model_validate_json, dict.fromkeys(filter(None, transfers))
        )
        return [as_message(event, self._topics) for event in started]

    def _event(self, record: Record) -> Event | None:
        try:
            return ev.parse_event(json.loads(record.value or b""))
        except (Refusal, ValueError, RecursionError):
            self._unwritten.inc()
            log.error("hub_delivery_unreadable", topic=record.topic, offset=record.offset)
            return None

    def _write(self, partner: Partner, events: list[Event], now: datetime) -> str | None:
        first = events[0]
        key = (first.case_id, partner.id, ev.is_exercise(first))
        dossier = self._store.dossier(*key)
        known = dossier.shared is not None
        try:
            messages = self._writer_to(partner).write(dossier, events, now)
        except Exception as error:
            # One event must not stop the other cases. The error's words may quote personal data.
            self._unwritten.inc()
            log.error("hub_event_unwritten", case_id=first.case_id, error=type(error).__name__)
            return None
        self._store.save(*key, dossier, now.timestamp())
        for message in messages:
            self._store.post(message, now.timestamp())
        source = self._config.partners.get(first.source)
        if known or not isinstance(first, ev.Call) or not source or source.side is partner.side:
            return None
        if not any(message.kind is RC_EDA for message in messages):
            return None
        # Sharing the case is the transfer, so from now on its RC-REF is awaited.
        return ev.TransferStarted(
            id=f"hub-{derived_id(messages[-1].distribution_id)}",
            case_id=first.case_id,
            source=first.source,
            time=max(now, first.time),
            exercise=first.exercise,
        ).to_json()


def _joins(group: list[Event], event: Event) -> bool:
    """A call and its verdict make one RC-EDA."""
    first = group[0]
    return (
        isinstance(first, ev.Call)
        and isinstance(event, ev.TriageAssessed)
        and first.case_id == event.case_id
        and not first.exercise
    )
