"""What `report` and `carences` share: a period's cases, from files or from the journal."""

import asyncio
import re
import sys
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Annotated

import typer

from gateway import text
from gateway.cases.parallel import replay_shared
from gateway.cli.inputs import FILES_HELP, Inputs, Progress
from gateway.cli.options import STANDARD_STREAM, configured, naming
from gateway.config import Config
from gateway.errors import GatewayError, Refusal
from gateway.packs.territories import load_policies
from gateway.report.cases import Case, Cases, cases_of
from gateway.report.journal import read_journal
from gateway.report.model import Language
from gateway.report.scope import MIN_COUNT, Scope, Source


def _day(typed: str) -> date:
    try:
        if day_first := re.fullmatch(r"(\d\d?)[/.-](\d\d?)[/.-](\d{4})", typed):
            return date(*map(int, reversed(day_first.groups())))
        return date.fromisoformat(typed)
    except ValueError:
        raise typer.BadParameter("write a day as 2026-03-31 or 31/03/2026") from None


FilesOrJournal = Annotated[
    list[Path] | None,
    typer.Argument(metavar="FILE", help=f"{FILES_HELP} Default: the service's journal."),
]
FromOption = Annotated[
    date | None, typer.Option("--from", parser=_day, metavar="DAY", help="First local day.")
]
ToOption = Annotated[
    date | None, typer.Option("--to", parser=_day, metavar="DAY", help="Last day, included.")
]
TerritoryOption = Annotated[
    list[str] | None,
    typer.Option("--territory", metavar="ID", help="Only this one. May be repeated."),
]
LanguageOption = Annotated[Language, typer.Option(help="Of the page and the labels.")]


@dataclass(frozen=True, slots=True)
class Reading:
    files: Sequence[Path]
    mapping: Sequence[Path] | None
    protocol: str | None
    strict: bool
    partial: bool
    accept_suggestions: bool

    def configuration(self, path: Path | None, kafka: str | None) -> Config:
        if self.files and kafka:
            raise GatewayError("give files or --kafka, not both")
        for_files = self.mapping, self.protocol, self.strict, self.partial, self.accept_suggestions
        if not self.files and any(for_files):
            raise GatewayError(
                "--mapping, --protocol, --strict, --partial and --accept-suggestions are for "
                "files: the journal is already judged"
            )
        return configured(path, kafka)

    def cases(self, config: Config, *, deadlines: bool) -> tuple[Iterator[Case], Source]:
        """Without `deadlines`, files give cases that have no clocks, and sooner."""
        source = Source(config, load_policies(config, self.protocol))
        if not self.files:
            return asyncio.run(_from_journal(source)).drain(), source
        inputs = Inputs(
            self.files,
            config,
            self.mapping,
            protocol=self.protocol,
            strict=self.strict,
            partial=self.partial,
        )
        events, judged = inputs.history()
        source = Source(judged, load_policies(judged, self.protocol), live=False)

        def replayed() -> Iterator[Case]:
            for batch in replay_shared(
                events,
                judged,
                lambda entries: [cases_of(entries, source)],
                self.protocol,
                inputs.reject,
                deadlines=deadlines,
                accept_suggestions=self.accept_suggestions,
                links=source.links,
                hindsight=True,
            ):
                yield from batch
            source.rejected = inputs.rejected
            for note in source.links.notes():
                say(note)

        return replayed(), source

    def check_output(self, output: Path) -> None:
        """Before the reading, so that a long run is not lost to a slip."""
        if output == STANDARD_STREAM:
            return
        if not output.parent.is_dir():
            raise GatewayError(f"{output.parent}: no such folder")
        if output.is_dir():
            raise GatewayError(f"{output}: this is a folder; name a file")
        if output.resolve() in map(Path.resolve, self.files):
            raise GatewayError(f"{output}: this is an input, which the result would overwrite")


async def _from_journal(source: Source) -> Cases:
    cases, progress = Cases(source), Progress()
    with progress.counting("journal entries read") as count:
        async for entry in read_journal(source.config):
            count()
            if isinstance(entry, Refusal):
                source.rejected += 1
                progress.say(entry.detail)
            else:
                cases.add(entry)
    return cases


def scope_of(
    config: Config,
    first_day: date | None,
    last_day: date | None,
    territories: Collection[str] | None,
    language: Language,
    min_count: int = MIN_COUNT,
) -> Scope:
    named = frozenset(territories or ())
    scope = Scope(first_day or date.min, last_day or date.max, named, min_count, language)
    if scope.first_day > scope.last_day:
        raise GatewayError(f"--from {scope.first_day} is after --to {scope.last_day}")
    for name in sorted(named - config.territories.keys()):
        raise GatewayError(
            f"unknown territory {name!r}; {text.suggestion(name, config.territories)}"
        )
    return scope


def say(line: str) -> None:
    print(text.printable(line), file=sys.stderr)


def write(content: str | bytes, output: Path, *, is_csv: bool) -> None:
    # Without a byte-order mark, Excel takes a CSV file for Windows-1252.
    encoding = "utf-8-sig" if is_csv and output != STANDARD_STREAM else "utf-8"
    data = content.encode(encoding) if isinstance(content, str) else content
    if output == STANDARD_STREAM:
        sys.stdout.buffer.write(data)
        sys.stdout.buffer.flush()
    else:
        with naming(output):
            output.write_bytes(data)
