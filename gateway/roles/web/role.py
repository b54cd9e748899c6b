"""The web role: follows the journal, and serves the API and the board."""

import asyncio
import socket
import ssl
import time
from collections.abc import Iterator
from contextlib import AsyncExitStack, contextmanager, suppress

import structlog
import uvicorn
from prometheus_client import Gauge

from gateway.client.models import Trouble
from gateway.config import Config
from gateway.errors import GatewayError
from gateway.log import LogError
from gateway.log.tasks import together
from gateway.roles.web import access, audit, index, oidc, replication
from gateway.roles.web.app import create_app
from gateway.roles.web.database import Database, Unusable, named_errors
from gateway.roles.web.follower import Follower
from gateway.roles.web.following import keep_running
from gateway.roles.web.health import Health
from gateway.roles.web.replication import Replica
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


def check(config: Config) -> None:
    """Raises GatewayError for a file that would stop the role."""
    _tls(config)
    oidc.authorities(config)


async def run(context: Context) -> None:
    config, log, topics = context.config, context.log, context.topics
    context.readiness["web"] = lambda: "not listening yet"
    tls = await asyncio.to_thread(_tls, config)
    await asyncio.to_thread(prepare_files, config)
    if not config.web.is_loopback:  # A new replica has its tokens on the log alone.
        with suppress(LogError):
            await replication.refresh(config, log, trail=False)
    if not context.kept.get("web started"):  # A reload must never stop the other roles.
        await asyncio.to_thread(check_exposure, config)
    context.kept["web started"] = True
    async with AsyncExitStack() as stack:
        listener = stack.enter_context(_listen(context))
        writer, copy, inboxes, tokens, trail, auditors = [
            await stack.enter_async_context(Database(config.data_file(kind.FILE), kind.SCHEMA))
            for kind in (index, index, index, access, access, access)
        ]
        follower = Follower(context, writer)
        health = Health(context, follower)
        shared_tokens = Replica(log, topics.access, replication.TOKENS, trail)
        shared_audit = Replica(log, topics.audit, replication.AUDIT, trail)
        files = copy, inboxes, tokens, trail, auditors
        site = Site(context, follower, health, *files, shared_tokens, shared_audit)
        Gauge(
            "gateway_web_unshared",
            "1 while tokens or audit records are on this host alone.",
            registry=context.registry,
        ).set_function(lambda: not (shared_tokens.sending and shared_audit.sending))
        context.readiness["web"] = lambda: _problem(site)
        jobs = {
            "copy": follower.follow,
            "copy_retention": follower.sweep,
            "copy_lag": health.measure,
            "heartbeats": health.listen,
            "tokens_in": shared_tokens.follow,
            "tokens_out": shared_tokens.send,
            "audit_in": shared_audit.follow,
            "audit_out": shared_audit.send,
            "audit_retention": lambda: _sweep(site),
        }
        await together(keep_running(jobs), _serve(site, listener, tls))


def _problem(site: Site) -> str | None:
    if not site.shared_tokens.complete.is_set():
        return "it has not read the tokens yet"
    behind = Trouble.COPY_BEHIND in site.health.troubles()
    return "its copy of the journal is behind" if behind else None


async def _sweep(site: Site) -> None:
    context, file = site.context, site.trail
    await site.shared_tokens.complete.wait()
    kept = context.config.retention.audit_days * 86400
    while await file.run(audit.expire, time.time() - kept):  # noqa: ASYNC110
        await asyncio.sleep(0.1)  # SQLite's lock has no queue, and a command may be waiting for it.
    await file.run(scrub)
    await context.log.append(await file.run(replication.forget_sign_ins, context.topics.access))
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
    if "valid" not in states and not web.oidc:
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


def prepare_files(config: Config) -> None:
    """Migrate access.sqlite, and discard a copy of the journal that cannot be used."""
    with access.opened(config):
        pass
    path = config.data_file(index.FILE)
    try:
        with named_errors(path):
            connect(path, index.SCHEMA).close()
    except Unusable as error:
        logger.warning("the copy of the journal will be rebuilt", cause=str(error))
        with named_errors(path):
            for suffix in "-wal", "-shm", "":
                path.with_name(path.name + suffix).unlink(missing_ok=True)


def _listen(context: Context) -> socket.socket:
    host, port = context.config.web.host, context.config.web.port
    try:
        listener = context.listen(host, port)
    except OSError as error:
        cause = str(error.strerror).partition(" (while")[0]
        raise GatewayError(
            f"cannot serve the API and the board on {host}:{port}: {cause}; "
            "set web.port (GATEWAY_WEB__PORT) or web.host"
        ) from None
    # Connections inherit it. Without it a small answer waits 40 ms for an acknowledgement.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener
