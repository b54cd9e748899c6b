"""One scenario's log, workers and traffic, and the loop that injects its faults."""

import asyncio
import gc
import heapq
import time
from collections import Counter
from contextlib import AsyncExitStack, asynccontextmanager, suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime
from itertools import pairwise
from random import Random
from unittest.mock import patch

from gateway.log.tasks import stop, together
from gateway.simulator import DELAYS, Simulation, write_pack
from gateway.simulator.oracle import scaled_second
from tests.chaos.checker import Verdict, check
from tests.chaos.disk import Disk
from tests.chaos.history import History
from tests.chaos.proxy import Proxy
from tests.chaos.traffic import FAULT_SECONDS, TERRITORIES, Traffic
from tests.chaos.workers import BOTH, Fleet, released
from tests.support.site import Site

RELEASED_RULES = (
    *("departure_missing", "transfer_missing", "transfer_unanswered", "police_not_informed"),
    *("unit_not_departed", "bilan_late", "regulation_late", "call_missing"),
    *("departure_unregulated", "transport_unregulated", "left_on_scene_unregulated"),
    *("refusal_invalid", "status_out_of_sequence"),
)
_LOOK_SECONDS = 2


@dataclass(frozen=True)
class Scenario:
    faults: list
    """Each is `async def fault(stage)`, and returns only once it is seen to have happened."""
    meanwhile: list = field(default_factory=list)
    """Faults drawn one after another for as long as those last, and on top of them."""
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
    released: bool = False
    """It starts on the last release, and its faults come in their order."""


@dataclass
class Outcome:
    faults: Counter = field(default_factory=Counter)
    events: int = 0
    verdict: Verdict = field(default_factory=Verdict)
    takeovers: list[float] = field(default_factory=list)
    """Seconds from each worker's death until every partition delivered again."""


def _write_released_pack(path, time_scale):
    delays = (
        f"  {rule}: {{delay: {seconds * scaled_second(time_scale).total_seconds():f} s}}\n"
        for rule, seconds in DELAYS.items()
        if rule in RELEASED_RULES
    )
    head = 'format: 1\nname: scaled\nversion: "1"\ntitle: Scaled\nextends: fr-national\nrules:\n'
    path.write_text(head + "".join(delays))


class Stage:
    def __init__(self, scenario, seed, folder, launcher, bootstrap=None, kafka=None):
        self.scenario = scenario
        self.seed = seed
        self.random = Random(f"{seed} faults")
        self.launcher = launcher
        self.kafka = kafka
        self.proxy = Proxy(bootstrap) if scenario.proxied else None
        write = _write_released_pack if scenario.released else write_pack
        write(folder / "pack.yaml", scenario.time_scale)
        settings = {"timers.grace_seconds": 1, **scenario.settings}
        if bootstrap:
            settings |= {"kafka.bootstrap": bootstrap, "kafka.partitions": len(TERRITORIES)}
        for partition, (territory, partners) in enumerate(TERRITORIES.items()):
            settings[f"territories.{territory}.pack"] = "pack.yaml"
            if bootstrap and not scenario.released:
                settings[f"territories.{territory}.partition"] = partition
            for name, side in zip(partners, ("cta", "crra"), strict=True):
                settings |= {f"partners.{name}.side": side, f"partners.{name}.territory": territory}
        self.site = Site(folder, None, "\n".join(f"{k} = {v!r}" for k, v in settings.items()))
        self.config, self.topics = self.site.config, self.site.topics
        self.disk = Disk(self.config.data_file("log.sqlite").parent)
        self.history = History(self.config, rules=RELEASED_RULES if scenario.released else None)
        first = released(folder / "released") if scenario.released else launcher
        self.fleet = Fleet(first, self.site)
        self.traffic = Traffic(self.site, self.history, Random(seed), scenario.time_scale)
        self.outcome = Outcome()

    @asynccontextmanager
    async def running(self):
        """The log is open and the partners are connected. No worker outlives the block."""
        async with AsyncExitStack() as stack:
            stack.enter_context(self.disk.mounted())
            # Partners that come back sooner than the workers leave few alerts to excuse.
            stack.enter_context(patch("gateway.log.kafka.cluster._LONGEST_PAUSE", 0.05))
            await stack.enter_async_context(self.site.connected())
            if self.proxy:
                await stack.enter_async_context(self.proxy.listening())
                self.fleet.environment["GATEWAY_KAFKA__BOOTSTRAP"] = self.proxy.bootstrap
            stack.push_async_callback(self.fleet.close)
            self._tasks = [asyncio.create_task(self.traffic.run())]
            stack.push_async_callback(stop, self._tasks)
            yield self

    async def perform(self, say=lambda line: None, least_events=0):
        async with self.running():
            gc.disable()  # A full collection would make the partners late.
            try:
                await self._inject(say, least_events)
            except Exception as error:
                self.outcome.verdict.report("stuck", self._doing, repr(error))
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
        self._tasks += [playing := asyncio.create_task(self._play())]
        self._tasks += [asyncio.create_task(self._watch_signals())]
        await asyncio.sleep(1)
        under_way = True

        async def one_by_one():
            nonlocal under_way
            for fault in self._plan(least_events):
                self._doing = fault.name
                await self._strike(fault, self.recover, say)
            under_way = False

        async def meanwhile():
            random = Random(f"{self.seed} meanwhile")
            while under_way and self.scenario.meanwhile:
                await self._strike(random.choice(self.scenario.meanwhile), self.traffic.probe, say)

        await together(one_by_one(), meanwhile())
        self._doing = "end"
        playing.cancel()
        with suppress(asyncio.CancelledError):
            await playing
        self.traffic.cut_short()
        async with asyncio.timeout(FAULT_SECONDS):
            await self.traffic.last_word()

    async def _strike(self, fault, recover, say):
        started = time.time()
        async with asyncio.timeout(FAULT_SECONDS):
            seen = await fault(self) is not False
            await recover()
        self.outcome.faults[fault.kind] += seen
        say(f"{fault.name}: {time.time() - started:.1f} s")
        await asyncio.sleep(self.random.uniform(0, 0.3))

    async def _watch_signals(self):
        while True:
            asked = time.time()
            if await self.fleet.all_green():
                self.history.all_green.append(asked)
            await asyncio.sleep(_LOOK_SECONDS)

    async def _play(self):
        if not self.scenario.cases_per_second:
            return
        territories = (self._stories(*each) for each in enumerate(TERRITORIES.values()))
        stories = heapq.merge(*territories, key=lambda story: story.events[0].time)
        await self.traffic.play(stories)

    def _plan(self, least_events):
        faults = self.scenario.faults
        yield from faults if self.scenario.released else self.random.sample(faults, len(faults))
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

    def _stories(self, number, partners):
        tidy = {"rules": RELEASED_RULES, "untidy": 0, "two_numbers": 0}
        simulation = Simulation(
            **(tidy if self.scenario.released else {}),
            seed=self.seed * len(TERRITORIES) + number,
            prefix=f"SIM{number}",
            cta=partners[0],
            crra=partners[1],
            cases=None,
            start=datetime.now(UTC),
            cases_per_hour=3600 * self.scenario.cases_per_second / len(TERRITORIES),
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
