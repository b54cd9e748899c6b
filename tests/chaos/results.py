"""What each scenario found: one JSON line as soon as it ends, and the tables."""

import json
from collections import Counter, defaultdict
from dataclasses import asdict

_COLUMNS = {
    "events": "events",
    "regroupings": "links",
    "alerts": "true alerts",
    "escalations": "escalations",
    "late_answers": "excused: late",
    "stalled": "excused: stall",
    "repeated_rejections": "rejected twice",
    "seconds": "seconds",
}


def record(path, scenario, seed, outcome, seconds):
    result = asdict(outcome.verdict) | {
        "anomalies": [*map(str, outcome.verdict.anomalies)],
        "scenario": scenario,
        "seed": seed,
        "faults": +outcome.faults,
        "events": outcome.events,
        "takeovers": outcome.takeovers,
        "seconds": round(seconds),
    }
    with path.open("a") as file:
        file.write(json.dumps(result) + "\n")


def read(path):
    return [*map(json.loads, path.read_text().splitlines())] if path.exists() else []


def totals(results):
    """Faults, events and anomalies."""
    faults = sum(sum(result["faults"].values()) for result in results)
    events = sum(result["events"] for result in results)
    return faults, events, sum(len(result["anomalies"]) for result in results)


def table(rows):
    cells = [[f"{cell:,}" if isinstance(cell, int) else cell for cell in row] for row in rows]
    first, *widths = (max(map(len, column)) for column in zip(*cells, strict=True))
    for name, *rest in cells:
        print(name.ljust(first), *map(str.rjust, rest, widths), sep="  ")
    print()


def show(results):
    kinds, scenarios = Counter(), defaultdict(list)
    for result in results:
        kinds += Counter(result["faults"])
        scenarios[result["scenario"]].append(result)
    table([["fault", "seen"], *kinds.most_common()])
    rows = [["scenario", "seeds", "faults", *_COLUMNS.values(), "longest wait", "anomalies"]]
    for name, runs in [*scenarios.items(), ("all", results)]:
        faults, _, anomalies = totals(runs)
        sums = (sum(run[column] for run in runs) for column in _COLUMNS)
        wait = f"{max(run['longest_wait'] for run in runs):.0f} s"
        rows.append([name, len({run["seed"] for run in runs}), faults, *sums, wait, anomalies])
    table(rows)
