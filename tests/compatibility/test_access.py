"""Tokens, the audit trail and cursors, as each release stored them."""

import json
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from gateway.config import load_config
from gateway.log import Message, Topics
from gateway.log.connect import open_log
from gateway.log.reading import read_all
from gateway.roles.web import access, audit, inbox, role
from tests.roles.web.harness import make_site, serving
from tests.support.waiting import until

SAMPLES = Path(__file__).with_name("samples")
RECORDS = json.loads((SAMPLES / "0.2.0/access-records.json").read_text())
FOR_EVER = "retention.audit_days = 36500"


async def name_of(web, secret):
    answer = await web.http.get("/v1/status", headers={"Authorization": f"Bearer {secret}"})
    return answer.json().get("name")


async def test_a_released_file_is_migrated_and_then_outlives_its_disk(tmp_path):
    async def on_the_log(count):
        return (
            len([one async for one in read_all(web.context.log, web.context.topics.audit)]) >= count
        )

    site = shutil.copytree(SAMPLES / "0.1.0", tmp_path / "site")
    secret = json.loads((site / "facts.json").read_text())["token"]
    with closing(sqlite3.connect(site / access.FILE)) as db:
        before = db.execute("SELECT * FROM audit").fetchall()
    config = load_config(site / "gateway.toml", retention={"audit_days": 36500})
    # The released file comes back once, as from a backup: no record is doubled.
    for restored in True, True, False:
        (site / access.FILE).unlink()
        if restored:
            shutil.copy(SAMPLES / "0.1.0" / access.FILE, site)
        async with serving(config, [role.run]) as web:
            assert await name_of(web, secret) == "crra"
            await until(lambda: on_the_log(len(before)))
            await web.post("crra:operator", "session", {})  # which waits for the tokens to be sent
            records = (await (await web.client("crra", "auditor")).audit(name="crra")).records
        kept = [one for one in records[::-1] if one.route != "audit"]
        assert [
            (o.token, o.name, o.partner, o.route, o.territory, o.case_id, o.event_id) for o in kept
        ] == [row[1:] for row in before]
        assert [one.time.timestamp() for one in kept] == pytest.approx(
            [r[0] for r in before], abs=1e-3
        )


@pytest.mark.parametrize("source", ["file", "log"])
async def test_format_2_of_the_file_and_format_1_of_the_records(tmp_path, source):
    config = make_site(tmp_path, FOR_EVER).config
    topics = Topics(config.topic_prefix)
    async with open_log(config, setup=True) as log:
        if source == "file":
            shutil.copy(SAMPLES / "0.2.0/access-2.sqlite", config.data_file(access.FILE))
        else:
            await log.append(
                [
                    Message(getattr(topics, topic), key.encode(), json.dumps(value).encode())
                    for topic in ("access", "audit")
                    for key, value in RECORDS[topic].items()
                ]
            )
    async with serving(config, [role.run]) as web:
        assert await name_of(web, RECORDS["valid"]) == "Dr Exemple"
        assert await name_of(web, RECORDS["revoked"]) is None
        assert (await (await web.client("crra", "auditor")).audit(name="Exemple")).total == 1
    with access.opened(config) as db:
        assert next(audit.trail(db, audit.Filter(case_id="c1"))).content == "clinical"


def test_cursors():
    assert inbox.Cursor.read("v1.43.7") == ({0: 43, 1: 7}, {})
    assert inbox.Cursor.read("v2.43.7.99.0") == ({0: 43, 1: 7}, {0: 99, 1: 0})
    assert str(inbox.Cursor.read("v2.43.7.99.0")) == "v2.43.7.99.0"
