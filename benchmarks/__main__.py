import argparse
import gc
import os
import platform
from contextlib import nullcontext

from benchmarks import compare, histories, links, local, scale, soak, stages
from gateway.log.broker import LocalKafka
from gateway.runtime.logging import configure_logging

USUAL = {
    "compare": compare.compare,
    "embedded": local.embedded,
    "stages": stages.stages,
    "scale": scale.scale,
    "long-case": local.long_case,
    "replay": histories.replay,
    "instructions": histories.instructions,
    "links": links.links,
    "idle": local.idle,
    "start-up": local.start_up,
}
PARTS = USUAL | {"report": histories.report, "soak": soak.soak, "tune": compare.tune}
ON_KAFKA = {"compare", "scale", "idle", "soak", "tune"}


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks", description="See docs/performance.md.")
    parser.add_argument(
        "parts", nargs="*", help=f"of {', '.join(PARTS)}; default: all but the last three"
    )
    parser.add_argument("--rounds", type=int, default=3)
    options = parser.parse_args()
    if unknown := set(options.parts) - PARTS.keys():
        parser.error(f"unknown part {unknown.pop()!r}; choose from {', '.join(PARTS)}")
    configure_logging("error")
    gc.set_threshold(100_000, 50, 50)  # a pause of ours would count against the contender
    print(
        f"Python {platform.python_version()}, {os.cpu_count()} cores, load {os.getloadavg()[0]:.1f}"
    )
    parts = options.parts or list(USUAL)
    with LocalKafka() if ON_KAFKA.intersection(parts) else nullcontext() as kafka:
        for name in parts:
            print(f"\n## {name} (bare JSON takes {stages.yardstick():.1f} µs)", flush=True)
            for line in PARTS[name](kafka.bootstrap if kafka else "", options.rounds):
                print(line, flush=True)


main()
