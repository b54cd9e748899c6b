"""The dashboards' structure, and their queries on a real Prometheus fed by the demo's traffic."""

import asyncio
import math
import re
import sys
from itertools import product

import pytest

from gateway.cli.serve import RoleName, load_roles
from gateway.runtime.runner import running
from gateway.simulator.scenes import SCENES
from gateway.simulator.show import Show
from tests.ops.helpers import DASHBOARDS, OPS, RULES, prometheus, run
from tests.support.site import Site
from tests.support.waiting import until

VARIABLES = {
    "$__rate_interval": "1m",
    "$__range": "3h",
    "$__range_s": "10800",
    "$territory": "default",
}


def test_the_files_are_those_that_the_script_writes(tmp_path):
    run(sys.executable, OPS / "grafana" / "generate.py", tmp_path)
    written, kept = (
        {path.name: path.read_text() for path in folder.iterdir()}
        for folder in (tmp_path, OPS / "grafana" / "dashboards")
    )
    assert written == kept, "run: python ops/grafana/generate.py"


@pytest.mark.parametrize("name", sorted(DASHBOARDS))
def test_structure(name):
    panels = DASHBOARDS[name]["panels"]
    declared = {variable["name"] for variable in DASHBOARDS[name]["templating"]["list"]}
    assert set(re.findall(r"\${?([a-z]+)", str(panels))) == declared
    assert len({p["id"] for p in panels}) == len({p["title"] for p in panels}) == len(panels)
    cells = []
    for panel in panels:
        assert panel["type"] in ("stat", "bargauge", "timeseries")
        assert panel["description"]
        assert len({target["refId"] for target in panel["targets"]}) == len(panel["targets"]) > 0
        x, y, width, height = map(panel["gridPos"].get, "xywh")
        cells += product(range(x, x + width), range(y, y + height))
    rows = len(cells) // 24
    assert sorted(cells) == list(product(range(24), range(rows))), "a gap or an overlap"


async def test_every_panel_and_recording_rule_gives_data_on_the_demo(tmp_path):
    waiting = {rule["record"] for rule in RULES if "record" in rule}
    for dashboard in DASHBOARDS.values():
        for target in (target for panel in dashboard["panels"] for target in panel["targets"]):
            waiting.add(re.sub(r"\$\w+", lambda found: VARIABLES[found[0]], target["expr"]))

    def all_answered():
        waiting.difference_update([e for e in waiting if any(map(math.isfinite, query(e)))])
        return not waiting

    roles = load_roles([RoleName.INGEST, RoleName.RULES, RoleName.WEB])
    site = Site(tmp_path, settings="timers.grace_seconds = 0")
    async with running(site.config, roles) as context:
        with prometheus(tmp_path, context.addresses["monitoring"]) as query:
            # A rate needs a sample from before the traffic.
            await until(lambda: query("up == 1"), "the first scrape")
            async with context.log.read([context.topics.journal]) as journal:
                show = Show(context.log, context.topics, journal, lambda _: None, pace=0)
                playing = asyncio.create_task(show.play())
                try:
                    await show.scene(SCENES[1], "DEMO")
                    await until(lambda: asyncio.to_thread(all_answered), "data")
                    # This one has a value whatever happens, so it must be the right one.
                    status = DASHBOARDS["call-room.json"]["panels"][0]["targets"][0]["expr"]
                    await until(lambda: query(status) == [1], "the gateway to show as active")
                finally:
                    playing.cancel()
                    print("Without data:", *waiting, sep="\n")
