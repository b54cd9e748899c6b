"""The log port on Kafka."""

from collections import defaultdict
from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager, closing
from functools import partial
from typing import Literal

import structlog

from gateway.config import Config
from gateway.errors import GatewayError
from gateway.log.kafka import forwarding, offsets
from gateway.log.kafka.admin import create_topics
from gateway.log.kafka.allowance import Allowance
from gateway.log.kafka.cluster import Cluster
from gateway.log.kafka.errors import Code, Refused
from gateway.log.kafka.fetcher import Fetcher
from gateway.log.kafka.findings import findings
from gateway.log.kafka.group import Group
from gateway.log.kafka.lease import resume, take_over
from gateway.log.kafka.producer import Producer
from gateway.log.port import Forwarder, Log, Message, Offsets, Partition, Reader, Worker

logger = structlog.get_logger()


@asynccontextmanager
async def open_kafka(config: Config, *, setup: bool) -> AsyncIterator[Log]:
    async with Cluster(config) as cluster:
        if setup:
            await _prepare(cluster)
        with closing(Producer(cluster)) as producer:
            yield KafkaLog(cluster, producer)


async def _prepare(cluster: Cluster) -> None:
    try:
        if created := await create_topics(cluster):
            logger.info("topics created", topics=created)
    except Refused as error:
        if error.code != Code.TOPIC_DENIED:
            raise
    await cluster.partitions(cluster.layout.names)
    found = await findings(cluster)
    if errors := [str(finding) for finding in found if finding.severity == "error"]:
        raise GatewayError("\n".join(errors))
    for finding in found:
        logger.warning("the Kafka cluster needs attention", problem=str(finding))
    topics = cluster.layout.topics
    readers = dict.fromkeys(cluster.layout.senders, "ingest") | {topics.events: "rules"}
    ends = await offsets.latest(cluster, await cluster.partitions([*readers, topics.journal]))
    if any(end for partition, end in ends.items() if partition.topic == topics.journal):
        written = (p for p, end in ends.items() if end and p.topic in readers)
        cluster.begun.update((topics.group(readers[p.topic]), p) for p in written)


class KafkaLog:
    def __init__(self, cluster: Cluster, producer: Producer) -> None:
        self._cluster = cluster
        self._producer = producer
        self.resets = cluster.resets

    async def append(self, messages: Sequence[Message]) -> None:
        await self._producer.append(messages)

    @asynccontextmanager
    async def read(
        self, topics: Sequence[str], start: Offsets | Literal["earliest", "latest"] = "earliest"
    ) -> AsyncIterator[Reader]:
        partitions = await self._cluster.partitions(topics)
        if start == "latest":
            positions = await offsets.latest(self._cluster, partitions)
        else:
            first = await offsets.earliest(self._cluster, partitions)
            given = {} if start == "earliest" else start
            positions = {p: max(first[p], given.get(p, 0)) for p in partitions}
        starts = {partition: offsets.Position(at) for partition, at in positions.items()}
        async with Fetcher(self._cluster, starts) as fetcher:
            yield fetcher

    async def forward(self, group: str, topics: Sequence[str], forwarder: Forwarder) -> None:
        members = Group(self._cluster, group, topics)
        producers: dict[Partition, Producer] = defaultdict(lambda: Producer(self._cluster))
        allowances = self._allowances()

        async def job(partition: Partition) -> None:
            start = {partition: (await resume(self._cluster, group, partition)).position}
            allowance = allowances[partition]
            with closing(producers[partition]) as producer, self._cluster.own_client() as client:
                commit = partial(members.commit, client, partition)
                async with Fetcher(self._cluster, start, allowance) as fetcher:
                    await forwarding.forward(fetcher, allowance, forwarder, producer, commit)

        await members.run(job)

    async def process(self, group: str, topic: str, state_topic: str, worker: Worker) -> None:
        allowances = self._allowances()

        async def job(partition: Partition) -> None:
            allowance = allowances[partition]
            async with take_over(self._cluster, group, partition, state_topic, allowance) as lease:
                await worker(lease)

        await Group(self._cluster, group, [topic]).run(job)

    def _allowances(self) -> dict[Partition, Allowance]:
        """They outlive a job, so that the one after a failure takes less."""
        return defaultdict(lambda: Allowance(self._cluster.settings.timeout_seconds))

    async def end_offsets(self, topics: Sequence[str], *, uncommitted: bool = False) -> Offsets:
        partitions = await self._cluster.partitions(topics)
        return await offsets.latest(self._cluster, partitions, offsets.Isolation(not uncommitted))

    async def committed(self, group: str, topics: Sequence[str]) -> Offsets:
        return await offsets.resume_at(self._cluster, group, await self._cluster.partitions(topics))
