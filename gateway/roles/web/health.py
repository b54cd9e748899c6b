"""Whether what the board shows can be trusted, and what else a room should know is broken."""

import asyncio
import math
import time
from collections.abc import Iterator
from contextlib import suppress
from datetime import UTC, datetime
from functools import partial

from prometheus_client import Gauge
from pydantic import ValidationError

from gateway.client.models import Fault, Trouble
from gateway.config import Partner
from gateway.log import LogError, Record
from gateway.log.push_status import PushStatus
from gateway.log.records import Heartbeat
from gateway.roles.web.following import Progress, numbered
from gateway.runtime.context import Context

_MISSED_BEATS = 3
_LEAST_PATIENCE = 2
_RESET_SECONDS = 3600


class Health:
    def __init__(self, context: Context, copy: Progress) -> None:
        self._context = context
        self._copy = copy
        self._period = context.config.timers.heartbeat_seconds
        self._started = time.monotonic()
        self._log_answers = True
        self._complete_at = -math.inf
        """The copy holds all that the journal held at this instant."""
        self._partitions = 1
        self._beats: dict[int, tuple[float, Heartbeat]] = {}
        self._pushers: dict[str, tuple[float, PushStatus]] = {}
        troubles = Gauge(
            "gateway_web_trouble",
            "1 while the board warns of it.",
            ["trouble"],
            registry=context.registry,
        )
        for trouble in Trouble:
            troubles.labels(trouble).set_function(partial(self._has, trouble))

    def _has(self, trouble: Trouble) -> float:
        return trouble in self.troubles()

    @property
    def _recent(self) -> float:
        return time.monotonic() - max(_MISSED_BEATS * self._period, _LEAST_PATIENCE)

    def troubles(self, viewer: Partner | None = None) -> list[Trouble]:
        """Released clients know no other, so stalled input is also told as stalled rules."""
        beats = [beat for at, beat in self._beats.copy().values() if at > self._recent]
        stalled = any(beat.stalled for beat in beats) or any(
            fault.kind == "input_stalled" for fault in (self._stalls(viewer) if viewer else ())
        )
        found = {
            Trouble.LOG_DOWN: not self._log_answers,
            Trouble.COPY_BEHIND: self._complete_at < self._recent,
            Trouble.RULES_SILENT: len(beats) < self._partitions,
            Trouble.RULES_STALLED: stalled,
        }
        return [trouble for trouble, holds in found.items() if holds]

    def faults(self, viewer: Partner) -> list[Fault]:
        found = [*self._stalls(viewer), *self._webhooks(viewer)]
        if resets := [
            r.time for r in self._context.log.resets if r.time > time.time() - _RESET_SECONDS
        ]:
            found.append(Fault(kind="log_reset", since=_instant(max(resets))))
        # The longest of each kind and subject.
        found.sort(key=lambda fault: fault.since.timestamp() if fault.since else 0, reverse=True)
        return list({(fault.kind, fault.subject): fault for fault in found}.values())

    def _stalls(self, viewer: Partner) -> Iterator[Fault]:
        partners = self._context.config.partners
        for wait in self._context.backlog.overdue:
            if not wait.partner or partners[wait.partner].territory == viewer.territory:
                since = _instant(time.time() - wait.seconds)
                kind = "hub_stalled" if wait.stage == "hub" else "input_stalled"
                yield Fault(kind=kind, subject=wait.partner, since=since)

    def _webhooks(self, viewer: Partner) -> Iterator[Fault]:
        names = {
            name for name, one in self._context.config.webhooks.items() if one.concerns(viewer)
        }
        pushers = [status for at, status in self._pushers.values() if at > self._recent]
        if names and not pushers and self._started < self._recent:
            yield Fault(kind="push_silent")
        for status in pushers:
            for name in sorted(names & status.failing.keys()):
                yield Fault(kind="webhook_down", subject=name, since=_instant(status.failing[name]))

    async def measure(self) -> None:
        asked = time.monotonic()
        try:
            ends = await self._copy.ends()
        except LogError:
            self._log_answers = False
            raise
        self._log_answers = True
        # Not for ever: a journal that loses its tail may never reach those ends again.
        if await self._copy.catch_up(60, ends):
            self._complete_at = asked
        await asyncio.sleep(asked + self._period - time.monotonic())

    async def listen(self) -> None:
        log, topics = self._context.log, self._context.topics
        self._partitions = len(await log.end_offsets([topics.events]))
        ends = await log.end_offsets([topics.status])
        start = {partition: max(0, end - 8 * self._partitions) for partition, end in ends.items()}
        async with log.read([topics.status], start) as reader:
            while True:
                for record in await reader.poll(60):
                    # Only beats from before we listened are dated by another machine's clock.
                    past = record.offset < numbered(ends)[record.partition]
                    age = max(0, time.time() - record.appended) if past else 0
                    with suppress(ValidationError):
                        self._hear(record, time.monotonic() - age)

    def _hear(self, record: Record, at: float) -> None:
        if record.key == PushStatus.KEY:
            status = PushStatus.model_validate_json(record.value or b"")
            alive = {name: one for name, one in self._pushers.items() if one[0] > self._recent}
            self._pushers = alive | {status.process: (at, status)}
        else:
            beat = Heartbeat.model_validate_json(record.value or b"")
            self._beats[beat.partition] = at, beat


def _instant(seconds: float) -> datetime:
    return datetime.fromtimestamp(seconds, UTC)
