"""The options that several commands share."""

from pathlib import Path
from typing import Annotated, Any

import typer

from gateway.config import Config, load_config

ConfigOption = Annotated[
    Path | None,
    typer.Option("--config", help="Configuration file. Default: ./gateway.toml if there is one."),
]
KafkaOption = Annotated[
    str | None,
    typer.Option(
        "--kafka",
        metavar="HOST:PORT",
        help="Kafka bootstrap servers. Default: the configuration's, else the embedded log.",
    ),
]
ProtocolOption = Annotated[
    str | None,
    typer.Option(
        "--protocol",
        metavar="NAME",
        help="A pack's name or path. Default: the configuration's, else fr-national.",
    ),
]


def command(**settings: Any) -> typer.Typer:
    return typer.Typer(add_completion=False, pretty_exceptions_enable=False, **settings)


def configured(path: Path | None, kafka: str | None = None) -> Config:
    return load_config(path, kafka={"bootstrap": kafka}) if kafka else load_config(path)
