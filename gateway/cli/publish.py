"""gateway publish"""

import asyncio
import sys
from collections.abc import Iterable
from datetime import UTC, datetime
from itertools import islice
from typing import Annotated

import typer

from gateway.cli.inputs import FilesArgument, Inputs, MappingOption, StrictOption
from gateway.cli.options import ConfigOption, KafkaOption, command, configured, log_name
from gateway.config import Config
from gateway.errors import Refusal
from gateway.events import PartnerEvent
from gateway.log import LogError, Topics
from gateway.log.connect import open_log
from gateway.log.records import as_message

app = command()
_BATCH = 500


@app.command()
def publish(
    files: FilesArgument,
    partner: Annotated[
        str | None,
        typer.Option(
            help="Send as this partner, and refuse others'. Default: each one's `source`."
        ),
    ] = None,
    now: Annotated[
        bool, typer.Option("--now", help="Shift old events so that each case ends now.")
    ] = False,
    as_avro: Annotated[bool, typer.Option("--avro", help="Send Avro rather than JSON.")] = False,
    kafka: KafkaOption = None,
    mapping: MappingOption = None,
    strict: StrictOption = False,
    config: ConfigOption = None,
) -> None:
    """Send events to the gateway as a partner would. Sending them twice is harmless.

    With --now the gaps within a case are kept. The shifted events differ from one run to the next,
    so a second run is refused as a conflict. Exit status 1 if an input was rejected.
    """
    settings = configured(config, kafka)
    author = settings.partner(partner) if partner else None
    sender = author.id if author else None
    inputs = Inputs(files, settings, mapping, strict=strict, sender=author)

    def allowed(event: PartnerEvent) -> bool:
        if sender not in (None, event.source):
            detail = f"source: {event.source} is not the partner {sender}"
            inputs.reject(Refusal("wrong_source", detail, case_id=event.case_id, event_id=event.id))
        return sender in (None, event.source)

    events = filter(allowed, inputs.by_time())
    count = asyncio.run(_send(settings, _shifted(list(events)) if now else events, as_avro))
    print(f"Events published to {log_name(settings)}: {count}.", file=sys.stderr)
    raise typer.Exit(1 if inputs.rejected else 0)


def _shifted(by_time: list[PartnerEvent]) -> Iterable[PartnerEvent]:
    now = datetime.now(UTC).replace(microsecond=0)
    shifts = {event.case_id: now - event.time for event in by_time}
    return (e.model_copy(update={"time": e.time + shifts[e.case_id]}) for e in by_time)


async def _send(config: Config, events: Iterable[PartnerEvent], as_avro: bool) -> int:
    topics, count = Topics(config.topic_prefix), 0
    # A partner's mapping reads its JSON, and must not translate these events a second time.
    in_avro = {name for name, partner in config.partners.items() if as_avro or partner.mapping}
    messages = (as_message(event, topics, as_avro=event.source in in_avro) for event in events)
    async with open_log(config) as log:
        while batch := list(islice(messages, _BATCH)):
            try:
                await log.append(batch)
            except LogError as error:
                raise LogError(f"{error} ({count} events were published before)") from None
            count += len(batch)
    return count
