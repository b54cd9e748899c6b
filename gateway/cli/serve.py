"""gateway serve"""

import importlib
import signal
from collections.abc import Sequence
from enum import StrEnum
from typing import Annotated

import structlog
import typer

from gateway.cli.options import ConfigOption, KafkaOption, command, configured
from gateway.config import Config
from gateway.errors import GatewayError
from gateway.runtime.logging import configure_logging
from gateway.runtime.memory import keep_large_blocks_off_the_heap
from gateway.runtime.reload import serve_and_reload
from gateway.runtime.runner import Plan, Role, run_until_stopped

app = command()
logger = structlog.get_logger()


class RoleName(StrEnum):
    INGEST = "ingest"
    RULES = "rules"
    WEB = "web"
    HUB = "hub"
    PUSH = "push"


_MODULES = {
    RoleName.INGEST: "gateway.roles.ingest",
    RoleName.RULES: "gateway.roles.rules.role",
    RoleName.WEB: "gateway.roles.web.role",
    RoleName.HUB: "gateway.roles.hub.role",
    RoleName.PUSH: "gateway.roles.push.role",
}


def load_roles(names: Sequence[RoleName]) -> list[Role]:
    return [importlib.import_module(_MODULES[name]).run for name in dict.fromkeys(names)]


@app.command()
def serve(
    kafka: KafkaOption = None,
    role: Annotated[
        list[RoleName] | None,
        typer.Option(help="Repeat it for several. Default: all; hub and push only if configured."),
    ] = None,
    config: ConfigOption = None,
) -> None:
    """Run the service until SIGTERM or Ctrl-C. It logs JSON on standard error.

    SIGHUP reloads the configuration, packs, mappings and certificates.

    With no Kafka it keeps its own log in ./gateway-data. /metrics, /healthz and /readyz are on
    127.0.0.1:9464 unless configured otherwise.
    """
    if hasattr(signal, "SIGHUP"):
        signal.signal(signal.SIGHUP, signal.SIG_IGN)  # Until the service can act on it.

    def load() -> Plan:
        return _plan(configured(config, kafka), role)

    first = load()
    configure_logging(first.config.monitoring.log_level)
    keep_large_blocks_off_the_heap()
    try:
        run_until_stopped(serve_and_reload(first, load))
    except GatewayError:
        raise
    except Exception:
        logger.exception("gateway failed")
        raise typer.Exit(1) from None
    logger.info("gateway stopped")


def _plan(config: Config, asked: list[RoleName] | None) -> Plan:
    """A role's module may have a `check`, which reads the files that the role will need."""
    needed = {RoleName.HUB: config.hub.url, RoleName.PUSH: config.webhooks}
    names = asked or [name for name in RoleName if needed.get(name, True)]
    for name in names:
        if check := getattr(importlib.import_module(_MODULES[name]), "check", None):
            check(config)
    return Plan(config, load_roles(names), frozenset(names))
