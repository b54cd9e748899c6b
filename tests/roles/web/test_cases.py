import asyncio
import sqlite3
from contextlib import closing
from datetime import UTC, datetime, timedelta

import pytest

from gateway.errors import GatewayError
from gateway.log import LogError, Message
from gateway.log.records import Heartbeat
from gateway.roles.web import access, index, queries, role
from tests.roles.web.harness import kinds, problem, serving
from tests.support.site import live
from tests.support.stories import ARREST
from tests.support.waiting import until


async def ids(web, **filters):
    return [case["case_id"] for case in (await web.get("cta", "cases", **filters)).json()["cases"]]


async def test_the_summary_follows_event_time_and_the_timeline_comes_in_pages(start, monkeypatch):
    name = "63/é #1"
    async with start() as web:
        await web.send(
            live("call.updated", 20, case_id=name, place="public_road"),
            live("call.received", 30, case_id=name, place="home", location={"city": "Étang"}),
            live("departure.triggered", 15, case_id=name, units=["VSAV 1", "FPT 2"]),
            live("unit.status", 10, case_id=name, unit="VSAV 1", status="02"),
            live("unit.status", 12, case_id=name, unit="VSAV 1", status="01"),
            live("unit.status", 5, case_id=name, unit="VSAV 1", status="03"),
        )
        cta = await web.client("cta")
        [case] = (await cta.cases()).cases
        assert (case.place, case.city, case.verdict) == ("public_road", "Étang", "reflex")
        assert [(u.name, u.status) for u in case.units] == [("VSAV 1", "02"), ("FPT 2", None)]
        rules = [deadline.rule for deadline in case.deadlines]
        assert rules == ["transfer_missing", "unit_not_departed", "bilan_late"]

        whole = await cta.timeline(name)
        assert {entry.lane for entry in whole.entries} == {"cta", "gateway"}
        monkeypatch.setattr(queries, "TIMELINE_PAGE", 4)
        assert await cta.timeline(name) == whole


async def test_filters_order_and_counts(start):
    async with start() as web:
        await web.send(
            live("call.received", 10, case_id="calm", place="home", findings={"speaks": True}),
            live("call.received", 20, case_id="arrest", **ARREST),
            live("call.received", 300, case_id="drill", exercise=True, **ARREST),
            live("call.received", 5, case_id="gone"),
            live("case.closed", 4, case_id="gone", reason="cancelled"),
            live("call.received", 70, case_id="late", **ARREST),
            live("case.closed", 4, case_id="late"),
        )
        await web.alerts("cta", 1)
        assert await ids(web) == ["arrest", "late", "calm", "drill"]
        assert await ids(web, limit=1, offset=2) == ["calm"]
        assert await ids(web, state="closed") == ["gone"]
        assert await ids(web, verdict="REGULATE") == ["calm"]
        assert await ids(web, alerting=True) == ["late"]
        assert await ids(web, exercise=True) == ["drill"]
        assert await ids(web, q="%") == []
        recently = (datetime.now(UTC) - timedelta(seconds=250)).isoformat()
        assert await ids(web, until=recently) == ["drill"]
        assert (await web.get("cta", "status")).json()["counts"]["cases"] == 3
        assert problem(await web.get("cta", "cases", limit=0), 422).startswith("limit:")

        await web.send(live("call.received", case_id="drill", place="erp"))
        assert await ids(web, exercise=True) == []


async def test_a_case_without_news_expires(start):
    async with start("retention.case_hours = 0.0002") as web:
        request = {"source": "crra", "decision": "send_sis", "arrive_within": 3600}
        await web.send(live("regulation.decided", case_id="booked", **request))
        await web.send(live("departure.triggered", units=["VSAV 1"]))
        await until(lambda: ids(web, state="expired"), "expiry")
        assert await ids(web) == ["booked"]
        closing = {"id": "1", "type": "case.closed", "case_id": "c1"}
        assert "expired" in problem(await web.post("cta:operator", "acts", closing), 409)
        await web.send(live("call.received"))
        assert (await web.get("cta", "cases/c1")).json()["case"]["units"] == []


async def test_acknowledging_is_one_event_however_often_it_is_tried(on_both_logs):
    async with serving(on_both_logs.config) as web:
        await web.send(
            live("call.received", 130, **ARREST),
            live("unit.status", 200, unit="SMUR", status="06", source="crra"),
        )
        alerts = [one["raised"] for one in await web.alerts("cta", 3)]
        rules = ["departure_missing", "transfer_missing", "status_out_of_sequence"]
        assert [one["rule"] for one in alerts] == rules

        board, first = await web.client("cta", "board"), alerts[0]["alert_id"]
        answers = await asyncio.gather(*(board.acknowledge(first, "Poste 2") for _ in range(3)))
        await web.settled()
        answers.append(await board.acknowledge(first, "Poste 3"))
        assert {one.acknowledgements[0].operator for one in answers} == {"board of cta"}
        await web.settled()
        for partner, count in ("crra", 1), ("cta", 0):
            received = kinds((await web.get(partner, "inbox")).json()["deliveries"])
            assert received.count("alert.acknowledged") == count
            assert "event.rejected" not in received

        assert (await board.alerts()).alerts[1].raised.alert_id == first
        assert (await board.status()).counts.unacknowledged["critical"] == 1
        assert (await (await web.client("crra")).status()).counts.unacknowledged["critical"] == 2
        await web.send(live("departure.triggered", units=["VSAV 1"]))
        await web.alerts("cta", 2)
        assert (await board.acknowledge(first)).cleared.reason == "met_late"


async def test_the_status_names_each_trouble(start, monkeypatch):
    async def troubles(*wanted, stalled=None):
        async def found():
            if stalled is not None:
                beat = Heartbeat(partition=0, time=0, stalled=stalled, cases=0)
                await web.context.log.append([beat.to_message(web.context.topics)])
            return (await web.get("cta", "status")).json()["troubles"] == list(wanted)

        await until(found, f"the troubles {wanted}")

    def full_disk(*_):
        raise sqlite3.OperationalError("database or disk is full")

    async def no_broker(*_, **__):
        raise LogError("no broker")

    async with start(roles=[role.run]) as web:
        await troubles("rules_silent")
        await troubles("rules_stalled", stalled=True)
        await troubles(stalled=False)
        with monkeypatch.context() as patch:
            patch.setattr(index, "add", full_disk)
            await web.context.log.append([Message(web.context.topics.journal, None, b"")])
            await troubles("copy_behind", "rules_silent")
            assert "behind" in web.context.problems()["web"]
        await troubles(stalled=False)
        monkeypatch.setattr(web.context.log, "end_offsets", no_broker)
        await troubles("log_down", stalled=False)
        sample = web.context.registry.get_sample_value
        assert sample("gateway_web_trouble", {"trouble": "log_down"}) == 1


async def test_the_copy_is_rebuilt_when_it_must_be_and_a_newer_one_is_refused(start):
    async with start() as web:
        await web.send(live("call.received", **ARREST))
        before, headers = (await web.get("cta", "cases/c1")).json(), web.headers("cta")
    copy = web.config.data_file(index.FILE)
    copy.write_bytes(b"damaged " * 1000)
    async with serving(web.config) as web:
        await web.settled()
        assert (await web.http.get("/v1/cases/c1", headers=headers)).json() == before

    web.config.data_file("log.sqlite").unlink()
    async with serving(web.config) as web:
        await web.send(live("call.received", case_id="new"))
        assert await ids(web) == ["new"]

    for name in index.FILE, access.FILE:
        with closing(sqlite3.connect(web.config.data_file(name))) as db:
            db.execute("PRAGMA user_version = 3")
        with pytest.raises(GatewayError, match=f"{name}: format 3 is newer"):
            async with serving(web.config):
                pass
