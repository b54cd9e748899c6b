"""A SAMU's system reads its topic on Kafka. It needs nothing from the gateway's own package.

PARTNER=crra python examples/samu_kafka.py HOST:PORT [TOPIC]
"""

import asyncio
import json
import os
import sys
from contextlib import suppress

from aiokafka import AIOKafkaConsumer

PARTNER = os.environ.get("PARTNER", "crra")


async def main(bootstrap: str, topic: str = f"gateway.out.{PARTNER}") -> None:
    async with AIOKafkaConsumer(
        topic,
        bootstrap_servers=bootstrap,
        group_id=f"{topic}:example",  # A partner's ACLs allow the groups named after its topic.
        isolation_level="read_committed",  # Else it would see what the gateway rolled back.
        auto_offset_reset="earliest",
        enable_auto_commit=False,
    ) as consumer:
        async for record in consumer:
            event = json.loads(record.value)
            detail = event.get("verdict") or event.get("message") or f"from {event['source']}"
            print(event["case_id"], event["type"], detail, flush=True)
            await consumer.commit()  # Only once it is handled: a crash repeats it, never loses it.


if __name__ == "__main__":
    with suppress(KeyboardInterrupt):
        asyncio.run(main(*sys.argv[1:3] or sys.exit(__doc__)))
