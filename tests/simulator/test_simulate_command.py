import asyncio
import json
from collections import Counter

import pytest
from typer.testing import CliRunner

from gateway.cli.simulate import app
from gateway.config import Config
from gateway.errors import GatewayError
from gateway.log.reading import read_all
from gateway.log.records import JournalEntry
from gateway.roles import ingest
from gateway.roles.rules import role as rules
from gateway.runtime.runner import running
from gateway.simulator import Simulation, observed_alerts, write_pack
from tests.support.command import gateway
from tests.support.waiting import until


@pytest.fixture(autouse=True)
def _empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def simulate(arguments):
    return CliRunner().invoke(app, arguments.split(), catch_exceptions=False).stdout.splitlines()


def test_it_writes_events_alerts_and_pack(tmp_path):
    lines = simulate("--cases 20 --lapse-rate 0.5 --time-scale 0.1 --expected a --write-pack p")
    simulation = Simulation(cases=20, lapse_rate=0.5, time_scale=0.1)
    alerts = [alert.to_json() for story in simulation.stories() for alert in story.alerts]
    assert lines == [event.to_json() for event in simulation.events()]
    assert alerts
    assert (tmp_path / "a").read_text().splitlines() == alerts
    assert "bilan_late: {delay: 90.000000 s}" in (tmp_path / "p").read_text("utf-8")


def test_output_goes_to_a_file_or_names_the_path(tmp_path):
    assert simulate("--cases 3 --output day.jsonl") == []
    assert (tmp_path / "day.jsonl").read_text("utf-8").splitlines() == simulate("--cases 3 -o -")
    with pytest.raises(GatewayError, match="nowhere/day: No such file"):
        simulate("-o nowhere/day")
    with pytest.raises(GatewayError, match="--output or --live"):
        simulate("-o day --live")


def test_partners_and_time_zone_come_from_the_configuration(tmp_path):
    (tmp_path / "gateway.toml").write_text(
        'territories.reunion.timezone = "Indian/Reunion"\n'
        'partners.sdis.side = "cta"\npartners.samu.side = "crra"\n'
    )
    events = [json.loads(line) for line in simulate("--cases 5 --start 2026-05-01T10:00")]
    assert events[0]["time"] == "2026-05-01T10:00:00+04:00"
    assert {event["source"] for event in events} == {"sdis", "samu"}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--rule bilan_lat", "did you mean 'bilan_late'"),
        ("--start soon", "--start: write a day and a time"),
        ("--time-scale 0", "time_scale: "),
        ("--cases-per-hour nan", "cases_per_hour: "),
        ("--cta crra", "--cta: needs a configured partner of that side"),
        ("--crra samu", "unknown partner 'samu'"),
        ("--expected nowhere/alerts", "nowhere/alerts: No such file"),
        ("--write-pack nowhere/pack", "nowhere/pack: No such file"),
        ("--kafka 127.0.0.1:1", "--kafka needs --live"),
    ],
)
def test_mistakes(arguments, message):
    with pytest.raises(GatewayError, match=message):
        simulate(arguments)


async def test_live_traffic_raises_the_expected_alerts_in_the_service(tmp_path):
    pack = write_pack(tmp_path / "scaled.yaml", 0.0003)
    # No margin holds at this scale, so only the alerts that stand in the end are compared.
    config = Config(
        territories={"default": {"pack": str(pack)}},
        monitoring={"port": 0},
        timers={"grace_seconds": 0.5},
    )
    arguments = "--live --cases 12 --cases-per-hour 1e6 --lapse-rate 0.7 --time-scale 0.0003"
    done = await asyncio.to_thread(gateway, "simulate", *arguments.split(), "--expected", "a")
    assert done.returncode == 0, done.stderr
    lines = (tmp_path / "a").read_text().splitlines()
    standing = Counter(line for line in lines if '"cleared":null' in line)
    published = int(done.stderr.split()[-1].rstrip("."))
    assert standing

    async with running(config, [ingest.run, rules.run]) as context:

        async def settled():
            records = read_all(context.log, context.topics.journal)
            entries = [JournalEntry.from_record(record) async for record in records]
            theirs = [entry for entry in entries if entry.side]
            assert all(entry.received >= entry.event.time.timestamp() - 0.01 for entry in theirs)
            alerts = observed_alerts(entry.event for entry in entries)
            left = Counter(alert.to_json() for alert in alerts if not alert.cleared)
            return len(theirs) == published and left == standing

        await until(settled, "every event and the alerts that stand", timeout=20)


def test_partners_with_their_own_numbers_share_none(tmp_path):
    partners = 'partners.cta = {side = "cta", own_numbers = true}\npartners.crra.side = "crra"'
    (tmp_path / "gateway.toml").write_text(partners)
    traffic = gateway("simulate", "--cases", 40, "--lapse-rate", 0, cwd=tmp_path).stdout
    said = gateway("replay", "-", "--alerts", input=traffic, cwd=tmp_path).stdout
    assert f"Events: {len(traffic.splitlines())}. Alerts: 0 raised" in said
