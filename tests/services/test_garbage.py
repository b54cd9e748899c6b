import asyncio
import gc
import weakref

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
