"""What the hub role does with a message from the Hub, apart from the network."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime

import structlog

from gateway import events as ev
from gateway import limits
from gateway.config import Config, Format, Partner
from gateway.errors import Refusal
from gateway.events import Event, derived_id
from gateway.formats import hubsante
from gateway.formats.codec import Codec
from gateway.formats.hubsante import envelope, identifiers, relay, replies
from gateway.formats.hubsante.dossier import Author, Dossier
from gateway.formats.hubsante.envelope import Incoming, Outgoing, Route
from gateway.formats.hubsante.identifiers import Sent
from gateway.formats.hubsante.kinds import RS_ERROR, Code
from gateway.formats.hubsante.reading import is_name
from gateway.formats.hubsante.shapes import Json, find, objects, text_at
from gateway.log import Message, Record, Topics
from gateway.log.records import UNKNOWN_CASE, Rejected
from gateway.roles.hub.metrics import HubMetrics
from gateway.roles.hub.notices import REFUSED, notices
from gateway.roles.hub.settings import hub_partners, route_to, vhost_of
from gateway.roles.hub.store import Change, Key, Waiting

HUB = "hub"
"""Stands for the partner, and for the topic, of a message whose sender is none of ours."""

# A refused message is kept whole, as far as a record of the log can hold it.
_MOST_KEPT = 3 * limits.MESSAGE_BYTES

log = structlog.get_logger()


@dataclass(slots=True)
class Arrival:
    """What must be on the log before the AMQP message is acknowledged."""

    records: list[Message] = field(default_factory=list)
    notices: list[ev.EventRejected] = field(default_factory=list)


class Inbound:
    """For one virtual host."""

    def __init__(self, config: Config, vhost: str, metrics: HubMetrics) -> None:
        self._config = config
        self._vhost = vhost
        self._metrics = metrics
        self._codec = Codec(config)
        self._topics = Topics(config.topic_prefix)
        self._partners = hub_partners(config)
        self._here = [p for p in self._partners.values() if vhost_of(p, config) == vhost]

    def receive(self, body: bytes, change: Change, now: datetime) -> Arrival:
        """Notes in `change` what the message shares, and queues the reply."""
        body = hubsante.without_attachments(body)
        document: Json = {}
        try:
            document = envelope.load(body)
            partner = self._sender(document, change)
        except Refusal as refusal:
            return self._turn_away(body, document, refusal, change, now)
        arrival = Arrival([Message(self._topics.input(partner.id), partner.id.encode(), body)])
        try:
            messages = envelope.unpack(document)
            # Even if its case is unknown, which ingest refuses.
            for message in messages:
                if message.is_failure:
                    arrival.notices += self._failed(message, partner, change, now)
            # Read as ingest will, so that no RC-REF goes out for a message that it refuses.
            events = self._codec.read(body, partner)
            self._count(messages, events)
        except Exception:
            # A refusal or a bug, ingest meets it too: its event.rejected becomes an RS-ERROR.
            self._metrics.received.labels("unknown", "refused").inc()
            return arrival
        if not events:
            arrival.records.clear()
        elif envelope.answerable(document):
            self._hear(events, partner, change)
            if distribution := envelope.origin(document)[1]:
                route, first = route_to(partner, self._config), events[0]
                about, exercise = Sent(first.case_id, now, False), ev.is_exercise(first)
                receipt = replies.acknowledgement(
                    route, distribution, about, "RECU", exercise=exercise
                )
                self._reply(receipt, change, now)
        return arrival

    def _reply(self, message: Outgoing, change: Change, now: datetime) -> None:
        change.post(Waiting.of(message, self._vhost, now.timestamp()))

    def _sender(self, document: Json, change: Change) -> Partner:
        if partner := self._partners.get(envelope.origin(document)[0] or ""):
            return partner
        # The Hub's own errors belong to the partner that our message was meant for.
        for message in envelope.unpack(document):
            named = message.answers or ""
            if message.kind is RS_ERROR and named.startswith(f"{self._config.hub.client_id}_"):
                quoted = _quoted(message)
                known = (one for one in self._here if self._find(named, one, change))
                addressed = self._partners.get(quoted.recipient or "") if quoted else None
                return next(known, addressed or self._here[0])
        raise Code.UNKNOWN_SENDER.refusal("senderID: not the hub_id of a partner of this gateway")

    def _turn_away(
        self, body: bytes, document: Json, refusal: Refusal, change: Change, now: datetime
    ) -> Arrival:
        sender, distribution = envelope.origin(document)
        self._metrics.received.labels("unknown", "refused").inc()
        log.warning("hub_message_refused", reason=refusal.reason, hub_code=refusal.hub_code)
        if sender and distribution and envelope.answerable(document):
            route = Route(identifiers.organisation(self._config), sender, Format.HUB_JSON)
            code = Code(refusal.hub_code or Code.INVALID_MESSAGE)
            about = Sent(UNKNOWN_CASE, now, False)
            self._reply(
                replies.error(route, distribution, code, refusal.detail, about), change, now
            )
        second = now.timestamp()
        record = Record(HUB, 0, int(second * 1e6), second, None, body[:_MOST_KEPT], {})
        return Arrival([Rejected.of(refusal, HUB, record).to_message(self._topics)])

    def _count(self, messages: Sequence[Incoming], events: Sequence[Event]) -> None:
        result = "warning" if hubsante.warnings(events) else "ok" if events else "dropped"
        for message in messages:
            self._metrics.received.labels(message.kind.name, result).inc()

    def _hear(self, events: Sequence[Event], partner: Partner, change: Change) -> None:
        for event in events:
            if isinstance(event, ev.MessageRelayed):
                key = Key(partner.id, ev.is_exercise(event), event.case_id)
                dossier = change.dossier(key)
                relay.heard(dossier, *relay.original(event), event.time)
                change.save(key, dossier)

    def _find(self, named: str, partner: Partner, change: Change) -> tuple[Key, Dossier] | None:
        """The dossier from which our message of that id was written."""
        if sent := identifiers.recall(named):
            for exercise in (False, True):
                dossier = change.dossier(key := Key(partner.id, exercise, sent.case_id))
                if derived_id(named) in dossier.authors:
                    return key, dossier
        return None

    def _failed(
        self, message: Incoming, partner: Partner, change: Change, now: datetime
    ) -> list[ev.EventRejected]:
        named, given = message.answers or "", list(find(message.payload, "errorCode.statusCode"))
        code = next((code for code in Code if code in given), None)
        author = None
        if found := self._find(named, partner, change):
            key, dossier = found
            if not dossier.first_time(derived_id(REFUSED, named)):
                return []
            author = dossier.authors[derived_id(named)]
            # The next message tells everything again.
            dossier.refused |= author.opens and code is not Code.CASE_ALREADY_EXISTS
            dossier.lines, dossier.states = [], {}
            change.save(key, dossier)
        elif case_id := self._case_of(message):
            author = Author("", case_id, "", "A message")
        self._metrics.failures.labels(code.value if code else "other").inc()
        log.error("hub_message_not_taken", case_id=author and author.case_id, hub_code=code)
        if not found and identifiers.is_our_reply(named):
            return []  # The gateway's own receipt: its sender will try again.
        parts = (
            f"{code.value} {code.name}" if code else None,
            text_at(message.payload, "errorCause", "step"),
        )
        cause = ", ".join(filter(None, parts)) or "refused, with no cause given"
        return notices(self._config, partner, author, REFUSED, cause, named, now, code)

    def _case_of(self, failure: Incoming) -> str | None:
        """For a message of which we have no memory, such as one that the Hub minted."""
        sent, quoted = identifiers.recall(failure.answers or ""), _quoted(failure)
        case_id = sent.case_id if sent else quoted and text_at(quoted.payload, "caseId")
        case_id = identifiers.from_case(case_id or "", self._config)
        return case_id if is_name(case_id) else None


def _quoted(error: Incoming) -> Incoming | None:
    """The message that an RS-ERROR may hold a copy of."""
    try:
        return envelope.unpack(objects(error.payload, "sourceMessage")[0])[0]
    except (IndexError, Refusal):
        return None
