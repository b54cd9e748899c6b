"""Half an hour of live interventions through ingest, rules and web, with cases that expire."""

import asyncio
import tempfile
from collections import Counter
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from itertools import islice, pairwise
from pathlib import Path

import psutil

from benchmarks.stand import GATEWAY, is_delivery, megabytes, process, write_config
from gateway.config import Config, load_config
from gateway.events import parse_event
from gateway.formats.documents import parse_json
from gateway.log import Topics
from gateway.log.connect import open_log
from gateway.log.reading import read_all
from gateway.simulator import Alert, Simulation, Story, merge, observed_alerts, write_pack
from gateway.simulator.live import play

MINUTES = 30
_SCALE = 0.03
_CASES_PER_HOUR = 58_000
"""About 200 events a second."""
_CASE_SECONDS = 330
_SETTINGS = f"""
territories.default.pack = "scaled.yaml"
timers.grace_seconds = 2
retention.case_hours = {_CASE_SECONDS / 3600}
"""


async def _soak(config: Config, child: psutil.Process) -> list[str]:
    topics, expected, memory = Topics(config.topic_prefix), Counter[Alert](), []
    simulation = Simulation(
        cases=_CASES_PER_HOUR * MINUTES // 60,
        start=datetime.now(UTC) + timedelta(seconds=20),
        cases_per_hour=_CASES_PER_HOUR,
        rhythm=False,
        time_scale=_SCALE,
        margin=0.75,
    )

    def stories() -> Iterator[Story]:
        for story in simulation.stories():
            silences = (b.time - a.time for a, b in pairwise(story.events))
            if any(silence.total_seconds() >= _CASE_SECONDS for silence in silences):
                raise RuntimeError("a case would expire within its story: raise _CASE_SECONDS")
            expected.update(story.alerts)
            yield story

    async with open_log(config, setup=True) as log:
        playing = asyncio.create_task(play(merge(stories()), log, topics))
        for _ in range(MINUTES // 5):
            await asyncio.sleep(300)
            memory.append(f"{megabytes(child):.0f}")
        sent = await playing
        await asyncio.sleep(900 * _SCALE + 5)  # the longest deadline
        delivered, behind = 0, 0.0
        for partner in config.partners:
            async for record in read_all(log, topics.input(partner)):
                event = parse_event(parse_json(record.value))
                behind = max(behind, record.appended - event.time.timestamp())
            async for record in read_all(log, topics.output(partner)):
                delivered += is_delivery(record.value)
        said = [parse_event(parse_json(one.value)) async for one in read_all(log, topics.alerts)]
    observed = Counter(observed_alerts(said))
    return [
        f"resident MB every 5 minutes: {', '.join(memory)}",
        f"{sent:,} events sent, {delivered:,} delivered",
        f"the latest reached the log {behind:.2f} s after its time",
        f"{expected.total():,} alerts expected: {(expected - observed).total()} missing, "
        f"{(observed - expected).total()} unexpected",
        *map(str, islice((observed - expected).elements(), 10)),
    ]


def soak(bootstrap: str, _rounds: int) -> Iterator[str]:
    with tempfile.TemporaryDirectory() as folder:
        write_pack(Path(folder, "scaled.yaml"), _SCALE)
        path = write_config(Path(folder), bootstrap, _SETTINGS)
        with process(*GATEWAY, path) as child:
            yield from asyncio.run(_soak(load_config(path), child))
