"""The web role's SQLite files: versioned, private, and used from threads of their own."""

import asyncio
import os
import sqlite3
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from typing import Concatenate, NamedTuple, ParamSpec, Self, TypeVar

from gateway.errors import GatewayError
from gateway.log.embedded.store import lock_beside

P = ParamSpec("P")
T = TypeVar("T")


class StorageError(GatewayError):
    """A file could not be read or written."""


class Unusable(StorageError):
    """The file is damaged, or of an older format."""


class Layout(NamedTuple):
    version: int
    schema: str
    synchronous: str


@contextmanager
def named_errors(path: Path) -> Iterator[None]:
    try:
        yield
    except (sqlite3.DatabaseError, OSError) as error:
        code = getattr(error, "sqlite_errorcode", None)
        kind = Unusable if code in (sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_CORRUPT) else StorageError
        raise kind(f"{path}: {getattr(error, 'strerror', None) or error}") from None


def connect(path: Path, layout: Layout) -> sqlite3.Connection:
    path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    with lock_beside(path, "open").acquire(timeout=10):
        if not path.exists():
            os.close(os.open(path, os.O_CREAT, 0o600))
        db = sqlite3.connect(path, isolation_level=None)
        try:
            _prepare(db, path, layout)
        except BaseException:
            db.close()
            raise
    return db


def _prepare(db: sqlite3.Connection, path: Path, layout: Layout) -> None:
    (found,) = db.execute("PRAGMA user_version").fetchone()
    if found > layout.version:
        raise GatewayError(
            f"{path}: format {found} is newer than this gateway's ({layout.version}); upgrade it"
        )
    if found < layout.version and db.execute("SELECT 1 FROM sqlite_master").fetchall():
        raise Unusable(f"{path}: not a file of format {layout.version}")
    db.executescript(
        "PRAGMA journal_mode = WAL; PRAGMA secure_delete = ON;"
        f"PRAGMA synchronous = {layout.synchronous}"
    )
    if not found:
        db.executescript(f"BEGIN; {layout.schema} PRAGMA user_version = {layout.version}; COMMIT")


@contextmanager
def transaction(db: sqlite3.Connection, mode: str = "IMMEDIATE") -> Iterator[None]:
    db.execute(f"BEGIN {mode}")
    with db:
        yield


class Database:
    """One connection on one thread, so that the event loop never waits for it."""

    def __init__(self, path: Path, layout: Layout) -> None:
        self.path = path
        self._layout = layout
        self._db: sqlite3.Connection | None = None
        self._thread = ThreadPoolExecutor(1, "web")

    async def run(
        self,
        call: Callable[Concatenate[sqlite3.Connection, P], T],
        /,
        *args: P.args,
        **kwargs: P.kwargs,
    ) -> T:
        def work() -> T:
            with named_errors(self.path):
                self._db = self._db or connect(self.path, self._layout)
                return call(self._db, *args, **kwargs)

        return await asyncio.wrap_future(self._thread.submit(work))

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *_: object) -> None:
        closing = self._thread.submit(lambda: self._db.close() if self._db else None)
        self._thread.shutdown(wait=False)
        await asyncio.shield(asyncio.wrap_future(closing))
