"""A real broker for the tests."""

import os
import struct
from contextlib import contextmanager

import pytest
from confluent_kafka import Producer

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


def lose_tail(node, topic, offset, partition=0):
    """As a power cut does, to a node that is down: it loses the batch at `offset`, and the rest."""
    folder = node.data / f"{topic}-{partition}"
    [segment] = folder.glob("*.log")
    data, place = segment.read_bytes(), 0
    while place < len(data):
        base, length, last = struct.unpack_from(">qi11xi", data, place)
        if base + last >= offset:
            break
        place += 12 + length
    segment.write_bytes(data[:place])
    for derived in (*folder.glob("*index"), *folder.glob("*.snapshot")):
        derived.unlink()


@contextmanager
def open_transaction(bootstrap, topic):
    """A partner's producer that writes one record in a transaction, and then hangs."""
    settings = {"transactional.id": f"{topic}:cad", "transaction.timeout.ms": 600_000}
    producer = Producer({"bootstrap.servers": bootstrap, "retry.backoff.ms": 10, **settings})
    producer.init_transactions(60)
    producer.list_topics(topic, timeout=60)
    producer.begin_transaction()
    producer.produce(topic, b"never committed")
    assert producer.flush(60) == 0
    try:
        yield
    finally:
        producer.abort_transaction(60)
