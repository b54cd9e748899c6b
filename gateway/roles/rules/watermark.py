"""How far the input has been read: the clock that timers go by.

A deadline that has passed proves nothing while its answer may be waiting unread. So the watermark
moves to an instant only once ingest has forwarded all that the input topics held at that instant,
and this partition has read all that ingest had then forwarded.
"""

import asyncio
import time

import structlog

from gateway.engine.instants import SECOND, from_seconds
from gateway.log import Lease, LogError, Partition
from gateway.log.retry import Backoff
from gateway.runtime.context import Context

logger = structlog.get_logger()

_SPACING = 0.05
"""Seconds between two checks, so that a burst of timers does not flood the log with them."""
_LONGEST_STEP = 2.0


class Watermark:
    def __init__(self, context: Context, lease: Lease) -> None:
        self._context = context
        self._lease = lease
        self._patience = context.config.timers.stall_seconds
        self._check: asyncio.Task[tuple[int, int]] | None = None
        self._asked = 0.0
        self._waited = 0.0
        self._looked = time.monotonic()
        self.instant = 0
        self.stalled = False

    @property
    def checking(self) -> bool:
        return self._check is not None

    def check(self) -> None:
        """Start finding out whether everything up to now has been read."""
        if self._check is None:
            self._waited, self._looked = 0.0, time.monotonic()
            self._check = asyncio.create_task(self._find_offset())

    def update(self) -> None:
        """Call once all that the lease has returned is applied."""
        if self._check is None:
            return
        # A frozen process was not waiting, so a long gap counts as a short one.
        now = time.monotonic()
        self._waited += min(now - self._looked, _LONGEST_STEP)
        self._looked = now
        if self._check.done() and self._lease.position >= self._check.result()[1]:
            self.instant = max(self.instant, self._check.result()[0])
            self._check = None
            self._set_stalled(self._waited > self._patience)
        elif self._waited > self._patience:
            # Better an alert that is later withdrawn than a stuck input that silences them all.
            self.instant = max(self.instant, from_seconds(time.time() - self._patience))
            self._set_stalled(True)

    def close(self) -> None:
        if self._check:
            self._check.cancel()

    def _set_stalled(self, stalled: bool) -> None:
        if stalled and not self.stalled:
            logger.error("input is stalled; timers fire anyway", partition=self._lease.partition)
        elif self.stalled and not stalled:
            logger.info("input is no longer stalled", partition=self._lease.partition)
        self.stalled = stalled

    async def _find_offset(self) -> tuple[int, int]:
        """An instant, and the offset of this partition that covers it."""
        await asyncio.sleep(self._asked + _SPACING - time.monotonic())
        while True:
            self._asked = time.monotonic()
            instant = int(time.time() * SECOND)
            try:
                return instant, await self._offset_covering_now()
            except LogError:
                await asyncio.sleep(1)

    async def _offset_covering_now(self) -> int:
        log, topics, inputs = self._context.log, self._context.topics, self._context.inputs
        ends = await log.end_offsets(inputs)
        backoff = Backoff(0.005, 0.25)
        while True:
            forwarded = await log.committed(topics.group("ingest"), inputs)
            if all(forwarded.get(partition, 0) >= end for partition, end in ends.items()):
                break
            await asyncio.sleep(backoff.pause())
        ends = await log.end_offsets([topics.events])
        return ends[Partition(topics.events, self._lease.partition)]
