"""One connection to one broker. It stays logged in, and is never idle for long."""

import asyncio
import math
import time
from collections import deque
from contextlib import suppress
from io import BytesIO
from typing import Any

from aiokafka.protocol.admin import ApiVersionRequest

from gateway.log.kafka.requests import metadata
from gateway.log.kafka.security import Denied, Security
from gateway.log.port import LogError

_PRODUCE, _PRODUCE_OF_3_7 = 0, 10
_RENEWAL = 0.7
"""The share of a login's life after which it is renewed (KIP-368)."""


class TooOld(Exception):
    """Brokers before 3.7 do not check that a late write belongs to an open transaction."""


class Connection(asyncio.Protocol):
    """Its calls raise OSError, Denied or LogError. After the first two it is closed."""

    def __init__(self, security: Security, timeout: float) -> None:
        self._security = security
        self._timeout = timeout
        self._transport: Any = None
        self._versions: dict[int, tuple[int, int]] = {}
        self._number = 0
        self._answers: deque[asyncio.Future[bytes]] = deque()
        self._arrived = bytearray()
        self._heard = time.monotonic()
        self._renew_at = math.inf
        self._renewing = asyncio.Lock()
        self._keeper: asyncio.Task[None] | None = None

    @property
    def is_open(self) -> bool:
        return self._transport is not None

    async def open(self, host: str, port: int, secret: str | None) -> None:
        loop = asyncio.get_running_loop()
        try:
            await loop.create_connection(lambda: self, host, port, ssl=self._security.tls)
            known = (await self._ask(ApiVersionRequest())).api_versions
            self._versions = {key: (least, most) for key, least, most in known}
            if self._versions.get(_PRODUCE, (0, 0))[1] < _PRODUCE_OF_3_7:
                raise TooOld
            await self._log_in(secret)
        except BaseException:
            self.close()
            raise
        self._keeper = asyncio.create_task(self._keep_alive())

    async def send(self, request: Any, patience: float | None = None) -> Any:
        """Gives up after `patience` seconds, unless an answer is still coming in on a slow link."""
        if time.monotonic() > self._renew_at:
            async with self._renewing:
                if time.monotonic() > self._renew_at:
                    await self._log_in(await self._security.secret())
        return await self._ask(request, patience)

    def close(self, cause: type[OSError] = ConnectionResetError) -> None:
        if transport := self._transport:
            self._transport = None
            transport.abort()
        if self._keeper:
            self._keeper.cancel()
        while self._answers:
            if not (answer := self._answers.popleft()).done():
                answer.set_exception(cause())

    async def _log_in(self, secret: str | None) -> None:
        if secret is None:
            return
        started = time.monotonic()
        try:
            self._renew_at = started + _RENEWAL * await self._security.log_in(self._ask, secret)
        except BaseException:
            self.close()
            raise

    async def _ask(self, request: Any, patience: float | None = None) -> Any:
        if not self._transport:
            raise ConnectionResetError
        loop, patience = asyncio.get_running_loop(), patience or self._timeout / 2
        question = request.prepare(self._versions)
        number = self._number = (self._number + 1) % 2**31
        header = question.build_request_header(number, self._security.client_id)
        frame = header.encode() + question.encode()
        self._answers.append(answer := loop.create_future())
        self._transport.write(len(frame).to_bytes(4) + frame)

        deadline: asyncio.TimerHandle

        def expire() -> None:
            nonlocal deadline
            if self._arrived and (left := self._heard + patience - time.monotonic()) > 0:
                deadline = loop.call_later(left, expire)
            elif not answer.done():
                self.close(TimeoutError)

        deadline = loop.call_later(patience, expire)
        try:
            data = BytesIO(await answer)
        finally:
            deadline.cancel()
        with suppress(ValueError):
            if question.parse_response_header(data).correlation_id == number:
                return question.RESPONSE_TYPE.decode(data)
        self.close()
        raise ConnectionResetError

    async def _keep_alive(self) -> None:
        """A firewall drops an idle connection in silence, and the next call would wait for it."""
        quiet = self._timeout / 5
        while True:
            await asyncio.sleep(quiet / 2)
            awaited = any(not answer.done() for answer in self._answers)
            if not awaited and time.monotonic() - self._heard > quiet / 2:
                with suppress(OSError, Denied, LogError, ValueError):
                    await self.send(metadata([]))

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self._transport = transport

    def connection_lost(self, exc: Exception | None) -> None:
        self.close()

    def data_received(self, data: bytes) -> None:
        self._heard = time.monotonic()
        arrived = self._arrived
        arrived += data
        while len(arrived) >= 4 and len(arrived) >= (end := 4 + int.from_bytes(arrived[:4])):
            if not self._answers:
                return self.close()
            if not (answer := self._answers.popleft()).done():
                answer.set_result(bytes(memoryview(arrived)[4:end]))
            del arrived[:end]
        return None
