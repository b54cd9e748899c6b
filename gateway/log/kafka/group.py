"""Membership of a consumer group: runs a job on each partition that this process is given.

Membership only shares the work out. Two owners at once do no harm, since a transaction is fenced
and a forward may repeat. So jobs carry on through a rebalance, and stop only if they have moved.
"""

import asyncio
import time
from collections.abc import Awaitable, Callable, Iterable, Sequence
from contextlib import suppress
from typing import Any

import structlog
from aiokafka.protocol.commit import OffsetCommitRequest
from aiokafka.protocol.group import (
    HeartbeatRequest,
    JoinGroupRequest,
    LeaveGroupRequest,
    SyncGroupRequest,
)

from gateway.log.kafka.assignment import Member, assign, decode_share, encode_share
from gateway.log.kafka.client import Address, Client
from gateway.log.kafka.cluster import Cluster, Coordinator, by_partition, by_topic
from gateway.log.kafka.errors import Busy, Code, Refused, Transient, check, failure
from gateway.log.kafka.offsets import Commit
from gateway.log.port import LogError, Partition
from gateway.log.retry import Warnings, keep_trying
from gateway.log.tasks import stop, together

_HEARTBEAT_SECONDS = 0.5
_TOPIC_CHECK_SECONDS = 10
_LEAVE_SECONDS = 1
_REJOIN = (Code.REBALANCING, Code.ILLEGAL_GENERATION, Code.UNKNOWN_MEMBER)

logger = structlog.get_logger()

Job = Callable[[Partition], Awaitable[None]]


class Group:
    def __init__(self, cluster: Cluster, name: str, topics: Sequence[str]) -> None:
        self._cluster = cluster
        self._name = name
        self._topics = topics
        self._client = cluster.client()
        self._member = ""
        self._generation = -1
        self._joined = False
        self._partitions: set[Partition] = set()
        self._jobs: dict[Partition, asyncio.Task[None]] = {}
        self._crash: asyncio.Future[None] = asyncio.get_running_loop().create_future()
        self._starting: list[asyncio.Event] = []
        self._hurry = asyncio.Event()
        self._warnings = Warnings("a topic cannot be read; trying again", group=name)

    async def run(self, job: Job) -> None:
        try:
            await together(self._crash, keep_trying(lambda: self._belong(job), group=self._name))
        finally:
            self._client.close()
            await self._stop(self._jobs)
            await self._leave()

    async def commit(self, client: Client, partition: Partition, commit: Commit) -> None:
        """A broker holds a commit for some milliseconds, so the caller brings its connection."""

        async def attempt() -> None:
            offsets = by_topic({partition: commit})
            request = OffsetCommitRequest(self._name, self._generation, self._member, -1, offsets)
            response = await client.send(await self._coordinator(), request)
            ((_, (error,)),) = by_partition(response.topics)
            if error in _REJOIN:
                raise Busy(f"{self._name}: the group is rebalancing")
            check(error, self._name)

        await self._cluster.persist(attempt)
        self._cluster.begun.add((self._name, partition))

    async def _belong(self, job: Job) -> None:
        while True:
            try:
                if not self._joined:
                    await self._own(await self._join(), job)
                    self._joined = True
                await self._beat()
            except Refused as error:
                if error.code not in _REJOIN:
                    raise
                self._joined = False
                if error.code == Code.UNKNOWN_MEMBER:
                    logger.warning("dropped from the group; joining again", group=self._name)
                    self._member = ""
                    await self._stop(self._jobs)
            except Transient:
                self._cluster.forget()
                raise

    async def _own(self, share: set[Partition], job: Job) -> None:
        if share != self._jobs.keys() or not share:
            owned = [f"{topic}-{number}" for topic, number in sorted(share)]
            logger.info("partitions assigned", group=self._name, partitions=owned)
        await self._stop(self._jobs.keys() - share)
        for partition in share - self._jobs.keys():
            self._jobs[partition] = asyncio.create_task(self._work(partition, job))

    async def _stop(self, partitions: Iterable[Partition]) -> None:
        stopping = list(partitions)
        await stop([self._jobs[partition] for partition in stopping])
        for partition in stopping:
            del self._jobs[partition]

    async def _work(self, partition: Partition, job: Job) -> None:
        async def attempt() -> None:
            # Wait for a fresh heartbeat, or a worker back from a pause would fence its successor.
            self._starting.append(confirmed := asyncio.Event())
            self._hurry.set()
            await confirmed.wait()
            await job(partition)

        try:
            await keep_trying(attempt, topic=partition.topic, partition=partition.number)
        except Exception as error:
            if not self._crash.done():
                self._crash.set_exception(error)

    async def _beat(self) -> None:
        """Until the group must be joined again."""
        checked = time.monotonic()
        while self._joined:
            self._hurry.clear()
            waiting = len(self._starting)
            request = HeartbeatRequest(self._name, self._generation, self._member)
            check((await self._send(request)).error_code, self._name)
            for _ in range(waiting):
                self._starting.pop(0).set()
            if time.monotonic() - checked > _TOPIC_CHECK_SECONDS:
                checked = time.monotonic()
                self._joined = await self._existing(self._topics) == self._partitions
            with suppress(TimeoutError):
                async with asyncio.timeout(_HEARTBEAT_SECONDS):
                    await self._hurry.wait()

    async def _join(self) -> set[Partition]:
        self._partitions = await self._existing(self._topics)
        session = self._cluster.settings.session_seconds
        rebalance = 2 * session
        protocols = [("sticky-1", Member(self._topics, self._jobs).encode())]
        timeouts = int(session * 1000), int(rebalance * 1000)
        while True:
            request = JoinGroupRequest(
                self._name, *timeouts, self._member, None, "consumer", protocols
            )
            joined = await self._send(request, rebalance)
            if joined.error_code != Code.MEMBER_ID_REQUIRED:
                break
            self._member = joined.member_id
        check(joined.error_code, self._name)
        self._member, self._generation = joined.member_id, joined.generation_id
        shares = []
        if joined.leader_id == self._member:
            members = {name: Member.decode(data) for name, _, data in joined.members}
            partitions = await self._existing({t for m in members.values() for t in m.topics})
            shares = [(n, encode_share(share)) for n, share in assign(partitions, members).items()]
        request = SyncGroupRequest(self._name, self._generation, self._member, None, shares)
        synced = await self._send(request, rebalance)
        check(synced.error_code, self._name)
        return decode_share(synced.member_assignment)

    async def _existing(self, topics: Iterable[str]) -> set[Partition]:
        """One missing topic does not stop the work on the others."""
        described = await self._cluster.describe(topics)
        for name, topic in described.items():
            if topic.error:
                self._warnings.say(str(failure(topic.error, name)))
        return set(await self._cluster.partitions([n for n, t in described.items() if not t.error]))

    async def _leave(self) -> None:
        """So that the others take over at once, and not when the session runs out."""
        if self._member:
            with suppress(LogError, TimeoutError), self._cluster.own_client() as client:
                async with asyncio.timeout(_LEAVE_SECONDS):
                    request = LeaveGroupRequest(self._name, self._member)
                    await client.send(await self._coordinator(), request)

    async def _coordinator(self) -> Address:
        return await self._cluster.coordinator(Coordinator.GROUP, self._name)

    async def _send(self, request: Any, wait: float = 0) -> Any:
        coordinator = await self._cluster.persist(self._coordinator)
        return await self._client.send(coordinator, request, wait=wait)
