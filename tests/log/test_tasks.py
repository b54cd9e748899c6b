import asyncio

import pytest
from structlog.testing import capture_logs

from gateway.log import LogError, tasks
from gateway.log.retry import keep_trying


async def test_a_cancellation_wins_over_a_failure_at_the_same_instant():
    started = asyncio.Event()

    async def fenced():
        try:
            started.set()
            await asyncio.Future()
        finally:
            raise LogError("fenced")

    running = asyncio.create_task(tasks.together(fenced(), asyncio.sleep(3600)))
    await started.wait()
    await tasks.stop([running])
    assert running.cancelled()


async def test_a_worker_that_swallows_a_cancellation_is_still_stopped(monkeypatch):
    monkeypatch.setattr(tasks, "_INSIST_SECONDS", 0.01)

    async def stubborn():
        try:
            await asyncio.Future()
        except asyncio.CancelledError:
            await asyncio.Future()

    running = asyncio.create_task(stubborn())
    await asyncio.sleep(0)
    await tasks.stop([running])
    assert running.cancelled()


async def test_a_lasting_problem_is_logged_once():
    errors = iter([LogError("down"), LogError("down"), LogError("full"), KeyError()])

    async def attempt():
        raise next(errors)

    with capture_logs() as lines, pytest.raises(KeyError):
        await keep_trying(attempt)
    assert [line["problem"] for line in lines] == ["down", "full"]
