"""The file as the event loop sees it: calls run on threads, and a write wakes the readers."""

import asyncio
import sqlite3
import threading
from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

from gateway.log.embedded.store import Store
from gateway.log.layout import Layout
from gateway.log.port import LogError

_WATCH_SECONDS = 0.025

T = TypeVar("T")


class Connection:
    """A store on its own thread. A call that has started finishes even if it is cancelled."""

    def __init__(self, path: Path, layout: Layout) -> None:
        self._path = path
        self._layout = layout
        self._store: Store | None = None
        self._thread = ThreadPoolExecutor(1, "log")

    async def run(self, call: Callable[[Store], T]) -> T:
        return await asyncio.wrap_future(self._thread.submit(self._run, call))

    def _run(self, call: Callable[[Store], T]) -> T:
        try:
            self._store = self._store or Store(self._path, self._layout)
            return call(self._store)
        except (sqlite3.DatabaseError, OSError) as error:
            raise LogError(f"{self._path}: {getattr(error, 'strerror', None) or error}") from None

    async def close(self) -> None:
        closed = self._thread.submit(lambda: self._store.close() if self._store else None)
        self._thread.shutdown(wait=False)
        await asyncio.shield(asyncio.wrap_future(closed))


class Database:
    def __init__(self, path: Path, layout: Layout) -> None:
        self.path = path
        # Two connections, so that no read waits for the disk to confirm a write.
        self.reader = Connection(path, layout)
        self.writer = Connection(path, layout)
        self.ends: dict[str, int] = {}
        """The end of each topic as last seen, so that an idle reader runs no query."""
        self.grown = asyncio.Event()
        """Set, and replaced, when `ends` changes."""
        self._watcher = Connection(path, layout)
        self._watching: asyncio.Task[None] | None = None
        self._closing = threading.Event()

    async def open(self) -> None:
        await self.refresh()
        self._watching = asyncio.create_task(self._watch())

    async def close(self) -> None:
        self._closing.set()
        if self._watching:
            self._watching.cancel()
        await asyncio.gather(self._watcher.close(), self.reader.close(), self.writer.close())

    async def refresh(self) -> None:
        self.advance(await self.reader.run(Store.ends))

    def advance(self, ends: Mapping[str, int]) -> None:
        if later := {topic: end for topic, end in ends.items() if end > self.ends.get(topic, 0)}:
            self.ends |= later
            self.grown.set()
            self.grown = asyncio.Event()

    async def _watch(self) -> None:
        """Notice other processes' writes. The event loop sleeps while there are none."""
        seen = None

        def next_change(store: Store) -> dict[str, int]:
            nonlocal seen
            while not self._closing.wait(_WATCH_SECONDS) and threading.main_thread().is_alive():
                if (revision := store.revision()) != seen:
                    ends, seen = store.ends(), revision
                    return ends
            return {}

        while True:
            with suppress(LogError):  # Whoever reads or writes reports it.
                self.advance(await self._watcher.run(next_change))
                continue
            await asyncio.sleep(1)
