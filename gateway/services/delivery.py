"""From journal entries to the messages that carry them."""

from collections.abc import Iterable, Iterator

from gateway import events as ev
from gateway.log import Message
from gateway.services.context import Context
from gateway.wire.records import JournalEntry, Rejected

_ALERTS = (ev.AlertRaised, ev.AlertCleared, ev.AlertAcknowledged)


def deliveries(context: Context, entries: Iterable[JournalEntry]) -> Iterator[Message]:
    """Each recipient's copy, in its format and as its side may see it; alerts; the journal."""
    topics, partners = context.topics, context.config.partners
    for entry in entries:
        event = entry.event
        key = event.case_id.encode()
        for name in entry.recipients:
            partner = partners[name]
            if seen := ev.as_seen_by(event, partner.side):
                yield Message(topics.output(name), key, context.codec.encode(seen, partner))
        if type(event) in _ALERTS and not (entry.repeat or ev.is_exercise(event)):
            headers = {"territory": entry.territory.encode()}
            yield Message(topics.alerts, key, event.to_json_bytes(), headers)
        yield entry.to_message(topics)


def refusals(context: Context, rejected: Rejected) -> Iterator[Message]:
    """The message goes whole to the rejected topic, and its sender is told why."""
    yield rejected.to_message(context.topics)
    notice = rejected.notice
    if sender := context.config.partners.get(notice.partner):
        entry = JournalEntry(notice, sender.territory, (sender.id,), notice.time.timestamp())
        yield from deliveries(context, [entry])
