"""From journal entries to the messages that carry them."""

from collections.abc import Iterable, Iterator

from gateway import events as ev
from gateway.config import Format
from gateway.log import Message
from gateway.log.records import JournalEntry, Rejected
from gateway.runtime.context import Context

_ALERTS = (
    ev.AlertRaised,
    ev.AlertCleared,
    ev.AlertEscalated,
    ev.AlertAcknowledged,
    ev.AlertShelved,
)


def deliveries(context: Context, entries: Iterable[JournalEntry]) -> Iterator[Message]:
    """Each recipient's copy, under its number and in its format; alerts; the journal."""
    topics, config = context.topics, context.config
    for entry in entries:
        event = entry.event
        journalled = entry.to_message(topics)
        for name in entry.recipients:
            partner = config.partners[name]
            seen = entry.seen_by(partner, config)
            if seen is None:
                continue
            as_it_is = seen is event and partner.format is Format.AVRO
            value = journalled.value if as_it_is else context.codec.encode(seen, partner)
            yield Message(topics.output(name), seen.case_id.encode(), value)
        if type(event) in _ALERTS and not (entry.repeat or ev.is_exercise(event)):
            headers = {"territory": entry.territory.encode()}
            yield Message(topics.alerts, journalled.key, event.to_json_bytes(), headers)
        yield journalled


def refusals(context: Context, rejected: Rejected) -> Iterator[Message]:
    """The message goes whole to the rejected topic, and its sender is told why."""
    yield rejected.to_message(context.topics)
    notice = rejected.notice
    if sender := context.config.partners.get(notice.partner):
        entry = JournalEntry(notice, sender.territory, (sender.id,), notice.time.timestamp())
        yield from deliveries(context, [entry])
