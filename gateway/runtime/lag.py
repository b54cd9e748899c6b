"""A regular look at the log from outside the roles: whether it answers, and what is waiting."""

import asyncio

from gateway.log import LogError
from gateway.log.reading import read_up_to
from gateway.runtime.context import Context

_TAIL = 10
"""Offsets read back from the end of an input topic. Some may be transaction markers."""


async def run(context: Context) -> None:
    problem: str | None = "not checked yet"
    context.readiness["log"] = lambda: problem
    metrics, stages, recalled = context.metrics, _stages(context), False
    while True:
        try:
            for role, topics in stages.items():
                await _measure_lag(context, role, topics)
            if not recalled:
                await _recall_last_messages(context)
            problem, recalled = None, True
        except LogError as error:
            problem = str(error)
        metrics.log_up.set(problem is None)
        failing = context.problems()
        metrics.ready = {check: check not in failing for check in context.readiness}
        # /metrics answers from a thread, so only this tells that the rest has stopped.
        metrics.sounded.set_to_current_time()
        await asyncio.sleep(1 if problem else context.config.timers.heartbeat_seconds)


def _stages(context: Context) -> dict[str, list[str]]:
    """The topics that each role reads as a group."""
    config, topics = context.config, context.topics
    stages = {"ingest": context.inputs, "rules": [topics.events]}
    on_hub = [topics.output(p.id) for p in config.partners.values() if p.format.is_hub]
    if config.hub.url and on_hub:
        stages["hub"] = on_hub
    return stages


async def _measure_lag(context: Context, role: str, topics: list[str]) -> None:
    ends = await context.log.end_offsets(topics)
    done = await context.log.committed(context.topics.group(role), topics)
    lag = sum(max(0, end - done.get(partition, 0)) for partition, end in ends.items())
    context.metrics.lag.labels(role).set(lag)


async def _recall_last_messages(context: Context) -> None:
    """So that a restart does not make a silent partner look new."""
    ends = await context.log.end_offsets(context.inputs)
    start = {partition: max(0, end - _TAIL) for partition, end in ends.items()}
    async for record in read_up_to(context.log, start, ends):
        context.metrics.heard_from(context.senders[record.topic].id, record.appended)
