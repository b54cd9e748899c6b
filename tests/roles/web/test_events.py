import json

from gateway import limits
from gateway.log import LogError
from gateway.log.reading import read_all
from gateway.log.records import Rejected
from gateway.roles.web import role, site
from gateway.roles.web.api.events import BATCH
from tests.formats.hubsante import samples as hub
from tests.formats.hubsante.test_converted import ALERT
from tests.roles.web.harness import kinds, problem, serving
from tests.support.site import live
from tests.support.stories import ARREST


async def stored(web, topic):
    return [record async for record in read_all(web.context.log, topic)]


async def test_a_retry_is_delivered_once_and_a_conflict_comes_to_the_inbox(on_both_logs):
    call = live("call.received", place="home")
    async with serving(on_both_logs.config) as web:
        await web.send(call, call, call | {"place": "erp"})
        delivered = (await web.get("crra", "inbox")).json()["deliveries"]
        assert kinds(delivered) == ["call.received", "triage.assessed"]
        notice = (await web.get("cta", "inbox")).json()["deliveries"][-1]["event"]
        assert (notice["reason"], notice["event_id"]) == ("conflict", call["id"])


async def test_the_answer_comes_once_the_log_has_the_event(start, monkeypatch):
    async def failing(messages):
        raise LogError("no broker")

    call = live("call.received", **ARREST)
    async with start(roles=[role.run]) as web:
        assert (await web.post("cta", "events", call)).status_code == 202
        [record] = await stored(web, web.context.topics.posted("cta"))
        assert json.loads(record.value) == call

        monkeypatch.setattr(web.context.log, "append", failing)
        response = await web.post("cta", "events", call)
        assert "send the same request again" in problem(response, 503)


async def test_a_batch_has_a_result_for_each_and_the_refused_are_kept(start):
    good, bad = live("call.received"), live("unit.status", unit="VSAV 1", status="99")
    async with start() as web:
        response = await web.post("cta", "events", [good, bad, 7])
        first, second, third = response.json()["results"]
        assert response.status_code == 207
        assert (first["accepted"], first["ids"]) == (True, [good["id"]])
        assert second["detail"].startswith("status:")
        assert third["reason"] == "invalid"
        assert "line 1, column" in problem(await web.post("cta", "events", b'{"id": oops'), 400)

        await web.settled()
        kept = [Rejected.from_record(r) for r in await stored(web, web.context.topics.rejected)]
        assert json.loads(kept[0].payload) == bad
        assert [one.payload for one in kept[1:]] == [b"7", b'{"id": oops']


async def test_an_untidy_call_is_delivered_and_its_sender_told_what_was_not_read(start):
    untidy = {"type": "call.received", "case_id": "c1", "age": "45 ans", "victims": "Sentinelle"}
    strict = 'partners = {cta.side = "cta", crra = {side = "crra", strict = true}}'
    async with start(strict) as web:
        single = await web.post("cta", "events", untidy | ARREST)
        batch = await web.post("cta", "events", [untidy | ARREST])
        [result] = single.json()["results"]
        assert batch.json()["results"] == [result]
        assert {"victims", "time"} <= {one.partition(":")[0] for one in result["warnings"]}
        assert "Sentinelle" not in single.text
        refused = await web.post("crra", "events", live("call.updated", source="crra", age="4 ans"))
        assert problem(refused, 422).startswith("age:")
        await web.settled()
        [call] = await web.inbox("crra", "call.received")
        assert (call["id"], call["age"]) == (result["ids"][0], 45)
        assert call["unread"]["victims"] == "Sentinelle"
        assert (await web.inbox("crra", "triage.assessed"))[0]["verdict"] == "reflex"


async def test_other_encodings_and_hub_messages_read_as_on_kafka(start):
    settings = f'partners.cta = {{side = "cta", hub_id = "{hub.FIRE}"}}\n'
    settings += f'partners.crra = {{side = "crra", hub_id = "{hub.SAMU}"}}'
    message = hub.wrap(hub.case())
    async with start(settings) as web:
        for encoding in "utf-8-sig", "utf-16", "cp1252":
            batch = [live("call.received", case_id=encoding, location={"city": "Été"})]
            body = ("\r\n " + json.dumps(batch, ensure_ascii=False)).encode(encoding)
            assert (await web.post("cta", "events", body)).status_code == 202
        for body in message, [message], hub.xml(message):
            [result] = (await web.post("cta", "events", body)).json()["results"]
            assert (result["accepted"], result["case_id"]) == (True, hub.CASE)
        photo = {"attachment": [{"URI": "a.jpg", "derefURI": "QUFB" * site.BODY_BYTES}]}
        large = await web.post("cta", "events", hub.wrap(hub.case(initialAlert=ALERT | photo)))
        assert "attachment" in str(large.json()["results"][0]["warnings"])
        await web.settled()
        found = (await web.get("crra", "cases", q="ete")).json()["cases"]
        assert [case["city"] for case in found].count("Été") == 3
        assert (await web.get("crra", f"cases/{hub.CASE}")).json()["case"]["city"] == "Exempleville"


async def test_each_limit_is_refused_by_name(start):
    async def chunks():
        for _ in range(17):
            yield b" " * 65536

    deep = b"[" * 40 + b"]" * 40
    async with start(roles=[role.run]) as web:
        for body, cause in [
            (b" " * (site.BODY_BYTES + 1), "body: the limit"),
            (chunks(), "body: the limit"),
            ([{}] * (BATCH + 1), "batch: 501"),
            (deep, "nested deeper"),
            (live("call.received", more="x" * limits.MESSAGE_BYTES), "the limit is 262144"),
        ]:
            assert cause in problem(await web.post("cta", "events", body), 413)
        assert await stored(web, web.context.topics.posted("cta")) == []


async def test_a_token_past_its_rate_waits_and_no_other_does(start):
    async with start("web.requests_per_second = 1", roles=[role.run]) as web:
        answers = [await web.get("cta", "status") for _ in range(30)]
        refused = next(answer for answer in answers if not answer.is_success)
        assert "1 requests a second" in problem(refused, 429)
        assert refused.headers["retry-after"] == "1"
        assert (await web.get("crra", "status")).is_success
        assert (await (await web.client("cta")).status()).partner == "cta"
