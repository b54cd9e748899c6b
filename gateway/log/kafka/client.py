"""Connections to the brokers, with TLS and SASL."""

import asyncio
import logging
import os
import ssl
from collections import defaultdict
from typing import Any, NamedTuple

from aiokafka.conn import create_conn
from aiokafka.errors import KafkaError, SaslAuthenticationFailed, UnsupportedSaslMechanismError

from gateway import text
from gateway.config import Config
from gateway.config.tls import client_context
from gateway.errors import GatewayError
from gateway.log.kafka.errors import Transient
from gateway.log.port import LogError

HUNG_UP = "closed the connection"
_CONNECT_SECONDS = 4
_NEVER_MS = 24 * 3600 * 1000  # `send` has its own deadline

# It repeats what we report, with tracebacks; at debug level it prints credentials and records.
logging.getLogger("aiokafka").setLevel(logging.CRITICAL + 1)


class Address(NamedTuple):
    host: str
    port: int

    def __str__(self) -> str:
        return f"{self.host}:{self.port}"


def connection_options(config: Config) -> dict[str, Any]:
    kafka = config.kafka
    protocol = "SSL" if kafka.encrypted else "PLAINTEXT"
    options: dict[str, Any] = {
        "client_id": config.topic_prefix,
        "request_timeout_ms": _NEVER_MS,
        "security_protocol": f"SASL_{protocol}" if kafka.username else protocol,
        "ssl_context": _tls(config) if kafka.encrypted else None,
    }
    if kafka.username:
        options["sasl_mechanism"] = kafka.mechanism
        options["sasl_plain_username"] = kafka.username
        options["sasl_plain_password"] = _password(config)
    return options


def _password(config: Config) -> str:
    if config.kafka.password:
        return config.kafka.password.get_secret_value()
    path = config.path(config.kafka.password_file or "")
    try:
        return text.decode(path.read_bytes()).rstrip("\r\n")
    except (OSError, UnicodeDecodeError) as error:
        cause = getattr(error, "strerror", "not text")
        raise GatewayError(f"kafka.password_file: {path}: {cause}") from None


def _tls(config: Config) -> ssl.SSLContext:
    kafka = config.kafka
    return client_context(
        config, "kafka", kafka.ca_file, kafka.cert_file, kafka.key_file, kafka.key_password
    )


class Client:
    """One connection to each broker. A broker answers a connection's requests one at a time, so
    whatever must not wait for something else has a client of its own."""

    def __init__(self, options: dict[str, Any], timeout: float) -> None:
        self._options = options
        self._timeout = timeout
        self._connections: dict[Address, Any] = {}
        self._connecting: dict[Address, asyncio.Lock] = defaultdict(asyncio.Lock)

    async def send(
        self, address: Address, request: Any, *, wait: float = 0, repeatable: bool = True
    ) -> Any:
        """`wait` is how long the broker may rightly hold the request.

        A request that is not `repeatable` would do harm if a lost copy arrived later: with no
        answer, its failure is final.
        """
        connection = self._connections.get(address)
        if not (connection and connection.connected()):
            connection = await self._connect(address)
        try:
            async with asyncio.timeout(wait + self._timeout * (0.5 if repeatable else 1)):
                return await connection.send(request)
        except (OSError, KafkaError) as error:
            connection.close()
            cause = "did not answer" if isinstance(error, TimeoutError) else HUNG_UP
            raise (Transient if repeatable else LogError)(f"Kafka at {address} {cause}") from None

    async def _connect(self, address: Address) -> Any:
        async with self._connecting[address]:
            if earlier := self._connections.get(address):
                if earlier.connected():
                    return earlier
                earlier.close()
            try:
                async with asyncio.timeout(min(_CONNECT_SECONDS, self._timeout / 2)):
                    connection = await create_conn(*address, **self._options)
            except (SaslAuthenticationFailed, UnsupportedSaslMechanismError):
                raise LogError(
                    f"Kafka at {address} refused the user {self._options['sasl_plain_username']};"
                    " check kafka.username, its password and kafka.mechanism"
                ) from None
            except (OSError, KafkaError, ValueError) as error:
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
