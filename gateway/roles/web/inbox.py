"""A partner's deliveries from a cursor.

A cursor is the journal's own next offset in each partition. It owes nothing to the copy, so it
holds after a rebuild, and on another web process. A restored journal gives the same offsets to
other entries, so the cursor also has a mark of each entry that it follows: the time of its writing.
"""

import heapq
import re
from itertools import islice
from sqlite3 import Connection
from typing import NamedTuple

from gateway.client.models import Delivery, InboxPage
from gateway.roles.web.following import Positions
from gateway.roles.web.problems import Problem
from gateway.roles.web.queries import PAGE_BYTES
from gateway.roles.web.tables import unpacked
from gateway.roles.web.viewer import Viewer
from gateway.storage import transaction

_CURSOR = re.compile(r"v1(\.[0-9]{1,18}){1,1000}|v2(\.[0-9]{1,18}\.[0-9]{1,18}){1,1000}")
_START_AGAIN = "start again with no cursor, and drop the events that you already have"
FOREIGN = f"cursor: not from this journal, which may have been restored; {_START_AGAIN}"


class Cursor(NamedTuple):
    offsets: Positions
    marks: Positions
    """0 or missing where there is nothing to check, as in a cursor of format 1."""

    @classmethod
    def read(cls, text: str) -> "Cursor":
        if not _CURSOR.fullmatch(text):
            raise Problem(400, "cursor: give one that the inbox returned, or `latest`, or none")
        version, *parts = text.split(".")
        numbers, count = [*map(int, parts)], len(parts) // (1 if version == "v1" else 2)
        return cls(dict(enumerate(numbers[:count])), dict(enumerate(numbers[count:])))

    def __str__(self) -> str:
        parts = range(max(self.offsets, default=0) + 1)
        return ".".join(("v2", *(str(field.get(part, 0)) for field in self for part in parts)))


def _mark(appended: float) -> int:
    return round(appended * 1000) % 10**9 + 1


def _mark_before(db: Connection, part: int, offset: int) -> int:
    query = "SELECT appended FROM entries WHERE part = ? AND position < ? ORDER BY position DESC"
    rows = db.execute(f"{query} LIMIT 1", (part, offset)).fetchall()
    return _mark(rows[0][0]) if rows else 0


def page(db: Connection, viewer: Viewer, start: Cursor, limit: int) -> InboxPage:
    with transaction(db, "DEFERRED"):
        held = db.execute("SELECT part, floor, next FROM offsets").fetchall()
        at = {part: floor for part, floor, _ in held} | dict(start.offsets)
        marks = dict(start.marks)
        for part, floor, end in held:
            if at[part] < floor:
                raise Problem(410, f"cursor: older than the journal's retention; {_START_AGAIN}")
            # Ahead of the copy, it is checked later: nothing is delivered from there until then.
            if at[part] <= end and (found := _mark_before(db, part, at[part])):
                if marks.get(part, 0) not in (0, found):
                    raise Problem(410, FOREIGN)
                marks[part] = found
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
            query = "SELECT appended, headers, event FROM entries WHERE number = ?"
            appended, headers, stored = db.execute(query, (number,)).fetchone()
            size += len(stored)
            at[part], marks[part], taken = position + 1, _mark(appended), taken + 1
            entry = unpacked(headers, stored)
            if event := viewer.see(entry)[0]:
                cursor, territory = str(Cursor(at, marks)), entry.territory
                deliveries.append(
                    Delivery(cursor=cursor, territory=territory, repeat=entry.repeat, event=event)
                )
        # Past the others' entries too, so that a quiet partner's cursor does not grow old.
        if taken == sum(map(len, waiting)) < limit:
            for part, _, end in held:
                if end > at[part]:
                    at[part], marks[part] = end, _mark_before(db, part, end) or marks.get(part, 0)
    return InboxPage(deliveries=deliveries, cursor=str(Cursor(at, marks)))
