"""The log port on the SQLite file. Every topic exists, with one partition."""

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable, Mapping, Sequence
from contextlib import asynccontextmanager
from functools import partial
from pathlib import Path
from typing import Literal

import structlog
from filelock import Timeout

from gateway.config import Config
from gateway.log.embedded.database import Database
from gateway.log.embedded.store import Owner, Store
from gateway.log.layout import SHARE, Layout
from gateway.log.port import Forwarder, Log, LogError, Message, Offsets, Partition, Record, Worker
from gateway.log.resets import Cause, Resets
from gateway.log.retry import keep_trying
from gateway.log.tasks import together
from gateway.storage import lock_beside

FILE = "log.sqlite"
_STANDBY_SECONDS = 0.2
_SWEEP_SECONDS = 60

logger = structlog.get_logger()


@asynccontextmanager
async def open_embedded(config: Config, *, setup: bool) -> AsyncIterator[Log]:
    database = Database(config.data_file(FILE), Layout(config))
    sweeper = None
    try:
        await database.open()
        # The service alone deletes: a passing command may have been given other settings.
        if setup:
            sweeper = asyncio.create_task(keep_trying(lambda: _sweep(database), task="retention"))
        yield EmbeddedLog(database)
    finally:
        if sweeper:
            sweeper.cancel()
        await database.close()


async def _sweep(database: Database) -> None:
    while await database.writer.run(Store.expire):
        pass
    await database.writer.run(Store.scrub)
    await asyncio.sleep(_SWEEP_SECONDS)


@asynccontextmanager
async def _sole(path: Path, group: str) -> AsyncIterator[None]:
    lock = lock_beside(path, group)

    def acquired() -> bool:
        try:
            lock.acquire(blocking=False)
        except Timeout:
            return False
        except OSError as error:
            raise LogError(f"{lock.lock_file}: {error.strerror}") from None
        return True

    if not acquired():
        logger.info("another process has this role; standing by", group=group)
        while not acquired():  # noqa: ASYNC110 (a file lock has no event to wait on)
            await asyncio.sleep(_STANDBY_SECONDS)
        logger.info("taking over", group=group)
    try:
        yield
    finally:
        lock.release()


def _offsets(positions: Mapping[str, int]) -> Offsets:
    return {Partition(topic, 0): offset for topic, offset in positions.items()}


class _Reader:
    def __init__(self, database: Database, start: dict[str, int]) -> None:
        self._database = database
        self.next = start

    @property
    def positions(self) -> Offsets:
        return _offsets(self.next)

    async def poll(self, timeout: float | None) -> list[Record]:
        deadline = None if timeout is None else asyncio.get_running_loop().time() + timeout
        while True:
            grown = self._database.grown
            if records := await self.take():
                return records
            try:
                async with asyncio.timeout_at(deadline):
                    await grown.wait()
            except TimeoutError:
                return []

    async def take(self) -> list[Record]:
        ends = self._database.ends
        behind = {topic: at for topic, at in self.next.items() if at < ends.get(topic, 0)}
        if not behind:
            return []
        records, after = await self._database.reader.run(lambda store: store.read(behind))
        self.next = self.next | after
        return records


class _Lease:
    """A group's place in one topic, and the right to move it."""

    partition = 0
    share = SHARE
    state_lost = False

    def __init__(self, database: Database, owner: Owner, start: int, state_topic: str) -> None:
        self._database = database
        self._owner = owner
        self._state_topic = state_topic
        self._input = _Reader(database, {owner.topic: start})
        self._committed = start
        self._failed = False

    @property
    def position(self) -> int:
        return self._input.next[self._owner.topic]

    async def restore(self) -> AsyncIterator[Record]:
        state = _Reader(self._database, {self._state_topic: 0})
        while records := await state.take():
            for record in records:
                yield record

    async def poll(self, timeout: float | None) -> list[Record]:
        return await self._input.poll(timeout)

    async def commit(self, messages: Sequence[Message]) -> None:
        if self._failed:
            raise LogError(f"{self._owner.group}: an earlier commit failed")
        position, batch = self.position, tuple(messages)
        if not batch and position == self._committed:
            return
        self._failed = True  # and stays so if the write fails or is cancelled
        ends = await self._database.writer.run(lambda s: s.commit(self._owner, batch, position))
        self._failed = False
        self._committed = position
        self._database.advance(ends)


class EmbeddedLog:
    def __init__(self, database: Database) -> None:
        self._database = database
        self.resets = Resets()

    async def append(self, messages: Sequence[Message]) -> None:
        if batch := tuple(messages):
            self._database.advance(await self._database.writer.run(lambda s: s.append(batch)))

    @asynccontextmanager
    async def read(
        self, topics: Sequence[str], start: Offsets | Literal["earliest", "latest"] = "earliest"
    ) -> AsyncIterator[_Reader]:
        ends = await self.end_offsets(topics)
        wanted = ends if start == "latest" else {} if start == "earliest" else start
        # An offset past the end was taken from a log that has since been replaced.
        valid = {p.topic: at for p, at in wanted.items() if at <= ends.get(p, -1)}
        for topic in {p.topic for p in wanted if p in ends} - valid.keys():
            self.resets.report(topic, 0, Cause.TRUNCATED, resumed=0)
        yield _Reader(self._database, {topic: valid.get(topic, 0) for topic in topics})

    async def forward(self, group: str, topics: Sequence[str], forwarder: Forwarder) -> None:
        async def work(lease: _Lease) -> None:
            while True:
                await lease.commit(await forwarder(await lease.poll(None)))

        await self._own(group, topics, "", work)

    async def process(self, group: str, topic: str, state_topic: str, worker: Worker) -> None:
        await self._own(group, [topic], state_topic, worker)

    async def _own(
        self,
        group: str,
        topics: Sequence[str],
        state_topic: str,
        work: Callable[[_Lease], Awaitable[None]],
    ) -> None:
        """The lock picks one process; the epoch stops a write that its predecessor left behind."""
        database = self._database

        async def attempt(topic: str) -> None:
            owner = await database.writer.run(lambda store: store.take_over(group, topic))
            await database.refresh()
            start = await database.reader.run(lambda store: store.committed(group, [topic]))
            was = await database.reader.run(lambda store: store.position(group, topic))
            if 0 < was < start[topic]:
                self.resets.report(topic, 0, Cause.EXPIRED, was=was, resumed=start[topic])
            await work(_Lease(database, owner, start[topic], state_topic))

        async def hold() -> None:
            async with _sole(database.path, group):
                await together(*(keep_trying(partial(attempt, t), topic=t) for t in topics))

        await keep_trying(hold, group=group)

    async def end_offsets(self, topics: Sequence[str], *, uncommitted: bool = False) -> Offsets:
        await self._database.refresh()
        return _offsets({topic: self._database.ends.get(topic, 0) for topic in topics})

    async def committed(self, group: str, topics: Sequence[str]) -> Offsets:
        return _offsets(await self._database.reader.run(lambda s: s.committed(group, topics)))
