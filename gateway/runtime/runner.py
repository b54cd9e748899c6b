"""The one place where the service is put together, started and stopped."""

import asyncio
import signal
import socket
from collections.abc import AsyncIterator, Awaitable, Callable, Coroutine, Sequence
from contextlib import AsyncExitStack, asynccontextmanager, suppress
from typing import Any, TypeVar

import structlog
from prometheus_client import CollectorRegistry, ProcessCollector, disable_created_metrics

from gateway.config import Config
from gateway.errors import GatewayError
from gateway.formats.codec import Codec
from gateway.log import LogError
from gateway.log.connect import open_log
from gateway.log.retry import Backoff
from gateway.packs.territories import load_policies
from gateway.runtime import lag
from gateway.runtime.context import Check, Context, problems
from gateway.runtime.probes import monitoring

logger = structlog.get_logger()

T = TypeVar("T")
Role = Callable[[Context], Coroutine[Any, Any, None]]


@asynccontextmanager
async def running(config: Config, roles: Sequence[Role]) -> AsyncIterator[Context]:
    """The roles run while the block does. If one fails, the block is cancelled with its error."""
    policies = load_policies(config)
    disable_created_metrics()  # type: ignore[no-untyped-call]
    registry = CollectorRegistry()
    ProcessCollector(registry=registry)
    readiness: dict[str, Check] = {"log": lambda: "not connected yet"}
    async with AsyncExitStack() as stack:
        url = stack.enter_context(
            monitoring(config.monitoring, registry, lambda: problems(readiness))
        )
        logger.info("monitoring is served", url=url)
        log = await _patiently(
            lambda: stack.enter_async_context(open_log(config, setup=True)), LogError, readiness
        )
        codec = Codec(config)
        with suppress(GatewayError):
            await codec.start()
        context = Context(config, log, codec, registry, readiness, {"monitoring": url}, policies)
        stack.callback(_close_listeners, context.kept)
        try:
            async with asyncio.TaskGroup() as group:
                tasks = [group.create_task(role(context)) for role in (lag.run, *roles)]
                # A schema registry that is down must not hold up everybody's emergencies.
                tasks.append(group.create_task(_patiently(codec.start, GatewayError, readiness)))
                yield context
                for task in tasks:
                    task.cancel()
        except BaseExceptionGroup as errors:
            raise errors.exceptions[0] from None


def _close_listeners(kept: dict[str, Any]) -> None:
    for each in kept.values():
        if isinstance(each, socket.socket):
            each.close()


async def _patiently(
    attempt: Callable[[], Awaitable[T]], transient: type[Exception], readiness: dict[str, Check]
) -> T:
    backoff, problem = Backoff(0.5, 5), None
    readiness["start"] = lambda: problem
    while True:
        try:
            result = await attempt()
        except transient as error:
            problem, pause = str(error), backoff.pause()
            logger.warning("not ready yet; trying again", cause=problem, in_seconds=pause)
            await asyncio.sleep(pause)
        else:
            del readiness["start"]
            return result


def run_until_stopped(main: Coroutine[Any, Any, None]) -> None:
    """SIGTERM or Ctrl-C cancels it, for a clean exit. A second one ends the process at once."""

    async def guarded() -> None:
        loop, task = asyncio.get_running_loop(), asyncio.create_task(main)
        signals = signal.SIGTERM, signal.SIGINT

        def stop() -> None:
            task.cancel()
            for number in signals:
                loop.remove_signal_handler(number)
                signal.signal(number, signal.SIG_DFL)

        for number in signals:
            loop.add_signal_handler(number, stop)
        with suppress(asyncio.CancelledError):
            await task

    asyncio.run(guarded())
