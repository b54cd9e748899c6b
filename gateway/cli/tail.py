"""gateway tail"""

import sys
from collections.abc import AsyncGenerator
from contextlib import aclosing
from typing import Annotated

import typer

from gateway.cli.narration import Narrator
from gateway.cli.options import ConfigOption, KafkaOption, command, configured
from gateway.config import Config
from gateway.errors import Refusal
from gateway.formats.codec import Codec
from gateway.log import Log, Record, Topics
from gateway.log.connect import open_log
from gateway.log.reading import read_all
from gateway.runtime.runner import run_until_stopped
from gateway.text import printable, printable_json

app = command()


@app.command()
def tail(
    partner: Annotated[
        str | None, typer.Option(help="Read what this partner receives. Default: the alerts.")
    ] = None,
    follow: Annotated[
        bool, typer.Option(help="Wait for more, or stop at the end of what is there.")
    ] = True,
    new: Annotated[bool, typer.Option("--new", help="Skip what is already there.")] = False,
    as_json: Annotated[bool, typer.Option("--json", help="One JSON event a line.")] = False,
    kafka: KafkaOption = None,
    config: ConfigOption = None,
) -> None:
    """Print what a partner receives, or the alerts, from the oldest that is kept."""
    settings = configured(config, kafka)
    topics = Topics(settings.topic_prefix)
    topic = topics.output(settings.partner(partner).id) if partner else topics.alerts
    territory = settings.partner(partner).territory if partner else next(iter(settings.territories))
    narrator = None if as_json else Narrator(settings.territories[territory].timezone)
    if follow or not new:
        run_until_stopped(_tail(settings, topic, narrator, follow=follow, new=new))


async def _followed(log: Log, topic: str, *, new: bool) -> AsyncGenerator[Record, None]:
    async with log.read([topic], "latest" if new else "earliest") as reader:
        while True:
            for record in await reader.poll(5):
                yield record


async def _tail(
    config: Config, topic: str, narrator: Narrator | None, *, follow: bool, new: bool
) -> None:
    codec = Codec(config)
    async with open_log(config) as log:
        records = _followed(log, topic, new=new) if follow else read_all(log, topic)
        async with aclosing(records):
            async for record in records:
                try:
                    event = await codec.decode_delivered(record.value or b"")
                except Refusal as refusal:
                    print(printable(f"offset {record.offset}: {refusal.detail}"), file=sys.stderr)
                    continue
                if narrator:
                    narrator.tell(event)
                else:
                    sys.stdout.buffer.write(printable_json(event.to_json_bytes()) + b"\n")
                sys.stdout.flush()
