"""gateway doctor"""

import asyncio
from pathlib import Path
from typing import Annotated

import typer

from gateway.cli.options import ConfigOption, KafkaOption, command, configured
from gateway.config.settings import config_file
from gateway.errors import GatewayError
from gateway.maintenance.doctor import Result, Status, examine
from gateway.text import printable

app = command()

_COLOURS = {Status.OK: "green", Status.WARNING: "yellow", Status.FAILED: "red"}


@app.command()
def doctor(
    config: ConfigOption = None,
    kafka: KafkaOption = None,
    strict: Annotated[bool, typer.Option("--strict", help="Fail on a warning too.")] = False,
) -> None:
    """Check the configuration, packs, storage, broker, topics and clock, and say what to do.

    Run it as the service's user, with the service's settings. It is safe beside a running
    gateway. Exit status 0 if nothing failed, else 1.
    """
    found = asyncio.run(_run(config, kafka))
    if Status.FAILED in found or (strict and Status.WARNING in found):
        raise typer.Exit(1)


async def _run(path: Path | None, kafka: str | None) -> list[Status]:
    try:
        config = configured(path, kafka)
    except GatewayError as error:
        return [_show(Result(Status.FAILED, "configuration", f"{error}; the rest needs this"))]
    file = config_file(path)
    return [_show(result) async for result in examine(config, str(file or "no file, so defaults"))]


def _show(result: Result) -> Status:
    status = typer.style(f"{result.status:8}", fg=_COLOURS.get(result.status))
    detail = printable("; ".join(result.detail.splitlines()))
    typer.echo(f"{status} {result.check:14} {detail}")
    return result.status
