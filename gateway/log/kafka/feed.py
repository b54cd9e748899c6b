"""One partition, fetched a little ahead of its reader, and checked to be the log that it was."""

import asyncio
import struct
from collections import deque
from collections.abc import Callable

import structlog

from gateway.log.kafka import offsets
from gateway.log.kafka.allowance import Allowance
from gateway.log.kafka.batches import Decoded, decode
from gateway.log.kafka.client import Client
from gateway.log.kafka.cluster import Cluster, by_partition
from gateway.log.kafka.errors import Code, Transient, check
from gateway.log.kafka.offsets import Isolation, Position
from gateway.log.kafka.requests import FetchRequest
from gateway.log.layout import SHARE
from gateway.log.port import LogError, Partition, Record
from gateway.log.resets import Cause

_FETCH_BYTES = 1024 * 1024
_PAUSE_SECONDS = 1
_DIVERGING_TAG, _DIVERGING = 0, struct.Struct(">iq")

logger = structlog.get_logger()


class Feed:
    def __init__(
        self,
        cluster: Cluster,
        partition: Partition,
        start: Position,
        allowance: Allowance | None,
        strict: bool,
        changed: Callable[[], None],
    ) -> None:
        self.position = start
        self.problem: LogError | None = None
        self._cluster = cluster
        self._partition = partition
        self._allowance = allowance
        self._strict = strict
        self._changed = changed
        self._next = start
        self._doubted: object = None
        """What went wrong once. It is believed if the next fetch finds the same."""
        self._records: deque[Record] = deque()
        self._bytes = 0
        self._drained = asyncio.Event()

    def take(self) -> list[Record]:
        waiting, records, allowance = self._records, [], self._allowance
        room = allowance.bytes if allowance else 2**62
        for _ in range(min(SHARE, len(waiting))):
            records.append(record := waiting.popleft())
            room -= len(record.value or b"")
            if room <= 0 and allowance:
                allowance.reached = True
                break
        self.position = self._next._replace(offset=waiting[0].offset) if waiting else self._next
        if not waiting:
            self._bytes = 0
            self._drained.set()
        return records

    async def follow(self) -> None:
        with self._cluster.own_client() as client:
            while True:
                if len(self._records) >= SHARE or self._bytes >= self._ahead:
                    await self._drain()
                try:
                    await self._cluster.persist(lambda: self._fetch(client), cut=False)
                    self.problem = None
                    self._changed()
                except LogError as error:
                    self.problem = error
                    self._changed()
                    await asyncio.sleep(_PAUSE_SECONDS)

    @property
    def _ahead(self) -> int:
        return 4 * self._allowance.bytes if self._allowance else _FETCH_BYTES

    async def _drain(self) -> None:
        if self._records:
            self._drained.clear()
            await self._drained.wait()

    async def _fetch(self, client: Client) -> None:
        cluster, partition, at = self._cluster, self._partition, self._next
        leader, topic = await cluster.leader(partition), await cluster.topic(partition.topic)
        if at.topic_id not in ("", topic.id):
            return await self._reset(Cause.RECREATED, Position(0, -1, topic.id))
        at = self._next = at._replace(topic_id=topic.id)
        wait, most = cluster.settings.timeout_seconds / 5, self._ahead
        epoch = topic.epochs.get(partition.number, -1)
        wanted = [(topic.id, [(partition.number, epoch, at.offset, at.epoch, -1, most)])]
        limits = int(wait * 1000), 1, most
        request = FetchRequest(-1, *limits, Isolation.COMMITTED, 0, -1, wanted, [], "")
        response = await client.send(leader, request, wait=wait)
        check(response.error_code, partition.topic)
        ((_, (error, end, _, _, aborted, _, data, tags)),) = by_partition(response.topics)
        if error == Code.OFFSET_OUT_OF_RANGE:
            first = (await offsets.earliest(cluster, [partition]))[partition]
            cause = Cause.EXPIRED if at.offset < first else Cause.TRUNCATED
            return await self._reset(cause, Position(first, -1, topic.id))
        check(error, partition.topic)
        if _DIVERGING_TAG in tags:
            common, end = _DIVERGING.unpack_from(tags[_DIVERGING_TAG])
            if end >= 0:
                resumed = Position(min(end, at.offset), common, topic.id)
                return await self._reset(Cause.TRUNCATED, resumed)
        self._bytes += len(data or b"")
        return self._keep(decode(partition, data or b"", at.offset, aborted or (), end))

    async def _reset(self, cause: Cause, resumed: Position) -> None:
        if self._doubted != cause:
            self._doubted = cause
            raise Transient(f"{self._partition.topic}: the brokers may be out of date")
        if self._strict:
            raise LogError(f"{self._partition.topic}: it changed while it was read ({cause})")
        await self._drain()  # What the log has lost was real, and its offsets are of the old log.
        was, self._next, self._doubted = self._next.offset, resumed, None
        self._cluster.resets.report(*self._partition, cause, was=was, resumed=resumed.offset)

    def _keep(self, decoded: Decoded) -> None:
        records, offset, epoch, damage = decoded
        self._records += records
        self._next = Position(
            offset, self._next.epoch if epoch is None else epoch, self._next.topic_id
        )
        if not damage:
            self._doubted = None
        elif self._doubted != offset:
            self._doubted = offset
        elif self._strict:
            raise LogError(f"{self._partition.topic}: the batch at {offset} is unreadable")
        else:
            topic, number = self._partition
            place = {"topic": topic, "partition": number, "offset": offset}
            logger.error("unreadable batch, passed on as one record", **place)
            self._records.append(damage.remains)
            self._next = Position(damage.next, -1, self._next.topic_id)
