"""The fault harness: `python -m tests.chaos --help`. See docs/guarantees.md."""

import argparse
import asyncio
import shutil
import signal
import sys
import tempfile
import time
from collections import Counter
from contextlib import AsyncExitStack
from pathlib import Path

from gateway.log.broker import missing_tool
from gateway.runtime.logging import configure_logging
from tests.chaos import restore
from tests.chaos.disk import restart_with_private_mounts
from tests.chaos.scenarios import SCENARIOS
from tests.chaos.stage import Scenario, Stage, own_kafka
from tests.chaos.workers import snapshot

NAMES = ["restore", *SCENARIOS]
LEAST_FAULTS, LEAST_EVENTS, TAKEOVER_SECONDS = 200, 100_000, 15
OPEN_CASES, RESTORE_SECONDS = 100_000, 30
_SHOWN = 10


class Harness:
    def __init__(self, folder, options):
        self._folder = folder
        self._options = options
        self._launcher = snapshot(folder / "source")
        self._brokers = AsyncExitStack()
        self._layout = self._kafka = self._proxy = None
        self.outcomes = {}
        self.restores = {}

    async def run(self, names):
        asyncio.get_running_loop().add_signal_handler(signal.SIGTERM, asyncio.current_task().cancel)
        async with self._brokers:
            for name in names:
                print(f"{name}...", file=sys.stderr)
                await (self._restore() if name == "restore" else self._perform(name))

    async def _stage(self, name, scenario):
        """One scenario leaves its brokers to the next, if that needs the same."""
        if self._layout != (layout := (scenario.brokers, scenario.proxied)):
            await self._brokers.aclose()
            self._layout, self._kafka, self._proxy = layout, None, None
            if scenario.brokers:
                cluster = own_kafka(scenario.brokers, proxied=scenario.proxied)
                self._kafka, self._proxy = await self._brokers.enter_async_context(cluster)
        (folder := self._folder / name).mkdir()
        seed, kafka = self._options.seed, self._kafka
        bootstrap = kafka and kafka.bootstrap
        return Stage(scenario, seed, folder, self._launcher, bootstrap, kafka, self._proxy)

    async def _perform(self, name):
        started = time.monotonic()
        stage = await self._stage(name, SCENARIOS[name])
        # A quick machine gets through the faults with less traffic: the last scenario makes it up.
        counts = [outcome.events for outcome, _ in self.outcomes.values() if outcome.events]
        last = len(counts) == len(SCENARIOS) - 1
        outcome = await stage.perform(self._say, LEAST_EVENTS - sum(counts) if last else 0)
        self.outcomes[name] = outcome, time.monotonic() - started
        for anomaly in outcome.verdict.anomalies[:_SHOWN]:
            print(f"  {anomaly}", file=sys.stderr)
        if outcome.verdict.anomalies:
            self._layout = None  # A fault may have been left unhealed.

    async def _restore(self):
        for log, brokers in (("embedded", 0), ("Kafka", 1)):
            scenario = Scenario([], brokers=brokers, settings={}, time_scale=1)
            async with (await self._stage(f"restore-{log}", scenario)).running() as stage:
                self.restores[log] = await restore.measure(stage, OPEN_CASES)

    def _say(self, line):
        if self._options.verbose:
            print(f"  {line}", file=sys.stderr)


def _table(rows):
    cells = [[f"{cell:,}" if isinstance(cell, int) else cell for cell in row] for row in rows]
    first, *widths = (max(map(len, column)) for column in zip(*cells, strict=True))
    for name, *rest in cells:
        print(name.ljust(first), *map(str.rjust, rest, widths), sep="  ")
    print()


def summarise(harness):
    """Print the results. Returns whether there is no anomaly, and each target measured is met."""
    rows, kinds = [], Counter()
    for name, (outcome, seconds) in harness.outcomes.items():
        verdict = outcome.verdict
        kinds += outcome.faults
        counts = outcome.faults.total(), outcome.events, verdict.alerts, verdict.late_answers
        rest = verdict.stalled, verdict.repeated_rejections, len(verdict.anomalies), round(seconds)
        rows.append([name, *counts, *rest])
    targets = []
    if rows:
        _, *columns = zip(*rows, strict=True)
        faults, events, *_, anomalies, _ = totals = [*map(sum, columns)]
        _table([["fault", "seen"], *kinds.most_common()])
        head = "scenario,faults,events,true alerts,excused: late,excused: stall,rejected twice"
        _table([[*head.split(","), "anomalies", "seconds"], *rows, ["all", *totals]])
        targets.append(("no anomaly", anomalies, not anomalies))
        if harness.outcomes.keys() == SCENARIOS.keys():
            targets.append((f"{LEAST_FAULTS} faults or more", faults, faults >= LEAST_FAULTS))
            targets.append((f"{LEAST_EVENTS:,} events or more", events, events >= LEAST_EVENTS))
    for name, (outcome, _) in harness.outcomes.items():
        if SCENARIOS[name].timed and (times := outcome.takeovers):
            target = f"deliveries resume within {TAKEOVER_SECONDS} s of a death"
            found = f"{min(times):.1f} to {max(times):.1f} s in {len(times)} deaths"
            targets.append((target, found, max(times) <= TAKEOVER_SECONDS))
    for log, (cases, records, seconds) in harness.restores.items():
        target = f"{cases:,} open cases restore within {RESTORE_SECONDS} s, {log}"
        targets.append(
            (target, f"{seconds:.1f} s, {records:,} records", seconds <= RESTORE_SECONDS)
        )
    verdicts = [[target, found, "met" if met else "MISSED"] for target, found, met in targets]
    _table([["target", "measured", ""], *verdicts])
    return all(met for *_, met in targets)


def main():
    parser = argparse.ArgumentParser(
        prog="python -m tests.chaos",
        description="Inject faults into real gateway processes, and check what they commit.",
        epilog="Exit status: 0 if all is well, 1 after an anomaly or a missed target.",
    )
    parser.add_argument("scenario", nargs="*", help=f"{', '.join(NAMES)}; all by default")
    parser.add_argument("--seed", type=int, default=1, help="of the traffic and the faults")
    parser.add_argument("--verbose", "-v", action="store_true", help="name each fault")
    parser.add_argument("--keep", action="store_true", help="keep the logs even if all is well")
    options = parser.parse_args()
    names = list(dict.fromkeys(options.scenario or NAMES))
    if unknown := [name for name in names if name not in NAMES]:
        parser.error(f"unknown scenario {unknown[0]!r}; choose among {', '.join(NAMES)}")
    if sys.platform != "linux":
        parser.error("it needs Linux")
    if names != ["embedded"] and (problem := missing_tool()):
        parser.error(problem)
    restart_with_private_mounts()
    configure_logging("error")

    started, folder, well = time.monotonic(), Path(tempfile.mkdtemp(prefix="chaos-")), False
    try:
        harness = Harness(folder, options)
        asyncio.run(harness.run(names))
        well = summarise(harness)
        print(f"Seed {options.seed}, {time.monotonic() - started:.0f} s.")
    except (KeyboardInterrupt, asyncio.CancelledError):
        print("Interrupted.", file=sys.stderr)
    finally:
        if well and not options.keep:
            shutil.rmtree(folder)
        else:
            print(f"The workers' logs are in {folder}", file=sys.stderr)
    return 0 if well else 1


if __name__ == "__main__":
    sys.exit(main())
