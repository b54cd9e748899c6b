"""What befalls the workers, one at a time or all at once."""

import asyncio
import signal
import time

from tests.chaos.faults.base import fault, logged, victim
from tests.chaos.launcher import REFUSED_SEND, TAKEOVER_STEPS
from tests.support.waiting import until


async def _mourn(stage, worker, died):
    assert await worker.end() == -signal.SIGKILL
    # Half the time a supervisor starts another at once. Else the survivors take over alone.
    if not stage.scenario.timed or stage.random.random() < 0.5:
        await stage.replace_workers()
    await stage.traffic.probe()
    stage.outcome.takeovers.append(time.time() - died)


async def trap(stage, step, number):
    stage.fleet.set_trap(step, number)
    if step in TAKEOVER_STEPS:  # Bring one about.
        worker = victim(stage)
        await worker.end(signal.SIGTERM)
        await stage.fleet.start(worker.roles)
    return await stage.fleet.trapped()


@fault("SIGKILL at random")
async def kill(stage):
    await _mourn(stage, victim(stage), time.time())


@fault("SIGKILL at a commit step")
async def kill_at(stage, step):
    worker = await trap(stage, step, signal.SIGKILL)
    died = time.time()
    await worker.process.wait()
    await _mourn(stage, worker, died)


@fault("worker frozen past its session")
async def freeze_at(stage, step):
    worker = await trap(stage, step, signal.SIGSTOP)
    await until(lambda: worker.frozen, f"{worker.name} to freeze")
    await stage.traffic.probe()
    thawed = time.time()
    worker.thaw()
    await until(lambda: worker.said("dropped from the group", since=thawed), "it to find out")
    await until(lambda: worker.said("partition restored", since=thawed), "it to come back")


@fault("worker joins")
async def join(stage):
    """The oldest then makes way for it, as in a rolling upgrade."""
    worker = await stage.fleet.start()
    await stage.fleet.joined()
    assert await stage.fleet.alive()[0].end(signal.SIGTERM) == 0
    await until(lambda: worker.said("partition restored"), "it to get a partition")


@fault("worker leaves")
async def leave(stage):
    assert await victim(stage).end(signal.SIGTERM) == 0
    await stage.traffic.probe()


@fault("send refused in a transaction")
async def refuse_send(stage):
    since = time.time()
    stage.fleet.set_trap(REFUSED_SEND)
    await logged(stage, REFUSED_SEND, "Kafka error 87", since=since)


@fault("SIGHUP")
async def reload(stage):
    worker, since = victim(stage), time.time()
    worker.process.send_signal(signal.SIGHUP)
    await until(lambda: worker.said("gateway reloaded", since=since), "the reload")
    await until(lambda: worker.said("partition restored", since=since), "it to work again")


@fault("upgrade from the last release")
async def upgrade(stage):
    """With cases open, timers running, a transaction cut short, and input unread."""
    await asyncio.sleep(stage.traffic.long_delay)
    step = "rules before EndTxn" if stage.config.kafka.bootstrap else "rules during commit"
    await (await trap(stage, step, signal.SIGKILL)).end()
    await asyncio.sleep(1)
    await asyncio.gather(*(worker.end(signal.SIGTERM) for worker in stage.fleet.alive()))
    stage.fleet.launcher = stage.launcher


async def _outlast_deadlines(stage, role, topics):
    await asyncio.sleep(stage.traffic.long_delay + stage.config.timers.grace_seconds)
    log = stage.site.log
    read = await log.committed(stage.topics.group(role), topics)
    assert read != await log.end_offsets(topics), "nothing was left waiting"


@fault("outage longer than a bilan's deadline")
async def outage(stage, how):
    workers = stage.fleet.alive()
    inputs = [stage.topics.input(name) for name in stage.config.partners]
    await asyncio.gather(*(w.freeze() if how == "frozen" else w.end() for w in workers))
    await _outlast_deadlines(stage, "ingest", inputs)
    if how == "frozen":
        for worker in workers:
            worker.thaw()


@fault("rules down while ingest runs")
async def rules_down(stage):
    await asyncio.gather(*(worker.end() for worker in stage.fleet.alive("rules")))
    await _outlast_deadlines(stage, "rules", [stage.topics.events])


@fault("ingest down while rules runs")
async def ingest_down(stage):
    since = time.time()
    await asyncio.gather(*(worker.end() for worker in stage.fleet.alive("ingest")))
    beats = await stage.site.log.end_offsets([stage.topics.status])
    await _outlast_deadlines(stage, "ingest", [stage.topics.input("cta")])
    assert await stage.site.log.end_offsets([stage.topics.status]) != beats, "rules is not running"
    if stage.config.timers.stall_seconds < stage.traffic.long_delay:
        await logged(stage, "input is stalled", since=since)
        await logged(stage, "alert raised", since=since + stage.config.timers.stall_seconds)
    await stage.recover()
    stage.history.ingest_down.append((since, time.time()))


@fault("full disk")
async def fill_disk(stage):
    since = time.time()
    with stage.disk.full(stage.fleet.alive()) as complaint:
        await logged(stage, complaint, since=since)
        await asyncio.sleep(1)
    # A process repeats a complaint only once a minute, so the next full disk needs a new one.
    await stage.traffic.probe()
    await victim(stage).end()


@fault("second process on the file")
async def second_process(stage):
    first, second = victim(stage), await stage.fleet.start()
    await until(lambda: second.said("standing by", '.rules"'), "it to stand by")
    await stage.traffic.probe()
    assert not second.said("partition restored"), "two processes run the rules"
    assert await first.end(signal.SIGTERM) == 0
