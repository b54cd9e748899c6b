"""Reads committed records. Each partition has its own task and connection, so none holds up
another, and `poll` only takes what has arrived, so it is safe to cancel."""

import asyncio
from collections.abc import Mapping
from typing import Self

from gateway.log.kafka.allowance import Allowance
from gateway.log.kafka.cluster import Cluster
from gateway.log.kafka.feed import Feed
from gateway.log.kafka.offsets import Position
from gateway.log.port import Offsets, Partition, Record
from gateway.log.retry import Warnings
from gateway.log.tasks import stop


class Fetcher:
    """An unreadable batch is passed on as one record. If `strict`, it is an error, like a reset."""

    def __init__(
        self,
        cluster: Cluster,
        start: Mapping[Partition, Position],
        allowance: Allowance | None = None,
        *,
        strict: bool = False,
    ) -> None:
        self._changed = asyncio.Event()
        self._feeds = {
            partition: Feed(cluster, partition, position, allowance, strict, self._changed.set)
            for partition, position in start.items()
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
        return {partition: feed.position.offset for partition, feed in self._feeds.items()}

    @property
    def position(self) -> Position:
        """Of its only partition."""
        (feed,) = self._feeds.values()
        return feed.position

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
