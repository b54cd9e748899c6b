"""What each release stored still opens whole."""

import json
import shutil
from pathlib import Path

import pytest

from gateway.client import Client
from gateway.config import load_config
from gateway.formats import avro
from gateway.roles import ingest
from gateway.roles.rules import role as rules
from gateway.roles.web import role as web
from gateway.runtime.runner import running
from tests.support.command import gateway
from tests.support.stories import document
from tests.support.waiting import until

FOLDER = Path(__file__).with_name("samples")
SAMPLES = sorted(path.parent for path in FOLDER.rglob("facts.json"))


@pytest.fixture(params=SAMPLES, ids=lambda folder: str(folder).rpartition("samples/")[2])
def site(request, tmp_path):
    return shutil.copytree(request.param, tmp_path / "site")


@pytest.fixture
def facts(site):
    return json.loads((site / "facts.json").read_text())


def test_avro_records(facts):
    for payload, written in facts["avro"].values():
        assert written.items() <= json.loads(avro.decode(bytes.fromhex(payload)).to_json()).items()


@pytest.mark.parametrize("rebuilt", [False, True])
async def test_the_service_carries_on_from_its_log_state_tokens_and_cursors(site, facts, rebuilt):
    if rebuilt:
        (site / "web.sqlite").unlink()
    # Under another pack, so that the open case must use the one stored with it.
    config = load_config(site / "gateway.toml", territories={"63": {"pack": "fr-national"}})
    async with running(config, [ingest.run, rules.run, web.run]) as context:
        url = await until(lambda: context.addresses.get("web"))
        async with Client(url, facts["token"]) as client:

            async def alerts_since():
                page = await client.inbox(facts["cursor"])
                return [one.event for one in page.deliveries if one.event.type == "alert.raised"]

            [alert] = await until(alerts_since)
            assert (alert.rule, alert.protocol) == ("transfer_unanswered", "sample")
            assert alert.time.isoformat() == "2026-03-02T10:04:05+01:00"

            await client.publish(document("transfer.accepted", 300, source="crra"))

            async def only_the_departure_is_missing():
                alerts = (one.raised for one in (await client.alerts()).alerts)
                # A case keeps the rules that it began with.
                later = {"help_not_arrived"} if "link.suggested" in facts["avro"] else set()
                return {one.rule for one in alerts if one.case_id == "c1"} == {
                    "departure_missing",
                    *later,
                }

            await until(only_the_departure_is_missing)
            events = [entry.event for entry in (await client.timeline("c1")).entries]
            [call] = [event for event in events if event.type == "call.received"]
            assert (call.location.address, call.floor) == ("1 rue Fictive", 3)


def test_rejected_messages_and_the_journal(site):
    assert "unit: Field required" in gateway("rejected", "list", cwd=site).stdout
    report = gateway("report", "--format", "json", cwd=site)
    assert report.returncode == 0, report.stderr
    assert "departure_missing" in report.stdout


def test_pack_and_mapping_files(site):
    done = gateway("replay", "export.csv", "--mapping", "mapping.toml", "--json", cwd=site)
    verdict = json.loads(done.stdout.splitlines()[0])
    assert (verdict["protocol"], verdict["grounds"]) == ("sample", ["public_road"])


@pytest.mark.parametrize("backup", sorted(FOLDER.rglob("backup.zip")), ids=lambda p: p.parent.name)
def test_a_backup(backup, tmp_path):
    assert gateway("restore", backup, cwd=tmp_path).returncode == 0
    assert "unit: Field required" in gateway("rejected", "list", cwd=tmp_path).stdout
    assert "valid" in gateway("token", "list", cwd=tmp_path).stdout
