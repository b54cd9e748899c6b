"""What the routes share: the files, and who is asking and how often."""

import asyncio
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from sqlite3 import Connection
from typing import Annotated, Any

from fastapi import Depends, Request, Response
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer
from pydantic import BaseModel
from starlette.requests import ClientDisconnect

from gateway.config import Partner
from gateway.events import AlertAcknowledged
from gateway.roles.web import access
from gateway.roles.web.database import Database
from gateway.roles.web.follower import Follower
from gateway.roles.web.problems import Problem
from gateway.roles.web.queries import Viewer
from gateway.roles.web.throttle import Allowance, Strangers
from gateway.runtime.context import Context

BODY_BYTES = 1024 * 1024
BODY_SECONDS = 30
_SOON = {"Retry-After": "1"}


@dataclass
class Site:
    context: Context
    follower: Follower
    copy: Database
    inboxes: Database
    """The copy again, so that no delivery waits for somebody's long search."""
    tokens: Database
    audit: Database
    closing: bool = False
    allowances: dict[str, Allowance] = field(default_factory=dict)
    """By token id."""
    strangers: Strangers = field(init=False)
    waits: Counter[str] = field(default_factory=Counter)
    acknowledged: dict[tuple[str, str], AlertAcknowledged] = field(default_factory=dict)
    """The latest sent, by partner and alert.raised, so that a retry is the same event."""

    def __post_init__(self) -> None:
        self.strangers = Strangers(self.context.config, self.tokens)

    async def until_news(self, changed: asyncio.Event, seconds: float) -> None:
        with suppress(TimeoutError):
            async with asyncio.timeout(0 if self.closing else seconds):
                await changed.wait()

    async def token(self, secret: str) -> access.Token:
        token = await self.tokens.run(access.find_token, secret)
        if not token or token.partner not in self.context.config.partners:
            self.strangers.allowance.take()
            detail = "Authorization: give `Bearer` and a valid token, from `gateway token create`"
            raise Problem(401, detail, {"WWW-Authenticate": "Bearer"})
        return token

    async def admit(self, secret: str) -> access.Token:
        """The token of a new request, which is counted against its limit."""
        web = self.context.config.web
        if await self.strangers.turn_away(secret):
            limit = f"{web.refusals_per_second:g} requests a second"
            raise Problem(429, f"Authorization: without a valid token, the limit is {limit}", _SOON)
        token, rate = await self.token(secret), web.requests_per_second
        if not self.allowances.setdefault(token.id, Allowance(rate)).take():
            raise Problem(429, f"this token may make {rate:g} requests a second", _SOON)
        return token


@dataclass
class Visitor:
    site: Site
    token: access.Token
    secret: str = field(repr=False)

    @property
    def partner(self) -> Partner:
        return self.site.context.config.partners[self.token.partner]

    def viewer(self) -> Viewer:
        return Viewer(self.partner, self.site.follower.life)

    async def read(self, query: Callable[..., BaseModel | None], *arguments: Any) -> Response:
        """Run a query as this visitor, audit what it shows, and make it the answer."""
        viewer = self.viewer()

        def work(db: Connection) -> Response:
            if (found := query(db, viewer, *arguments)) is None:
                raise Problem(404, "there is none of that id, or it is not yours to see")
            return as_json(found)

        response = await self.site.copy.run(work)
        await self.audit(viewer, query.__name__)
        return response

    async def audit(self, viewer: Viewer, route: str) -> None:
        if viewer.readings:
            await self.site.audit.run(access.record, self.token, route, viewer.readings)

    @contextmanager
    def waiting(self) -> Iterator[None]:
        waits, most = self.site.waits, self.site.context.config.web.waits_per_token
        if waits[self.token.id] >= most:
            raise Problem(429, f"this token may hold {most} long polls and streams open", _SOON)
        waits[self.token.id] += 1
        try:
            yield
        finally:
            waits[self.token.id] -= 1


def as_json(body: BaseModel, status: int = 200) -> Response:
    return Response(body.model_dump_json(exclude_none=True), status, media_type="application/json")


async def read_body(request: Request, most: int = BODY_BYTES) -> bytes:
    too_large = Problem(413, f"body: the limit is {most} bytes")
    if int(request.headers.get("content-length", 0)) > most:
        raise too_large
    if request.headers.get("content-encoding", "identity").lower() != "identity":
        raise Problem(415, "Content-Encoding: send the body uncompressed")
    body = bytearray()
    try:
        async with asyncio.timeout(BODY_SECONDS):
            async for chunk in request.stream():
                body += chunk
                if len(body) > most:
                    raise too_large
    except (TimeoutError, ClientDisconnect):
        raise Problem(408, f"body: not received whole within {BODY_SECONDS} s") from None
    return bytes(body)


_BEARER = HTTPBearer(auto_error=False, description="From `gateway token create`.")


async def _anyone(
    request: Request, given: Annotated[HTTPAuthorizationCredentials | None, Depends(_BEARER)]
) -> Visitor:
    site: Site = request.app.state.site
    secret = given.credentials if given else ""
    return Visitor(site, await site.admit(secret), secret)


Anyone = Annotated[Visitor, Depends(_anyone)]


async def _system(visitor: Anyone) -> Visitor:
    if visitor.token.kind != "partner":
        raise Problem(403, "a board user's token cannot publish or read the inbox")
    return visitor


System = Annotated[Visitor, Depends(_system)]
