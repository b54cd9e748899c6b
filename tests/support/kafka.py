"""A real broker for the tests."""

import os

import pytest

from gateway.log.broker import LocalKafka, missing_tool
from tests.support.needs import missing


def local_kafka(*arguments, **options):
    """A cluster of the test's own, to secure or to break. Use it in a `with` block."""
    if problem := missing_tool():
        missing(problem)
    return LocalKafka(*arguments, **options)


@pytest.fixture(scope="session")
def kafka():
    """The bootstrap address of a broker that all tests share: use a topic prefix of your own."""
    if named := os.environ.get("GATEWAY_TEST_KAFKA"):
        yield named
        return
    with local_kafka(properties={"log.cleaner.backoff.ms": 200}) as broker:
        yield broker.bootstrap
