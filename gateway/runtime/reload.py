"""SIGHUP: read everything anew while the roles run, then start them again on it.

To the log it is a quick restart, so it loses nothing, and no role needs a reload of its own.
"""

import asyncio
import signal
from collections.abc import Callable
from contextlib import AsyncExitStack
from operator import attrgetter

import structlog

from gateway import __version__
from gateway.config import Config
from gateway.errors import GatewayError
from gateway.runtime.context import Context
from gateway.runtime.logging import configure_logging
from gateway.runtime.memory import collect_often
from gateway.runtime.runner import Plan, Process

_FIXED = (
    "topic_prefix",
    "data_dir",
    "kafka.partitions",
    "monitoring.host",
    "monitoring.port",
    "web.host",
    "web.port",
)

logger = structlog.get_logger()


async def serve_and_reload(plan: Plan, load: Callable[[], Plan]) -> None:
    """Until cancelled. `load` raises GatewayError for a bad file."""
    asked = asyncio.Event()
    if hasattr(signal, "SIGHUP"):
        asyncio.get_running_loop().add_signal_handler(signal.SIGHUP, asked.set)
    async with AsyncExitStack() as lasting, AsyncExitStack() as coming:
        lasting.callback(asyncio.create_task(collect_often()).cancel)
        process = Process(plan.config, lasting)
        context = await process.prepare(plan, coming, patient=True)
        news = "gateway started"
        while True:
            async with coming.pop_all(), process.run(context, plan.roles):
                log = plan.config.kafka.bootstrap or "embedded"
                logger.info(news, version=__version__, roles=sorted(plan.names), log=log)
                plan, context = await _next(process, plan.config, load, asked, coming)
            configure_logging(plan.config.monitoring.log_level)
            news = "gateway reloaded"


async def _next(
    process: Process,
    old: Config,
    load: Callable[[], Plan],
    asked: asyncio.Event,
    stack: AsyncExitStack,
) -> tuple[Plan, Context]:
    """Returns at the first SIGHUP after which every file is right."""
    refused = "reload refused; the old settings stay"
    while True:
        await asked.wait()
        asked.clear()
        try:
            plan = await asyncio.to_thread(load)
            if changed := _need_a_restart(old, plan.config):
                raise GatewayError(f"{', '.join(changed)}: a change needs a stop and a start")
            context = await process.prepare(plan, stack, patient=False)
        except GatewayError as error:
            logger.error(refused, cause=str(error))
        except Exception:  # No mistake in a file may end the service, even one that we missed.
            logger.exception(refused)
        else:
            process.reload_failed.set(0)
            return plan, context
        process.reload_failed.set(1)
        await stack.aclose()


def _need_a_restart(old: Config, new: Config) -> list[str]:
    changed = [name for name in _FIXED if attrgetter(name)(old) != attrgetter(name)(new)]
    if bool(old.kafka.bootstrap) != bool(new.kafka.bootstrap):
        changed.append("kafka.bootstrap")
    return changed + [
        f"territories.{name}.partition"
        for name, territory in new.territories.items()
        if old.territories.get(name, territory).partition != territory.partition
    ]
