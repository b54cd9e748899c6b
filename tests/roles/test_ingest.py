"""Untidy messages, from a partner's topic to the other's."""

import asyncio
import json
from types import SimpleNamespace

from confluent_kafka import Producer
from prometheus_client import CollectorRegistry

from gateway.config import Config
from gateway.formats.codec import Codec
from gateway.log import Record
from gateway.roles import ingest
from gateway.runtime.context import Context
from tests.roles.test_service import gateway
from tests.support.stories import of_type

CALL = {
    "type": "call.received",
    "case_id": "63-0001",
    "source": "cta",
    "place": "Voie publique",
    "age": "45 ans",
    "victims": "plusieurs",
    "findings": {"speaks": False, "breathes": False},
}


async def test_a_call_with_defects_reaches_the_samu_once_with_its_verdict(tmp_path, kafka):
    """It has neither id nor time, and is sent twice by a client that is not ours."""
    async with gateway(tmp_path, kafka) as site:
        producer = Producer({"bootstrap.servers": kafka})
        for message in CALL, CALL, {"type": "case.closed", "case_id": "63-0001"}:
            producer.produce(site.topics.input("cta"), json.dumps(message), partition=0)
        assert await asyncio.to_thread(producer.flush, 60) == 0

        await site.expect("crra", "case.closed")
        received = await site.received("crra")
        (call,), (verdict,) = (
            of_type(received, "call.received"),
            of_type(received, "triage.assessed"),
        )
        assert (call.place, call.age, call.unread["victims"]) == ("public_road", 45, "plusieurs")
        assert (verdict.verdict, verdict.ignored) == ("reflex", ("victims",))


async def test_defects_are_counted_once_though_their_batch_comes_again():
    async def forward(group, topics, forwarder):
        batch = [
            Record(topics[0], 0, at, 1.8e9, None, json.dumps(CALL).encode(), {}) for at in (0, 1)
        ]
        for _ in range(2):
            assert len(await forwarder(batch)) == 2

    registry = CollectorRegistry()
    await ingest.run(Context(Config(), SimpleNamespace(forward=forward), Codec(Config()), registry))
    counts = {
        kind: registry.get_sample_value("gateway_defects_total", {"partner": "cta", "kind": kind})
        for kind in ("spelling", "unread", "supplied", "repaired")
    }
    assert counts == {"spelling": 4, "unread": 2, "supplied": 4, "repaired": 0}
