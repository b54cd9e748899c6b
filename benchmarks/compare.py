"""The gateway, the floor and the peer, in turn on one broker."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import AbstractContextManager
from statistics import median

from benchmarks.stand import GATEWAY, SERVICE, Stand, cpu_seconds, stand
from benchmarks.workload import check, history, latencies, p99

BURST = 30_000
RATE = 200
PACED = 3_000

PEER = ["-m", "benchmarks.contenders.peer"]
# Commit interval in seconds and linger in milliseconds: see `tune`. The peer has a setting for
# each measure; the gateway has one for both.
PEER_FOR_THROUGHPUT = (2, 20)
PEER_FOR_LATENCY = (0.03, 0)


def _contender(
    name: str, bootstrap: str, tuning: tuple[float, int]
) -> AbstractContextManager[Stand]:
    if name == "gateway":
        return stand(bootstrap, GATEWAY, *SERVICE)
    if name == "floor":
        return stand(bootstrap, ["-m", "benchmarks.contenders.floor"])
    return stand(bootstrap, PEER, *tuning)


def throughput(bench: Stand, *, verdicts: bool) -> tuple[float, float]:
    """Events a second, and microseconds of the contender's CPU for each."""
    bench.play(history(2_000, "warm"))
    events = history(BURST, "burst")
    before = cpu_seconds(bench.child)
    start, seen = bench.play(events)
    cpu = cpu_seconds(bench.child) - before
    check(events, seen + bench.read(0.5), verdicts=verdicts)
    return BURST / (seen[-1][0] - start), cpu / BURST * 1e6


def latency(bench: Stand, *, verdicts: bool) -> tuple[float, float]:
    """The median and the 99th percentile, in milliseconds."""
    bench.play(history(2_000, "warm"))
    bench.play(history(RATE, "pace"), RATE)
    events = history(PACED, "paced")
    start, seen = bench.play(events, RATE)
    seen += bench.read(0.5)
    decoded = check(events, seen, verdicts=verdicts)
    delays = latencies(events, zip((at for at, _, _ in seen), decoded, strict=True), start, RATE)
    return median(delays), p99(delays)


def compare(bootstrap: str, rounds: int) -> Iterator[str]:
    figures: dict[str, list[tuple[float, ...]]] = defaultdict(list)
    with _contender("floor", bootstrap, PEER_FOR_LATENCY) as bench:
        latency(bench, verdicts=False)  # for the broker's just-in-time compiler
    for _ in range(rounds):
        for name in ("gateway", "floor", "peer"):
            with _contender(name, bootstrap, PEER_FOR_THROUGHPUT) as bench:
                speed = throughput(bench, verdicts=name != "floor")
            with _contender(name, bootstrap, PEER_FOR_LATENCY) as bench:
                figures[name].append((*speed, *latency(bench, verdicts=name != "floor")))
    yield "| | Events/s | CPU µs/event | p50 ms | p99 ms |\n| --- | --- | --- | --- | --- |"
    for name, runs in figures.items():
        columns = zip(*runs, strict=True)
        cells = (f"{median(c):,.0f} ({min(c):,.0f}–{max(c):,.0f})" for c in columns)
        yield f"| {name} | {' | '.join(cells)} |"
    rounds_of_both = zip(figures["gateway"], figures["peer"], strict=True)
    ratios = [ours[0] / theirs[0] for ours, theirs in rounds_of_both]
    spread = f"{min(ratios):.2f}–{max(ratios):.2f}"
    yield f"Round by round, {median(ratios):.2f}× the peer's throughput ({spread})"


def tune(bootstrap: str, _rounds: int) -> Iterator[str]:
    for tuning in ((0.1, 5), (0.5, 20), (2, 20)):
        with _contender("peer", bootstrap, tuning) as bench:
            yield f"peer {tuning}: {throughput(bench, verdicts=True)[0]:,.0f} events/s"
    for tuning in ((0.01, 0), (0.03, 0), (0.06, 0)):
        with _contender("peer", bootstrap, tuning) as bench:
            yield f"peer {tuning}: p99 {latency(bench, verdicts=True)[1]:.0f} ms"
