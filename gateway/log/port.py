"""The log that the services run on: ordered, durable, partitioned topics.

Kafka and the embedded SQLite log both implement it, under one contract test suite. Readers see
committed records only. Offsets grow but may have gaps.
"""

from collections.abc import AsyncIterator, Awaitable, Callable, Mapping, Sequence
from contextlib import AbstractAsyncContextManager
from types import MappingProxyType
from typing import TYPE_CHECKING, Literal, NamedTuple, Protocol

from gateway.errors import GatewayError

if TYPE_CHECKING:  # It logs, and the commands that only read files do without that.
    from gateway.log.resets import Reset


class LogError(GatewayError):
    """The log did not answer, or refused. A write may or may not have taken effect."""


class Partition(NamedTuple):
    topic: str
    number: int


Offsets = Mapping[Partition, int]


class Message(NamedTuple):
    """What to write. With no `partition`, equal keys go to the same one."""

    topic: str
    key: bytes | None
    value: bytes | None
    """None deletes the key from a compacted topic."""
    headers: Mapping[str, bytes] = MappingProxyType({})
    partition: int | None = None


class Record(NamedTuple):
    """What was read."""

    topic: str
    partition: int
    offset: int
    appended: float
    """When the log took it, in seconds since the epoch, by the log's own clock."""
    key: bytes | None
    value: bytes | None
    headers: Mapping[str, bytes]


class Reader(Protocol):
    """Follows topics by itself, outside any group. After a reset, its positions may go back."""

    @property
    def positions(self) -> Offsets:
        """The next offset of every partition. Reaches the end offset once all has been read."""

    async def poll(self, timeout: float) -> list[Record]:
        """The next records, as soon as there are any; none after `timeout` seconds.

        Safe to cancel, and to call again after a LogError.
        """


class Lease(Protocol):
    """Sole ownership of one partition of an input topic and of its state topic."""

    state_lost: bool
    """The state topic was recreated. The worker writes all that it holds again, and clears this."""

    @property
    def share(self) -> int:
        """How much work of its own, such as timers, the worker may add to the next commit."""

    @property
    def partition(self) -> int: ...

    @property
    def position(self) -> int:
        """The offset after everything that `poll` has returned or skipped."""

    def restore(self) -> AsyncIterator[Record]:
        """The committed state, oldest first; read it whole before `poll`.

        A key may repeat: its last value counts, and None means that it was deleted.
        """

    async def poll(self, timeout: float) -> list[Record]:
        """The next input records, as soon as there are any. Safe to cancel."""

    async def commit(self, messages: Sequence[Message]) -> None:
        """Write the messages and `position` all together or not at all.

        One at a time, but `poll` may run meanwhile: the position is the one at the call.
        After a LogError the lease is dead: the worker must let the error through.
        """


Forwarder = Callable[[Sequence[Record]], Awaitable[Sequence[Message]]]
Worker = Callable[[Lease], Awaitable[None]]


class Log(Protocol):
    """`forward` and `process` retry until cancelled. The rest raise LogError in bounded time."""

    @property
    def resets(self) -> Sequence["Reset"]:
        """Those that this process has met, oldest first."""

    async def append(self, messages: Sequence[Message]) -> None:
        """Returns once all are durable, in order within each partition."""

    def read(
        self, topics: Sequence[str], start: Offsets | Literal["earliest", "latest"] = "earliest"
    ) -> AbstractAsyncContextManager[Reader]:
        """A partition that `start` leaves out is read from its earliest record."""

    async def forward(self, group: str, topics: Sequence[str], forwarder: Forwarder) -> None:
        """At least once: append what `forwarder` returns for each batch, then commit the batch.

        A batch is a bounded share of one partition. Partitions go side by side, so `forwarder`
        may be running for several at once, and one that is busy or failing holds up no other.
        When all is read, the committed offsets reach the end offsets. If `forwarder` raises
        LogError the batch comes again; any other exception ends the call.
        """

    async def process(self, group: str, topic: str, state_topic: str, worker: Worker) -> None:
        """Exactly once: run `worker` on each partition that this process owns.

        A worker is cancelled when its partition moves away. If it raises LogError it is started
        again on a fresh lease; any other exception ends the call.
        """

    async def end_offsets(self, topics: Sequence[str], *, uncommitted: bool = False) -> Offsets:
        """For every partition, the offset up to which committed records can be read now.

        With `uncommitted`, its true end: past an open transaction, and what waits behind it.
        """

    async def committed(self, group: str, topics: Sequence[str]) -> Offsets:
        """For every partition, where the group would resume: never below the earliest offset."""
