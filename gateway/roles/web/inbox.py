"""A partner's deliveries from a cursor.

A cursor is the journal's own next offset in each partition. It owes nothing to the copy, so it
holds after a rebuild, and on another web process.
"""

import heapq
import re
from itertools import islice
from sqlite3 import Connection

from gateway.client.models import Delivery, InboxPage
from gateway.roles.web.index import Positions
from gateway.roles.web.problems import Problem
from gateway.roles.web.queries import PAGE_BYTES, Viewer
from gateway.storage import transaction

_CURSOR = re.compile(r"v1(\.[0-9]{1,18}){1,1000}")
START_AGAIN = "start again with no cursor, and drop the events that you already have"


def read_cursor(cursor: str) -> Positions:
    if not _CURSOR.fullmatch(cursor):
        raise Problem(400, "cursor: give one that the inbox returned, or `latest`, or none")
    return dict(enumerate(map(int, cursor.split(".")[1:])))


def write_cursor(positions: Positions) -> str:
    offsets = (positions.get(part, 0) for part in range(max(positions, default=0) + 1))
    return ".".join(("v1", *map(str, offsets)))


def page(db: Connection, viewer: Viewer, start: Positions | None, limit: int) -> InboxPage:
    with transaction(db, "DEFERRED"):
        held = db.execute("SELECT part, floor, next FROM offsets").fetchall()
        if not held:
            raise Problem(503, "the journal has not been opened yet")
        at = {part: floor for part, floor, _ in held} | dict(start or {})
        if any(at[part] < floor for part, floor, _ in held):
            raise Problem(410, f"cursor: older than the journal's retention; {START_AGAIN}")
        waiting = [
            db.execute(
                "SELECT number, part, position FROM inbox"
                " WHERE partner = ? AND part = ? AND position >= ? ORDER BY position LIMIT ?",
                (viewer.partner.id, part, position, limit),
            ).fetchall()
            for part, position in at.items()
        ]
        deliveries, size, taken = [], 0, 0
        for number, part, position in islice(heapq.merge(*waiting), limit):
            if size > PAGE_BYTES:
                break
            query = "SELECT territory, repeat, event FROM entries WHERE number = ?"
            territory, repeat, stored = db.execute(query, (number,)).fetchone()
            size += len(stored)
            at[part], taken = position + 1, taken + 1
            if event := viewer.see(stored, territory)[0]:
                cursor = write_cursor(at)
                deliveries.append(
                    Delivery(cursor=cursor, territory=territory, repeat=repeat, event=event)
                )
    # Past the others' entries too, so that a quiet partner's cursor does not grow old.
    if taken == sum(map(len, waiting)) < limit:
        at |= {part: max(at[part], end) for part, _, end in held}
    return InboxPage(deliveries=deliveries, cursor=write_cursor(at))
