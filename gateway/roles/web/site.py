"""What the routes share: the files, the followers, and the checking of a token."""

import asyncio
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, TypeVar

from fastapi import Request, Response
from pydantic import BaseModel
from starlette.requests import ClientDisconnect

from gateway.errors import Refusal
from gateway.events import PartnerEvent
from gateway.roles.web import access, audit
from gateway.roles.web.database import Database
from gateway.roles.web.follower import Follower
from gateway.roles.web.health import Health
from gateway.roles.web.problems import SOON, Problem
from gateway.roles.web.replication import Replica
from gateway.roles.web.throttle import Allowance, Strangers
from gateway.runtime.context import Context

BODY_BYTES = 1024 * 1024
BODY_SECONDS = 30
CATCH_UP_SECONDS = 3
_START_SECONDS = 20
_REMEMBERED = 10_000

T = TypeVar("T")


@dataclass
class Site:
    context: Context
    follower: Follower
    health: Health
    copy: Database
    inboxes: Database
    """The copy again, so that no delivery waits for somebody's long search."""
    tokens: Database
    trail: Database
    """Also where sign-ins are written."""
    auditors: Database
    """The trail again, so that no audited read waits for an auditor's."""
    shared_tokens: Replica[access.Token]
    shared_audit: Replica[audit.Row]
    closing: bool = False
    allowances: dict[str, Allowance] = field(default_factory=dict)
    """By account."""
    strangers: Strangers = field(init=False)
    waits: Counter[str] = field(default_factory=Counter)

    def __post_init__(self) -> None:
        self.strangers = Strangers(self.context.config, self.tokens)

    async def until_news(self, changed: asyncio.Event, seconds: float) -> None:
        with suppress(TimeoutError):
            async with asyncio.timeout(0 if self.closing else seconds):
                await changed.wait()

    def first_try(self, key: str, event: PartnerEvent) -> PartnerEvent:
        """The event first made under this key, so that a retry is the very same."""
        sent: dict[str, PartnerEvent] = self.context.kept.setdefault("web acts", {})
        if key not in sent and len(sent) >= _REMEMBERED:
            del sent[next(iter(sent))]
        return sent.setdefault(key, event)

    async def token(self, secret: str) -> access.Token:
        token = await self.tokens.run(access.find_token, secret)
        if not token:
            self.strangers.allowance.take()
            # It may have been made a moment ago, on another host.
            if secret.startswith("gw_") and await self.shared_tokens.progress.catch_up(1):
                token = await self.tokens.run(access.find_token, secret)
        if not token or token.partner not in self.context.config.partners:
            detail = "Authorization: give `Bearer` and a valid token, from `gateway token create`"
            raise Problem(401, detail, {"WWW-Authenticate": "Bearer"})
        return token

    async def admit(self, secret: str) -> access.Token:
        """The token of a new request, which is counted against its limit."""
        # Before then a good token would be refused, and a revoked one let in.
        await self.until_done(self.shared_tokens.complete)
        web = self.context.config.web
        if await self.strangers.turn_away(secret):
            limit = f"{web.refusals_per_second:g} requests a second"
            raise Problem(429, f"Authorization: without a valid token, the limit is {limit}", SOON)
        token, rate = await self.token(secret), web.requests_per_second
        if not self.allowances.setdefault(token.account, Allowance(rate)).take():
            raise Problem(429, f"this token may make {rate:g} requests a second", SOON)
        return token

    async def query(self, query: Callable[..., T], *arguments: Any) -> T:
        await self.until_done(self.follower.opened)
        return await self.copy.run(query, *arguments)

    async def until_done(self, step: asyncio.Event) -> None:
        """A request that comes during the start waits for the step that it needs, and no other."""
        if not step.is_set():
            await self.until_news(step, _START_SECONDS)
            if not step.is_set():
                raise Problem(503, "the gateway is starting; try again", SOON)


def as_json(body: BaseModel, status: int = 200) -> Response:
    return Response(body.model_dump_json(exclude_none=True), status, media_type="application/json")


async def read_body(request: Request, most: int = BODY_BYTES) -> bytes:
    too_large = Refusal("too_large", f"body: the limit is {most} bytes")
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
