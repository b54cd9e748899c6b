import asyncio
import gc
import platform
import subprocess
import sys
import weakref

import pytest

from gateway.runtime import memory


class Cycle:
    def __init__(self):
        self.itself = self


@pytest.mark.parametrize("old", [False, True])
async def test_a_cycle_is_freed_though_nothing_else_is_allocated(monkeypatch, old):
    monkeypatch.setattr(memory, "_YOUNG_SECONDS", 0.01)
    if old:
        monkeypatch.setattr(memory, "_FULL_SECONDS", 0.05)
    before, cycle, freed = gc.get_threshold(), Cycle(), asyncio.Event()
    weakref.finalize(cycle, freed.set)
    if old:
        gc.collect()
    del cycle

    collector = asyncio.create_task(memory.collect_often())
    await asyncio.wait_for(freed.wait(), 30)
    assert gc.get_threshold() != before

    collector.cancel()
    await asyncio.wait([collector])
    assert gc.get_threshold() == before


SOCKET_READS = """
import sys
from gateway.runtime import memory

def resident_pages():
    return int(open("/proc/self/statm").read().split()[1])

bytes(1_000_000)  # freeing it is what makes glibc raise its threshold
if sys.argv[1] == "True":
    memory.keep_large_blocks_off_the_heap()
blocks = [bytes([1]) * 256 * 1024 for _ in range(200)]
before = resident_pages()
del blocks[::2]
print(resident_pages() / before)
"""


@pytest.mark.skipif(platform.libc_ver()[0] != "glibc", reason="needs glibc")
@pytest.mark.parametrize("kept_off", [False, True])
def test_large_blocks_leave_no_holes_in_the_heap(kept_off):
    command = [sys.executable, "-c", SOCKET_READS, str(kept_off)]
    share_left = float(subprocess.check_output(command))
    assert (share_left < 0.85) == kept_off
