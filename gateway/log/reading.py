"""Reading what a topic holds now, rather than following it."""

import time
from collections.abc import AsyncGenerator

from gateway.log import Log, LogError, Offsets, Record

PATIENCE_SECONDS = 60


async def read_up_to(log: Log, start: Offsets, ends: Offsets) -> AsyncGenerator[Record, None]:
    topics = sorted({partition.topic for partition in ends})
    async with log.read(topics, start) as reader:
        heard = time.monotonic()
        while any(reader.positions.get(partition, 0) < end for partition, end in ends.items()):
            if time.monotonic() - heard > PATIENCE_SECONDS:
                raise LogError(f"{', '.join(topics)}: nothing came for {PATIENCE_SECONDS} s")
            for record in await reader.poll(0.2):
                yield record
                heard = time.monotonic()


async def read_all(log: Log, topic: str) -> AsyncGenerator[Record, None]:
    async for record in read_up_to(log, {}, await log.end_offsets([topic])):
        yield record
