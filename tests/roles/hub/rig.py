"""The hub role's work on messages, with its memory on a list instead of a log."""

import json
import time
from datetime import datetime

from prometheus_client import CollectorRegistry

from gateway.config import Config
from gateway.log import LogError, Record
from gateway.roles.hub.inbound import Inbound
from gateway.roles.hub.metrics import HubMetrics
from gateway.roles.hub.outbound import Outbound
from gateway.roles.hub.store import Store
from tests.formats.hubsante.samples import FIRE, PACKS, SAMU, at, opened

NOW = datetime.fromisoformat(at("10:00:01"))
HUB_SAMU = {"side": "crra", "format": "hub-json", "hub_id": SAMU}
PARTNERS = {"cta": {"side": "cta"}, "crra": HUB_SAMU}


class ListLease:
    def __init__(self):
        self.written = []
        self.state_lost = self.fenced = False

    async def restore(self):
        for key, value in self.written:
            yield Record("gateway.hub", 0, 0, time.time(), key, value, {})

    async def commit(self, messages):
        if self.fenced:
            raise LogError("replaced")
        self.written += ((message.key, message.value) for message in messages)


class Rig:
    def __init__(self, partners=PARTNERS):
        self.config = Config.model_validate({"partners": partners, "hub": {"client_id": FIRE}})
        self.lease, self.registry = ListLease(), CollectorRegistry()
        self.store = Store(self.lease, "gateway.hub")
        metrics = HubMetrics(self.registry)
        self._inbound = Inbound(self.config, "/", metrics)
        self._outbound = Outbound(self.config, self.config.partner("crra"), PACKS, metrics)

    async def restart(self):
        self.store = Store(self.lease, "gateway.hub")
        await self.store.restore()

    async def translate(self, *events, now=NOW):
        values = (one if isinstance(one, bytes) else one.to_json_bytes() for one in events)
        records = [Record("gateway.out.crra", 0, n, 0, None, v, {}) for n, v in enumerate(values)]
        async with self.store.change() as change:
            return self._outbound.translate(records, change, now)

    async def receive(self, message):
        body = message if isinstance(message, bytes) else json.dumps(message).encode()
        async with self.store.change() as change:
            return self._inbound.receive(body, change, NOW)

    @property
    def outbox(self):
        return [opened(message.body.encode()) for message in self.store.outbox]

    def metric(self, name, **labels):
        return self.registry.get_sample_value(f"gateway_hub_{name}", labels)
