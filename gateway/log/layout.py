"""What each topic keeps, for how long, and how large: the same on both logs."""

from gateway.config import Config
from gateway.config.topics import Topics
from gateway.log.port import LogError, Message

INPUT_BYTES = 1024 * 1024
"""The largest message on a partner's input topic: Kafka's usual limit."""
OWN_BYTES = 4 * INPUT_BYTES
"""On the other topics. Any input fits whole on the rejected topic, with its notice."""
SHARE = 500
"""The most records that one poll takes from one partition."""

_HOUR = 3600
_DAY = 24 * _HOUR


class Layout:
    def __init__(self, config: Config) -> None:
        self.topics = topics = Topics(config.topic_prefix)
        self.senders = {
            topic(name): partner
            for topic in (topics.input, topics.posted)
            for name, partner in config.partners.items()
        }
        """Whose each input topic is."""
        self.names = [
            *self.senders,
            *map(topics.output, config.partners),
            topics.events,
            topics.state,
            topics.alerts,
            topics.journal,
            topics.rejected,
            topics.status,
            topics.access,
            topics.audit,
            topics.hub,
        ]
        self._inputs = topics.input(""), topics.posted("")
        self._transit = config.retention.transit_days * _DAY
        self._retention = {
            topics.state: None,
            topics.access: None,
            topics.hub: None,
            topics.audit: config.retention.audit_days * _DAY,
            topics.journal: config.retention.journal_days * _DAY,
            topics.rejected: config.retention.rejected_days * _DAY,
            topics.status: _HOUR,
        }

    def is_input(self, topic: str) -> bool:
        return topic.startswith(self._inputs)

    def is_compacted(self, topic: str) -> bool:
        return self.retention(topic) is None

    def retention(self, topic: str) -> float | None:
        """In seconds. None for a compacted topic, which keeps the last value of each key."""
        return self._retention.get(topic, self._transit)

    def largest(self, topic: str) -> int:
        return INPUT_BYTES if self.is_input(topic) else OWN_BYTES

    def check_size(self, message: Message) -> None:
        size = len(message.key or b"") + len(message.value or b"")
        for name, value in message.headers.items():
            size += len(name) + len(value)
        if size > INPUT_BYTES and size > (limit := self.largest(message.topic)):
            raise LogError(f"{message.topic}: a message of {size} bytes; the limit is {limit}")
