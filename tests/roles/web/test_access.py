"""Each access rule, and an attempt to cross it."""

import json
import re
import ssl
import subprocess

import pytest
import trustme

from gateway.client import ApiError
from gateway.errors import GatewayError
from gateway.roles.web import access, audit, role, throttle
from gateway.roles.web.database import StorageError
from tests.roles.web.harness import NEIGHBOURS, kinds, make_site, problem
from tests.support.command import gateway
from tests.support.site import live
from tests.support.stories import ARREST
from tests.support.waiting import until

SECRET = "SENTINELLE"
BILAN = {"unit": "VSAV 1", "colour": "red", "findings": {SECRET: True}, "vitals": {SECRET: 1}}


def clinical_case():
    return [
        live("call.received", ago=90, **ARREST),
        live("bilan.sent", id="bilan", **BILAN, note=SECRET, unknown=SECRET),
        live("message.relayed", id="relayed", kind="RS-BPV", content=SECRET),
        live("regulation.decided", id="decision", source="crra", decision="transport", why=SECRET),
    ]


def trail(config):
    with access.opened(config) as db:
        return [one.model_dump() for one in audit.trail(db, audit.Filter())]


async def everything(web, partner, kind="partner"):
    """The text of every route that returns cases."""
    paths = ["inbox", "cases?state=all", "cases/c1", "cases/c1?territory=north", "alerts", "status"]
    headers = web.headers(partner, kind)
    texts = [(await web.http.get(f"/v1/{path}", headers=headers)).text for path in paths]
    async with web.http.stream("GET", "/v1/inbox/stream", headers=headers) as stream:
        async for line in stream.aiter_lines():
            texts.append(line)
            if texts[-3:-2] == [""] == texts[-1:] or texts[len(paths) + 1 :] == [""]:
                break  # The frame with no data that ends a page.
    return "\n".join(texts).upper()


async def test_every_route_needs_a_valid_token(start):
    async with start(f"web.refusals_per_second = 1000\n{NEIGHBOURS}", roles=[role.run]) as web:
        _, expired = access.create_token(web.config, "cta", "partner", days=-1)
        paths = (await web.http.get("/openapi.json")).json()["paths"]
        assert len(paths) >= 10
        for given in None, "gw_00000000_wrong", expired, web.token("cta")[:-1]:
            headers = {"Authorization": f"Bearer {given}"} if given else {}
            for path, methods in paths.items():
                url = re.sub(r"\{.*\}", "x", path)
                for method in methods:
                    response = await web.http.request(method, url, headers=headers)
                    assert "token" in problem(response, 401)
        problem(await web.http.get("/v1/cases", params={"token": web.token("cta")}), 401)
        of_south = web.headers("cta-south")
    async with start("", roles=[role.run]) as web:
        problem(await web.http.get("/v1/cases", headers=of_south), 401)


async def test_requests_without_a_valid_token_are_limited_and_lock_nobody_out(start, monkeypatch):
    now = 0
    monkeypatch.setattr(throttle, "monotonic", lambda: now)
    async with start("web.refusals_per_second = 1", roles=[role.run]) as web:

        async def ask(secret):
            headers = {"Authorization": f"Bearer {secret}"} if secret else {}
            return await web.http.get("/v1/status", headers=headers)

        valid = web.token("cta")
        _, expired = access.create_token(web.config, "cta", "partner", days=-1)
        revoked_id, revoked = access.create_token(web.config, "cta", "partner")
        with access.opened(web.config) as db:
            access.revoke(db, revoked_id)
        for _ in range(2):
            problem(await ask("wrong"), 401)
        with monkeypatch.context() as patch:
            patch.setattr(access, "find_token", None)  # A look-up would give a 500.
            for secret in None, "another", expired, revoked:
                refused = await ask(secret)
                assert "without a valid token" in problem(refused, 429)
                assert refused.headers["retry-after"] == "1"
        assert (await ask(valid)).is_success

        new = web.token("crra")
        now += 1
        problem(await ask("wrong"), 401)
        problem(await ask("wrong"), 429)
        assert (await ask(new)).is_success


async def test_a_partner_writes_only_as_itself_and_its_side(start):
    async with start() as web:
        forged = live("call.received", source="crra")
        assert "source: must be 'cta'" in problem(await web.post("cta", "events", forged), 403)
        assert (await web.post("cta", "events", [forged])).json()["accepted"] == 0
        decision = live("regulation.decided", decision="no_sis")
        assert "by:" in problem(await web.post("cta", "events", decision), 403)
        own = live("alert.cleared", alert_id="a", rule="r", reason="withdrawn")
        problem(await web.post("cta", "events", own), 422)

        board = web.headers("crra", "board")
        problem(await web.http.post("/v1/events", json=forged, headers=board), 403)
        problem(await web.http.get("/v1/inbox", headers=board), 403)
        problem(await web.http.get("/v1/inbox/stream", headers=board), 403)
        await web.settled()
        assert (await web.get("crra", "inbox")).json()["deliveries"] == []
        assert (await web.get("crra", "cases", state="all")).json()["total"] == 0


async def test_another_territory_sees_a_case_only_once_it_is_passed_to_it(start):
    async with start() as web:
        await web.send(*clinical_case(), live("call.received", case_id="other", note="AUTRE"))
        [alert] = await web.alerts("cta", 1)
        alert_id = alert["raised"]["alert_id"]
        for stranger in "cta-south", "crra-south":
            assert not re.search(f'"C1"|{SECRET}', await everything(web, stranger))
            assert (await web.get(stranger, "status")).json()["counts"]["cases"] == 0
            problem(await web.post(stranger, f"alerts/{alert_id}/acknowledge", {}), 404)
        await web.send(live("alert.acknowledged", source="crra-south", alert_id=alert_id))
        assert (await web.alerts("cta", 1))[0]["acknowledgements"] == []

        await web.send(live("transfer.started", partner="crra-south", exercise=True))
        problem(await web.get("crra-south", "cases/c1"), 404)

        await web.send(live("transfer.started", case_id="other", partner="cta-south"))
        assert "AUTRE" in (await web.get("cta-south", "cases/other")).text
        history = (await web.get("cta-south", "inbox")).json()["deliveries"]
        assert kinds(one for one in history if one["repeat"]) == [
            "call.received",
            "triage.assessed",
        ]
        timeline = (await web.get("cta", "cases/other")).json()["entries"]
        assert kinds(timeline).count("call.received") == 1
        problem(await web.get("crra-south", "cases/other"), 404)
        problem(await web.get("cta-south", "cases/c1", territory="north"), 404)


async def test_the_cta_side_sees_no_clinical_content_by_any_route(start):
    async with start() as web:
        await web.send(*clinical_case(), live("transfer.started", partner="cta-south"))
        [alert, *_] = (await web.get("cta", "alerts")).json()["alerts"]
        for partner, kind in ("cta", "partner"), ("cta", "board"), ("cta-south", "partner"):
            seen = await everything(web, partner, kind)
            assert "BILAN.SENT" in seen
            assert SECRET not in seen
        acknowledged = await web.post(
            "cta", f"alerts/{alert['raised']['alert_id']}/acknowledge", {}
        )
        assert SECRET not in acknowledged.text.upper()
        assert (await web.get("cta", "cases", q=SECRET)).json()["total"] == 0
        assert trail(web.config) == []
        assert SECRET in await everything(web, "crra")


async def test_a_clinical_read_is_audited_or_refused(start, monkeypatch, tmp_path):
    def full_disk(*_):
        raise StorageError("disk full")

    async with start() as web:
        await web.send(*clinical_case())
        for path in "cases", "alerts":
            await web.get("crra", path)
        assert trail(web.config) == []
        await web.get("crra", "inbox")
        await web.get("crra", "cases/c1")
        monkeypatch.setattr(audit, "record", full_disk)
        for path in "inbox", "inbox/stream", "cases/c1":
            problem(await web.get("crra", path), 503)

    listed = gateway("token", "audit", "--json", "--case", "c1", cwd=tmp_path).stdout
    records = [json.loads(line) for line in listed.splitlines()]
    assert [(one["route"], one["event_id"]) for one in records] == [
        ("inbox", "bilan"),
        ("timeline", "bilan"),
        ("timeline", "relayed"),
        ("timeline", "decision"),
    ]
    assert {(one["partner"], one["territory"]) for one in records} == {("crra", "north")}
    assert SECRET not in listed


async def test_the_audit_trail_is_erased_after_its_retention(start, tmp_path, monkeypatch):
    monkeypatch.setattr(audit, "_EXPIRED_AT_ONCE", 2)
    config = make_site(tmp_path).config
    _, secret = access.create_token(config, "crra", "board")
    with access.opened(config) as db:
        cases = ["recent", *[SECRET] * 5]
        readings = [audit.Reading("north", case_id, "e", "clinical") for case_id in cases]
        audit.record(db, audit.Reader("id", "name", "crra", "board"), "timeline", readings)
        db.execute("UPDATE audit SET time = time - 86400 * iif(case_id = 'recent', 9, 11)")

    def on_disk():
        # By another process: closing the file in this one would drop the role's locks on it.
        files = map(str, config.data_file("").glob(f"{access.FILE}*"))
        return subprocess.run(["cat", *files], capture_output=True, check=False).stdout

    async with start("retention.audit_days = 10", roles=[role.run]) as web:
        headers = {"Authorization": f"Bearer {secret}"}
        assert (await web.http.get("/v1/status", headers=headers)).is_success
        await until(lambda: SECRET.encode() not in on_disk(), "the old records to go")
    assert [one["case_id"] for one in trail(config)] == ["recent"]


async def test_a_token_is_stored_hashed_and_revoking_it_ends_its_stream(start, tmp_path):
    async with start() as web:
        secret = gateway(
            "token", "create", "crra", "--name", "SI-SAMU", cwd=tmp_path
        ).stdout.strip()
        headers = {"Authorization": f"Bearer {secret}"}
        async with web.http.stream("GET", "/v1/inbox/stream", headers=headers) as stream:
            assert stream.is_success
            assert gateway("token", "revoke", secret.split("_")[1], cwd=tmp_path).returncode == 0
            await web.send(live("call.received"))
            assert b"call.received" not in await stream.aread()
        problem(await web.http.get("/v1/status", headers=headers), 401)
    assert re.search(
        "crra +partner +revoked .* SI-SAMU", gateway("token", "list", cwd=tmp_path).stdout
    )
    for file in web.config.data_file("").iterdir():
        assert secret[-30:].encode() not in file.read_bytes()
        assert file.stat().st_mode & 0o077 == 0


def test_an_address_other_than_loopback_needs_a_token(tmp_path):
    """Only the check runs: nothing here listens."""
    default = make_site(tmp_path).config
    assert default.web.host == "127.0.0.1"
    role.check_exposure(default)
    exposed = make_site(tmp_path, 'web.host = "gateway.invalid"').config
    with pytest.raises(GatewayError, match="not loopback, and no token exists"):
        role.check_exposure(exposed)
    # One that has expired opens nothing, but must not stop ingest and rules from restarting.
    access.create_token(exposed, "cta", "partner", days=-1)
    role.check_exposure(exposed)


async def test_the_role_makes_that_check_before_it_listens(start, monkeypatch):
    monkeypatch.setattr(role, "_listen", lambda context: pytest.fail("it went on to listen"))
    with pytest.raises(GatewayError, match="not loopback"):
        async with start('web.host = "gateway.invalid"', roles=[role.run]):
            pass


async def test_tls(start, tmp_path):
    settings, authority = 'web.cert_file = "server.pem"', trustme.CA()
    (tmp_path / "server.pem").write_text("not a certificate")
    with pytest.raises(GatewayError, match=r"web\.cert_file.*not a PEM certificate"):
        async with start(settings, roles=[role.run]):
            pass

    certificate = authority.issue_cert("127.0.0.1")
    certificate.private_key_and_cert_chain_pem.write_to_path(tmp_path / "server.pem")
    trusting = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    authority.configure_trust(trusting)
    async with start(settings, roles=[role.run]) as web:
        assert web.url.startswith("https://")
        assert (await (await web.client("cta", tls=trusting)).status()).partner == "cta"
        with pytest.raises(ApiError, match="CERTIFICATE_VERIFY_FAILED"):
            await (await web.client("cta", attempts=1)).status()


async def test_an_exercise_and_a_real_case_of_one_id_are_passed_apart(start):
    def passed(**fields):
        transfer = live("transfer.started", partner="crra-south", **fields)
        return live("call.received", **fields), transfer

    async with start() as web:
        await web.send(*passed(exercise=True), *passed(case_id="real"))
        before = (await web.get("cta", "cases/real")).json()["case"]["updated"]
        await web.send(
            live("message.relayed", kind="RS-BPV", content=SECRET),
            live("call.updated", case_id="real", exercise=True, note=SECRET),
        )
        for path in "cases/c1", "cases/real":
            assert SECRET in (await web.get("crra", path)).text
            shown = await web.get("crra-south", path)
            assert "transfer.started" in kinds(shown.json()["entries"])
            assert SECRET not in shown.text
        # Else the exercise would keep the real case, and its guests, past their expiry.
        assert (await web.get("cta", "cases/real")).json()["case"]["updated"] == before
        assert "crra-south" not in {one["partner"] for one in trail(web.config)}


async def test_a_neighbour_sees_nothing_of_the_next_case_of_that_id(start):
    async with start(f"retention.case_hours = {1 / 3600}\n{NEIGHBOURS}") as web:

        async def expired():
            return (await web.get("cta", "cases", state="expired")).json()["total"]

        await web.send(live("transfer.started", partner="crra-south"))
        await until(expired, "the case's expiry")
        await web.send(live("message.relayed", kind="RS-BPV", content=SECRET))
        assert SECRET in (await web.get("crra", "cases/c1")).text
        shown = await web.get("crra-south", "cases/c1")
        assert "transfer.started" in kinds(shown.json()["entries"])
        assert SECRET not in shown.text
