"""What the followers of the journal, the tokens and the audit trail have in common."""

import asyncio
from collections.abc import Awaitable, Callable, Mapping
from contextlib import aclosing, suppress
from functools import partial

import structlog

from gateway.log import Log, LogError, Offsets, Partition
from gateway.log.reading import read_up_to
from gateway.log.retry import keep_trying
from gateway.log.tasks import together
from gateway.roles.web.database import StorageError

Positions = Mapping[int, int]
"""An offset of one topic, by partition."""
Job = Callable[[], Awaitable[None]]

logger = structlog.get_logger()


def numbered(offsets: Offsets) -> Positions:
    return {partition.number: offset for partition, offset in offsets.items()}


class Progress:
    """How much of a topic a file holds."""

    def __init__(self, log: Log, topic: str) -> None:
        self._log = log
        self._topic = topic
        self.positions: Positions = {}
        self.changed = asyncio.Event()
        """Set, and replaced, when the file has moved."""

    def wake(self) -> None:
        self.changed.set()
        self.changed = asyncio.Event()

    def reach(self, positions: Positions) -> None:
        self.positions = positions
        self.wake()

    def has(self, positions: Positions) -> bool:
        return all(self.positions.get(part, -1) >= at for part, at in positions.items())

    async def ends(self) -> Positions:
        return numbered(await self._log.end_offsets([self._topic]))

    async def catch_up(self, seconds: float, ends: Positions | None = None) -> bool:
        """True once the file holds `ends`, by default all that the topic holds now."""
        with suppress(TimeoutError, LogError):
            async with asyncio.timeout(seconds):
                ends = ends or await self.ends()
                while not self.has(ends):
                    await self.changed.wait()
                return True
        return False


async def still_there(log: Log, partition: Partition, offset: int, appended: float) -> bool:
    """A restored log, or one that lost its tail, gives the same offsets to other records."""
    ends = await log.end_offsets([partition.topic])
    if offset >= ends.get(partition, 0):
        return False
    start = {**ends, partition: offset}  # The other partitions are not read.
    async with aclosing(read_up_to(log, start, {partition: offset + 1})) as records:
        async for record in records:
            if record.partition == partition.number:
                return (record.offset, record.appended) == (offset, appended)
    return False


async def keep_running(jobs: Mapping[str, Job]) -> None:
    """Neither a full disk nor a bug in one of them may stop ingest and rules with it."""

    async def attempt(name: str) -> None:
        try:
            await jobs[name]()
        except StorageError as error:
            raise LogError(str(error)) from None
        except LogError:
            raise
        except Exception as error:
            logger.exception("a task of the web role failed", task=name)
            raise LogError(f"{name}: {type(error).__name__}") from None

    await together(*(keep_trying(partial(attempt, name), task=name) for name in jobs))
