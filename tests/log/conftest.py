import asyncio

import pytest

from gateway.config import Config
from gateway.log import Topics
from gateway.log.connect import open_log
from tests.log.helpers import own_prefix


@pytest.fixture
def backend():
    """A module that is about one log overrides this."""
    return "kafka"


@pytest.fixture
def config(request, backend, tmp_path):
    bootstrap = request.getfixturevalue("kafka") if backend == "kafka" else None
    return Config(
        data_dir=tmp_path,
        topic_prefix=own_prefix(),
        kafka={"bootstrap": bootstrap, "partitions": 2},
    )


@pytest.fixture
def topics(config):
    return Topics(config.topic_prefix)


@pytest.fixture
async def log(config):
    async with open_log(config, setup=True) as opened:
        yield opened


@pytest.fixture
async def spawn(log):
    """Runs a coroutine until the end of the test, and fails the test if it failed."""
    tasks = []

    def start(coroutine):
        tasks.append(asyncio.create_task(coroutine))
        return tasks[-1]

    yield start
    for task in tasks:
        task.cancel()
    for outcome in await asyncio.gather(*tasks, return_exceptions=True):
        if isinstance(outcome, Exception):
            raise outcome
