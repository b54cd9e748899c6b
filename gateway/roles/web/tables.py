"""The tables of web.sqlite, the copy of the journal. One of an older format is built again.

Each row that SQLite steps through gives up the GIL, and a busy event loop takes 5 ms to give it
back. So a batch is read as one row where it can be, and written in a few statements.
"""

import json
from collections.abc import Iterable, Mapping
from itertools import chain
from sqlite3 import Connection

from gateway.log import Record
from gateway.log.records import JournalEntry
from gateway.storage import Schema

SCHEMA = Schema(
    2,
    """
    CREATE TABLE origin (journal TEXT NOT NULL);
    -- The copy holds every entry of a partition from `floor` up to `next`.
    CREATE TABLE offsets (part INTEGER PRIMARY KEY, floor INTEGER NOT NULL, next INTEGER NOT NULL);
    -- An entry stays with the case number that it came under, its `label`, through every link.
    CREATE TABLE entries (
        number INTEGER PRIMARY KEY, part INTEGER NOT NULL, position INTEGER NOT NULL,
        appended REAL NOT NULL, label TEXT, act TEXT, recipients TEXT NOT NULL,
        headers TEXT NOT NULL, event BLOB NOT NULL
    );
    CREATE INDEX timelines ON entries (label) WHERE label IS NOT NULL;
    CREATE INDEX acts ON entries (act) WHERE act IS NOT NULL;
    CREATE INDEX places ON entries (part, position);
    CREATE INDEX ages ON entries (appended);
    CREATE TABLE inbox (
        partner TEXT, part INTEGER, position INTEGER, number INTEGER NOT NULL,
        PRIMARY KEY (partner, part, position)
    ) WITHOUT ROWID;
    -- `guests` may read it though they are of another territory, or with a minus sign, may not.
    CREATE TABLE cases (
        key TEXT PRIMARY KEY, territory TEXT NOT NULL, guests TEXT NOT NULL,
        active INTEGER NOT NULL, exercise INTEGER NOT NULL, opened REAL NOT NULL,
        news REAL NOT NULL, next_due REAL, alerts INTEGER NOT NULL, verdict TEXT,
        waiting TEXT NOT NULL, words TEXT NOT NULL, summary TEXT NOT NULL
    );
    CREATE INDEX live ON cases (active, news);
    CREATE TABLE numbers (
        label TEXT, away INTEGER, key TEXT NOT NULL, case_id TEXT NOT NULL, owner TEXT,
        address TEXT NOT NULL, PRIMARY KEY (label, away)
    ) WITHOUT ROWID;
    CREATE INDEX numbers_of ON numbers (key);
    CREATE INDEX case_ids ON numbers (case_id);
    CREATE INDEX addresses ON numbers (address);
    CREATE TABLE suggestions (
        later TEXT, earlier TEXT, time REAL NOT NULL, reasons TEXT NOT NULL,
        PRIMARY KEY (later, earlier)
    ) WITHOUT ROWID;
    CREATE INDEX suggested ON suggestions (earlier);
    CREATE TABLE alerts (
        alert_id TEXT PRIMARY KEY, label TEXT NOT NULL, open INTEGER NOT NULL,
        rank INTEGER NOT NULL, time REAL NOT NULL, owner TEXT NOT NULL, seen_by TEXT NOT NULL,
        shelved TEXT NOT NULL, entry INTEGER NOT NULL, alert TEXT NOT NULL
    );
    CREATE INDEX standing ON alerts (rank, time) WHERE open;
    CREATE INDEX alerts_of ON alerts (label);
    CREATE TABLE refusals (
        id TEXT PRIMARY KEY, territory TEXT, appended REAL NOT NULL, notice TEXT NOT NULL
    );
    CREATE INDEX recent ON refusals (appended);
    """,
    # A power cut may lose the last batches, with their offsets: they are read again.
    synchronous="NORMAL",
)
TABLES = [words.split()[0] for words in SCHEMA.tables.split("CREATE TABLE")[1:]]
ACT = "act-"
"""Begins the id of every event that a user sends."""
AMONG = "IN (SELECT value FROM json_each(?))"

Row = tuple[object, ...]


def among(values: Iterable[str]) -> str:
    """The value for AMONG."""
    return json.dumps([*values], ensure_ascii=False)


def listed(*names: str) -> str:
    """Partner ids in one column, in which `instr(column, listed(id))` finds one."""
    return f" {' '.join(names)} "


def refused_label(partner: str, case_id: str) -> str:
    """A refusal is its author's business alone. No number's label begins with a space."""
    return f" {partner} {case_id}"


def packed(headers: Mapping[str, bytes]) -> str:
    return json.dumps({name: value.decode("latin-1") for name, value in headers.items()})


def unpacked(headers: str, event: bytes) -> JournalEntry:
    values = {name: value.encode("latin-1") for name, value in json.loads(headers).items()}
    return JournalEntry.from_record(Record("journal", 0, 0, 0, None, event, values))


def write(db: Connection, table: str, rows: list[Row]) -> None:
    while rows:
        count = min(512, 1 << len(rows).bit_length() - 1)  # few sizes, so few to prepare
        marks = ", ".join([f"({', '.join('?' * len(rows[0]))})"] * count)
        db.execute(f"REPLACE INTO {table} VALUES {marks}", [*chain(*rows[:count])])
        rows = rows[count:]
