"""The `gateway` command. A sub-command's module is imported only when it runs."""

import errno
import gc
import importlib
import io
import os
import sys
from typing import Annotated, Any

import typer
from typer.core import TyperCommand, TyperGroup

from gateway import __version__

# Each names a module of this package that has a Typer `app`.
COMMANDS = {
    "demo": "Run everything with simulated traffic.",
    "serve": "Run the service.",
    "replay": "Show what the gateway would have said about a history of events.",
    "triage": "Give the verdict for one call.",
    "protocol": "List, draw, check and compare protocol packs.",
    "publish": "Send events as a partner.",
    "tail": "Read what a partner receives, or the alerts.",
    "convert": "Translate between our events and Hub Santé messages.",
    "simulate": "Write seeded, realistic traffic.",
    "report": "Write the joint quality report.",
    "rejected": "List what was refused, and try it again.",
    "token": "Create and revoke tokens for the API and the board.",
    "kafka": "Start a local broker, or set up topics and ACLs on a cluster.",
    "doctor": "Check the configuration, packs, broker, topics and clock.",
    "schemas": "Generate or check the Avro, JSON Schema and AsyncAPI files.",
}


class _Commands(TyperGroup):
    def __init__(self, **settings: Any) -> None:
        """Stand-ins are enough for --help, and to suggest the nearest name."""
        settings["commands"] = {name: TyperCommand(name, help=t) for name, t in COMMANDS.items()}
        super().__init__(**settings)

    def resolve_command(self, ctx: Any, args: list[str]) -> Any:
        name, _, rest = super().resolve_command(ctx, args)
        command = typer.main.get_command(importlib.import_module(f"gateway.cli.{name}").app)
        command.name = name
        return name, command, rest


app = typer.Typer(
    cls=_Commands, no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False
)


def _show_version(asked: bool) -> None:
    if asked:
        print(__version__)
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Print the version.")
    ] = False,
) -> None:
    """Carry emergencies between the CTA (18/112) and the CRRA (15), and alert on what is late."""


def main() -> None:
    # Events make few cycles, and the default would look for some every 700 objects.
    gc.set_threshold(20_000, 20, 20)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # French text in an ASCII locale
    try:
        app(prog_name="gateway")
    except BrokenPipeError:
        _drop_output()  # Its reader has left, as `head` does.
    except Exception as error:
        from gateway.errors import GatewayError
        from gateway.text import printable

        match error:
            case GatewayError():
                message = str(error)
            case OSError(filename=str(path)):
                message = f"{path}: {error.strerror}"
            case OSError(errno=errno.ENOSPC | errno.EDQUOT):
                message = f"cannot write the output: {error.strerror}"
                _drop_output()
            case _:
                raise
        print("gateway:", "\n".join(map(printable, message.splitlines())), file=sys.stderr)
        sys.exit(2)


def _drop_output() -> None:
    """Keeps the final flush quiet."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
