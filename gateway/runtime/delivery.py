"""From journal entries to the messages that carry them."""

from collections.abc import Iterable, Iterator

from gateway import events as ev
from gateway.config import Format
from gateway.log import Message
from gateway.log.records import JournalEntry, Rejected
from gateway.runtime.context import Context

_ALERTS = (ev.AlertRaised, ev.AlertCleared, ev.AlertAcknowledged)


def deliveries(context: Context, entries: Iterable[JournalEntry]) -> Iterator[Message]:
    """Each recipient's copy, in its format and as its side may see it; alerts; the journal."""
    topics, partners = context.topics, context.config.partners
    for entry in entries:
        event = entry.event
        journalled = entry.to_message(topics)
        key = journalled.key
        for name in entry.recipients:
            partner = partners[name]
            seen = ev.as_seen_by(event, partner.side)
            if seen is event and partner.format is Format.AVRO:
                yield Message(topics.output(name), key, journalled.value)
            elif seen:
                yield Message(topics.output(name), key, context.codec.encode(seen, partner))
        if type(event) in _ALERTS and not (entry.repeat or ev.is_exercise(event)):
            headers = {"territory": entry.territory.encode()}
            yield Message(topics.alerts, key, event.to_json_bytes(), headers)
        yield journalled


def refusals(context: Context, rejected: Rejected) -> Iterator[Message]:
    """The message goes whole to the rejected topic, and its sender is told why."""
    yield rejected.to_message(context.topics)
    notice = rejected.notice
    if sender := context.config.partners.get(notice.partner):
        entry = JournalEntry(notice, sender.territory, (sender.id,), notice.time.timestamp())
        yield from deliveries(context, [entry])
