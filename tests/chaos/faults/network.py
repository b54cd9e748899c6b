"""Between the workers and the broker."""

import asyncio
import math

from tests.chaos.faults.base import fault, shuffled, victim


@fault("connections cut")
async def cut(stage):
    return any(stage.proxy.cut(worker.name) for worker in shuffled(stage))


@fault("connections delayed")
async def delay(stage, seconds):
    """Beyond the session, it is a partition that heals with all its requests still on their way."""
    proxy, name = stage.proxy, victim(stage).name
    before, proxy.delays[name] = proxy.delayed[name], seconds
    await asyncio.sleep(max(1, seconds))
    del proxy.delays[name]
    assert proxy.delayed[name] > before


@fault("answer lost")
async def lose_answer(stage, request):
    return await stage.proxy.ambush(request)


@fault("request delivered late")
async def deliver_late(stage, request):
    return await stage.proxy.ambush(request, late=stage.random.uniform(0.2, 1))


@fault("slow link behind a backlog")
async def slow_link(stage, megabits):
    traffic = stage.traffic
    stage.proxy.bits_per_second = megabits * 1e6
    for _ in range(2500):
        traffic.send(traffic.closure("cta", "BACKLOG"))
    await traffic.probe()
    stage.proxy.bits_per_second = None


@fault("quiet spell behind a firewall")
async def quiet_spell(stage, seconds):
    stage.proxy.idle_seconds = seconds
    await asyncio.sleep(seconds + 1)
    await stage.traffic.probe()
    stage.proxy.idle_seconds = math.inf
    assert not stage.proxy.swallowed, "a request went on a connection that had been dropped"
