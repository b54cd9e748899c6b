"""Exactly once on a real broker, where clients are known to get it wrong."""

import asyncio
import signal
from contextlib import asynccontextmanager

import pytest
from aiokafka.protocol.commit import OffsetCommitRequest
from aiokafka.protocol.transaction import (
    EndTxnRequest,
    InitProducerIdRequest,
    TxnOffsetCommitRequest,
)
from aiokafka.record.memory_records import MemoryRecords

from gateway.log import LogError, Message, Partition
from gateway.log.kafka import feed
from gateway.log.kafka.allowance import Allowance
from gateway.log.kafka.cluster import Cluster
from gateway.log.kafka.connection import Connection
from gateway.log.kafka.lease import resume, take_over
from gateway.log.kafka.offsets import Commit, Position
from gateway.log.kafka.producer import Sender
from gateway.log.kafka.requests import OffsetFetchRequest
from tests.log.helpers import (
    assert_counted_once,
    caught_up,
    changed,
    copier,
    counter,
    everything,
    numbered,
    process,
    reconfigure,
    restored,
    stop,
    take,
    values,
    worker_process,
)
from tests.support.waiting import until


@pytest.fixture
async def cluster(config, log):
    async with Cluster(config) as opened:
        yield opened


@pytest.fixture
def lease_on(cluster, topics):
    """A lease outside any group, as a worker has that does not know it was replaced."""
    return lambda number=0: take_over(
        cluster,
        topics.group("rules"),
        Partition(topics.events, number),
        topics.state,
        Allowance(10),
    )


@asynccontextmanager
async def left_open(lease, messages):
    """A transaction that has written its messages and gone no further. Yields a way to go on."""
    sent, go_on = asyncio.Event(), asyncio.Event()
    send = Sender.send

    async def send_and_hang(self, routed):
        await send(self, routed)
        sent.set()
        await go_on.wait()

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Sender, "send", send_and_hang)
        committing = asyncio.create_task(lease.commit(messages))
        await sent.wait()

    async def finish():
        go_on.set()
        await committing

    try:
        yield finish
    finally:
        await stop(committing)


def state(topics, key, value):
    return Message(topics.state, key, value, partition=0)


async def test_a_send_that_the_broker_refuses_commits_nothing(config, log, topics, lease_on):
    await reconfigure(config, topics.alerts, {"max.message.bytes": "1000"})
    await log.append([Message(topics.events, None, b"event", partition=0)])
    async with lease_on() as lease:
        await take(lease, 1)
        accepted = [Message(topics.journal, None, b"lost"), state(topics, b"k", b"lost")]
        with pytest.raises(LogError, match=f"{topics.alerts}: a message is larger"):
            await lease.commit([*accepted, Message(topics.alerts, None, b"x" * 2000)])
    async with lease_on() as lease:
        assert (await restored(lease), lease.position) == ({}, 0)
    assert (await log.end_offsets([topics.journal]))[topics.journal, 0] > 0, "written, then aborted"
    assert await everything(log, topics.journal) == []


async def test_a_replaced_worker_can_neither_finish_nor_start_a_commit(log, topics, lease_on):
    await log.append([Message(topics.events, None, b"event", partition=0)])
    async with lease_on() as oldest, lease_on() as older:
        await take(older, 1)
        writes = [Message(topics.journal, None, b"zombie"), state(topics, b"k", b"zombie")]
        async with left_open(older, writes) as finish, lease_on() as owner:
            assert (await restored(owner), owner.position) == ({}, 0)
            for attempt in (finish, lambda: oldest.commit(writes)):
                with pytest.raises(LogError, match="taken over"):
                    await attempt()
            await owner.commit([Message(topics.journal, None, b"owner")])
    assert values(await everything(log, topics.journal, 1)) == [b"owner"]


async def test_a_lease_that_stops_mid_commit_holds_up_no_reader(log, topics, lease_on, cluster):
    cluster.settings = cluster.settings.model_copy(update={"timeout_seconds": 800})
    async with lease_on() as lease, left_open(lease, [Message(topics.journal, None, b"aborted")]):
        await log.append([Message(topics.journal, None, b"later")])
    assert values(await everything(log, topics.journal, 1)) == [b"later"]


async def test_no_offset_is_resumed_from_while_a_transaction_may_change_it(
    log, topics, cluster, lease_on
):
    source = Partition(topics.events, 0)
    await log.append([Message(topics.events, None, b"event", partition=0)])
    async with lease_on() as lease:
        await take(lease, 1)
        async with left_open(lease, [Message(topics.journal, None, b"v")]) as finish:

            async def is_unstable():
                request = OffsetFetchRequest(topics.group("rules"), [(source.topic, [0])], True)
                ((_, ((*_, error, _),), _),) = (await cluster.ask_any(request)).topics
                return error

            await until(is_unstable, "the offset to join the transaction")
            resuming = asyncio.create_task(resume(cluster, topics.group("rules"), source))
            await is_unstable()  # By now the same connection has answered its first try.
            await finish()
            assert (await resuming).offset == 1


def test_the_last_release_s_commits_are_read():
    released = Commit(7, "partitions=4")
    assert (released.position, released.noted("partitions")) == (Position(7), "4")
    assert Position(7, 3, "ab12").commit(partitions=4).position == Position(7, 3, "ab12")


async def test_restore_waits_for_state_behind_another_open_transaction(topics, lease_on):
    async with lease_on(1) as other, left_open(other, [state(topics, b"a", b"1")]) as finish:
        async with lease_on() as lease:
            await lease.commit([state(topics, b"b", b"2")])
        async with lease_on() as lease:
            await finish()
            assert await restored(lease) == {b"a": b"1", b"b": b"2"}


@pytest.mark.parametrize("kind", [EndTxnRequest, TxnOffsetCommitRequest])
async def test_a_request_that_arrives_late_does_no_harm(
    log, topics, cluster, lease_on, monkeypatch, kind
):
    delayed, send = [], Connection.send

    def delay_the_first(self, request, *rest):
        if isinstance(request, kind) and not delayed:
            delayed.append(request)
            raise TimeoutError
        return send(self, request, *rest)

    monkeypatch.setattr(Connection, "send", delay_the_first)
    await log.append([Message(topics.events, None, b"event", partition=0)])
    async with lease_on() as lease:
        await take(lease, 1)
        with pytest.raises(LogError, match="did not answer"):
            await lease.commit([Message(topics.journal, None, b"first")])
    async with lease_on() as lease, left_open(lease, [Message(topics.journal, None, b"half")]):
        await cluster.ask_any(delayed[0])
    async with lease_on() as lease:
        assert lease.position == 0
    assert await everything(log, topics.journal) == []


async def test_an_offset_commit_that_arrives_late_is_put_right(
    log, topics, cluster, spawn, monkeypatch
):
    """Or the timers would wait for input that has been read, until the partner next speaks."""
    commits, send = [], Connection.send

    def note(self, request, *rest):
        if isinstance(request, OffsetCommitRequest):
            commits.append(request)
        return send(self, request, *rest)

    monkeypatch.setattr(Connection, "send", note)
    monkeypatch.setattr("gateway.log.kafka.forwarding._RECOMMIT_SECONDS", 0.5)
    group, source = topics.group("ingest"), topics.input("cta")
    spawn(log.forward(group, [source], copier(topics.journal)))
    for number in range(2):
        await log.append(numbered(source, 1, number))
        await caught_up(log, group, [source])
    assert (await cluster.ask_any(commits[0])).topics == [(source, [(0, 0)])]
    await caught_up(log, group, [source])


async def test_a_batch_whose_answer_is_lost_is_written_once(log, topics, monkeypatch):
    lost, send = [], Connection.send

    async def lose_the_first_answer(self, request, *rest):
        response = await send(self, request, *rest)
        if type(request).__name__ == "ProduceRequest" and not lost:
            lost.append(response)
            raise ConnectionResetError
        return response

    monkeypatch.setattr(Connection, "send", lose_the_first_answer)
    await log.append(numbered(topics.alerts, 3))
    assert lost
    assert values(await everything(log, topics.alerts)) == [b"0", b"1", b"2"]


async def test_forwarding_resumes_with_no_new_producer_id(log, topics, spawn, monkeypatch):
    """A broker gets its ids from the controller, which may be what has just been lost."""
    group, source = topics.group("ingest"), topics.input("cta")
    spawn(log.forward(group, [source], copier(topics.journal)))
    await log.append(numbered(source, 1))
    await caught_up(log, group, [source])
    failures, send, ask = [LogError("no answer")], Sender.send, Cluster.ask_any

    async def send_and_fail(self, routed):
        await send(self, routed)
        if failures and Partition(topics.journal, 0) in routed:
            raise failures.pop()

    def ask_for_no_id(self, request):
        assert not isinstance(request, InitProducerIdRequest)
        return ask(self, request)

    monkeypatch.setattr(Sender, "send", send_and_fail)
    monkeypatch.setattr(Cluster, "ask_any", ask_for_no_id)
    await log.append(numbered(source, 1, 1))
    await caught_up(log, group, [source])
    assert values(await everything(log, topics.journal)) == [b"0", b"1", b"1"]


async def test_restore_after_real_compaction(config, log, topics, lease_on, monkeypatch):
    eager = {"segment.ms": "50", "delete.retention.ms": "1", "min.cleanable.dirty.ratio": "0.0"}
    await reconfigure(config, topics.state, eager)
    empty_markers, decode = [], feed.decode

    def watch(partition, data, *rest):
        batches = MemoryRecords(data)
        while batch := batches.next_batch():
            if batch.is_control_batch and not list(batch):
                empty_markers.append(batch.base_offset)
        return decode(partition, data, *rest)

    monkeypatch.setattr(feed, "decode", watch)
    async with lease_on() as lease:
        await lease.commit([state(topics, b"kept", b"1"), state(topics, b"gone", b"1")])
        await lease.commit([state(topics, b"gone", None)])
        # The marker of a fenced transaction is the one whose empty batch the cleaner keeps.
        async with left_open(lease, [state(topics, b"aborted", b"1")]), lease_on():
            pass

    async def compacted():
        await log.append([state(topics, b"clock", b"now")])
        async with lease_on() as lease:
            keys = {record.key async for record in lease.restore()}
        return empty_markers and b"gone" not in keys

    await until(compacted, "the cleaner to leave a control batch with no marker")
    async with lease_on() as lease:
        assert await restored(lease) == {b"kept": b"1", b"clock": b"now"}


async def test_a_worker_frozen_past_its_session_doubles_nothing(config, log, topics, spawn):
    hasty = changed(config, kafka={"session_seconds": 2})
    with worker_process(hasty, "frozen") as child:
        await log.append(numbered(topics.events, 3000))
        await everything(log, topics.journal, 1)
        child.send_signal(signal.SIGSTOP)
        await log.append(numbered(topics.events, 10, 3000))
        heir = spawn(process(log, topics, counter(topics, "heir")))
        await assert_counted_once(log, topics, 3010)
        child.send_signal(signal.SIGCONT)
        await log.append(numbered(topics.events, 10, 3010))
        await assert_counted_once(log, topics, 3020)
        await stop(heir)
        await log.append(numbered(topics.events, 10, 3020))
        records = await assert_counted_once(log, topics, 3030)
    assert {r.headers["worker"] for r in records if int(r.value) >= 3020} == {b"frozen"}


async def test_a_rebalance_restarts_only_the_partition_that_moves(log, topics, spawn):
    first, second = [], []
    spawn(process(log, topics, counter(topics, leases=first)))
    await until(lambda: len(first) == 2)
    spawn(process(log, topics, counter(topics, leases=second)))
    await until(lambda: second)
    await log.append(numbered(topics.events, 20))
    await assert_counted_once(log, topics, 20)
    assert (sorted(first), second) == ([0, 1], [1])
