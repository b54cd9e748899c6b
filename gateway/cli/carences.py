"""gateway carences: the ledger of a period, from files or from the journal."""

from collections.abc import Callable
from datetime import date
from decimal import Decimal
from enum import StrEnum, auto
from pathlib import Path
from typing import Annotated

import typer

from gateway.cli import period
from gateway.cli.inputs import AcceptOption, MappingOption, PartialOption, StrictOption
from gateway.cli.options import (
    STANDARD_STREAM,
    ConfigOption,
    KafkaOption,
    ProtocolOption,
    command,
    print_table,
)
from gateway.errors import GatewayError
from gateway.report.ledger import Ledger, LedgerTally
from gateway.report.ledger_export import to_csv, to_xlsx, total_rows
from gateway.report.page import disputes_to_html
from gateway.report.scope import Scope, Source
from gateway.report.spans import DECISION
from gateway.report.wording import Wording

app = command()


class Format(StrEnum):
    XLSX = auto()
    CSV = auto()
    JSON = auto()
    HTML = auto()


_WRITERS: dict[Format, Callable[[Ledger], str | bytes]] = {
    Format.XLSX: to_xlsx,
    Format.CSV: to_csv,
    Format.JSON: lambda ledger: ledger.model_dump_json(indent=2) + "\n",
    Format.HTML: disputes_to_html,
}


@app.command()
def carences(
    files: period.FilesOrJournal = None,
    outputs: Annotated[
        list[Path] | None,
        typer.Option(
            "--output",
            "-o",
            metavar="FILE",
            help="Every line as .xlsx, .csv or .json, or the disputed ones as a printable .html. "
            "May be repeated.",
        ),
    ] = None,
    form: Annotated[
        Format | None,
        typer.Option(
            "--format", case_sensitive=False, help="Default: by --output. Alone: print this form."
        ),
    ] = None,
    first_day: period.FromOption = None,
    last_day: period.ToOption = None,
    territories: period.TerritoryOption = None,
    language: period.LanguageOption = "fr",
    mapping: MappingOption = None,
    protocol: ProtocolOption = None,
    strict: StrictOption = False,
    partial: PartialOption = False,
    accept_suggestions: AcceptOption = False,
    kafka: KafkaOption = None,
    config_file: ConfigOption = None,
) -> None:
    """Write the ledger of carences, a line for each request, and print its totals by month.

    Amounts come from each territory's carence_tariffs.

    Exit status 0; 1 if an input was rejected, and the ledger covers the rest; 2 for a wrong call.
    """
    reading = period.Reading(files or (), mapping, protocol, strict, partial, accept_suggestions)
    config = reading.configuration(config_file, kafka)
    scope = period.scope_of(config, first_day, last_day, territories, language)
    wanted = {out: form or _format(out) for out in outputs or ([STANDARD_STREAM] if form else [])}
    if wanted.get(STANDARD_STREAM) is Format.XLSX:
        raise GatewayError("a workbook needs a file: give --output NAME.xlsx")
    for output in wanted:
        reading.check_output(output)

    cases, source = reading.cases(config, deadlines=False)
    tally = LedgerTally(source, scope)
    for case in cases:
        tally.add(case)
    ledger = tally.ledger()
    if STANDARD_STREAM not in wanted:
        _print_totals(ledger)
    _warn(ledger, source, scope)
    for output, chosen in wanted.items():
        period.write(_WRITERS[chosen](ledger), output, is_csv=chosen is Format.CSV)
        if output != STANDARD_STREAM:
            period.say(f"Wrote {output}")
    raise typer.Exit(1 if ledger.inputs_rejected else 0)


def _format(output: Path) -> Format:
    suffix = "csv" if output == STANDARD_STREAM else output.suffix.lower().removeprefix(".")
    try:
        return Format("html" if suffix == "htm" else suffix)
    except ValueError:
        raise GatewayError(
            f"{output}: name it .xlsx, .csv, .json or .html, or give --format"
        ) from None


def _print_totals(ledger: Ledger) -> None:
    wording = Wording(ledger.language)
    print_table(
        [
            [
                wording.number(value, 2) if isinstance(value, Decimal) else str(value)
                for value in row
            ]
            for row in total_rows(ledger, wording)
        ]
    )


def _warn(ledger: Ledger, source: Source, scope: Scope) -> None:
    unpriced: dict[str, list[date]] = {}
    for line in ledger.lines:
        if line.euros_agreed is None or line.euros_open is None:
            unpriced.setdefault(line.territory, []).append(line.day)
    for territory, days in unpriced.items():
        period.say(
            f"warning: carences with no amount: {len(days):,}, from {days[0]} to {days[-1]}; give "
            f"the tariff of those days in territories.{territory}.carence_tariffs"
        )
    covered = filter(scope.covers, source.policies)
    if not any(source.can_show(territory, DECISION) for territory in covered):
        period.say(
            "warning: requests are not measurable, as this history cannot hold regulation.decided: "
            "only codes and requalifications give lines"
        )
    if date.min < scope.first_day < (ledger.history_from or date.min):
        kept = "; the journal is kept for retention.journal_days" if source.live else ""
        period.say(f"warning: the first case that was read is of {ledger.history_from}{kept}")
