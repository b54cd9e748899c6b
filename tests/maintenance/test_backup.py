"""`gateway backup` and `gateway restore`, as docs/backup.md tells them."""

import asyncio
import stat
import zipfile

import pytest

from gateway.config import load_config
from gateway.maintenance import backup as backups
from gateway.roles import ingest
from gateway.runtime.runner import running
from tests.roles.web.harness import make_site, serving
from tests.support.command import gateway
from tests.support.site import live
from tests.support.stories import ARREST
from tests.support.waiting import until

PACK = 'format: 1\nname: local\nversion: "1"\ntitle: Local\nextends: fr-national\n'


async def command(*arguments, **options):
    return await asyncio.to_thread(gateway, *arguments, **options)


@pytest.fixture
def site(tmp_path):
    (tmp_path / "old" / "packs").mkdir(parents=True)
    (tmp_path / "old" / "packs" / "local.yaml").write_text(PACK)
    return lambda bootstrap=None: make_site(
        tmp_path / "old", 'territories.a.pack = "packs/local.yaml"', bootstrap
    )


async def test_a_new_machine_carries_on_from_a_backup_taken_live(
    site, tmp_path, bootstrap, monkeypatch
):
    old, file, new = site(bootstrap), tmp_path / "backup.zip", tmp_path / "new"
    async with serving(old.config) as web:
        await web.send(live("call.received", ago=61, case_id="kept", **ARREST))
        await web.alerts("cta", 1)
        headers = web.headers("crra")
        done = await command("backup", file, "--config", old.file)
        await web.send(live("call.received", case_id="lost", **ARREST))
        cursor = (await web.get("crra", "inbox")).json()["cursor"]
    assert (done.returncode, done.stderr) == (0, "")
    assert stat.S_IMODE(file.stat().st_mode) == 0o600

    new.mkdir()
    if bootstrap:
        assert "is not empty" in (await command("restore", file, cwd=new)).stderr
        monkeypatch.setenv("GATEWAY_TOPIC_PREFIX", old.config.topic_prefix + "-restored")
    done = await command("restore", file, cwd=new)
    assert (done.returncode, done.stderr) == (0, "")
    assert (new / "packs" / "local.yaml").read_text() == PACK

    async with serving(load_config(new / "gateway.toml")) as web:
        await web.alerts("cta", 1)
        cases = (await web.http.get("/v1/cases", headers=headers)).json()["cases"]
        assert [case["case_id"] for case in cases] == ["kept"]
        assert (await web.get("crra", "inbox", cursor=cursor)).status_code == 410
        await web.send(live("departure.triggered", case_id="kept", units=["VSAV 1"]))
        await web.alerts("cta", 0)


async def test_on_kafka_what_was_waiting_to_be_judged_is_saved_too(site, tmp_path, kafka):
    old, file = site(kafka), tmp_path / "backup.zip"
    async with old.connected():
        async with running(old.config, [ingest.run]):
            await old.send(live("call.received", case_id="ingested"))
            await until(lambda: old.records(old.topics.events), "ingest")
        await old.send(live("call.received", case_id="unread"))
    await backups.back_up(old.config, old.file, file)
    config = load_config(old.file, topic_prefix=old.config.topic_prefix + "-restored")
    await backups.Backup(file).restore_data(config, overwrite=False)
    async with serving(config) as web:
        await web.settled()
        cases = (await web.get("crra", "cases")).json()["cases"]
    assert sorted(case["case_id"] for case in cases) == ["ingested", "unread"]


async def test_nothing_is_overwritten_unasked_nor_under_a_running_service(site, tmp_path):
    old, file = site(), tmp_path / "backup.zip"
    options = file, "--config", old.file
    async with serving(old.config):
        await command("backup", *options)
        assert "give --overwrite" in (await command("backup", *options)).stderr
        assert "stop the gateway" in (await command("restore", *options, "--overwrite")).stderr
    assert "--overwrite moves it aside" in (await command("restore", *options)).stderr

    (old.folder / "packs" / "local.yaml").write_text(PACK + "# edited\n")
    old.config.data_file("log.sqlite").write_text("damaged" * 1000)
    done = await command("restore", *options, "--overwrite")
    assert (done.returncode, "local.yaml, which differs" in done.stdout) == (0, True)
    assert (old.folder / "packs" / "local.yaml").read_text().endswith("# edited\n")
    [aside] = old.config.data_file("").glob("before-restore-*/log.sqlite")
    assert b"damaged" in aside.read_bytes()


EVERY_SECTION = """
territories.a.pack = "packs/local.yaml"
territories.b.pack = "./packs/../regional"
partners.cta = {side = "cta", territory = "a", mapping = "cad.toml"}
kafka = {ca_file = "kafka.pem", password_file = "password", username = "gateway"}
registry = {url = "https://registry.example", ca_file = "registry.pem"}
hub = {url = "amqp://127.0.0.1/hub", client_id = "fr.fire.cta", ca_file = "hub.pem"}
web = {cert_file = "web.pem", key_file = "keys/web.key"}
[webhooks.cad]
url = "https://cad.example"
secret = "whsec_AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA"
partner = "cta"
ca_file = "cad.pem"
"""
NAMED = {
    "gateway.toml": EVERY_SECTION,
    "packs/local.yaml": PACK.replace("fr-national", "../regional"),
    "regional/pack.yaml": PACK.replace("fr-national", "../zone.yml"),
    "regional/RULES.YAML": "rules: {}",
    "zone.yml": PACK,
    **{name: name for name in ("cad.toml", "password", "keys/web.key")},
    **{f"{name}.pem": name for name in ("kafka", "registry", "hub", "web", "cad")},
}


@pytest.fixture
def whole_site(tmp_path):
    for name, content in (NAMED | {"gateway-data/log.sqlite": "", "notes.txt": ""}).items():
        (file := tmp_path / "old" / name).parent.mkdir(parents=True, exist_ok=True)
        file.write_text(content)
    (tmp_path / "new").mkdir()
    return tmp_path / "old"


def test_every_file_that_the_settings_lead_to_comes_back(whole_site, tmp_path):
    new = tmp_path / "new"
    done = gateway("backup", tmp_path / "backup.zip", "--config", "../old/gateway.toml", cwd=new)
    assert (done.returncode, done.stderr, "NOT saved" in done.stdout) == (0, "", False)
    assert gateway("restore", tmp_path / "backup.zip", cwd=new).returncode == 0
    files = (one for one in new.rglob("*") if one.is_file() and one.suffix != ".sqlite")
    assert {one.relative_to(new).as_posix(): one.read_text() for one in files} == NAMED


def test_files_under_another_base_dir_come_back_there(whole_site, tmp_path):
    (whole_site / "gateway.toml").rename(file := tmp_path / "gateway.toml")
    file.write_text('base_dir = "old"' + EVERY_SECTION)
    gateway("backup", "backup.zip", cwd=tmp_path)
    assert gateway("restore", "../backup.zip", cwd=tmp_path / "new").returncode == 0
    assert (tmp_path / "new" / "old" / "zone.yml").read_text() == PACK


@pytest.mark.parametrize("lost", ["zone.yml", "cad.pem"])
def test_a_file_that_is_missing_is_named_and_the_rest_is_saved(whole_site, tmp_path, lost):
    (whole_site / lost).unlink()
    done = gateway("backup", tmp_path / "backup.zip", cwd=whole_site)
    notes = [line for line in done.stdout.splitlines() if line.startswith("NOT saved")]
    assert (done.returncode, {lost in note for note in notes}) == (0, {True})
    saved = zipfile.ZipFile(tmp_path / "backup.zip").namelist()
    assert {"settings/regional/pack.yaml", "data/log.sqlite"} <= set(saved)


MANIFEST = '{"version": %d, "time": "2026-03-02T10:00:00Z", "kafka": false}'


@pytest.mark.parametrize(
    ("members", "words"),
    [
        (None, "not a backup"),
        ({"other.txt": ""}, "not a backup"),
        ({"manifest.json": MANIFEST % 2}, "needs a newer gateway"),
        ({"manifest.json": MANIFEST % 1, "settings/../x": ""}, "outside the site"),
    ],
)
def test_a_wrong_file_is_named_and_nothing_is_written(tmp_path, members, words):
    file = tmp_path / "file.zip"
    file.write_text("text")
    if members:
        with zipfile.ZipFile(file, "w") as archive:
            for name, content in members.items():
                archive.writestr(name, content)
    done = gateway("restore", file, cwd=tmp_path)
    assert (done.returncode, words in done.stderr) == (2, True)
    assert list(tmp_path.iterdir()) == [file]


def test_a_backup_of_the_wrong_folder_is_refused(tmp_path):
    assert "no data here" in gateway("backup", "b.zip", cwd=tmp_path).stderr
    assert list(tmp_path.iterdir()) == []


async def test_a_backup_with_no_configuration_says_so_when_one_is_asked_for(tmp_path):
    await command("token", "create", "cta", cwd=tmp_path)
    await command("backup", "b.zip", cwd=tmp_path)
    done = await command("restore", "b.zip", "--config", "new/gateway.toml", cwd=tmp_path)
    assert done.returncode == 2
    assert "new/gateway.toml: no such file, and the backup has none" in done.stderr
