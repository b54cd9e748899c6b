"""One process that holds 100,000 open cases."""

import time
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from random import Random
from statistics import median

from benchmarks.compare import RATE
from benchmarks.stand import GATEWAY, SERVICE, Stand, cpu_seconds, megabytes, stand
from benchmarks.workload import check, history, p99
from gateway import events as ev
from gateway.formats import avro

CASES = 100_000
_SAMPLE = 10_000
_ALERTS = 400


def _open_cases(numbers: range) -> list[ev.PartnerEvent]:
    """Five events each: a crew is on scene, and its bilan is due in a quarter of an hour."""
    steps = [
        {
            "type": "call.received",
            "place": "public_road",
            "complaints": ["trauma"],
            "findings": {"speaks": True},
            "age": 40,
        },
        {"type": "departure.triggered", "units": ["VSAV1"]},
        {"type": "transfer.started", "mode": "information"},
        {"type": "unit.status", "unit": "VSAV1", "status": "01"},
        {"type": "unit.status", "unit": "VSAV1", "status": "02"},
    ]
    common = {"source": "cta", "time": datetime.now(UTC)}
    return [
        ev.parse_partner_event(
            common
            | step
            | {"id": f"e{index}", "case_id": f"open-{number}"}
            | ({} if index else _caller(number))
        )
        for number in numbers
        for index, step in enumerate(steps)
    ]


def _caller(number: int) -> dict[str, object]:
    return {
        "location": {"address": f"{number} rue de l'Exemple", "city": "Villefictive"},
        "caller": {"name": "Témoin Fictif", "phone": f"063998{number % 10_000:04}"},
    }


def _cost(bench: Stand, events: list[ev.PartnerEvent]) -> float:
    before = cpu_seconds(bench.child)
    _, seen = bench.play(events)
    cost = (cpu_seconds(bench.child) - before) / len(events) * 1e6
    check(events, seen, verdicts=False)
    return cost


def _costs(bench: Stand, held: int, name: str) -> tuple[float, float]:
    """Of ordinary traffic, and of events that each fall on any one of the cases held."""
    pick, common = Random(1), {"source": "cta", "time": datetime.now(UTC), "unit": "VSAV1"}
    scattered = [
        ev.UnitStatus(
            id=f"{name}{n}", case_id=f"open-{pick.randrange(held)}", status="03", **common
        )
        for n in range(_SAMPLE)
    ]
    return _cost(bench, history(_SAMPLE, name)), _cost(bench, scattered)


def _lateness(bench: Stand) -> list[float]:
    """Calls whose transfers fall due over ten seconds, while ordinary traffic flows."""
    background = history(14 * RATE, "background")
    first = datetime.now(UTC) + timedelta(seconds=3 - 120)
    calls = [
        ev.CallReceived(
            id="e",
            case_id=f"due-{n}",
            source="cta",
            time=first + timedelta(seconds=10 * n / _ALERTS),
        )
        for n in range(_ALERTS)
    ]
    seen = bench.play(calls)[1] + bench.play(background, RATE)[1] + bench.read(1)
    said = ((at, avro.decode(value)) for at, topic, value in seen if topic.endswith(".cta"))
    late = [
        (at - alert.time.timestamp()) * 1000
        for at, alert in said
        if isinstance(alert, ev.AlertRaised) and alert.case_id.startswith("due-")
    ]
    if len(late) != _ALERTS:
        raise RuntimeError(f"{len(late)} alerts, expected {_ALERTS}")
    return late


def scale(bootstrap: str, rounds: int) -> Iterator[str]:
    few, many = [], []
    with stand(bootstrap, GATEWAY, *SERVICE) as full:
        began = time.monotonic()
        for first in range(0, CASES, 5_000):
            full.play(_open_cases(range(first, first + 5_000)))
        yield f"{CASES:,} cases opened in {time.monotonic() - began:.0f} s"
        late = _lateness(full)
        yield f"deadline to alert read: p50 {median(late):.0f} ms, p99 {p99(late):.0f} ms"
        for number in range(rounds):  # in turn, because a machine's speed drifts
            with stand(bootstrap, GATEWAY, *SERVICE) as small:
                small.play(_open_cases(range(1_000)))
                few.append(_costs(small, 1_000, "few"))
            many.append(_costs(full, CASES, f"many{number}"))
        yield f"resident memory: {megabytes(full.child):.0f} MB"
    for index, what in enumerate(("ordinary traffic", "an event on any open case")):
        before, after = (median(costs[index] for costs in runs) for runs in (few, many))
        yield f"CPU, {what}: {before:.0f} µs with 1,000 cases, {after:.0f}: {after / before:.2f}×"
