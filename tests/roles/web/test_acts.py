"""Two rooms with no other software: what waits for each, and its answers."""

import asyncio
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

from gateway.events import EventRejected
from gateway.log.push_status import PushStatus
from gateway.log.records import Rejected
from gateway.roles.web import role
from gateway.runtime.backlog import Wait
from gateway.runtime.delivery import refusals
from tests.roles.web.harness import (
    NEIGHBOURS,
    escalating_at_once,
    kinds,
    make_site,
    problem,
    serving,
)
from tests.support.site import live
from tests.support.stories import ARREST
from tests.support.waiting import until

CALM = {"place": "home", "complaints": ["fall"], "findings": {"speaks": True}}


async def waiting(web, who="crra:wall"):
    return [(one["kind"], one["rings"]) for one in await web.queue(who)]


async def test_a_whole_intervention_from_the_boards_raises_no_alert(start):
    async with start('territories.default.hospitals = ["CHU", "CH Nord"]') as web:
        cta, arm = await web.client("cta", "operator"), await web.client("crra", "operator")
        doctor = await web.client("crra", "regulator")
        case = (await cta.act("call.received", **CALM)).case_id
        await cta.act("transfer.started", case)  # before the call has reached the copy
        await web.settled()
        assert await waiting(web) == [("conference", True)]
        assert (await arm.status()).counts.ringing == 1

        await arm.act("transfer.accepted", (await arm.queue()).items[0])
        await web.settled()
        assert await waiting(web) == [("decision", False)]
        await doctor.act("regulation.decided", case, decision="send_sis", arrive_within=7200)
        await web.settled()
        assert (await waiting(web), await waiting(web, "cta")) == ([], [("request", False)])

        await web.act("cta:operator", "request.answered", case, answer="accepted")
        assert await waiting(web, "cta") == []
        await cta.act("departure.triggered", case, units=["VSAV 1"])
        for status in "01", "02":
            await cta.act("unit.status", case, unit="vsav-01", status=status)
        await web.act("cta:operator", "bilan.sent", case, unit="VSAV 1", vitals={"TA": "12/8"})
        assert await waiting(web) == [("bilan", False)]
        await web.act("crra:operator", "bilan.acknowledged", case)
        assert await waiting(web) == [("decision", False)]

        hospital = (await web.get("crra", "protocol")).json()["hospitals"][1]
        await doctor.act("regulation.decided", case, decision="transport", destination=hospital)
        await web.settled()
        assert await waiting(web) == []
        timeline = await doctor.timeline(case)
        assert [(unit.name, unit.status) for unit in timeline.case.units] == [("VSAV 1", "02")]
        assert timeline.case.victims[0].destination == "CH Nord"
        assert timeline.case.request.answer == "accepted"
        [vitals] = [entry.vitals for entry in timeline.entries if entry.vitals]
        assert (vitals["TA"].fr, vitals["TA"].unit) == ("Pression artérielle", "cmHg")
        assert not {"alert.raised", "event.rejected"} & {e["type"] for e in await web.inbox("cta")}


async def test_an_act_is_one_event_however_and_wherever_it_is_repeated(tmp_path):
    config = make_site(tmp_path).config
    call = {"id": "form", "type": "call.received", **ARREST}
    async with serving(config) as web:
        tries = [web.post("cta:operator", "acts", call) for _ in range(3)]
        events = [answer.json()["event"] for answer in await asyncio.gather(*tries)]
        await web.settled()
    async with serving(config, [role.run]) as web:  # It remembers nothing, and no rules run.
        events.append((await web.post("cta:operator", "acts", call)).json()["event"])
        corrected = call | {"type": "call.updated", "case_id": events[0]["case_id"], "age": 4}
        await web.post("cta:operator", "acts", corrected)
    async with serving(config, [role.run]) as web:
        await web.post("cta:operator", "acts", corrected)
    async with serving(config) as web:
        await web.settled()
        assert events == [events[0]] * 4
        sent = [one["type"] for one in await web.inbox("crra") if one["source"] == "cta"]
        assert sent == ["call.received", "call.updated"]
        assert (await web.get("cta", "status")).json()["refusals"] == []


async def test_a_wrong_act_is_refused_by_name_and_an_exercise_stays_one(start, tmp_path):
    (tmp_path / "cad.toml").write_text('[columns]\ncase_id = "inter"\n')
    settings = 'partners.cta = {side = "cta", mapping = "cad.toml"}\npartners.crra.side = "crra"'
    async with start(settings) as web:
        await web.act("cta:operator", "call.received", exercise=True)
        bilan = {"id": "1", "type": "bilan.sent", "case_id": "c1", "unit": "V"}
        for wrong, field in ({"age": 400}, "age"), ({"id": ""}, "id"), ({"unit": None}, "unit"):
            refused = await web.post("cta:operator", "acts", bilan | wrong)
            assert problem(refused, 422).startswith(f"{field}:")
        problem(await web.post("cta:operator", "acts", [bilan]), 422)
        assert (await web.act("cta:operator", "bilan.sent", unit="V", colour="red"))["exercise"]
        assert await web.queue("crra") == []
        assert len(await web.inbox("crra")) == 2


async def test_the_queue_puts_the_gravest_first_whatever_the_order_of_arrival(start):
    def bilan(case, ago, **fields):
        return live("bilan.sent", ago, case_id=case, unit="VSAV 1", **fields)

    async with start() as web:
        await (await web.client("crra")).publish(
            live("bilan.acknowledged", 5, case_id="heard", source="crra"),
            live("regulation.decided", 5, case_id="done", source="crra", decision="transport"),
            live("bilan.acknowledged", 1, case_id="red", source="crra", victim={"?": 1}),
        )
        await web.settled()
        await (await web.client("cta")).publish(
            bilan("plain", 50),
            bilan("heard", 40, colour="red"),
            bilan("done", 40, colour="red"),
            live("transfer.started", 30, case_id="conference"),
            live("transfer.started", 30, case_id="told", mode="information"),
            live("transfer.started", 30, case_id="police", to="police"),
            live("transfer.started", 30, case_id="passed", partner="crra-south"),
            bilan("red", 20, colour="red"),
            bilan("red", 3, colour="green"),
            bilan("ua", 10, triage="UA"),
            live("unit.status", 8, case_id="04", unit="VSAV 1", status="04"),
            live("transfer.started", 30, case_id="closed"),
            live("case.closed", 20, case_id="closed", reason="cancelled"),
        )
        await web.settled()
        assert [(one["case_id"], one["kind"], one["rings"]) for one in await web.queue("crra")] == [
            ("red", "bilan", True),
            ("ua", "bilan", True),
            ("04", "urgent_message", True),
            ("conference", "conference", True),
            ("heard", "decision", False),
            ("plain", "bilan", False),
        ]
        assert [one["case_id"] for one in await web.queue("crra-south")] == ["passed"]
        await web.act("crra-south:operator", "transfer.accepted", "passed")
        assert await web.queue("crra-south") == []
        assert len(await web.inbox("cta", "transfer.accepted")) == 1


async def test_nothing_rings_where_nobody_could_answer_it(start):
    settings = 'partners = {cta.side = "cta", crra = {side = "crra", sends = ["call.received"]}}'
    async with start(settings) as web:
        await web.send(live("bilan.sent", unit="VSAV 1", colour="red"))
        for who, rings in ("crra:board", False), ("crra:operator", True):
            assert await waiting(web, who) == [("bilan", rings)]
            assert (await web.get(who, "status")).json()["counts"]["ringing"] == rings


async def test_a_room_sees_its_newest_critical_alert_first_and_may_shelve_it(start, tmp_path):
    async def first(who, **filters):
        page = (await web.get(who, "alerts", order="room", **filters)).json()
        return page["alerts"][0]

    async with start(escalating_at_once(tmp_path)) as web:
        old = [live("call.received", 3000, case_id=f"old{n}", **ARREST) for n in range(25)]
        await (await web.client("cta")).publish(*old)
        await web.alerts("cta", 75)
        await web.send(live("call.received", 70, **ARREST), live("transfer.started", 69))

        async def raised():
            return (await web.get("cta", "alerts", case_id="c1")).json()["total"] == 2

        await until(raised, "the new case's alerts")
        alert, other = await first("cta:wall"), await first("crra:wall")
        assert (alert["case_id"], alert["raised"]["rule"]) == ("c1", "departure_missing")
        assert (other["case_id"], other["raised"]["rule"]) == ("c1", "transfer_unanswered")
        assert not (await first("crra", own=False))["own"]

        cta, alert_id = await web.client("cta", "operator"), alert["raised"]["alert_id"]
        before = (await cta.status()).counts.own["critical"]
        for wrong in {"seconds": 1801, "reason": "x"}, {"seconds": 60, "reason": " "}:
            problem(await web.post("cta:operator", f"alerts/{alert_id}/shelve", wrong), 422)
        await cta.shelve(alert_id, 600, "Engin prévenu par radio")
        await web.settled()
        [shelved] = (await cta.alerts(shelved=True)).alerts
        assert shelved.shelved.operator == "operator of cta"
        assert shelved.shelved.until - shelved.shelved.time == timedelta(minutes=10)
        assert (await cta.status()).counts.own["critical"] == before - 1
        assert (await web.get("crra", "alerts", shelved=True)).json()["total"] == 0

        await cta.shelve(alert_id, 0.2, "Un instant")

        async def back():
            return (await first("cta"))["case_id"] == "c1"

        await until(back, "the shelving to end by itself")

        async def escalated():
            return (await first("cta", case_id="old0"))["escalations"]

        assert (await until(escalated, "an escalation"))[0]["step"] == 1


async def test_search_by_address_motive_phone_and_date(start):
    async def found(words):
        page = await web.get("cta", "cases", q=words, state="all")
        return "".join(sorted(case["case_id"] for case in page.json()["cases"]))

    lilas = {"address": "12, rue de l’Église", "city": "Saint-Étienne", "postcode": "42000"}
    async with start() as web:
        await web.send(
            live("call.received", case_id="A", location=lilas, caller="+33 6 39 98 12 34", **CALM),
            live("call.received", 2 * 86400, case_id="B", location="120 rue Haute", **ARREST),
            live("call.updated", case_id="B", caller="01.99.00.56.78"),
        )
        day = (datetime.now(UTC) - timedelta(days=2)).astimezone(ZoneInfo("Europe/Paris"))
        for words, cases in {
            "rue": "AB",
            "12 rue": "A",
            "eglise ST": "",
            "EGLISE saint etienne": "A",
            "42000": "A",
            "chute": "A",
            "arrêt cardiaque": "B",
            "0639981234": "A",
            "06 39 98 12 34": "A",
            "+33 (0)1 99 00 56 78": "B",
            "00 56 78": "B",
            f"{day:%d/%m/%Y}": "B",
            f"{day:%Y-%m-%d} haute": "B",
            f"{day.day}/{day.month}": "B",
            f"{day:%d/%m}/99": "",
            "31/02": "",
            "' OR 1 --": "",
        }.items():
            assert await found(words) == cases, words
        assert "address" not in (await web.get("cta", "cases")).text
        assert (await web.get("cta", "cases/A")).json()["case"]["address"] == lilas["address"]


async def test_both_rooms_learn_of_a_refusal_and_only_its_author_why(start):
    async def seen(who):
        return (await web.get(who, "status")).json()["refusals"]

    async with start() as web:
        await web.send(live("call.received"))
        await web.post("cta", "events", live("unit.status", status="01"))
        await web.settled()
        await web.post("cta", "events", live("call.received", more="x" * 300_000))
        fields = {"reason": "hub_refused", "detail": "RC-RI", "partner": "crra", "hub_code": 300}
        notice = EventRejected(id="h", case_id="c1", time=datetime.now(UTC), **fields)
        await web.context.log.append([*refusals(web.context, Rejected(notice, None, b""))])
        await web.settled()
        for who, told in ("cta", [0, 1, 1]), ("crra", [1, 0, 0]), ("crra:wall", [0, 0, 0]):
            listed = await seen(who)
            assert [one["reason"] for one in listed] == ["hub_refused", "too_large", "invalid"]
            assert ["detail" in one for one in listed] == told
        assert await seen("cta-south") == await seen("cta:auditor") == []
        for partner, count in ("crra", 1), ("cta", 0):
            entries = (await web.get(partner, "cases/c1")).json()["entries"]
            assert kinds(entries).count("event.rejected") == count
        assert [one["hub_code"] for one in await web.inbox("crra", "event.rejected")] == [300]


async def test_the_status_names_dead_webhooks_and_stalled_input(start, monkeypatch):
    async def faults(who):
        status = (await web.get(who, "status")).json()
        return [(one["kind"], one.get("subject")) for one in status["faults"]]

    async def dead_webhook():
        status = PushStatus(process="p", time=0, failing={"cad": 1_800_000_000})
        await web.context.log.append([status.to_message(web.context.topics)])
        return await faults("cta") == [("webhook_down", "cad")]

    # No push role runs, so nothing is ever sent there.
    hook = f'{{url = "http://127.0.0.1/", secret = "whsec_{"A" * 44}", partner = "cta"}}'
    async with start(f"webhooks.cad = {hook}\n{NEIGHBOURS}", roles=[role.run]) as web:
        assert await until(lambda: faults("cta")) == [("push_silent", None)]
        await until(dead_webhook)
        assert await faults("crra") == []

        stall = Wait("ingest", "in.cta", "cta", 20, True)
        monkeypatch.setattr(type(web.context.backlog), "overdue", [stall])
        assert await faults("crra") == [("input_stalled", "cta")]
        assert "rules_stalled" in (await web.get("crra", "status")).json()["troubles"]
        assert await faults("crra-south") == []
