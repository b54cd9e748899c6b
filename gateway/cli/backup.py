"""gateway backup"""

import asyncio
from pathlib import Path
from typing import Annotated

import typer

from gateway.cli.options import ConfigOption, KafkaOption, command, configured
from gateway.config.settings import config_file
from gateway.errors import GatewayError
from gateway.maintenance.backup import back_up
from gateway.text import printable

app = command()


@app.command()
def backup(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="The zip file to write.")],
    overwrite: Annotated[bool, typer.Option("--overwrite", help="Replace FILE.")] = False,
    kafka: KafkaOption = None,
    config: ConfigOption = None,
) -> None:
    """Save all that cannot be rebuilt: settings, open cases, the journal, tokens and the audit.

    It is consistent while the service runs. The file holds patients' data and keys, in clear, and
    only its owner can read it.
    """
    if file.exists() and not overwrite:
        raise GatewayError(f"{file} exists; choose another name, or give --overwrite")
    for note in asyncio.run(back_up(configured(config, kafka), config_file(config), file)):
        print(printable(note))
    print(printable(f"Wrote {file}: {file.stat().st_size:,} bytes."))
