"""The records on the gateway's own topics.

A value is an Avro single-object event unless said otherwise, and the `v` header is the version
of what the other headers mean.
"""

from dataclasses import dataclass, field
from datetime import UTC, datetime

from pydantic import BaseModel, ConfigDict

from gateway.errors import GatewayError, Refusal
from gateway.events import Event, EventRejected, PartnerEvent, Side, derived_id
from gateway.formats import avro
from gateway.log import Message, Record, Topics

_VERSION = b"1"
UNKNOWN_CASE = "unknown"


def as_message(event: PartnerEvent, topics: Topics, *, as_avro: bool = False) -> Message:
    """On its source's input topic, as that partner would send it."""
    value = avro.encode(event) if as_avro else event.to_json_bytes()
    return Message(topics.input(event.source), event.case_id.encode(), value)


def _check_version(record: Record) -> None:
    if record.headers.get("v") != _VERSION:
        raise Refusal("unsupported", f"{record.topic}: not a record of format version 1")


@dataclass(frozen=True, slots=True)
class Accepted:
    """On the events topic: an event that ingest has validated."""

    event: PartnerEvent
    received: float
    """When the partner's input topic took it, in seconds since the epoch."""
    origin: tuple[str, int, int]
    """Topic, partition and offset."""

    def to_message(self, topics: Topics) -> Message:
        headers = {
            "v": _VERSION,
            "received": repr(self.received).encode(),
            "origin": " ".join(map(str, self.origin)).encode(),
        }
        return Message(topics.events, self.event.case_id.encode(), avro.encode(self.event), headers)

    @classmethod
    def from_record(cls, record: Record) -> "Accepted":
        """Raises Refusal."""
        _check_version(record)
        event = avro.decode(record.value or b"")
        if not isinstance(event, PartnerEvent):
            raise Refusal("unsupported", f"type: {event.type} is not a partner's event")
        try:
            topic, partition, offset = record.headers["origin"].decode().split()
            received = datetime.fromtimestamp(float(record.headers["received"]), UTC).timestamp()
            return cls(event, received, (topic, int(partition), int(offset)))
        except (KeyError, ValueError, OverflowError, OSError):
            raise Refusal("unreadable", "headers: `origin` or `received` is wrong") from None


@dataclass(frozen=True, slots=True)
class JournalEntry:
    """On the journal: each event once and whole, partners' and the gateway's own.

    A case is named by `territory` and `event.case_id` together. Show an entry to a side only
    through `as_seen_by`.
    """

    event: Event
    territory: str
    recipients: tuple[str, ...]
    """The partners that it was delivered to."""
    received: float
    side: Side | None = None
    """The sender's side; None for the gateway's own events."""
    repeat: bool = False
    """Already in the journal: here it is delivered to a neighbour that has joined the case."""
    encoded: bytes | None = field(default=None, compare=False, repr=False)
    """The event's Avro form, if it is at hand."""

    def to_message(self, topics: Topics) -> Message:
        headers = {
            "v": _VERSION,
            "territory": self.territory.encode(),
            "recipients": " ".join(self.recipients).encode(),
            "received": repr(self.received).encode(),
            "side": (self.side or "").encode(),
        }
        if self.repeat:
            headers["repeat"] = b"1"
        key = self.event.case_id.encode()
        return Message(topics.journal, key, self.encoded or avro.encode(self.event), headers)

    @classmethod
    def from_record(cls, record: Record) -> "JournalEntry":
        """Raises Refusal."""
        _check_version(record)
        event = avro.decode(record.value or b"")
        try:
            side = record.headers["side"].decode()
            return cls(
                event,
                record.headers["territory"].decode(),
                tuple(record.headers["recipients"].decode().split()),
                float(record.headers["received"]),
                Side(side) if side else None,
                "repeat" in record.headers,
            )
        except (KeyError, ValueError):
            raise Refusal("unreadable", "headers: not those of a journal entry") from None


@dataclass(frozen=True, slots=True)
class Rejected:
    """On the rejected topic: the refused message whole, and the notice in a header."""

    notice: EventRejected
    key: bytes | None
    payload: bytes | None

    @classmethod
    def of(
        cls,
        refusal: Refusal,
        partner_id: str,
        record: Record,
        origin: tuple[str, int, int] | None = None,
    ) -> "Rejected":
        topic, partition, offset = origin or (record.topic, record.partition, record.offset)
        notice = EventRejected(
            id=derived_id("rejected", topic, partition, offset, refusal.event_id),
            case_id=refusal.case_id or UNKNOWN_CASE,
            time=datetime.fromtimestamp(record.appended, UTC),
            reason=refusal.reason,
            detail=refusal.detail[:2000],
            partner=partner_id,
            event_id=refusal.event_id,
            hub_code=refusal.hub_code,
            topic=topic,
            partition=partition,
            offset=offset,
        )
        return cls(notice, record.key, record.value)

    def to_message(self, topics: Topics) -> Message:
        headers = {"v": _VERSION, "notice": self.notice.to_json().encode()}
        return Message(topics.rejected, self.key, self.payload or b"", headers)

    @classmethod
    def from_record(cls, record: Record) -> "Rejected":
        _check_version(record)
        try:
            notice = EventRejected.model_validate_json(record.headers["notice"])
        except (KeyError, ValueError):
            raise GatewayError(f"{record.topic} at {record.offset}: no readable notice") from None
        return cls(notice, record.key, record.value)


class Heartbeat(BaseModel):
    """On the status topic, as JSON: one rules partition is alive and watching its deadlines."""

    model_config = ConfigDict(frozen=True)

    version: int = 1
    partition: int
    time: float
    stalled: bool
    """Its timers have waited too long for unread input."""
    cases: int

    def to_message(self, topics: Topics) -> Message:
        return Message(topics.status, str(self.partition).encode(), self.model_dump_json().encode())
