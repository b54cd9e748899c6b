"""The hub role: AMQP messages onto the input topics, and output topics into AMQP messages.

Inbound, a message is appended to the log, its RC-REF is queued, and only then is it acknowledged
in AMQP. Outbound, a batch is translated into the outbox, the outbox is published with confirms,
and only then is the batch committed. A crash between two steps repeats a message and loses none.
"""

import asyncio
import ssl
import time
from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, datetime

import structlog
from prometheus_client import Counter, Gauge

from gateway.errors import GatewayError
from gateway.formats.hubsante.kinds import KINDS
from gateway.log import LogError, Message, Record
from gateway.log.retry import Backoff, Warnings
from gateway.log.tasks import together
from gateway.roles.hub.link import Link, LinkDown, NotTaken, connect, tls_context
from gateway.roles.hub.messages import Desk
from gateway.roles.hub.store import FILE, Store, open_store
from gateway.runtime.context import Context

_SWEEP_SECONDS = 600
_BATCH = 100

log = structlog.get_logger()


async def run(context: Context) -> None:
    config = context.config
    if config.hub.url is None:
        raise GatewayError("the hub role needs hub.url in the configuration")
    tls = tls_context(config)
    with open_store(config.data_file(FILE)) as store:
        bridge = _Bridge(context, store)
        await together(bridge.stay_connected(tls), bridge.forward(), bridge.tend_outbox())


class _Bridge:
    def __init__(self, context: Context, store: Store) -> None:
        registry = context.registry
        self._context = context
        self._store = store
        self._desk = Desk(context.config, store, registry)
        self._link: Link | None = None
        self._down = "not connected to the Hub yet"
        self._stuck: str | None = None
        self._posted = asyncio.Event()
        self._sending = asyncio.Lock()
        self._sent = Counter(
            "gateway_hub_sent", "Messages that the Hub confirmed.", ["kind"], registry=registry
        )
        for kind in KINDS:
            self._sent.labels(kind.name)
        self._connected = Gauge("gateway_hub_connected", "1 while connected.", registry=registry)
        self._waiting = Gauge(
            "gateway_hub_outbox", "Messages that wait for a confirm.", registry=registry
        )
        context.readiness["hub"] = lambda: self._stuck if self._link else self._down

    async def stay_connected(self, tls: ssl.SSLContext | None) -> None:
        warnings = Warnings("the Hub link is down; trying again")
        backoff = Backoff(0.2, 5)
        while True:
            try:
                async with connect(self._context.config, tls) as link:
                    await self._serve(link)
            except (LinkDown, LogError) as error:
                self._down = f"not connected to the Hub: {error}"
                warnings.say(str(error))
            await asyncio.sleep(backoff.pause())

    async def _serve(self, link: Link) -> None:
        log.info("hub_connected", client_id=self._context.config.hub.client_id)
        self._link = link
        self._connected.set(1)
        self._posted.set()
        try:
            while True:
                delivery = await link.receive()
                arrival = self._desk.receive(delivery.body, datetime.now(UTC))
                await self._context.log.append([arrival.record])
                self._desk.stored(arrival, datetime.now(UTC))
                await delivery.ack()
                self._posted.set()
        finally:
            self._link = None
            self._connected.set(0)

    async def forward(self) -> None:
        group = self._context.topics.group("hub")
        await self._context.log.forward(group, list(self._desk.outputs), self._forward)

    async def _forward(self, records: Sequence[Record]) -> list[Message]:
        # Translating now would give the messages the date of the outage instead of their own.
        if self._link is None:
            raise LogError(self._down)
        transfers = self._desk.translate(records, datetime.now(UTC))
        try:
            await self._send()
        except NotTaken as error:
            raise LogError(str(error)) from None
        return transfers

    async def _send(self) -> None:
        """Empty the outbox, in order. Raises NotTaken or LogError."""
        async with self._sending:
            try:
                while pending := self._store.pending(_BATCH):
                    for message in pending:
                        if self._link is None:
                            raise NotTaken(self._down)
                        await self._link.publish(message)
                        self._store.confirmed(message)
                        self._sent.labels(message.kind.name).inc()
                self._stuck = None
            except (NotTaken, LogError) as error:
                self._stuck = str(error)
                raise
            finally:
                self._waiting.set(self._store.waiting())

    async def tend_outbox(self) -> None:
        """Sends the replies and what an outage left behind, and applies retention."""
        warnings = Warnings("a message waits for the Hub")
        kept = self._context.config.retention.case_hours * 3600
        sweep = 0.0
        while True:
            with suppress(TimeoutError):
                async with asyncio.timeout(1):
                    await self._posted.wait()
            self._posted.clear()
            try:
                if time.time() >= sweep:
                    sweep = time.time() + _SWEEP_SECONDS
                    if expired := self._store.forget(time.time(), kept):
                        log.error("hub_messages_expired_unsent", count=expired)
                await self._send()
            except (NotTaken, LogError) as error:
                warnings.say(str(error))
