"""gateway restore"""

import asyncio
from contextlib import closing
from pathlib import Path
from typing import Annotated

import typer

from gateway.cli.options import ConfigOption, KafkaOption, command, configured
from gateway.config.settings import DEFAULT_FILE, config_file
from gateway.errors import GatewayError
from gateway.maintenance.backup import Backup
from gateway.text import printable

app = command()


@app.command()
def restore(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="From `gateway backup`.")],
    overwrite: Annotated[
        bool, typer.Option("--overwrite", help="Move the SQLite files in data_dir aside.")
    ] = False,
    kafka: KafkaOption = None,
    config: ConfigOption = None,
) -> None:
    """Put a backup back, with the service stopped.

    Settings that are missing are written beside the configuration file, and the others are kept.
    On Kafka the topics must be new.
    """
    with closing(Backup(file)) as backup:
        for note in backup.restore_settings(config_file(config) or DEFAULT_FILE):
            print(printable(note))
        if (named := config_file(config)) and not named.exists():
            raise GatewayError(
                f"{named}: no such file, and the backup has none to put there, since that site ran "
                "with the defaults; name no configuration, or write this one first"
            )
        for note in asyncio.run(
            backup.restore_data(configured(config, kafka), overwrite=overwrite)
        ):
            print(printable(note))
    print(
        f"The site is as it was at {backup.manifest.time:%Y-%m-%d %H:%M:%S} UTC. Have the partners "
        "send again what followed, and revoke again any token that was revoked since."
    )
