"""Signing in, against an independent OpenID Connect provider on loopback."""

import base64
import hashlib
import threading

import flask
import httpx
import oidc_provider_mock
import pytest
from werkzeug.serving import make_server

from gateway.errors import GatewayError
from gateway.roles.web import access, role
from tests.roles.web.browser.conftest import screen  # noqa: F401
from tests.roles.web.harness import make_site, problem
from tests.support.site import live
from tests.support.waiting import until

STRONG = {"acr": "eidas1", "family_name": "Exemple", "given_name": "Test"}
USERS = {
    "doctor": STRONG | {"jobs": [{"code": "60"}, {"code": "10"}], "site": "samu"},
    "elsewhere": STRONG | {"jobs": [{"code": "10"}], "site": "other"},
    "password": STRONG | {"acr": "password", "jobs": [{"code": "10"}], "site": "samu"},
    "screen": STRONG | {"wall": True},
}
SETTINGS = """
[web.oidc.health]
issuer = "{issuer}"
client_id = "gateway"
client_secret = "secret"
acr = "eidas1"
name_claims = ["given_name", "family_name"]
users = [
  {{claims = {{"jobs.code" = "10", site = ["samu"]}}, partner = "crra", role = "regulator"}},
  {{claims.wall = "true", partner = "cta", role = "wall"}},
]
"""
ACCEPT = {"id": "1", "type": "transfer.accepted", "case_id": "c1"}


@pytest.fixture(scope="module")
def provider():
    users = [oidc_provider_mock.User(sub=sub, claims=claims) for sub, claims in USERS.items()]
    app, challenges = oidc_provider_mock.app(require_nonce=True, user_claims=users), set()

    @app.before_request
    def require_pkce():
        """The mock does not check it."""
        if flask.request.args.get("code_challenge_method") == "S256":
            challenges.add(flask.request.args["code_challenge"])
        if flask.request.path.endswith("/token"):
            proof = hashlib.sha256(flask.request.form["code_verifier"].encode()).digest()
            if base64.urlsafe_b64encode(proof).decode().rstrip("=") not in challenges:
                flask.abort(400)

    server = make_server("127.0.0.1", 0, app, threaded=True)
    threading.Thread(target=server.serve_forever, args=(0.05,)).start()
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("AUTHLIB_INSECURE_TRANSPORT", "1")
        yield SETTINGS.format(issuer=f"http://127.0.0.1:{server.server_port}")
    server.shutdown()
    server.server_close()


async def answer_of(web, sub, **changed):
    """The address to which the provider sends the browser back."""
    asked = httpx.URL((await web.http.get("/auth/login/health")).headers["location"])
    assert asked.params["acr_values"] == "eidas1"
    form = {"sub": sub} if sub else {"action": "deny"}
    return (await web.http.post(asked.copy_merge_params(changed), data=form)).headers["location"]


async def outcome(web, callback):
    return (await web.http.get(callback)).headers["location"].partition("#sign_in_error=")[2]


async def test_a_regulator_signs_in_and_out_in_chromium(start, provider, screen):  # noqa: F811
    async with start(provider) as web:
        await web.send(live("transfer.started"))
        page = await screen(web)
        # The mock's own page asks for a stylesheet from the Internet.
        await page.route(lambda url: "//127.0.0.1:" not in url, lambda route: route.abort())

        async def sign_in(sub):
            await page.get_by_role("link", name="Se connecter avec health").click()
            await page.get_by_role("button", name=sub).first.click()

        await sign_in("password")
        await page.locator(".sign-in .failure").wait_for()
        await sign_in("doctor")
        await page.locator(".brand", has_text="Test Exemple").wait_for()
        assert await page.evaluate("document.cookie") == ""
        [cookie] = await page.context.cookies(web.url)
        assert (cookie["sameSite"], cookie["expires"]) == ("Strict", -1)

        await page.get_by_role("button", name="Prendre la conférence").first.click()
        [accepted] = await until(lambda: web.inbox("cta", "transfer.accepted"))
        assert accepted["operator"] == "Test Exemple"

        await page.get_by_role("button", name="Quitter").click()
        await page.locator(".sign-in").wait_for()
        web.http.cookies.set(cookie["name"], cookie["value"])
        problem(await web.http.get("/v1/status"), 401)


async def test_each_failed_sign_in_says_why_and_opens_nothing(start, provider):
    async with start(provider, roles=[role.run]) as web:
        for sub, changed, why in [
            ("password", {}, "acr"),
            ("unknown", {}, "acr"),
            ("elsewhere", {}, "no_role"),
            (None, {}, "refused"),
            ("doctor", {"nonce": "another"}, "provider"),
            ("doctor", {"client_id": "another"}, "provider"),
            ("doctor", {"code_challenge": "A" * 43}, "provider"),
            ("doctor", {"state": "another"}, "expired"),
        ]:
            assert await outcome(web, await answer_of(web, sub, **changed)) == why, (sub, changed)
            problem(await web.http.get("/v1/status"), 401)

        callback = await answer_of(web, "doctor")
        web.http.cookies.clear()  # as if the link were opened in somebody else's browser
        assert await outcome(web, callback) == "expired"
        problem(await web.http.get("/auth/login/nobody"), 404)
        sample = web.context.registry.get_sample_value
        assert sample("gateway_web_sign_ins_total", {"outcome": "acr"}) == 2
        assert sample("gateway_web_sign_ins_total", {"outcome": "ok"}) == 0


async def test_a_cookie_alone_changes_nothing(start, provider):
    async with start(provider) as web:
        await web.send(live("transfer.started"))
        assert await outcome(web, await answer_of(web, "doctor")) == ""
        earlier = (await web.http.get("/v1/status")).json()["csrf"]
        assert await outcome(web, await answer_of(web, "doctor")) == ""
        for headers in {}, {"X-CSRF-Token": ""}, {"X-CSRF-Token": earlier}:
            for method, path in ("POST", "acts"), ("DELETE", "session"):
                sent = await web.http.request(method, f"/v1/{path}", json=ACCEPT, headers=headers)
                assert "X-CSRF-Token" in problem(sent, 403)
        csrf = {"X-CSRF-Token": (await web.http.get("/v1/status")).json()["csrf"]}
        problem(await web.http.post("/v1/session", headers=csrf), 403)  # It would show the cookie.
        assert (await web.get("cta:wall", "status")).json()["role"] == "wall"  # A token wins.

        with access.opened(web.config) as db:
            assert access.revoke(db, "health:doctor")
        problem(await web.http.get("/v1/status"), 401)


async def test_a_persons_sign_in_expires_and_a_walls_does_not(start, provider):
    async def sign_in(headers):
        token = (await web.http.post("/v1/session", headers=headers)).json()["token"]
        return {"Authorization": f"Bearer {token}"}

    async def is_out(headers):
        return (await web.http.get("/v1/status", headers=headers)).status_code == 401

    async with start(f"web.session_hours = {2 / 3600}\n{provider}", roles=[role.run]) as web:
        assert await outcome(web, await answer_of(web, "screen")) == ""
        wall = dict(web.http.cookies)
        assert await outcome(web, await answer_of(web, "doctor")) == ""
        named = await sign_in(web.headers("cta", "operator"))
        assert await sign_in(web.headers("cta", "wall")) == web.headers("cta", "wall")
        await until(lambda: is_out(named), "the named token's sign-in to expire")
        assert await is_out({})
        web.http.cookies = wall
        assert (await web.http.get("/v1/status")).json()["role"] == "wall"


async def test_a_sign_in_cannot_outlive_its_token_or_renew_itself(start):
    async with start(roles=[role.run]) as web:
        token_id, secret = access.create_token(web.config, "cta", "operator", "Poste 1", days=0.1)
        first = await web.http.post("/v1/session", headers={"Authorization": f"Bearer {secret}"})
        headers = {"Authorization": f"Bearer {first.json()['token']}"}
        assert (await web.http.post("/v1/session", headers=headers)).json() == first.json()
        with access.opened(web.config) as db:
            assert len({token.expires for token in access.tokens(db)}) == 1
            # As when another host revokes it, not yet knowing of the sign-in.
            db.execute("UPDATE tokens SET revoked = 1 WHERE id = ?", (token_id,))
        problem(await web.http.get("/v1/status", headers=headers), 401)


@pytest.mark.parametrize(
    ("right", "wrong", "message"),
    [
        ('acr = "eidas1"', "", "acr: Field required"),
        ("https://", "http://", "plain http is for loopback only"),
        ('"crra", role', '"cta", role', "users.0.role: a regulator belongs to a CRRA"),
        ('"crra", role', '"cra", role', "did you mean 'crra'"),
        ("\n[", 'web.host = "gateway.invalid"\n[', "oidc needs public_url"),
    ],
)
def test_an_unsafe_provider_is_refused(tmp_path, right, wrong, message):
    settings = SETTINGS.format(issuer="https://provider.invalid").replace(right, wrong)
    with pytest.raises(GatewayError, match=message):
        make_site(tmp_path, settings=settings)
