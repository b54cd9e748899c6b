"""A stable sort that holds a bounded number of items in memory."""

import heapq
import os
import pickle
import tempfile
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import IO, TypeVar

from gateway.errors import GatewayError

T = TypeVar("T")

IN_MEMORY = 100_000
_BATCH = 200


def sorted_on_disk(
    items: Iterable[T], key: Callable[[T], float], in_memory: int = IN_MEMORY
) -> Iterator[T]:
    """Sorted runs go to one temporary file, which has no name and so outlives no crash."""
    rest = iter(items)
    run = sorted(islice(rest, in_memory), key=key)
    if not (more := list(islice(rest, 1))):
        yield from run
        return
    rest = chain(more, rest)
    try:
        with tempfile.TemporaryFile() as spill:
            runs: list[Iterator[T]] = []
            while run:
                runs.append(_load(spill, _save(spill, run)))
                run = sorted(islice(rest, in_memory), key=key)
            yield from heapq.merge(*runs, key=key)
    except OSError as error:
        raise GatewayError(
            f"cannot sort in {tempfile.gettempdir()}: {error.strerror}; set TMPDIR"
        ) from None


def _save(spill: IO[bytes], run: list[T]) -> list[int]:
    offsets = []
    for start in range(0, len(run), _BATCH):
        offsets.append(spill.seek(0, os.SEEK_END))
        pickle.dump(run[start : start + _BATCH], spill, pickle.HIGHEST_PROTOCOL)
    return offsets


def _load(spill: IO[bytes], offsets: list[int]) -> Iterator[T]:
    for offset in offsets:
        spill.seek(offset)
        yield from pickle.load(spill)
