"""Writing the copy of the journal. A batch and its offsets go in one transaction."""

from collections.abc import Mapping, Sequence
from sqlite3 import Connection

import structlog

from gateway import events as ev
from gateway.client.models import Acknowledgement, Alert
from gateway.errors import Refusal
from gateway.log import Record
from gateway.web.database import Layout, transaction
from gateway.web.summary import Summary, fold
from gateway.wire.records import JournalEntry

FILE = "web.sqlite"
LAYOUT = Layout(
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
    unusable = 0
    with transaction(db):
        stored = dict(db.execute("SELECT part, next FROM offsets"))
        cases: dict[tuple[str, str], Summary | None] = {}
        for record in records:
            if record.offset < stored.get(record.partition, 0):
                continue
            try:
                _add(db, record, cases, life)
            except (Refusal, ValueError, OverflowError) as error:
                unusable += 1
                place = {"partition": record.partition, "offset": record.offset}
                logger.error("a journal entry cannot be shown", **place, exc_info=error)
        db.executemany(
            "REPLACE INTO cases VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            [_row(case) for case in cases.values() if case],
        )
        db.executemany("UPDATE offsets SET next = max(next, ?2) WHERE part = ?1", after.items())
    return unusable


def _add(
    db: Connection, record: Record, cases: dict[tuple[str, str], Summary | None], life: float
) -> None:
    entry = JournalEntry.from_record(record)
    event = entry.event
    # A rejection is its sender's business alone, and ingest may write it twice.
    rejection = event.id if type(event) is ev.EventRejected else None
    case_id = None if rejection or entry.repeat else event.case_id
    place = record.partition, record.offset
    inserted = db.execute(
        "INSERT OR IGNORE INTO entries VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        (
            *place,
            record.appended,
            entry.received,
            entry.territory,
            case_id,
            rejection,
            entry.side and entry.side.value,
            entry.repeat,
            " ".join(entry.recipients),
            record.value,
        ),
    )
    if not (inserted.rowcount and (number := inserted.lastrowid)):
        return
    for partner in entry.recipients:
        db.execute("INSERT INTO inbox VALUES (?, ?, ?, ?)", (partner, *place, number))
    if case_id:
        key = entry.territory, case_id
        cases[key] = fold(cases[key] if key in cases else _load(db, key), entry, number, life)
        if type(event) in (ev.AlertRaised, ev.AlertCleared, ev.AlertAcknowledged):
            _update_alert(db, entry)


def _load(db: Connection, key: tuple[str, str]) -> Summary | None:
    query = "SELECT summary FROM cases WHERE territory = ? AND case_id = ?"
    row = db.execute(query, key).fetchone()
    return Summary.model_validate_json(row[0]) if row else None


def _row(case: Summary) -> tuple[object, ...]:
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
