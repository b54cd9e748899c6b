"""Signing in, with a named token or through an OpenID Connect provider, and signing out."""

import hmac
import time
from datetime import UTC, datetime
from typing import Literal

import structlog
from fastapi import APIRouter, Request, Response
from fastapi.responses import RedirectResponse

from gateway.client import models
from gateway.config import Config
from gateway.roles.web import access
from gateway.roles.web.oidc import Failure, SignIns
from gateway.roles.web.problems import SOON, Problem, documented
from gateway.roles.web.rights import PEOPLE
from gateway.roles.web.site import Site, as_json
from gateway.roles.web.visitor import Anyone, cookie_name, is_https

_ATTEMPT_SECONDS = 600
_WALL_SECONDS = 400 * 86400
"""The longest that a browser keeps a cookie."""

router = APIRouter(tags=["Signing in"])
public = APIRouter(prefix="/auth", include_in_schema=False, responses=documented(404, 429, 503))
logger = structlog.get_logger()


@router.post("/session", response_model=models.SignIn)
async def sign_in(visitor: Anyone) -> Response:
    """For a person's token, one that expires, for the browser to keep. Any other comes back."""
    token, secret = visitor.token, visitor.secret
    if visitor.by_cookie:
        raise Problem(403, "Authorization: give the token to sign in with")
    if token.role in PEOPLE and not token.via:
        until = min(_end(visitor.site.context.config), token.expires or float("inf"))
        token, secret = await _open(
            visitor.site, token.id, token.partner, token.role, token.name, until
        )
    expires = datetime.fromtimestamp(token.expires, UTC) if token.expires else None
    return as_json(models.SignIn(token=secret, expires=expires))


@router.delete("/session", status_code=204)
async def sign_out(visitor: Anyone) -> Response:
    """Ends a sign-in, on every host. A token from `gateway token create` stays valid."""
    site, response = visitor.site, Response(status_code=204)
    if visitor.token.via:
        await site.trail.run(access.revoke, visitor.token.id)
        await site.shared_tokens.flush()
    if visitor.by_cookie:
        _set_cookie(response, site.context.config, "session", "", 0, "strict")
    return response


@public.get("/providers")
async def list_providers(request: Request) -> Response:
    providers = [
        models.Provider(name=name, label=provider.label or name, url=f"auth/login/{name}")
        for name, provider in request.app.state.site.context.config.web.oidc.items()
    ]
    return as_json(models.Providers(providers=providers))


@public.get("/login/{name}", status_code=303)
async def begin_sign_in(request: Request, name: str) -> Response:
    site, sign_ins = _admitted(request)
    if name not in site.context.config.web.oidc:
        raise Problem(404, "there is no provider of that name")
    try:
        url, attempt = await sign_ins.begin(name, f"{_home(site)}auth/callback")
    except Failure as failure:
        return _back(site, sign_ins, failure)
    response = RedirectResponse(url, 303)
    # The browser keeps the attempt, so any replica can finish it, and no other browser can.
    _set_cookie(response, site.context.config, "attempt", attempt, _ATTEMPT_SECONDS, "lax")
    return response


@public.get("/callback", status_code=303)
async def finish_sign_in(request: Request, state: str = "", code: str = "") -> Response:
    site, sign_ins = _admitted(request)
    config = site.context.config
    attempt = request.cookies.get(cookie_name(config, "attempt"), "")
    try:
        if not code:
            raise Failure("refused", "the provider gave no code")
        if not state or not hmac.compare_digest(attempt.partition(":")[0].encode(), state.encode()):
            raise Failure("expired", "the answer is not to this browser's latest attempt")
        person = await sign_ins.finish(attempt, code, f"{_home(site)}auth/callback")
    except Failure as failure:
        return _back(site, sign_ins, failure)
    until = _end(config) if person.role in PEOPLE else None
    _, secret = await _open(site, *person, until)
    response = _back(site, sign_ins, None)
    # A person's cookie also goes when the browser is closed.
    _set_cookie(response, config, "session", secret, None if until else _WALL_SECONDS, "strict")
    return response


def _admitted(request: Request) -> tuple[Site, SignIns]:
    sign_ins: SignIns = request.app.state.sign_ins
    if not sign_ins.allowance.take():
        raise Problem(429, "too many sign-ins at once; try again", SOON)
    return request.app.state.site, sign_ins


def _end(config: Config) -> float:
    return time.time() + config.web.session_hours * 3600


async def _open(
    site: Site, via: str, partner: str, role: str, name: str, until: float | None
) -> tuple[access.Token, str]:
    opened = await site.trail.run(access.sign_in, via, partner, role, name, until)
    await site.shared_tokens.flush()
    return opened


def _home(site: Site) -> str:
    """Never from the request's Host, which is the client's own text."""
    return (site.context.config.web.public_url or site.context.addresses["web"]).rstrip("/") + "/"


def _back(site: Site, sign_ins: SignIns, failure: Failure | None) -> Response:
    sign_ins.outcomes.labels(failure.code if failure else "ok").inc()
    if failure:
        logger.warning("a sign-in failed", reason=failure.code, cause=failure.cause)
    response = RedirectResponse(
        _home(site) + (f"#sign_in_error={failure.code}" if failure else ""), 303
    )
    _set_cookie(response, site.context.config, "attempt", "", 0, "lax")
    return response


def _set_cookie(
    response: Response,
    config: Config,
    name: str,
    value: str,
    seconds: int | None,
    samesite: Literal["lax", "strict"],
) -> None:
    name, secure = cookie_name(config, name), is_https(config)
    response.set_cookie(name, value, seconds, secure=secure, httponly=True, samesite=samesite)
