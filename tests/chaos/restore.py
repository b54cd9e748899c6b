"""How long one new worker takes to restore many open cases."""

import json
import time
from datetime import UTC, datetime
from itertools import cycle
from random import Random
from typing import NamedTuple

from gateway.cases.open_cases import OpenCases
from gateway.engine.instants import from_seconds
from gateway.log import Message
from gateway.log.records import as_message
from gateway.packs.territories import load_policies
from gateway.simulator import Simulation

_MODELS = 500
_BATCH = 5000


class Restored(NamedTuple):
    cases: int
    records: int
    seconds: float
    """From the start of the process until every partition has delivered a new event."""


def _models(stage):
    """Stories stopped at a random point, each with the state records that it leaves."""
    random, now = Random(stage.seed), datetime.now(UTC)
    cases = OpenCases(stage.config, load_policies(stage.config), stored=True)
    for story in Simulation(seed=stage.seed, cases=_MODELS, lapse_rate=0, two_numbers=0).stories():
        events = story.events[: random.randrange(1, len(story.events))]
        shift = now - events[-1].time
        events = [event.model_copy(update={"time": event.time + shift}) for event in events]
        for event in events:
            cases.receive(event, from_seconds(now.timestamp()))
        yield events[0], [(k, v) for k, v in cases.writes() if k.startswith(b"case")]


async def measure(stage, cases):
    """The state is written directly, as copies of the models: the service would take minutes."""
    traffic, topics, log = stage.traffic, stage.topics, stage.site.log
    batch, records, repeats = [], 0, []
    for number, (first, state) in zip(range(cases), cycle(list(_models(stage)))):
        case_id = f"OLD-{number:06}"  # as long as the model's, so that the bytes can be swapped
        names = first.case_id.encode(), case_id.encode()
        batch += (
            Message(topics.state, key.replace(*names), value.replace(*names), partition=0)
            for key, value in state
        )
        if number % (cases // 50) == 0:
            repeats.append(first.model_copy(update={"case_id": case_id}))
        if len(batch) >= _BATCH or number == cases - 1:
            await log.append(batch)
            records, batch = records + len(batch), []

    # A case that was restored knows these, and does not deliver them again.
    for event in repeats:
        traffic.send_unrecorded(event.source, as_message(event, topics))
    started = time.monotonic()
    worker = await stage.fleet.start()
    await traffic.probe()
    seconds = time.monotonic() - started
    restored = sum(json.loads(line)["cases"] for line in worker.lines("partition restored"))
    assert restored == cases, f"{restored} cases were restored"
    for partner in stage.config.partners:
        again = [event for event in await stage.site.received(partner) if event in repeats]
        assert not again, f"{again[0].case_id} was not restored"
    return Restored(cases, records, seconds)
