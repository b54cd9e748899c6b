"""Tasks side by side.

Not asyncio.TaskGroup: before Python 3.13 it forgets a cancellation that comes together with a
child's failure, which is just what happens to a worker that is replaced during a commit.
"""

import asyncio
import time
from collections.abc import AsyncIterator, Awaitable, Collection, Iterable
from typing import Any, TypeVar

_INSIST_SECONDS = 3
_TURN_SECONDS = 0.01

T = TypeVar("T")


async def in_turns(items: Iterable[T]) -> AsyncIterator[T]:
    """For long work on the event loop: the other tasks get a turn now and then.

    A worker that misses its heartbeats to catch up is replaced, by one that then does the same.
    """
    since = time.monotonic()
    for item in items:
        yield item
        if time.monotonic() - since > _TURN_SECONDS:
            await asyncio.sleep(0)
            since = time.monotonic()


async def together(*works: Awaitable[Any]) -> None:
    """Run them all. The first failure stops the others, and is raised."""
    if len(works) == 1:
        await works[0]
    elif tasks := [asyncio.ensure_future(work) for work in works]:
        try:
            done, _ = await asyncio.wait(tasks, return_when=asyncio.FIRST_EXCEPTION)
        finally:
            await stop(tasks)
        for task in sorted(done, key=tasks.index):
            task.result()


async def stop(tasks: Collection[asyncio.Future[Any]]) -> None:
    """Cancel them, again if one carries on, and wait. Their failures no longer matter."""
    while running := [task for task in tasks if task.cancel()]:
        await asyncio.wait(running, timeout=_INSIST_SECONDS)
    for task in tasks:
        if not task.cancelled():
            task.exception()
