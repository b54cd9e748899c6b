"""The records on the gateway's own topics.

A value is an Avro single-object event unless said otherwise, and the `v` header is the version
of what the other headers mean.
"""

import json
from dataclasses import dataclass, field
from datetime import UTC, datetime

from pydantic import BaseModel, ConfigDict

from gateway.config import Config, Partner
from gateway.errors import GatewayError, Refusal
from gateway.events import (
    CaseUnlinked,
    Event,
    EventRejected,
    LinkSuggested,
    PartnerEvent,
    Side,
    as_seen_by,
    derived_id,
)
from gateway.formats import avro
from gateway.log import Message, Record, Topics
from gateway.log.numbering import Number, Numbering, renamed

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

    def to_message(self, topics: Topics, partition: int = 0) -> Message:
        """`partition` is that of the sender's territory."""
        headers = {
            "v": _VERSION,
            "received": repr(self.received).encode(),
            "origin": " ".join(map(str, self.origin)).encode(),
        }
        key = self.event.case_id.encode()
        return Message(topics.events, key, avro.encode(self.event), headers, partition)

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


@dataclass(slots=True)
class JournalEntry:
    """On the journal: each event once and whole, partners' and the gateway's own.

    A linked case is the entries of its numbers. Show one to a partner only through `seen_by`.
    """

    event: Event
    """Under the number of its case's first call."""
    territory: str
    recipients: tuple[str, ...]
    """The partners that it was delivered to."""
    received: float
    side: Side | None = None
    """The sender's side; None for the gateway's own events."""
    repeat: bool = False
    """Already in the journal: here it is delivered to a partner that has joined the case."""
    encoded: bytes | None = field(default=None, compare=False, repr=False)
    """The event's Avro form, if it is at hand."""
    numbering: Numbering | None = None
    """None for a case of one number, which its partners share."""
    under: Number | None = None
    """With `numbering`: see `number`."""
    other: Number | None = None
    """The number that the event's `other_case_id` was found to mean."""
    regrouped: tuple[Numbering, ...] = ()
    """If it links, unlinks or renames: every case that results."""
    duplicate: bool = False
    """It closes one of its sender's calls, and another goes on. Under a recipient's number, that
    would read as the end of the emergency, so it is delivered under its own."""

    @property
    def number(self) -> Number:
        """The one that it came under, or that its cause did. No link or unlink changes that."""
        return self.under or Number(self.territory, self.event.case_id)

    @property
    def case(self) -> Number:
        """The one that its case went by."""
        return self.numbering.numbers[0] if self.numbering else self.number

    def as_sent(self) -> Event:
        return renamed(self.event, (self.number.case_id,)) if self.numbering else self.event

    def is_for(self, partner: Partner, numbering: Numbering | None) -> bool:
        """Whether a reader of its case, numbered so, may read it: a link widens nothing."""
        home = self.number.territory if self.side else self.territory
        if partner.territory == home:
            return True
        if type(self.event) is LinkSuggested:
            return False
        return numbering is None or (
            partner.id in numbering.names
            and (home == numbering.numbers[0].territory or self.event.source in numbering.names)
        )

    def seen_by(self, partner: Partner, config: Config) -> Event | None:
        """Under that partner's number, with what its side may see; None if that is nothing."""
        event = self._numbered_for(partner) if self.numbering or self.other else self.event
        withhold = False
        if self.side is Side.CRRA and partner.side is Side.CTA:
            author = config.partners.get(event.source)
            places = self.territory, author.territory if author else self.territory
            withhold = any(t.withhold_text for t in map(config.territories.get, places) if t)
        return as_seen_by(event, partner.side, withhold_text=withhold)

    def _numbered_for(self, partner: Partner) -> Event:
        event, numbering, number = self.event, self.numbering, self.number
        other = self.other if self.side else None
        if other and type(event) is CaseUnlinked:
            # It is about these two numbers, whichever others the case has.
            swapped = any(case.used.get(partner.id) == other for case in self.regrouped)
            first, second = (other, number) if swapped else (number, other)
            return renamed(event, (first.case_id,), number, other=second)
        if not (numbering and partner.id in numbering.names):
            return renamed(event, (number.case_id,), number, other=other)
        # The hub role tells a duplicate's closure from the emergency's by itself.
        if self.duplicate and not partner.format.is_hub:
            return renamed(event, (numbering.name_of(number, partner.id),), number)
        other = number if other == numbering.number_for(partner.id) else other
        return renamed(event, numbering.names[partner.id], number, other=other)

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
        if self.numbering:
            headers["numbering"] = self.numbering.encoded
            headers["number"] = b"%d" % self.numbering.numbers.index(self.number)
        if self.duplicate:
            headers["duplicate"] = b"1"
        if self.other:
            headers["other"] = json.dumps(self.other).encode()
        if self.regrouped:
            headers["regrouped"] = b"\n".join(case.encoded for case in self.regrouped)
        key = self.event.case_id.encode()
        return Message(topics.journal, key, self.encoded or avro.encode(self.event), headers)

    @classmethod
    def from_record(cls, record: Record) -> "JournalEntry":
        """Raises Refusal."""
        _check_version(record)
        event, headers = avro.decode(record.value or b""), record.headers
        try:
            side = headers["side"].decode()
            entry = cls(
                event,
                headers["territory"].decode(),
                tuple(headers["recipients"].decode().split()),
                float(headers["received"]),
                Side(side) if side else None,
                "repeat" in headers,
            )
            if "numbering" in headers:
                entry.numbering = Numbering.decode(headers["numbering"])
                entry.duplicate = "duplicate" in headers
                entry.under = entry.numbering.numbers[int(headers["number"])]
            if "other" in headers:
                entry.other = Number(*json.loads(headers["other"]))
            if "regrouped" in headers:
                entry.regrouped = tuple(map(Numbering.decode, headers["regrouped"].splitlines()))
        except (LookupError, TypeError, ValueError, AttributeError):
            raise Refusal("unreadable", "headers: not those of a journal entry") from None
        return entry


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
