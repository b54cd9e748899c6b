"""`gateway convert`."""

import sys
from collections import Counter
from collections.abc import Iterator
from datetime import UTC, datetime
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from gateway import limits
from gateway.cases.open_cases import OpenCases
from gateway.cli.inputs import FilesArgument, Inputs, MappingOption, StrictOption
from gateway.cli.options import ConfigOption, command, configured, naming
from gateway.config import Config, Format
from gateway.engine.instants import from_datetime
from gateway.errors import GatewayError, Refusal
from gateway.events import Event, MessageRelayed, PartnerEvent
from gateway.formats.hubsante import envelope
from gateway.formats.hubsante.convert import Converter
from gateway.formats.hubsante.envelope import Incoming, Outgoing
from gateway.log.numbering import renamed
from gateway.log.records import JournalEntry
from gateway.packs.territories import load_policies
from gateway.text import printable, printable_json

app = command()


class Target(StrEnum):
    EVENTS = "events"
    HUB_JSON = "hub-json"
    HUB_XML = "hub-xml"


@app.command()
def convert(
    files: FilesArgument,
    to: Annotated[Target, typer.Option("--to", case_sensitive=False, help="What to write.")],
    out: Annotated[
        Path | None,
        typer.Option(
            "--out", metavar="FOLDER", help="Write each Hub message to its own file there."
        ),
    ] = None,
    mapping: MappingOption = None,
    strict: StrictOption = False,
    config: ConfigOption = None,
) -> None:
    """Translate between our events and Hub Santé messages.

    Prints one event or one message a line. Warnings and refusals go to standard error. Exit
    status 0; 1 if an input was refused; 2 for a wrong call.
    """
    settings = configured(config)
    if to is Target.EVENTS:
        if out:
            raise GatewayError("--out is for Hub messages; events go to standard output")
        inputs = Inputs(files, settings, mapping, strict=strict)
        for event in _once(inputs):
            sys.stdout.buffer.write(printable_json(event.to_json_bytes()) + b"\n")
        refused = inputs.rejected
    else:
        replies = {file: reply for file in files if (reply := _lone_reply(file))}
        inputs = Inputs(
            [file for file in files if file not in replies], settings, mapping, strict=strict
        )
        refused = _to_hub(inputs, replies, settings, Format(to), _Output(out))
    sys.stdout.buffer.flush()
    raise typer.Exit(1 if refused else 0)


def _say(message: str) -> None:
    print(printable(message), file=sys.stderr)


def _once(inputs: Inputs) -> Iterator[PartnerEvent]:
    """Without the events that Hub snapshots repeat."""
    listed: set[str] = set()
    given: set[tuple[str, str]] = set()
    for event in inputs.events():
        if isinstance(event, MessageRelayed):
            listed.update(event.events, [event.id])
        if event.id in listed:
            if (event.source, event.id) in given:
                continue
            given.add((event.source, event.id))
        yield event


def _to_hub(
    inputs: Inputs, replies: dict[Path, Incoming], config: Config, form: Format, output: "_Output"
) -> int:
    """Returns how many inputs were refused."""
    policies = load_policies(config)
    converter = Converter(config, form, {name: one.pack for name, one in policies.items()})
    cases = OpenCases(config, policies)
    untold: Counter[str] = Counter()
    for event in _once(inputs):
        try:
            messages = _messages(cases.receive(event, from_datetime(event.time)), converter)
        except Refusal as refusal:
            refusal.case_id, refusal.event_id = event.case_id, event.id
            inputs.reject(refusal)
            continue
        untold[event.type] += messages is None
        for message in messages or ():
            output.write(message)
    refused = inputs.rejected
    for file, reply in replies.items():
        try:
            output.write(converter.rewrite(reply, datetime.now(UTC)))
        except Refusal as refusal:
            refused += 1
            _say(f"{file}: {refusal.detail}")
    for name, count in (+untold).items():
        _say(f"note: no Hub message for {count} {name}")
    return refused


def _messages(entries: list[JournalEntry], converter: Converter) -> list[Outgoing] | None:
    """For one event, which comes with its verdict and its case's other numbers, as it does live."""
    events = [_under_its_first_number(entry) for entry in entries if not entry.repeat]
    return converter.write(events[0], events[1:]) if events else []


def _under_its_first_number(entry: JournalEntry) -> Event:
    if entry.numbering is None:
        return entry.event
    return renamed(entry.event, [number.key for number in entry.numbering.numbers], entry.number)


def _lone_reply(file: Path) -> Incoming | None:
    """An RC-REF or RS-ERROR can change form though no case is known for it."""
    try:
        if not file.is_file() or file.stat().st_size > limits.MESSAGE_BYTES:
            return None
        found = envelope.unpack(envelope.load(file.read_bytes()))
    except (Refusal, OSError):
        return None
    return found[0] if len(found) == 1 and found[0].kind.is_reply else None


class _Output:
    def __init__(self, folder: Path | None) -> None:
        self._folder = folder
        self._count = 0

    def write(self, message: Outgoing) -> None:
        if self._folder is None:
            sys.stdout.buffer.write(message.body + b"\n")
            return
        self._count += 1
        suffix = message.format.removeprefix("hub-")
        path = self._folder / f"{self._count:04}-{message.kind.name}.{suffix}"
        with naming(path):
            self._folder.mkdir(parents=True, exist_ok=True)
            with path.open("xb") as file:
                file.write(message.body + b"\n")
