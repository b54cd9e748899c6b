"""gateway schemas"""

import asyncio
from pathlib import Path
from typing import Annotated

import typer

from gateway import data
from gateway.cli.options import ConfigOption, command, configured
from gateway.formats import avro
from gateway.formats.avro.confluent import Confluent
from gateway.formats.schemas import folder as schema_folder
from gateway.text import printable

app = command(
    no_args_is_help=True, help="The Avro, JSON Schema and AsyncAPI files that partners build on."
)

Folder = Annotated[
    Path, typer.Argument(help="Default: the gateway's own schemas folder.", show_default=False)
]


@app.command()
def generate(
    folder: Folder = data.SCHEMAS,
    reset: Annotated[
        bool,
        typer.Option(
            "--reset",
            help="Forget the earlier schemas. Records written with them become unreadable.",
        ),
    ] = False,
) -> None:
    """Write the files from the event models, unless that would break a released schema."""
    changed = schema_folder.generate(folder, reset=reset)
    for name in changed:
        print(printable(str(folder / name)))
    print(f"Files changed: {len(changed)}.")


@app.command()
def check(folder: Folder = data.SCHEMAS) -> None:
    """Exit with 1 if a file differs from the models, or a released schema is broken."""
    if problems := schema_folder.check(folder):
        print(*map(printable, problems), sep="\n")
        print("Undo what is incompatible, if anything, then run `gateway schemas generate`.")
        raise typer.Exit(1)
    print(f"The schemas of {len(avro.CURRENT)} event types are current and backward compatible.")


@app.command()
def ids(config: ConfigOption = None) -> None:
    """Print the Confluent schema ids, as a table for gateway.toml.

    With a registry configured, the schemas are registered or looked up there first.
    """
    settings = configured(config)
    confluent = Confluent(settings)
    if settings.registry.url:
        asyncio.run(confluent.look_up_ids())
    print("[registry.ids]")
    for name, layout in avro.CURRENT.items():
        if name in confluent.ids:
            print(f"{layout.fingerprint} = {confluent.ids[name]}  # {name}")
        else:
            print(f"# {layout.fingerprint} = ?  # {name}")
