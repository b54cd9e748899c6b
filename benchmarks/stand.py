"""One contender on its own topics, with an independent client on each side of it."""

import asyncio
import sys
import tempfile
import threading
import time
import uuid
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path

import psutil
from confluent_kafka import Consumer, Producer, TopicPartition

from gateway.config import Config, load_config
from gateway.events import GATEWAY_TYPES, PartnerEvent
from gateway.formats import avro
from gateway.log import Topics
from gateway.log.connect import open_log

GATEWAY = ["-m", "gateway", "serve", "--config"]
SERVICE = ["--role=ingest", "--role=rules"]
_PATIENCE = 120
_OWN = {avro.CURRENT[name].header for name in GATEWAY_TYPES}

Seen = list[tuple[float, str, bytes]]
"""When it was read, from which topic, and its value."""


def write_config(folder: Path, bootstrap: str | None, settings: str = "") -> Path:
    lines = [
        f'topic_prefix = "b{uuid.uuid4().hex[:8]}"',
        f'kafka.bootstrap = "{bootstrap}"' if bootstrap else "",
        'monitoring = {port = 0, log_level = "warning"}',
        "web.port = 0",
        'partners.cta = {side = "cta", format = "avro"}',
        'partners.crra = {side = "crra", format = "avro"}',
        settings,
    ]
    (folder / "gateway.toml").write_text("\n".join(lines))
    return folder / "gateway.toml"


@contextmanager
def process(*arguments: object) -> Iterator[psutil.Popen]:
    """What it says on standard error is shown only if something goes wrong."""
    with tempfile.TemporaryFile("w+") as errors:
        child = psutil.Popen([sys.executable, *map(str, arguments)], stderr=errors)
        try:
            yield child
        except Exception:
            errors.seek(0)
            print(errors.read()[-3000:], file=sys.stderr)
            raise
        finally:
            if child.poll() is None:
                child.kill()
            child.wait()


def cpu_seconds(child: psutil.Process) -> float:
    return sum(child.cpu_times()[:2])


def megabytes(child: psutil.Process) -> float:
    return child.memory_info().rss / 1e6


class Stand:
    def __init__(self, config: Config, child: psutil.Popen, consumer: Consumer) -> None:
        self.child = child
        self.topics = Topics(config.topic_prefix)
        self._consumer = consumer
        self._producer = Producer(
            {
                "bootstrap.servers": config.kafka.bootstrap,
                "enable.idempotence": True,
                "linger.ms": 0,
                "log_level": 3,  # errors only: a new broker makes it warn and retry
                "socket.nagle.disable": True,
                "queue.buffering.max.messages": 1_000_000,
            }
        )

    def play(self, events: Sequence[PartnerEvent], rate: float | None = None) -> tuple[float, Seen]:
        """Event n is due at `start + n / rate`, whatever became of the others; with no rate, now.

        Returns `start` and what a read_committed consumer saw until all were delivered.
        """
        messages = [
            (self.topics.input(one.source), avro.encode(one), one.case_id.encode())
            for one in events
        ]
        start = time.time() + 0.1
        sender = threading.Thread(target=self._send, args=(messages, start, rate), daemon=True)
        sender.start()
        seen: Seen = []
        delivered = 0
        while delivered < len(events):
            batch = self.read(_PATIENCE)
            if not batch:
                raise RuntimeError(f"only {delivered} of {len(events)} events were delivered")
            delivered += sum(is_delivery(value) for _, _, value in batch)
            seen += batch
        sender.join()
        return start, seen

    def read(self, timeout: float) -> Seen:
        deadline = time.monotonic() + timeout
        while not (first := self._consumer.poll(min(timeout, 1))):
            if self.child.poll() is not None:
                raise RuntimeError("the contender has stopped")
            if time.monotonic() > deadline:
                return []
        batch, now = [first, *self._consumer.consume(5000, 0)], time.time()
        return [(now, message.topic(), message.value()) for message in batch]

    def _send(
        self, messages: list[tuple[str, bytes, bytes]], start: float, rate: float | None
    ) -> None:
        for number, message in enumerate(messages):
            if (wait := start + (number / rate if rate else 0) - time.time()) > 0:
                time.sleep(wait)
            self._producer.produce(*message)
        self._producer.flush()


def is_delivery(value: bytes) -> bool:
    return value[:10] not in _OWN


async def _create_topics(config: Config) -> dict[tuple[str, int], int]:
    topics = Topics(config.topic_prefix)
    async with open_log(config, setup=True) as log:
        return dict(await log.end_offsets([topics.output(name) for name in config.partners]))


@contextmanager
def stand(
    bootstrap: str, before: Sequence[object], *after: object, settings: str = ""
) -> Iterator[Stand]:
    """Runs `python BEFORE… gateway.toml AFTER…`."""
    with tempfile.TemporaryDirectory() as folder:
        path = write_config(Path(folder), bootstrap, settings)
        config = load_config(path)
        outputs = asyncio.run(_create_topics(config))
        consumer = Consumer(
            {
                "bootstrap.servers": bootstrap,
                "group.id": "unused",
                "enable.auto.commit": False,
                "isolation.level": "read_committed",
                "fetch.queue.backoff.ms": 5,
                "socket.nagle.disable": True,
            }
        )
        with closing(consumer), process(*before, path, *after) as child:
            consumer.assign([TopicPartition(*place, end) for place, end in outputs.items()])
            yield Stand(config, child, consumer)
