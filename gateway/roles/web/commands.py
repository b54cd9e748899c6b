"""The log, for the commands that still have this host's file to work with when it is down."""

import asyncio
from collections.abc import Awaitable, Callable

from gateway.config import Config
from gateway.errors import GatewayError
from gateway.log import Log, Topics
from gateway.log.connect import open_log
from gateway.roles.web import replication
from gateway.runtime.logging import configure_logging

_PATIENCE_SECONDS = 10


def refresh(config: Config, *, trail: bool) -> str | None:
    """Says why the log could not be read, if it could not."""
    return _with_log(config, lambda log: replication.refresh(config, log, trail=trail))


def share(config: Config) -> str | None:
    """Says why the log could not be written, if it could not."""
    return _with_log(config, lambda log: replication.share(config, log, trail=False))


def _with_log(config: Config, work: Callable[[Log], Awaitable[None]]) -> str | None:
    async def attempt() -> None:
        async with asyncio.timeout(_PATIENCE_SECONDS) as reaching, open_log(config) as log:
            await log.end_offsets([Topics(config.topic_prefix).access])
            reaching.reschedule(None)
            await work(log)

    configure_logging("error")  # Else on standard output, beside the token.
    try:
        asyncio.run(attempt())
    except TimeoutError:
        return f"no answer within {_PATIENCE_SECONDS} s"
    except GatewayError as error:
        return str(error)
    return None
