"""Where partitions start and end, and where a group stands. None of it waits behind a fetch."""

import re
from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple

from aiokafka.protocol.offset import OffsetRequest

from gateway.log.kafka.cluster import Cluster, Coordinator, by_partition, by_topic
from gateway.log.kafka.errors import check
from gateway.log.kafka.requests import OffsetFetchRequest
from gateway.log.port import Partition

_EARLIEST, _LATEST = -2, -1


class Isolation(IntEnum):
    UNCOMMITTED = 0
    COMMITTED = 1


class Position(NamedTuple):
    """An offset, and what proves that the log is still the one in which it was reached."""

    offset: int
    epoch: int = -1
    """The leader's, in the last batch read."""
    topic_id: str = ""

    def commit(self, **more: object) -> "Commit":
        notes = {"epoch": self.epoch, "topic": self.topic_id} | more
        return Commit(self.offset, " ".join(f"{name}={value}" for name, value in notes.items()))


class Commit(NamedTuple):
    offset: int
    """-1 if the group has none."""
    note: str

    def noted(self, name: str) -> str:
        found = re.search(rf"(?:^| ){name}=(\w+)", self.note)
        return found[1] if found else ""

    @property
    def position(self) -> Position:
        epoch = self.noted("epoch")
        return Position(self.offset, int(epoch) if epoch.isdecimal() else -1, self.noted("topic"))


async def earliest(cluster: Cluster, partitions: Sequence[Partition]) -> dict[Partition, int]:
    return await _listed(cluster, partitions, _EARLIEST, Isolation.UNCOMMITTED)


async def latest(
    cluster: Cluster, partitions: Sequence[Partition], isolation: Isolation = Isolation.COMMITTED
) -> dict[Partition, int]:
    return await _listed(cluster, partitions, _LATEST, isolation)


async def _listed(
    cluster: Cluster, partitions: Sequence[Partition], which: int, isolation: Isolation
) -> dict[Partition, int]:
    async def attempt() -> dict[Partition, int]:
        offsets = {}
        for leader, led in (await cluster.leaders(partitions)).items():
            request = OffsetRequest(-1, isolation, by_topic(dict.fromkeys(led, (which,))))
            response = await cluster.control.send(leader, request)
            for partition, (error, _, offset) in by_partition(response.topics):
                check(error, partition.topic)
                offsets[partition] = offset
        return offsets

    return await cluster.persist(attempt)


async def commits(
    cluster: Cluster, group: str, partitions: Sequence[Partition], *, stable: bool = False
) -> dict[Partition, Commit]:
    """With `stable`, waits for any transaction that is committing one of them."""

    async def attempt() -> dict[Partition, Commit]:
        request = OffsetFetchRequest(group, by_topic(dict.fromkeys(partitions, ())), stable)
        coordinator = await cluster.coordinator(Coordinator.GROUP, group)
        response = await cluster.control.send(coordinator, request)
        check(response.error_code, group)
        found = {}
        for partition, (offset, _, note, error, _) in by_partition(response.topics):
            check(error, partition.topic)
            found[partition] = Commit(offset, note or "")
        return found

    return await cluster.persist(attempt)


async def resume_at(
    cluster: Cluster, group: str, partitions: Sequence[Partition]
) -> dict[Partition, int]:
    committed = await commits(cluster, group, partitions)
    first = await earliest(cluster, partitions)
    return {p: max(committed[p].offset, first[p]) for p in partitions}
