"""How many bytes of input one commit may take, so that it ends in time on any link."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

from gateway.log.layout import SHARE

_RECORD_BYTES = 512
_MOST = SHARE * _RECORD_BYTES
_FIRST = _MOST // 8
_USUAL_LEAST = _MOST // 32
"""Slowness may be latency, which smaller commits do not cure. Only a failure goes below this."""


class Allowance:
    """It starts small, doubles while commits are quick, and shrinks when one is slow or fails."""

    def __init__(self, timeout: float) -> None:
        self.bytes = _FIRST
        self.reached = False
        """Input was left waiting because of it."""
        self._target = timeout / 8

    @property
    def records(self) -> int:
        return max(1, self.bytes // _RECORD_BYTES)

    @contextmanager
    def spent_on(self, messages: int) -> Iterator[None]:
        started, reached = time.monotonic(), self.reached or messages >= self.records
        self.reached = False
        try:
            yield
        except BaseException:
            self.bytes = max(self.bytes // 4, _RECORD_BYTES)
            raise
        seconds = time.monotonic() - started
        if self.bytes < _USUAL_LEAST or (reached and seconds < self._target / 2):
            self.bytes = min(2 * self.bytes, _MOST)
        elif seconds > self._target:
            self.bytes = max(int(self.bytes * self._target / seconds), _USUAL_LEAST)
