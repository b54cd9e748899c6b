"""The journal as it stands now, from its oldest entry."""

from collections.abc import AsyncIterator

from gateway.config import Config
from gateway.errors import GatewayError, Refusal
from gateway.log import Topics
from gateway.log.connect import open_log
from gateway.log.embedded.log import FILE
from gateway.log.reading import read_all
from gateway.log.records import JournalEntry


async def read_journal(config: Config) -> AsyncIterator[JournalEntry | Refusal]:
    """Stops at the end that the journal had at the start, even while the service writes on."""
    if not config.kafka.bootstrap and not config.data_file(FILE).exists():
        raise GatewayError(
            f"no journal in {config.data_file(FILE).parent}; name files to read, or give the "
            "--config or --kafka of the service"
        )
    async with open_log(config) as log:
        async for record in read_all(log, Topics(config.topic_prefix).journal):
            try:
                yield JournalEntry.from_record(record)
            except Refusal as refusal:
                place = f"{record.topic}:{record.partition}:{record.offset}"
                yield Refusal(refusal.reason, f"{place}: {refusal.detail}")
