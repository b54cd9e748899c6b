"""Reads committed records. Each partition has its own task and connection, so none holds up
another, and `poll` only takes what has arrived, so it is safe to cancel."""

import asyncio
from collections import deque
from collections.abc import Callable
from typing import Self

import structlog
from aiokafka.protocol.fetch import FetchRequest

from gateway.log.kafka import offsets
from gateway.log.kafka.batches import Decoded, decode
from gateway.log.kafka.client import Client
from gateway.log.kafka.cluster import Cluster, by_partition, by_topic
from gateway.log.kafka.errors import Code, check
from gateway.log.layout import SHARE
from gateway.log.port import LogError, Offsets, Partition, Record
from gateway.log.retry import Warnings
from gateway.log.tasks import stop

_FETCH_BYTES = 1024 * 1024
_PAUSE_SECONDS = 1

logger = structlog.get_logger()


class _Feed:
    """One partition, fetched a little ahead of its reader."""

    def __init__(
        self,
        cluster: Cluster,
        partition: Partition,
        start: int,
        strict: bool,
        changed: Callable[[], None],
    ) -> None:
        self.position = start
        self.problem: LogError | None = None
        self._cluster = cluster
        self._partition = partition
        self._strict = strict
        self._changed = changed
        self._fetched_to = start
        self._suspect: int | None = None
        self._records: deque[Record] = deque()
        self._bytes = 0
        self._drained = asyncio.Event()

    def take(self) -> list[Record]:
        waiting = self._records
        records = [waiting.popleft() for _ in range(min(SHARE, len(waiting)))]
        self.position = waiting[0].offset if waiting else self._fetched_to
        if not waiting:
            self._bytes = 0
            self._drained.set()
        return records

    async def follow(self) -> None:
        with self._cluster.own_client() as client:
            while True:
                if len(self._records) >= SHARE or (self._records and self._bytes >= _FETCH_BYTES):
                    self._drained.clear()
                    await self._drained.wait()
                try:
                    self._keep(await self._cluster.persist(lambda: self._fetch(client)))
                    self.problem = None
                    self._changed()
                except LogError as error:
                    self.problem = error
                    self._changed()
                    await asyncio.sleep(_PAUSE_SECONDS)

    async def _fetch(self, client: Client) -> Decoded:
        partition = self._partition
        wait = self._cluster.settings.timeout_seconds / 5
        wanted = by_topic({partition: (self._fetched_to, _FETCH_BYTES)})
        request = FetchRequest(
            int(wait * 1000), 1, _FETCH_BYTES, offsets.Isolation.COMMITTED, wanted
        )
        response = await client.send(await self._cluster.leader(partition), request, wait=wait)
        check(response.error_code, partition.topic)
        ((_, (error, _, end, _, aborted, _, data)),) = by_partition(response.topics)
        if error == Code.OFFSET_OUT_OF_RANGE:
            return await self._restart()
        check(error, partition.topic)
        self._bytes += len(data or b"")
        return decode(partition, data or b"", self._fetched_to, aborted or (), end)

    async def _restart(self) -> Decoded:
        first = (await offsets.earliest(self._cluster, [self._partition]))[self._partition]
        logger.warning(
            "the log no longer has this offset; reading from its earliest",
            **self._place(self._fetched_to),
            earliest=first,
        )
        return Decoded([], first, None)

    def _keep(self, decoded: Decoded) -> None:
        self._records += decoded.records
        self._fetched_to = decoded.next
        if not (damage := decoded.damage):
            return
        if self._suspect != decoded.next:
            self._suspect = decoded.next  # It may have been damaged on its way: fetch it again.
        elif self._strict:
            raise LogError(f"{self._partition.topic}: the batch at {decoded.next} is unreadable")
        else:
            logger.error("unreadable batch, passed on as one record", **self._place(decoded.next))
            self._records.append(damage.remains)
            self._fetched_to = damage.next

    def _place(self, offset: int) -> dict[str, object]:
        topic, number = self._partition
        return {"topic": topic, "partition": number, "offset": offset}


class Fetcher:
    """An unreadable batch is handed over as one record, or is an error if `strict`."""

    def __init__(self, cluster: Cluster, start: Offsets, *, strict: bool = False) -> None:
        self._changed = asyncio.Event()
        self._feeds = {
            partition: _Feed(cluster, partition, offset, strict, self._changed.set)
            for partition, offset in start.items()
        }
        self._tasks: list[asyncio.Task[None]] = []
        self._warnings = Warnings("a partition cannot be read; trying again")

    async def __aenter__(self) -> Self:
        for feed in self._feeds.values():
            self._tasks.append(task := asyncio.create_task(feed.follow()))
            task.add_done_callback(lambda _: self._changed.set())
        return self

    async def __aexit__(self, *_: object) -> None:
        await stop(self._tasks)

    @property
    def positions(self) -> Offsets:
        return {partition: feed.position for partition, feed in self._feeds.items()}

    async def poll(self, timeout: float) -> list[Record]:
        await asyncio.sleep(0)  # A caller that never waits must still let the feeds run.
        try:
            async with asyncio.timeout(timeout):
                while not (records := self._take()):
                    await self._changed.wait()
                return records
        except TimeoutError:
            return []

    async def advance(self) -> list[Record]:
        """Wait until a position moves, if only past a transaction's marker."""
        await asyncio.sleep(0)
        before = self.positions
        while not (records := self._take()) and self.positions == before:
            await self._changed.wait()
        return records

    def _take(self) -> list[Record]:
        self._changed.clear()
        for task in self._tasks:
            if task.done():
                task.result()
        feeds = self._feeds.values()
        records = [record for feed in feeds for record in feed.take()]
        problems = [feed.problem for feed in feeds if feed.problem]
        if problems and len(problems) == len(feeds) and not records:
            for feed in feeds:
                feed.problem = None
            raise problems[0]
        for problem in problems:
            self._warnings.say(str(problem))
        return records
