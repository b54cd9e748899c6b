"""The ingest role: read and check what partners send, and key it by case.

It keeps no state and works at least once; the rules role drops the repeats.
"""

from collections.abc import Sequence
from itertools import product

from prometheus_client import Counter

from gateway.config import Partner
from gateway.errors import Refusal
from gateway.formats.defects import Defect, Kind
from gateway.log import Message, Record
from gateway.log.records import Accepted, Rejected
from gateway.log.tasks import in_turns
from gateway.runtime.context import Context
from gateway.runtime.delivery import refusals


async def run(context: Context) -> None:
    senders, counter = context.senders, _DefectCounter(context)

    async def forward(records: Sequence[Record]) -> list[Message]:
        messages: list[Message] = []
        async for record in in_turns(records):
            messages += await _ingest(context, record, senders[record.topic], counter)
        return messages

    await context.log.forward(context.topics.group("ingest"), list(senders), forward)


class _DefectCounter:
    """The only one: what is posted over HTTP comes here too, as it was sent."""

    def __init__(self, context: Context) -> None:
        self._counter = Counter(
            "gateway_defects_total",
            "Defects in messages that were accepted all the same.",
            ["partner", "kind"],
            registry=context.registry,
        )
        for labels in product(context.config.partners, Kind):
            self._counter.labels(*labels)
        self._counted: dict[tuple[str, int], tuple[float, int]] = {}

    def count(self, record: Record, partner: str, defects: list[Defect]) -> None:
        # A batch comes again each time its write fails. Offsets start anew in a recreated topic.
        partition = record.topic, record.partition
        appended, offset = self._counted.get(partition, (0, -1))
        if record.offset > offset or record.appended > appended:
            self._counted[partition] = record.appended, record.offset
            for defect in defects:
                self._counter.labels(partner, defect.kind).inc()


async def _ingest(
    context: Context, record: Record, sender: Partner, counter: _DefectCounter
) -> list[Message]:
    context.metrics.heard_from(sender.id, record.appended)
    origin = record.topic, record.partition, record.offset
    defects: list[Defect] = []
    try:
        events = await context.codec.decode(
            record.value or b"", sender, arrival=record.appended, warn=defects.append
        )
    except Refusal as refusal:
        rejected = Rejected.of(refusal, sender.id, record)
        context.metrics.refused(rejected.notice)
        return list(refusals(context, rejected))
    if defects:
        counter.count(record, sender.id, defects)
    topics, partition = context.topics, context.config.partition_of(sender.id)
    return [Accepted(e, record.appended, origin).to_message(topics, partition) for e in events]
