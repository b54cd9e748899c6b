"""One partition's transactional producer. Its id is stable, so starting it fences the last one."""

import asyncio
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any, Self

from aiokafka.protocol.transaction import (
    AddOffsetsToTxnRequest,
    AddPartitionsToTxnRequest,
    EndTxnRequest,
    InitProducerIdRequest,
    TxnOffsetCommitRequest,
)

from gateway.log.kafka.batches import Identity
from gateway.log.kafka.cluster import Cluster, Coordinator, Rows, by_partition, by_topic
from gateway.log.kafka.errors import Code, check
from gateway.log.kafka.offsets import Commit
from gateway.log.kafka.producer import Sender, route
from gateway.log.port import LogError, Message, Partition
from gateway.log.tasks import together

_ABORT_SECONDS = 1


class Transactions:
    def __init__(self, cluster: Cluster, group: str, partition: int) -> None:
        self._cluster = cluster
        self._group = group
        self._id = f"{group}-{partition}"
        self._records = cluster.client()
        self._coordination = cluster.client()
        self._identity = Identity(-1, -1)
        self._sender: Sender | None = None
        self._open = False

    async def __aenter__(self) -> Self:
        """Returns once the predecessor's last transaction is committed or aborted."""
        timeout_ms = int(self._cluster.settings.timeout_seconds * 1000)
        try:
            response = await self._ask(InitProducerIdRequest(self._id, timeout_ms))
        except BaseException:
            self._coordination.close()
            raise
        self._identity = Identity(response.producer_id, response.producer_epoch)
        self._sender = Sender(self._cluster, self._records, self._identity, self._id)
        return self

    async def __aexit__(self, *_: object) -> None:
        try:
            # Left open, it would hold up every reader until it timed out.
            if self._open:
                with suppress(LogError, TimeoutError):
                    async with asyncio.timeout(_ABORT_SECONDS):
                        await self._ask(EndTxnRequest(self._id, *self._identity, False))
        finally:
            self._records.close()
            self._coordination.close()

    async def commit(
        self, messages: Sequence[Message], offsets: Mapping[Partition, Commit]
    ) -> None:
        sender, self._sender = self._sender, None  # It comes back only after a success.
        if sender is None:
            raise LogError(f"{self._id}: an earlier commit failed")
        routed = await route(self._cluster, messages)
        self._open = True
        if routed:
            partitions = by_topic(dict.fromkeys(routed, ()))
            await self._ask(AddPartitionsToTxnRequest(self._id, *self._identity, partitions))
        await together(sender.send(routed), self._add(by_topic(offsets)))
        await self._ask(EndTxnRequest(self._id, *self._identity, True))
        self._open = False
        self._sender = sender
        self._cluster.begun.update((self._group, partition) for partition in offsets)

    async def _add(self, offsets: Rows) -> None:
        if not offsets:
            return
        group = self._group
        await self._ask(AddOffsetsToTxnRequest(self._id, *self._identity, group))
        request = TxnOffsetCommitRequest(self._id, group, *self._identity, offsets)
        await self._ask(request, Coordinator.GROUP)

    async def _ask(self, request: Any, kind: Coordinator = Coordinator.TRANSACTION) -> Any:
        """A request that got no answer is never sent again: its first copy could still arrive,
        and be taken for part of the next transaction. A new epoch makes that copy harmless."""
        name = self._group if kind is Coordinator.GROUP else self._id

        async def attempt() -> Any:
            coordinator = await self._cluster.coordinator(kind, name)
            response = await self._coordination.send(coordinator, request, repeatable=False)
            if not hasattr(response, "errors"):
                check(response.error_code, self._id)
                return response
            errors = [(error, place.topic) for place, (error,) in by_partition(response.errors)]
            # "Not attempted" only says that another partition has the real error.
            for error, topic in sorted(errors, key=lambda pair: pair[0] == Code.NOT_ATTEMPTED):
                check(error, f"{self._id} on {topic}")
            return response

        return await self._cluster.persist(attempt)
