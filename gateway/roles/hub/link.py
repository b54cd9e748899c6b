"""One AMQP connection to a virtual host of the Hub: our three queues in, its exchange out."""

import asyncio
import ssl
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from typing import Any
from urllib.parse import quote, urlsplit

import aio_pika
from aio_pika.abc import AbstractChannel, AbstractIncomingMessage
from aio_pika.exceptions import AMQPError, ChannelInvalidStateError, DeliveryError

from gateway.config import Config, Format
from gateway.config.tls import client_context
from gateway.errors import GatewayError

_QUEUES = ("message", "ack", "info")
_PREFETCH = 32
_HEARTBEAT_SECONDS = 15
_CHECK_SECONDS = 0.5
_CONTENT_TYPES = {Format.HUB_JSON: "application/json", Format.HUB_XML: "application/xml"}
# aiormq raises RuntimeError for a write on a connection that has just closed.
_FAILURES = (AMQPError, ChannelInvalidStateError, OSError, RuntimeError)


class LinkDown(GatewayError):
    """The connection is of no more use. What was not acknowledged will come again."""


class NotTaken(GatewayError):
    """The Hub did not confirm a message."""


def tls_context(config: Config) -> ssl.SSLContext | None:
    """Raises GatewayError."""
    hub = config.hub
    if hub.cert_file is None or not (hub.url or "").lower().startswith("amqps"):
        return None
    return client_context(config, "hub", hub.ca_file, hub.cert_file, hub.key_file, hub.key_password)


class Link:
    def __init__(self, channel: AbstractChannel, config: Config) -> None:
        self._channel = channel
        self._hub = config.hub
        self._inbox: asyncio.Queue[AbstractIncomingMessage] = asyncio.Queue()

    async def listen(self) -> None:
        await self._channel.set_qos(prefetch_count=_PREFETCH)
        for name in _QUEUES:
            # The Hub owns the queues: a passive declaration only checks that they are there.
            queue = await self._channel.get_queue(f"{self._hub.client_id}.{name}")
            await queue.consume(self._inbox.put)

    async def receive(self) -> AbstractIncomingMessage:
        """Raises LinkDown."""
        while True:
            if self._channel.is_closed:
                raise LinkDown("the Hub closed the connection")
            underlay: Any = await self._channel.get_underlay_channel()
            if len(underlay.consumers) < len(_QUEUES):
                raise LinkDown("the Hub cancelled a consumer")
            with suppress(TimeoutError):
                async with asyncio.timeout(_CHECK_SECONDS):
                    return await self._inbox.get()

    async def publish(self, body: bytes, form: Format) -> None:
        """Returns once the Hub has confirmed it. Raises NotTaken."""
        packet = aio_pika.Message(
            body,
            content_type=_CONTENT_TYPES[form],
            content_encoding="UTF-8",
            delivery_mode=aio_pika.DeliveryMode.PERSISTENT,
        )
        try:
            async with asyncio.timeout(self._hub.timeout_seconds):
                exchange = await self._channel.get_exchange(self._hub.exchange, ensure=False)
                await exchange.publish(packet, self._hub.client_id or "", mandatory=True)
        except DeliveryError:
            raise NotTaken("the Hub refused a message, or has no route for our id") from None
        except _FAILURES as error:
            raise NotTaken(f"no confirm from the Hub ({type(error).__name__})") from None
        except asyncio.CancelledError:
            if _cancelled():
                raise
            raise NotTaken("no confirm from the Hub (connection lost)") from None


def _cancelled() -> bool:
    """aiormq also cancels what waits on a connection that it has lost."""
    task = asyncio.current_task()
    return task is None or task.cancelling() > 0


@asynccontextmanager
async def connect(config: Config, vhost: str, tls: ssl.SSLContext | None) -> AsyncIterator[Link]:
    """Any failure of the connection, within the block too, is raised as LinkDown."""
    hub = config.hub
    options = f"heartbeat={_HEARTBEAT_SECONDS}" + "&auth=external" * bool(tls)
    given = urlsplit(hub.url or "")
    query = "&".join(filter(None, (given.query, options)))
    url = given._replace(path=f"/{quote(vhost, safe='')}", query=query).geturl()
    connection = None
    try:
        async with asyncio.timeout(hub.timeout_seconds):
            connection = await aio_pika.connect(url, ssl_context=tls)
            link = Link(await connection.channel(on_return_raises=True), config)
            await link.listen()
        yield link
    except _FAILURES as error:
        raise LinkDown(f"{type(error).__name__}: {error}") from None
    except asyncio.CancelledError:
        if _cancelled():
            raise
        raise LinkDown("connection lost") from None
    finally:
        if connection:
            with suppress(*_FAILURES):
                await asyncio.wait_for(connection.close(), 2)
