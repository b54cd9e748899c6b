import asyncio
import resource
import signal
import sqlite3
import stat
import time
from contextlib import closing, contextmanager

import pytest
from structlog.testing import capture_logs

from gateway.log import LogError, Message
from gateway.log.connect import open_log
from gateway.log.embedded.store import FORMAT, Store
from gateway.log.layout import Layout
from tests.log.helpers import (
    assert_counted_once,
    counter,
    everything,
    numbered,
    process,
    refusal,
    take,
    values,
    worker_process,
)
from tests.support.waiting import until

DAY = 86_400


@pytest.fixture
def backend():
    return "embedded"


@pytest.fixture
def path(config):
    return config.data_file("log.sqlite")


def on_disk(path):
    return b"".join(file.read_bytes() for file in path.parent.glob("log.sqlite*"))


async def test_only_its_owner_can_read_the_files(log, topics, path):
    await log.append(numbered(topics.events, 1))
    modes = {file.name: stat.S_IMODE(file.stat().st_mode) for file in path.parent.iterdir()}
    assert "log.sqlite-wal" in modes
    assert set(modes.values()) == {0o600}


async def test_a_second_process_stands_by_then_takes_over(config, log, topics, spawn):
    with worker_process(config, "first") as first, capture_logs() as lines:
        async with log.read([topics.journal]) as reader:
            await log.append(numbered(topics.events, 5))
            assert await reader.poll(3600), "another process's write wakes a waiting reader"
            spawn(process(log, topics, counter(topics, "second")))
            await until(lambda: lines)
            await log.append(numbered(topics.events, 5, 5))
            await take(reader, 5)
        first.kill()
        await log.append(numbered(topics.events, 5, 10))
        records = await assert_counted_once(log, topics, 15)
    assert [r.headers["worker"] for r in records] == [b"first"] * 10 + [b"second"] * 5
    assert [line["event"] for line in lines] == [
        "another process has this role; standing by",
        "taking over",
    ]


def test_a_replaced_owner_cannot_commit(config, topics, path):
    with closing(Store(path, Layout(config))) as store:
        replaced = store.take_over("group", topics.events)
        store.take_over("group", topics.events)
        with pytest.raises(LogError, match="taken over"):
            store.commit(replaced, numbered(topics.journal, 1), 1)
        assert store.ends() == {}


def test_state_keeps_one_row_a_live_key(config, topics, path):
    with closing(Store(path, Layout(config))) as store:
        store.append(numbered(topics.state, 100, keys=2))
        store.append([Message(topics.state, b"case-0", b"Dupont-Fictif")])
        store.append([Message(topics.state, b"case-0", None)])
        assert values(store.read({topics.state: 0})[0]) == [b"99"]
        assert b"Dupont-Fictif" in on_disk(path)
        store.scrub()
        assert b"Dupont-Fictif" not in on_disk(path)


async def test_the_service_erases_what_is_past_retention(config, topics, path, monkeypatch):
    kept = {topics.journal, topics.state, "other-prefix.events"}
    erased = {topics.input("cta"), topics.events, topics.rejected, topics.status}
    with closing(Store(path, Layout(config))) as store, monkeypatch.context() as patch:
        month_ago = time.time() - 31 * DAY
        patch.setattr(time, "time", lambda: month_ago)
        store.append([Message(topic, b"k", b"kept") for topic in kept])
        store.append([Message(topic, b"k", b"Dupont-Fictif") for topic in erased] * 2500)
    async with open_log(config) as passing_command:
        await passing_command.append([Message(topics.events, b"k", b"recent")])
        assert len(await everything(passing_command, topics.events)) == 2501
    async with open_log(config, setup=True) as log:
        await until(lambda: b"Dupont-Fictif" not in on_disk(path))
        assert values(await everything(log, topics.events)) == [b"recent"]
        assert await log.committed("new", [topics.status]) == {(topics.status, 0): 2500}
        for topic in kept:
            assert values(await everything(log, topic)) == [b"kept"]


@contextmanager
def no_room_past(size):
    """The system refuses to write further into any file, as on a full disk."""
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    handler = signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
        signal.signal(signal.SIGXFSZ, handler)


async def test_a_full_disk_is_an_error_and_a_retry(log, topics, path, spawn):
    await log.append([Message(topics.alerts, None, b"x" * 2_000_000)] * 2)
    await log.append(numbered(topics.events, 20_000))
    with capture_logs() as lines, no_room_past(1_000_000):
        with pytest.raises(LogError, match=r"log\.sqlite: .*disk"):
            await log.append([Message(topics.rejected, None, b"x" * 2_000_000)])
        spawn(process(log, topics, counter(topics)))
        await until(lambda: lines)
    assert "disk" in lines[0]["problem"]
    await assert_counted_once(log, topics, 20_000)
    assert await everything(log, topics.rejected) == []


async def test_a_waiting_write_blocks_neither_the_loop_nor_a_read(log, topics, path):
    await log.append(numbered(topics.alerts, 1))
    with closing(sqlite3.connect(path, isolation_level=None)) as other:
        other.execute("BEGIN IMMEDIATE")
        writing = asyncio.create_task(log.append(numbered(topics.alerts, 1, 1)))
        assert values(await everything(log, topics.alerts)) == [b"0"]
        assert not writing.done()
    await writing
    assert values(await everything(log, topics.alerts)) == [b"0", b"1"]


async def test_a_newer_format_is_refused(config, path):
    Store(path, Layout(config)).close()
    with closing(sqlite3.connect(path)) as database:
        database.execute(f"PRAGMA user_version = {FORMAT + 1}")
    error = await refusal(config)
    assert "newer than this gateway's" in str(error)
    assert not isinstance(error, LogError), "trying again cannot help"


async def test_somebody_elses_file_is_left_alone(config, path):
    with closing(sqlite3.connect(path)) as database:
        database.execute("CREATE TABLE theirs (x)")
    for content in (path.read_bytes(), b"plain text\n" * 100):
        path.write_bytes(content)
        assert "not a log of this gateway" in str(await refusal(config))
        assert path.read_bytes() == content


async def test_a_data_folder_that_cannot_be_made_is_named(config, tmp_path):
    (tmp_path / "file").touch()
    error = await refusal(config.model_copy(update={"data_dir": tmp_path / "file" / "data"}))
    assert str(error) == f"{tmp_path}/file/data/log.sqlite: Not a directory"
