"""Alerts in the copy: who has acknowledged or shelved each, and how far it has climbed."""

import json
import time
from collections.abc import Sequence
from datetime import UTC, datetime, timedelta
from sqlite3 import Connection
from typing import Any, Literal

from pydantic import Field

from gateway import events as ev
from gateway.client import models
from gateway.log.numbering import renamed
from gateway.log.records import JournalEntry
from gateway.roles.web.filters import Page, conditions
from gateway.roles.web.summary import Summary, label
from gateway.roles.web.tables import AMONG, among, listed
from gateway.roles.web.viewer import VISIBLE, Viewer, Whose, find_case
from gateway.storage import transaction

_RANKS = list(ev.Severity)
_FROM = (
    "FROM alerts CROSS JOIN numbers ON numbers.label = alerts.label AND NOT away"
    f" CROSS JOIN cases USING (key) WHERE {VISIBLE}"
)
_OWN = "alerts.owner IN (:side, 'both')"
_SEEN = "instr(seen_by, :listed) > 0"
_SHELVED = """coalesce(json_extract(shelved, '$."' || :me || '"'), 0) > :now"""
_FILTERS = {
    "own": f"({_OWN}) = :own",
    "shelved": f"({_SHELVED}) = :shelved",
    "case_id": "key = :key",
}
_ORDERS = {
    "severity": f"rank, {_SEEN}, time",
    # New to the room, not by `time`: a call that arrives late raises an alert that is already old.
    "room": f"{_OWN} DESC, {_SHELVED}, rank, {_SEEN}, entry DESC",
}


class Filter(Page):
    own: bool | None = Field(None, description="Your side can put it right.")
    shelved: bool | None = Field(None, description="By your partner.")
    case_id: str | None = Field(None, description="Of this case alone.")
    territory: str | None = Field(None, description="That case's.")
    partner: str | None = Field(None, description="Whose own number `case_id` is.")
    order: Literal["severity", "room"] = Field(
        "severity",
        description="severity: then unacknowledged, then oldest. "
        "room: your side's, then not shelved, then severity, unacknowledged, newest.",
    )


class Stored(models.Alert):
    shelvings: dict[str, models.Shelving] = Field(default_factory=dict)
    """Each partner's latest. A partner is shown its own alone."""

    def hear(self, event: ev.Event, side: ev.Side | None, received: datetime) -> None:
        match event:
            case ev.AlertCleared():
                self.cleared = event
            case ev.AlertEscalated() if all(e.step != event.step for e in self.escalations):
                self.escalations.append(models.Escalation(**event.model_dump()))
            case ev.AlertAcknowledged(source=partner) if side and not self.is_seen_by(partner):
                fields = event.model_dump(include={"operator", "time"})
                self.acknowledgements.append(
                    models.Acknowledgement(partner=partner, side=side, **fields)
                )
            case ev.AlertShelved(source=partner):
                since = min(event.time, received)
                if partner not in self.shelvings or self.shelvings[partner].time <= since:
                    self.shelvings[partner] = models.Shelving(
                        partner=partner,
                        operator=event.operator,
                        reason=event.reason,
                        time=since,
                        until=since + timedelta(seconds=event.seconds),
                    )

    def is_seen_by(self, partner: str) -> bool:
        return any(seen.partner == partner for seen in self.acknowledgements)

    def shown_to(self, partner: str) -> models.Alert:
        own = self.shelvings.get(partner)
        self.shelved = own if own and own.until > datetime.now(UTC) else None
        return models.Alert(**{name: getattr(self, name) for name in models.Alert.model_fields})


def update(db: Connection, entry: JournalEntry, position: int, case: Summary | None) -> None:
    event = entry.event
    if isinstance(event, ev.AlertRaised):  # raised again, it must be acknowledged again
        under, alert = label(entry.number), Stored(territory=entry.territory, raised=event)
    elif isinstance(
        event, ev.AlertCleared | ev.AlertEscalated | ev.AlertAcknowledged | ev.AlertShelved
    ):
        query = "SELECT label, entry, alert FROM alerts WHERE alert_id = ?"
        if not (row := db.execute(query, (event.alert_id,)).fetchone()):
            return
        under, position, alert = row[0], row[1], Stored.model_validate_json(row[2])
        in_its_case = case and under in case.first_entries and case.takes(entry)
        if entry.side and (ev.is_exercise(event) or not in_its_case):
            return
        alert.hear(event, entry.side, datetime.fromtimestamp(entry.received, UTC))
    else:
        return
    raised = alert.raised
    db.execute(
        "REPLACE INTO alerts VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        (
            raised.alert_id,
            under,
            alert.cleared is None,
            _RANKS.index(raised.severity),
            raised.time.timestamp(),
            (raised.owner or ev.Owner.BOTH).value,
            listed(*(seen.partner for seen in alert.acknowledgements)),
            json.dumps({name: one.until.timestamp() for name, one in alert.shelvings.items()}),
            position,
            alert.model_dump_json(exclude_none=True),
        ),
    )


def _seen(viewer: Viewer, stored: str, case: Summary) -> Stored:
    alert, names = Stored.model_validate_json(stored), (case.case_id, *case.aliases)
    alert.city, alert.case_id, alert.partner = case.city, case.case_id, case.partner
    alert.territory = case.territory
    alert.own = (alert.raised.owner or "both") in ("both", viewer.partner.side)
    for name in "raised", "cleared":
        if event := getattr(alert, name):
            setattr(alert, name, renamed(event, names))
    return alert


def _shown(viewer: Viewer, rows: Sequence[Sequence[Any]]) -> list[models.Alert]:
    return [_seen(viewer, one, viewer.case(case)).shown_to(viewer.partner.id) for one, case in rows]


def page(db: Connection, viewer: Viewer, wanted: Filter) -> models.AlertPage:
    where, values = conditions(wanted, _FILTERS)
    values |= viewer.scope | {"now": time.time()}
    with transaction(db, "DEFERRED"):
        if wanted.case_id is not None:
            found = find_case(db, viewer, wanted.case_id, Whose(wanted.territory, wanted.partner))
            values["key"] = found and found[0].key
        (total,) = db.execute(f"SELECT count(*) {_FROM} AND open AND {where}", values).fetchone()
        rows = db.execute(
            f"SELECT alert, summary {_FROM} AND open AND {where}"
            f" ORDER BY {_ORDERS[wanted.order]}, alert_id LIMIT :limit OFFSET :offset",
            values,
        ).fetchall()
    return models.AlertPage(alerts=_shown(viewer, rows), total=total)


def find(db: Connection, viewer: Viewer, alert_id: str) -> tuple[Stored, Summary] | None:
    query = f"SELECT alert, summary {_FROM} AND alert_id = :id"
    for stored, summary in db.execute(query, viewer.scope | {"id": alert_id}).fetchall():
        case = viewer.case(summary)
        return _seen(viewer, stored, case), case
    return None


def of_case(db: Connection, viewer: Viewer, case: Summary) -> list[models.Alert]:
    """Open or not, oldest first."""
    query = f"SELECT alert FROM alerts WHERE label {AMONG} AND time >= ? ORDER BY time, alert_id"
    rows = db.execute(
        query, (among(() if case.away else case.first_entries), case.opened.timestamp())
    )
    return [_seen(viewer, one, case).shown_to(viewer.partner.id) for (one,) in rows.fetchall()]


def counts(db: Connection, viewer: Viewer) -> dict[str, dict[ev.Severity, int]]:
    """The fields of Counts that are about alerts."""
    found = {name: dict.fromkeys(_RANKS, 0) for name in ("alerts", "unacknowledged", "own")}
    rows = db.execute(
        f"SELECT rank, count(*), sum(NOT {_SEEN}), sum({_OWN} AND NOT {_SEEN} AND NOT {_SHELVED})"
        f" {_FROM} AND open GROUP BY rank",
        viewer.scope | {"now": time.time()},
    ).fetchall()
    for rank, *numbers in rows:
        for by_severity, count in zip(found.values(), numbers, strict=True):
            by_severity[_RANKS[rank]] = count
    return found
