"""The hub role's memory, on a compacted topic: its dossiers, and the messages yet to be confirmed.

A dossier and the messages written from it are committed together, so a message that is sent again
after a crash is the same message, with the same distributionID. A role that has been replaced can
commit nothing.
"""

import asyncio
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import Literal, NamedTuple, NoReturn

from pydantic import BaseModel, ValidationError

from gateway.config import Format
from gateway.errors import GatewayError
from gateway.events import derived_id
from gateway.formats.hubsante.dossier import Author, Dossier
from gateway.formats.hubsante.envelope import Outgoing
from gateway.log import Lease, LogError, Message

_OUT = b"out/"
TRANSLATED = b"translated"


class Key(NamedTuple):
    partner: str
    exercise: bool
    number: str

    def __bytes__(self) -> bytes:
        return (
            f"case/{self.partner}/{'exercise' if self.exercise else 'real'}/{self.number}".encode()
        )


class Waiting(BaseModel, frozen=True):
    """A message in the outbox."""

    version: Literal[2] = 2
    distribution_id: str
    kind: str
    format: Format
    body: str
    vhost: str
    at: float
    rank: int = 0
    partner: str | None = None
    author: Author | None = None
    transfer: str | None = None
    """The `transfer.started` that it stands for, once the Hub has it."""

    @classmethod
    def of(cls, message: Outgoing, vhost: str, at: float, **more: object) -> "Waiting":
        fields = {
            "kind": message.kind.name,
            "format": message.format,
            "body": message.body.decode(),
        }
        return cls.model_validate(
            fields | more | {"distribution_id": message.distribution_id, "vhost": vhost, "at": at}
        )

    @property
    def key(self) -> bytes:
        return _OUT + derived_id(self.distribution_id).encode()


class Translated(BaseModel):
    """The records that release 0.1.0 translated last, each with the transfer that it started."""

    version: Literal[2] = 2
    records: dict[str, str | None] = {}


class Change:
    """Reads see its own writes. None of them counts until it is committed."""

    def __init__(self, values: dict[bytes, bytes], rank: int) -> None:
        self._values = values
        self.rank = rank
        self.writes: dict[bytes, bytes | None] = {}

    def get(self, key: bytes) -> bytes | None:
        return self.writes.get(key, self._values.get(key))

    def dossier(self, key: Key) -> Dossier:
        """A copy, to be saved."""
        value = self.get(bytes(key))
        return Dossier.model_validate_json(value) if value else Dossier()

    def save(self, key: Key, dossier: Dossier) -> None:
        self.put(bytes(key), dossier)

    def put(self, key: bytes, value: BaseModel) -> None:
        self.writes[key] = value.model_dump_json().encode()

    def post(self, message: Waiting) -> None:
        if self.get(message.key) is None:
            self.rank += 1
            self.put(message.key, message.model_copy(update={"rank": self.rank}))

    def remove(self, message: Waiting) -> None:
        self.writes[message.key] = None


class Store:
    def __init__(self, lease: Lease, topic: str) -> None:
        self._lease = lease
        self._topic = topic
        self._values: dict[bytes, bytes] = {}
        self._written: dict[bytes, float] = {}
        self._outbox: dict[bytes, Waiting] = {}
        self._rank = 0
        self._lock = asyncio.Lock()
        self._dead = asyncio.Event()
        self._cause = ""

    async def restore(self) -> None:
        """Raises GatewayError for what a later release wrote."""
        async for record in self._lease.restore():
            if record.key:
                self._keep(record.key, record.value, record.appended)
        for key, value in self._values.items():
            model = (
                Waiting if key.startswith(_OUT) else Translated if key == TRANSLATED else Dossier
            )
            try:
                model.model_validate_json(value)
            except ValidationError:
                raise GatewayError(
                    f"{self._topic}: holds a record that is not of format 2; upgrade this gateway"
                ) from None
        self._index(dict(self._values))

    def _keep(self, key: bytes, value: bytes | None, at: float) -> None:
        if value is None:
            self._values.pop(key, None)
            self._written.pop(key, None)
        else:
            self._values[key], self._written[key] = value, at

    def _index(self, writes: dict[bytes, bytes | None]) -> None:
        for key, value in writes.items():
            if value is None:
                self._outbox.pop(key, None)
            elif key.startswith(_OUT):
                self._outbox[key] = message = Waiting.model_validate_json(value)
                self._rank = max(self._rank, message.rank)

    @property
    def outbox(self) -> list[Waiting]:
        """In the order of writing."""
        return sorted(self._outbox.values(), key=lambda message: message.rank)

    def older_than(self, instant: float) -> list[bytes]:
        """The keys last written before then, the outbox aside."""
        return [
            key for key, at in self._written.items() if at < instant and key not in self._outbox
        ]

    @asynccontextmanager
    async def change(self) -> AsyncIterator[Change]:
        """One at a time, committed at the end of the block. Raises LogError."""
        async with self._lock:
            if self._dead.is_set():
                raise LogError(self._cause)
            change = Change(self._values, self._rank)
            yield change
            writes = change.writes
            if self._lease.state_lost:
                writes, self._lease.state_lost = self._values | writes, False
            if writes:
                await self._commit(writes)

    async def _commit(self, writes: dict[bytes, bytes | None]) -> None:
        try:
            await self._lease.commit([Message(self._topic, *each) for each in writes.items()])
        except BaseException as error:
            # Even a cancelled commit may have taken effect, so only the log can now be trusted.
            self._cause = str(error) or f"{self._topic}: a commit was interrupted"
            self._dead.set()
            raise
        for key, value in writes.items():
            self._keep(key, value, time.time())
        self._index(writes)

    async def fail_with_the_lease(self) -> NoReturn:
        """Whoever met the failed commit tries again; this is what ends the lease's worker."""
        await self._dead.wait()
        raise LogError(self._cause)
