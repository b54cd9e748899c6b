"""The options and helpers that several commands share."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any

import typer

from gateway.config import Config, load_config
from gateway.errors import GatewayError
from gateway.text import printable

STANDARD_STREAM = Path("-")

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


def log_name(config: Config) -> str:
    return config.kafka.bootstrap or f"the embedded log in {config.path(config.data_dir)}"


def print_table(rows: Sequence[Sequence[str]]) -> None:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        print(printable("  ".join(map(str.ljust, row, widths)).rstrip()))


@contextmanager
def naming(path: Path | str) -> Iterator[None]:
    """A failure of the file system becomes a message about that path."""
    try:
        yield
    except OSError as error:
        raise GatewayError(f"{path}: {error.strerror}") from None
