"""Taking a partition over, and working on it."""

import asyncio
import time
from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager

from gateway.errors import GatewayError
from gateway.log.kafka import offsets
from gateway.log.kafka.cluster import Cluster
from gateway.log.kafka.fetcher import Fetcher
from gateway.log.kafka.transactions import Transactions
from gateway.log.layout import SHARE
from gateway.log.port import Message, Partition, Record

_NOTE = "partitions="
_SPACING_SECONDS = 0.04
"""Between two transactions. One costs about the same whatever it holds, and back to back they would
take every core at a modest rate. After a quiet spell, or behind a backlog, nothing waits."""


async def count_changed(cluster: Cluster, group: str, topic: str) -> str | None:
    """Each commit notes the partition count, so a change shows even if every setting followed."""
    partitions = await cluster.partitions([topic])
    for commit in (await offsets.commits(cluster, group, partitions)).values():
        if commit.note.startswith(_NOTE) and commit.note != f"{_NOTE}{len(partitions)}":
            return (
                f"has {len(partitions)} partitions but had {commit.note.removeprefix(_NOTE)} when"
                " its cases were stored, so they would be split; start again under a new"
                " topic_prefix"
            )
    return None


@asynccontextmanager
async def take_over(
    cluster: Cluster, group: str, source: Partition, state_topic: str
) -> AsyncIterator["KafkaLease"]:
    """A lease starts with nothing cached, and these steps come in this order."""
    state = Partition(state_topic, source.number)
    await cluster.partitions([state_topic])
    if problem := await count_changed(cluster, group, source.topic):
        raise GatewayError(f"{source.topic}: {problem}")
    # Fence the predecessor, and wait for its last transaction to be settled.
    async with Transactions(cluster, group, source.number) as transactions:
        # The true end: somebody's open transaction may hold the committed end below our state.
        end = (await offsets.latest(cluster, [state], offsets.Isolation.UNCOMMITTED))[state]
        # Only now is the committed offset final.
        start = await offsets.resume_at(cluster, group, [source])
        async with Fetcher(cluster, start) as fetcher:
            yield KafkaLease(cluster, source, fetcher, transactions, state, end)


class KafkaLease:
    def __init__(
        self,
        cluster: Cluster,
        source: Partition,
        fetcher: Fetcher,
        transactions: Transactions,
        state: Partition,
        state_end: int,
    ) -> None:
        self.partition = source.number
        self.share = SHARE
        self.state_lost = False
        self._cluster = cluster
        self._source = source
        self._fetcher = fetcher
        self._transactions = transactions
        self._state = state
        self._state_end = state_end
        self._committed: int | None = None
        self._polled = self._rested = 0.0

    @property
    def position(self) -> int:
        return self._fetcher.positions[self._source]

    async def restore(self) -> AsyncIterator[Record]:
        start = await offsets.earliest(self._cluster, [self._state])
        if start[self._state] >= self._state_end:
            return
        async with Fetcher(self._cluster, start, strict=True) as fetcher:
            # By position: markers and aborted records take offsets too.
            while fetcher.positions[self._state] < self._state_end:
                for record in await fetcher.advance():
                    yield record

    async def poll(self, timeout: float) -> list[Record]:
        await asyncio.sleep(rest := max(0, self._rested - time.monotonic()))
        records = await self._fetcher.poll(max(0, timeout - rest))
        self._polled = time.monotonic()
        return records

    async def commit(self, messages: Sequence[Message]) -> None:
        position = self.position
        count = len(await self._cluster.partitions([self._source.topic]))
        commit = offsets.Commit(position, f"{_NOTE}{count}")
        moved = {self._source: commit} if position != self._committed else {}
        if messages or moved:
            self._committed = None
            await self._transactions.commit(messages, moved)
            self._committed = position
            self._rested = self._polled + _SPACING_SECONDS
