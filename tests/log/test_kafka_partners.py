"""What partners' own clients may put on an input topic."""

import time

import pytest
from aiokafka.protocol.produce import ProduceRequest
from aiokafka.record.util import calc_crc32c
from confluent_kafka import KafkaError, Producer
from confluent_kafka.admin import AdminClient

from gateway.log import Message, Partition
from gateway.log.kafka.batches import Identity, decode, encode
from gateway.log.kafka.cluster import Cluster
from gateway.log.layout import INPUT_BYTES, OWN_BYTES
from tests.log.helpers import caught_up, copier, everything, numbered, reconfigure, values

NOBODY = Identity(-1, -1)


def produce(config, topic, payloads, settings=None, **fields):
    """With an independent client. Returns each payload's error."""
    errors = []
    producer = Producer({"bootstrap.servers": config.kafka.bootstrap, **(settings or {})})
    producer.list_topics(topic, timeout=60)
    for payload in payloads:
        producer.produce(topic, payload, on_delivery=lambda e, _: errors.append(e), **fields)
    assert producer.flush(60) == 0
    return errors


@pytest.fixture
def ingest(log, topics, spawn):
    """Copies both inputs to the rejected topic, and returns what is there."""
    group, inputs = topics.group("ingest"), [topics.input("cta"), topics.input("crra")]

    async def run():
        spawn(log.forward(group, inputs, copier(topics.rejected)))
        await caught_up(log, group, inputs)
        return values(await everything(log, topics.rejected))

    return run


@pytest.mark.parametrize("codec", ["gzip", "snappy", "lz4", "zstd"])
async def test_every_codec_is_read(config, log, topics, codec):
    payloads = [b"%d " % n * 100 for n in range(20)]
    # The input topic unpacks batches; the other one keeps them as they came.
    for topic in (topics.input("cta"), topics.alerts):
        produce(config, topic, payloads, {"compression.type": codec}, headers=[("null", None)])
        records = await everything(log, topic)
        assert values(records) == payloads
        assert records[0].headers == {"null": b""}


async def test_the_time_is_the_brokers_not_the_partners(config, log, topics):
    produce(config, topics.input("cta"), [b"v"], timestamp=1000)
    (record,) = await everything(log, topics.input("cta"))
    assert record.appended == pytest.approx(time.time(), abs=600)


async def test_keys_go_where_java_clients_put_them(config, log, topics):
    for message in (messages := numbered(topics.events, 8, keys=8)):
        produce(config, topics.events, [b""], {"partitioner": "murmur2_random"}, key=message.key)
    await log.append(messages)
    places = {(record.key, record.partition) for record in await everything(log, topics.events)}
    assert len(places) == 8
    assert {number for _, number in places} == {0, 1}


async def test_ingest_commits_past_a_partners_markers(config, topics, ingest):
    settings = {"transactional.id": topics.input("cta"), "retry.backoff.ms": 5}
    partner = Producer({"bootstrap.servers": config.kafka.bootstrap, **settings})
    partner.init_transactions(60)
    partner.list_topics(topics.input("cta"), timeout=60)
    for payload in (b"aborted", b"committed", b"aborted"):
        partner.begin_transaction()
        partner.produce(topics.input("cta"), payload)
        partner.flush(60)
        (partner.abort_transaction if payload == b"aborted" else partner.commit_transaction)(60)
    assert await ingest() == [b"committed"]


async def test_a_small_batch_that_unpacks_too_large_is_refused(config, log, topics):
    settings = {"compression.type": "zstd", "message.max.bytes": 10 * OWN_BYTES}
    (error,) = produce(config, topics.input("cta"), [b"\0" * 2 * INPUT_BYTES], settings)
    assert error.code() == KafkaError.MSG_SIZE_TOO_LARGE
    assert await everything(log, topics.input("cta")) == []


async def test_an_input_too_large_to_reject_whole_stops_nothing(config, topics, ingest):
    await reconfigure(config, topics.input("cta"), {"max.message.bytes": str(2 * OWN_BYTES)})
    payloads = [b"x" * (OWN_BYTES + 2000), b"next"]
    produce(config, topics.input("cta"), payloads, {"message.max.bytes": 2 * OWN_BYTES})
    assert await ingest() == [b"x" * INPUT_BYTES, b"next"]


def batch(*messages, base=0):
    (data,) = encode(messages, NOBODY, 0, transactional=False)
    return base.to_bytes(8) + data[8:]


async def test_an_unreadable_batch_is_passed_on_and_stops_nothing(config, log, topics, ingest):
    cta = topics.input("cta")
    data = batch(Message(cta, None, b"before"), Message(cta, None, b"its value", {"name": b""}))
    checked = data[21:].replace(b"name", b"\xff\xfe\xfd\xfc")  # A header's name must be UTF-8.
    data = data[:17] + calc_crc32c(checked).to_bytes(4) + checked
    await log.end_offsets([cta])  # A new topic refuses writes until its leader is ready.
    async with Cluster(config) as cluster:
        response = await cluster.ask_any(ProduceRequest(None, -1, 5000, [(cta, [(0, data)])]))
    assert response.topics[0][1][0][1] == 0
    await log.append([Message(cta, None, b"after")])
    before, remains, after = await ingest()
    assert (before, after) == (b"before", b"after")
    assert b"its value" in remains


def test_a_wrong_checksum_costs_that_batch_alone():
    first, second, third = (batch(*numbered("t", 2, n), base=n) for n in (0, 2, 4))
    # The length of its run of offsets is wrong too, and must not be believed.
    damaged = second[:23] + (1000).to_bytes(4) + second[27:]
    decoded = decode(Partition("t", 0), first + damaged + third, 1, [], 6)
    assert (values(decoded.records), decoded.next) == ([b"1"], 2)
    assert (decoded.damage.remains.value, decoded.damage.next) == (damaged, 4)


def test_a_batch_cut_short_is_left_for_the_next_fetch():
    data = batch(*numbered("t", 2)) + batch(*numbered("t", 2, 2), base=2)
    decoded = decode(Partition("t", 0), data[:-1], 0, [], 4)
    assert (values(decoded.records), decoded.next, decoded.damage) == ([b"0", b"1"], 2, None)


async def test_a_deleted_input_topic_stops_no_other(config, log, topics, spawn):
    admin = AdminClient({"bootstrap.servers": config.kafka.bootstrap})
    admin.delete_topics([topics.input("cta")])[topics.input("cta")].result()
    inputs = [topics.input("cta"), topics.input("crra")]
    await log.append([Message(inputs[1], None, b"v")])
    spawn(log.forward(topics.group("ingest"), inputs, copier(topics.events)))
    assert values(await everything(log, topics.events, 1)) == [b"v"]
