"""The ingest role: decode and check what partners send, and key it by case.

It keeps no state and works at least once; the rules role drops the repeats.
"""

from collections.abc import Sequence

from gateway.config import Partner
from gateway.errors import Refusal
from gateway.log import Message, Record
from gateway.log.records import Accepted, Rejected
from gateway.log.tasks import in_turns
from gateway.runtime.context import Context
from gateway.runtime.delivery import refusals


async def run(context: Context) -> None:
    senders = context.senders

    async def forward(records: Sequence[Record]) -> list[Message]:
        messages: list[Message] = []
        async for record in in_turns(records):
            messages += await _ingest(context, record, senders[record.topic])
        return messages

    await context.log.forward(context.topics.group("ingest"), list(senders), forward)


async def _ingest(context: Context, record: Record, sender: Partner) -> list[Message]:
    context.metrics.heard_from(sender.id, record.appended)
    origin = record.topic, record.partition, record.offset
    try:
        events = await context.codec.decode(record.value or b"", sender)
        return [Accepted(e, record.appended, origin).to_message(context.topics) for e in events]
    except Refusal as refusal:
        rejected = Rejected.of(refusal, sender.id, record)
    context.metrics.refused(rejected.notice)
    return list(refusals(context, rejected))
