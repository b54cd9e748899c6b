"""`gateway doctor`."""

import shutil
import time
from types import SimpleNamespace

import pytest

from gateway.log import Message
from gateway.log.broker import free_ports
from gateway.maintenance import doctor
from gateway.maintenance.doctor import Status
from gateway.roles import ingest
from gateway.roles.rules import role as rules
from gateway.roles.web.access import create_token
from gateway.runtime.runner import running
from tests.support.command import gateway
from tests.support.site import Site, live


@pytest.fixture(autouse=True)
def synchronised(monkeypatch):
    monkeypatch.setattr(doctor, "_kernel_clock_state", lambda: 0)


async def said(site, check):
    results = [result async for result in doctor.examine(site.config, "the file")]
    return [(result.status, result.detail) for result in results if result.check == check]


async def only(site, check, status):
    ((found, detail),) = await said(site, check)
    assert found is status, detail
    return detail


def shift_clock(monkeypatch, seconds):
    shifted = SimpleNamespace(time=lambda: time.time() + seconds, monotonic=time.monotonic)
    monkeypatch.setattr(doctor, "time", shifted)


def test_a_new_installation_passes_and_nothing_is_created(tmp_path):
    done = gateway("doctor", cwd=tmp_path)
    checks = [line.split()[1] for line in done.stdout.splitlines()]
    assert checks == ["configuration", "packs", "storage", "broker", "topics", "clock"]
    assert (done.returncode, done.stderr, list(tmp_path.iterdir())) == (0, "", [])


def test_a_configuration_that_does_not_load_is_one_line_and_status_1(tmp_path):
    (tmp_path / "gateway.toml").write_text("[kafka]\nbootsrap = 'x'")
    done = gateway("doctor", cwd=tmp_path)
    assert (done.returncode, done.stderr) == (1, "")
    assert done.stdout.startswith("FAILED   configuration  gateway.toml: kafka.bootsrap: unknown")


def test_strict_fails_on_a_warning(tmp_path):
    site = Site(tmp_path, settings='partners.cta.side = "cta"')
    done = gateway("doctor", "--strict", "--config", site.file)
    assert "warning  configuration  territories.default has no crra partner" in done.stdout
    assert (done.returncode, "FAILED" in done.stdout) == (1, False)


BOTH = 'partners.cta.side = "cta"\npartners.crra.side = "crra"\n'
HUB = 'hub = {url = "amqps://127.0.0.1:1/x", client_id = "fr.fire.test", cert_file = "no.pem"}\n'


@pytest.mark.parametrize(
    ("settings", "check", "status", "words"),
    [
        ('territories.a.pack = "sdis9"', "packs", Status.FAILED, "territories.a.pack"),
        ('data_dir = "gateway.toml/data"', "storage", Status.FAILED, "change it or data_dir"),
        ('partners.cta.rules_off = ["bilan_lat"]', "packs", Status.FAILED, "'bilan_late'"),
        ('partners.cta.format = "confluent"', "configuration", Status.FAILED, "registry.url"),
        ('partners.cta.mapping = "no.toml"', "configuration", Status.FAILED, "no.toml"),
        ('partners.cta.sends = ["call.received"]', "packs", Status.OK, "off: departure_missing"),
        ('web.cert_file = "no.pem"', "configuration", Status.FAILED, "web.cert_file"),
        (HUB, "configuration", Status.FAILED, "needs a partner whose format"),
        (
            HUB + 'partners.crra.format = "hub-json"\npartners.crra.hub_id = "fr.health.test"',
            "configuration",
            Status.FAILED,
            "hub.cert_file",
        ),
    ],
)
async def test_a_mistake_is_named(tmp_path, settings, check, status, words):
    assert words in await only(Site(tmp_path, settings=BOTH + settings), check, status)


async def test_an_open_web_address_needs_a_token_and_should_have_tls(tmp_path):
    site = Site(tmp_path, settings='web.host = "0.0.0.0"')
    failure, warning = await said(site, "configuration")
    assert (failure[0], "`gateway token create" in failure[1]) == (Status.FAILED, True)
    assert (warning[0], "web.cert_file" in warning[1]) == (Status.WARNING, True)
    assert not site.config.path(site.config.data_dir).exists()
    create_token(site.config, "cta", "board")
    assert await said(site, "configuration") == [warning]


async def test_a_disk_that_is_nearly_full(tmp_path, monkeypatch):
    monkeypatch.setattr(shutil, "disk_usage", lambda _: SimpleNamespace(free=2**29))
    assert "0.5 GiB free; make room" in await only(Site(tmp_path), "storage", Status.WARNING)


async def test_an_embedded_log_that_is_something_else(tmp_path):
    site = Site(tmp_path, settings='data_dir = "."')
    (tmp_path / "log.sqlite").write_text("not a database" * 100)
    assert "not a log of this gateway" in await only(site, "broker", Status.FAILED)


@pytest.mark.parametrize(
    ("state", "status"), [(0, Status.OK), (5, Status.WARNING), (-1, Status.SKIPPED)]
)
async def test_with_no_broker_the_kernel_is_asked(tmp_path, monkeypatch, state, status):
    monkeypatch.setattr(doctor, "_kernel_clock_state", lambda: state)
    await only(Site(tmp_path), "clock", status)


async def test_a_clock_that_has_gone_back(tmp_path, monkeypatch):
    async with Site(tmp_path).connected() as site:
        await site.log.append([Message(site.topics.journal, None, b"")])
    shift_clock(monkeypatch, -3600)
    assert "behind the log's last record" in await only(site, "clock", Status.FAILED)


async def test_a_partners_clock_ahead(tmp_path):
    site = Site(tmp_path)
    async with site.connected(), running(site.config, [ingest.run, rules.run]):
        await site.send(live("call.received", ago=-3600))
        await site.expect("crra", "call.received")
        ours, theirs = await said(site, "clock")
    assert (ours[0], theirs[0]) == (Status.OK, Status.WARNING)
    assert theirs[1].startswith("cta dated its last event 3")


@pytest.mark.parametrize(
    ("sends", "words"),
    [
        (None, "departure.triggered"),
        (["call.received", "bilan.sent"], "cta has sent no bilan.sent in the last 20 cases"),
        (["call.received"], None),
    ],
)
async def test_a_partner_that_never_sends_what_it_claims(tmp_path, sends, words):
    claims = f"partners.cta.sends = {sends}\n" if sends else ""
    site = Site(tmp_path, settings=BOTH + claims + "partners.crra.sends = []")
    async with site.connected(), running(site.config, [ingest.run, rules.run]):
        await site.send(*(live("call.received", case_id=f"c{n}") for n in range(20)))
        await site.expect("crra", "call.received", 20)
        found = await said(site, "partners")
    assert [(status, words in detail) for status, detail in found] == [
        (Status.WARNING, True)
    ] * bool(words)


async def test_input_that_nobody_reads(tmp_path):
    async with Site(tmp_path).connected() as site:
        await site.send(live("call.received"))
        assert "cta" in await only(site, "input", Status.FAILED)


async def test_a_broker_that_does_not_answer(tmp_path):
    address = f"127.0.0.1:{free_ports(1)[0]}"
    results = [one async for one in doctor.examine(Site(tmp_path, address).config, "")]
    broker, topics, clock = results[-3:]
    assert (broker.status, address in broker.detail) == (Status.FAILED, True)
    assert topics.status is clock.status is Status.SKIPPED


async def test_missing_topics_are_reported_and_not_created(tmp_path, kafka):
    site = Site(tmp_path, kafka)
    for _ in range(2):
        status, detail = (await said(site, "topics"))[0]
        assert (status, "run `gateway kafka setup`" in detail) == (Status.FAILED, True)


async def test_the_clock_is_compared_with_the_brokers(tmp_path, kafka, monkeypatch):
    async with Site(tmp_path, kafka).connected() as site:
        assert "within 1 s" in await only(site, "clock", Status.OK)
        shift_clock(monkeypatch, 8)
        assert "s ahead of the broker's" in await only(site, "clock", Status.WARNING)
        shift_clock(monkeypatch, -120)
        assert "s behind the broker's" in await only(site, "clock", Status.FAILED)
        assert [record.value for record in await site.records(site.topics.status)] == [None] * 3
