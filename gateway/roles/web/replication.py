"""Keeps access.sqlite and the log's access and audit topics the same.

A row is written to the file first, so that an outage of the log closes no case page, and is then
sent. Whatever the log has, the file takes; whatever the log turns out to lack, the file sends
again. So a new replica, a migrated file and a restored log all need the same one thing.
"""

import asyncio
import json
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from sqlite3 import Connection
from typing import Any, Generic, TypeVar

import structlog
from pydantic import TypeAdapter

from gateway.config import Config
from gateway.log import Log, LogError, Message, Partition, Record, Topics
from gateway.log.reading import read_up_to
from gateway.roles.web import access, audit
from gateway.roles.web.access import Token
from gateway.roles.web.database import Database
from gateway.roles.web.following import Progress, still_there
from gateway.storage import transaction

FORMAT = 1
_AT_ONCE = 500
_SEND_SECONDS = 1
_INDEXED = "sent IS NOT 1"

R = TypeVar("R", Token, audit.Row)
logger = structlog.get_logger()


class Table(Generic[R]):
    """A table of the file, and how its rows go on a topic."""

    def __init__(self, name: str, row: type[R], merge: str, unchanged: str) -> None:
        self.name = name
        self._row: type[R] = row
        self._reader: TypeAdapter[R] = TypeAdapter(row)
        self._merge = f"INSERT INTO {name} VALUES ({'?, ' * len(row._fields)}1) ON CONFLICT {merge}"
        self._sent = f"UPDATE {name} SET sent = 1 WHERE id = :id AND {unchanged}"

    def message(self, topic: str, row: R) -> Message:
        # A revocation has a key of its own, so that compaction never prefers a stale copy to it.
        key = f"{row.id} revoked" if getattr(row, "revoked", None) else row.id
        return Message(
            topic, key.encode(), json.dumps({"version": FORMAT} | row._asdict()).encode()
        )

    def unsent(self, db: Connection, most: int = -1) -> list[R]:
        columns = ", ".join(self._row._fields)
        query = f"SELECT {columns} FROM {self.name} WHERE {_INDEXED} AND sent = 0 LIMIT ?"
        return [self._row(*row) for row in db.execute(query, (most,)).fetchall()]

    def mark_sent(self, db: Connection, rows: Sequence[R]) -> None:
        with transaction(db):
            db.executemany(self._sent, [row._asdict() for row in rows])

    def merge(self, db: Connection, records: Sequence[Record], *, follow: bool = False) -> None:
        with transaction(db):
            db.executemany(self._merge, self._rows(records))
            if follow:
                last = self.name, records[-1].offset, records[-1].appended
                db.execute("REPLACE INTO followed VALUES (?, ?, ?)", last)

    def _rows(self, records: Sequence[Record]) -> Iterator[R]:
        for record in records:
            if record.value is None:
                continue
            try:
                fields: dict[str, Any] = json.loads(record.value)
                if fields["version"] != FORMAT:
                    raise ValueError
                yield self._reader.validate_python([fields[name] for name in self._row._fields])
            except (ValueError, KeyError, TypeError):
                logger.error("not a record of format 1", topic=record.topic, offset=record.offset)

    def last_read(self, db: Connection) -> tuple[int, float] | None:
        query = "SELECT position, appended FROM followed WHERE name = ?"
        return next(iter(db.execute(query, (self.name,)).fetchall()), None)

    def doubt(self, db: Connection) -> None:
        with transaction(db):
            db.execute(f"UPDATE {self.name} SET sent = NULL WHERE sent")
            db.execute("DELETE FROM followed WHERE name = ?", (self.name,))

    def send_the_missing(self, db: Connection) -> None:
        db.execute(f"UPDATE {self.name} SET sent = 0 WHERE {_INDEXED} AND sent IS NULL")


TOKENS = Table(
    "tokens",
    Token,
    "DO UPDATE SET revoked = coalesce(revoked, excluded.revoked),"
    " sent = iif(revoked IS NULL OR excluded.revoked IS NOT NULL, 1, sent)",
    "revoked IS :revoked",
)
AUDIT = Table("audit", audit.Row, "DO UPDATE SET sent = 1 WHERE sent IS NOT 1", "1")


async def _resume(log: Log, topic: str, table: Table[R], file: Database) -> int | None:
    """None if the file cannot show that it followed this very log."""
    # Tokens are few, and compaction may have removed the last one read.
    last = await file.run(table.last_read) if table.name == AUDIT.name else None
    return last[0] + 1 if last and await still_there(log, Partition(topic, 0), *last) else None


class Replica(Generic[R]):
    """One table, in the web role."""

    def __init__(self, log: Log, topic: str, table: Table[R], file: Database) -> None:
        self._log = log
        self._topic = topic
        self._table: Table[R] = table
        self._file = file
        self.progress = Progress(log, topic)
        self.complete = asyncio.Event()
        """Set once the file has held all that the log did."""
        self._written = asyncio.Event()
        self._next_round = asyncio.Event()
        self.sending = True
        """False while the log does not take what is written here."""

    async def follow(self) -> None:
        log, table, file, partition = self._log, self._table, self._file, Partition(self._topic, 0)
        if (start := await _resume(log, self._topic, table, file)) is None:
            await file.run(table.doubt)
        end: int | None = (await log.end_offsets([self._topic]))[partition]
        at = start or 0
        async with log.read([self._topic], {partition: at}) as reader:
            while True:
                records = await reader.poll(0.05 if end is not None else 5)
                before, at = at, reader.positions[partition]
                if at < before or (records and records[0].offset < before):
                    await file.run(table.doubt)
                    raise LogError(f"{self._topic}: the log has lost its latest records")
                if records:
                    await file.run(table.merge, records, follow=True)
                self.progress.reach({0: at})
                if end is not None and at >= end:
                    await file.run(table.send_the_missing)
                    end = None
                    self.complete.set()
                    self._written.set()

    async def send(self) -> None:
        while True:
            with suppress(TimeoutError):  # A command may have written to the file.
                async with asyncio.timeout(_SEND_SECONDS):
                    await self._written.wait()
            self._written.clear()
            this_round, self._next_round = self._next_round, asyncio.Event()
            try:
                while rows := await self._file.run(self._table.unsent, _AT_ONCE):
                    await self._log.append([self._table.message(self._topic, r) for r in rows])
                    await self._file.run(self._table.mark_sent, rows)
                self.sending = True
            except LogError:
                self.sending = False
                raise
            finally:
                this_round.set()

    async def flush(self) -> None:
        """Returns once the log has what was just written, or is known to be out of reach."""
        self._written.set()
        if self.sending:
            try:
                async with asyncio.timeout(_SEND_SECONDS):
                    await self._next_round.wait()
            except TimeoutError:
                self.sending = False


def forget_sign_ins(db: Connection, topic: str) -> list[Message]:
    """Delete those that have expired, and give the messages that delete them from the log."""
    query = "DELETE FROM tokens WHERE via IS NOT NULL AND expires < ? RETURNING id"
    ids = [token_id for (token_id,) in db.execute(query, (time.time(),)).fetchall()]
    return [Message(topic, key.encode(), None) for i in ids for key in (i, f"{i} revoked")]


async def refresh(config: Config, log: Log, *, trail: bool = True) -> None:
    """For a command: bring the file up to date from the log, whether or not the web role runs."""
    topics = Topics(config.topic_prefix)
    with access.opened(config):
        pass
    async with Database(config.data_file(access.FILE), access.SCHEMA) as file:
        await _take(log, topics.access, TOKENS, file)
        if trail:
            await _take(log, topics.audit, AUDIT, file)


async def _take(log: Log, topic: str, table: Table[R], file: Database) -> None:
    start = {Partition(topic, 0): await _resume(log, topic, table, file) or 0}
    batch = []
    async for record in read_up_to(log, start, await log.end_offsets([topic])):
        batch.append(record)
        if len(batch) == _AT_ONCE:
            await file.run(table.merge, batch)
            batch = []
    await file.run(table.merge, batch)


async def share(config: Config, log: Log, *, trail: bool) -> None:
    """For a command: put what it wrote on the log, without waiting for this host's web role.

    Nothing is marked as sent, since that role may have been given another log than the command.
    """
    topics = Topics(config.topic_prefix)
    with access.opened(config) as db:
        messages = [TOKENS.message(topics.access, row) for row in TOKENS.unsent(db)]
        if trail:
            messages += [AUDIT.message(topics.audit, row) for row in AUDIT.unsent(db)]
    await log.append(messages)
