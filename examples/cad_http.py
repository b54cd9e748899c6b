"""A CAD publishes a call over HTTP, and sends a unit when the verdict is a reflex departure.

PARTNER=cta TOKEN=$(gateway token create cta) python examples/cad_http.py [URL]
"""

import asyncio
import os
import sys
import uuid
from datetime import UTC, datetime
from typing import Any

from gateway.client import ApiError, Client

PARTNER = os.environ.get("PARTNER", "cta")


async def main(url: str, token: str) -> None:
    case_id = f"EX-{uuid.uuid4().hex[:6]}"

    def event(number: int, kind: str, **fields: Any) -> dict[str, Any]:
        """Keep an event's id and time when you send it again: that is what makes it a repeat."""
        common = {"id": str(number), "type": kind, "case_id": case_id, "source": PARTNER}
        return common | {"time": datetime.now(UTC).isoformat()} | fields

    answers: dict[str, Any] = {"place": "home", "findings": {"speaks": False}}
    async with Client(url, token) as gateway:
        triage = await gateway.triage(**answers)
        if triage.question:
            print("Ask:", triage.question.text)
            answers["findings"][triage.question.name] = False
            triage = await gateway.triage(**answers)
        print("Verdict:", triage.verdict, *triage.grounds)

        events = [event(1, "call.received", **answers)]
        if triage.verdict == "reflex":
            events.append(event(2, "departure.triggered", units=["VSAV 1"]))
        events.append(event(3, "transfer.started", mode="information"))
        for result in (await gateway.publish(*events)).results:
            print(case_id, *result.ids, "accepted" if result.accepted else result.detail)


if __name__ == "__main__":
    try:
        address = sys.argv[1] if sys.argv[1:] else "http://127.0.0.1:8080"
        asyncio.run(main(address, os.environ.get("TOKEN") or sys.exit("set TOKEN")))
    except ApiError as error:
        sys.exit(str(error))
