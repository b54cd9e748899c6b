"""The role as a process, and the API as its OpenAPI document describes it."""

import asyncio

import httpx
import pytest
import schemathesis
from hypothesis import HealthCheck, Phase, given, settings
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi import checks
from structlog.testing import capture_logs

from gateway.errors import GatewayError
from gateway.roles.web import access, queries, role
from tests.roles.web.harness import make_site, on_port, problem, serving
from tests.support.site import live
from tests.support.stories import ARREST

CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_schema_conformance,
]


def fuzz(web, known):
    schema = schemathesis.openapi.from_url(f"{web.url}/openapi.json")
    tried = []
    for operation in (result.ok() for result in schema.get_all_operations()):
        if operation.path.endswith("/stream"):
            continue  # It never ends; /v1/inbox reads the same parameters.
        kind = "operator" if operation.path.endswith(("/acts", "/shelve")) else "partner"
        headers = web.headers("cta", "auditor" if operation.path.endswith("/audit") else kind)
        for mode in schemathesis.GenerationMode:

            @settings(
                max_examples=10,
                derandomize=True,
                deadline=None,
                database=None,
                phases=[Phase.generate],
                suppress_health_check=list(HealthCheck),
            )
            @given(case=operation.as_strategy(generation_mode=mode))
            def attempt(headers, case):
                (case.query or {}).pop("wait", None)
                if len(tried) % 3 == 0:  # Random ids would never find anything.
                    case.path_parameters = {name: known[name] for name in case.path_parameters}
                tried.append(case.path)
                case.call_and_validate(headers=headers, checks=CHECKS)

            attempt(headers)
    return tried


async def test_schemathesis_finds_no_server_error(start, monkeypatch):
    monkeypatch.setattr("gateway.roles.web.api.acts._ON_ITS_WAY_SECONDS", 0)
    async with start("web.requests_per_second = 10000") as web:
        await web.send(live("call.received", 90, **ARREST))
        [alert] = await web.alerts("cta", 1)
        known = {"case_id": "c1", "alert_id": alert["raised"]["alert_id"]}
        tried = await asyncio.to_thread(fuzz, web, known)
    assert len(set(tried)) == 15


async def test_triage_gives_the_next_question_and_the_verdict_of_the_same_call(start):
    async with start() as web:
        cta = await web.client("cta")
        first = await cta.triage()
        assert (first.verdict, first.question.name) == ("undetermined", "speaks")
        assert (await cta.triage(skip=["speaks"])).question.name == "breathes"
        calm = await cta.triage(place="home", complaints=["fall"], findings={"speaks": "oui"})
        assert (calm.verdict, calm.question) == ("regulate", None)
        assert "drowning" in [check.name for check in calm.checks]
        untidy = await cta.triage(age=-1, findings={"speaks": "N", "breathes": "non"})
        assert untidy.verdict == "reflex"
        assert "age" in [warning.partition(":")[0] for warning in untidy.warnings]

        call = live("call.received", **ARREST)
        asked = (await web.post("cta", "triage", call)).json()
        assert (await web.get("cta", "cases", state="all")).json()["total"] == 0
        await web.send(call)
        said = (await web.get("cta", "inbox")).json()["deliveries"][0]["event"]
        for name in "verdict", "grounds", "ask", "advice", "facts", "references":
            assert asked[name] == said[name]


async def test_a_bug_is_a_problem_and_a_busy_port_is_a_message(start, monkeypatch):
    monkeypatch.setattr(queries, "counts", lambda *_: 1 / 0)
    async with start(roles=[role.run]) as web:
        with capture_logs() as logs:
            failed = await web.get("cta", "status")
        assert "read_status" in [line.get("route") for line in logs]
        assert "division" not in problem(failed, 500)
        assert "default-src 'none'" in failed.headers["content-security-policy"]
        with pytest.raises(GatewayError, match=r"Address already in use; set web\.port"):
            async with serving(on_port(web.config, web.url), [role.run]):
                pass


def test_the_process_logs_nothing_private_and_stops_with_a_stream_open(tmp_path):
    site = make_site(tmp_path)
    _, secret = access.create_token(site.config, "cta", "partner")
    with site.serving() as served:
        url = served.logged("the board are served")["url"]
        with httpx.Client(base_url=url, headers={"Authorization": f"Bearer {secret}"}) as http:
            http.post("/v1/events", json=live("unit.status", case_id="Sentinelle"))
            for path in "/v1/cases/Sentinelle", "/Sentinelle?token=" + secret, "/static/Sentinelle":
                problem(http.get(path), 404)
            metrics = served.get("/metrics").text
            assert served.metric("gateway_http_requests_total", route="publish", status="422") == 1
            with http.stream("GET", "/v1/inbox/stream", timeout=60) as stream:
                assert served.stop() == 0
                assert stream.read().startswith(b"id: v2.")
    assert "error" not in {line["level"] for line in served.logs()}
    for text in metrics, served.path.read_text():
        assert "Sentinelle" not in text
        assert secret not in text
