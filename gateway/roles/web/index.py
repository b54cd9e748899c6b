"""Writing the copy of the journal. A batch and its offsets go in one transaction."""

from collections.abc import Iterator, Sequence
from sqlite3 import Connection, DatabaseError

import structlog

from gateway import events as ev
from gateway.errors import Refusal
from gateway.log import Record
from gateway.log.records import JournalEntry
from gateway.roles.web import alerts
from gateway.roles.web.cases import Cases, Settings
from gateway.roles.web.database import StorageError
from gateway.roles.web.following import Positions
from gateway.roles.web.summary import label
from gateway.roles.web.tables import ACT, SCHEMA, TABLES, Row, packed, refused_label, write
from gateway.storage import transaction

__all__ = ["FILE", "SCHEMA", "add", "last_entries", "origin", "resume", "sweep"]

FILE = "web.sqlite"
_SWEPT_AT_ONCE = 2000

logger = structlog.get_logger()


def origin(db: Connection) -> str | None:
    return next((name for (name,) in db.execute("SELECT journal FROM origin").fetchall()), None)


def last_entries(db: Connection) -> list[tuple[int, int, float]]:
    """The partition, offset and time of the last one held from each partition."""
    return db.execute(
        "SELECT e.part, position, appended FROM offsets AS o JOIN entries AS e ON e.part = o.part"
        " AND position = (SELECT max(position) FROM entries WHERE part = o.part)"
    ).fetchall()


def resume(
    db: Connection, journal: str, earliest: Positions, ends: Positions, *, afresh: bool
) -> Positions:
    """Where to read from. A copy of some other journal is emptied first."""
    with transaction(db):
        stored = dict(db.execute("SELECT part, next FROM offsets"))
        if afresh or origin(db) != journal or any(at > ends.get(p, -1) for p, at in stored.items()):
            logger.info("building the copy of the journal from its start")
            for table in TABLES:
                db.execute(f"DELETE FROM {table}")
            db.execute("INSERT INTO origin VALUES (?)", (journal,))
        db.executemany(
            "INSERT INTO offsets VALUES (?1, ?2, ?2)"
            " ON CONFLICT (part) DO UPDATE SET floor = ?2, next = ?2 WHERE next < ?2",
            earliest.items(),
        )
        return dict(db.execute("SELECT part, next FROM offsets"))


def add(
    db: Connection,
    records: Sequence[Record],
    before: Positions,
    after: Positions,
    settings: Settings,
) -> int:
    """Returns how many records could not be used. One that is already there changes nothing."""
    with transaction(db):
        stored = dict(db.execute("SELECT part, next FROM offsets"))
        if any(stored.get(part, 0) < at for part, at in before.items()):
            raise StorageError(f"{FILE} was emptied by another process")
        fresh = [record for record in records if record.offset >= stored.get(record.partition, 0)]
        batch = list(_readable(fresh))
        unusable = len(fresh) - len(batch)
        cases = Cases(db, settings, (entry.number for _, entry in batch))
        (last,) = db.execute("SELECT coalesce(max(number), 0) FROM entries").fetchone()
        entries: list[Row] = []
        inbox: list[Row] = []
        for number, (record, entry) in enumerate(batch, last + 1):
            event, place, under = entry.event, (record.partition, record.offset), None
            recipients = entry.recipients
            if type(event) is ev.EventRejected:
                # After a crash, ingest may write a rejection a second time.
                if _is_new_refusal(db, event, entry.territory, record.appended):
                    under = refused_label(event.partner, event.case_id)
                else:
                    recipients = ()
            elif not entry.repeat:  # A repeat is in its case already.
                under = label(entry.number)
                unusable += not _summarise(db, cases, entry, number)
            act = event.id if event.id.startswith(ACT) else None
            content = " ".join(recipients), packed(record.headers), record.value
            entries.append((number, *place, record.appended, under, act, *content))
            inbox += ((partner, *place, number) for partner in recipients)
        write(db, "entries", entries)
        write(db, "inbox", inbox)
        cases.save()
        db.executemany("UPDATE offsets SET next = max(next, ?2) WHERE part = ?1", after.items())
    return unusable


def _summarise(db: Connection, cases: Cases, entry: JournalEntry, number: int) -> bool:
    """Deliver first: an entry that cannot be summarised still reaches its inboxes."""
    try:
        case = cases.take(entry, number)
        alerts.update(db, entry, number, case)
    except DatabaseError:
        raise
    except Exception:
        logger.exception("a journal entry is missing from its case's summary", number=number)
        return False
    return True


def _readable(records: Sequence[Record]) -> Iterator[tuple[Record, JournalEntry]]:
    for record in records:
        try:
            yield record, JournalEntry.from_record(record)
        except Refusal as refusal:
            place = {"partition": record.partition, "offset": record.offset}
            logger.error("a journal entry cannot be shown", **place, reason=refusal.reason)


def _is_new_refusal(db: Connection, notice: ev.EventRejected, territory: str, at: float) -> bool:
    # An act that was tried again on another replica differs only by its time: nothing was lost.
    shown = not (notice.reason == "conflict" and (notice.event_id or "").startswith(ACT))
    row = notice.id, territory if shown else None, at, notice.to_json()
    return db.execute("INSERT OR IGNORE INTO refusals VALUES (?, ?, ?, ?)", row).rowcount > 0


def sweep(db: Connection, before: float) -> bool:
    """Delete some of what is older than `before`. True if there was any."""
    with transaction(db):
        entries = db.execute(
            "DELETE FROM entries WHERE number IN"
            " (SELECT number FROM entries WHERE appended < ? ORDER BY appended LIMIT ?)"
            " RETURNING part, position, recipients",
            (before, _SWEPT_AT_ONCE),
        ).fetchall()
        db.executemany(
            "DELETE FROM inbox WHERE partner = ? AND part = ? AND position = ?",
            [(name, part, at) for part, at, names in entries for name in names.split()],
        )
        db.executemany(
            "UPDATE offsets SET floor = max(floor, ?2 + 1) WHERE part = ?1",
            [(part, at) for part, at, _ in entries],
        )
        cases = db.execute(
            "DELETE FROM cases WHERE rowid IN"
            " (SELECT rowid FROM cases WHERE active IN (0, 1) AND news < ? LIMIT ?)"
            " RETURNING key",
            (before, _SWEPT_AT_ONCE),
        ).fetchall()
        its_numbers = "SELECT label FROM numbers WHERE key = ? AND NOT away"
        db.executemany(f"DELETE FROM alerts WHERE label IN ({its_numbers})", cases)
        db.executemany(f"DELETE FROM suggestions WHERE later IN ({its_numbers})", cases)
        db.executemany("DELETE FROM numbers WHERE key = ?", cases)
        db.execute("DELETE FROM refusals WHERE appended < ?", (before,))
    if entries or cases:  # the write-ahead log still holds copies of them
        db.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchall()
    return bool(entries or cases)
