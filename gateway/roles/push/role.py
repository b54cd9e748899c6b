"""The push role: each webhook reads its topic in a consumer group of its own.

So one that is down holds up no other, and its place in the topic outlives the process. A batch
is committed once all of it was taken: a crash repeats messages, and loses none.
"""

import asyncio
import json
import secrets
import time
from collections.abc import Sequence
from contextlib import aclosing, suppress

import structlog
from prometheus_client import CollectorRegistry, Counter, Gauge

from gateway import text
from gateway.config import Config
from gateway.config.tls import client_context
from gateway.errors import GatewayError, Refusal
from gateway.log import Message, Record
from gateway.log.push_status import PushStatus
from gateway.log.retry import Backoff, Warnings, keep_trying
from gateway.log.tasks import together
from gateway.packs.territories import load_policies
from gateway.roles.push.endpoint import Endpoint, NotTaken
from gateway.runtime.context import Context

_ESCALATION_HOURS = 1
_FIRST_PAUSE, _LONGEST_PAUSE = 0.25, 5

logger = structlog.get_logger()


def wanted(config: Config) -> bool:
    return bool(config.webhooks)


def check(config: Config) -> None:
    """Raises GatewayError. With a misspelt role, a pager would stay silent for ever."""
    if not config.webhooks:
        raise GatewayError("the push role needs a [webhooks.NAME] table in the configuration")
    policies = load_policies(config)
    for name, webhook in config.webhooks.items():
        client_context(config, f"webhooks.{name}", webhook.ca_file)
        territories = [webhook.territory] if webhook.territory else policies
        known = {role for territory in territories for role in policies[territory].pack.roles}
        for role in sorted(webhook.roles - known):
            hint = text.suggestion(role, known)
            raise GatewayError(f"webhooks.{name}.roles: the pack has no role {role!r}; {hint}")


async def run(context: Context) -> None:
    check(context.config)
    metrics, process = _Metrics(context.registry), secrets.token_hex(8)
    senders = {name: _Sender(context, name, metrics) for name in context.config.webhooks}

    async def report() -> None:
        while True:
            failing = {name: one.failing for name, one in senders.items() if one.failing}
            status = PushStatus(process=process, time=time.time(), failing=failing)
            await context.log.append([status.to_message(context.topics)])
            await asyncio.sleep(context.config.timers.heartbeat_seconds)

    await together(keep_trying(report, task="push"), *(one.run() for one in senders.values()))


class _Metrics:
    def __init__(self, registry: CollectorRegistry) -> None:
        self.messages = Counter(
            "gateway_webhook_messages_total",
            "Messages that were delivered, or dropped as too old.",
            ["webhook", "result"],
            registry=registry,
        )
        self.failures = Counter(
            "gateway_webhook_failures_total", "Failed attempts.", ["webhook"], registry=registry
        )
        self.failing = Gauge(
            "gateway_webhook_failing_seconds",
            "How long it has taken nothing, while a message waits.",
            ["webhook"],
            registry=registry,
        )


class _Sender:
    def __init__(self, context: Context, name: str, metrics: _Metrics) -> None:
        config = context.config
        self._context = context
        self._name = name
        self._webhook = webhook = config.webhooks[name]
        self._tls = client_context(config, f"webhooks.{name}", webhook.ca_file)
        usual = config.retention.case_hours if webhook.partner else _ESCALATION_HOURS
        self._life = 3600 * (webhook.give_up_hours or usual)
        self._warnings = Warnings("a webhook is down; trying again", webhook=name)
        self._losses = Warnings("a webhook's messages were dropped", webhook=name)
        self.failing: float | None = None
        """Since when, in seconds since the epoch."""
        self._delivered = metrics.messages.labels(name, "delivered")
        self._dropped = metrics.messages.labels(name, "dropped")
        self._failures = metrics.failures.labels(name)
        metrics.failing.labels(name).set_function(self._failing_seconds)

    def _failing_seconds(self) -> float:
        return time.time() - since if (since := self.failing) else 0

    async def run(self) -> None:
        topics, partner = self._context.topics, self._webhook.partner
        topic = topics.output(partner) if partner else topics.alerts

        async def forward(records: Sequence[Record]) -> list[Message]:
            try:
                for record in records:
                    if body := record.value if partner else self._escalation(record):
                        await self._deliver(endpoint, body, record.appended + self._life)
            finally:
                self.failing = None
            return []

        async with aclosing(Endpoint(self._webhook, self._tls)) as endpoint:
            await self._context.log.forward(topics.group(f"push.{self._name}"), [topic], forward)

    def _escalation(self, record: Record) -> bytes | None:
        """A step to one of this webhook's roles, with its territory."""
        territory = record.headers.get("territory", b"").decode(errors="replace")
        with suppress(ValueError):
            match json.loads(record.value or b""):
                case {"type": "alert.escalated", "to": str(role)} as step:
                    if role in self._webhook.roles and self._webhook.territory in (None, territory):
                        return json.dumps(step | {"territory": territory}).encode()
        return None

    async def _deliver(self, endpoint: Endpoint, body: bytes, until: float) -> None:
        backoff = Backoff(_FIRST_PAUSE, _LONGEST_PAUSE)
        while (began := time.time()) < until:
            try:
                await endpoint.post(await self._as_json(body))
            except (NotTaken, Refusal) as error:
                self.failing = self.failing or began
                self._failures.inc()
                self._warnings.say(str(error))
                await asyncio.sleep(backoff.pause())
            else:
                if self.failing:
                    logger.info("a webhook is up again", webhook=self._name)
                self.failing = None
                self._delivered.inc()
                return
        self._dropped.inc()
        self._losses.say(f"they are more than {self._life / 3600:g} h old")

    async def _as_json(self, delivered: bytes) -> bytes:
        """Raises Refusal, as when the schema registry is down."""
        if delivered.startswith(b"{"):
            return delivered
        return (await self._context.codec.decode_delivered(delivered)).to_json_bytes()
