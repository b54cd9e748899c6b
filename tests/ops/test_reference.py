"""The rules, the dashboards and the manual name only metrics that exist, and the manual all."""

import re

from gateway.runtime.runner import running
from tests.ops.helpers import DASHBOARDS, ROOT, RULES, metrics_in, series
from tests.support.site import Site

# Made when their role starts, which for the hub needs a broker.
OF_ROLES = {
    name + "_total" * (kind == "Counter" and not name.endswith("_total"))
    for role in ("hub", "web")
    for path in (ROOT / "gateway" / "roles" / role).rglob("*.py")
    for kind, name in re.findall(r'(Counter|Gauge|Histogram)\(\s*"(gateway_\w+)"', path.read_text())
}


async def test_names(tmp_path):
    async with running(Site(tmp_path).config, []) as context:
        served = metrics_in(" ".join(name for name, _ in series(context))) | OF_ROLES
    assert metrics_in(str(RULES) + str(DASHBOARDS)) - served == set()
    assert metrics_in((ROOT / "docs" / "operations.md").read_text()) == served
