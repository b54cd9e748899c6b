"""Kafka's part of a backup: the topics that cannot be rebuilt, and the input not yet judged.

Each is an Avro container file in the archive, named without the topics' prefix.
"""

import asyncio
import time
import zipfile
from collections.abc import Iterator
from contextlib import aclosing
from typing import Any

import fastavro

from gateway.config import Config
from gateway.errors import GatewayError
from gateway.log import Log, Message, Offsets, Partition
from gateway.log.connect import open_log
from gateway.log.layout import SHARE, Layout
from gateway.log.reading import read_up_to

_TRIES = 200
_BATCH_BYTES = 1024 * 1024
_RECORD = {
    "type": "record",
    "name": "Record",
    "fields": [
        {"name": "partition", "type": "int"},
        {"name": "appended", "type": "double"},
        {"name": "key", "type": ["null", "bytes"]},
        {"name": "value", "type": ["null", "bytes"]},
        {"name": "headers", "type": {"type": "map", "values": "bytes"}},
    ],
}


def _kept(layout: Layout) -> list[str]:
    topics = layout.topics
    return [topics.state, topics.journal, topics.rejected, topics.access, topics.audit, topics.hub]


async def save(archive: zipfile.ZipFile, config: Config) -> list[str]:
    layout, notes = Layout(config), []
    waiting = [*layout.senders, layout.topics.events]
    async with open_log(config) as log:
        # Earlier than the cut, so an event may be saved twice, and is never missed.
        start = dict(await log.committed(layout.topics.group("ingest"), list(layout.senders)))
        judged, cut = await _between_transactions(log, layout)
        start |= judged
        ends = {**await log.end_offsets([*waiting, *_kept(layout)]), **cut}
        for topic in (*_kept(layout), *waiting):
            name = f"topics/{topic.removeprefix(config.topic_prefix + '.')}.avro"
            own = {place: end for place, end in ends.items() if place.topic == topic}
            begin = {place: offset for place, offset in start.items() if place in own}
            if count := await _save_topic(archive, name, log, begin, own):
                notes.append(f"saved {topic}: {count:,} records")
    return notes


async def _between_transactions(log: Log, layout: Layout) -> tuple[Offsets, Offsets]:
    """The rules role's position, and the ends of its state and journal, all as of one commit."""
    topics = layout.topics
    written = [topics.state, topics.journal]
    for _ in range(_TRIES):
        ends = await log.end_offsets(written)
        judged = await log.committed(topics.group("rules"), [topics.events])
        if ends == await log.end_offsets(written, uncommitted=True):
            return judged, ends
        await asyncio.sleep(0.05)
    raise GatewayError(f"{topics.state}: never still for long enough to be copied; try again")


async def _save_topic(
    archive: zipfile.ZipFile, name: str, log: Log, start: Offsets, ends: Offsets
) -> int:
    count = 0
    with archive.open(name, "w", force_zip64=True) as file:
        writer = fastavro.write.Writer(file, _RECORD)
        async with aclosing(read_up_to(log, start, ends)) as records:
            async for record in records:
                if record.offset < ends[Partition(record.topic, record.partition)]:
                    writer.write(record._asdict() | {"headers": dict(record.headers)})
                    count += 1
        writer.flush()
    return count


async def restore(archive: zipfile.ZipFile, config: Config) -> list[str]:
    """Into topics that have never been written to."""
    layout, notes = Layout(config), []
    copies = {
        f"{config.topic_prefix}.{name.removeprefix('topics/').removesuffix('.avro')}": name
        for name in archive.namelist()
        if name.startswith("topics/")
    }
    async with open_log(config, setup=True) as log:
        ends = await log.end_offsets([*_kept(layout), layout.topics.status], uncommitted=True)
        for place in (place for place, end in ends.items() if end):
            raise GatewayError(
                f"{place.topic} is not empty, and a topic is never overwritten: stop the gateway, "
                "then delete its topics and groups, or set another topic_prefix"
            )
        for topic, name in copies.items():
            if topic not in layout.names:
                notes.append(f"NOT restored, as its partner is not configured: {topic}")
                continue
            # Written again, an old call would look new.
            hours = config.retention.case_hours if layout.is_input(topic) else None
            seconds = hours * 3600 if hours else layout.retention(topic)
            oldest, count = time.time() - seconds if seconds else 0, 0
            partitions = len(await log.end_offsets([topic]))
            with archive.open(name) as file:
                fresh = (r for r in _records(file) if r["appended"] >= oldest)
                for batch in _batches(topic, partitions, fresh):
                    await log.append(batch)
                    count += len(batch)
            notes += [f"restored {topic}: {count:,} records"] * bool(count)
    return notes


def _records(file: Any) -> Iterator[dict[str, Any]]:
    return (record for record in fastavro.reader(file) if isinstance(record, dict))


def _batches(
    topic: str, partitions: int, records: Iterator[dict[str, Any]]
) -> Iterator[list[Message]]:
    batch: list[Message] = []
    size = 0
    for one in records:
        if one["partition"] >= partitions:
            raise GatewayError(f"{topic}: the backup has more partitions; raise kafka.partitions")
        batch.append(Message(topic, one["key"], one["value"], one["headers"], one["partition"]))
        size += len(one["value"] or b"")
        if len(batch) == SHARE or size > _BATCH_BYTES:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch
