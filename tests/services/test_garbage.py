import asyncio
import gc
import platform
import resource
import weakref
from pathlib import Path

import pytest

from gateway.services import garbage


class Cycle:
    def __init__(self):
        self.itself = self


@pytest.mark.parametrize("old", [False, True])
async def test_a_cycle_is_freed_though_nothing_else_is_allocated(monkeypatch, old):
    monkeypatch.setattr(garbage, "_YOUNG_SECONDS", 0.01)
    if old:
        monkeypatch.setattr(garbage, "_FULL_SECONDS", 0.05)
    before, cycle, freed = gc.get_threshold(), Cycle(), asyncio.Event()
    weakref.finalize(cycle, freed.set)
    if old:
        gc.collect()
    del cycle

    collector = asyncio.create_task(garbage.collect_often())
    await asyncio.wait_for(freed.wait(), 30)
    assert gc.get_threshold() != before

    collector.cancel()
    await asyncio.wait([collector])
    assert gc.get_threshold() == before


def resident_bytes():
    return int(Path("/proc/self/statm").read_text().split()[1]) * resource.getpagesize()


@pytest.mark.skipif(platform.libc_ver()[0] != "glibc", reason="needs glibc")
def test_holes_in_the_heap_go_back_to_the_system():
    blocks = [bytes([1]) * 60_000 for _ in range(1_000)]
    del blocks[::2]
    before = resident_bytes()

    garbage.release_free_pages()

    assert before - resident_bytes() > 15_000_000
