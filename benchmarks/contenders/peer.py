"""The peer: the gateway's engine in Quix Streams, exactly once, with Quix's own state store.

It has the gateway's two hops, decoding, outputs and state records, and its cache of folded cases,
so the store is read only for a case that is not in memory. It is spared the timers, which Quix
does not have, and the metrics.
"""

import gc
import sys
from itertools import count, takewhile
from pathlib import Path
from typing import Any

from quixstreams import Application, State, message_context

from gateway.cases import OpenCases
from gateway.config import load_config
from gateway.engine.instants import from_seconds
from gateway.formats.codec import Codec
from gateway.log import Message, Record
from gateway.log.layout import Layout
from gateway.log.records import Accepted
from gateway.runtime.context import Context
from gateway.runtime.delivery import deliveries

BYTES = {"value_deserializer": "bytes", "value_serializer": "bytes"}


def run(path: Path, commit_interval: float, linger_ms: int) -> None:
    config = load_config(path)
    context = Context(config, None, Codec(config))
    book = OpenCases(config, context.policies, stored=True)
    senders = {context.topics.input(name): one for name, one in config.partners.items()}
    in_memory: set[str] = set()
    app = Application(
        config.kafka.bootstrap,
        consumer_group=f"{config.topic_prefix}.peer",
        processing_guarantee="exactly-once",
        auto_offset_reset="earliest",
        commit_interval=commit_interval,
        consumer_poll_timeout=min(commit_interval, 0.01),
        consumer_extra_config={
            "fetch.wait.max.ms": 50,
            "fetch.queue.backoff.ms": 5,
            "socket.nagle.disable": True,
        },
        producer_extra_config={
            "linger.ms": linger_ms,
            "retry.backoff.ms": 5,
            "socket.nagle.disable": True,
        },
        state_dir=path.parent / "state",
        loglevel="WARNING",
    )
    topics = {name: app.topic(name, **BYTES) for name in Layout(config).names}

    def ingest(value: bytes, _key: Any, timestamp: int, _headers: Any) -> list[Message]:
        place = message_context()
        origin = place.topic, place.partition, place.offset
        events = context.codec.read(value, senders[place.topic])
        return [
            Accepted(one, timestamp / 1000, origin).to_message(context.topics) for one in events
        ]

    def rules(
        value: bytes, key: bytes, _timestamp: int, headers: Any, state: State
    ) -> list[Message]:
        accepted = Accepted.from_record(Record("", 0, 0, 0, key, value, dict(headers)))
        case_id = accepted.event.case_id
        if case_id not in in_memory:
            in_memory.add(case_id)
            keys = (f"case\0default\0{case_id}\0{number}".encode() for number in count())
            steps = ((one, state.get_bytes(one.rpartition(b"\0")[2].decode())) for one in keys)
            if stored := dict(takewhile(lambda step: step[1], steps)):
                book.restore(stored)
        entries = book.receive(accepted.event, from_seconds(accepted.received), value)
        for step, content in book.writes():
            state.set_bytes(step.rpartition(b"\0")[2].decode(), content)
        return list(deliveries(context, entries))

    def write(messages: Any) -> None:
        """The topic and key ride beside the value, which `to_topic` wants as bytes."""
        messages.apply(_Outgoing.of).set_headers(lambda value, *_: value.headers).to_topic(
            lambda value, *_: topics[value.topic], key=lambda value: value.key
        )

    for name in senders:
        write(app.dataframe(topics[name]).apply(ingest, expand=True, metadata=True))
    events = app.dataframe(topics[context.topics.events])
    write(events.apply(rules, expand=True, metadata=True, stateful=True))
    app.run()


class _Outgoing(bytes):
    @classmethod
    def of(cls, message: Message) -> "_Outgoing":
        value = cls(message.value)
        value.topic, value.key = message.topic, message.key
        value.headers = list(message.headers.items())
        return value


if __name__ == "__main__":
    gc.set_threshold(100_000, 20, 20)  # as the gateway does
    run(Path(sys.argv[1]), float(sys.argv[2]), int(sys.argv[3]))
