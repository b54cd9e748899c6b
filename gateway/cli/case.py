"""gateway case"""

import asyncio
import getpass
import os
import sys
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from gateway import limits, text
from gateway.cli.options import ConfigOption, KafkaOption, command, configured, naming
from gateway.packs.territories import load_policies
from gateway.roles.web import wording
from gateway.roles.web.export import page, record
from gateway.runtime.logging import configure_logging

app = command(no_args_is_help=True)


class Form(StrEnum):
    JSON = "json"
    HTML = "html"


@app.callback()
def case() -> None:
    """Export one case whole, with its alerts and readers."""


@app.command()
def export(
    case_id: Annotated[str, typer.Argument(metavar="CASE_ID", help="Any of its numbers.")],
    partner: Annotated[
        str | None,
        typer.Option(help="As this partner may see it. Default: whole, as its CRRA does."),
    ] = None,
    form: Annotated[
        Form | None,
        typer.Option(
            "--format",
            case_sensitive=False,
            help="html prints on A4. Default: html for an output named .html, else json.",
        ),
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FILE", help="Default: standard output."),
    ] = None,
    by: Annotated[
        str | None, typer.Option(metavar="NAME", help="You, in the audit. Default: your login.")
    ] = None,
    kafka: KafkaOption = None,
    config: ConfigOption = None,
) -> None:
    """Write one case, for a complaint or a patient's right of access. This is itself audited."""
    settings = configured(config, kafka)
    viewer = settings.partner(partner) if partner else None
    name = text.printable(by or _login())[: limits.NAME_LENGTH]
    configure_logging("error")
    made = asyncio.run(record.export(settings, case_id, viewer, name))
    if form is Form.HTML or (not form and output and output.suffix.lower() in (".html", ".htm")):
        home = made.case.territory
        home = home if home in settings.territories else settings.partners[made.partner].territory
        territory, pack = settings.territories[home], load_policies(settings)[home].pack
        written = page.render(made, territory, wording.vocabulary(pack, territory)).encode()
    else:
        written = text.printable_json(made.model_dump_json(exclude_none=True, indent=2).encode())
    if output:
        with naming(output), open(output, "wb", opener=_private) as file:
            file.write(written + b"\n")
    else:
        sys.stdout.buffer.write(written + b"\n")
    counts = f"{len(made.entries)} entries and {len(made.alerts)} alerts"
    print(f"Exported {counts}, as {made.partner} may see them.", file=sys.stderr)


def _private(path: str, flags: int) -> int:
    return os.open(path, flags, 0o600)


def _login() -> str:
    try:
        return os.environ.get("SUDO_USER") or getpass.getuser()
    except (KeyError, OSError):  # A container's user may have no name.
        return f"uid {os.getuid()}"
