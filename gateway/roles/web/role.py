"""The web role: follows the journal, and serves the API and the board."""

import asyncio
import socket
import ssl
import time
from collections.abc import Iterator
from contextlib import AsyncExitStack, contextmanager

import structlog
import uvicorn

from gateway.client.models import Trouble
from gateway.config import Config
from gateway.errors import GatewayError
from gateway.log import LogError
from gateway.log.retry import keep_trying
from gateway.log.tasks import together
from gateway.roles.web import access, index
from gateway.roles.web.app import create_app
from gateway.roles.web.database import Database, StorageError, Unusable, named_errors
from gateway.roles.web.follower import Follower
from gateway.roles.web.site import Site
from gateway.runtime.context import Context
from gateway.storage import connect, scrub

CONNECTIONS = 1000
_SWEEP_SECONDS = 3600

logger = structlog.get_logger()


class _Server(uvicorn.Server):
    @contextmanager
    def capture_signals(self) -> Iterator[None]:
        """Signals belong to the service as a whole."""
        yield


async def run(context: Context) -> None:
    config = context.config
    context.readiness["web"] = lambda: "not listening yet"
    await asyncio.to_thread(check_exposure, config)
    tls = await asyncio.to_thread(_tls, config)
    await asyncio.to_thread(_discard_unusable_copy, config)
    async with AsyncExitStack() as stack:
        listener = stack.enter_context(_listen(config))
        writer, copy, inboxes, tokens, audit = [
            await stack.enter_async_context(Database(config.data_file(kind.FILE), kind.SCHEMA))
            for kind in (index, index, index, access, access)
        ]
        follower = Follower(context, writer)
        site = Site(context, follower, copy, inboxes, tokens, audit)
        context.readiness["web"] = lambda: (
            "its copy of the journal is behind"
            if Trouble.COPY_BEHIND in follower.troubles()
            else None
        )
        await together(
            follower.run(),
            keep_trying(lambda: _sweep_audit(config), task="audit_retention"),
            _serve(site, listener, tls),
        )


async def _sweep_audit(config: Config) -> None:
    kept = config.retention.audit_days * 86400
    try:
        async with Database(config.data_file(access.FILE), access.SCHEMA) as trail:
            while await trail.run(access.expire_audit, time.time() - kept):  # noqa: ASYNC110
                # SQLite's lock has no queue: without a gap, an audited read might never get it.
                await asyncio.sleep(0.1)
            await trail.run(scrub)
    except StorageError as error:
        raise LogError(str(error)) from None
    await asyncio.sleep(min(_SWEEP_SECONDS, kept))


async def _serve(site: Site, listener: socket.socket, tls: ssl.SSLContext | None) -> None:
    settings = uvicorn.Config(
        create_app(site),
        log_config=None,
        access_log=False,  # A path holds a case id, and a query what somebody searched for.
        server_header=False,
        proxy_headers=False,
        lifespan="off",
        ws="none",
        limit_concurrency=CONNECTIONS,
        timeout_graceful_shutdown=1,
    )
    settings.load()
    settings.ssl = tls
    server = _Server(settings)
    serving = asyncio.create_task(server.serve([listener]))
    url = site.context.addresses["web"] = site.context.config.web.url(listener.getsockname()[1])
    logger.info("the API and the board are served", url=url)
    try:
        await asyncio.shield(serving)
    finally:
        site.closing = server.should_exit = True
        site.follower.wake()
        await serving


def check_exposure(config: Config) -> None:
    web = config.web
    with access.opened(config) as db:
        states = [token.state for token in access.tokens(db)]
    if "valid" not in states:
        advice = "create one with `gateway token create PARTNER`"
        # Tokens that have run out close the API, but must not keep the other roles from starting.
        if not (web.is_loopback or states):
            raise GatewayError(
                f"web.host: {web.host!r} is not loopback, and no token exists; {advice}"
            )
        logger.info(f"the API and the board need a token; {advice}")
    if not web.is_loopback and not web.cert_file:
        logger.warning("no TLS: set web.cert_file, unless a proxy in front of the gateway has it")


def _tls(config: Config) -> ssl.SSLContext | None:
    web = config.web
    if not web.cert_file:
        return None
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    files = [config.path(path) for path in (web.cert_file, web.key_file or web.cert_file)]
    try:
        tls.load_cert_chain(files[0], files[1], password="")
    except OSError as error:
        wrong = isinstance(error, ssl.SSLError)
        cause = "not a PEM certificate and its unencrypted key" if wrong else error.strerror
        raise GatewayError(
            f"web.cert_file, web.key_file: {files[0]}, {files[1]}: {cause}"
        ) from None
    return tls


def _discard_unusable_copy(config: Config) -> None:
    path = config.data_file(index.FILE)
    try:
        with named_errors(path):
            connect(path, index.SCHEMA).close()
    except Unusable as error:
        logger.warning("the copy of the journal will be rebuilt", cause=str(error))
        with named_errors(path):
            for suffix in "-wal", "-shm", "":
                path.with_name(path.name + suffix).unlink(missing_ok=True)


def _listen(config: Config) -> socket.socket:
    host, port = config.web.host, config.web.port
    try:
        listener = socket.create_server(
            (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET
        )
    except OSError as error:
        cause = str(error.strerror).partition(" (while")[0]
        raise GatewayError(
            f"cannot serve the API and the board on {host}:{port}: {cause}; "
            "set web.port (GATEWAY_WEB__PORT) or web.host"
        ) from None
    # Connections inherit it. Without it a small answer waits 40 ms for an acknowledgement.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener
