"""The series of the web and hub roles exist before their first use."""

import re

from gateway.log.broker.local import free_ports
from gateway.roles.hub import role as hub
from gateway.roles.web import role as web
from gateway.runtime.runner import running
from tests.formats.hubsante.samples import FIRE, SAMU
from tests.roles.web.harness import serving
from tests.support.site import Site
from tests.support.waiting import until


def http_series(registry):
    samples = (sample for family in registry.collect() for sample in family.samples)
    return {(s.name, *s.labels.items()) for s in samples if s.name.startswith("gateway_http")}


async def test_requests_add_no_series(tmp_path):
    async with serving(Site(tmp_path).config, [web.run]) as served:
        before = http_series(served.context.registry)
        paths = (await served.http.get("/openapi.json")).json()["paths"]
        for path, methods in paths.items():
            url = re.sub(r"\{.*\}", "x", path)
            for method in methods:
                await served.http.request(method, url)
                await served.http.request(method, url, headers=served.headers("cta", "board"))
            await served.http.delete(url)
        for path in "/", "/static/main.js", "/nowhere":
            await served.http.get(path)
        await served.post("cta", "events", [{}])
        assert http_series(served.context.registry) == before != set()


async def test_the_hub_counts_from_zero_before_it_is_connected(tmp_path):
    settings = f"""
        hub = {{url = "amqp://127.0.0.1:{free_ports(1)[0]}", client_id = "{FIRE}"}}
        partners.crra = {{side = "crra", format = "hub-json", hub_id = "{SAMU}"}}
    """
    async with running(Site(tmp_path, settings=settings).config, [hub.run]) as context:
        await until(lambda: "hub" in context.readiness)
        for name, labels in [
            ("sent", {"kind": "RC-EDA"}),
            ("received", {"kind": "RS-RI", "result": "warning"}),
            ("received", {"kind": "unknown", "result": "refused"}),
            ("failures", {"code": "400"}),
            ("failures", {"code": "other"}),
        ]:
            assert context.registry.get_sample_value(f"gateway_hub_{name}_total", labels) == 0
