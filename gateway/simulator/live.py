"""Publishing events when their time comes, each as its own partner."""

import asyncio
import time
from collections.abc import AsyncIterator, Iterable

from gateway.events import PartnerEvent
from gateway.log import Log, Topics
from gateway.log.records import as_message

_BATCH = 500


async def when_due(events_by_time: Iterable[PartnerEvent]) -> AsyncIterator[list[PartnerEvent]]:
    """Batches of events, none before its time. Those of the past come at once."""
    batch: list[PartnerEvent] = []
    for event in events_by_time:
        due = event.time.timestamp()
        if batch and (due > time.time() or len(batch) == _BATCH):
            yield batch
            batch = []
        if (wait := due - time.time()) > 0:
            await asyncio.sleep(wait)
        batch.append(event)
    if batch:
        yield batch


async def play(events_by_time: Iterable[PartnerEvent], log: Log, topics: Topics) -> int:
    """Returns how many were published."""
    count = 0
    async for batch in when_due(events_by_time):
        await log.append([as_message(event, topics) for event in batch])
        count += len(batch)
    return count
