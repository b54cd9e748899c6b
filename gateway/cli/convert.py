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
from gateway.cli.inputs import FilesArgument, Inputs, MappingOption
from gateway.cli.options import ConfigOption, command, configured, naming
from gateway.config import Config, Format
from gateway.errors import GatewayError, Refusal
from gateway.events import MessageRelayed, PartnerEvent
from gateway.formats import hubsante
from gateway.formats.hubsante import envelope
from gateway.formats.hubsante.convert import Converter
from gateway.formats.hubsante.envelope import Incoming, Outgoing
from gateway.text import printable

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
    config: ConfigOption = None,
) -> None:
    """Translate between our events and Hub Santé messages.

    Prints one event or one message a line, in the order of the files. Warnings and refusals go to
    standard error. Exit status 0; 1 if an input was refused; 2 for a wrong call.
    """
    settings = configured(config)
    if to is Target.EVENTS:
        if out:
            raise GatewayError("--out is for Hub messages; events go to standard output")
        inputs = Inputs(files, settings, mapping)
        for event in _once(inputs):
            sys.stdout.buffer.write(event.to_json_bytes() + b"\n")
        refused = inputs.rejected
    else:
        refused = _to_hub(files, settings, mapping, Format(to), out)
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
        if isinstance(event, MessageRelayed):
            for warning in hubsante.warnings([event]):
                _say(f"case {event.case_id}, {event.kind}: warning: {warning}")
        yield event


def _to_hub(
    files: list[Path], config: Config, mapping: Path | None, form: Format, out: Path | None
) -> int:
    converter, output = Converter(config, form), _Output(out)
    sources = [(file, Inputs([file], config, mapping)) for file in files]
    untold: Counter[str] = Counter()
    refused = 0
    for file, inputs in sources:
        if reply := _lone_reply(file):
            try:
                output.write(converter.rewrite(reply, datetime.now(UTC)))
            except Refusal as refusal:
                refused += 1
                _say(f"{file}: {refusal.detail}")
            continue
        for event in _once(inputs):
            try:
                messages = converter.write(event)
            except Refusal as refusal:
                refusal.case_id, refusal.event_id = event.case_id, event.id
                inputs.reject(refusal)
                continue
            untold[event.type] += messages is None
            for message in messages or ():
                output.write(message)
        refused += inputs.rejected
    for name, count in (+untold).items():
        _say(f"note: no Hub message for {count} {name}")
    return refused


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
