"""What partners send, and how."""

import asyncio
import json
import time
from contextlib import ExitStack
from datetime import UTC, datetime

from gateway.log.reading import read_up_to
from gateway.log.records import as_message
from tests.chaos.faults.base import fault, logged
from tests.chaos.history import Poison
from tests.chaos.launcher import BROKEN_CASES, BROKEN_RULE
from tests.support.kafka import open_transaction
from tests.support.waiting import until


@fault("partner's clock wrong")
async def wrong_clock(stage, error):
    """Two calls by that clock: help leaves for one, and only the other may raise an alert."""
    traffic, since, log = stage.traffic, time.time(), stage.site.log
    start = await log.end_offsets([stage.topics.input("cta")])
    traffic.call(traffic.name("CLOCK"), departs=True, clock_error=error)
    call = traffic.call(traffic.name("CLOCK"), clock_error=error)
    await traffic.appear(stage.topics.alerts, [call.case_id], "the alert")
    believed = call.time
    if error > 0:
        await logged(stage, "dated ahead", since=since)
        records = read_up_to(log, start, await log.end_offsets([stage.topics.input("cta")]))
        arrivals = [r.appended async for r in records if r.key == call.case_id.encode()]
        believed = datetime.fromtimestamp(arrivals[0], UTC)
    traffic.expect(call.case_id, "departure_missing", believed)


@fault("partner stuck in a transaction")
async def stuck_transaction(stage, seconds):
    traffic, topics = stage.traffic, stage.topics
    with ExitStack() as stack:
        before = len(stage.history.sent)
        stuck = open_transaction(stage.config.kafka.bootstrap, topics.input("cta"))
        await asyncio.to_thread(stack.enter_context, stuck)
        since = time.time()

        async def alarm():
            return not await stage.fleet.all_green()

        await until(alarm, "the alarm", timeout=15)
        sent = traffic.note(posted := traffic.closure("cta", "POSTED"))
        message = as_message(posted, topics)._replace(topic=topics.posted("cta"))
        await stage.site.log.append([message])
        sent.confirmed = time.time()
        await traffic.appear(topics.output("crra"), [posted.case_id], "what was posted meanwhile")
        await asyncio.sleep(since + seconds - time.time())
        await asyncio.to_thread(stack.close)
    for sent in stage.history.sent[max(0, before - 100) :]:
        if sent.event.source == "cta" and sent.confirmed > since - 1:
            sent.readable = time.time()


@fault("rule throws")
async def throw(stage):
    """The call is delivered, and the other rules still watch it."""
    since = time.time()
    call = stage.traffic.call(stage.traffic.name(BROKEN_CASES), transferred=False)
    stage.history.broken[call.case_id] = BROKEN_RULE
    stage.traffic.expect(call.case_id, "transfer_missing", call.time)
    await logged(stage, "a rule failed", BROKEN_RULE, since=since)


POISONS = ("noise", "no value", "nested", "huge", "conflict", "internal")


@fault("poison record")
async def poison(stage, kind):
    traffic, topics = stage.traffic, stage.topics
    if kind == "conflict":
        call = traffic.call(traffic.name("CONFLICT"), departs=True)
        traffic.send_unrecorded("cta", as_message(call.model_copy(update={"age": 3}), topics))
        key = call.case_id.encode()
        stage.history.poisons.append(Poison(key, None, "cta"))
    else:
        value = {
            "no value": None,
            "nested": b"[" * 100_000,
            "huge": json.dumps({"type": "call.received", "note": "x" * 900_000}).encode(),
        }.get(kind, stage.random.randbytes(300))
        key = traffic.send_garbled("crra", value, topics.events if kind == "internal" else None)
    await traffic.appear(topics.rejected, [key], "the rejection")
