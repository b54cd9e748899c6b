"""Keeps the copy of the journal up to date."""

import asyncio
import secrets
import time

from prometheus_client import Counter

from gateway.config import Config
from gateway.log import Log, LogError, Partition, Topics
from gateway.roles.web import index
from gateway.roles.web.cases import Settings
from gateway.roles.web.database import Database
from gateway.roles.web.following import Positions, Progress, numbered, still_there
from gateway.runtime.context import Context

_SWEEP_SECONDS = 60
_FULL_BATCH = 200
_GATHER_SECONDS = 0.025


def origin(config: Config) -> str:
    kind = "kafka" if config.kafka.bootstrap else "embedded"
    return f"{kind} {Topics(config.topic_prefix).journal}"


async def resume(config: Config, log: Log, copy: Database) -> Positions:
    """Where the copy goes on from, once the journal is found to hold its last entries."""
    topics = Topics(config.topic_prefix)
    # This group never commits, so it stands at the earliest offsets.
    earliest = numbered(await log.committed(topics.group("web"), [topics.journal]))
    kept = [
        await still_there(log, Partition(topics.journal, part), offset, appended)
        for part, offset, appended in await copy.run(index.last_entries)
        if offset >= earliest.get(part, 0)
    ]
    ends = numbered(await log.end_offsets([topics.journal]))
    return await copy.run(index.resume, origin(config), earliest, ends, afresh=not all(kept))


class Follower(Progress):
    def __init__(self, context: Context, copy: Database) -> None:
        super().__init__(context.log, context.topics.journal)
        self._config = context.config
        self._copy = copy
        self.settings = Settings(context.config, context.policies)
        self.revision = secrets.token_hex(8)
        self.opened = asyncio.Event()
        """Set once the copy is known to be of this journal. Nothing may be read from it before."""
        self._unusable = Counter(
            "gateway_web_unusable_entries_total",
            "Journal entries not shown.",
            registry=context.registry,
        )

    async def follow(self) -> None:
        self.reach(await resume(self._config, self._log, self._copy))
        self.revision = secrets.token_hex(8)
        self.opened.set()
        start = {Partition(self._topic, part): at for part, at in self.positions.items()}
        async with self._log.read([self._topic], start) as reader:
            while True:
                records = await reader.poll(min(self._config.timers.heartbeat_seconds, 1))
                after = numbered(reader.positions)
                places = (*after.items(), *((one.partition, one.offset) for one in records))
                if any(at < self.positions.get(part, 0) for part, at in places):
                    raise LogError(f"{self._topic}: the log has lost its latest records")
                if after == self.positions:
                    continue
                batch = records, self.positions, after, self.settings
                self._unusable.inc(await self._copy.run(index.add, *batch))
                if records:
                    self.revision = secrets.token_hex(8)
                self.reach(after)
                if len(records) < _FULL_BATCH:
                    await asyncio.sleep(_GATHER_SECONDS)

    async def sweep(self) -> None:
        kept = self._config.retention.journal_days * 86400
        while await self._copy.run(index.sweep, time.time() - kept):
            self.revision = secrets.token_hex(8)
        await asyncio.sleep(min(_SWEEP_SECONDS, kept))
