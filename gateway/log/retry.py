"""Trying again, without filling the logs."""

import asyncio
import time
from collections.abc import Awaitable, Callable
from typing import NoReturn

import structlog

from gateway.log.port import LogError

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


class Backoff:
    """Pauses that double. They start over after an attempt that outlasted the longest."""

    def __init__(self, first: float, longest: float) -> None:
        self._first = self._next = first
        self._longest = longest
        self._resumed = time.monotonic()

    def pause(self) -> float:
        """How long to wait, now that an attempt has ended."""
        now = time.monotonic()
        pause = self._first if now - self._resumed > self._longest else self._next
        self._next, self._resumed = min(2 * pause, self._longest), now + pause
        return pause


async def keep_trying(attempt: Callable[[], Awaitable[None]], **fields: object) -> NoReturn:
    """Run `attempt` again and again, until it raises something other than LogError."""
    warnings = Warnings("the log failed; trying again", **fields)
    backoff = Backoff(0.05, 2)
    while True:
        try:
            await attempt()
        except LogError as error:
            warnings.say(str(error))
        await asyncio.sleep(backoff.pause())
