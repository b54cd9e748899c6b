"""Who is asking, and whether their role allows it. Each route names the right that it needs."""

import hmac
from collections.abc import Awaitable, Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from sqlite3 import Connection
from typing import Annotated, Any, TypeVar

from fastapi import Depends, Request, Response
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer
from pydantic import BaseModel

from gateway.config import Config, Partner
from gateway.roles.web import access, audit
from gateway.roles.web.problems import SOON, Problem
from gateway.roles.web.rights import IN_WORDS, RIGHTS, Right
from gateway.roles.web.site import CATCH_UP_SECONDS, Site, as_json
from gateway.roles.web.viewer import Viewer

T = TypeVar("T")


def is_https(config: Config) -> bool:
    return bool(config.web.cert_file) or (config.web.public_url or "").startswith("https:")


def cookie_name(config: Config, name: str = "session") -> str:
    """A browser lets no other host set a cookie that has the prefix."""
    return f"{'__Host-' * is_https(config)}gateway-{name}"


@dataclass
class Visitor:
    site: Site
    token: access.Token
    secret: str = field(repr=False)
    by_cookie: bool = False

    @property
    def partner(self) -> Partner:
        return self.site.context.config.partners[self.token.partner]

    @property
    def csrf(self) -> str | None:
        """A browser adds a cookie to any site's request, but only our pages can read this."""
        return access.digest(f"csrf {self.secret}") if self.by_cookie else None

    def may(self, right: Right) -> bool:
        return right in RIGHTS[self.token.role]

    def need(self, right: Right) -> None:
        if not self.may(right):
            raise Problem(403, f"the role {self.token.role} may not {IN_WORDS[right]}")

    def viewer(self) -> Viewer:
        return Viewer(self.partner, self.site.context.config, self.may("act"))

    async def find(self, what: str, query: Callable[..., T | None], *arguments: Any) -> T:
        """Says that there is none only of a copy that is up to date."""
        site = self.site
        if (found := await site.query(query, *arguments)) is None:
            if not await site.follower.catch_up(CATCH_UP_SECONDS):
                raise Problem(503, "the copy of the journal is behind; try again", SOON)
            if (found := await site.query(query, *arguments)) is None:
                raise Problem(404, f"{what}: there is none of that id, or it is not yours to see")
        return found

    async def read(
        self, route: str, query: Callable[..., BaseModel | None], *arguments: Any
    ) -> Response:
        """Run a query as this visitor, audit what it shows, and make it the answer."""
        viewer = self.viewer()

        def work(db: Connection) -> Response | None:
            found = query(db, viewer, *arguments)
            return None if found is None else as_json(found)

        response = await self.find("case_id", work)
        await self.audit(route, viewer.readings)
        return response

    async def audit(self, route: str, readings: list[audit.Reading]) -> None:
        if readings:
            token = self.token
            reader = audit.Reader(token.account, token.name, token.partner, token.role)
            await self.site.trail.run(audit.record, reader, route, readings)
            await self.site.shared_audit.flush()

    @contextmanager
    def waiting(self) -> Iterator[None]:
        waits, most = self.site.waits, self.site.context.config.web.waits_per_token
        if waits[self.token.account] >= most:
            raise Problem(429, f"this token may hold {most} long polls and streams open", SOON)
        waits[self.token.account] += 1
        try:
            yield
        finally:
            waits[self.token.account] -= 1


_BEARER = HTTPBearer(auto_error=False, description="From `gateway token create`.")


async def _anyone(
    request: Request, given: Annotated[HTTPAuthorizationCredentials | None, Depends(_BEARER)]
) -> Visitor:
    site: Site = request.app.state.site
    cookie = request.cookies.get(cookie_name(site.context.config), "")
    secret = given.credentials if given else cookie
    visitor = Visitor(site, await site.admit(secret), secret, by_cookie=not given)
    if visitor.csrf and request.method != "GET":
        sent = request.headers.get("x-csrf-token", "")
        if not hmac.compare_digest(sent.encode(), visitor.csrf.encode()):
            raise Problem(403, "X-CSRF-Token: give the `csrf` of GET /v1/status")
    return visitor


Anyone = Annotated[Visitor, Depends(_anyone)]


def _having(right: Right) -> Callable[[Visitor], Awaitable[Visitor]]:
    async def check(visitor: Anyone) -> Visitor:
        visitor.need(right)
        return visitor

    return check


MayWatch = Annotated[Visitor, Depends(_having("watch"))]
MayRead = Annotated[Visitor, Depends(_having("read"))]
MayAcknowledge = Annotated[Visitor, Depends(_having("acknowledge"))]
MayAct = Annotated[Visitor, Depends(_having("act"))]
MayPublish = Annotated[Visitor, Depends(_having("publish"))]
MayAudit = Annotated[Visitor, Depends(_having("audit"))]
