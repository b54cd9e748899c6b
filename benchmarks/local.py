"""The measures that need no rival: the embedded log, long cases, idling and start-up."""

import asyncio
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from datetime import UTC, datetime
from pathlib import Path
from statistics import median

from benchmarks.compare import PACED, RATE
from benchmarks.stand import (
    GATEWAY,
    Seen,
    cpu_seconds,
    is_delivery,
    megabytes,
    process,
    write_config,
)
from benchmarks.workload import check, history, latencies, p99
from gateway.cases import OpenCases
from gateway.config import Config, load_config
from gateway.engine.instants import from_datetime
from gateway.events import parse_partner_event
from gateway.formats import avro
from gateway.log import Message
from gateway.packs.territories import load_policies
from gateway.roles import ingest
from gateway.roles.rules import role as rules
from gateway.runtime.context import Context
from gateway.runtime.memory import collect_often
from gateway.runtime.runner import running


async def _paced(context: Context, name: str, count: int) -> list[float]:
    """From within the process, where the web role writes and reads too."""
    events, topics, seen = history(count, name), context.topics, Seen()
    messages = [Message(topics.input(one.source), None, avro.encode(one)) for one in events]
    outputs = [topics.output(partner) for partner in context.config.partners]
    async with context.log.read(outputs, "latest") as reader, asyncio.TaskGroup() as group:
        start, delivered = time.time() + 0.1, 0

        async def send() -> None:
            for number, message in enumerate(messages):
                await asyncio.sleep(start + number / RATE - time.time())
                group.create_task(context.log.append([message]))

        group.create_task(send())
        while delivered < count:
            for record in await reader.poll(1):
                seen.append((time.time(), record.topic, record.value))
                delivered += is_delivery(record.value)
    decoded = check(events, seen, verdicts=True)
    return latencies(events, zip((at for at, _, _ in seen), decoded, strict=True), start, RATE)


async def _embedded_round() -> list[float]:
    with tempfile.TemporaryDirectory() as folder:
        config = load_config(write_config(Path(folder), None))
        async with running(config, [ingest.run, rules.run]) as context:
            collector = asyncio.create_task(collect_often())  # as `gateway serve` does
            try:
                await _paced(context, "warm", RATE)
                return await _paced(context, "paced", PACED)
            finally:
                collector.cancel()


def embedded(_bootstrap: str, rounds: int) -> Iterator[str]:
    runs = [asyncio.run(_embedded_round()) for _ in range(rounds)]
    middle, tail = median(map(median, runs)), median(map(p99, runs))
    yield f"at {RATE} events/s: p50 {middle:.0f} ms, p99 {tail:.0f} ms"


def _long_case(victims: int) -> tuple[int, float, int]:
    """Events, seconds and bytes of state, with two units for five victims."""
    units = [f"VSAV{number}" for number in range(victims * 2 // 5)]
    steps = [{"type": "call.received", "grounds": ["mass_casualty"]}]
    for unit in units:
        steps += [{"type": "departure.triggered", "units": [unit]}]
        steps += ({"type": "unit.status", "unit": unit, "status": s} for s in ("01", "02"))
    for number in range(victims):
        victim = {"victim": f"v{number}"}
        crew = victim | {"unit": units[number % len(units)]}
        steps += [
            crew | {"type": "bilan.sent", "colour": "red"},
            victim | {"type": "regulation.decided", "decision": "transport", "source": "crra"},
            crew | {"type": "victim.outcome", "outcome": "transported"},
        ]
    steps += ({"type": "unit.status", "unit": u, "status": s} for u in units for s in ("05", "06"))
    now = datetime.now(UTC)
    common = {"case_id": "long", "source": "cta", "time": now}
    events = [parse_partner_event(common | s | {"id": f"{n:05}"}) for n, s in enumerate(steps)]

    book = OpenCases(Config(), load_policies(Config()), stored=True)
    began, written = time.process_time(), 0
    for event in events:
        book.receive(event, from_datetime(now))
        written += sum(len(v) for key, v in book.writes() if key.startswith(b"case"))
    return len(events), time.process_time() - began, written


def long_case(_bootstrap: str, rounds: int) -> Iterator[str]:
    short, long = (
        [median(column) for column in zip(*(_long_case(n) for _ in range(rounds * 3)), strict=True)]
        for n in (50, 500)
    )
    events, seconds, written = (after / before for before, after in zip(short, long, strict=True))
    yield f"500 victims: {long[0]:,.0f} events, {long[1]:.2f} s, {long[2] / 1000:.0f} kB of state"
    yield f"against 50: {events:.1f}× the events, {seconds:.1f}× the time, {written:.1f}× the bytes"


def _seconds(*command: object) -> float:
    began = time.perf_counter()
    subprocess.run([str(part) for part in command], capture_output=True, check=True)
    return time.perf_counter() - began


def idle(bootstrap: str, _rounds: int) -> Iterator[str]:
    for name, address in (("embedded", None), ("Kafka", bootstrap)):
        with (
            tempfile.TemporaryDirectory() as folder,
            process(*GATEWAY, write_config(Path(folder), address)) as child,
        ):
            time.sleep(10)
            before = cpu_seconds(child)
            time.sleep(20)
            if child.poll() is not None:
                raise RuntimeError("the gateway has stopped")
            share = (cpu_seconds(child) - before) / 20
            yield f"{name}, with the web role: {share:.1%} of a core, {megabytes(child):.0f} MB"


def start_up(_bootstrap: str, rounds: int) -> Iterator[str]:
    command = Path(sys.executable).with_name("gateway")
    yield f"gateway --help: {median(_seconds(command, '--help') for _ in range(rounds * 3)):.2f} s"
