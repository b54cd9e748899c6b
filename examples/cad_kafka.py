"""A CAD publishes a call on Kafka. It needs nothing from the gateway's own package.

PARTNER=cta python examples/cad_kafka.py HOST:PORT [TOPIC]
"""

import asyncio
import json
import os
import sys
import uuid
from datetime import UTC, datetime

from aiokafka import AIOKafkaProducer

PARTNER = os.environ.get("PARTNER", "cta")


async def main(bootstrap: str, topic: str = f"gateway.in.{PARTNER}") -> None:
    case_id = f"EX-{uuid.uuid4().hex[:6]}"
    steps: list[dict[str, object]] = [
        {"type": "call.received", "place": "public_road", "complaints": ["malaise"]},
        {"type": "departure.triggered", "units": ["VSAV 1"]},
        {"type": "transfer.started", "mode": "information"},
    ]
    async with AIOKafkaProducer(bootstrap_servers=bootstrap, enable_idempotence=True) as producer:
        for number, fields in enumerate(steps, 1):
            time = datetime.now(UTC).isoformat()
            event = {
                "id": str(number),
                "case_id": case_id,
                "source": PARTNER,
                "time": time,
            } | fields
            await producer.send_and_wait(topic, json.dumps(event).encode(), key=case_id.encode())
            print(case_id, number, "sent")


if __name__ == "__main__":
    asyncio.run(main(*sys.argv[1:3] or sys.exit(__doc__)))
