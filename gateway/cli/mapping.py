"""gateway mapping"""

import sys
from pathlib import Path
from typing import Annotated

import typer

from gateway.cli.options import ConfigOption, ProtocolOption, command, configured
from gateway.errors import GatewayError
from gateway.events import Side
from gateway.formats.files.sources import Sources
from gateway.formats.suggest import Draft, draft, sample, written
from gateway.packs.territories import load_policies
from gateway.text import printable

app = command(no_args_is_help=True)


@app.callback()
def mapping() -> None:
    """Say how an export's columns and values become events."""


@app.command()
def suggest(
    files: Annotated[
        list[Path], typer.Argument(metavar="FILE", help="Exports as CSV, xlsx or JSON, or folders.")
    ],
    partner: Annotated[
        str | None, typer.Option(help="Whose export it is. Default: the first CTA.")
    ] = None,
    protocol: ProtocolOption = None,
    config: ConfigOption = None,
) -> None:
    """Print a commented mapping from an export's headers and values, for a person to finish."""
    settings = configured(config)
    partners = sorted(settings.partners.values(), key=lambda one: one.side is not Side.CTA)
    source = settings.partner(partner) if partner else partners[0]
    pack = load_policies(settings, protocol)[source.territory].pack
    sources = Sources(files)
    whole: Draft | None = None
    apart = []
    for file in sources.files():
        try:
            found = draft(sample(file))
        except GatewayError as error:
            raise GatewayError(f"{file.name}: {error}") from None
        if whole is None:
            whole = found
        elif not whole.absorb(found):
            apart.append(file.name)
    if whole is None:
        raise GatewayError("no table or JSON file among those given")
    sys.stdout.buffer.write(written(whole, source.id, pack, names_its_files=bool(apart)).encode())
    sys.stdout.flush()
    notes = [f"{name}: note: not read" for name in sources.passed_over]
    notes += (f"{name}: note: needs a mapping of its own; run this on it alone" for name in apart)
    for note in notes:
        print(printable(note), file=sys.stderr)
