"""What a real cluster and its network do on a bad day, met by a real `gateway serve`."""

import asyncio
import os
import time
from collections import Counter
from unittest.mock import ANY

import pytest
from confluent_kafka import TopicPartition
from confluent_kafka.admin import AdminClient
from pydantic_core import to_json

from gateway.log import LogError, Message
from gateway.log.kafka.admin import create_topics
from gateway.log.kafka.cluster import Cluster
from gateway.runtime.backlog import overdue_now
from tests.chaos.proxy import REQUESTS, Proxy
from tests.log.helpers import caught_up, take, values
from tests.support.command import gateway
from tests.support.kafka import local_kafka, lose_tail, open_transaction
from tests.support.site import Site, live
from tests.support.stories import ARREST, of_type
from tests.support.waiting import until

CARRIERS = "ingest", "rules"
API_VERSIONS = 18


@pytest.fixture
async def site(tmp_path, kafka):
    async with Site(tmp_path, kafka).connected() as connected:
        yield connected


@pytest.fixture
async def proxy(site, kafka, monkeypatch):
    """Between the broker and the processes that the test starts. The test's own log goes direct."""
    async with Proxy(kafka).listening() as listening:
        monkeypatch.setenv("GATEWAY_KAFKA__BOOTSTRAP", listening.bootstrap)
        yield listening


def said(served, words):
    return [line for line in served.logs() if words in line["event"]]


def statuses(count, name="V", **fields):
    return [
        live("unit.status", case_id=f"{name}{n}", unit="VSAV 1", status="03", **fields)
        for n in range(count)
    ]


async def all_read(site):
    topics = site.topics
    await caught_up(site.log, topics.group("ingest"), [topics.input("cta"), topics.input("crra")])
    await caught_up(site.log, topics.group("rules"), [topics.events])


async def test_a_partner_stuck_in_a_transaction_raises_the_alarm(site, kafka):
    topic = site.topics.input("cta")
    with site.serving(*CARRIERS) as served:
        await until(lambda: served.get("/readyz").status_code == 200)
        with open_transaction(kafka, topic):
            await site.send(live("call.received", **ARREST))
            doctor = asyncio.create_task(overdue_now(site.config, site.log))
            problems = await until(lambda: served.get("/readyz").json()["problems"], "the alarm")
            assert topic in problems["input"]
            assert "cta must restart its producer" in problems["input"]
            assert served.metric("gateway_lag_records", stage="ingest") == 2
            await until(lambda: served.metric("gateway_input_blocked", partner="cta"))
            assert [(wait.partner, wait.blocked) for wait in await doctor] == [("cta", True)]

            posted = live("call.received", case_id="HTTP", **ARREST)
            await site.log.append([Message(site.topics.posted("cta"), None, to_json(posted))])
            assert [call.case_id for call in await site.expect("crra", "call.received")] == ["HTTP"]
        await site.expect("crra", "call.received", 2)
        await until(lambda: served.get("/readyz").status_code == 200)
        assert await overdue_now(site.config, site.log) == []


async def test_a_backlog_crosses_a_slow_link(site, proxy, monkeypatch):
    """As 1 Mbit/s is to the default timeout of 10 s, and five times quicker to test."""
    monkeypatch.setenv("GATEWAY_KAFKA__TIMEOUT_SECONDS", "2")
    proxy.bits_per_second = 5_000_000
    for _ in range(6):
        await site.send(*statuses(100, name=os.urandom(4).hex(), note="x" * 1200))
    with site.serving(*CARRIERS):
        await all_read(site)
    assert len(of_type(await site.received("crra"), "unit.status")) == 600


async def test_no_connection_is_left_for_a_firewall_to_drop(site, proxy):
    proxy.idle_seconds = 4
    with site.serving(*CARRIERS):
        await site.send(*statuses(1, "first"))
        await site.expect("crra", "unit.status")
        quiet_until = time.monotonic() + proxy.idle_seconds + 0.5
        await until(lambda: time.monotonic() > quiet_until)
        await site.send(*statuses(1, "second"))
        await site.expect("crra", "unit.status", 2)
    assert proxy.swallowed == 0


async def test_after_a_lost_tail_nothing_is_skipped_or_read_again(tmp_path):
    """The CTA's topic has grown back past the stored position, and the CRRA's has not."""
    with local_kafka() as kafka:
        site, [node] = Site(tmp_path, kafka.bootstrap), kafka.nodes
        cta, crra = site.topics.input("cta"), site.topics.input("crra")
        async with site.connected(), site.log.read([cta]) as follower:
            with site.serving(*CARRIERS) as served:
                for name in "kept", "lost":
                    await site.send(*statuses(3, name), *statuses(3, name, source="crra"))
                await all_read(site)
                await take(follower, 6)
                assert served.stop() == 0
            state, stored = site.topics.state, await site.records(site.topics.state)
            cut = max(record.offset for record in stored if record.partition == 0)
            node.kill()
            lose_tail(node, state, cut)
            for topic in cta, crra:
                lose_tail(node, topic, 3)
            await asyncio.to_thread(node.start)
            with pytest.raises(LogError):  # Its sequence numbers went with the tail.
                await site.send(*statuses(1, "refused"))
            await site.send(*statuses(4, "new"), *statuses(1, "new", source="crra"))
            with site.serving(*CARRIERS) as served:
                await all_read(site)
                assert len(of_type(await site.received("crra"), "unit.status")) == 10
                assert len(of_type(await site.received("cta"), "unit.status")) == 7
                assert len(await site.records(site.topics.events)) == 17
                resets = {r["topic"]: (r["was"], r["resumed"]) for r in said(served, "log reset")}
                assert resets == {cta: (6, 3), crra: (6, 3), state: ANY}
                await until(lambda: served.metric("gateway_log_resets_total") == 3)
            again = await take(follower, 4)
            assert [record.offset for record in again] == [3, 4, 5, 6]
            assert all(b'"new' in value for value in values(again))


async def test_lost_positions_and_unread_records_are_loud(site, kafka):
    admin, topics = AdminClient({"bootstrap.servers": kafka}), site.topics
    with site.serving(*CARRIERS) as served:
        await site.send(*statuses(3))
        await all_read(site)
        assert (served.stop(), said(served, "log reset")) == (0, [])
    admin.delete_consumer_groups([topics.group("rules")])[topics.group("rules")].result()
    await site.send(*statuses(2, "unread"))
    for deleted in admin.delete_records([TopicPartition(topics.input("cta"), 0, 4)]).values():
        deleted.result()
    with site.serving(*CARRIERS) as served:
        await all_read(site)
        resets = said(served, "log reset")
    assert {(r["level"], r["topic"], r["cause"]) for r in resets} == {
        ("error", topics.events, "no_position"),
        ("error", topics.input("cta"), "expired"),
    }
    assert len(of_type(await site.received("crra"), "unit.status")) == 4


async def test_a_recreated_topic_is_noticed(site, kafka, monkeypatch):
    monkeypatch.setenv("GATEWAY_TIMERS__HEARTBEAT_SECONDS", "0.5")
    admin, names = AdminClient({"bootstrap.servers": kafka}), {site.topics.state}
    names.add(site.topics.input("crra"))
    with site.serving(*CARRIERS) as served:
        await site.send(*statuses(2, source="crra"))
        await all_read(site)
        for deleted in admin.delete_topics(list(names)).values():
            deleted.result()
        await until(lambda: not names & admin.list_topics(timeout=60).topics.keys())
        async with Cluster(site.config) as cluster:
            await create_topics(cluster)
        await site.send(*statuses(3, "new", source="crra"))
        await until(lambda: {r["topic"] for r in said(served, "log reset")} == names)
        await site.expect("cta", "unit.status", 5)


async def test_a_passing_error_costs_no_restore(site, proxy):
    refused = Counter()

    def network_exception(kind, answer):
        # The batch is written all the same, so the retry must also be known for a repeat.
        place = answer.find(name := site.topics.output("crra").encode())
        if kind != REQUESTS["Produce"] or place < 0 or refused[kind] == 3:
            return answer
        refused[kind] += 1
        place += len(name) + 8
        return answer[:place] + (13).to_bytes(2) + answer[place + 2 :]

    proxy.alter = network_exception
    with site.serving(*CARRIERS) as served:
        await site.send(*statuses(1))
        await all_read(site)
        assert (refused.total(), said(served, "the log failed")) == (3, [])
    assert len(of_type(await site.received("crra"), "unit.status")) == 1


async def set_up(site):
    return await asyncio.to_thread(gateway, "kafka", "setup", "--config", site.file)


async def test_a_broker_before_3_7_is_refused(site, proxy):
    def of_3_6(kind, answer):
        if kind != API_VERSIONS:
            return answer
        assert answer[14:16] == b"\0\0", "Produce comes first"
        return answer[:18] + (9).to_bytes(2) + answer[20:]

    proxy.alter = of_3_6
    done = await set_up(site)
    assert (done.returncode, "3.7 or later is needed" in done.stderr) == (2, True)


async def test_a_cluster_may_hide_min_insync_replicas(site, proxy):
    proxy.alter = lambda _, answer: answer.replace(b"min.insync.replicas", b"not.shown.to.others")
    done = await set_up(site)
    assert (done.returncode, "does not show min.insync.replicas" in done.stderr) == (0, True)
