"""A regular look at the log from outside the roles: whether it answers, and what is waiting."""

import asyncio

from prometheus_client import Counter, Gauge

from gateway.log import LogError
from gateway.log.reading import read_up_to
from gateway.log.resets import Cause
from gateway.log.retry import Warnings
from gateway.runtime.backlog import OVERDUE_SECONDS
from gateway.runtime.context import Context

_LOOK_SECONDS = 2
_TAIL = 10
"""Offsets read back from the end of an input topic. Some may be transaction markers."""
_CARRIERS = {"ingest", "rules"}


async def run(context: Context) -> None:
    problem: str | None = "not checked yet"
    context.readiness["log"] = lambda: problem
    # A web replica stays ready: it shows the stall, and HTTP is the way around a blocked topic.
    if not context.roles or context.roles & _CARRIERS:
        context.readiness["input"] = context.backlog.problem
    metrics, figures, recalled = context.metrics, _Figures(context), False
    while True:
        try:
            await context.backlog.look()
            if not recalled:
                await _recall_last_messages(context)
            problem, recalled = None, True
        except LogError as error:
            problem = str(error)
        figures.update()
        metrics.log_up.set(problem is None)
        failing = context.problems()
        metrics.ready = {check: check not in failing for check in context.readiness}
        # /metrics answers from a thread, so only this tells that the rest has stopped.
        metrics.sounded.set_to_current_time()
        period = min(_LOOK_SECONDS, context.config.timers.heartbeat_seconds)
        if context.backlog.draining and not context.backlog.overdue:
            period /= 8  # Readiness waits for it.
        await asyncio.sleep(1 if problem else period)


class _Figures:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._waited = Gauge(
            "gateway_waiting_seconds",
            "How long the oldest record has waited for this stage.",
            ["stage"],
            registry=context.registry,
        )
        self._blocked = Gauge(
            "gateway_input_blocked",
            "1 while the partner's input is overdue behind an open transaction.",
            ["partner"],
            registry=context.registry,
        )
        self._resets = Counter(
            "gateway_log_resets_total",
            "Times that a reader could not go on from where it was.",
            ["cause"],
            registry=context.registry,
        )
        for cause in Cause:
            self._resets.labels(cause)
        self._counted = 0
        self._warnings = Warnings("deliveries are held up")
        self.update()

    def update(self) -> None:
        backlog, resets = self._context.backlog, self._context.log.resets
        for stage, records in backlog.lag.items():
            self._context.metrics.lag.labels(stage).set(records)
        for stage in backlog.stages:
            waits = (wait.seconds for wait in backlog.waits if wait.stage == stage)
            self._waited.labels(stage).set(max(waits, default=0))
        blocked = {w.partner for w in backlog.overdue if w.blocked and w.stage == "ingest"}
        for partner in self._context.config.partners:
            self._blocked.labels(partner).set(partner in blocked)
        for wait in backlog.overdue:
            self._warnings.say(str(wait._replace(seconds=OVERDUE_SECONDS)))
        for reset in resets[self._counted :]:
            self._resets.labels(reset.cause).inc()
        self._counted = len(resets)


async def _recall_last_messages(context: Context) -> None:
    """So that a restart does not make a silent partner look new."""
    ends = await context.log.end_offsets(context.inputs)
    start = {partition: max(0, end - _TAIL) for partition, end in ends.items()}
    async for record in read_up_to(context.log, start, ends):
        context.metrics.heard_from(context.senders[record.topic].id, record.appended)
