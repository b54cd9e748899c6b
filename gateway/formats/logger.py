"""The formats' logger, loaded on first use: a command on files need not wait for structlog."""

from typing import Any


def logger() -> Any:
    import structlog

    return structlog.get_logger()
