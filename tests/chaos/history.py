"""What went into a run and what came out: all that the checker is given."""

import math
import time
from bisect import bisect_right
from dataclasses import dataclass, field
from typing import NamedTuple

from aiokafka import AIOKafkaConsumer, TopicPartition

from gateway.config import Config
from gateway.events import PartnerEvent
from gateway.log.reading import read_all
from gateway.log.records import JournalEntry, Rejected
from gateway.simulator import Alert


@dataclass(slots=True)
class Sent:
    event: PartnerEvent
    offered: float
    confirmed: float = math.inf
    """When the log acknowledged it."""
    readable: float = 0
    """If it was behind a partner's open transaction, when that ended."""


class Poison(NamedTuple):
    key: bytes
    value: bytes | None
    """None if it is not the bytes sent that are kept."""
    sender: str | None
    """Who must be told."""


class Written(NamedTuple):
    entry: JournalEntry
    at: float
    seen: float = 0
    """When a reader of committed records first had it."""


@dataclass
class History:
    config: Config
    sent: list[Sent] = field(default_factory=list)
    """In each partner's own order, without its repeats."""
    poisons: list[Poison] = field(default_factory=list)
    expected: list[Alert] = field(default_factory=list)
    """From the stories, which know nothing of the engine."""
    told: set[str] = field(default_factory=set)
    """The numbers of the stories. Of other cases, only the call's own rules are expected."""
    unfinished: dict[str, float] = field(default_factory=dict)
    """When each story under way at the end was cut short. It predicts nothing beyond."""
    horizon: float = math.inf
    """Every timer due before this has fired. Later alerts are not judged."""
    rules: tuple[str, ...] | None = None
    """If the run began on an older release: the rules that both have."""
    broken: dict[str, str] = field(default_factory=dict)
    """By case, the rule that was made to throw."""
    ingest_down: list[tuple[float, float]] = field(default_factory=list)
    """From when the harness stopped every ingest until deliveries resumed."""
    all_green: list[float] = field(default_factory=list)
    """The instants at which every role ran, and every process was ready."""
    progress: list[tuple[int, float]] = field(default_factory=list)
    """Each position that a reader of the journal reached, and when."""

    journal: list[Written] = field(default_factory=list)
    outputs: dict[str, list[bytes]] = field(default_factory=dict)
    """By partner, and under "alerts"."""
    rejected: list[Rejected] = field(default_factory=list)

    async def collect(self, log, topics):
        async def read(topic):
            if bootstrap := self.config.kafka.bootstrap:
                return await _as_a_partner(bootstrap, topic)
            return [record.value async for record in read_all(log, topic)]

        self.outputs = {name: await read(topics.output(name)) for name in self.config.partners}
        self.outputs["alerts"] = await read(topics.alerts)
        positions, times = zip(*self.progress, (math.inf, time.time()), strict=True)
        self.journal = [
            Written(
                JournalEntry.from_record(record),
                record.appended,
                times[bisect_right(positions, record.offset)],
            )
            async for record in read_all(log, topics.journal)
        ]
        self.rejected = [Rejected.from_record(r) async for r in read_all(log, topics.rejected)]


async def _as_a_partner(bootstrap, topic):
    """With an ordinary consumer, so that a flaw in the gateway's own reader hides nothing."""
    partition, values = TopicPartition(topic, 0), []
    async with AIOKafkaConsumer(
        topic,
        bootstrap_servers=bootstrap,
        isolation_level="read_committed",
        auto_offset_reset="earliest",
        fetch_max_wait_ms=50,
    ) as consumer:
        end = (await consumer.end_offsets([partition]))[partition]
        while await consumer.position(partition) < end:
            for records in (await consumer.getmany(timeout_ms=100)).values():
                values += (record.value for record in records)
    return values
