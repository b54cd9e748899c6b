"""The one place where the service is put together, started and stopped."""

import asyncio
import signal
import socket
from collections.abc import AsyncIterator, Awaitable, Callable, Coroutine, Sequence
from contextlib import AsyncExitStack, asynccontextmanager, suppress
from typing import Any, NamedTuple, TypeVar

import structlog
from prometheus_client import CollectorRegistry, Gauge, ProcessCollector, disable_created_metrics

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


class Plan(NamedTuple):
    config: Config
    roles: Sequence[Role]
    names: frozenset[str] = frozenset()


class Process:
    """What outlives a reload: the monitoring server, and what the roles ask to keep."""

    def __init__(self, config: Config, stack: AsyncExitStack) -> None:
        disable_created_metrics()  # type: ignore[no-untyped-call]
        self._readiness: dict[str, Check] = {"log": lambda: "not connected yet"}
        self._kept: dict[str, Any] = {}
        self._usage = ProcessCollector(registry=None)
        self.reload_failed = Gauge(
            "gateway_reload_failed", "1 if the last SIGHUP was refused.", registry=None
        )
        self._registry = self._new_registry()
        self._url = stack.enter_context(
            monitoring(config.monitoring, lambda: self._registry, lambda: problems(self._readiness))
        )
        stack.callback(self._close_listeners)
        logger.info("monitoring is served", url=self._url)

    async def prepare(self, plan: Plan, stack: AsyncExitStack, *, patient: bool) -> Context:
        """Reads the files and opens the log, which `stack` closes. Disturbs nothing that runs."""
        config = plan.config
        policies = await asyncio.to_thread(load_policies, config)
        codec = await asyncio.to_thread(Codec, config)

        def connect() -> Awaitable[Any]:
            return stack.enter_async_context(open_log(config, setup=True))

        log = await (_patiently(connect, LogError, self._readiness) if patient else connect())
        with suppress(GatewayError):
            await codec.start()
        return Context(
            config,
            log,
            codec,
            self._new_registry(),
            {"log": lambda: "not checked yet"},
            {"monitoring": self._url},
            policies,
            plan.names,
            self._kept,
        )

    @asynccontextmanager
    async def run(self, context: Context, roles: Sequence[Role]) -> AsyncIterator[None]:
        """The roles run while the block does. If one fails, it is cancelled with that error."""
        self._registry, self._readiness = context.registry, context.readiness
        try:
            async with asyncio.TaskGroup() as group:
                tasks = [group.create_task(role(context)) for role in (lag.run, *roles)]
                # A schema registry that is down must not hold up everybody's emergencies.
                schemas = _patiently(context.codec.start, GatewayError, context.readiness)
                tasks.append(group.create_task(schemas))
                yield
                for task in tasks:
                    task.cancel()
        except BaseExceptionGroup as errors:
            raise errors.exceptions[0] from None

    def _new_registry(self) -> CollectorRegistry:
        registry = CollectorRegistry()
        registry.register(self._usage)
        registry.register(self.reload_failed)
        return registry

    def _close_listeners(self) -> None:
        for each in self._kept.values():
            if isinstance(each, socket.socket):
                each.close()


@asynccontextmanager
async def running(config: Config, roles: Sequence[Role]) -> AsyncIterator[Context]:
    """The roles run while the block does. If one fails, the block is cancelled with its error."""
    async with AsyncExitStack() as stack:
        process = Process(config, stack)
        context = await process.prepare(Plan(config, roles), stack, patient=True)
        async with process.run(context, roles):
            yield context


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
