"""Forwarding one partition, at least once. No record waits for the commit of those before it."""

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import suppress

import structlog

from gateway.log.kafka.allowance import Allowance
from gateway.log.kafka.fetcher import Fetcher
from gateway.log.kafka.offsets import Commit
from gateway.log.kafka.producer import Producer
from gateway.log.layout import INPUT_BYTES, OWN_BYTES
from gateway.log.port import Forwarder, Record
from gateway.log.tasks import together

_NOTICE_BYTES = 64 * 1024
_SPACING_SECONDS = 0.02
"""Between two commits. Short, because timers wait for them."""
_RECOMMIT_SECONDS = 5
"""An idle partition's offset is committed again: a request that arrives late can set it back."""

logger = structlog.get_logger()


async def forward(
    fetcher: Fetcher,
    allowance: Allowance,
    forwarder: Forwarder,
    producer: Producer,
    commit: Callable[[Commit], Awaitable[None]],
) -> None:
    forwarded, moved = fetcher.position, asyncio.Event()
    moved.set()  # A group that has begun always has a position, so that its loss shows.

    async def carry() -> None:
        nonlocal forwarded
        while True:
            if records := await fetcher.advance():
                messages = await forwarder([*map(_fitting, records)])
                with allowance.spent_on(len(messages)):
                    await producer.append(messages)
            forwarded = fetcher.position
            moved.set()

    async def follow() -> None:
        while True:
            with suppress(TimeoutError):
                async with asyncio.timeout(_RECOMMIT_SECONDS):
                    await moved.wait()
            moved.clear()
            await commit(forwarded.commit())
            await asyncio.sleep(_SPACING_SECONDS)

    await together(carry(), follow())


def _fitting(record: Record) -> Record:
    """An input topic that was given a higher limit may hold what the rejected topic cannot."""
    key, value = record.key or b"", record.value or b""
    if len(key) + len(value) <= OWN_BYTES - _NOTICE_BYTES:
        return record
    logger.warning("oversized input, passed on cut short", topic=record.topic, offset=record.offset)
    return record._replace(key=record.key and key[:INPUT_BYTES], value=value[:INPUT_BYTES])
