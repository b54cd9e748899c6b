"""Keeps the copy of the journal up to date, and knows when it cannot be trusted."""

import asyncio
import math
import secrets
import time
from collections.abc import Awaitable, Callable
from contextlib import suppress
from functools import partial

import structlog
from prometheus_client import Counter, Gauge
from pydantic import ValidationError

from gateway.client.models import Trouble
from gateway.log import LogError, Offsets
from gateway.log.records import Heartbeat
from gateway.log.retry import keep_trying
from gateway.log.tasks import together
from gateway.roles.web import index
from gateway.roles.web.database import Database, StorageError
from gateway.roles.web.index import Positions
from gateway.runtime.context import Context

_MISSED_BEATS = 3
_LEAST_PATIENCE = 2
_SWEEP_SECONDS = 60
_FULL_BATCH = 200
_GATHER_SECONDS = 0.025

logger = structlog.get_logger()


def _numbered(offsets: Offsets) -> Positions:
    return {partition.number: offset for partition, offset in offsets.items()}


class Follower:
    def __init__(self, context: Context, copy: Database) -> None:
        self._context = context
        self._copy = copy
        self._journal = [context.topics.journal]
        self._period = context.config.timers.heartbeat_seconds
        self.life = context.config.retention.case_hours * 3600
        self.positions: Positions = {}
        self.revision = secrets.token_hex(8)
        self.changed = asyncio.Event()
        """Set, and replaced, when the copy has moved."""
        self._log_answers = True
        self._complete_at = -math.inf
        """The copy holds all that the journal held at this instant."""
        self._partitions = 1
        self._beats: dict[int, tuple[float, Heartbeat]] = {}

        registry = context.registry
        self._unusable = Counter(
            "gateway_web_unusable_entries_total", "Journal entries not shown.", registry=registry
        )
        troubles = Gauge(
            "gateway_web_trouble", "1 while the board warns of it.", ["trouble"], registry=registry
        )
        for trouble in Trouble:
            troubles.labels(trouble).set_function(partial(self._has, trouble))

    def _has(self, trouble: Trouble) -> float:
        return trouble in self.troubles()

    def troubles(self) -> list[Trouble]:
        recent = time.monotonic() - max(_MISSED_BEATS * self._period, _LEAST_PATIENCE)
        beats = [beat for at, beat in self._beats.copy().values() if at > recent]
        found = {
            Trouble.LOG_DOWN: not self._log_answers,
            Trouble.COPY_BEHIND: self._complete_at < recent,
            Trouble.RULES_SILENT: len(beats) < self._partitions,
            Trouble.RULES_STALLED: any(beat.stalled for beat in beats),
        }
        return [trouble for trouble, holds in found.items() if holds]

    async def ends(self) -> Positions:
        return _numbered(await self._context.log.end_offsets(self._journal))

    def has(self, positions: Positions) -> bool:
        return all(self.positions.get(part, -1) >= at for part, at in positions.items())

    def wake(self) -> None:
        self.changed.set()
        self.changed = asyncio.Event()

    async def run(self) -> None:
        async def attempt(job: Callable[[], Awaitable[None]]) -> None:
            try:
                await job()
            # Neither a full disk nor a bug in the copy may stop ingest and rules with it.
            except StorageError as error:
                raise LogError(str(error)) from None
            except LogError:
                raise
            except Exception as error:
                logger.exception("the copy of the journal failed")
                raise LogError(f"the copy of the journal: {type(error).__name__}") from None

        jobs = self._follow, self._sound, self._listen, self._sweep
        await together(
            *(keep_trying(partial(attempt, job), task=f"web{job.__name__}") for job in jobs)
        )

    async def _follow(self) -> None:
        context, log = self._context, self._context.log
        # This group never commits, so it stands at the earliest offsets.
        earliest = await log.committed(context.topics.group("web"), self._journal)
        origin = f"{'kafka' if context.config.kafka.bootstrap else 'embedded'} {self._journal[0]}"
        self.positions = await self._copy.run(
            index.resume, origin, _numbered(earliest), await self.ends()
        )
        self.wake()
        start = {partition: self.positions[partition.number] for partition in earliest}
        async with log.read(self._journal, start) as reader:
            while True:
                records = await reader.poll(min(self._period, 1))
                if (after := _numbered(reader.positions)) == self.positions:
                    continue
                self._unusable.inc(await self._copy.run(index.add, records, after, self.life))
                self.positions = after
                if records:
                    self.revision = secrets.token_hex(8)
                self.wake()
                if len(records) < _FULL_BATCH:
                    await asyncio.sleep(_GATHER_SECONDS)

    async def _sound(self) -> None:
        asked = time.monotonic()
        try:
            ends = await self.ends()
        except LogError:
            self._log_answers = False
            raise
        self._log_answers = True
        while not self.has(ends):
            await self.changed.wait()
        self._complete_at = asked
        await asyncio.sleep(asked + self._period - time.monotonic())

    async def _listen(self) -> None:
        log, topics = self._context.log, self._context.topics
        self._partitions = len(await log.end_offsets([topics.events]))
        ends = await log.end_offsets([topics.status])
        start = {partition: max(0, end - 8 * self._partitions) for partition, end in ends.items()}
        async with log.read([topics.status], start) as reader:
            while True:
                for record in await reader.poll(60):
                    # Only beats from before we listened are dated by another machine's clock.
                    past = record.offset < _numbered(ends)[record.partition]
                    age = max(0, time.time() - record.appended) if past else 0
                    with suppress(ValidationError):
                        beat = Heartbeat.model_validate_json(record.value or b"")
                        self._beats[beat.partition] = time.monotonic() - age, beat

    async def _sweep(self) -> None:
        kept = self._context.config.retention.journal_days * 86400
        while await self._copy.run(index.sweep, time.time() - kept):
            self.revision = secrets.token_hex(8)
        await asyncio.sleep(min(_SWEEP_SECONDS, kept))
