"""A few faults on each log, with light traffic. `make chaos` runs them all."""

import sys

import pytest

from tests.chaos import faults as f
from tests.chaos.stage import Scenario, Stage
from tests.chaos.workers import snapshot
from tests.support.needs import missing

LIGHT = {"cases_per_second": 4, "time_scale": 1 / 300}


@pytest.fixture
def launcher(tmp_path):
    if sys.platform != "linux":
        missing("the fault harness needs Linux")
    return snapshot(tmp_path / "source")


async def assert_survives(stage):
    outcome = await stage.perform()
    assert outcome.verdict.anomalies == []
    assert outcome.faults.total() == len(stage.scenario.faults)
    assert outcome.verdict.alerts
    assert not stage.fleet.alive()


async def test_on_kafka(tmp_path, launcher, kafka):
    faults = [
        f.kill_at("ingest after Produce"),
        f.kill_at("rules before EndTxn"),
        f.freeze_at("rules after Produce"),
        f.refuse_send(),
        f.ingest_down(),
        f.wrong_clock(86_400),
        f.throw(),
        f.poison("internal"),
    ]
    scenario = Scenario(faults, workers=(("ingest",), ("rules",), ("rules",)), **LIGHT)
    await assert_survives(Stage(scenario, 1, tmp_path, launcher, kafka))


async def test_on_the_embedded_log(tmp_path, launcher):
    faults = [f.kill_at("rules during commit"), f.fill_disk(), f.second_process()]
    await assert_survives(Stage(Scenario(faults, brokers=0, **LIGHT), 1, tmp_path, launcher))


async def test_a_gateway_that_does_not_wait_for_its_input_is_caught(tmp_path, launcher):
    """The whole harness has teeth, and not only its checker."""
    hasty = "from gateway.roles.rules import watermark\nwatermark.Watermark.update = lambda self: "
    hasty += "setattr(self, 'instant', int(watermark.time.time() * 1e6))\n"
    launcher.write_text(launcher.read_text().replace("if __name__", hasty + "if __name__"))
    scenario = Scenario(
        [f.ingest_down()],
        brokers=0,
        workers=(("ingest",), ("rules",)),
        cases_per_second=20,
        time_scale=1 / 300,
    )
    outcome = await Stage(scenario, 1, tmp_path, launcher).perform()
    assert ("false alert", "taken back") in {(a.kind, a.where) for a in outcome.verdict.anomalies}
