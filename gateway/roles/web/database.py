"""The web role's SQLite files: used from threads of their own, with errors that name them."""

import asyncio
import sqlite3
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from typing import Concatenate, ParamSpec, Self, TypeVar

from gateway.errors import GatewayError
from gateway.storage import ForeignFile, Schema, connect

P = ParamSpec("P")
T = TypeVar("T")


class StorageError(GatewayError):
    """A file could not be read or written."""


class Unusable(StorageError):
    """The file is damaged, or of an older format."""


@contextmanager
def named_errors(path: Path) -> Iterator[None]:
    try:
        yield
    except ForeignFile as error:
        raise Unusable(str(error)) from None
    except (sqlite3.DatabaseError, OSError) as error:
        code = getattr(error, "sqlite_errorcode", None)
        kind = Unusable if code in (sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_CORRUPT) else StorageError
        raise kind(f"{path}: {getattr(error, 'strerror', None) or error}") from None


class Database:
    """One connection on one thread, so that the event loop never waits for it."""

    def __init__(self, path: Path, schema: Schema) -> None:
        self.path = path
        self._schema = schema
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
                self._db = self._db or connect(self.path, self._schema)
                return call(self._db, *args, **kwargs)

        return await asyncio.wrap_future(self._thread.submit(work))

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *_: object) -> None:
        closing = self._thread.submit(lambda: self._db.close() if self._db else None)
        self._thread.shutdown(wait=False)
        await asyncio.shield(asyncio.wrap_future(closing))
