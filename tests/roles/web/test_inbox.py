import asyncio
import json

import pytest
from structlog.testing import capture_logs

from gateway.client import ApiError, Client
from gateway.config.service import Retention
from gateway.errors import Refusal
from gateway.log import Message, Record
from gateway.log.records import Rejected
from gateway.roles.web import cases, index
from gateway.runtime.delivery import refusals
from tests.roles.web.harness import kinds, make_site, on_port, problem, serving
from tests.support.site import live
from tests.support.waiting import until


def statuses(numbers):
    return [
        live("unit.status", id=str(n), case_id=f"c{n % 7}", unit=f"V{n}", status="01")
        for n in numbers
    ]


async def take(deliveries, count):
    return [await anext(deliveries) for _ in range(count)]


async def frames(response):
    frame = {}
    async for line in response.aiter_lines():
        if line:
            name, _, value = line.partition(": ")
            frame[name] = value
        elif "data" in (whole := frame):
            frame = {}
            yield whole["id"], json.loads(whole["data"])


async def test_a_cursor_resumes_with_no_gap_after_a_restart_and_a_rebuild(on_both_logs):
    config, got, cursor = on_both_logs.config, [], None
    for numbers, wanted in (range(30), 11), (range(30, 40), 13), (range(40, 50), 26):
        async with serving(config) as web:
            await (await web.client("cta")).publish(*statuses(numbers))
            got += await take((await web.client("crra")).follow(cursor), wanted)
            cursor = got[-1].cursor
            if len(got) == 50:
                await web.settled()
                assert (await web.get("crra", "inbox", cursor=cursor)).json()["deliveries"] == []
        if len(got) == 24:
            config.data_file(index.FILE).unlink()
    assert sorted(int(one.event.id) for one in got) == list(range(50))
    for case in range(7):
        order = [int(one.event.id) for one in got if one.event.case_id == f"c{case}"]
        assert order == sorted(order)


async def test_pages_of_any_size_give_the_same_deliveries(on_both_logs):
    async with serving(on_both_logs.config) as web:
        await (await web.client("cta")).publish(*statuses(range(12)))
        await web.settled()
        crra = await web.client("crra")
        for limit in 1, 5, 12, 13:
            got, page = [], await crra.inbox(limit=limit)
            while page.deliveries:
                got += (int(one.event.id) for one in page.deliveries)
                page = await crra.inbox(page.cursor, limit=limit)
            assert sorted(got) == list(range(12))


async def test_a_long_poll_and_a_stream_wait_for_news(start):
    async with start("web.waits_per_token = 1") as web:
        await web.send(*statuses([0]))
        latest = (await web.get("crra", "inbox", cursor="latest")).json()
        assert latest["deliveries"] == []
        poll = asyncio.create_task(web.get("crra", "inbox", cursor=latest["cursor"], wait=60))
        await web.send(*statuses([1]))
        assert [one["event"]["id"] for one in (await poll).json()["deliveries"]] == ["1"]

        headers = web.headers("crra") | {"Last-Event-ID": latest["cursor"]}
        async with web.http.stream("GET", "/v1/inbox/stream", headers=headers) as response:
            assert response.headers["content-type"].startswith("text/event-stream")
            assert "1 long polls" in problem(await web.get("crra", "inbox"), 429)
            await web.send(*statuses([2]))
            (_, first), (cursor, second) = await take(frames(response), 2)
        assert (first["event"]["id"], second["event"]["id"]) == ("1", "2")
        assert cursor == second["cursor"]

        async def freed():
            return (await web.get("crra", "inbox")).is_success

        await until(freed, "the stream's place to be given back")


async def test_the_client_follows_through_an_outage(tmp_path):
    config = make_site(tmp_path).config
    async with serving(config) as web:
        await web.send(*statuses([0]))
    async with Client(web.url, web.token("crra"), attempts=1) as crra:
        with pytest.raises(ApiError) as error:
            await crra.status()
        assert error.value.status is None
        following = asyncio.create_task(take(crra.follow(), 2))
        async with serving(on_port(config, web.url)) as web:
            await web.send(*statuses([1]))
            assert [one.event.id for one in await following] == ["0", "1"]


async def test_a_rejection_written_twice_comes_once_and_a_bad_entry_stops_nothing(
    start, monkeypatch
):
    async with start() as web:
        record = Record("in", 0, 5, 1_800_000_000, None, b"?", {})
        twice = 2 * list(refusals(web.context, Rejected.of(Refusal("invalid", "?"), "cta", record)))
        await web.context.log.append([Message(web.context.topics.journal, None, b"?"), *twice])
        await web.settled()
        assert kinds((await web.get("cta", "inbox")).json()["deliveries"]) == ["event.rejected"]
        assert web.context.registry.get_sample_value("gateway_web_unusable_entries_total") == 1

        monkeypatch.setattr(cases, "fold", lambda *_: 1 / 0)
        with capture_logs():
            await web.send(live("call.received"))
        assert "call.received" in kinds((await web.get("crra", "inbox")).json()["deliveries"])


async def test_a_cursor_that_cannot_resume_says_so(start):
    async with start("") as web:
        before = (await web.get("crra", "inbox", cursor="latest")).json()["cursor"]
        await web.send(live("call.received", note="Sentinelle"))
        assert "cursor:" in problem(await web.get("crra", "inbox", cursor="12"), 400)
        assert "not from this" in problem(await web.get("crra", "inbox", cursor="v1.999"), 410)
    copy = web.config.data_file(index.FILE)
    assert b"Sentinelle" in copy.read_bytes()

    brief = web.config.model_copy(update={"retention": Retention(journal_days=1e-6)})
    async with serving(brief) as web:

        async def swept():
            return (await web.get("crra", "cases", state="all")).json()["total"] == 0

        await until(swept, "retention")
        assert "retention" in problem(await web.get("crra", "inbox", cursor=before), 410)
        assert (await web.get("crra", "inbox")).json()["deliveries"] == []
    assert b"Sentinelle" not in copy.read_bytes()
