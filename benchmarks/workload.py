"""The seeded traffic, and the check that keeps a wrong contender from winning."""

import json
from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta
from functools import cache
from statistics import quantiles
from typing import Any

from benchmarks import released
from benchmarks.stand import Seen
from gateway.cases.replay import replay
from gateway.config import Config
from gateway.events import Event, PartnerEvent, TriageAssessed, parse_partner_event
from gateway.formats import avro

_names: dict[str, int] = {}


@cache
def _released_traffic() -> list[dict[str, Any]]:
    options = "--cases", 3_000, "--cases-per-hour", 100, "--no-rhythm"
    return [json.loads(line) for line in released.simulated(*options).splitlines()]


def history(count: int, name: str) -> list[PartnerEvent]:
    """The released workload, a lapse in one case in ten, under case ids of that name.

    Each name has days of its own, or its calls would be taken for another's duplicates.
    """
    days = timedelta(days=3 * _names.setdefault(name, len(_names)))
    return [
        parse_partner_event(
            one
            | {
                "case_id": one["case_id"].replace("SIM", name),
                "time": datetime.fromisoformat(one["time"]) + days,
            }
        )
        for one in _released_traffic()[:count]
    ]


def p99(values: Sequence[float]) -> float:
    return quantiles(values, n=100, method="inclusive")[98]


def _by_sender(events: Iterable[Event]) -> dict[tuple[str, str], list[Event]]:
    found = defaultdict(list)
    for event in events:
        if isinstance(event, PartnerEvent):
            found[event.case_id, event.source].append(event)
    return found


def _verdicts(events: Iterable[Event]) -> dict[str, object]:
    return {e.case_id: (e.verdict, e.grounds) for e in events if isinstance(e, TriageAssessed)}


def check(sent: Sequence[PartnerEvent], seen: Seen, *, verdicts: bool) -> list[Event]:
    """Each event reached the other side whole, once and in order. Returns what was seen."""
    events = [avro.decode(value) for _, _, value in seen]
    if any(topic.endswith(f".{e.source}") for (_, topic, _), e in zip(seen, events, strict=True)):
        raise RuntimeError("an event went back to its sender")
    if _by_sender(events) != _by_sender(sent):
        raise RuntimeError("the deliveries differ from what was sent")
    if verdicts:
        expected = _verdicts(entry.event for entry in replay(sent, Config(), deadlines=False))
        if _verdicts(e for e in events if e.case_id in expected) != expected:
            raise RuntimeError("the verdicts differ from those of an offline replay")
    return events


def latencies(
    sent: Sequence[Event], seen: Iterable[tuple[float, Event]], start: float, rate: float
) -> list[float]:
    """In milliseconds, from when each was due to be sent: a late sender hides no delay."""
    due = {(e.case_id, e.source, e.id): start + number / rate for number, e in enumerate(sent)}
    keyed = ((at, (event.case_id, event.source, event.id)) for at, event in seen)
    return [(at - due[key]) * 1000 for at, key in keyed if key in due]
