"""Short pauses for Python's cycle collector, and memory that does not creep.

The collector runs when allocations outnumber releases. A full shelf releases one case for each that
it folds, so left alone it would run seldom, and then stop every delivery and timer for a second.
"""

import asyncio
import ctypes
import gc
import time

_YOUNG_SECONDS = 0.5
_FULL_SECONDS = 600
_NEVER = 2**30


async def collect_often() -> None:
    """Look at new objects while they are few, and at all of them rarely. One for each process."""
    before = gc.get_threshold()
    gc.set_threshold(20_000, 0, _NEVER)
    try:
        while True:
            full_at = time.monotonic() + _FULL_SECONDS
            while time.monotonic() < full_at:
                await asyncio.sleep(_YOUNG_SECONDS)
                gc.collect(1)
            gc.collect()
            release_free_pages()
    finally:
        gc.set_threshold(*before)


def release_free_pages() -> None:
    """Steady traffic leaves holes in glibc's heap, which it keeps until it is asked for them."""
    if trim := getattr(ctypes.CDLL(None), "malloc_trim", None):
        trim(ctypes.c_size_t(0))
