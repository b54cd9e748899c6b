"""What the log's tests share. Run as a program, it is a counting worker to kill or freeze."""

import asyncio
import subprocess
import sys
import uuid
from contextlib import contextmanager
from pathlib import Path

import pytest

from gateway.config import Config
from gateway.errors import GatewayError
from gateway.log import Message, Topics
from gateway.log.connect import open_log
from gateway.log.kafka.admin import write_settings
from gateway.log.kafka.cluster import Cluster
from tests.support.waiting import PATIENCE, until


def changed(config, **sections):
    data = config.model_dump()
    return Config.model_validate(data | {k: data[k] | v for k, v in sections.items()})


def own_prefix():
    return f"t{uuid.uuid4().hex[:10]}"


async def reconfigure(config, topic, settings):
    """As an administrator might."""
    async with Cluster(config) as cluster:
        await write_settings(cluster, topic, settings)


async def refusal(config, *, setup=False):
    """Why the log does not open."""
    with pytest.raises(GatewayError) as error:
        async with open_log(config, setup=setup):
            pass
    return error.value


def numbered(topic, count, start=0, keys=5):
    return [Message(topic, b"case-%d" % (n % keys), b"%d" % n) for n in range(start, start + count)]


def values(records):
    return [record.value for record in records]


async def take(source, count):
    records = []
    async with asyncio.timeout(PATIENCE):
        while len(records) < count:
            records += await source.poll(1)
    return records


async def everything(log, topic, at_least=0):
    """All that is committed now, once there are `at_least` records."""
    async with log.read([topic]) as reader, asyncio.timeout(PATIENCE):
        records = await take(reader, at_least)
        ends = await log.end_offsets([topic])
        while any(reader.positions[partition] < end for partition, end in ends.items()):
            records += await reader.poll(0.02)
    return records


async def caught_up(log, group, topics):
    async def reached():
        return await log.committed(group, topics) == await log.end_offsets(topics)

    await until(reached, f"{group} to commit everything")


async def stop(task):
    task.cancel()
    await asyncio.wait([task])


async def restored(lease):
    state = {record.key: record.value async for record in lease.restore()}
    return {key: value for key, value in state.items() if value is not None}


def copier(topic):
    async def forwarder(records):
        return [Message(topic, record.key, record.value) for record in records]

    return forwarder


def process(log, topics, worker):
    return log.process(topics.group("rules"), topics.events, topics.state, worker)


async def on_first_partition(log, topics, work):
    """What `work` returns, given one lease on partition 0."""
    result = asyncio.get_running_loop().create_future()

    async def worker(lease):
        if lease.partition == 0:
            result.set_result(await work(lease))
        await asyncio.Future()

    running = asyncio.create_task(process(log, topics, worker))
    try:
        await asyncio.wait([running, result], timeout=PATIENCE, return_when="FIRST_COMPLETED")
        return running.result() if running.done() else result.result()
    finally:
        await stop(running)


def counter(topics, name="", leases=None):
    """A worker that gives each event its rank within its case, from state."""

    async def worker(lease):
        if leases is not None:
            leases.append(lease.partition)
        counts = {key: int(value) for key, value in (await restored(lease)).items()}
        while True:
            messages = []
            for record in await lease.poll(0.5):
                counts[record.key] = counts.get(record.key, 0) + 1
                rank = b"%d" % counts[record.key]
                headers = {"rank": rank, "worker": name.encode()}
                messages.append(Message(topics.journal, record.key, record.value, headers))
                messages.append(Message(topics.state, record.key, rank, partition=lease.partition))
            await lease.commit(messages)

    return worker


async def assert_counted_once(log, topics, count, keys=5):
    """Of events made by `numbered`: none is lost, doubled or out of order, and state followed."""
    await caught_up(log, topics.group("rules"), [topics.events])
    records = await everything(log, topics.journal, count)
    assert sorted(map(int, values(records))) == list(range(count))
    assert all(int(r.headers["rank"]) == int(r.value) // keys + 1 for r in records)
    for key in {record.key for record in records}:
        numbers = [int(record.value) for record in records if record.key == key]
        assert numbers == sorted(numbers)
    return records


@contextmanager
def worker_process(config, name):
    command = [sys.executable, "-m", "tests.log.helpers", config.model_dump_json(), name]
    with subprocess.Popen(command, cwd=Path(__file__).parents[2]) as child:
        try:
            yield child
        finally:
            child.kill()


async def _count(config, name):
    topics = Topics(config.topic_prefix)
    async with open_log(config) as log:
        await process(log, topics, counter(topics, name))


if __name__ == "__main__":
    asyncio.run(_count(Config.model_validate_json(sys.argv[1]), sys.argv[2]))
