"""Requests to the brokers, and why they fail in plain words."""

import asyncio
import os
import ssl
from collections import defaultdict
from typing import Any, NamedTuple

from gateway.log.kafka.connection import Connection, TooOld
from gateway.log.kafka.errors import Transient
from gateway.log.kafka.security import Denied, Security
from gateway.log.port import LogError

HUNG_UP = "closed the connection"
_CONNECT_SECONDS = 4


class Address(NamedTuple):
    host: str
    port: int

    def __str__(self) -> str:
        return f"{self.host}:{self.port}"


class Client:
    """One connection to each broker. A broker answers a connection's requests one at a time, so
    whatever must not wait for something else has a client of its own."""

    def __init__(self, security: Security, timeout: float) -> None:
        self._security = security
        self._timeout = timeout
        self._connections: dict[Address, Connection] = {}
        self._connecting: dict[Address, asyncio.Lock] = defaultdict(asyncio.Lock)

    async def send(
        self, address: Address, request: Any, *, wait: float = 0, repeatable: bool = True
    ) -> Any:
        """`wait` is how long the broker may rightly hold the request.

        A request that is not `repeatable` would do harm if a lost copy arrived later: with no
        answer, its failure is final.
        """
        try:
            connection = self._connections.get(address)
            if not (connection and connection.is_open):
                connection = await self._connect(address)
            return await connection.send(request, wait + self._timeout * (0.5 if repeatable else 1))
        except Denied:
            raise LogError(f"Kafka at {address} {self._security.refusal}") from None
        except OSError as error:
            cause = "did not answer" if isinstance(error, TimeoutError) else HUNG_UP
            raise (Transient if repeatable else LogError)(f"Kafka at {address} {cause}") from None

    async def _connect(self, address: Address) -> Connection:
        async with self._connecting[address]:
            if (earlier := self._connections.get(address)) and earlier.is_open:
                return earlier
            connection = Connection(self._security, self._timeout)
            secret = await self._security.secret()
            try:
                async with asyncio.timeout(min(_CONNECT_SECONDS, self._timeout / 2)):
                    await connection.open(*address, secret)
            except TooOld:
                raise LogError(f"Kafka at {address} is too old: 3.7 or later is needed") from None
            except (OSError, ValueError) as error:
                raise Transient(f"cannot reach Kafka at {address}: {_cause(error)}") from None
            self._connections[address] = connection
            return connection

    def close(self) -> None:
        for connection in self._connections.values():
            connection.close()
        self._connections.clear()


def _cause(error: Exception) -> str:
    if isinstance(error, ssl.SSLCertVerificationError):
        return f"its certificate is not trusted ({error.verify_message}); check kafka.ca_file"
    if isinstance(error, TimeoutError):
        return "no answer"
    if isinstance(error, UnicodeError):
        return "not a host name"
    if not isinstance(error, OSError) or isinstance(error, ssl.SSLError | ConnectionResetError):
        return f"it {HUNG_UP}"
    if error.errno and error.errno > 0:
        return os.strerror(error.errno).lower()
    return (error.strerror or "connection failed").lower()
