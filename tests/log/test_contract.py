"""What the port promises, on both logs."""

import asyncio
import time

import pytest

from gateway.log import LogError, Message, Partition
from gateway.log.connect import open_log
from gateway.log.layout import INPUT_BYTES, OWN_BYTES, SHARE
from tests.log.helpers import (
    assert_counted_once,
    caught_up,
    changed,
    copier,
    counter,
    everything,
    numbered,
    on_first_partition,
    process,
    restored,
    stop,
    take,
    values,
    worker_process,
)
from tests.support.waiting import until


@pytest.fixture(params=["embedded", "kafka"])
def backend(request):
    return request.param


async def test_a_record_comes_back_as_it_was_written(log, topics):
    written = [
        Message(topics.alerts, b"\0k", b"\xff\0v", {"é": b"\0", "empty": b""}),
        Message(topics.alerts, None, b""),
        Message(topics.alerts, b"", None),
    ]
    await log.append([])
    await log.append(written)
    records = await everything(log, topics.alerts)
    assert [Message(r.topic, r.key, r.value, r.headers) for r in records] == written
    assert [record.offset for record in records] == [0, 1, 2]
    assert records[0].appended == pytest.approx(time.time(), abs=600)


async def test_a_key_keeps_its_partition_and_its_order(log, topics):
    await log.append(numbered(topics.events, 1500))
    await log.append(numbered(topics.events, 1500, start=1500))
    records = await everything(log, topics.events)
    for case in range(5):
        own = [record for record in records if record.key == b"case-%d" % case]
        assert [int(value) for value in values(own)] == list(range(case, 3000, 5))
        assert len({record.partition for record in own}) == 1


async def test_appends_may_overlap(log, topics):
    await asyncio.gather(*(log.append([message]) for message in numbered(topics.alerts, 30)))
    assert sorted(map(int, values(await everything(log, topics.alerts)))) == list(range(30))


async def test_a_reader_starts_where_it_is_told(log, topics):
    await log.append(numbered(topics.alerts, 3) + numbered(topics.journal, 1, start=7))
    alerts = Partition(topics.alerts, 0)
    async with log.read([topics.alerts, topics.journal], {alerts: 2}) as reader:
        assert sorted(values(await take(reader, 2))) == [b"2", b"7"]
    async with log.read([topics.alerts], {alerts: 99}) as of_a_replaced_log:
        assert values(await take(of_a_replaced_log, 3)) == [b"0", b"1", b"2"]
    async with log.read([topics.alerts], "latest") as reader:
        assert reader.positions == {alerts: 3}
        assert await reader.poll(0.01) == []
        waiting = asyncio.create_task(reader.poll(3600))
        await log.append(numbered(topics.alerts, 1, start=3))
        assert values(await waiting) == [b"3"]
        assert reader.positions == await log.end_offsets([topics.alerts]) == {alerts: 4}


async def test_a_cancelled_poll_loses_nothing(log, topics):
    records = []
    async with log.read([topics.alerts]) as reader:
        for turns, message in enumerate(numbered(topics.alerts, 20)):
            await log.append([message])
            polling = asyncio.create_task(reader.poll(3600))
            for _ in range(turns):
                await asyncio.sleep(0)
            await stop(polling)
            records += [] if polling.cancelled() else polling.result()
        records += await take(reader, 20 - len(records))
    assert values(records) == values(numbered("", 20))


async def test_the_largest_input_fits_on_the_rejected_topic(log, topics):
    payload = b"x" * INPUT_BYTES
    await log.append([Message(topics.input("cta"), None, payload)])
    await log.append([Message(topics.rejected, None, payload, {"notice": b"n" * 16_000})])
    assert values(await everything(log, topics.rejected)) == [payload]
    with pytest.raises(LogError, match=f"the limit is {INPUT_BYTES}"):
        await log.append([Message(topics.input("cta"), None, payload + b"x")])
    with pytest.raises(LogError, match="has no partition 9"):
        await log.append([Message(topics.alerts, None, b"", partition=9)])
    assert values(await everything(log, topics.input("cta"))) == [payload]


async def test_forward_resumes_where_it_stopped(log, topics, spawn):
    group, inputs = topics.group("ingest"), [topics.input("cta"), topics.input("crra")]
    assert set((await log.committed(group, inputs)).values()) == {0}
    for start in (0, 10):
        await log.append(numbered(inputs[0], 5, start) + numbered(inputs[1], 5, start + 5))
        running = spawn(log.forward(group, inputs, copier(topics.events)))
        await caught_up(log, group, inputs)
        await stop(running)
    assert sorted(map(int, values(await everything(log, topics.events)))) == list(range(20))


async def test_a_batch_that_fails_comes_again_and_holds_up_no_other(log, topics, spawn):
    group, inputs = topics.group("ingest"), [topics.input("cta"), topics.input("crra")]
    failing, attempts = True, []

    async def forwarder(records):
        if failing and records[0].topic == inputs[0]:
            attempts.append(values(records))
            raise LogError("not now")
        return await copier(topics.alerts)(records)

    await log.append([Message(inputs[0], None, b"held"), Message(inputs[1], None, b"free")])
    spawn(log.forward(group, inputs, forwarder))
    await until(lambda: len(attempts) > 1)
    assert values(await everything(log, topics.alerts, 1)) == [b"free"]
    assert (await log.committed(group, inputs))[inputs[0], 0] == 0
    failing = False
    await caught_up(log, group, inputs)
    assert values(await everything(log, topics.alerts)) == [b"free", b"held"]


async def test_a_flood_on_one_topic_starves_no_other(log, topics, spawn):
    group, inputs = topics.group("ingest"), [topics.input("cta"), topics.input("crra")]
    batches, other_served = [], asyncio.Event()

    async def forwarder(records):
        batches.append(len(records))
        if records[0].topic == inputs[1]:
            other_served.set()
        await other_served.wait()
        return []

    await log.append(numbered(inputs[0], 10 * SHARE))
    spawn(log.forward(group, inputs, forwarder))
    await until(lambda: batches)
    await log.append(numbered(inputs[1], 1))
    await caught_up(log, group, inputs)
    assert max(batches) <= SHARE
    assert sum(batches) == 10 * SHARE + 1


async def test_a_bug_ends_the_call(log, topics):
    async def broken(_):
        raise ZeroDivisionError

    await log.append(numbered(topics.input("cta"), 1))
    with pytest.raises(ZeroDivisionError):
        await log.forward(topics.group("ingest"), [topics.input("cta")], broken)
    with pytest.raises(ZeroDivisionError):
        await process(log, topics, broken)


async def test_state_and_position_survive_a_stop(log, topics, spawn):
    for start in (0, 20):
        await log.append(numbered(topics.events, 20, start))
        running = spawn(process(log, topics, counter(topics)))
        await assert_counted_once(log, topics, start + 20)
        await stop(running)


async def test_restore_gives_the_last_value_and_forgets_deleted_keys(log, topics):
    async def write(lease):
        assert await restored(lease) == {}
        for pairs in (
            [(b"a", b"1"), (b"b", b"1"), (b"c", b"1"), (b"c", None)],
            [(b"a", b"2"), (b"b", None), (b"d", None), (b"d", b"3")],
        ):
            await lease.commit([Message(topics.state, *pair, partition=0) for pair in pairs])

    await on_first_partition(log, topics, write)
    assert await on_first_partition(log, topics, restored) == {b"a": b"2", b"d": b"3"}


async def test_a_failed_commit_writes_nothing_and_ends_the_lease(log, topics, spawn):
    failures = []

    async def worker(lease):
        if lease.partition or failures:
            await counter(topics)(lease)
        await take(lease, 1)
        lost = [Message(topics.journal, None, b"-1"), Message(topics.state, b"case-0", b"7")]
        for messages in ([*lost, Message(topics.alerts, None, b"x" * (OWN_BYTES + 1))], lost):
            with pytest.raises(LogError) as failure:
                await lease.commit(messages)
            failures.append(failure.value)
        raise failures[0]

    await log.append(numbered(topics.events, 20))
    spawn(process(log, topics, worker))
    await assert_counted_once(log, topics, 20)
    assert "an earlier commit failed" in str(failures[1])


async def test_one_commit_holds_thousands_of_messages(log, topics):
    messages = [Message(topics.journal, None, b"%1000d" % n) for n in range(5000)]
    messages.insert(100, Message(topics.journal, None, b"x" * OWN_BYTES))
    await on_first_partition(log, topics, lambda lease: lease.commit(messages))
    assert values(await everything(log, topics.journal, 5001)) == values(messages)


async def test_the_position_reaches_the_end_offset(log, topics):
    async def work(lease):
        await lease.commit([Message(topics.events, None, b"own", partition=0)])
        await take(lease, 1)
        end = (await log.end_offsets([topics.events]))[topics.events, 0]
        while lease.position < end:
            assert await lease.poll(0.01) == []
        await lease.commit([])

    await on_first_partition(log, topics, work)
    await caught_up(log, topics.group("rules"), [topics.events])


async def test_two_workers_double_nothing_and_one_takes_over(config, log, topics, spawn):
    async with open_log(config) as other:
        first = spawn(process(log, topics, counter(topics, "first")))
        await log.append(numbered(topics.events, 50))
        await everything(log, topics.journal, 1)
        second = spawn(process(other, topics, counter(topics, "second")))
        for start in range(50, 500, 10):
            await log.append(numbered(topics.events, 10, start))
        await stop(first)
        await log.append(numbered(topics.events, 10, 500))
        records = await assert_counted_once(log, topics, 510)
        await stop(second)
    assert {record.headers["worker"] for record in records} == {b"first", b"second"}


async def test_a_worker_killed_at_work_loses_and_doubles_nothing(config, log, topics, spawn):
    with worker_process(changed(config, kafka={"session_seconds": 2}), "killed") as child:
        await log.append(numbered(topics.events, 10))
        await everything(log, topics.journal, 10)
        await log.append(numbered(topics.events, 5000, 10))
        async with log.read([topics.journal]) as reader:
            await take(reader, 11)
        child.kill()
    await log.append(numbered(topics.events, 10, 5010))
    spawn(process(log, topics, counter(topics, "heir")))
    await assert_counted_once(log, topics, 5020)
