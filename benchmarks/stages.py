"""Where an event's time goes, with no log at all: what bounds throughput and replay."""

import json
import time
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from statistics import median
from typing import TypeVar

from benchmarks.contenders.floor import recoded
from benchmarks.workload import history
from gateway.cases import OpenCases
from gateway.config import Config
from gateway.engine.instants import from_seconds
from gateway.events import parse_event
from gateway.formats import avro
from gateway.formats.codec import Codec
from gateway.formats.documents import parse_json
from gateway.log import Record
from gateway.log.layout import SHARE
from gateway.log.records import Accepted
from gateway.runtime.context import Context
from gateway.runtime.delivery import deliveries

_EVENTS = 20_000
_T = TypeVar("_T")


class _Stopwatch:
    def __init__(self) -> None:
        self.seconds: dict[str, float] = defaultdict(float)

    def run(self, stage: str, work: Callable[..., _T], *columns: Iterable[object]) -> list[_T]:
        began = time.process_time()
        results = list(map(work, *columns))
        self.seconds[stage] += time.process_time() - began
        return results


def _bare(line: bytes) -> str:
    return json.dumps(json.loads(line))


def yardstick() -> float:
    """Microseconds to load and dump one event as JSON: how fast this machine is just now."""
    lines, watch = [event.to_json_bytes() for event in history(2_000, "yard")] * 25, _Stopwatch()
    watch.run("bare", _bare, lines)
    return watch.seconds["bare"] / len(lines) * 1e6


def _round() -> dict[str, float]:
    config = Config(partners={side: {"side": side, "format": "avro"} for side in ("cta", "crra")})
    watch, now = _Stopwatch(), time.time()
    context = Context(config, None, Codec(config))
    book = OpenCases(config, context.policies, stored=True)

    def ingest(value: bytes, source: str) -> Record:
        (event,) = context.codec.read(value, config.partners[source])
        sent = Accepted(event, now, ("in", 0, 0)).to_message(context.topics)
        return Record(sent.topic, 0, 0, now, sent.key, sent.value, sent.headers)

    def decide(accepted: Accepted, record: Record) -> list:
        return book.receive(accepted.event, from_seconds(now), record.value)

    def encode(entries: list) -> list:
        return [*deliveries(context, entries), *book.writes()]

    events = history(_EVENTS, "stages")
    for first in range(0, _EVENTS, SHARE):
        batch = events[first : first + SHARE]
        values, lines = [*map(avro.encode, batch)], [one.to_json_bytes() for one in batch]
        sources = [one.source for one in batch]
        records = watch.run("ingest: decode, validate, encode", ingest, values, sources)
        accepted = watch.run("rules: decode", Accepted.from_record, records)
        said = watch.run("rules: the engine", decide, accepted, records)
        watch.run("rules: encode deliveries, journal and state", encode, said)
        watch.run("the floor's decode and encode", recoded, values)
        watch.run("read and validate JSON", lambda line: parse_event(parse_json(line)), lines)
        watch.run("bare JSON", _bare, lines)
    return watch.seconds


def stages(_bootstrap: str, rounds: int) -> Iterator[str]:
    runs = [_round() for _ in range(rounds)]
    for stage in runs[0]:
        yield f"{stage}: {median(run[stage] for run in runs) / _EVENTS * 1e6:.0f} µs"
