"""Writing the copy of the journal. A batch and its offsets go in one transaction."""

import json
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain
from sqlite3 import Connection, DatabaseError

import structlog
from pydantic import TypeAdapter

from gateway import events as ev
from gateway.client.models import Acknowledgement, Alert
from gateway.errors import Refusal
from gateway.log import Record
from gateway.log.records import JournalEntry
from gateway.roles.web.summary import Summary, fold
from gateway.storage import Schema, transaction

FILE = "web.sqlite"
SCHEMA = Schema(
    1,
    """
    CREATE TABLE origin (journal TEXT NOT NULL);
    -- The copy holds every entry of a partition from `floor` up to `next`.
    CREATE TABLE offsets (part INTEGER PRIMARY KEY, floor INTEGER NOT NULL, next INTEGER NOT NULL);
    CREATE TABLE entries (
        number INTEGER PRIMARY KEY, part INTEGER NOT NULL, position INTEGER NOT NULL,
        appended REAL NOT NULL, received REAL NOT NULL, territory TEXT NOT NULL,
        case_id TEXT, rejection TEXT, side TEXT, repeat INTEGER NOT NULL,
        recipients TEXT NOT NULL, event BLOB NOT NULL
    );
    CREATE INDEX timelines ON entries (case_id, territory) WHERE case_id IS NOT NULL;
    CREATE UNIQUE INDEX rejections ON entries (rejection) WHERE rejection IS NOT NULL;
    CREATE INDEX ages ON entries (appended);
    CREATE TABLE inbox (
        partner TEXT, part INTEGER, position INTEGER, number INTEGER NOT NULL,
        PRIMARY KEY (partner, part, position)
    ) WITHOUT ROWID;
    CREATE TABLE cases (
        territory TEXT, case_id TEXT, guests TEXT NOT NULL, active INTEGER NOT NULL,
        exercise INTEGER NOT NULL, opened REAL NOT NULL, updated REAL NOT NULL, next_due REAL,
        alerts INTEGER NOT NULL, verdict TEXT, city TEXT, words TEXT NOT NULL,
        summary TEXT NOT NULL, PRIMARY KEY (case_id, territory)
    );
    CREATE INDEX news ON cases (active, updated);
    CREATE TABLE alerts (
        alert_id TEXT PRIMARY KEY, territory TEXT NOT NULL, case_id TEXT NOT NULL,
        open INTEGER NOT NULL, rank INTEGER NOT NULL, time REAL NOT NULL, seen_by TEXT NOT NULL,
        alert TEXT NOT NULL
    );
    CREATE INDEX standing ON alerts (rank, time) WHERE open;
    CREATE INDEX alerts_of ON alerts (case_id, territory);
    """,
    # A power cut may lose the last batches, with their offsets: they are read again.
    synchronous="NORMAL",
)
RANKS = list(ev.Severity)
_TABLES = "origin", "offsets", "entries", "inbox", "cases", "alerts"
_SWEPT_AT_ONCE = 2000
_SUMMARIES = TypeAdapter(list[Summary])

Row = tuple[object, ...]
Key = tuple[str, str]
Positions = Mapping[int, int]
"""An offset of the journal, by partition."""

logger = structlog.get_logger()


def listed(*names: str) -> str:
    """Partner ids in one column, in which `instr(column, listed(id))` finds one."""
    return f" {' '.join(names)} "


def resume(db: Connection, journal: str, earliest: Positions, ends: Positions) -> Positions:
    """Where to read from. A copy of some other journal is emptied first."""
    with transaction(db):
        stored = dict(db.execute("SELECT part, next FROM offsets"))
        ours = db.execute("SELECT journal FROM origin").fetchall() == [(journal,)]
        if not ours or any(at > ends.get(part, -1) for part, at in stored.items()):
            logger.info("building the copy of the journal from its start")
            for table in _TABLES:
                db.execute(f"DELETE FROM {table}")
            db.execute("INSERT INTO origin VALUES (?)", (journal,))
        db.executemany(
            "INSERT INTO offsets VALUES (?1, ?2, ?2)"
            " ON CONFLICT (part) DO UPDATE SET floor = ?2, next = ?2 WHERE next < ?2",
            earliest.items(),
        )
        return dict(db.execute("SELECT part, next FROM offsets"))


def add(db: Connection, records: Sequence[Record], after: Positions, life: float) -> int:
    """Returns how many records could not be used. One that is already there changes nothing."""
    with transaction(db):
        stored = dict(db.execute("SELECT part, next FROM offsets"))
        fresh = [record for record in records if record.offset >= stored.get(record.partition, 0)]
        batch = list(_readable(fresh))
        unusable = len(fresh) - len(batch)
        cases = _load(db, {entry.event.case_id for _, entry in batch})
        (last,) = db.execute("SELECT coalesce(max(number), 0) FROM entries").fetchone()
        entries: list[Row] = []
        inbox: list[Row] = []
        for number, (record, entry) in enumerate(_without_repeats(db, batch), last + 1):
            event, place = entry.event, (record.partition, record.offset)
            # A rejection is its sender's business alone, and a repeat is in its case already.
            rejection = event.id if type(event) is ev.EventRejected else None
            case_id = None if rejection or entry.repeat else event.case_id
            about = entry.territory, case_id, rejection, entry.side and entry.side.value
            delivery = entry.repeat, " ".join(entry.recipients), record.value
            entries.append((number, *place, record.appended, entry.received, *about, *delivery))
            inbox += ((partner, *place, number) for partner in entry.recipients)
            if case_id:
                unusable += not _summarise(db, cases, entry, number, life)
        _write(db, "entries", entries)
        _write(db, "inbox", inbox)
        _write(db, "cases", [_row(case) for case in cases.values()])
        db.executemany("UPDATE offsets SET next = max(next, ?2) WHERE part = ?1", after.items())
    return unusable


def _summarise(
    db: Connection, cases: dict[Key, Summary], entry: JournalEntry, number: int, life: float
) -> bool:
    """Deliver first: an entry that cannot be summarised still reaches its inboxes."""
    key = entry.territory, entry.event.case_id
    try:
        if case := fold(cases.get(key), entry, number, life):
            cases[key] = case
        if type(entry.event) in (ev.AlertRaised, ev.AlertCleared, ev.AlertAcknowledged):
            _update_alert(db, entry)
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


def _without_repeats(
    db: Connection, batch: list[tuple[Record, JournalEntry]]
) -> Iterator[tuple[Record, JournalEntry]]:
    """After a crash, ingest may write a rejection a second time."""
    seen = set()
    for record, entry in batch:
        if type(event := entry.event) is ev.EventRejected:
            query = "SELECT 1 FROM entries WHERE rejection = ?"
            if event.id in seen or db.execute(query, (event.id,)).fetchall():
                continue
            seen.add(event.id)
        yield record, entry


# Each row that SQLite steps through gives up the GIL, and a busy event loop takes 5 ms to give it
# back. So a batch is read as one row, and written in a few statements.


def _load(db: Connection, case_ids: set[str]) -> dict[Key, Summary]:
    (found,) = db.execute(
        "SELECT group_concat(summary) FROM cases WHERE case_id IN (SELECT value FROM json_each(?))",
        (json.dumps([*case_ids], ensure_ascii=False),),
    ).fetchone()
    return {(c.territory, c.case_id): c for c in _SUMMARIES.validate_json(f"[{found or ''}]")}


def _write(db: Connection, table: str, rows: list[Row]) -> None:
    while rows:
        count = min(512, 1 << len(rows).bit_length() - 1)  # few sizes, so few to prepare
        marks = ", ".join([f"({', '.join('?' * len(rows[0]))})"] * count)
        db.execute(f"REPLACE INTO {table} VALUES {marks}", [*chain(*rows[:count])])
        rows = rows[count:]


def _row(case: Summary) -> Row:
    return (
        case.territory,
        case.case_id,
        listed(*case.guests),
        case.active,
        case.exercise,
        case.opened.timestamp(),
        case.updated.timestamp(),
        case.next_due,
        len(case.alerts),
        case.verdict,
        case.city,
        case.words,
        case.model_dump_json(exclude_none=True),
    )


def _update_alert(db: Connection, entry: JournalEntry) -> None:
    event = entry.event
    if isinstance(event, ev.AlertRaised):  # raised again, it must be acknowledged again
        alert = Alert(territory=entry.territory, raised=event)
    else:
        assert isinstance(event, ev.AlertCleared | ev.AlertAcknowledged)
        row = db.execute(
            "SELECT alert FROM alerts WHERE alert_id = ? AND territory = ? AND case_id = ?",
            (event.alert_id, entry.territory, event.case_id),
        ).fetchone()
        if not row:
            return
        alert = Alert.model_validate_json(row[0])
        if isinstance(event, ev.AlertCleared):
            alert.cleared = event
        elif entry.side and not event.exercise:
            acknowledge(alert, event, entry.side)
    raised = alert.raised
    db.execute(
        "REPLACE INTO alerts VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
        (
            raised.alert_id,
            alert.territory,
            raised.case_id,
            alert.cleared is None,
            RANKS.index(raised.severity),
            raised.time.timestamp(),
            listed(*(seen.partner for seen in alert.acknowledgements)),
            alert.model_dump_json(exclude_none=True),
        ),
    )


def acknowledge(alert: Alert, event: ev.AlertAcknowledged, side: ev.Side) -> None:
    if all(seen.partner != event.source for seen in alert.acknowledgements):
        alert.acknowledgements.append(
            Acknowledgement(
                partner=event.source, side=side, operator=event.operator, time=event.time
            )
        )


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
            " (SELECT rowid FROM cases WHERE active IN (0, 1) AND updated < ? LIMIT ?)"
            " RETURNING case_id, territory",
            (before, _SWEPT_AT_ONCE),
        ).fetchall()
        db.executemany("DELETE FROM alerts WHERE case_id = ? AND territory = ?", cases)
    if entries or cases:  # the write-ahead log still holds copies of them
        db.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchall()
    return bool(entries or cases)
