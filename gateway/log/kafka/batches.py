"""Record batches, to and from their bytes."""

import struct
import time
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from aiokafka.record.default_records import DefaultRecordBatch, DefaultRecordBatchBuilder

from gateway.log.port import Message, Partition, Record

_BATCH_BYTES = 512 * 1024
_FORMAT = 2
_ABORT = b"\0\0"
# Base offset, length, leader epoch, then the last offset's delta and the time of the append.
_HEADER = struct.Struct(">qii7xi8xq")
_BEFORE_LENGTH = 12


class Identity(NamedTuple):
    """What lets a broker drop a batch sent twice, and refuse a replaced producer's."""

    producer: int
    epoch: int


def encode(
    messages: Iterable[Message], identity: Identity, sequence: int, *, transactional: bool
) -> Iterator[bytes]:
    """The batches for one partition, numbered from `sequence`. A large message goes alone."""
    now = int(time.time() * 1000)

    def start() -> Any:
        return DefaultRecordBatchBuilder(
            _FORMAT, 0, transactional, *identity, sequence % 2**31, _BATCH_BYTES
        )

    builder, count = start(), 0
    for message in messages:
        headers = list(message.headers.items())
        if builder.append(count, now, message.key, message.value, headers) is None:
            yield bytes(builder.build())
            sequence += count
            builder, count = start(), 0
            builder.append(count, now, message.key, message.value, headers)
        count += 1
    yield bytes(builder.build())


class Damage(NamedTuple):
    """A batch that cannot be read, or not to its end."""

    remains: Record
    """Its bytes, as the value of one record."""
    next: int


class Decoded(NamedTuple):
    records: list[Record]
    next: int
    """Past the records, and the markers and aborted records among them."""
    epoch: int | None
    """The leader's, in the last whole batch."""
    damage: Damage | None
    """What stopped the reading at `next`."""


def decode(
    partition: Partition, data: bytes, position: int, aborted: Sequence[Sequence[int]], end: int
) -> Decoded:
    """The committed records from `position` on. `aborted` pairs producers with first offsets."""
    topic, number = partition
    records: list[Record] = []
    upcoming = sorted(aborted, key=lambda transaction: -transaction[1])
    aborting: set[int] = set()
    start, epoch = 0, None
    while start + _HEADER.size <= len(data):
        base, length, written_in, delta, appended = _HEADER.unpack_from(data, start)
        stop = start + max(_BEFORE_LENGTH + length, _HEADER.size)
        if stop > len(data):
            break  # Cut short by the size of the fetch: the next one starts here.
        raw, start = data[start:stop], stop
        try:
            batch = DefaultRecordBatch(raw)
            if not batch.validate_crc():
                raise ValueError("wrong checksum")
            while upcoming and upcoming[-1][1] < batch.next_offset:
                aborting.add(upcoming.pop()[0])
            if batch.is_control_batch:
                # Compaction can leave a control batch with no marker in it.
                if any(marker.key[2:4] == _ABORT for marker in batch):
                    aborting.discard(batch.producer_id)
            elif not (batch.is_transactional and batch.producer_id in aborting):
                for each in batch:
                    if (offset := each.offset) >= position:
                        headers = {name: value or b"" for name, value in each.headers}
                        at = each.timestamp / 1000
                        records.append(
                            Record(topic, number, offset, at, each.key, each.value, headers)
                        )
                        position = offset + 1
            position, epoch = max(position, batch.next_offset), written_in
        except Exception:  # Each codec has errors of its own.
            position = max(position, base)
            # The batch's own header may be wrong too: trust the next one's first.
            whole = start + _HEADER.size <= len(data)
            after = _HEADER.unpack_from(data, start)[0] if whole else base + delta + 1
            at = min(max(appended / 1000, 0), time.time())
            remains = Record(topic, number, position, at, None, raw, {})
            damage = Damage(remains, max(position + 1, min(after, end)))
            return Decoded(records, position, epoch, damage)
    return Decoded(records, position, epoch, None)
