"""A SAMU's system follows its inbox over HTTP, and goes on after a restart with no gap.

TOKEN=$(gateway token create crra) python examples/samu_http.py [URL]
"""

import asyncio
import os
import sys
from pathlib import Path

from gateway.client import ApiError, Client
from gateway.events import AlertRaised, TriageAssessed
from gateway.text import printable

CURSOR = Path("inbox.cursor")


def save(cursor: str) -> None:
    """A real system saves it in the transaction that handles the event."""
    draft = CURSOR.with_suffix(".new")
    draft.write_text(cursor)
    draft.replace(CURSOR)


async def main(url: str, token: str, cursor: str | None) -> None:
    async with Client(url, token) as gateway:
        async for delivery in gateway.follow(cursor):
            match event := delivery.event:
                case TriageAssessed():
                    detail = str(event.verdict)
                case AlertRaised():
                    detail = event.message
                case _:
                    detail = f"from {event.source}"
            print(printable(f"{event.case_id} {event.type} {detail}"), flush=True)
            save(delivery.cursor)


if __name__ == "__main__":
    try:
        address = sys.argv[1] if sys.argv[1:] else "http://127.0.0.1:8080"
        start = CURSOR.read_text() if CURSOR.exists() else None
        asyncio.run(main(address, os.environ.get("TOKEN") or sys.exit("set TOKEN"), start))
    except ApiError as error:
        sys.exit(str(error))
    except KeyboardInterrupt:
        pass
