"""The application: the routes, the board's files, and what every answer goes through."""

import asyncio
import time
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path

import structlog
from fastapi import FastAPI, Response
from fastapi.responses import FileResponse
from fastapi.routing import APIRoute
from fastapi.staticfiles import StaticFiles
from prometheus_client import CollectorRegistry, Counter, Histogram
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from gateway import __version__
from gateway.roles.web import problems, specification
from gateway.roles.web.api import acts, alerts, audit, cases, events, inbox, session, triage
from gateway.roles.web.oidc import SignIns
from gateway.roles.web.site import Site

_STATIC = Path(__file__).with_name("static")
_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
    "require-trusted-types-for 'script'; trusted-types 'none'"
)
_HEADERS = [
    (b"content-security-policy", _POLICY.encode()),
    (b"x-content-type-options", b"nosniff"),
    (b"referrer-policy", b"no-referrer"),
    (b"cache-control", b"no-store"),
]
_Answers = Mapping[str, Sequence[int | str]]
"""By route, the statuses that it is meant to give."""
_OUTSIDE_THE_API: _Answers = {"board": [200], "openapi": [200], "other": [200, 304, 404]}

logger = structlog.get_logger()


def create_app(site: Site) -> FastAPI:
    app = FastAPI(
        title="CTA-CRRA gateway",
        version=__version__,
        docs_url=None,  # These pages would load their scripts from outside.
        redoc_url=None,
        redirect_slashes=False,
        generate_unique_id_function=lambda route: route.name,
    )
    app.state.site = site
    app.state.sign_ins = SignIns(site.context.config, site.context.registry)
    shared = problems.documented(401, 403, 422, 429, 503)
    answers = dict(_OUTSIDE_THE_API)
    routers = [one.router for one in (events, inbox, cases, alerts, acts, triage, session, audit)]
    for router in *routers, session.public:
        app.include_router(router, prefix="" if router.prefix else "/v1", responses=shared)
        for route in router.routes:
            if isinstance(route, APIRoute):
                answers[route.name] = [route.status_code or 200, *route.responses, *shared]
    app.mount("/static", StaticFiles(directory=_STATIC))

    @app.get("/", include_in_schema=False)
    async def board() -> Response:
        return FileResponse(_STATIC / "index.html")

    generate = app.openapi
    app.openapi = cache(lambda: specification.complete(generate()))  # type: ignore[method-assign]
    problems.install(app)
    # The middleware itself is built only at the first request.
    app.add_middleware(_Envelope, metrics=_Metrics(site.context.registry, answers))
    return app


class _Metrics:
    def __init__(self, registry: CollectorRegistry, answers: _Answers) -> None:
        self._requests = Counter(
            "gateway_http_requests_total", "HTTP answers.", ["route", "status"], registry=registry
        )
        self._seconds = Histogram(
            "gateway_http_request_seconds",
            "Until the answer starts. A long poll's wait is included.",
            ["route"],
            buckets=(0.005, 0.025, 0.1, 0.5, 2.5, 15, 60),
            registry=registry,
        )
        # Prometheus sees no increase in a series that first appears at 1.
        for route, statuses in answers.items():
            self._seconds.labels(route)
            for status in *statuses, 405, 500:
                self._requests.labels(route, status)

    def answered(self, route: str, status: int, seconds: float) -> None:
        self._requests.labels(route, status).inc()
        self._seconds.labels(route).observe(seconds)


class _Envelope:
    """Security headers, metrics, and a problem rather than a traceback."""

    def __init__(self, app: ASGIApp, metrics: _Metrics) -> None:
        self._app = app
        self._metrics = metrics

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        began, answered = time.monotonic(), False

        async def sending(message: Message) -> None:
            nonlocal answered
            if message["type"] == "http.response.start":
                answered = True
                message["headers"] = [*message.get("headers", ()), *_HEADERS]
                self._metrics.answered(_route(scope), message["status"], time.monotonic() - began)
            await send(message)

        try:
            await self._app(scope, receive, sending)
        except asyncio.CancelledError:
            # The server cancels the requests that outlast its shutdown, and would answer 500.
            if answered:
                raise
            detail = "the gateway is stopping; it is safe to send the same request again"
            await problems.answer(503, detail, problems.SOON)(scope, receive, sending)
        except Exception:
            logger.exception("a request failed", route=_route(scope))
            if not answered:
                failure = problems.answer(500, "the gateway failed; its log says where")
                await failure(scope, receive, sending)


def _route(scope: Scope) -> str:
    """A handler's name: never the path, which is the user's own text."""
    return getattr(scope.get("endpoint"), "__name__", "other")
