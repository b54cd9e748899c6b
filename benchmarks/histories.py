"""Replay and report on a user's history, beside the released version."""

import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median

import psutil

from benchmarks import released

_BARE = "import json, sys\nfor line in open(sys.argv[1]): print(json.dumps(json.loads(line)))"
_GATEWAY = (sys.executable, "-m", "gateway")
_MONTH_CASES = 4_000
_YEAR_CASES = 81_000


def _history(folder: str, cases: int) -> tuple[Path, int]:
    lines = released.simulated("--cases", cases, "--cases-per-hour", 110)
    path = Path(folder, f"{cases}.jsonl")
    path.write_bytes(lines)
    return path, lines.count(b"\n")


def _run(tree: Path, *command: object) -> tuple[float, float]:
    """Elapsed seconds, and the peak megabytes of the process and its children together."""
    began, peak = time.perf_counter(), 0
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    child = psutil.Popen([str(part) for part in command], cwd=tree, **quiet)
    while True:
        try:
            status = child.wait(1)
            break
        except psutil.TimeoutExpired:
            peak = max(peak, sum(map(_proportional_bytes, (child, *child.children(True)))))
    if status:
        raise RuntimeError(f"{command} ended with {status}")
    return time.perf_counter() - began, peak / 1e6


def _proportional_bytes(process: psutil.Process) -> int:
    try:
        return process.memory_full_info().pss
    except psutil.NoSuchProcess:
        return 0


def _side_by_side(rounds: int, events: int, *arguments: object) -> Iterator[str]:
    trees = released.ROOT, released.tree()
    runs = [[_run(tree, *_GATEWAY, *arguments) for tree in trees] for _ in range(rounds)]
    (ours, memory), (theirs, _) = (
        map(median, zip(*one, strict=True)) for one in zip(*runs, strict=True)
    )
    yield f"{events:,} events: {ours:.1f} s and {memory:.0f} MB, {events / ours:,.0f} a second"
    # The host's speed drifts, so each run is compared with its neighbour.
    ratios = [old / new for (new, _), (old, _) in runs]
    spread = f"{min(ratios):.2f}–{max(ratios):.2f}"
    yield f"released: {theirs:.1f} s; {median(ratios):.2f}× as fast ({spread})"


def replay(_bootstrap: str, rounds: int) -> Iterator[str]:
    with tempfile.TemporaryDirectory() as folder:
        month, events = _history(folder, _MONTH_CASES)
        yield from _side_by_side(rounds, events, "replay", "--json", month)
        yield f"bare JSON: {_run(released.ROOT, sys.executable, '-c', _BARE, month)[0]:.2f} s"


def report(_bootstrap: str, rounds: int) -> Iterator[str]:
    with tempfile.TemporaryDirectory() as folder:
        year, events = _history(folder, _YEAR_CASES)
        yield from _side_by_side(rounds, events, "report", year, "--output", Path(folder, "r.html"))


def _instructions(tree: Path, history: Path) -> int:
    """On one core, so that no work goes to another process."""
    callgrind = ["valgrind", "--tool=callgrind", "--callgrind-out-file=/dev/null"]
    done = subprocess.run(
        ["taskset", "--cpu-list", "0", *callgrind, *_GATEWAY, "replay", "--json", str(history)],
        cwd=tree,
        env=os.environ | {"PYTHONHASHSEED": "0"},
        capture_output=True,
        text=True,
        check=True,
    )
    return sum(map(int, re.findall(r"Collected : (\d+)", done.stderr)))


def instructions(_bootstrap: str, _rounds: int) -> Iterator[str]:
    """A longer replay less a shorter, so that start-up does not count."""
    with tempfile.TemporaryDirectory() as folder:
        (short, few), (long, many) = _history(folder, 50), _history(folder, 450)
        for name, tree in ("this version", released.ROOT), ("released", released.tree()):
            count = (_instructions(tree, long) - _instructions(tree, short)) / (many - few)
            yield f"{name}: {count:,.0f} instructions an event"
