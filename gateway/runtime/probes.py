"""/metrics, /healthz and /readyz, from a thread so that they answer if the service is stuck."""

import asyncio
import json
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any
from wsgiref.simple_server import WSGIRequestHandler, make_server

from prometheus_client import CollectorRegistry, make_wsgi_app
from prometheus_client.exposition import ThreadingWSGIServer

from gateway.config.service import Monitoring
from gateway.errors import GatewayError

_LOOP_PATIENCE = 5


class _Quiet(WSGIRequestHandler):
    timeout = 10

    def log_message(self, format: str, *args: Any) -> None:
        pass


class _Server(ThreadingWSGIServer):
    def handle_error(self, request: Any, client_address: Any) -> None:
        """A client that hangs up or stays silent is not worth a traceback among JSON logs."""


@contextmanager
def monitoring(
    settings: Monitoring,
    registry: Callable[[], CollectorRegistry],
    problems: Callable[[], dict[str, str]],
) -> Iterator[str]:
    """Yields its URL."""
    loop = asyncio.get_running_loop()

    def stuck() -> dict[str, str]:
        answered = threading.Event()
        loop.call_soon_threadsafe(answered.set)
        return {} if answered.wait(_LOOP_PATIENCE) else {"loop": "the service does not respond"}

    def unready() -> dict[str, str]:
        return stuck() or problems()

    checks = {"/healthz": stuck, "/readyz": unready}

    def app(environ: dict[str, Any], respond: Callable[..., Any]) -> Iterable[bytes]:
        path = environ["PATH_INFO"]
        if path == "/metrics":
            return list(make_wsgi_app(registry())(environ, respond))
        if path not in checks:
            respond("404 Not Found", [("Content-Type", "text/plain")])
            return [b"Here are /metrics, /healthz and /readyz.\n"]
        found = checks[path]()
        status = "503 Service Unavailable" if found else "200 OK"
        respond(status, [("Content-Type", "application/json")])
        return [json.dumps({"ok": not found, "problems": found}).encode()]

    try:
        server = make_server(settings.host, settings.port, app, _Server, _Quiet)
    except OSError as error:
        raise GatewayError(
            f"cannot serve metrics on {settings.host}:{settings.port}: {error.strerror}; "
            "set monitoring.port (GATEWAY_MONITORING__PORT)"
        ) from None
    threading.Thread(target=server.serve_forever, args=(0.2,), daemon=True).start()
    try:
        yield f"http://{settings.host}:{server.server_port}"
    finally:
        server.shutdown()
        server.server_close()
