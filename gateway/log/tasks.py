"""Tasks side by side.

Not asyncio.TaskGroup: before Python 3.13 it forgets a cancellation that comes together with a
child's failure, which is just what happens to a worker that is replaced during a commit.
"""

import asyncio
from collections.abc import Awaitable, Collection
from typing import Any

_INSIST_SECONDS = 3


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
