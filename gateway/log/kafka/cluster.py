"""Which broker to ask, and how long to keep asking."""

import asyncio
import time
from collections import defaultdict
from collections.abc import Awaitable, Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import closing, suppress
from enum import IntEnum
from typing import Any, NamedTuple, Self, TypeVar

from aiokafka.protocol.coordination import FindCoordinatorRequest

from gateway.config import Config
from gateway.config.kafka import addresses
from gateway.errors import GatewayError
from gateway.log.kafka.client import HUNG_UP, Address, Client
from gateway.log.kafka.errors import Busy, Transient, check, failure
from gateway.log.kafka.requests import metadata
from gateway.log.kafka.security import Security
from gateway.log.layout import Layout
from gateway.log.port import LogError, Partition
from gateway.log.resets import Resets

_FIRST_PAUSE = 0.002
_LONGEST_PAUSE = 0.5
_METADATA_SECONDS = 30

T = TypeVar("T")
Rows = list[tuple[str, list[Any]]]
"""As requests and responses list partitions: by topic, each row starting with the number."""


class Coordinator(IntEnum):
    GROUP = 0
    TRANSACTION = 1


class Topic(NamedTuple):
    error: int
    leaders: dict[int, Address | None]
    replicas: int
    id: str
    epochs: dict[int, int]


def by_topic(values: Mapping[Partition, tuple[Any, ...]]) -> Rows:
    """An empty tuple gives the bare partition number."""
    rows = defaultdict(list)
    for (topic, number), value in values.items():
        rows[topic].append((number, *value) if value else number)
    return list(rows.items())


def by_partition(rows: Rows) -> Iterator[tuple[Partition, Sequence[Any]]]:
    for topic, partitions, *_ in rows:
        for number, *value in partitions:
            yield Partition(topic, number), value


class Cluster:
    def __init__(self, config: Config) -> None:
        if not config.kafka.bootstrap:
            raise GatewayError("no Kafka is configured: give --kafka HOST:PORT or kafka.bootstrap")
        self.settings = config.kafka
        self.layout = Layout(config)
        self.brokers: list[Address] = []
        self.resets = Resets()
        self.begun: set[tuple[str, Partition]] = set()
        """Where each group is known to have stored a position, so that its loss shows."""
        self._security = Security(config)
        self._bootstrap = [Address(*each) for each in addresses(config.kafka.bootstrap)]
        self._candidates = list(self._bootstrap)
        self._topics: dict[str, Topic] = {}
        self._topics_expire = 0.0
        self._coordinators: dict[tuple[Coordinator, str], Address] = {}
        self.control = self.client()
        """For short questions only."""

    async def __aenter__(self) -> Self:
        try:
            await self._describe([])
        except BaseException as error:
            self.control.close()
            if HUNG_UP in str(error):  # All that a broker says to a client of the wrong kind.
                raise LogError(f"{error}; do the TLS and SASL settings match its port?") from None
            raise
        return self

    async def __aexit__(self, *_: object) -> None:
        self.control.close()

    def client(self) -> Client:
        return Client(self._security, self.settings.timeout_seconds)

    def own_client(self) -> closing[Client]:
        return closing(self.client())

    async def persist(self, attempt: Callable[[], Awaitable[T]], *, cut: bool = True) -> T:
        """Repeat `attempt` through transient failures, until the timeout.

        Without `cut`, an attempt that is under way by then may finish.
        """
        timeout = self.settings.timeout_seconds
        problem = f"Kafka did not answer within {timeout:g} s"
        pause, deadline = _FIRST_PAUSE, time.monotonic() + timeout
        with suppress(TimeoutError):
            async with asyncio.timeout(timeout if cut else None):
                while time.monotonic() < deadline:
                    try:
                        return await attempt()
                    except Transient as error:
                        problem = str(error)
                        if not isinstance(error, Busy):
                            self.forget()
                    await asyncio.sleep(pause)
                    pause = min(1.5 * pause, _LONGEST_PAUSE)
        raise LogError(problem)

    def forget(self) -> None:
        """Leaders and coordinators may have moved."""
        self._topics.clear()
        self._coordinators.clear()

    async def ask_any(self, request: Any) -> Any:
        """Ask the first broker that answers. One that does not goes to the back of the queue."""
        problems = []
        for address in list(self._candidates):
            try:
                return await self.control.send(address, request)
            except Transient as error:
                problems.append(str(error))
                self._candidates.sort(key=address.__eq__)
        raise Transient("; ".join(sorted(problems)[:3]))

    async def describe(self, names: Iterable[str]) -> dict[str, Topic]:
        """As the cluster sees them now."""
        wanted = list(names)
        return await self.persist(lambda: self._describe(wanted))

    async def _describe(self, names: list[str]) -> dict[str, Topic]:
        response = await self.ask_any(metadata(names))
        brokers = {node: Address(host, port) for node, host, port, *_ in response.brokers}
        self.brokers = list(brokers.values())
        known = [*self.brokers, *self._bootstrap]
        self._candidates = [a for a in dict.fromkeys(self._candidates + known) if a in known]
        topics = {
            name: Topic(
                error,
                {number: brokers.get(leader) for _, number, leader, *_ in partitions},
                min((len(replicas) for _, _, _, _, replicas, *_ in partitions), default=0),
                topic_id,
                {number: epoch for _, number, _, epoch, *_ in partitions},
            )
            for error, name, topic_id, _, partitions, *_ in response.topics
        }
        self._topics |= topics
        return topics

    async def topic(self, name: str, *, fresh: bool = False) -> Topic:
        if (now := time.monotonic()) > self._topics_expire:  # Partitions may have been added.
            self._topics.clear()
            self._topics_expire = now + _METADATA_SECONDS
        topic = self._topics.get(name)
        if topic is None or topic.error or fresh:
            topic = (await self._describe([name]))[name]
        if topic.error:
            raise LogError(str(failure(topic.error, name)))
        if problem := self.repartitioned(name, len(topic.leaders)):
            raise GatewayError(f"{name}: {problem}")
        return topic

    def repartitioned(self, topic: str, count: int) -> str | None:
        """With another count, a case's events would go where its state is not."""
        topics, expected = self.layout.topics, self.settings.partitions
        if count == expected or topic not in (topics.events, topics.state):
            return None
        return (
            f"has {count} partitions but kafka.partitions is {expected}; the count decides where"
            " a case is kept, so it must be the same on the events and state topics, and never"
            " change"
        )

    async def partitions(self, topics: Iterable[str]) -> list[Partition]:
        async def attempt() -> list[Partition]:
            return [Partition(t, n) for t in topics for n in sorted((await self.topic(t)).leaders)]

        return await self.persist(attempt)

    async def leader(self, partition: Partition) -> Address:
        """For use inside `persist`, like `topic`, `leaders` and `coordinator`."""
        if address := (await self.topic(partition.topic)).leaders.get(partition.number):
            return address
        raise Transient(f"{partition.topic}: partition {partition.number} has no leader")

    async def leaders(self, partitions: Iterable[Partition]) -> dict[Address, list[Partition]]:
        led = defaultdict(list)
        for partition in partitions:
            led[await self.leader(partition)].append(partition)
        return led

    async def coordinator(self, kind: Coordinator, name: str) -> Address:
        if address := self._coordinators.get((kind, name)):
            return address
        response = await self.ask_any(FindCoordinatorRequest(name, kind))
        check(response.error_code, name)
        address = self._coordinators[kind, name] = Address(response.host, response.port)
        return address
