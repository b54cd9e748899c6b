"""gateway serve"""

import importlib
from collections.abc import Sequence
from enum import StrEnum
from typing import Annotated

import structlog
import typer

from gateway import __version__
from gateway.cli.options import ConfigOption, KafkaOption, command, configured
from gateway.config import Config
from gateway.errors import GatewayError
from gateway.runtime.logging import configure_logging
from gateway.runtime.memory import collect_often, keep_large_blocks_off_the_heap
from gateway.runtime.runner import Role, run_until_stopped, running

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
        typer.Option(help="Repeat it for several. Default: all; hub only if hub.url is set."),
    ] = None,
    config: ConfigOption = None,
) -> None:
    """Run the service until SIGTERM or Ctrl-C. It logs JSON on standard error.

    With no Kafka it keeps its own log in ./gateway-data. /metrics, /healthz and /readyz are on
    127.0.0.1:9464 unless configured otherwise.
    """
    settings = configured(config, kafka)
    needed = {RoleName.HUB: settings.hub.url, RoleName.PUSH: getattr(settings, "webhooks", None)}
    names = role or [name for name in RoleName if needed.get(name, True)]
    configure_logging(settings.monitoring.log_level)
    try:
        run_until_stopped(_serve(settings, names))
    except GatewayError:
        raise
    except Exception:
        logger.exception("gateway failed")
        raise typer.Exit(1) from None
    logger.info("gateway stopped")


async def _serve(config: Config, names: list[RoleName]) -> None:
    keep_large_blocks_off_the_heap()
    async with running(config, load_roles(names)):
        log = config.kafka.bootstrap or "embedded"
        logger.info("gateway started", version=__version__, roles=names, log=log)
        await collect_often()
