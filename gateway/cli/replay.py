"""gateway replay"""

import sys
from collections import Counter
from collections.abc import Iterable
from typing import Annotated

import typer

from gateway import events as ev
from gateway.cases import replay as offline
from gateway.cli.inputs import FilesArgument, Inputs, MappingOption, PartialOption, StrictOption
from gateway.cli.narration import Narrator
from gateway.cli.options import ConfigOption, ProtocolOption, command, configured
from gateway.config import Config
from gateway.log.records import JournalEntry
from gateway.text import printable_json

app = command()


@app.command()
def replay(
    files: FilesArgument,
    protocol: ProtocolOption = None,
    as_json: Annotated[
        bool, typer.Option("--json", help="Print the gateway's own events only, one a line.")
    ] = False,
    alerts: Annotated[bool, typer.Option("--alerts", help="Print the alerts only.")] = False,
    mapping: MappingOption = None,
    strict: StrictOption = False,
    partial: PartialOption = False,
    config: ConfigOption = None,
) -> None:
    """Show what the gateway would have said about a history of events.

    It sorts the events by time, and runs them on a virtual clock and on past the last deadline.
    Exit status 1 if an input was rejected, 2 for a wrong call.
    """
    settings = configured(config)
    inputs = Inputs(files, settings, mapping, protocol=protocol, strict=strict, partial=partial)
    journal = offline.replay(*inputs.history(), protocol, inputs.reject, deadlines=False)
    entries = (entry for entry in journal if not entry.repeat)
    if as_json:
        for entry in entries:
            if entry.side is None and (_is_alert(entry.event) or not alerts):
                sys.stdout.buffer.write(printable_json(entry.event.to_json_bytes()) + b"\n")
    else:
        _narrate(entries, settings, only_alerts=alerts)
    sys.stdout.flush()
    raise typer.Exit(1 if inputs.rejected else 0)


def _is_alert(event: ev.Event) -> bool:
    return type(event) in (ev.AlertRaised, ev.AlertCleared)


def _narrate(entries: Iterable[JournalEntry], config: Config, *, only_alerts: bool) -> None:
    narrators = {name: Narrator(place.timezone) for name, place in config.territories.items()}
    raised: Counter[str] = Counter()
    events = cleared = 0
    for entry in entries:
        event = entry.event
        if isinstance(event, ev.MessageRelayed):
            continue
        events += entry.side is not None
        cleared += isinstance(event, ev.AlertCleared)
        if isinstance(event, ev.AlertRaised):
            raised[event.rule] += 1
        if _is_alert(event) or not only_alerts:
            narrators[entry.territory].tell(event)
    print(f"\nEvents: {events}. Alerts: {raised.total()} raised, {cleared} cleared.")
    for rule, count in raised.most_common():
        print(f"{count:>7}  {rule}")
