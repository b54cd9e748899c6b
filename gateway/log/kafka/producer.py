"""Writes: idempotent, and acknowledged by every replica in sync."""

import asyncio
from collections import Counter, defaultdict, deque
from collections.abc import Sequence
from functools import lru_cache

from aiokafka.partitioner import murmur2
from aiokafka.protocol.produce import ProduceRequest
from aiokafka.protocol.transaction import InitProducerIdRequest

from gateway.log.kafka.batches import Identity, encode
from gateway.log.kafka.client import Address, Client
from gateway.log.kafka.cluster import Cluster, by_partition, by_topic
from gateway.log.kafka.errors import Code, check
from gateway.log.port import LogError, Message, Partition
from gateway.log.tasks import together

_ALL_REPLICAS = -1
_LAST_EPOCH = 2**15 - 2
_REQUEST_BYTES = 8 * 1024 * 1024

Routed = dict[Partition, list[Message]]


@lru_cache(maxsize=4096)
def _hash(key: bytes) -> int:
    """The same as Java clients'."""
    return int(murmur2(key)) & 0x7FFFFFFF


async def route(cluster: Cluster, messages: Sequence[Message]) -> Routed:
    """Each partition's messages, in order. What is plainly wrong is refused before any is sent."""
    topics = {message.topic for message in messages}
    counts = Counter(partition.topic for partition in await cluster.partitions(topics))
    routed = defaultdict(list)
    for message in messages:
        cluster.layout.check_size(message)
        topic, key, number = message.topic, message.key, message.partition
        if number is None:
            number = _hash(key) % counts[topic] if key is not None and counts[topic] > 1 else 0
        elif not 0 <= number < counts[topic]:
            raise LogError(f"{topic} has no partition {number}")
        routed[topic, number].append(message)
    return {Partition(*place): batch for place, batch in routed.items()}


class Sender:
    """One producer identity and its sequence numbers. Useless after any failure."""

    def __init__(
        self, cluster: Cluster, client: Client, identity: Identity, transaction: str | None = None
    ) -> None:
        self._cluster = cluster
        self._client = client
        self._identity = identity
        self._transaction = transaction
        self._sequences: Counter[Partition] = Counter()

    async def send(self, routed: Routed) -> None:
        """Returns only once the brokers have accepted every batch."""
        pending = {}
        for partition, messages in routed.items():
            sequence, transactional = self._sequences[partition], self._transaction is not None
            batches = encode(messages, self._identity, sequence, transactional=transactional)
            pending[partition] = deque(batches)
            self._sequences[partition] += len(messages)
        while pending:
            await self._cluster.persist(lambda: self._round(pending))

    async def _round(self, pending: dict[Partition, deque[bytes]]) -> None:
        """One batch a partition at a time keeps their order through retries."""
        leaders = await self._cluster.leaders(pending)
        await together(*(self._produce(leader, led, pending) for leader, led in leaders.items()))

    async def _produce(
        self, leader: Address, partitions: list[Partition], pending: dict[Partition, deque[bytes]]
    ) -> None:
        batches, size = {}, 0
        for partition in partitions:
            if size < _REQUEST_BYTES:
                batches[partition] = (pending[partition][0],)
                size += len(pending[partition][0])
        timeout_ms = int(self._cluster.settings.timeout_seconds * 400)
        request = ProduceRequest(self._transaction, _ALL_REPLICAS, timeout_ms, by_topic(batches))
        response = await self._client.send(leader, request)
        errors = {partition: error for partition, (error, *_) in by_partition(response.topics)}
        for partition, error in errors.items():
            if error not in (0, Code.DUPLICATE_SEQUENCE):
                continue
            errors[partition] = 0
            pending[partition].popleft()
            if not pending[partition]:
                del pending[partition]
        for partition, error in errors.items():
            check(error, partition.topic)


class Producer:
    """Appends outside any transaction, one call at a time."""

    def __init__(self, cluster: Cluster) -> None:
        self._cluster = cluster
        self._client = cluster.client()
        self._identity: Identity | None = None
        self._sender: Sender | None = None
        self._turn = asyncio.Lock()

    def close(self) -> None:
        self._client.close()

    async def append(self, messages: Sequence[Message]) -> None:
        if not messages:
            return
        timeout = self._cluster.settings.timeout_seconds
        try:
            async with asyncio.timeout(timeout):
                await self._turn.acquire()
        except TimeoutError:
            raise LogError(f"Kafka did not take earlier writes within {timeout:g} s") from None
        try:
            routed = await route(self._cluster, messages)
            # After a failure or a cancellation, the next call starts a new epoch.
            sender, self._sender = self._sender, None
            sender = sender or await self._cluster.persist(self._start)
            await sender.send(routed)
            self._sender = sender
        finally:
            self._turn.release()

    async def _start(self) -> Sender:
        """A new id can wait half a minute for a lost controller. A new epoch is ours to take."""
        if self._identity and self._identity.epoch < _LAST_EPOCH:
            self._identity = self._identity._replace(epoch=self._identity.epoch + 1)
        else:
            response = await self._cluster.ask_any(InitProducerIdRequest(None, 0))
            check(response.error_code, "writing to Kafka")
            self._identity = Identity(response.producer_id, response.producer_epoch)
        return Sender(self._cluster, self._client, self._identity)
