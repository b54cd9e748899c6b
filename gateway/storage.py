"""What every SQLite file of the gateway has: a version, and no reader but its owner."""

import errno
import os
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from filelock import FileLock

from gateway.errors import GatewayError

_BUSY_SECONDS = 5
# Unlike a full disk or a busy file, these do not pass by themselves.
_WRONG_PLACE = {
    errno.EACCES,
    errno.EEXIST,
    errno.EISDIR,
    errno.ELOOP,
    errno.ENAMETOOLONG,
    errno.ENOENT,
    errno.ENOTDIR,
    errno.EPERM,
    errno.EROFS,
}


class Schema(NamedTuple):
    version: int
    tables: str
    synchronous: str = "FULL"
    application: int = 0


class ForeignFile(GatewayError):
    """A database that holds something else, or an older format. It was left as it was."""


def lock_beside(path: Path, name: str) -> FileLock:
    """The system releases it when its process dies."""
    return FileLock(f"{path}.{name}.lock", mode=0o600, thread_local=False)


def check_place(path: Path) -> None:
    """Raises GatewayError if this user can never write a database there."""
    advice = "data_dir must be a folder that this user can write to, as must its files"
    try:
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        with lock_beside(path, "open").acquire(blocking=False):
            pass
    except OSError as error:
        if error.errno in _WRONG_PLACE:
            raise GatewayError(f"{error.filename or path}: {error.strerror}; {advice}") from None
    for place, right_kind in (path.parent, Path.is_dir), (path, Path.is_file):
        if place.exists() and not (right_kind(place) and os.access(place, os.R_OK | os.W_OK)):
            raise GatewayError(f"{place}: cannot be written; {advice}")


def connect(path: Path, schema: Schema, *, exclusive: bool = False) -> sqlite3.Connection:
    """Creates the file if need be. Raises OSError, sqlite3.Error or GatewayError.

    The connection begins no transaction by itself. An `exclusive` one keeps every other out until
    it is closed, and does not wait for its turn.
    """
    path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    with lock_beside(path, "open").acquire(timeout=2 * _BUSY_SECONDS):
        # Closing any descriptor of a live file would drop this process's SQLite locks.
        if not path.exists():
            os.close(os.open(path, os.O_CREAT, 0o600))
        patience = 0 if exclusive else _BUSY_SECONDS
        db = sqlite3.connect(path, patience, isolation_level=None, check_same_thread=False)
        try:
            if exclusive:
                db.execute("PRAGMA locking_mode = EXCLUSIVE")
            _prepare(db, path, schema)
        except BaseException:
            db.close()
            raise
    return db


def _prepare(db: sqlite3.Connection, path: Path, schema: Schema) -> None:
    [(tables,)] = db.execute("SELECT count(*) FROM sqlite_master")
    [(application,)] = db.execute("PRAGMA application_id")
    [(found,)] = db.execute("PRAGMA user_version")
    if tables and (found < schema.version or schema.application not in (0, application)):
        raise ForeignFile(f"{path}: not a file of format {schema.version}")
    if found > schema.version:
        raise GatewayError(
            f"{path}: format {found} is newer than this gateway's ({schema.version}); upgrade it"
        )
    db.executescript(
        "PRAGMA journal_mode = WAL; PRAGMA secure_delete = ON;"
        f"PRAGMA synchronous = {schema.synchronous}"
    )
    if not tables:
        db.executescript(
            f"BEGIN IMMEDIATE; {schema.tables} PRAGMA application_id = {schema.application};"
            f"PRAGMA user_version = {schema.version}; COMMIT"
        )


@contextmanager
def transaction(db: sqlite3.Connection, mode: str = "IMMEDIATE") -> Iterator[None]:
    db.execute(f"BEGIN {mode}")
    try:
        yield
        db.execute("COMMIT")
    finally:
        if db.in_transaction:
            db.execute("ROLLBACK")


def scrub(db: sqlite3.Connection) -> None:
    """Empty the write-ahead log, which still holds copies of what was deleted."""
    # Never wait for a reader, such as a backup: writes would wait too.
    db.execute("PRAGMA busy_timeout = 50")
    try:
        db.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchall()
    finally:
        db.execute(f"PRAGMA busy_timeout = {_BUSY_SECONDS * 1000}")
