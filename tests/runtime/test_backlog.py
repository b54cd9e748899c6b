from types import SimpleNamespace

import pytest

from gateway.config import Config
from gateway.log import Partition, Topics
from gateway.runtime import backlog as module

TOPICS = Topics()
INPUT = TOPICS.input("cta")


class Watched:
    """A log of which the test sets the offsets and the clock."""

    def __init__(self):
        self.now, self.ends, self.read = 0, {}, {}
        self.backlog = module.Backlog(Config(), self)

    async def end_offsets(self, topics, **_):
        return {Partition(topic, 0): self.ends.get(topic, 0) for topic in topics}

    async def committed(self, _group, topics):
        return {Partition(topic, 0): self.read.get(topic, 0) for topic in topics}

    async def after(self, seconds):
        for _ in range(seconds):
            self.now += 1
            await self.backlog.look()
        return self.backlog.problem()


@pytest.fixture
def log(monkeypatch):
    watched = Watched()
    monkeypatch.setattr(module, "time", SimpleNamespace(monotonic=lambda: watched.now))
    return watched


async def test_a_reader_that_is_always_a_little_behind_is_well(log):
    assert await log.after(1) is None
    for end in range(1, 30):
        log.ends[INPUT], log.read[INPUT] = end, end - 1
        assert await log.after(1) is None


async def test_a_late_record_keeps_the_alarm_on_until_it_is_through(log):
    await log.after(1)
    log.ends[INPUT] = 1
    assert await log.after(8) is None
    assert "waited 8 s for the ingest role" in await log.after(1)
    log.read[INPUT] = log.ends[TOPICS.events] = 1
    assert await log.after(1) == "catching up"
    log.read[TOPICS.events] = 1
    assert await log.after(1) is None


@pytest.mark.parametrize("frozen", [False, True])
async def test_what_came_before_a_start_or_during_a_freeze_may_be_late(log, frozen):
    await log.after(frozen)
    log.now, log.ends[INPUT] = 60, 1
    assert log.backlog.problem()
    assert (await log.after(1), log.backlog.overdue) == ("catching up", [])
