"""The journal as it stands now, from its oldest entry."""

import time
from collections.abc import AsyncIterator

from gateway.config import Config
from gateway.errors import GatewayError, Refusal
from gateway.log import LogError, Topics
from gateway.log.connect import open_log
from gateway.log.embedded.log import FILE
from gateway.wire.records import JournalEntry

PATIENCE_SECONDS = 60


async def read_journal(config: Config) -> AsyncIterator[JournalEntry | Refusal]:
    """Stops at the end that the journal had at the start, even while the service writes on."""
    if not config.kafka.bootstrap and not config.data_file(FILE).exists():
        raise GatewayError(
            f"no journal in {config.data_file(FILE).parent}; name files to read, or give the "
            "--config or --kafka of the service"
        )
    topics = [Topics(config.topic_prefix).journal]
    async with open_log(config) as log:
        ends = await log.end_offsets(topics)
        async with log.read(topics) as reader:
            heard = time.monotonic()
            while any(reader.positions.get(part, 0) < end for part, end in ends.items()):
                if time.monotonic() - heard > PATIENCE_SECONDS:
                    raise LogError(f"{topics[0]}: nothing came for {PATIENCE_SECONDS} s")
                for record in await reader.poll(1):
                    try:
                        yield JournalEntry.from_record(record)
                    except Refusal as refusal:
                        place = f"{record.topic}:{record.partition}:{record.offset}"
                        yield Refusal(refusal.reason, f"{place}: {refusal.detail}")
                    heard = time.monotonic()
