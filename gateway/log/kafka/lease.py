"""Taking a partition over, and working on it."""

import asyncio
import time
from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager

from gateway.errors import GatewayError
from gateway.log.kafka import offsets
from gateway.log.kafka.allowance import Allowance
from gateway.log.kafka.cluster import Cluster
from gateway.log.kafka.fetcher import Fetcher
from gateway.log.kafka.transactions import Transactions
from gateway.log.port import Message, Partition, Record
from gateway.log.resets import Cause

_STATE_CHECK_SECONDS = 2
_SPACING_SECONDS = 0.04
"""Between two transactions. One costs about the same whatever it holds, and back to back they would
take every core at a modest rate. After a quiet spell, or behind a backlog, nothing waits."""


async def count_changed(cluster: Cluster, group: str, topic: str) -> str | None:
    """Each commit notes the partition count, so a change shows even if every setting followed."""
    partitions = await cluster.partitions([topic])
    for commit in (await offsets.commits(cluster, group, partitions)).values():
        if (count := commit.noted("partitions")) not in ("", str(len(partitions))):
            return (
                f"has {len(partitions)} partitions but had {count} when"
                " its cases were stored, so they would be split; start again under a new"
                " topic_prefix"
            )
    return None


async def resume(cluster: Cluster, group: str, partition: Partition) -> offsets.Commit:
    """The group's last commit. With none, the earliest offset."""
    commit = (await offsets.commits(cluster, group, [partition], stable=True))[partition]
    if commit.offset >= 0:
        return commit
    first = (await offsets.earliest(cluster, [partition]))[partition]
    if (group, partition) in cluster.begun:
        cluster.begun.remove((group, partition))
        cluster.resets.report(*partition, Cause.NO_POSITION, resumed=first)
    return offsets.Commit(first, "")


@asynccontextmanager
async def take_over(
    cluster: Cluster, group: str, source: Partition, state_topic: str, allowance: Allowance
) -> AsyncIterator["KafkaLease"]:
    """A lease starts with nothing cached, and these steps come in this order."""
    state = Partition(state_topic, source.number)
    state_id = (await cluster.persist(lambda: cluster.topic(state_topic, fresh=True))).id
    if problem := await count_changed(cluster, group, source.topic):
        raise GatewayError(f"{source.topic}: {problem}")
    # Fence the predecessor, and wait for its last transaction to be settled.
    async with Transactions(cluster, group, source.number) as transactions:
        # The true end: somebody's open transaction may hold the committed end below our state.
        end = (await offsets.latest(cluster, [state], offsets.Isolation.UNCOMMITTED))[state]
        # Only now is the committed offset final.
        last = await resume(cluster, group, source)
        if last.noted("state") not in ("", state_id):
            cluster.resets.report(*state, Cause.RECREATED)
        elif end < (was := int(last.noted("state_end") or 0)):
            cluster.resets.report(*state, Cause.TRUNCATED, was=was, resumed=end)
        async with Fetcher(cluster, {source: last.position}, allowance) as fetcher:
            stored = offsets.Position(end, topic_id=state_id)
            yield KafkaLease(cluster, source, fetcher, allowance, transactions, state, stored)


class KafkaLease:
    def __init__(
        self,
        cluster: Cluster,
        source: Partition,
        fetcher: Fetcher,
        allowance: Allowance,
        transactions: Transactions,
        state: Partition,
        state_end: offsets.Position,
    ) -> None:
        self.partition = source.number
        self.state_lost = False
        self._cluster = cluster
        self._source = source
        self._fetcher = fetcher
        self._allowance = allowance
        self._transactions = transactions
        self._state = state
        self._state_end = state_end.offset
        self._state_id = state_end.topic_id
        self._state_checked = time.monotonic()
        self._committed: tuple[offsets.Position, str] | None = None
        self._polled = self._rested = 0.0

    @property
    def position(self) -> int:
        return self._fetcher.position.offset

    @property
    def share(self) -> int:
        return self._allowance.records

    async def restore(self) -> AsyncIterator[Record]:
        first = (await offsets.earliest(self._cluster, [self._state]))[self._state]
        if first >= self._state_end:
            return
        start = {self._state: offsets.Position(first, topic_id=self._state_id)}
        async with Fetcher(self._cluster, start, strict=True) as fetcher:
            # By position: markers and aborted records take offsets too.
            while fetcher.position.offset < self._state_end:
                for record in await fetcher.advance():
                    yield record

    async def poll(self, timeout: float) -> list[Record]:
        await asyncio.sleep(rest := max(0, self._rested - time.monotonic()))
        records = await self._fetcher.poll(max(0, timeout - rest))
        self._polled = time.monotonic()
        return records

    async def commit(self, messages: Sequence[Message]) -> None:
        position, polled = self._fetcher.position, self._polled
        await self._check_state()
        count = len(await self._cluster.partitions([self._source.topic]))
        topic, number = self._state
        if stored := sum(one.partition == number and one.topic == topic for one in messages):
            self._state_end += stored + 1  # and the transaction's marker
        commit = position.commit(state=self._state_id, state_end=self._state_end, partitions=count)
        reached = position, self._state_id
        moved = {self._source: commit} if reached != self._committed else {}
        if messages or moved:
            self._committed = None
            with self._allowance.spent_on(len(messages)):
                await self._transactions.commit(messages, moved)
            self._committed = reached
            self._rested = polled + _SPACING_SECONDS

    async def _check_state(self) -> None:
        """A recreated topic takes the next writes without a word."""
        if time.monotonic() - self._state_checked < _STATE_CHECK_SECONDS:
            return
        self._state_checked = time.monotonic()
        topic = (await self._cluster.describe([self._state.topic]))[self._state.topic]
        if not topic.error and topic.id != self._state_id:
            self._cluster.resets.report(*self._state, Cause.RECREATED)
            self._state_id, self._state_end, self.state_lost = topic.id, 0, True
