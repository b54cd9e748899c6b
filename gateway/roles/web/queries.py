"""Reading the copy of the journal. Every query is made as one partner, and sees only its share."""

import time
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime
from sqlite3 import Connection
from typing import Any, Literal

from pydantic import AwareDatetime, BaseModel, Field

from gateway import events as ev
from gateway import limits, text
from gateway.client import models
from gateway.client.models import CaseState
from gateway.config import Partner
from gateway.formats import avro
from gateway.roles.web.access import Reading
from gateway.roles.web.index import RANKS, listed
from gateway.roles.web.summary import Summary
from gateway.storage import transaction

PAGE_BYTES = 4 * 1024 * 1024
TIMELINE_PAGE = 2000

_VISIBLE = "(cases.territory = :territory OR instr(guests, :partner))"
_ALERTS = f"FROM alerts CROSS JOIN cases USING (case_id, territory) WHERE {_VISIBLE}"
_STATES = {
    "open": "active = 1 AND updated > :alive",
    "closed": "active = 0",
    "expired": "active = 1 AND updated <= :alive",
    "all": "1",
}
_FILTERS = {
    "case_id": "case_id = :case_id",
    "verdict": "verdict = :verdict",
    "exercise": "exercise = :exercise",
    "alerting": "(alerts > 0) = :alerting",
    "q": "instr(words, :q)",
    "since": "opened >= :since",
    "until": "opened < :until",
}


class Page(BaseModel):
    limit: int = Field(100, ge=1, le=5000)
    offset: int = Field(0, ge=0, le=10**9)


class CaseFilter(Page):
    state: Literal["open", "closed", "expired", "all"] = "open"
    case_id: str | None = Field(None, max_length=limits.NAME_LENGTH)
    verdict: ev.Verdict | None = None
    exercise: bool | None = None
    alerting: bool | None = Field(None, description="Has an open alert.")
    q: str | None = Field(
        None, max_length=limits.NAME_LENGTH, description="Part of a case id, commune or unit."
    )
    since: AwareDatetime | None = Field(None, description="Opened at or after.")
    until: AwareDatetime | None = Field(None, description="Opened before.")


@dataclass
class Viewer:
    partner: Partner
    life: float
    """Seconds without news after which a case has expired."""
    readings: list[Reading] = field(default_factory=list)
    """The clinical content that `see` let through: audit it before it leaves."""

    @property
    def scope(self) -> dict[str, Any]:
        return {
            "territory": self.partner.territory,
            "partner": listed(self.partner.id),
            "alive": time.time() - self.life,
        }

    def see(self, stored: bytes, territory: str) -> tuple[ev.Event | None, bool]:
        """The only way out for a stored event: as this side sees it, and whether that is less."""
        event = avro.decode(stored)
        public = ev.as_seen_by(event, ev.Side.CTA)
        clinical = public is not event and (public is None or public.to_json() != event.to_json())
        seen = ev.as_seen_by(event, self.partner.side)
        if clinical and seen is event:
            self.readings.append(Reading(territory, event.case_id, event.id))
        return seen, clinical and seen is not event

    def case(self, stored: str) -> Summary:
        case = Summary.model_validate_json(stored)
        if not case.active:
            case.state = CaseState.CLOSED
        elif case.updated.timestamp() <= time.time() - self.life:
            case.state = CaseState.EXPIRED
        return case


def cases(db: Connection, viewer: Viewer, wanted: CaseFilter) -> models.CasePage:
    given = {
        name: value.timestamp() if isinstance(value, datetime) else value
        for name, value in wanted.model_dump(exclude_none=True).items()
    }
    values = given | viewer.scope | {"q": text.fold(wanted.q or "").strip()}
    filters = (clause for name, clause in _FILTERS.items() if name in given)
    where = " AND ".join((_VISIBLE, _STATES[wanted.state], *filters))
    urgency = "exercise, next_due NULLS LAST, alerts DESC, " if wanted.state == "open" else ""
    with transaction(db, "DEFERRED"):
        (total,) = db.execute(f"SELECT count(*) FROM cases WHERE {where}", values).fetchone()
        rows = db.execute(
            f"SELECT summary FROM cases WHERE {where}"
            f" ORDER BY {urgency} opened DESC, case_id LIMIT :limit OFFSET :offset",
            values,
        ).fetchall()
    return models.CasePage(cases=[viewer.case(stored) for (stored,) in rows], total=total)


def timeline(
    db: Connection, viewer: Viewer, case_id: str, territory: str | None, offset: int
) -> models.Timeline | None:
    """With no territory: the partner's own case of that id, else one that was passed to it."""
    with transaction(db, "DEFERRED"):
        found = db.execute(
            f"SELECT summary FROM cases WHERE case_id = :case_id AND {_VISIBLE}"
            " AND territory = coalesce(:named, territory) ORDER BY territory != :territory",
            viewer.scope | {"case_id": case_id, "named": territory},
        ).fetchall()
        if not found:
            return None
        case = viewer.case(found[0][0])
        page = models.Timeline(case=case, entries=[])
        guest = case.territory != viewer.partner.territory
        rows = db.execute(
            "SELECT side, received, event FROM entries WHERE case_id = ? AND territory = ?"
            " AND number >= ? ORDER BY number LIMIT -1 OFFSET ?",
            (case_id, case.territory, case.first_entry if guest else 0, offset),
        )
        size = 0
        for count, (side, received, stored) in enumerate(rows):
            if count == TIMELINE_PAGE or size > PAGE_BYTES:
                page.next = offset + count
                break
            size += len(stored)
            at = datetime.fromtimestamp(received, UTC)
            if guest and not case.holds(avro.decode(stored), at):
                continue
            event, withheld = viewer.see(stored, case.territory)
            if event:
                page.entries.append(
                    models.TimelineEntry(
                        lane=side or "gateway", received=at, withheld=withheld, event=event
                    )
                )
        rows.close()
    return page


def _alert(row: Sequence[Any]) -> models.Alert:
    alert = models.Alert.model_validate_json(row[0])
    alert.city = row[1]
    return alert


def alerts(db: Connection, viewer: Viewer, page: Page) -> models.AlertPage:
    values = viewer.scope | page.model_dump()
    with transaction(db, "DEFERRED"):
        (total,) = db.execute(f"SELECT count(*) {_ALERTS} AND open", values).fetchone()
        rows = db.execute(
            f"SELECT alert, city {_ALERTS} AND open"
            " ORDER BY rank, instr(seen_by, :partner) > 0, time, alert_id"
            " LIMIT :limit OFFSET :offset",
            values,
        ).fetchall()
    return models.AlertPage(alerts=[*map(_alert, rows)], total=total)


def alert(db: Connection, viewer: Viewer, alert_id: str) -> models.Alert | None:
    query = f"SELECT alert, city {_ALERTS} AND alert_id = :id"
    return next(map(_alert, db.execute(query, viewer.scope | {"id": alert_id}).fetchall()), None)


def counts(db: Connection, viewer: Viewer) -> models.Counts:
    (live,) = db.execute(
        f"SELECT count(*) FROM cases WHERE {_VISIBLE} AND {_STATES['open']} AND NOT exercise",
        viewer.scope,
    ).fetchone()
    standing, unseen = dict.fromkeys(RANKS, 0), dict.fromkeys(RANKS, 0)
    query = f"SELECT rank, count(*), sum(NOT instr(seen_by, :partner)) {_ALERTS} AND open"
    for rank, total, new in db.execute(f"{query} GROUP BY rank", viewer.scope).fetchall():
        standing[RANKS[rank]], unseen[RANKS[rank]] = total, new
    return models.Counts(cases=live, alerts=standing, unacknowledged=unseen)
