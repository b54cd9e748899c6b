"""Ingest and rules together, under one set of tests on both logs."""

import asyncio
import json
import time
from contextlib import asynccontextmanager

from gateway.config import load_config
from gateway.events import parse_partner_event
from gateway.formats import avro
from gateway.log import Message
from gateway.log.records import Heartbeat, JournalEntry, Rejected
from gateway.roles import ingest
from gateway.roles.rules import role as rules
from gateway.runtime.runner import running
from tests.support.site import Site, live
from tests.support.stories import ARREST, of_type
from tests.support.waiting import until

QUICK = "timers.grace_seconds = 0\ntimers.heartbeat_seconds = 0.2\n"
CLINICAL = {"findings": {"intoxicated": True}, "vitals": {"pulse": 140}, "note": "épileptique"}


@asynccontextmanager
async def gateway(folder, bootstrap, settings="", roles=(ingest.run, rules.run)):
    site = Site(folder, bootstrap, QUICK + settings)
    async with site.connected(), running(site.config, roles):
        yield site


async def beats_after(site, moment):
    """Every rules partition has looked at its timers since that moment, more than once."""

    async def beaten():
        records = await site.records(site.topics.status)
        beats = [Heartbeat.model_validate_json(record.value) for record in records]
        partitions = await site.log.end_offsets([site.topics.events])
        later = [beat.partition for beat in beats if beat.time > moment]
        return all(later.count(partition.number) >= 3 for partition in partitions)

    await until(beaten, "heartbeats")


async def test_each_side_gets_its_format_and_only_what_it_needs_to_know(tmp_path, bootstrap):
    partners = """
        partners.cta = {side = "cta"}
        partners.codis = {side = "cta"}
        partners.crra = {side = "crra", format = "avro"}
    """
    async with gateway(tmp_path, bootstrap, partners) as site:
        call = live("call.received", **ARREST)
        bilan = live("bilan.sent", unit="V", age=40, colour="red", diagnosis="AVC", **CLINICAL)
        await site.send(call, call, avro.encode(parse_partner_event(bilan)), partner="cta")

        [whole] = await site.expect("crra", "bilan.sent")
        assert whole == parse_partner_event(bilan)
        assert [event.type for event in await site.received("crra")] == [
            "call.received",
            "triage.assessed",
            "bilan.sent",
        ]
        assert all(
            r.value[:2] == avro.MARKER for r in await site.records(site.topics.output("crra"))
        )

        await site.expect("codis", "bilan.sent")
        seen = json.loads((await site.records(site.topics.output("codis")))[-1].value)
        assert seen.keys() == {*live("x"), "unit", "victim", "age", "colour"}
        await site.expect("cta", "departure.requested")
        assert {event.source for event in await site.received("cta")} == {"gateway"}


async def test_a_bad_message_is_kept_whole_and_explained_and_stops_nothing(tmp_path, bootstrap):
    async with gateway(tmp_path, bootstrap) as site:
        call = live("call.received", place="home")
        bad = [
            b"\xff\xfe\x00garbage",
            None,
            json.dumps(live("unit.status", unit="V", status="99")).encode(),
            json.dumps(live("call.received", source="crra")).encode(),
            json.dumps(live("regulation.decided", decision="send_sis")).encode(),
            b"[" * 100_000,
        ]
        await site.log.append([Message(site.topics.events, b"c1", b"not from ingest")])
        await site.send(*bad, call, call | {"place": "erp"}, partner="cta")

        notices = await site.expect("cta", "event.rejected", 7)
        assert [notice.reason for notice in notices] == [
            *("unreadable", "unreadable", "invalid", "wrong_source", "wrong_side"),
            *("too_large", "conflict"),
        ]
        assert notices[2].detail.startswith("status: Input should be '01'")
        assert {notice.topic for notice in notices} == {site.topics.input("cta")}
        kept = [Rejected.from_record(r).payload for r in await site.records(site.topics.rejected)]
        assert {payload or b"" for payload in bad} | {b"not from ingest"} < set(kept)
        assert [event.place for event in await site.expect("crra", "call.received")] == ["home"]


async def test_a_timer_fires_with_no_traffic_and_a_late_answer_clears_it(tmp_path, bootstrap):
    async with gateway(tmp_path, bootstrap) as site:
        call = live("call.received", ago=59, **ARREST)
        await site.send(call, live("transfer.started", mode="information"))
        [alert] = await site.expect(None, "alert.raised")
        assert (alert.rule, alert.cause) == ("departure_missing", call["id"])
        assert alert.time.timestamp() <= time.time()

        await site.send(live("alert.acknowledged", alert_id=alert.alert_id))
        await site.send(live("departure.triggered", units=["V"]))
        [cleared] = await site.expect(None, "alert.cleared")
        assert (cleared.alert_id, cleared.reason) == (alert.alert_id, "met_late")
        assert of_type(await site.received(), "alert.acknowledged")
        for partner in "cta", "crra":
            assert await site.expect(partner, "alert.raised") == [alert]
        journal = [JournalEntry.from_record(r) for r in await site.records(site.topics.journal)]
        assert of_type(journal, "alert.raised") == [alert]


async def test_no_false_alert_while_the_answer_waits_unread(tmp_path, bootstrap):
    site = Site(tmp_path, bootstrap, QUICK)
    async with site.connected():
        async with running(site.config, [ingest.run]):
            for case_id in "answered", "forgotten":
                await site.send(live("call.received", ago=119, case_id=case_id, place="home"))
            await until(lambda: _forwarded(site, 2))
        await site.send(live("transfer.started", ago=60, case_id="answered", mode="information"))
        due = time.time() + 1

        async with running(site.config, [rules.run]):
            await beats_after(site, due)
            assert await site.received() == []
            async with running(site.config, [ingest.run]):
                await site.expect(None, "alert.raised")
                await beats_after(site, time.time())
        assert [alert.case_id for alert in await site.received()] == ["forgotten"]


async def _forwarded(site, count):
    return len(await site.records(site.topics.events)) >= count


async def test_that_wait_is_bounded_and_the_stall_is_an_alarm(tmp_path, bootstrap):
    site = Site(tmp_path, bootstrap, QUICK + "timers.stall_seconds = 1")
    async with site.connected():
        async with running(site.config, [ingest.run]):
            await site.send(live("call.received", ago=119, place="home"))
            await until(lambda: _forwarded(site, 1))
        await site.send(live("transfer.started", ago=60, mode="information"))

        async with running(site.config, [rules.run]) as context:
            await site.expect(None, "alert.raised")
            await until(lambda: "stalled" in context.problems().get("rules", ""))
            async with running(site.config, [ingest.run]):
                [cleared] = await site.expect(None, "alert.cleared")
                assert cleared.reason == "withdrawn"
                await until(lambda: context.problems() == {})


async def test_an_expired_case_leaves_the_state(tmp_path, bootstrap):
    async with gateway(tmp_path, bootstrap) as site:
        await site.send(live("call.received", ago=130, place="home"))
        await site.expect(None, "alert.raised")
    brief = load_config(site.file, retention={"case_hours": 0.0001})
    async with site.connected(), running(brief, [rules.run]):
        assert {one.reason for one in await site.expect(None, "alert.cleared")} == {"expired"}
        state = {record.key: record.value for record in await site.records(site.topics.state)}
        assert not [key for key, value in state.items() if value and key.startswith(b"case")]


async def test_a_flood_from_one_partner_does_not_starve_another(tmp_path, bootstrap):
    site, flood = Site(tmp_path, bootstrap), 12_000
    async with site.connected():
        statuses = (
            live("unit.status", case_id=f"f{n}", unit="V", status="03") for n in range(flood)
        )
        await site.send(*statuses)
        await site.send(live("call.received", source="crra", **ARREST))
        async with (
            running(site.config, [ingest.run]),
            site.log.read([site.topics.events]) as reader,
        ):
            ahead = 0
            async with asyncio.timeout(120):
                while b"c1" not in (keys := [record.key for record in await reader.poll(1)]):
                    ahead += len(keys)
    assert ahead + keys.index(b"c1") < flood / 2
