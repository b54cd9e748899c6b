"""gateway report: the joint quality report, from files or from the journal."""

from collections.abc import Callable
from enum import StrEnum, auto
from pathlib import Path
from typing import Annotated

import typer

from gateway.cli import period
from gateway.cli.inputs import AcceptOption, MappingOption, PartialOption, StrictOption
from gateway.cli.options import STANDARD_STREAM, ConfigOption, KafkaOption, ProtocolOption, command
from gateway.errors import GatewayError
from gateway.report.export import to_csv
from gateway.report.figures import build
from gateway.report.model import Report
from gateway.report.page import to_html
from gateway.report.scope import MIN_COUNT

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


@app.command()
def report(
    files: period.FilesOrJournal = None,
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
    first_day: period.FromOption = None,
    last_day: period.ToOption = None,
    territories: period.TerritoryOption = None,
    language: period.LanguageOption = "fr",
    min_count: Annotated[
        int, typer.Option(min=1, metavar="N", help="Hide groups of fewer cases. 1 hides none.")
    ] = MIN_COUNT,
    mapping: MappingOption = None,
    protocol: ProtocolOption = None,
    strict: StrictOption = False,
    partial: PartialOption = False,
    accept_suggestions: AcceptOption = False,
    kafka: KafkaOption = None,
    config_file: ConfigOption = None,
) -> None:
    """Write the joint quality report: delays, hospital waits, carences, alerts and triage.

    With --from, the period just before is shown beside it.

    Exit status 0; 1 if an input was rejected, and the report covers the rest; 2 for a wrong call.
    """
    reading = period.Reading(files or (), mapping, protocol, strict, partial, accept_suggestions)
    config = reading.configuration(config_file, kafka)
    scope = period.scope_of(config, first_day, last_day, territories, language, min_count)
    form, output = _destination(form, output)
    reading.check_output(output)

    figures = build(*reading.cases(config, deadlines=True), scope)
    period.write(_WRITERS[form](figures), output, is_csv=form is Format.CSV)
    rejected = figures.inputs_rejected
    if output != STANDARD_STREAM or not figures.cases:
        where = "standard output" if output == STANDARD_STREAM else output
        period.say(f"Wrote {where}: cases {figures.cases}, inputs rejected {rejected}")
    raise typer.Exit(1 if rejected else 0)


def _destination(form: Format | None, output: Path | None) -> tuple[Format, Path]:
    if output is None:
        output = Path("report.html") if form in (None, Format.HTML) else STANDARD_STREAM
    suffix = output.suffix.lower().removeprefix(".")
    if form is None and suffix not in ("", "htm", *Format):
        raise GatewayError(f"{output}: name it .html, .csv or .json, or give --format")
    return form or next((known for known in Format if known == suffix), Format.HTML), output
