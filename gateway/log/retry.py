"""Trying again, without filling the logs."""

import asyncio
import time
from collections.abc import Awaitable, Callable
from typing import NoReturn

import structlog

from gateway.log.port import LogError

_FIRST_PAUSE = 0.05
_LONGEST_PAUSE = 2.0
_REMINDER = 60.0

logger = structlog.get_logger()


class Warnings:
    """Says what is wrong when that changes, and once a minute while it lasts."""

    def __init__(self, event: str, **fields: object) -> None:
        self._event = event
        self._fields = fields
        self._said: dict[str, float] = {}

    def say(self, problem: str) -> None:
        now = time.monotonic()
        self._said = {text: at for text, at in self._said.items() if now - at < _REMINDER}
        if problem not in self._said:
            self._said[problem] = now
            logger.warning(self._event, problem=problem, **self._fields)


async def keep_trying(attempt: Callable[[], Awaitable[None]], **fields: object) -> NoReturn:
    """Run `attempt` again and again, until it raises something other than LogError."""
    warnings = Warnings("the log failed; trying again", **fields)
    pause = _FIRST_PAUSE
    while True:
        started = time.monotonic()
        try:
            await attempt()
        except LogError as error:
            warnings.say(str(error))
        if time.monotonic() - started > _LONGEST_PAUSE:
            pause = _FIRST_PAUSE
        await asyncio.sleep(pause)
        pause = min(2 * pause, _LONGEST_PAUSE)
