"""One scenario's log, workers and traffic, and the loop that injects its faults."""

import asyncio
import gc
import math
import time
from collections import Counter
from contextlib import AsyncExitStack, asynccontextmanager, suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime
from itertools import pairwise
from random import Random
from unittest.mock import patch

from gateway.log.broker import LocalKafka
from gateway.log.broker.local import free_ports
from gateway.log.tasks import stop
from gateway.simulator import Simulation, write_pack
from tests.chaos.checker import Verdict, check
from tests.chaos.disk import Disk
from tests.chaos.history import History
from tests.chaos.proxy import Proxy
from tests.chaos.traffic import Traffic
from tests.chaos.workers import BOTH, Fleet
from tests.support.site import Site

_FAULT_SECONDS = 180
_SHED_SECONDS = 8
"""No story begins once a fault has lasted this long, or a slow machine would fall ever further
behind. Those under way go on."""


@dataclass(frozen=True)
class Scenario:
    faults: list
    """Each is `async def fault(stage)`, and returns only once it is seen to have happened."""
    brokers: int = 1
    """0: the embedded log."""
    proxied: bool = False
    workers: tuple = (BOTH, BOTH)
    """The roles of each."""
    settings: dict = field(default_factory=lambda: {"kafka.session_seconds": 2})
    cases_per_second: float = 20
    time_scale: float = 1 / 150
    timed: bool = False
    """Its takeovers are held to the target, so it keeps the default session."""


@dataclass
class Outcome:
    faults: Counter = field(default_factory=Counter)
    events: int = 0
    verdict: Verdict = field(default_factory=Verdict)
    takeovers: list[float] = field(default_factory=list)
    """Seconds from each worker's death until every partition delivered again."""


@asynccontextmanager
async def own_kafka(brokers, *, proxied=False):
    """Yields the cluster, and the proxy that its clients are sent to."""
    port, proxy_port = free_ports(2)
    ports = {"ports": [port], "advertised_ports": [proxy_port]} if proxied else {}
    with LocalKafka(brokers=brokers, properties={"log.cleaner.backoff.ms": 500}, **ports) as kafka:
        async with AsyncExitStack() as stack:
            proxy = Proxy(proxy_port, port).listening()
            yield kafka, await stack.enter_async_context(proxy) if proxied else None


class Stage:
    def __init__(self, scenario, seed, folder, launcher, bootstrap=None, kafka=None, proxy=None):
        self.scenario = scenario
        self.seed = seed
        self.random = Random(f"{seed} faults")
        self.kafka = kafka
        self.proxy = proxy
        write_pack(folder / "pack.yaml", scenario.time_scale)
        settings = {
            "territories.default.pack": "pack.yaml",
            "timers.grace_seconds": 1,
            **({"kafka.bootstrap": bootstrap} if bootstrap else {}),
            **scenario.settings,
        }
        self.site = Site(folder, None, "\n".join(f"{k} = {v!r}" for k, v in settings.items()))
        self.config, self.topics = self.site.config, self.site.topics
        self.disk = Disk(self.config.data_file("log.sqlite").parent)
        self.history = History(self.config)
        self.fleet = Fleet(launcher, self.site)
        self.traffic = Traffic(self.site, self.history, Random(seed), scenario.time_scale)
        self.outcome = Outcome()
        self._struck = math.inf

    @asynccontextmanager
    async def running(self):
        """The log is open and the partners are at their desks. No worker outlives the block."""
        async with AsyncExitStack() as stack:
            stack.enter_context(self.disk.mounted())
            # Partners that come back sooner than the workers leave few alerts to excuse.
            stack.enter_context(patch("gateway.log.kafka.cluster._LONGEST_PAUSE", 0.05))
            await stack.enter_async_context(self.site.connected())
            stack.push_async_callback(self.fleet.close)
            self._tasks = [asyncio.create_task(self.traffic.run())]
            stack.push_async_callback(stop, self._tasks)
            yield self

    async def perform(self, say=lambda line: None, least_events=0):
        async with self.running():
            gc.disable()  # A full collection would make the partners late.
            try:
                await self._inject(say, least_events)
            except (AssertionError, TimeoutError) as error:
                self.outcome.verdict.report("stuck", self._doing, error)
            finally:
                gc.enable()
            for worker in self.fleet.crashed():
                self.outcome.verdict.report("crash", worker.name, worker.process.returncode)
            for task in self._tasks:
                if task.done() and not task.cancelled():
                    task.result()
            if self.outcome.verdict.anomalies:
                return self.outcome
            await self.fleet.close()
            await stop(self._tasks)
            await self.history.collect(self.site.log, self.topics)
        self.outcome.events = len(self.history.sent)
        self.outcome.verdict = check(self.history)
        return self.outcome

    async def _inject(self, say, least_events):
        self._doing = "start"
        await self.recover()
        self._tasks.append(playing := asyncio.create_task(self._play()))
        await asyncio.sleep(1)
        for fault in self._plan(least_events):
            self._doing, self._struck = fault.name, time.time()
            async with asyncio.timeout(_FAULT_SECONDS):
                await fault(self)
                await self.recover()
            self.outcome.faults[fault.kind] += 1
            say(f"{fault.name}: {time.time() - self._struck:.1f} s")
            await asyncio.sleep(self.random.uniform(0, 0.3))
        self._doing = "end"
        playing.cancel()
        with suppress(asyncio.CancelledError):
            await playing
        self.traffic.cut_short()
        async with asyncio.timeout(_FAULT_SECONDS):
            await self.traffic.last_word()

    async def _play(self):
        await self.traffic.play(self._stories(), lambda: time.time() < self._struck + _SHED_SECONDS)

    def _plan(self, least_events):
        faults = self.scenario.faults
        yield from self.random.sample(faults, len(faults))
        while len(self.history.sent) < least_events:
            yield self.random.choice(faults)

    async def replace_workers(self):
        missing = Counter(self.scenario.workers) - Counter(w.roles for w in self.fleet.alive())
        for roles in missing.elements():
            await self.fleet.start(roles)

    async def recover(self):
        """So that the next fault strikes a service that is at work."""
        await self.replace_workers()
        await self.fleet.joined()
        await self.traffic.probe()

    def _stories(self):
        simulation = Simulation(
            seed=self.seed,
            cases=None,
            start=datetime.now(UTC),
            cases_per_hour=3600 * self.scenario.cases_per_second,
            rhythm=False,
            lapse_rate=0.2,
            time_scale=self.scenario.time_scale,
            margin=0.5,
        )
        # A story that falls silent for long would expire, and go on as another case.
        silence = self.config.retention.case_hours * 3600 / 2
        for story in simulation.stories():
            times = (event.time.timestamp() for event in story.events)
            if all(later - earlier < silence for earlier, later in pairwise(times)):
                yield story
