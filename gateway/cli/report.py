"""gateway report: the joint quality report, from files or from the journal."""

import asyncio
import re
import sys
from collections.abc import Callable
from datetime import date
from enum import StrEnum, auto
from pathlib import Path
from typing import Annotated

import typer

from gateway import text
from gateway.cases.replay import replay
from gateway.cli.inputs import FILES_HELP, Inputs, MappingOption, Progress
from gateway.cli.options import (
    STANDARD_STREAM,
    ConfigOption,
    KafkaOption,
    ProtocolOption,
    command,
    configured,
    naming,
)
from gateway.config import Config
from gateway.errors import GatewayError, Refusal
from gateway.packs.territories import load_policies
from gateway.report.cases import Cases
from gateway.report.export import to_csv
from gateway.report.figures import MIN_COUNT, Scope, build
from gateway.report.journal import read_journal
from gateway.report.model import Language, Report
from gateway.report.page import to_html

app = command()


class Format(StrEnum):
    HTML = auto()
    CSV = auto()
    JSON = auto()


_WRITERS: dict[Format, Callable[[Report], str]] = {
    Format.HTML: to_html,
    Format.CSV: to_csv,
    Format.JSON: lambda report: report.model_dump_json(indent=2) + "\n",
}


def _day(typed: str) -> date:
    try:
        if day_first := re.fullmatch(r"(\d\d?)[/.-](\d\d?)[/.-](\d{4})", typed):
            return date(*map(int, reversed(day_first.groups())))
        return date.fromisoformat(typed)
    except ValueError:
        raise typer.BadParameter("write a day as 2026-03-31 or 31/03/2026") from None


@app.command()
def report(
    files: Annotated[
        list[Path] | None,
        typer.Argument(metavar="FILE", help=f"{FILES_HELP} Default: the service's journal."),
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output",
            "-o",
            metavar="FILE",
            help="Default: report.html, or standard output (-) for CSV and JSON.",
        ),
    ] = None,
    form: Annotated[
        Format | None,
        typer.Option("--format", case_sensitive=False, help="Default: by --output, else html."),
    ] = None,
    first_day: Annotated[
        date | None, typer.Option("--from", parser=_day, metavar="DAY", help="First local day.")
    ] = None,
    last_day: Annotated[
        date | None, typer.Option("--to", parser=_day, metavar="DAY", help="Last day, included.")
    ] = None,
    territories: Annotated[
        list[str] | None,
        typer.Option("--territory", metavar="ID", help="Only this one. May be repeated."),
    ] = None,
    language: Annotated[Language, typer.Option(help="Of the page and the labels.")] = "fr",
    min_count: Annotated[
        int, typer.Option(min=1, metavar="N", help="Hide groups of fewer cases. 1 hides none.")
    ] = MIN_COUNT,
    mapping: MappingOption = None,
    protocol: ProtocolOption = None,
    kafka: KafkaOption = None,
    config_file: ConfigOption = None,
) -> None:
    """Write the joint quality report: reflex departures, delays, breaches, carences and triage.

    Exit status 0; 1 if an input was rejected, and the report covers the rest; 2 for a wrong call.
    """
    if files and kafka:
        raise GatewayError("give files or --kafka, not both")
    if not files and (mapping or protocol):
        raise GatewayError("--mapping and --protocol are for files: the journal is already judged")
    config = configured(config_file, kafka)
    scope = Scope(
        first_day or date.min,
        last_day or date.max,
        frozenset(territories or ()),
        min_count,
        language,
    )
    _check(scope, config)
    form, output = _destination(form, output, files or [])
    packs = {name: policy.pack for name, policy in load_policies(config, protocol).items()}

    cases = Cases()
    if files:
        inputs = Inputs(files, config, mapping)
        for entry in replay(*inputs.history(), protocol, inputs.reject):
            cases.add(entry)
        rejected = inputs.rejected
    else:
        rejected = asyncio.run(_add_journal(cases, config))
    figures = build(cases, config, packs, scope, rejected)
    _write(_WRITERS[form](figures), form, output)
    if output != STANDARD_STREAM or not figures.cases:
        where = "standard output" if output == STANDARD_STREAM else text.printable(str(output))
        print(f"Wrote {where}: cases {figures.cases}, inputs rejected {rejected}", file=sys.stderr)
    raise typer.Exit(1 if rejected else 0)


def _check(scope: Scope, config: Config) -> None:
    if scope.first_day > scope.last_day:
        raise GatewayError(f"--from {scope.first_day} is after --to {scope.last_day}")
    for name in sorted(scope.territories - config.territories.keys()):
        raise GatewayError(
            f"unknown territory {name!r}; {text.suggestion(name, config.territories)}"
        )


def _destination(
    form: Format | None, output: Path | None, files: list[Path]
) -> tuple[Format, Path]:
    """Settled first, so that a long run is not lost to a slip."""
    if output is None:
        output = Path("report.html") if form in (None, Format.HTML) else STANDARD_STREAM
    suffix = output.suffix.lower().removeprefix(".")
    if form is None and suffix not in ("", "htm", *Format):
        raise GatewayError(f"{output}: name it .html, .csv or .json, or give --format")
    if not output.parent.is_dir():
        raise GatewayError(f"{output.parent}: no such folder")
    if output != STANDARD_STREAM and output.resolve() in map(Path.resolve, files):
        raise GatewayError(f"{output}: this is an input, which the report would overwrite")
    return form or next((known for known in Format if known == suffix), Format.HTML), output


async def _add_journal(cases: Cases, config: Config) -> int:
    """Returns how many records could not be read."""
    rejected, progress = 0, Progress()
    with progress.counting("journal entries read") as count:
        async for entry in read_journal(config):
            count()
            if isinstance(entry, Refusal):
                rejected += 1
                progress.say(entry.detail)
            else:
                cases.add(entry)
    return rejected


def _write(content: str, form: Format, output: Path) -> None:
    if output == STANDARD_STREAM:
        sys.stdout.buffer.write(content.encode())
        sys.stdout.buffer.flush()
        return
    with naming(output):
        # Without a byte-order mark, Excel takes a CSV file for Windows-1252.
        output.write_bytes(content.encode("utf-8-sig" if form is Format.CSV else "utf-8"))
