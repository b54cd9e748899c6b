"""The rules role: owns the cases of its partitions.

One transaction carries deliveries, verdicts, alerts, state and the input position. If it fails,
the worker starts again from the stored state, so memory is never ahead of the log for long and
nothing is counted until it is committed.
"""

import asyncio
import time
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain, islice

import structlog

from gateway.cases import Incidents, OpenCases
from gateway.engine.instants import SECOND, from_seconds
from gateway.errors import Refusal
from gateway.log import Lease, Message, Record
from gateway.log.records import Accepted, Heartbeat, JournalEntry, Rejected
from gateway.log.tasks import in_turns, stop
from gateway.roles.rules.counters import Counters
from gateway.roles.rules.handover import Handover, in_commits
from gateway.roles.rules.watermark import Watermark
from gateway.runtime.context import Context
from gateway.runtime.delivery import deliveries, refusals
from gateway.runtime.metrics import PartitionState

logger = structlog.get_logger()

_BACKLOG = 100
"""Records in one poll, from which more are taken to be waiting."""
_CHECK_POLL = 0.01


async def run(context: Context) -> None:
    def problem() -> str | None:
        states = context.metrics.partitions.copy()
        if restoring := [number for number, state in states.items() if state is None]:
            return f"restoring partitions {restoring}"
        stalled = [number for number, state in states.items() if state and state.stalled]
        return f"input is stalled on partitions {stalled}" if stalled else None

    async def work(lease: Lease) -> None:
        await _Worker(context, lease, counters).run()

    counters = Counters(context)
    context.readiness["rules"] = problem
    topics = context.topics
    await context.log.process(topics.group("rules"), topics.events, topics.state, work)


@dataclass(slots=True)
class _Work:
    """What one transaction holds."""

    entries: list[JournalEntry] = field(default_factory=list)
    fired: list[JournalEntry] = field(default_factory=list)
    rejects: list[Rejected] = field(default_factory=list)
    messages: list[Message] = field(default_factory=list)
    incidents: Incidents = field(default_factory=Incidents)


class _Worker:
    def __init__(self, context: Context, lease: Lease, counters: Counters) -> None:
        self._context = context
        self._lease = lease
        self._counters = counters
        self._cases = OpenCases(context.config, context.policies, stored=True)
        self._handover = Handover(context, lease)
        self._watermark = Watermark(context, lease)
        self._next_beat = 0.0
        self._committing: asyncio.Task[None] | None = None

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
            await stop([self._committing] if self._committing else [])

    async def _restore(self) -> None:
        started = time.monotonic()
        state = await self._handover.restore()
        # In a thread, so that the group's heartbeats and the other partitions go on.
        await asyncio.to_thread(self._cases.restore, state)
        unread = iter(self._handover.unread(state))
        while part := list(islice(unread, self._lease.share)):
            work = await self._receive([record for record, _ in part])
            work.messages += (deletion for _, deletion in part)
            await self._commit(await self._encode(work))
        seconds = time.monotonic() - started
        self._context.metrics.restore.observe(seconds)
        self._publish_state()
        logger.info(
            "partition restored",
            partition=self._lease.partition,
            cases=self._cases.counts.total(),
            seconds=round(seconds, 3),
        )

    def _patience(self) -> float:
        """How long to wait for input before there is something else to do."""
        if self._committing or self._cases.wake < self._watermark.instant:
            return 0
        if self._watermark.checking:
            return _CHECK_POLL
        until_wake = self._cases.wake / SECOND - time.time()
        return max(0, min(until_wake, self._next_beat - time.monotonic()))

    async def _step(self, records: list[Record]) -> None:
        cases, watermark = self._cases, self._watermark
        work = await self._receive(records)
        watermark.update()
        wakes = islice(cases.advance(watermark.instant, live=True), self._lease.share)
        work.fired = [entry async for said in in_turns(wakes) for entry in said]
        await self._encode(work)
        if beats := time.monotonic() >= self._next_beat:
            work.messages.append(self._heartbeat())
        if beats or watermark.instant <= cases.wake < from_seconds(time.time()):
            watermark.check()

        if self._committing:
            await self._committing
            self._committing = None
        if len(records) >= _BACKLOG and not self._lease.state_lost:
            # The next batch is judged while the log takes this one. The commit must note the
            # lease's position before that batch is polled, so it gets a turn at once.
            self._committing = asyncio.create_task(self._commit(work))
            await asyncio.sleep(0)
        elif work.messages or records:
            await self._commit(work)
        if self._lease.state_lost and not self._committing:
            await self._store_again()
        self._publish_state()

    async def _receive(self, records: list[Record]) -> _Work:
        work, now = _Work(), from_seconds(time.time())
        # One stage at a time over the whole batch: each stays in the processor's caches.
        decoded = [self._decode(record, work) async for record in in_turns(records)]
        async for record, accepted in in_turns(zip(records, decoded, strict=True)):
            if accepted is None:
                continue
            if (onward := self._handover.redirect(record, accepted)) is not None:
                work.messages += onward
                continue
            event, received = accepted.event, from_seconds(accepted.received)
            try:
                work.entries += self._cases.receive(event, received, record.value, now)
            except Refusal as refusal:
                work.rejects.append(Rejected.of(refusal, event.source, record, accepted.origin))
        return work

    def _decode(self, record: Record, work: _Work) -> Accepted | None:
        try:
            return Accepted.from_record(record)
        except Refusal as refusal:
            work.rejects.append(Rejected.of(refusal, "unknown", record))
            return None

    async def _encode(self, work: _Work) -> _Work:
        context, messages = self._context, work.messages
        messages += [one async for one in in_turns(deliveries(context, work.entries + work.fired))]
        messages += (one for rejected in work.rejects for one in refusals(context, rejected))
        messages += [one async for one in in_turns(self._state_messages())]
        work.incidents = self._cases.take_incidents()
        return work

    def _state_messages(self) -> Iterator[Message]:
        topic, partition = self._context.topics.state, self._lease.partition
        return (Message(topic, *write, partition=partition) for write in self._cases.writes())

    async def _commit(self, work: _Work) -> None:
        await self._lease.commit(work.messages)
        self._context.metrics.committed(work.entries, work.fired, work.incidents)
        self._counters.committed(work.entries, work.incidents)
        for rejected in work.rejects:
            self._context.metrics.refused(rejected.notice)

    async def _store_again(self) -> None:
        """The state topic was recreated, and memory holds the only copy of the open cases."""
        self._lease.state_lost = False
        self._cases.forget_saved()
        messages = chain(self._state_messages(), self._handover.marks())
        for part in in_commits(messages, self._lease):
            await self._lease.commit(part)
        logger.info("the open cases are stored again", partition=self._lease.partition)

    def _heartbeat(self) -> Message:
        """Also how an idle worker finds out that it has been fenced, or has lost the broker."""
        self._next_beat = time.monotonic() + self._context.config.timers.heartbeat_seconds
        return Heartbeat(
            partition=self._lease.partition,
            time=time.time(),
            stalled=self._watermark.stalled,
            cases=self._cases.counts.total(),
        ).to_message(self._context.topics)

    def _publish_state(self) -> None:
        cases = self._cases
        state = PartitionState(dict(cases.counts), dict(cases.open_alerts), self._watermark.stalled)
        self._context.metrics.partitions[self._lease.partition] = state
