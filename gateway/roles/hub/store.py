"""The hub role's own file: its dossiers, and the messages that the Hub has yet to confirm.

A dossier and the messages written from it are saved together, so a message that is sent again
after a crash is the same message, with the same distributionID.
"""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from gateway.config import Format
from gateway.errors import GatewayError
from gateway.formats.hubsante.dossier import Dossier
from gateway.formats.hubsante.envelope import LIFETIME, Outgoing
from gateway.formats.hubsante.kinds import BY_NAME
from gateway.log import LogError
from gateway.storage import Schema, connect

FILE = "hub.sqlite"
FORMAT = 1
_TABLES = """
CREATE TABLE dossiers (
    case_id TEXT, partner TEXT, exercise INTEGER, dossier TEXT NOT NULL, at REAL NOT NULL,
    PRIMARY KEY (case_id, partner, exercise)
);
CREATE TABLE translated (record TEXT PRIMARY KEY, transfer TEXT, at REAL NOT NULL);
CREATE TABLE outbox (
    rank INTEGER PRIMARY KEY AUTOINCREMENT, distribution_id TEXT UNIQUE NOT NULL,
    kind TEXT NOT NULL, format TEXT NOT NULL, body BLOB NOT NULL, at REAL NOT NULL
);
"""


class Store:
    def __init__(self, database: sqlite3.Connection) -> None:
        self._db = database

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """All its writes are durable at the end, or none is. Raises LogError, as on a full disk."""
        try:
            with self._db:
                yield
        except sqlite3.OperationalError as error:
            raise LogError(f"{FILE}: {error}") from None

    def dossier(self, case_id: str, partner: str, exercise: bool) -> Dossier:
        row = self._db.execute(
            "SELECT dossier FROM dossiers WHERE (case_id, partner, exercise) = (?, ?, ?)",
            (case_id, partner, exercise),
        ).fetchone()
        return Dossier.model_validate_json(row[0]) if row else Dossier()

    def save(
        self, case_id: str, partner: str, exercise: bool, dossier: Dossier, now: float
    ) -> None:
        row = (case_id, partner, exercise, dossier.model_dump_json(), now)
        self._db.execute("INSERT OR REPLACE INTO dossiers VALUES (?, ?, ?, ?, ?)", row)

    def partner_of(self, case_id: str) -> str | None:
        query = "SELECT partner FROM dossiers WHERE case_id = ? ORDER BY at DESC"
        return next((partner for (partner,) in self._db.execute(query, (case_id,))), None)

    def translated(self, record: str) -> tuple[str | None] | None:
        """None for a new record; else the transfer that it started, if it did."""
        query = "SELECT transfer FROM translated WHERE record = ?"
        row: tuple[str | None] | None = self._db.execute(query, (record,)).fetchone()
        return row

    def mark_translated(self, record: str, transfer: str | None, now: float) -> None:
        self._db.execute("INSERT INTO translated VALUES (?, ?, ?)", (record, transfer, now))

    def post(self, message: Outgoing, now: float) -> None:
        self._db.execute(
            "INSERT OR IGNORE INTO outbox VALUES (NULL, ?, ?, ?, ?, ?)",
            (message.distribution_id, message.kind.name, message.format.value, message.body, now),
        )

    def pending(self, most: int) -> list[Outgoing]:
        query = "SELECT distribution_id, kind, format, body FROM outbox ORDER BY rank LIMIT ?"
        return [
            Outgoing(distribution, BY_NAME[kind], Format(form), body)
            for distribution, kind, form, body in self._db.execute(query, (most,))
        ]

    def waiting(self) -> int:
        return int(self._db.execute("SELECT count(*) FROM outbox").fetchone()[0])

    def confirmed(self, message: Outgoing) -> None:
        with self.transaction():
            query = "DELETE FROM outbox WHERE distribution_id = ?"
            self._db.execute(query, (message.distribution_id,))

    def forget(self, now: float, kept_seconds: float) -> int:
        """Apply retention. Returns how many unsent messages had passed their own expiry."""
        with self.transaction():
            for table in ("dossiers", "translated"):
                self._db.execute(f"DELETE FROM {table} WHERE at < ?", (now - kept_seconds,))
            expired = now - LIFETIME.total_seconds()
            count = self._db.execute("DELETE FROM outbox WHERE at < ?", (expired,)).rowcount
        with self.transaction():
            # The write-ahead log still holds copies of what was deleted.
            self._db.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchall()
        return count


@contextmanager
def open_store(path: Path) -> Iterator[Store]:
    """Raises GatewayError."""
    try:
        database = connect(path, Schema(FORMAT, _TABLES), exclusive=True)
    except OSError as error:
        raise GatewayError(f"{path}: {error.strerror or error}") from None
    except sqlite3.Error as error:
        raise GatewayError(f"{path}: {error}; is another hub role running?") from None
    database.isolation_level = "DEFERRED"  # A write begins what `Store.transaction` ends.
    with closing(database):
        yield Store(database)
