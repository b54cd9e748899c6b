"""The SQLite file. Every call blocks, and each is one transaction."""

import sqlite3
import time
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from gateway.errors import GatewayError
from gateway.log.layout import OWN_BYTES, SHARE, Layout
from gateway.log.port import LogError, Message, Record
from gateway.storage import ForeignFile, Schema, connect, scrub, transaction

FORMAT = 1
_EXPIRED_AT_ONCE = 2000

_TABLES = """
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
"""
_SCHEMA = Schema(FORMAT, _TABLES, application=int.from_bytes(b"GWlg"))


class Owner(NamedTuple):
    """Only the latest epoch of a group may commit on a topic."""

    group: str
    topic: str
    epoch: int


class Store:
    """One connection, for one thread at a time."""

    def __init__(self, path: Path, layout: Layout) -> None:
        self._layout = layout
        foreign = GatewayError(f"{path}: not a log of this gateway; choose another data_dir")
        try:
            self._db = connect(path, _SCHEMA)
        except ForeignFile:
            raise foreign from None
        except sqlite3.DatabaseError as error:
            raise foreign if error.sqlite_errorcode == sqlite3.SQLITE_NOTADB else error from None

    def close(self) -> None:
        self._db.close()

    def _number(self, query: str, *values: object) -> int:
        row = self._db.execute(query, values).fetchone()
        return int(row[0] or 0) if row else 0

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

    def position(self, group: str, topic: str) -> int:
        return self._number("SELECT next FROM commits WHERE name = ? AND topic = ?", group, topic)

    def committed(self, group: str, topics: Sequence[str]) -> dict[str, int]:
        with transaction(self._db, "DEFERRED"):
            return {t: max(self.position(group, t), self._earliest(t)) for t in topics}

    def read(self, positions: Mapping[str, int]) -> tuple[list[Record], dict[str, int]]:
        """A share of each topic, and the positions after it."""
        records = []
        after = {}
        with transaction(self._db, "DEFERRED"):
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
        with transaction(self._db):
            self._db.execute(
                "INSERT INTO commits VALUES (?, ?, 1, 0)"
                " ON CONFLICT (name, topic) DO UPDATE SET epoch = epoch + 1",
                (group, topic),
            )
            query = "SELECT epoch FROM commits WHERE name = ? AND topic = ?"
            return Owner(group, topic, self._number(query, group, topic))

    def append(self, messages: Sequence[Message]) -> dict[str, int]:
        """Returns the new end of each topic written."""
        with transaction(self._db):
            return self._insert(messages)

    def commit(self, owner: Owner, messages: Sequence[Message], position: int) -> dict[str, int]:
        with transaction(self._db):
            query = "UPDATE commits SET next = ? WHERE name = ? AND topic = ? AND epoch = ?"
            if not self._db.execute(query, (position, *owner)).rowcount:
                raise LogError(f"{owner.group}: another worker has taken over")
            return self._insert(messages)

    def _insert(self, messages: Sequence[Message]) -> dict[str, int]:
        now = time.time()
        ends = {topic: self._end(topic) for topic in {message.topic for message in messages}}
        compacted = {topic for topic in ends if self._layout.is_compacted(topic)}
        rows = []
        deleted: dict[tuple[str, bytes], bool] = {}
        for message in messages:
            self._layout.check_size(message)
            topic, key, value = message.topic, message.key, message.value
            if message.partition:
                raise LogError(f"{topic} has no partition {message.partition}")
            if topic in compacted:
                if key is None:
                    raise LogError(f"{topic}: a message needs a key")
                deleted[topic, key] = value is None
            rows.append(
                (topic, ends[topic], now, topic in compacted, key, _pack(message.headers), value)
            )
            ends[topic] += 1
        self._db.executemany("REPLACE INTO records VALUES (?, ?, ?, ?, ?, ?, ?)", rows)
        self._db.executemany(
            "DELETE FROM records WHERE topic = ? AND key = ? AND compacted",
            [place for place, gone in deleted.items() if gone],
        )
        self._db.executemany("REPLACE INTO topics VALUES (?, ?)", ends.items())
        return ends

    def expire(self) -> bool:
        """Delete some of the oldest records that are past retention. True if there were any."""
        deleted = 0
        with transaction(self._db):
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
        scrub(self._db)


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
