"""The hub role carries on from release 0.1.0's file, and from its own records."""

import json
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from gateway.errors import GatewayError
from gateway.log.reading import read_all
from gateway.roles.hub import role
from gateway.roles.hub.migration import migrate
from gateway.roles.hub.settings import check
from gateway.runtime.runner import running
from tests.formats.hubsante.samples import FIRE, SAMU, event
from tests.roles.hub.rabbit import free_port
from tests.roles.hub.rig import Rig
from tests.support.site import Site
from tests.support.waiting import until

SAMPLES = Path(__file__).with_name("samples")
OPEN = "2026.03.001"
UNCONFIRMED = (
    b'{"id":"3","type":"call.received","case_id":"99-2","source":"cta",'
    b'"time":"2026-03-02T09:00:03Z"}'
)


@pytest.fixture
def released(tmp_path):
    with closing(sqlite3.connect(tmp_path / "hub.sqlite")) as database:
        database.executescript((SAMPLES / "hub-0.1.0.sql").read_text())
    return tmp_path / "hub.sqlite"


async def carries_on(rig):
    (waiting,) = rig.store.outbox
    assert ("99-2" in waiting.body, "-00:00" in waiting.body) == (True, False)
    # The batch that it had not committed comes again, at the same offset.
    done = await rig.translate(b"", b"", b"", UNCONFIRMED)
    assert [json.loads(one)["case_id"] for one in done.transfers] == ["99-2"]
    await rig.translate(
        event("unit.status", "10:02", case_id=OPEN, unit="VSAV 2", status="01"),
        event("case.closed", "10:03", case_id=OPEN, reason="cancelled"),
    )
    _, vehicles, cancel = rig.outbox
    assert [one["name"] for one in vehicles.payload["resource"]] == ["VSAV 1", "VSAV 2"]
    assert (cancel.action, cancel.payload["caseId"]) == ("Cancel", OPEN)
    assert cancel.payload["location"]["detailedAddress"]["complete"] == "1 rue Fictive"
    assert "conseil médical" in cancel.payload["freetext"][1]


async def test_the_released_file(released):
    rig = Rig()
    await migrate(released, rig.store, "/", 0)
    assert list(released.parent.iterdir()) == []
    await rig.restart()
    await carries_on(rig)


async def test_the_records_on_the_log():
    rig = Rig()
    for line in (SAMPLES / "0.2.0" / "hub.jsonl").read_text().splitlines():
        key, value = json.loads(line)
        rig.lease.written.append((key.encode(), json.dumps(value).encode()))
    await rig.restart()
    await carries_on(rig)


async def test_a_file_that_comes_late_replaces_nothing_newer(released):
    rig = Rig()
    await rig.translate(event("call.received", case_id=OPEN, location="9 rue Neuve"))
    await migrate(released, rig.store, "/", 0)
    await rig.translate(event("call.updated", "10:01", case_id=OPEN))
    assert rig.outbox[-1].payload["location"]["detailedAddress"]["complete"] == "9 rue Neuve"


async def test_a_damaged_file_is_named_and_kept(released):
    released.write_bytes(b"not a database" * 100)
    with pytest.raises(GatewayError, match=r"hub\.sqlite: file is not a database"):
        await migrate(released, Rig().store, "/", 0)
    assert released.exists()


async def test_the_role_migrates_at_its_start(tmp_path):
    settings = f"""
        data_dir = "."
        retention.case_hours = 876000
        hub = {{url = "amqp://127.0.0.1:{free_port()}", client_id = "{FIRE}"}}
        partners.crra = {{side = "crra", format = "hub-json", hub_id = "{SAMU}"}}
    """
    site = Site(tmp_path, settings=settings)
    shutil.copyfile(SAMPLES / "0.1.0" / "hub.sqlite", tmp_path / "hub.sqlite")
    assert "not on the log yet" in check(site.config)[0]
    async with running(site.config, [role.run]) as context:
        await until(lambda: not check(site.config), "the file to go")
        kept = {one.key: one.value async for one in read_all(context.log, site.topics.hub)}
    assert json.loads(kept[b"case/cta/real/c1"])["grounds"] == ["cardiac_arrest"]
