"""Hub messages as events."""

from collections import OrderedDict
from collections.abc import Callable
from datetime import datetime
from typing import TypeVar

from gateway import limits
from gateway.config import Config, Partner
from gateway.errors import Refusal
from gateway.events import (
    CallReceived,
    MessageRelayed,
    PartnerEvent,
    RegulationDecided,
    Side,
    TransferAccepted,
)
from gateway.formats import defects
from gateway.formats.defects import Defect, Warn, ignore
from gateway.formats.hubsante import (
    envelope,
    identifiers,
    kinds,
    read_cases,
    read_resources,
    relay,
    requests,
)
from gateway.formats.hubsante.envelope import Incoming
from gateway.formats.hubsante.identifiers import Sent, side_of
from gateway.formats.hubsante.kinds import Code, Kind, too_large
from gateway.formats.hubsante.reading import Reading, is_name, partner_on
from gateway.formats.hubsante.shapes import Json, normalise, text_at

V = TypeVar("V")

_READERS: dict[Kind, Callable[[Reading], None]] = {
    kinds.RC_EDA: read_cases.read_case,
    kinds.RS_EDA: read_cases.read_case,
    kinds.RS_EDA_MAJ: read_cases.read_update,
    kinds.RC_RI: read_resources.read_vehicles,
    kinds.RS_RI: read_resources.read_vehicles,
    kinds.RS_SR: read_resources.read_vehicles,
    kinds.RS_DR: requests.read_request,
    kinds.RS_RR: requests.read_response,
    kinds.RS_BPV: read_resources.read_report,
}
_REMEMBERED = 100_000
_MOST_WARNINGS = 20


class Reader:
    """Reads a series of messages, and remembers their ids and their cases' dates.

    The memory places two things that mean nothing alone: a reply to a message that the gateway
    did not write, and a bare message with no date. It changes the reading of nothing else.
    """

    def __init__(self, config: Config) -> None:
        self._config = config
        self._messages: OrderedDict[str, tuple[Sent, Partner]] = OrderedDict()
        self._calls: OrderedDict[str, datetime] = OrderedDict()

    def read(
        self, message: Json | bytes, sender: Partner | None = None, warn: Warn = ignore
    ) -> list[PartnerEvent]:
        """Each payload's `message.relayed`, then its events. Raises Refusal with a `hub_code`.

        With no `sender`, it is inferred from the message. A refusal's `event_id` is the
        distributionID, when an RS-ERROR should go back. A reply to an id that the Hub minted gives
        no event.
        """
        document = envelope.load(message)
        try:
            events = [e for one in envelope.unpack(document) for e in self._read(one, sender)]
        except Refusal as refusal:
            distribution = envelope.origin(document)[1]
            if is_name(distribution) and envelope.answerable(document):
                refusal.event_id = distribution
            raise
        for warning in relay.warnings(events) if warn is not ignore else ():
            path, _, detail = warning.partition(": ")
            warn(Defect(path, defects.Kind.REPAIRED, detail))
        return list({(event.source, event.id): event for event in events}.values())

    def _read(self, message: Incoming, sender: Partner | None) -> list[PartnerEvent]:
        # An error may come from the Hub itself, about a message for this partner.
        claimed = None if message.kind is kinds.RS_ERROR else message.sender
        if sender and sender.hub_id and claimed and claimed != sender.hub_id:
            raise Code.SENDER_INCONSISTENCY.refusal(f"senderID: {sender.hub_id} was expected")
        named = message.answers or ""
        if named not in self._messages and identifiers.is_minted(named, self._config):
            return []  # It says nothing of its case, and nothing waits for it.
        reading = (self._reply if message.kind.is_reply else self._report)(message, sender)
        try:
            if not message.kind.is_reply:
                _READERS[message.kind](reading)
            events = _with_relays(reading)
        except Refusal as refusal:
            refusal.case_id = reading.case_id
            raise
        for event in events:
            if isinstance(event, CallReceived) and event.case_id not in self._calls:
                _remember(self._calls, event.case_id, event.time)
        if message.distribution_id and not message.kind.is_reply:
            shares = message.kind in (kinds.RC_EDA, kinds.RS_EDA) and message.action != "Cancel"
            sent = Sent(reading.case_id, max(event.time for event in events), shares)
            _remember(self._messages, message.distribution_id, (sent, reading.sender))
        return events

    def _report(self, message: Incoming, sender: Partner | None) -> Reading:
        case_id = identifiers.from_case(text_at(message.payload, "caseId") or "", self._config)
        if not is_name(case_id):
            raise Code.INVALID_MESSAGE.refusal(
                f"{message.kind.key}.caseId: required, as at most "
                f"{limits.NAME_LENGTH} printable characters"
            )
        partner = sender or self._partner(message, _side(message))
        reading = Reading(message, self._config, partner, case_id, sender is not None)
        reading.fallback = self._calls.get(case_id)
        return reading

    def _reply(self, message: Incoming, sender: Partner | None) -> Reading:
        named = message.answers or ""
        sent, author = self._messages.get(named, (None, None))
        sent = identifiers.recall(named) or sent
        if sent is None or not is_name(sent.case_id):
            raise Code.WRONG_MESSAGE_SEQUENCE.refusal(
                f"this {message.kind.name} names a distributionID that the gateway has not seen, "
                "so its case is unknown"
            )
        asker = author.side if author else side_of(named) or Side.CTA
        partner = sender or self._partner(message, asker.other, author)
        reading = Reading(message, self._config, partner, sent.case_id, sender is not None)
        reading.fallback = sent.time
        if message.is_failure:
            reading.warnings.append(f"{message.kind.name}: a message of this case was not taken")
        elif sent.shares_case:
            # Whole seconds and two clocks must not put an answer before its question.
            reading.add(TransferAccepted, max(reading.dated(None), sent.time))
        return reading

    def _partner(self, message: Incoming, side: Side, near: Partner | None = None) -> Partner:
        for partner in self._config.partners.values():
            if message.sender and partner.hub_id == message.sender:
                return partner
        return partner_on(side, self._config, near)


def read(message: Json | bytes, config: Config, sender: Partner | None) -> list[PartnerEvent]:
    """One message by itself; see `Reader.read`. To read a series, keep one `Reader`."""
    return Reader(config).read(message, sender)


def _remember(memory: OrderedDict[str, V], key: str, value: V) -> None:
    memory[key] = value
    if len(memory) > _REMEMBERED:
        memory.popitem(last=False)


def _side(message: Incoming) -> Side:
    payload = message.payload
    signs = [side_of(message.sender)]
    if message.kind is kinds.RC_EDA:
        signs += (
            side_of(text_at(payload, x)) for x in ("initialAlert.callTaker.organization", "caseId")
        )
    elif message.kind is kinds.RS_DR:
        signs.append(side_of(text_at(payload, "request.requestId")))
    elif message.kind is kinds.RS_RR and side_of(text_at(payload, "requestId")) is not Side.CTA:
        signs.append(Side.CTA)  # It answers a regulator.
    elif message.kind in (kinds.RC_RI, kinds.RS_SR):
        signs += map(read_resources.owner, read_resources.vehicles(message.kind, payload))
    return next(filter(None, signs), Side.CRRA if message.kind.name[:2] == "RS" else Side.CTA)


def _with_relays(reading: Reading) -> list[PartnerEvent]:
    message = reading.message
    events = sorted(reading.events.values(), key=lambda event: event.time)
    if len(events) >= limits.ITEMS:
        raise too_large(f"one message gives {limits.ITEMS} events or more")
    if reading.sent:
        time = reading.sent
    elif events:
        time = events[-1].time
    else:
        undated = reading.fallback is None or message.kind.is_reply
        time = reading.dated(None if undated else reading.fallback)
    noted = tuple(dict.fromkeys(reading.warnings + message.warnings))[:_MOST_WARNINGS]

    def relayed(
        kind: Kind, payload: Json, stands_for: list[PartnerEvent], warnings: tuple[str, ...] = ()
    ) -> list[PartnerEvent]:
        content = relay.Original(
            distribution_id=message.distribution_id,
            action=message.action,
            payload=payload,
            warnings=warnings,
        ).model_dump_json(exclude_none=True)
        if len(content) > limits.MESSAGE_BYTES:
            return []
        event = reading.build(
            MessageRelayed,
            time,
            kind=kind.name,
            content=content,
            clinical=relay.is_clinical(kind, payload),
            events=[event.id for event in stands_for],
        )
        return [event]

    if message.kind is kinds.RS_EDA:
        # The CTA may not see the original, so a second copy holds all that it may see.
        shared = normalise(kinds.RC_EDA, relay.for_the_cta(message.payload))
        told = [event for event in events if not isinstance(event, RegulationDecided)]
        events = relayed(kinds.RC_EDA, shared, told) + events
    events = relayed(message.kind, message.payload, events, noted) + events
    if not events:
        raise too_large(f"more than {limits.MESSAGE_BYTES} characters once relayed")
    return events
