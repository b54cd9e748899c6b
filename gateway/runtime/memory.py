"""Short pauses for Python's cycle collector, and less fragmentation of the heap.

The collector runs when allocations outnumber releases. A full store releases one case for each that
it folds, so left alone it would run seldom, and then stop every delivery and timer for a second.
"""

import asyncio
import ctypes
import gc
import platform
import time

_YOUNG_SECONDS = 0.5
_FULL_SECONDS = 600
_NEVER = 2**30
_M_MMAP_THRESHOLD = -3
_LARGE_BYTES = 128 * 1024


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
    finally:
        gc.set_threshold(*before)


def keep_large_blocks_off_the_heap() -> None:
    """asyncio reads each socket into 256 KiB, then shrinks the block to what came.

    Left alone, glibc soon takes those from the top of its heap, which creeps up with each scrap
    that stays behind. Once its threshold is set, it maps them apart.
    """
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).mallopt(_M_MMAP_THRESHOLD, _LARGE_BYTES)
