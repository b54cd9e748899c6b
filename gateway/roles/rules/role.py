"""The rules role: owns the cases of its partitions.

One transaction carries deliveries, verdicts, alerts, state and the input position. If it fails,
the worker starts again from the stored state, so memory is never ahead of the log for long and
nothing is counted until it is committed.
"""

import asyncio
import time
from itertools import islice

import structlog

from gateway.cases.open_cases import Incidents, OpenCases
from gateway.engine.instants import SECOND, from_seconds
from gateway.errors import Refusal
from gateway.log import Lease, Message, Record
from gateway.log.records import Accepted, Heartbeat, JournalEntry, Rejected
from gateway.log.tasks import in_turns
from gateway.roles.rules.watermark import Watermark
from gateway.runtime.context import Context
from gateway.runtime.delivery import deliveries, refusals
from gateway.runtime.metrics import PartitionState

logger = structlog.get_logger()

_WAKES_PER_COMMIT = 200
_SOUNDING_POLL = 0.01


async def run(context: Context) -> None:
    def problem() -> str | None:
        states = context.metrics.partitions.copy()
        if restoring := [number for number, state in states.items() if state is None]:
            return f"restoring partitions {restoring}"
        stalled = [number for number, state in states.items() if state and state.stalled]
        return f"input is stalled on partitions {stalled}" if stalled else None

    async def work(lease: Lease) -> None:
        await _Worker(context, lease).run()

    context.readiness["rules"] = problem
    topics = context.topics
    await context.log.process(topics.group("rules"), topics.events, topics.state, work)


class _Worker:
    def __init__(self, context: Context, lease: Lease) -> None:
        self._context = context
        self._lease = lease
        self._book = OpenCases(context.config, context.policies, stored=True)
        self._watermark = Watermark(context, lease)
        self._next_beat = 0.0

    async def run(self) -> None:
        states = self._context.metrics.partitions
        states[self._lease.partition] = None
        try:
            await self._restore()
            while True:
                await self._step(await self._lease.poll(self._patience()))
        finally:
            self._watermark.close()
            states.pop(self._lease.partition, None)

    async def _restore(self) -> None:
        started = time.monotonic()
        state: dict[bytes, bytes] = {}
        async for record in self._lease.restore():
            if record.value is None:
                state.pop(record.key or b"", None)
            else:
                state[record.key or b""] = record.value
        # In a thread, so that the group's heartbeats and the other partitions go on.
        await asyncio.to_thread(self._book.store.restore, state)
        seconds = time.monotonic() - started
        self._context.metrics.restore.observe(seconds)
        self._publish_state()
        logger.info(
            "partition restored",
            partition=self._lease.partition,
            cases=self._book.store.cases.total(),
            seconds=round(seconds, 3),
        )

    def _patience(self) -> float:
        """How long to wait for input before there is something else to do."""
        if self._book.wake < self._watermark.instant:
            return 0
        if self._watermark.sounding:
            return _SOUNDING_POLL
        until_wake = self._book.wake / SECOND - time.time()
        return max(0, min(until_wake, self._next_beat - time.monotonic()))

    async def _step(self, records: list[Record]) -> None:
        context, book, watermark = self._context, self._book, self._watermark
        entries: list[JournalEntry] = []
        rejects: list[Rejected] = []
        # One stage at a time over the whole batch: each stays in the processor's caches.
        decoded = [self._decode(record, rejects) async for record in in_turns(records)]
        async for record, accepted in in_turns(zip(records, decoded, strict=True)):
            if accepted:
                entries += self._receive(record, accepted, rejects)
        watermark.update()
        wakes = islice(book.advance(watermark.instant), _WAKES_PER_COMMIT)
        fired = [entry async for said in in_turns(wakes) for entry in said]

        messages = [message async for message in in_turns(deliveries(context, entries + fired))]
        messages += (message for rejected in rejects for message in refusals(context, rejected))
        messages += [
            Message(context.topics.state, key, value, partition=self._lease.partition)
            async for key, value in in_turns(book.store.writes())
        ]
        if beats := time.monotonic() >= self._next_beat:
            messages.append(self._heartbeat())
        if beats or watermark.instant <= book.wake < from_seconds(time.time()):
            watermark.sound()
        if messages or records:
            await self._lease.commit(messages)
            incidents, book.incidents = book.incidents, Incidents()
            context.metrics.committed(entries, fired, incidents)
            for rejected in rejects:
                context.metrics.refused(rejected.notice)
        self._publish_state()

    def _decode(self, record: Record, rejects: list[Rejected]) -> Accepted | None:
        try:
            return Accepted.from_record(record)
        except Refusal as refusal:
            rejects.append(Rejected.of(refusal, "unknown", record))
            return None

    def _receive(
        self, record: Record, accepted: Accepted, rejects: list[Rejected]
    ) -> list[JournalEntry]:
        event = accepted.event
        try:
            return self._book.receive(event, from_seconds(accepted.received), record.value)
        except Refusal as refusal:
            rejects.append(Rejected.of(refusal, event.source, record, accepted.origin))
            return []

    def _heartbeat(self) -> Message:
        """Also how an idle worker finds out that it has been fenced, or has lost the broker."""
        self._next_beat = time.monotonic() + self._context.config.timers.heartbeat_seconds
        return Heartbeat(
            partition=self._lease.partition,
            time=time.time(),
            stalled=self._watermark.stalled,
            cases=self._book.store.cases.total(),
        ).to_message(self._context.topics)

    def _publish_state(self) -> None:
        store = self._book.store
        state = PartitionState(dict(store.cases), dict(store.open_alerts), self._watermark.stalled)
        self._context.metrics.partitions[self._lease.partition] = state
