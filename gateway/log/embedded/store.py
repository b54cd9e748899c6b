"""The SQLite file. Every call blocks, and each is one transaction."""

import os
import sqlite3
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from filelock import FileLock

from gateway.errors import GatewayError
from gateway.log.layout import OWN_BYTES, SHARE, Layout
from gateway.log.port import LogError, Message, Record

FORMAT = 1
_APPLICATION = int.from_bytes(b"GWlg")
_BUSY_SECONDS = 5
_EXPIRED_AT_ONCE = 2000

_SCHEMA = f"""
BEGIN IMMEDIATE;
CREATE TABLE topics (name TEXT PRIMARY KEY, next INTEGER NOT NULL) WITHOUT ROWID;
CREATE TABLE records (
    topic TEXT NOT NULL, position INTEGER NOT NULL, appended REAL NOT NULL,
    compacted INTEGER NOT NULL, key BLOB, headers BLOB NOT NULL, value BLOB,
    UNIQUE (topic, position)
);
CREATE UNIQUE INDEX last_value ON records (topic, key) WHERE compacted;
CREATE TABLE commits (
    name TEXT NOT NULL, topic TEXT NOT NULL, epoch INTEGER NOT NULL, next INTEGER NOT NULL,
    PRIMARY KEY (name, topic)
) WITHOUT ROWID;
PRAGMA application_id = {_APPLICATION};
PRAGMA user_version = {FORMAT};
COMMIT;
"""


class Owner(NamedTuple):
    """Only the latest epoch of a group may commit on a topic."""

    group: str
    topic: str
    epoch: int


def lock_beside(path: Path, name: str) -> FileLock:
    """The system releases it when its process dies."""
    return FileLock(f"{path}.{name}.lock", mode=0o600, thread_local=False)


class Store:
    """One connection, for one thread at a time."""

    def __init__(self, path: Path, layout: Layout) -> None:
        self._path = path
        self._layout = layout
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        with lock_beside(path, "open").acquire(timeout=2 * _BUSY_SECONDS):
            # Closing any descriptor of a live file would drop this process's SQLite locks.
            if not path.exists():
                os.close(os.open(path, os.O_CREAT, 0o600))
            self._db = sqlite3.connect(
                path, timeout=_BUSY_SECONDS, isolation_level=None, check_same_thread=False
            )
            try:
                self._prepare()
            except BaseException:
                self._db.close()
                raise

    def _prepare(self) -> None:
        foreign = GatewayError(f"{self._path}: not a log of this gateway; choose another data_dir")
        try:
            empty = not self._number("SELECT count(*) FROM sqlite_master")
        except sqlite3.DatabaseError as error:
            raise foreign if error.sqlite_errorcode == sqlite3.SQLITE_NOTADB else error from None
        if not empty and self._number("PRAGMA application_id") != _APPLICATION:
            raise foreign
        if (found := self._number("PRAGMA user_version")) > FORMAT:
            raise GatewayError(
                f"{self._path}: format {found} is newer than this gateway's ({FORMAT}); upgrade it"
            )
        for setting in ("journal_mode = WAL", "synchronous = FULL", "secure_delete = ON"):
            self._db.execute(f"PRAGMA {setting}")
        if empty:
            self._db.executescript(_SCHEMA)

    def close(self) -> None:
        self._db.close()

    def _number(self, query: str, *values: object) -> int:
        row = self._db.execute(query, values).fetchone()
        return int(row[0] or 0) if row else 0

    @contextmanager
    def _transaction(self, mode: str = "IMMEDIATE") -> Iterator[None]:
        self._db.execute(f"BEGIN {mode}")
        try:
            yield
            self._db.execute("COMMIT")
        finally:
            if self._db.in_transaction:
                self._db.execute("ROLLBACK")

    def revision(self) -> int:
        """Changes when another connection has written."""
        return self._number("PRAGMA data_version")

    def ends(self) -> dict[str, int]:
        return dict(self._db.execute("SELECT name, next FROM topics"))

    def _end(self, topic: str) -> int:
        return self._number("SELECT next FROM topics WHERE name = ?", topic)

    def _earliest(self, topic: str) -> int:
        query = "SELECT min(position) FROM records WHERE topic = ?"
        (first,) = self._db.execute(query, (topic,)).fetchone()
        return self._end(topic) if first is None else int(first)

    def committed(self, group: str, topics: Sequence[str]) -> dict[str, int]:
        query = "SELECT next FROM commits WHERE name = ? AND topic = ?"
        with self._transaction("DEFERRED"):
            return {t: max(self._number(query, group, t), self._earliest(t)) for t in topics}

    def read(self, positions: Mapping[str, int]) -> tuple[list[Record], dict[str, int]]:
        """A share of each topic, and the positions after it."""
        records = []
        after = {}
        with self._transaction("DEFERRED"):
            for topic, position in positions.items():
                after[topic] = self._end(topic)
                rows = self._db.execute(
                    "SELECT position, appended, key, value, headers FROM records"
                    " WHERE topic = ? AND position >= ? ORDER BY position",
                    (topic, position),
                )
                size = 0
                for count, (offset, appended, key, value, headers) in enumerate(rows):
                    if count == SHARE or size > OWN_BYTES:
                        after[topic] = offset
                        break
                    size += len(value or b"")
                    records.append(Record(topic, 0, offset, appended, key, value, _unpack(headers)))
                rows.close()
        return records, after

    def take_over(self, group: str, topic: str) -> Owner:
        with self._transaction():
            self._db.execute(
                "INSERT INTO commits VALUES (?, ?, 1, 0)"
                " ON CONFLICT (name, topic) DO UPDATE SET epoch = epoch + 1",
                (group, topic),
            )
            query = "SELECT epoch FROM commits WHERE name = ? AND topic = ?"
            return Owner(group, topic, self._number(query, group, topic))

    def append(self, messages: Sequence[Message]) -> dict[str, int]:
        """Returns the new end of each topic written."""
        with self._transaction():
            return self._insert(messages)

    def commit(self, owner: Owner, messages: Sequence[Message], position: int) -> dict[str, int]:
        with self._transaction():
            query = "UPDATE commits SET next = ? WHERE name = ? AND topic = ? AND epoch = ?"
            if not self._db.execute(query, (position, *owner)).rowcount:
                raise LogError(f"{owner.group}: another worker has taken over")
            return self._insert(messages)

    def _insert(self, messages: Sequence[Message]) -> dict[str, int]:
        now = time.time()
        state = self._layout.topics.state
        ends = {topic: self._end(topic) for topic in {message.topic for message in messages}}
        rows = []
        deleted: dict[bytes | None, bool] = {}
        for message in messages:
            self._layout.check_size(message)
            topic, key, value = message.topic, message.key, message.value
            if message.partition:
                raise LogError(f"{topic} has no partition {message.partition}")
            if topic == state:
                if key is None:
                    raise LogError(f"{topic}: a message needs a key")
                deleted[key] = value is None
            rows.append(
                (topic, ends[topic], now, topic == state, key, _pack(message.headers), value)
            )
            ends[topic] += 1
        self._db.executemany("REPLACE INTO records VALUES (?, ?, ?, ?, ?, ?, ?)", rows)
        self._db.executemany(
            "DELETE FROM records WHERE topic = ? AND key = ? AND compacted",
            [(state, key) for key, gone in deleted.items() if gone],
        )
        self._db.executemany("REPLACE INTO topics VALUES (?, ?)", ends.items())
        return ends

    def expire(self) -> bool:
        """Delete some of the oldest records that are past retention. True if there were any."""
        deleted = 0
        with self._transaction():
            for topic in self.ends():
                retention = self._layout.retention(topic)
                if retention is None or not topic.startswith(f"{self._layout.topics.prefix}."):
                    continue
                deleted += self._db.execute(
                    "DELETE FROM records WHERE topic = ? AND position < ? AND appended < ?",
                    (topic, self._earliest(topic) + _EXPIRED_AT_ONCE, time.time() - retention),
                ).rowcount
        return deleted > 0

    def scrub(self) -> None:
        """Empty the write-ahead log, which still holds copies of what was deleted."""
        # Never wait for a reader, such as a backup: writes would wait too.
        self._db.execute("PRAGMA busy_timeout = 50")
        try:
            self._db.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchall()
        finally:
            self._db.execute(f"PRAGMA busy_timeout = {_BUSY_SECONDS * 1000}")


def _pack(headers: Mapping[str, bytes]) -> bytes:
    """Each name and value in turn, after its length on four bytes."""
    parts = [part for name, value in headers.items() for part in (name.encode(), value)]
    return b"".join([len(part).to_bytes(4) + part for part in parts])


def _unpack(data: bytes) -> dict[str, bytes]:
    headers = {}
    start = 0
    while start < len(data):
        middle = start + 4 + int.from_bytes(data[start : start + 4])
        end = middle + 4 + int.from_bytes(data[middle : middle + 4])
        headers[data[start + 4 : middle].decode()] = data[middle + 4 : end]
        start = end
    return headers
