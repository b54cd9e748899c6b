"""gateway replay"""

import sys
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from typing import Annotated

import typer

from gateway import events as ev
from gateway.cases.parallel import LinkTally, replay_shared
from gateway.cli.inputs import (
    AcceptOption,
    FilesArgument,
    Inputs,
    MappingOption,
    PartialOption,
    StrictOption,
)
from gateway.cli.options import ConfigOption, ProtocolOption, command, configured
from gateway.config import Config
from gateway.formats.ignored import IgnoredWords
from gateway.log.records import JournalEntry
from gateway.packs.territories import load_policies
from gateway.text import printable, printable_json

app = command()
_ALERTS = (ev.AlertRaised, ev.AlertCleared)
_MOST_WORDS = 20


@app.command()
def replay(
    files: FilesArgument,
    protocol: ProtocolOption = None,
    as_json: Annotated[
        bool, typer.Option("--json", help="Print the gateway's own events only, one a line.")
    ] = False,
    alerts: Annotated[bool, typer.Option("--alerts", help="Print the alerts only.")] = False,
    accept_suggestions: AcceptOption = False,
    mapping: MappingOption = None,
    strict: StrictOption = False,
    is_partial: PartialOption = False,
    config: ConfigOption = None,
) -> None:
    """Show what the gateway would have said about a history of events.

    It sorts the events by time, and runs them on a virtual clock and on past the last deadline.

    Exit status 1 if an input was rejected, 2 for a wrong call.
    """
    settings = configured(config)
    load_policies(settings, protocol)  # a wrong name is found before a long read
    inputs = Inputs(files, settings, mapping, protocol=protocol, strict=strict, partial=is_partial)
    events, judged = inputs.history()
    links = LinkTally()
    run = partial(
        replay_shared,
        protocol=protocol,
        on_refusal=inputs.reject,
        deadlines=False,
        accept_suggestions=accept_suggestions,
        links=links,
    )
    off = [f"  {rule}" for rule in inputs.rules_off(judged)]
    off = ["Rules that this history cannot show:", *off] if off else []
    if as_json:
        sys.stdout.buffer.writelines(run(events, judged, partial(_json_lines, alerts)))
        notes = links.notes() + off
    else:
        total = _Totals()
        for item in run(events, judged, partial(_narrated, _liner(settings), alerts)):
            if isinstance(item, _Totals):
                total.add(item)
            else:
                print(item)
        print("", *total.lines(), *off, sep="\n")
        notes = links.notes()
    sys.stdout.flush()
    for note in notes:
        print(printable(note), file=sys.stderr)
    raise typer.Exit(1 if inputs.rejected else 0)


def _json_lines(only_alerts: bool, entries: Iterator[JournalEntry]) -> Iterator[bytes]:
    for entry in entries:
        wanted = type(entry.event) in _ALERTS if only_alerts else entry.side is None
        if wanted and not entry.repeat:
            yield printable_json(entry.event.to_json_bytes()) + b"\n"


@dataclass(slots=True)
class _Totals:
    events: int = 0
    cleared: int = 0
    raised: Counter[str] = field(default_factory=Counter)
    ignored: Counter[str] = field(default_factory=Counter)

    def add(self, other: "_Totals") -> None:
        self.events += other.events
        self.cleared += other.cleared
        self.raised.update(other.raised)
        self.ignored.update(other.ignored)

    def lines(self) -> Iterator[str]:
        raised = self.raised.total()
        yield f"Events: {self.events}. Alerts: {raised} raised, {self.cleared} cleared."
        yield from _counted(self.raised)
        if self.ignored:
            yield "Words that the pack ignored, and in how many cases:"
            yield from _counted(self.ignored)[:_MOST_WORDS]
        if len(self.ignored) > _MOST_WORDS:
            yield f"         and {len(self.ignored) - _MOST_WORDS} rarer ones"


def _counted(counts: Counter[str]) -> list[str]:
    ranked = sorted(counts.items(), key=lambda item: (-item[1], item[0]))
    return [printable(f"{count:>7}  {name}") for name, count in ranked]


def _liner(config: Config) -> Callable[[JournalEntry], str]:
    from gateway.cli.narration import Narrator  # --json need not wait for rich to load

    narrators = {name: Narrator(place.timezone) for name, place in config.territories.items()}

    def line(entry: JournalEntry) -> str:
        """Two partners' own numbers may be equal, so each is shown with its owner."""
        event, case = entry.event, entry.case
        shown = event.model_copy(update={"case_id": case.address}) if case.owner else event
        return narrators[entry.territory].line(shown)

    return line


def _narrated(
    line: Callable[[JournalEntry], str], only_alerts: bool, entries: Iterator[JournalEntry]
) -> Iterator[str | _Totals]:
    totals, words = _Totals(), IgnoredWords()
    for entry in entries:
        event = entry.event
        if entry.repeat or type(event) is ev.MessageRelayed:
            continue
        totals.events += entry.side is not None
        totals.cleared += type(event) is ev.AlertCleared
        if type(event) is ev.AlertRaised:
            totals.raised[event.rule] += 1
        elif type(event) is ev.TriageAssessed:
            words.add(event)
        if type(event) in _ALERTS or not only_alerts:
            yield line(entry)
    totals.ignored.update(dict(words.most_common()))
    yield totals
