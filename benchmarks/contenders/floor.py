"""The floor: one hop of aiokafka, a transactional copy with an Avro decode and encode."""

import asyncio
import sys
from io import BytesIO
from pathlib import Path

import fastavro
from aiokafka import AIOKafkaConsumer, AIOKafkaProducer

from gateway.config import load_config
from gateway.formats import avro
from gateway.log import Topics

SCHEMAS = {one.header: fastavro.parse_schema(one.schema) for one in avro.CURRENT.values()}


def recoded(value: bytes) -> bytes:
    header, copy = value[:10], BytesIO()
    record = fastavro.schemaless_reader(BytesIO(value[10:]), SCHEMAS[header], None)
    fastavro.schemaless_writer(copy, SCHEMAS[header], record)
    return header + copy.getvalue()


async def copy(path: Path) -> None:
    config = load_config(path)
    topics, group = Topics(config.topic_prefix), f"{config.topic_prefix}.floor"
    routes = {
        topics.input("cta"): topics.output("crra"),
        topics.input("crra"): topics.output("cta"),
    }
    common = {"bootstrap_servers": config.kafka.bootstrap, "retry_backoff_ms": 5}
    consumer = AIOKafkaConsumer(
        *routes,
        group_id=group,
        enable_auto_commit=False,
        isolation_level="read_committed",
        auto_offset_reset="earliest",
        fetch_max_wait_ms=50,
        **common,
    )
    producer = AIOKafkaProducer(transactional_id=group, max_batch_size=512 * 1024, **common)
    async with consumer, producer:
        while True:
            if not (batches := await consumer.getmany(timeout_ms=1000, max_records=2000)):
                continue
            async with producer.transaction():
                sends = [
                    await producer.send(routes[record.topic], recoded(record.value), record.key)
                    for records in batches.values()
                    for record in records
                ]
                offsets = {place: records[-1].offset + 1 for place, records in batches.items()}
                await producer.send_offsets_to_transaction(offsets, group)
                await asyncio.gather(*sends)


if __name__ == "__main__":
    asyncio.run(copy(Path(sys.argv[1])))
