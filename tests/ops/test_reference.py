"""The rules, the dashboards and the manual name only metrics that exist, and the manual all."""

from gateway.log.broker import free_ports
from gateway.roles.hub.metrics import HubMetrics
from gateway.roles.push import role as push
from gateway.runtime.runner import running
from tests.ops.helpers import DASHBOARDS, ROOT, RULES, metrics_in, series
from tests.roles.web.harness import ALL_ROLES
from tests.support.site import Site
from tests.support.waiting import until


async def test_names(tmp_path):
    url, secret = f"http://127.0.0.1:{free_ports(1)[0]}", "whsec_" + "A" * 44
    webhook = f'webhooks.cad = {{url = "{url}", secret = "{secret}", partner = "cta"}}'
    async with running(Site(tmp_path, settings=webhook).config, [*ALL_ROLES, push.run]) as context:
        HubMetrics(context.registry)  # the role itself needs a broker
        await until(lambda: context.addresses.get("web") and context.metrics.partitions.get(0))
        served = metrics_in(" ".join(name for name, _ in series(context)))
    assert metrics_in(str(RULES) + str(DASHBOARDS)) - served == set()
    assert metrics_in((ROOT / "docs" / "operations.md").read_text()) == served
