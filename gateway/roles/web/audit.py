"""The audit trail: who was shown clinical or personal content."""

import secrets
import time
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from sqlite3 import Connection
from typing import Any, NamedTuple

from pydantic import AwareDatetime, Field

from gateway import limits
from gateway.client import models
from gateway.config import Partner
from gateway.log.numbering import Number
from gateway.roles.web.filters import Page, conditions
from gateway.storage import transaction

_EXPIRED_AT_ONCE = 2000
_SCOPE = "(partner = :own OR territory = :territory)"
_FILTERS = {
    "case_id": "case_id = :case_id",
    "partner": "partner = :partner",
    "name": "instr(lower(name), lower(:name))",
    "since": "time >= :since",
    "until": "time < :until",
}


class Reader(NamedTuple):
    token: str
    name: str
    partner: str
    role: str


class Reading(NamedTuple):
    """One event or case that was shown, under the number that it came with."""

    territory: str
    case_id: str
    event_id: str
    content: str
    owner: str | None = None


class Row(NamedTuple):
    id: str
    time: float
    token: str
    name: str
    partner: str
    role: str
    route: str
    territory: str
    case_id: str
    event_id: str
    content: str
    owner: str | None = None

    def shown(self) -> models.AuditRecord:
        return models.AuditRecord.model_validate(self._asdict())


COLUMNS = ", ".join(Row._fields)
INSERT = f"INSERT INTO audit VALUES ({'?, ' * len(Row._fields)}?)"


class Filter(Page):
    case_id: str | None = Field(None, max_length=limits.NAME_LENGTH)
    partner: str | None = Field(None, max_length=limits.NAME_LENGTH, description="The reader's.")
    name: str | None = Field(None, max_length=limits.NAME_LENGTH, description="Part of it.")
    since: AwareDatetime | None = None
    until: AwareDatetime | None = None


def record(db: Connection, reader: Reader, route: str, readings: Iterable[Reading]) -> None:
    now = time.time()
    rows = [(secrets.token_hex(10), now, *reader, route, *reading, 0) for reading in readings]
    with transaction(db):
        db.executemany(INSERT, rows)


def trail(db: Connection, wanted: Filter) -> Iterator[models.AuditRecord]:
    """All that match, oldest first."""
    where, values = conditions(wanted, _FILTERS)
    return _select(db, f"{where} ORDER BY time, rowid", values)


def page(db: Connection, auditor: Partner, wanted: Filter) -> models.AuditPage:
    """An auditor sees what its partner's users read, and who read its territory's cases."""
    where, values = conditions(wanted, _FILTERS)
    where, values = f"{where} AND {_SCOPE}", values | _scope(auditor)
    with transaction(db, "DEFERRED"):
        (total,) = db.execute(f"SELECT count(*) FROM audit WHERE {where}", values).fetchone()
        newest = f"{where} ORDER BY time DESC, rowid DESC LIMIT :limit OFFSET :offset"
        return models.AuditPage(records=[*_select(db, newest, values)], total=total)


def readers(
    db: Connection, partner: Partner, numbers: Sequence[Number], since: datetime
) -> list[models.AuditRecord]:
    """Of one case, oldest first, as far as that partner's auditor would see them."""
    where = f"territory = :of AND case_id = :case_id AND owner IS :owner AND {_SCOPE}"
    found: list[models.AuditRecord] = []
    for territory, case_id, owner in numbers:
        values = {"of": territory, "case_id": case_id, "owner": owner, "since": since.timestamp()}
        found += _select(db, f"{where} AND time >= :since", values | _scope(partner))
    return sorted(found, key=lambda record: record.time)


def _scope(partner: Partner) -> dict[str, str]:
    return {"own": partner.id, "territory": partner.territory}


def _select(db: Connection, where: str, values: dict[str, Any]) -> Iterator[models.AuditRecord]:
    rows = db.execute(f"SELECT {COLUMNS} FROM audit WHERE {where}", values)
    return (Row(*row).shown() for row in rows)


def expire(db: Connection, before: float) -> bool:
    """Delete some of the records older than `before`. True if there were any."""
    query = "DELETE FROM audit WHERE rowid IN (SELECT rowid FROM audit WHERE time < ? LIMIT ?)"
    return db.execute(query, (before, _EXPIRED_AT_ONCE)).rowcount > 0
