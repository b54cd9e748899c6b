"""What befalls the brokers and their logs."""

import asyncio
import os
import signal
import time

from aiokafka.protocol.metadata import MetadataRequest
from confluent_kafka.admin import AdminClient

from gateway.log import Partition
from gateway.log.kafka.admin import write_settings
from gateway.log.kafka.cluster import Cluster, Coordinator
from gateway.log.reading import read_all
from tests.chaos.faults.base import fault, logged
from tests.log.helpers import caught_up
from tests.support.kafka import lose_tail
from tests.support.waiting import until


@fault("broker killed and restarted")
async def restart_broker(stage):
    [node] = stage.kafka.nodes
    since = time.time()
    node.kill()
    await logged(stage, "the log failed", since=since)
    await asyncio.to_thread(node.start)


@fault("broker loses its log's tail")
async def lose_input_tail(stage, how):
    """What it loses had been read: nothing may come again, and no new event be skipped."""
    [node], log, topic = stage.kafka.nodes, stage.site.log, stage.topics.input("cta")
    workers, since = stage.fleet.alive(), time.time()
    async with stage.traffic.silenced["cta"]:
        await caught_up(log, stage.topics.group("ingest"), [topic])
        end = (await log.end_offsets([topic]))[topic, 0]
        if how == "regrown":
            await asyncio.gather(*(worker.freeze() for worker in workers))
        node.kill()
        lose_tail(node, topic, end - 50)
        await asyncio.to_thread(node.start)
    if how == "regrown":
        for _ in range(500):
            stage.traffic.send(stage.traffic.closure("cta", "REGROWN"))
        await stage.traffic.confirmed()
        for worker in workers:
            worker.thaw()
    await logged(stage, "log reset", "truncated", topic, since=since)


@fault("a group's offsets expire")
async def lose_offsets(stage, role):
    await asyncio.gather(*(worker.end(signal.SIGTERM) for worker in stage.fleet.alive()))
    admin, since = AdminClient({"bootstrap.servers": stage.kafka.bootstrap}), time.time()

    async def deleted():
        [outcome] = admin.delete_consumer_groups([stage.topics.group(role)]).values()
        return not await asyncio.to_thread(outcome.exception)

    await until(deleted, "the group to be deleted")
    await stage.replace_workers()
    await logged(stage, "log reset", "no_position", since=since)


@fault("leader lost among three brokers")
async def lose_leader(stage, of, how):
    topics = stage.topics

    async def find(cluster):
        cluster.forget()
        if of == "transactions":
            return await cluster.coordinator(Coordinator.TRANSACTION, f"{topics.group('rules')}-0")
        if of == "groups":
            return await cluster.coordinator(Coordinator.GROUP, topics.group("rules"))
        return await cluster.leader(Partition(f"{topics.prefix}.{of}", 0))

    async def in_sync(cluster):
        response = await cluster.persist(lambda: cluster.ask_any(MetadataRequest(None)))
        return all(len(row[4]) == 3 for *_, rows in response.topics for row in rows)

    async def leader():
        async with Cluster(stage.config) as cluster:
            return await cluster.persist(lambda: find(cluster))

    lost = await leader()
    node = stage.kafka.nodes[stage.kafka.ports.index(lost.port)]
    if how == "killed":
        node.kill()
    else:
        os.kill(node.pid, signal.SIGSTOP)
    await stage.traffic.probe()
    assert await leader() != lost
    if how == "killed":
        await asyncio.to_thread(node.start)
    else:
        os.kill(node.pid, signal.SIGCONT)
    async with Cluster(stage.config) as cluster:
        await until(lambda: in_sync(cluster), "three replicas in sync")


@fault("restore after compaction")
async def compact(stage):
    async def stored():
        return {(r.partition, r.offset) async for r in read_all(stage.site.log, stage.topics.state)}

    async def some_are_gone():
        await asyncio.sleep(1)
        return before - await stored()

    eager = {"segment.ms": 1000, "max.compaction.lag.ms": 1000, "delete.retention.ms": 5000}
    async with Cluster(stage.config) as cluster:
        await write_settings(cluster, stage.topics.state, {k: str(v) for k, v in eager.items()})
    before = await stored()
    await until(some_are_gone, "the broker to compact the state")
    await asyncio.gather(*(worker.end() for worker in stage.fleet.alive()))
