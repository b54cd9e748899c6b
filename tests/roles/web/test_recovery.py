"""A second replica, a lost disk, a restored log, and the moments of starting and stopping."""

import asyncio
import json
import shutil
import sqlite3
from contextlib import closing

import httpx
import pytest

from gateway.log import LogError
from gateway.log.connect import open_log
from gateway.log.reading import read_all
from gateway.roles.web import access, follower, index, replication, role
from tests.roles.web.harness import make_site, problem, serving
from tests.support.command import gateway
from tests.support.site import live
from tests.support.waiting import until


def bearer(secret):
    return {"Authorization": f"Bearer {secret}"}


def calls(*names):
    return [live("call.received", case_id=name, location="1 rue Fictive") for name in names]


def copy_database(source, target):
    with closing(sqlite3.connect(source)) as old, closing(sqlite3.connect(target)) as new:
        old.backup(new)


async def test_replicas_share_tokens_and_the_audit_and_one_is_rebuilt_from_nothing(tmp_path, kafka):
    async def answers(web, secret):
        return (await web.http.get("/v1/cases/c1", headers=bearer(secret))).status_code

    def command(*arguments):
        done = gateway(*arguments, "--config", site.file)
        assert done.returncode == 0, done.stderr
        return done.stdout.strip()

    site = make_site(tmp_path, bootstrap=kafka)
    other = site.config.model_copy(update={"data_dir": tmp_path / "other"})
    async with serving(site.config) as first, serving(other, [role.run]) as second:
        await first.send(*calls("c1"))
        kept = await asyncio.to_thread(command, "token", "create", "crra", "--name", "SI")
        gone = second.token("crra", "regulator")
        assert await answers(second, kept) == await answers(second, gone) == 200
        await second.post("crra:regulator", "session", {})  # which waits for all to be sent
        await asyncio.to_thread(command, "token", "revoke", gone.split("_")[1])

        async def revoked():
            return await answers(second, gone) == 401

        await until(revoked, "the revocation to reach the other replica")
    for folder in site.config.data_file(""), other.data_file(""):
        shutil.rmtree(folder)

    async with serving(other, [role.run]) as rebuilt:
        assert await answers(rebuilt, gone) == 401
        trail = await (await rebuilt.client("crra", "auditor")).audit(case_id="c1")
        assert {one.name for one in trail.records} == {"SI", "regulator of crra"}
        assert await answers(rebuilt, kept) == 200
    assert "SI" in {json.loads(line)["name"] for line in command("audit", "--json").splitlines()}


async def test_a_read_during_an_outage_is_allowed_and_its_record_follows(start, monkeypatch):
    async def no_broker(_):
        raise LogError("no broker")

    async def on_the_log():
        return [one async for one in read_all(web.context.log, web.context.topics.audit)]

    async with start() as web:
        await web.send(*calls("c1"))
        with monkeypatch.context() as patch:
            patch.setattr(web.context.log, "append", no_broker)
            assert "Fictive" in (await web.get("crra", "cases/c1")).text
            assert web.context.registry.get_sample_value("gateway_web_unshared") == 1
            assert await on_the_log() == []
        [record] = await until(on_the_log, "the audit record")
        assert json.loads(record.value)["case_id"] == "c1"


async def test_a_stale_file_never_brings_a_revoked_token_back(tmp_path):
    config = make_site(tmp_path).config
    file, stale = config.data_file(access.FILE), tmp_path / "stale.sqlite"
    token_id, secret = access.create_token(config, "cta", "partner")
    copy_database(file, stale)
    assert gateway("token", "revoke", token_id, cwd=tmp_path).returncode == 0
    for source in stale, None:
        file.unlink()
        if source:
            shutil.copy(source, file)
        async with serving(config, [role.run]) as web:
            problem(await web.http.get("/v1/status", headers=bearer(secret)), 401)
            await web.post("cta:operator", "session", {})  # which waits for all to be sent


@pytest.mark.parametrize("copy_is_kept", [True, False])
async def test_after_a_restore_a_cursor_past_the_backup_is_refused(tmp_path, copy_is_kept):
    config = make_site(tmp_path).config
    log, backup = config.data_file("log.sqlite"), tmp_path / "backup.sqlite"
    async with serving(config) as web:
        await web.send(*calls("saved"))
        early = (await web.get("crra", "inbox")).json()["cursor"]
        copy_database(log, backup)
        await web.send(*calls("lost"))
        late = (await web.get("crra", "inbox", cursor=early)).json()["cursor"]
        headers = web.headers("crra")
    shutil.copy(backup, log)
    # The journal outgrows the cursor while this replica is down.
    copy = config.data_file(index.FILE).rename(tmp_path / "copy.sqlite")
    async with serving(config) as regrown:
        await regrown.send(*calls("new1", "new2"))
    if copy_is_kept:
        copy.replace(config.data_file(index.FILE))

    async with serving(config) as web:
        await web.settled()
        assert "restored" in problem(await web.get("crra", "inbox", cursor=late), 410)
        page = await web.http.get("/v1/inbox", params={"cursor": early}, headers=headers)
        assert {one["event"]["case_id"] for one in page.json()["deliveries"]} == {"new1", "new2"}
        cases = (await web.get("crra", "cases")).json()["cases"]
        assert {case["case_id"] for case in cases} == {"saved", "new1", "new2"}

        async def put_back():
            records = read_all(web.context.log, web.context.topics.audit)
            return "lost" in [json.loads(one.value)["case_id"] async for one in records]

        await until(put_back, "the audit records that the restored log lacked")


async def test_requests_that_come_before_the_copy_is_open_wait_for_it(start, monkeypatch):
    opening, resume = asyncio.Event(), follower.resume

    async def late(*arguments):
        await opening.wait()
        return await resume(*arguments)

    monkeypatch.setattr(follower, "resume", late)
    async with start() as web:
        asked = [("inbox", {"cursor": "latest"}), ("inbox", {}), ("cases", {}), ("status", {})]
        requests = [asyncio.create_task(web.get("crra", path, **query)) for path, query in asked]
        assert (await web.post("cta", "events", calls("c1"))).status_code == 202
        assert not any(request.done() for request in requests)
        opening.set()
        assert [(await request).status_code for request in requests] == [200] * 4


async def test_a_copy_that_is_behind_never_says_that_a_case_does_not_exist(start, monkeypatch):
    def full_disk(*_):
        raise sqlite3.OperationalError("database or disk is full")

    async with start() as web:
        problem(await web.get("cta", "cases/c1"), 404)
        monkeypatch.setattr("gateway.roles.web.visitor.CATCH_UP_SECONDS", 0.1)
        monkeypatch.setattr(index, "add", full_disk)
        await web.post("cta", "events", calls("c1"))

        async def journalled():
            return any((await web.context.log.end_offsets([web.context.topics.journal])).values())

        await until(journalled)
        assert "behind" in problem(await web.get("cta", "cases/c1"), 503)


async def test_a_post_in_flight_at_shutdown_gets_503(tmp_path, monkeypatch):
    writing = asyncio.Event()

    async def slow(messages):
        if messages and "posted" in messages[0].topic:
            writing.set()
            await asyncio.Event().wait()

    async with httpx.AsyncClient() as http:
        async with serving(make_site(tmp_path).config, [role.run]) as web:
            monkeypatch.setattr(web.context.log, "append", slow)
            sent = http.post(f"{web.url}/v1/events", json=calls("c1"), headers=web.headers("cta"))
            request = asyncio.create_task(sent)
            await writing.wait()
        assert "send the same request again" in problem(await request, 503)
        assert (await request).headers["retry-after"] == "1"


async def test_expired_sign_ins_leave_the_file_and_the_log(tmp_path):
    async def keys():
        records = read_all(web.context.log, web.context.topics.access)
        return {record.key.decode() async for record in records}

    config = make_site(tmp_path).config
    with access.opened(config) as db:
        old, _ = access.sign_in(db, "provider:a", "cta", "operator", "A", 1)
        wall, _ = access.sign_in(db, "provider:b", "cta", "wall", "B", None)
    async with open_log(config, setup=True) as log:
        await replication.share(config, log, trail=False)
    async with serving(config, [role.run]) as web:

        async def forgotten():
            with access.opened(config) as db:
                return await keys() == {wall.id} == {token.id for token in access.tokens(db)}

        await until(forgotten, f"{old.id} to go")
