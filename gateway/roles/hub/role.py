"""The hub role: AMQP messages onto the input topics, and output topics into AMQP messages.

One process holds the lease on the role's memory and does the work; any other stands by.

Inbound, a message is appended to the log, its RC-REF is queued, and only then is it acknowledged
in AMQP. Outbound, a batch is translated into the outbox, the outbox is published with confirms,
and only then is the batch committed. A crash between two steps repeats a message and loses none.

Only the memory is written in transactions: one left open would hold up a topic's other writers.
"""

import asyncio
import ssl
import time
from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import UTC, datetime

import structlog

from gateway.config import Config
from gateway.events import EventRejected, TransferStarted
from gateway.formats.hubsante.envelope import LIFETIME
from gateway.log import Lease, LogError, Message, Record
from gateway.log.records import JournalEntry, as_message
from gateway.log.retry import Backoff, Warnings
from gateway.log.tasks import together
from gateway.roles.hub import migration, notices, settings
from gateway.roles.hub.inbound import Inbound
from gateway.roles.hub.link import Link, LinkDown, NotTaken, connect, tls_context
from gateway.roles.hub.metrics import HubMetrics
from gateway.roles.hub.outbound import Outbound
from gateway.roles.hub.store import Store, Waiting
from gateway.runtime.context import Context
from gateway.runtime.delivery import deliveries

_SWEEP_SECONDS = 60
_BATCH = 100

log = structlog.get_logger()


def check(config: Config) -> None:
    settings.check(config)


async def run(context: Context) -> None:
    config, topics = context.config, context.topics
    check(config)
    tls, metrics = tls_context(config), HubMetrics(context.registry)

    async def work(lease: Lease) -> None:
        try:
            context.readiness["hub"] = lambda: "restoring the hub role's memory"
            store = Store(lease, topics.hub)
            await store.restore()
            since = time.time() - config.retention.case_hours * 3600
            path = config.data_file(migration.FILE)
            await migration.migrate(path, store, settings.default_vhost(config), since)
            bridge = _Bridge(context, store, metrics)
            context.readiness["hub"] = bridge.problem
            metrics.active.set(1)
            log.info("hub_active")
            await bridge.run(tls)
        finally:
            stand_by()

    def stand_by() -> None:
        context.readiness["hub"] = lambda: None
        for gauge in metrics.active, metrics.connected, metrics.outbox:
            gauge.set(0)

    stand_by()
    await context.log.process(topics.group("hub-state"), topics.hub, topics.hub, work)


class _Host:
    """One virtual host. Each has its own connection, so that none waits for another."""

    def __init__(self, name: str, inbound: Inbound) -> None:
        self.name = name
        self.inbound = inbound
        self.link: Link | None = None
        self.down = f"not connected to the Hub ({name}) yet"
        self.stuck: str | None = None
        self.posted = asyncio.Event()
        self.sending = asyncio.Lock()


class _Bridge:
    def __init__(self, context: Context, store: Store, metrics: HubMetrics) -> None:
        config = context.config
        packs = {name: policy.pack for name, policy in context.policies.items()}
        self._context = context
        self._store = store
        self._metrics = metrics
        self._outbound = {
            context.topics.output(partner.id): Outbound(config, partner, packs, metrics)
            for partner in settings.hub_partners(config).values()
        }
        names = dict.fromkeys(outbound.vhost for outbound in self._outbound.values())
        self._hosts = {name: _Host(name, Inbound(config, name, metrics)) for name in names}

    def problem(self) -> str | None:
        found = (host.stuck if host.link else host.down for host in self._hosts.values())
        return "; ".join(filter(None, found)) or None

    async def run(self, tls: ssl.SSLContext | None) -> None:
        group = self._context.topics.group("hub")
        await together(
            self._store.fail_with_the_lease(),
            self._context.log.forward(group, list(self._outbound), self._forward),
            self._apply_retention(),
            *(self._stay_connected(host, tls) for host in self._hosts.values()),
            *(self._tend_outbox(host) for host in self._hosts.values()),
        )

    async def _stay_connected(self, host: _Host, tls: ssl.SSLContext | None) -> None:
        warnings = Warnings("the Hub link is down; trying again", vhost=host.name)
        backoff = Backoff(0.2, 5)
        while True:
            try:
                async with connect(self._context.config, host.name, tls) as link:
                    await self._serve(host, link)
            except (LinkDown, LogError) as error:
                host.down = f"not connected to the Hub ({host.name}): {error}"
                warnings.say(str(error))
            await asyncio.sleep(backoff.pause())

    async def _serve(self, host: _Host, link: Link) -> None:
        log.info("hub_connected", client_id=self._context.config.hub.client_id, vhost=host.name)
        self._set_link(host, link)
        try:
            while True:
                host.posted.set()
                incoming = await link.receive()
                async with self._store.change() as change:
                    arrival = host.inbound.receive(incoming.body, change, datetime.now(UTC))
                    await self._context.log.append([*arrival.records, *self._told(arrival.notices)])
                await incoming.ack()
        finally:
            self._set_link(host, None)

    def _set_link(self, host: _Host, link: Link | None) -> None:
        host.link = link
        self._metrics.connected.set(all(one.link for one in self._hosts.values()))

    def _told(self, refusals: Iterable[EventRejected]) -> list[Message]:
        """On each author's output topic, and in the journal."""
        partners = self._context.config.partners
        entries = (
            JournalEntry(one, partners[one.partner].territory, (one.partner,), one.time.timestamp())
            for one in refusals
        )
        return list(deliveries(self._context, entries))

    def _started(self, transfers: Iterable[str | None]) -> list[Message]:
        """In Avro, to which no partner's mapping applies."""
        events = map(TransferStarted.model_validate_json, filter(None, transfers))
        partners, topics = self._context.config.partners, self._context.topics
        return [as_message(one, topics, as_avro=True) for one in events if one.source in partners]

    async def _forward(self, records: Sequence[Record]) -> list[Message]:
        outbound = self._outbound[records[0].topic]
        host = self._hosts[outbound.vhost]
        # Translating now would give the messages the date of the outage instead of their own.
        if host.link is None:
            raise LogError(host.down)
        async with self._store.change() as change:
            done = outbound.translate(records, change, datetime.now(UTC))
            await self._context.log.append(self._told(done.notices))
        try:
            await self._send(host)
        except NotTaken as error:
            raise LogError(str(error)) from None
        return self._started(done.transfers)

    def _waiting(self, host: _Host) -> list[Waiting]:
        """The first host also takes those of one that is no longer configured."""
        first = next(iter(self._hosts.values()))
        return [one for one in self._store.outbox if self._hosts.get(one.vhost, first) is host]

    async def _send(self, host: _Host) -> None:
        """Empty its outbox, in order. Raises NotTaken or LogError."""
        async with host.sending:
            try:
                while batch := self._waiting(host)[:_BATCH]:
                    await self._publish(host, batch)
                host.stuck = None
            except (NotTaken, LogError) as error:
                host.stuck = str(error)
                raise
            finally:
                self._metrics.outbox.set(len(self._store.outbox))

    async def _publish(self, host: _Host, batch: list[Waiting]) -> None:
        confirmed, failure = [], None
        try:
            for message in batch:
                if host.link is None:
                    raise NotTaken(host.down)
                await host.link.publish(message.body.encode(), message.format)
                self._metrics.sent.labels(message.kind).inc()
                confirmed.append(message)
        except NotTaken as error:
            failure = error
        await self._context.log.append(self._started(one.transfer for one in confirmed))
        async with self._store.change() as change:
            for message in confirmed:
                change.remove(message)
        if failure:
            raise failure

    async def _tend_outbox(self, host: _Host) -> None:
        """Sends the replies, and what an outage left behind."""
        warnings = Warnings("a message waits for the Hub", vhost=host.name)
        while True:
            with suppress(TimeoutError):
                async with asyncio.timeout(1):
                    await host.posted.wait()
            host.posted.clear()
            try:
                await self._send(host)
            except (NotTaken, LogError) as error:
                warnings.say(str(error))

    async def _apply_retention(self) -> None:
        config = self._context.config
        while True:
            now = datetime.now(UTC)
            async with self._store.change() as change:
                kept = now.timestamp() - config.retention.case_hours * 3600
                change.writes |= dict.fromkeys(self._store.older_than(kept))
                for message in self._store.outbox:
                    if message.at < (now - LIFETIME).timestamp():
                        await self._context.log.append(self._told(self._expired(message, now)))
                        change.remove(message)
            await asyncio.sleep(_SWEEP_SECONDS)

    def _expired(self, message: Waiting, now: datetime) -> list[EventRejected]:
        log.error("hub_message_expired_unsent", kind=message.kind)
        config, cause = self._context.config, "the Hub did not take it within its 24 hours of life"
        if (partner := config.partners.get(message.partner or "")) is None:
            return []
        about = message.distribution_id
        return notices.notices(config, partner, message.author, notices.UNSENT, cause, about, now)
