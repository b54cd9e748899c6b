"""The fault harness: `python -m tests.chaos --help`. See docs/guarantees.md."""

import argparse
import asyncio
import itertools
import shutil
import signal
import sys
import tempfile
import time
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path

from gateway.log.broker import LocalKafka, missing_tool
from gateway.log.tasks import together
from gateway.runtime.logging import configure_logging
from tests.chaos import restore, results
from tests.chaos.disk import restart_with_private_mounts
from tests.chaos.scenarios import SCENARIOS
from tests.chaos.stage import Scenario, Stage
from tests.chaos.workers import ROOT, snapshot

NAMES = ["restore", *SCENARIOS]
USUAL, LONG = (200, 100_000), (1000, 500_000)
"""The least faults and events."""
TAKEOVER_SECONDS, OPEN_CASES, RESTORE_SECONDS = 15, 100_000, 30
_SHOWN = 10


class Harness:
    def __init__(self, folder, options):
        self._folder = folder
        self._options = options
        self._launcher = snapshot(folder / "source")
        self._brokers = ExitStack()
        self._count = self._kafka = None
        self.restores = {}

    async def run(self, names):
        with self._brokers:
            for name in names:
                await (self._restore() if name == "restore" else self._perform(name))

    def _stage(self, name, scenario):
        """One scenario leaves its brokers to the next, if that needs as many."""
        if self._count != scenario.brokers:
            self._brokers.close()
            self._count, self._kafka = scenario.brokers, None
            if scenario.brokers:
                kafka = LocalKafka(brokers=self._count, properties={"log.cleaner.backoff.ms": 500})
                self._kafka = self._brokers.enter_context(kafka)
        (folder := self._folder / name).mkdir()
        seed, kafka = self._options.seed, self._kafka
        return Stage(scenario, seed, folder, self._launcher, kafka and kafka.bootstrap, kafka)

    async def _perform(self, name):
        started, options, scenario = time.monotonic(), self._options, SCENARIOS[name]
        scenario = replace(scenario, cases_per_second=scenario.cases_per_second * options.load)
        # A quick machine gets through the faults with less traffic: the last scenario makes it up.
        last = not options.scenario and name == NAMES[-1]
        lacking = USUAL[1] - results.totals(results.read(options.results))[1] if last else 0
        outcome = await self._stage(name, scenario).perform(self._say, lacking)
        results.record(options.results, name, options.seed, outcome, time.monotonic() - started)
        anomalies = outcome.verdict.anomalies
        counts = f"{outcome.faults.total()} faults, {outcome.events:,} events"
        print(f"seed {options.seed}, {name}: {counts}, {len(anomalies)} anomalies", file=sys.stderr)
        for anomaly in anomalies[:_SHOWN]:
            print(f"  {anomaly}", file=sys.stderr)
        if anomalies:
            self._count = None  # A fault may have been left unhealed.

    async def _restore(self):
        for log, brokers in (("embedded", 0), ("Kafka", 1)):
            scenario = Scenario([], brokers=brokers, settings={}, time_scale=1)
            async with self._stage(f"restore-{log}", scenario).running() as stage:
                self.restores[log] = await restore.measure(stage, OPEN_CASES)

    def _say(self, line):
        if self._options.verbose:
            print(f"  {line}", file=sys.stderr)


async def long_run(options, names):
    """One seed after another in each job, until there are enough faults and events."""
    seeds, failures = itertools.count(options.seed), []

    def enough():
        faults, events, _ = results.totals(results.read(options.results))
        return faults >= LONG[0] and events >= LONG[1]

    async def job():
        while not (enough() or failures):
            child = await asyncio.create_subprocess_exec(
                *(sys.executable, "-m", "tests.chaos", *names, f"--seed={next(seeds)}"),
                *(f"--load={options.load}", f"--results={options.results.absolute()}"),
                *["--verbose"] * options.verbose,
                cwd=ROOT,
                stdout=asyncio.subprocess.DEVNULL,
            )
            try:
                if await child.wait():
                    failures.append(child)
            finally:
                if child.returncode is None:
                    child.terminate()
                    await child.wait()

    await together(*(job() for _ in range(options.jobs)))
    return not failures


def summarise(found, least, restores):
    """Print the results. Returns whether there is no anomaly, and each target measured is met."""
    targets = []
    if found:
        results.show(found)
        faults, events, anomalies = results.totals(found)
        targets.append(("no anomaly", anomalies, not anomalies))
        for what, count, target in zip(("faults", "events"), (faults, events), least, strict=False):
            targets.append((f"{target:,} {what} or more", count, count >= target))
    if times := [t for one in found if SCENARIOS[one["scenario"]].timed for t in one["takeovers"]]:
        target = f"deliveries resume within {TAKEOVER_SECONDS} s of a death"
        measured = f"{min(times):.1f} to {max(times):.1f} s in {len(times)} deaths"
        targets.append((target, measured, max(times) <= TAKEOVER_SECONDS))
    for log, (cases, records, seconds) in restores.items():
        target = f"{cases:,} open cases restore within {RESTORE_SECONDS} s, {log}"
        measured = f"{seconds:.1f} s, {records:,} records"
        targets.append((target, measured, seconds <= RESTORE_SECONDS))
    verdicts = [[target, measured, "met" if met else "MISSED"] for target, measured, met in targets]
    results.table([["target", "measured", ""], *verdicts])
    return all(met for *_, met in targets)


def arguments():
    parser = argparse.ArgumentParser(
        prog="python -m tests.chaos",
        description="Inject faults into real gateway processes, and check what they commit.",
        epilog="Exit status: 0 if all is well, 1 after an anomaly or a missed target.",
    )
    option = parser.add_argument
    option("scenario", nargs="*", help=f"{', '.join(NAMES)}; all by default")
    option("--seed", type=int, default=1, help="of the traffic and the faults")
    option(
        "--long", action="store_true", help="seed after seed, to 1,000 faults and 500,000 events"
    )
    option("--jobs", type=int, default=2, help="seeds side by side, with --long")
    option("--load", type=float, default=1, help="multiplies the traffic")
    option("--results", type=Path, metavar="FILE", help="add a JSON line after each scenario")
    option("--verbose", "-v", action="store_true", help="name each fault")
    option("--keep", action="store_true", help="keep the logs even if all is well")
    options = parser.parse_args()
    # Speed means nothing beside other seeds.
    untimed = [name for name, scenario in SCENARIOS.items() if not scenario.timed]
    names = list(dict.fromkeys(options.scenario or (untimed if options.long else NAMES)))
    if unknown := [name for name in names if name not in NAMES]:
        parser.error(f"unknown scenario {unknown[0]!r}; choose among {', '.join(NAMES)}")
    if sys.platform != "linux":
        parser.error("it needs Linux")
    if not all("embedded" in name for name in names) and (problem := missing_tool()):
        parser.error(problem)
    return options, names


async def until_terminated(work):
    asyncio.get_running_loop().add_signal_handler(signal.SIGTERM, asyncio.current_task().cancel)
    return await work


def main():
    options, names = arguments()
    restart_with_private_mounts()
    configure_logging("critical")
    started, folder = time.monotonic(), Path(tempfile.mkdtemp(prefix="chaos-"))
    options.results = options.results or folder / "results.jsonl"
    harness, well = Harness(folder, options), False
    try:
        work = long_run(options, names) if options.long else harness.run(names)
        well = asyncio.run(until_terminated(work)) is not False
    except (KeyboardInterrupt, asyncio.CancelledError):
        print("Interrupted.", file=sys.stderr)
    finally:
        found = [
            r for r in results.read(options.results) if options.long or r["seed"] == options.seed
        ]
        least = LONG if options.long else () if options.scenario else USUAL
        well &= summarise(found, least, harness.restores)
        print(f"{time.monotonic() - started:.0f} s.")
        if well and not options.keep:
            shutil.rmtree(folder)
        else:
            print(f"The workers' logs are in {folder}", file=sys.stderr)
    return 0 if well else 1


if __name__ == "__main__":
    sys.exit(main())
