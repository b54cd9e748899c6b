"""How often a token may ask, and how often those who have none."""

import asyncio
import math
from time import monotonic

from gateway.config import Config
from gateway.roles.web import access
from gateway.roles.web.database import Database

_FRESH_SECONDS = 1


class Allowance:
    """So many requests a second, in bursts of twice that."""

    def __init__(self, rate: float) -> None:
        self._rate = rate
        self._left, self._at = 2 * rate, monotonic()

    def is_spent(self) -> bool:
        now = monotonic()
        self._left = min(2 * self._rate, self._left + (now - self._at) * self._rate)
        self._at = now
        return self._left < 1

    def take(self) -> bool:
        if self.is_spent():
            return False
        self._left -= 1
        return True


class Strangers:
    """Requests without a valid token share one allowance.

    Not one for each address: a proxy gives every client the same, and a table of them would grow.
    Once it is spent they are told from valid tokens in memory, so that a flood of them does not
    queue for the file ahead of the partners.
    """

    def __init__(self, config: Config, tokens: Database) -> None:
        self.allowance = Allowance(config.web.refusals_per_second)
        self._partners = config.partners
        self._tokens = tokens
        self._valid: set[str] = set()
        self._read_at = -math.inf
        self._reading = asyncio.Lock()

    async def turn_away(self, secret: str) -> bool:
        if not self.allowance.is_spent():
            return False
        async with self._reading:
            if monotonic() - self._read_at >= _FRESH_SECONDS:
                self._valid = await self._tokens.run(access.valid_digests, self._partners)
                self._read_at = monotonic()
        return access.digest(secret) not in self._valid
