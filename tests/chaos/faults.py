"""The faults. Each returns only once it is seen to have happened, and fails if it is not."""

import asyncio
import json
import os
import signal
import time
from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime

from aiokafka.protocol.metadata import MetadataRequest

from gateway.log import Partition
from gateway.log.kafka.admin import write_settings
from gateway.log.kafka.cluster import Cluster, Coordinator
from gateway.log.reading import read_all, read_up_to
from gateway.log.records import as_message
from tests.chaos.history import Poison
from tests.chaos.launcher import BROKEN_CASES, BROKEN_RULE, REFUSED_SEND, TAKEOVER_STEPS
from tests.support.waiting import until


@dataclass(frozen=True)
class Fault:
    kind: str
    action: Callable
    arguments: tuple

    @property
    def name(self):
        return ", ".join([self.kind, *map(str, self.arguments)])

    async def __call__(self, stage):
        await self.action(stage, *self.arguments)


def fault(kind):
    return lambda action: lambda *arguments: Fault(kind, action, arguments)


async def _logged(stage, *words, since):
    await until(lambda: stage.fleet.said(*words, since=since), f"{words} in a worker's log")


def _victim(stage):
    workers = stage.fleet.alive("rules")
    if stage.config.kafka.bootstrap:
        return stage.random.choice(workers)
    return max(workers, key=lambda worker: worker.said("partition restored"))  # not a standby


# Workers


async def _mourn(stage, worker, died):
    assert await worker.end() == -signal.SIGKILL
    # Half the time a supervisor starts another at once. Else the survivors take over alone.
    if not stage.scenario.timed or stage.random.random() < 0.5:
        await stage.replace_workers()
    await stage.traffic.probe()
    stage.outcome.takeovers.append(time.time() - died)


async def _trap(stage, step, number):
    stage.fleet.set_trap(step, number)
    if step in TAKEOVER_STEPS:  # Bring one about.
        worker = _victim(stage)
        await worker.end(signal.SIGTERM)
        await stage.fleet.start(worker.roles)
    return await stage.fleet.trapped()


@fault("SIGKILL at random")
async def kill(stage):
    await _mourn(stage, _victim(stage), time.time())


@fault("SIGKILL at a commit step")
async def kill_at(stage, step):
    worker = await _trap(stage, step, signal.SIGKILL)
    died = time.time()
    await worker.process.wait()
    await _mourn(stage, worker, died)


@fault("worker frozen past its session")
async def freeze_at(stage, step):
    worker = await _trap(stage, step, signal.SIGSTOP)
    await until(lambda: worker.frozen, f"{worker.name} to freeze")
    await stage.traffic.probe()
    thawed = time.time()
    worker.thaw()
    await until(lambda: worker.said("dropped from the group", since=thawed), "it to find out")
    await until(lambda: worker.said("partition restored", since=thawed), "it to come back")


@fault("worker joins")
async def join(stage):
    """The oldest then makes way for it, as in a rolling upgrade."""
    worker = await stage.fleet.start()
    await until(lambda: worker.said("partition restored"), "it to get a partition")
    assert await stage.fleet.alive()[0].end(signal.SIGTERM) == 0


@fault("worker leaves")
async def leave(stage):
    assert await _victim(stage).end(signal.SIGTERM) == 0
    await stage.traffic.probe()


@fault("send refused in a transaction")
async def refuse_send(stage):
    since = time.time()
    stage.fleet.set_trap(REFUSED_SEND)
    await _logged(stage, REFUSED_SEND, "Kafka error 87", since=since)


# Outages


async def _outlast_every_deadline(stage, role, topics):
    await asyncio.sleep(stage.traffic.longest_delay + stage.config.timers.grace_seconds)
    log = stage.site.log
    read = await log.committed(stage.topics.group(role), topics)
    assert read != await log.end_offsets(topics), "nothing was left waiting"


@fault("outage longer than every deadline")
async def outage(stage, how):
    workers = stage.fleet.alive()
    inputs = [stage.topics.input(name) for name in stage.config.partners]
    await asyncio.gather(*(w.freeze() if how == "frozen" else w.end() for w in workers))
    await _outlast_every_deadline(stage, "ingest", inputs)
    if how == "frozen":
        for worker in workers:
            worker.thaw()


@fault("rules down while ingest runs")
async def rules_down(stage):
    await asyncio.gather(*(worker.end() for worker in stage.fleet.alive("rules")))
    await _outlast_every_deadline(stage, "rules", [stage.topics.events])


@fault("ingest down while rules runs")
async def ingest_down(stage):
    since = time.time()
    await asyncio.gather(*(worker.end() for worker in stage.fleet.alive("ingest")))
    beats = await stage.site.log.end_offsets([stage.topics.status])
    await _outlast_every_deadline(stage, "ingest", [stage.topics.input("cta")])
    assert await stage.site.log.end_offsets([stage.topics.status]) != beats, "rules is not running"
    if stage.config.timers.stall_seconds < stage.traffic.longest_delay:
        await _logged(stage, "input is stalled", since=since)
        await _logged(stage, "alert raised", since=since + stage.config.timers.stall_seconds)
    await stage.recover()
    stage.history.ingest_down.append((since, time.time()))


# Brokers


@fault("broker killed and restarted")
async def restart_broker(stage):
    [node] = stage.kafka.nodes
    since = time.time()
    node.kill()
    await _logged(stage, "the log failed", since=since)
    await asyncio.to_thread(node.start)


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


# The network


@fault("connections cut")
async def cut(stage):
    assert stage.proxy.cut(_victim(stage).name)


@fault("connections delayed")
async def delay(stage, seconds):
    """Beyond the session, it is a partition that heals with all its requests still on their way."""
    proxy, name = stage.proxy, _victim(stage).name
    before, proxy.delays[name] = proxy.delayed[name], seconds
    await asyncio.sleep(max(1, seconds))
    del proxy.delays[name]
    assert proxy.delayed[name] > before


@fault("answer lost")
async def lose_answer(stage, request):
    await stage.proxy.ambush(request)


@fault("request delivered late")
async def deliver_late(stage, request):
    await stage.proxy.ambush(request, late=stage.random.uniform(0.2, 1))


# The embedded log


@fault("full disk")
async def fill_disk(stage):
    since = time.time()
    with stage.disk.full(stage.fleet.alive()) as complaint:
        await _logged(stage, complaint, since=since)
        await asyncio.sleep(1)
    # A process repeats a complaint only once a minute, so the next full disk needs a new one.
    await stage.traffic.probe()
    await _victim(stage).end()


@fault("second process on the file")
async def second_process(stage):
    first, second = _victim(stage), await stage.fleet.start()
    await until(lambda: second.said("standing by", '.rules"'), "it to stand by")
    await stage.traffic.probe()
    assert not second.said("partition restored"), "two processes run the rules"
    assert await first.end(signal.SIGTERM) == 0


# What comes in


@fault("partner's clock wrong")
async def wrong_clock(stage, error):
    """Two calls by that clock: help leaves for one, and only the other may raise an alert."""
    traffic, since, log = stage.traffic, time.time(), stage.site.log
    start = await log.end_offsets([stage.topics.input("cta")])
    traffic.call(traffic.name("CLOCK"), departs=True, clock_error=error)
    call = traffic.call(traffic.name("CLOCK"), clock_error=error)
    await traffic.appear(stage.topics.alerts, [call.case_id], "the alert")
    believed = call.time
    if error > 0:
        await _logged(stage, "dated ahead", since=since)
        records = read_up_to(log, start, await log.end_offsets([stage.topics.input("cta")]))
        arrivals = [r.appended async for r in records if r.key == call.case_id.encode()]
        believed = datetime.fromtimestamp(arrivals[0], UTC)
    traffic.expect(call.case_id, "departure_missing", believed)


@fault("rule throws")
async def throw(stage):
    """The call is delivered, and the other rules still watch it."""
    since = time.time()
    call = stage.traffic.call(stage.traffic.name(BROKEN_CASES), transferred=False)
    stage.history.broken[call.case_id] = BROKEN_RULE
    stage.traffic.expect(call.case_id, "transfer_missing", call.time)
    await _logged(stage, "a rule failed", BROKEN_RULE, since=since)


POISONS = ("noise", "no value", "nested", "huge", "conflict", "internal")


@fault("poison record")
async def poison(stage, kind):
    traffic, topics = stage.traffic, stage.topics
    if kind == "conflict":
        call = traffic.call(traffic.name("CONFLICT"), departs=True)
        traffic.send_unrecorded("cta", as_message(call.model_copy(update={"age": 3}), topics))
        key = call.case_id.encode()
        stage.history.poisons.append(Poison(key, None, "cta"))
    else:
        value = {
            "no value": None,
            "nested": b"[" * 100_000,
            "huge": json.dumps({"type": "call.received", "note": "x" * 900_000}).encode(),
        }.get(kind, stage.random.randbytes(300))
        key = traffic.send_garbled("crra", value, topics.events if kind == "internal" else None)
    await traffic.appear(topics.rejected, [key], "the rejection")
