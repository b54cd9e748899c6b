"""Open cases and unread events that each release stored carry on, on both logs."""

import asyncio
import json
from base64 import b64decode
from pathlib import Path

import pytest
from aiokafka.partitioner import murmur2

from gateway.log import LogError, Message
from gateway.log.kafka.lease import KafkaLease
from gateway.roles import ingest
from gateway.roles.rules import role as rules
from gateway.runtime.runner import running
from tests.cases.harness import open_cases, receive
from tests.compatibility.make_state import SETTINGS
from tests.support.site import Site
from tests.support.stories import document, of_type, run_out
from tests.support.waiting import until

SITE = """
timers.grace_seconds = 0
retention.case_hours = 876000
territories.63.partition = {0}
territories.43.partition = {0}
partners.cta = {{side = "cta", territory = "63"}}
partners.crra = {{side = "crra", territory = "63"}}
partners.cta43 = {{side = "cta", territory = "43"}}
partners.crra43 = {{side = "crra", territory = "43"}}
"""
CASES = [f"c{number}" for number in range(1, 7)]


def sample(release):
    return json.loads((Path(__file__).with_name("samples") / release / "state.json").read_text())


async def as_released(site, stored):
    """Release 0.1.0 put a case and its events in the partition of its id."""
    count = len(await site.log.end_offsets([site.topics.events]))

    def partition(case_id):
        return (murmur2(case_id.removesuffix("\x01").encode()) & 0x7FFFFFFF) % count

    assert {*map(partition, CASES)} == {*range(count)}
    messages = [
        Message(site.topics.state, key.encode(), b64decode(value), partition=number)
        for key, value in stored["state"].items()
        for number in (range(count) if key[:4] == "pack" else [partition(key.split("\0")[2])])
    ]
    for case_id, value, texts in stored["events"]:
        headers = {name: text.encode() for name, text in texts.items()}
        messages.append(Message(site.topics.events, case_id.encode(), b64decode(value), headers))
    await site.log.append(messages)


async def carries_on(site, stored):
    # Sent during the upgrade, behind each case's transfer, which 0.1.0 had left unread.
    await site.send(*(document("departure.triggered", 80, case_id=c, units=["V"]) for c in CASES))
    async with running(site.config, [ingest.run, rules.run]):
        cleared = await site.expect(None, "alert.cleared", 6)
        assert {one.case_id: one.alert_id for one in cleared} == stored["alerts"]
        alerts = await site.expect(None, "alert.raised", 8)
        late = {one.case_id for one in alerts if one.rule != "unit_not_departed"}
        assert late == {"c5", "c6"}
        sent = [(e.case_id, e.type) for e in await site.received("crra") if e.source == "cta"]
        for case_id in CASES[:4]:
            types = [type for its, type in sent if its == case_id]
            assert types == ["transfer.started", "departure.triggered"]

        await site.send(document("case.linked", 200, case_id="c5", other_case_id="c1"))

        async def withdrawn():
            cleared = of_type(await site.received(), "alert.cleared")
            return [one for one in cleared if one.rule == "transfer_missing"]

        [one] = await until(withdrawn)
        assert (one.case_id, one.aliases, one.reason) == ("c1", ("c5",), "withdrawn")
    state = {(r.partition, r.key): r.value for r in await site.records(site.topics.state)}
    kept = {place for place, value in state.items() if value}
    assert {at for at, key in kept if key[:4] == b"case"} == {site.config.partition_of("cta")}
    assert not [key for _, key in kept if key.startswith(b"unread")]


async def test_the_cases_of_0_1_0_keep_their_timers_and_can_be_linked(tmp_path, bootstrap):
    site, stored = Site(tmp_path, bootstrap, SITE.format(0)), sample("0.1.0")
    async with site.connected():
        await as_released(site, stored)
        await carries_on(site, stored)


@pytest.mark.parametrize("taken", [False, True], ids=["lost", "answer lost"])
async def test_a_handover_survives_the_failure_of_each_commit(tmp_path, kafka, monkeypatch, taken):
    commit, failed = KafkaLease.commit, set()

    async def failing_once(lease, messages):
        keys = frozenset(m.key for m in messages if m.topic.endswith("state"))
        if keys in failed or not any(key[:4] in (b"pack", b"move", b"unre") for key in keys):
            return await commit(lease, messages)
        failed.add(keys)
        await (commit(lease, messages) if taken else asyncio.sleep(0))
        raise LogError("planted")

    monkeypatch.setattr(KafkaLease, "commit", failing_once)
    site, stored = Site(tmp_path, kafka, SITE.format(1)), sample("0.1.0")
    async with site.connected():
        await as_released(site, stored)
        await carries_on(site, stored)
    assert len(failed) >= 5


def test_the_linked_cases_of_0_2_0():
    state = {key.encode(): b64decode(value) for key, value in sample("0.2.0")["state"].items()}
    cases = open_cases(state, **SETTINGS)
    assert (cases.counts.total(), cases.open_alerts.total()) == (2, 1)
    entries = receive(cases, "departure.triggered", 75, case_id="a", units=["V"])
    [cleared] = of_type(entries, "alert.cleared")
    assert (cleared.case_id, cleared.aliases, cleared.reason) == ("a", ("b",), "met_late")
    assert not receive(cases, "call.updated", 76, case_id="c", other_case_id="a")[0].regrouped
    alerts = of_type(run_out(cases), "alert.raised")
    assert [one.case_id for one in alerts if one.rule == "departure_missing"] == ["c"]
