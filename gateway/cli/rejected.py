"""gateway rejected"""

import asyncio
import sys
from typing import Annotated

import typer

from gateway.cli.options import ConfigOption, KafkaOption, command, configured
from gateway.config import Config
from gateway.errors import GatewayError
from gateway.log import Message, Topics
from gateway.log.connect import open_log
from gateway.log.reading import read_all
from gateway.log.records import Rejected
from gateway.text import printable, printable_json

app = command(help="List what was refused, and try it again.", no_args_is_help=True)
PartnerOption = Annotated[str | None, typer.Option(help="Only this partner's messages.")]


@app.command("list")
def list_(
    partner: PartnerOption = None,
    as_json: Annotated[bool, typer.Option("--json", help="One event.rejected a line.")] = False,
    kafka: KafkaOption = None,
    config: ConfigOption = None,
) -> None:
    """List the refused messages, oldest first, each with its id and its cause."""
    found = asyncio.run(_read(configured(config, kafka), partner, payloads=False))
    for notice in (rejected.notice for rejected in found):
        line = f"{notice.id}  {notice.time:%Y-%m-%d %H:%M:%S}Z  {notice.partner}  {notice.case_id}"
        if as_json:
            print(printable_json(notice.to_json_bytes()).decode())
        else:
            print(printable(f"{line}  {notice.reason}: {notice.detail}"))
    if not found:
        print("Nothing has been rejected.", file=sys.stderr)


@app.command()
def show(
    rejection_id: Annotated[str, typer.Argument(metavar="ID", help="From `rejected list`.")],
    kafka: KafkaOption = None,
    config: ConfigOption = None,
) -> None:
    """Write one refused message as it came, to correct it and `gateway publish` it."""
    [rejected] = asyncio.run(_read(configured(config, kafka), None, [rejection_id]))
    payload = rejected.payload or b""
    if sys.stdout.isatty():
        print(printable(payload.decode(errors="backslashreplace")))
    else:
        sys.stdout.buffer.write(payload)


@app.command()
def retry(
    ids: Annotated[
        list[str] | None, typer.Argument(metavar="ID", help="From `rejected list`.")
    ] = None,
    everything: Annotated[bool, typer.Option("--all", help="Every refused message.")] = False,
    partner: PartnerOption = None,
    kafka: KafkaOption = None,
    config: ConfigOption = None,
) -> None:
    """Put refused messages back on their input topic, after a change of configuration or version.

    One that is accepted twice is delivered once. One that is refused again is listed again.
    """
    if bool(ids) == everything:
        raise GatewayError("name the messages to retry by their ids, or give --all")
    count = asyncio.run(_retry(configured(config, kafka), partner, ids))
    print(f"Messages put back on their input topic: {count}.", file=sys.stderr)


async def _read(
    config: Config, partner: str | None, ids: list[str] | None = None, *, payloads: bool = True
) -> list[Rejected]:
    sender = config.partner(partner).id if partner else None
    found: dict[str, Rejected] = {}  # by id: ingest may write one twice after a crash
    async with open_log(config) as log:
        async for record in read_all(log, Topics(config.topic_prefix).rejected):
            rejected = Rejected.from_record(record)
            notice = rejected.notice
            if sender in (None, notice.partner) and (not ids or notice.id in ids):
                found[notice.id] = rejected if payloads else Rejected(notice, None, None)
    if unknown := [name for name in ids or () if name not in found]:
        raise GatewayError(f"no rejected message has the id {unknown[0]!r}")
    return sorted(found.values(), key=lambda rejected: rejected.notice.time)


async def _retry(config: Config, partner: str | None, ids: list[str] | None) -> int:
    topics = Topics(config.topic_prefix)
    messages: dict[tuple[str, bytes | None], Message] = {}  # once, however often it was refused
    for rejected in await _read(config, partner, ids):
        name = rejected.notice.partner
        if rejected.notice.reason.startswith("hub_"):
            print(f"{rejected.notice.id}: skipped, it is the Hub's refusal", file=sys.stderr)
        elif name in config.partners:
            message = Message(topics.posted(name), rejected.key, rejected.payload)
            messages[name, rejected.payload] = message
        else:
            print(f"{rejected.notice.id}: skipped, its partner is not configured", file=sys.stderr)
    async with open_log(config) as log:
        await log.append(list(messages.values()))
    return len(messages)
