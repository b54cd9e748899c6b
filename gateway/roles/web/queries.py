"""Reading cases from the copy. Every query is made as one partner, and sees only its share."""

import time
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from sqlite3 import Connection
from typing import Literal

from pydantic import AwareDatetime, BaseModel, Field

from gateway import events as ev
from gateway import limits
from gateway.client import models
from gateway.log.records import UNKNOWN_CASE
from gateway.roles.web import alerts, search, wording
from gateway.roles.web.filters import Page, conditions
from gateway.roles.web.summary import Summary
from gateway.roles.web.tables import AMONG, among, refused_label, unpacked
from gateway.roles.web.viewer import NUMBERED, OPEN, VISIBLE, Viewer, Whose, find_case
from gateway.storage import transaction

PAGE_BYTES = 4 * 1024 * 1024
TIMELINE_PAGE = 2000
REFUSALS_SHOWN = 20
REFUSAL_SECONDS = 3600

_STATES = {
    "open": OPEN,
    "closed": "active = 0",
    "expired": "active = 1 AND news <= :alive",
    "all": "1",
}
_FILTERS = {
    "case_id": f"key IN (SELECT key FROM numbers WHERE {NUMBERED}"
    " AND (:partner IS NULL OR owner = :partner))",
    "verdict": "verdict = :verdict",
    "exercise": "exercise = :exercise",
    "alerting": "(alerts > 0) = :alerting",
    "since": "opened >= :since",
    "until": "opened < :until",
}
_WAITING = (
    f"FROM cases, json_each(waiting) WHERE {VISIBLE} AND {OPEN} AND NOT exercise"
    " AND json_extract(value, '$.side') = :side"
    " AND coalesce(json_extract(value, '$.for_partner'), :me) = :me"
)


class CaseFilter(Page):
    state: Literal["open", "closed", "expired", "all"] = "open"
    case_id: str | None = Field(None, max_length=limits.NAME_LENGTH, description="Any of its own.")
    partner: str | None = Field(None, description="Whose own number `case_id` is.")
    verdict: ev.Verdict | None = None
    exercise: bool | None = None
    alerting: bool | None = Field(None, description="Has an open alert.")
    q: str | None = Field(
        None,
        max_length=limits.NAME_LENGTH,
        description="Words of a number, address, commune, motive or unit; a phone; a date.",
    )
    since: AwareDatetime | None = Field(None, description="Opened at or after.")
    until: AwareDatetime | None = Field(None, description="Opened before.")


def cases(db: Connection, viewer: Viewer, wanted: CaseFilter) -> models.CasePage:
    where, values = conditions(wanted, _FILTERS)
    if searching := bool(wanted.q and wanted.q.strip()):
        matching, words = search.condition(wanted.q or "")
        where, values = f"{where} AND {matching}", values | words
    values |= viewer.scope | {"partner": wanted.partner}
    where += f" AND {VISIBLE} AND {_STATES[wanted.state]}"
    urgency = "exercise, next_due NULLS LAST, alerts DESC, " if wanted.state == "open" else ""
    with transaction(db, "DEFERRED"):
        (total,) = db.execute(f"SELECT count(*) FROM cases WHERE {where}", values).fetchone()
        rows = db.execute(
            f"SELECT summary FROM cases WHERE {where}"
            f" ORDER BY {urgency} opened DESC, key LIMIT :limit OFFSET :offset",
            values,
        ).fetchall()
        found = [viewer.case(stored, address=searching) for (stored,) in rows]
        _add_suggestions(db, viewer, found)
    for case in found:
        if searching and case.terms:
            viewer.note(case.lead, "", "personal")
    return models.CasePage(cases=[*found], total=total)


def timeline(
    db: Connection, viewer: Viewer, case_id: str, whose: Whose, offset: int
) -> models.Timeline | None:
    with transaction(db, "DEFERRED"):
        if not (found := find_case(db, viewer, case_id, whose)):
            return None
        case = found[0]
        _add_suggestions(db, viewer, [case])
        page, size = models.Timeline(case=case, entries=[]), 0
        namesakes = case.territory == viewer.partner.territory and not case.aliases
        for count, (length, entry) in enumerate(entries(db, viewer, case, offset, namesakes)):
            size += length
            if entry:
                page.entries.append(entry)
            if count + 1 == TIMELINE_PAGE or size > PAGE_BYTES:
                page.next = offset + count + 1
                break
    if case.address and not viewer.readings:
        viewer.note(case.lead, "", "personal")
    return page


def entries(
    db: Connection, viewer: Viewer, case: Summary, offset: int = 0, namesakes: bool = False
) -> Iterator[tuple[int, models.TimelineEntry | None]]:
    """Each stored entry's size, and what this viewer sees of it.

    `namesakes` adds those of an exercise or another case that had the same number.
    """
    partner = viewer.partner
    refused = (refused_label(partner.id, name) for name in (case.case_id, *case.aliases))
    rows = db.execute(
        f"SELECT number, headers, event FROM entries WHERE label {AMONG}"
        " ORDER BY number LIMIT -1 OFFSET ?",
        (among((*case.first_entries, *refused)), offset),
    )
    try:
        for position, headers, stored in rows:
            entry, shown = unpacked(headers, stored), None
            if type(entry.event) is ev.EventRejected:
                mine = entry.event.reason.startswith("hub_")
                mine = mine and position > min(case.first_entries.values())
            else:
                mine = case.takes(entry) and entry.is_for(partner, case.numbering)
                mine = mine and (namesakes or case.holds(entry, position))
            event, withheld = viewer.see(entry) if mine else (None, False)
            if event:
                shown = models.TimelineEntry(
                    lane=entry.side.value if entry.side else "gateway",
                    received=datetime.fromtimestamp(entry.received, UTC),
                    withheld=withheld,
                    event=event,
                    vitals=wording.vitals(event),
                )
            yield len(stored), shown
    finally:
        rows.close()


def _suggested(db: Connection, viewer: Viewer) -> list[tuple[str, str, str, float, str]]:
    """Between two cases of the viewer's territory, the later being open: its summary, the rest."""
    return db.execute(
        "SELECT summary, later, earlier, time, reasons FROM cases"
        " CROSS JOIN numbers USING (key) CROSS JOIN suggestions ON later = label"
        f" WHERE {OPEN} AND territory = :territory AND NOT away ORDER BY time",
        viewer.scope,
    ).fetchall()


def _suggestion(other: str, reasons: str) -> models.Suggestion:
    _, owner, case_id = other.split(" ", 2)
    return models.Suggestion(
        other_case_id=case_id, other_partner=owner or None, reasons=tuple(reasons.split())
    )


def _add_suggestions(db: Connection, viewer: Viewer, found: Sequence[Summary]) -> None:
    by_number = {number: case for case in found for number in case.first_entries}
    for _, later, earlier, _, reasons in _suggested(db, viewer):
        for one, other in (later, earlier), (earlier, later):
            if case := by_number.get(one):
                case.suggestions.append(_suggestion(other, reasons))


def queue(db: Connection, viewer: Viewer, page: Page) -> models.Queue:
    def item(stored: str, line: BaseModel, **more: object) -> models.QueueItem:
        about = {
            "territory",
            "case_id",
            "partner",
            "city",
            "complaints",
            "code",
            "verdict",
            "grounds",
        }
        case = viewer.case(stored).model_dump(include=about)
        return models.QueueItem.model_validate(case | line.model_dump() | more)

    with transaction(db, "DEFERRED"):
        rows = db.execute(f"SELECT summary, value {_WAITING}", viewer.scope).fetchall()
        suggested = _suggested(db, viewer)
    items = [item(stored, models.Waiting.model_validate_json(line)) for stored, line in rows]
    items.sort(key=_turn)
    for one in items:
        one.rings = one.rings and one.kind not in viewer.muted
    items += [
        item(stored, _suggestion(other, reasons), kind="link", side=viewer.partner.side, since=at)
        for stored, _, other, at, reasons in suggested
    ]
    return models.Queue(items=items[page.offset :][: page.limit], total=len(items))


def _turn(line: models.Waiting) -> tuple[bool, bool, datetime]:
    """A grave bilan comes before a conference, which somebody is already holding."""
    grave = line.colour is ev.Colour.RED or line.triage is ev.Urgency.ABSOLUTE
    return not line.rings, not (grave or (line.rings and line.kind != "conference")), line.since


def counts(db: Connection, viewer: Viewer) -> models.Counts:
    (live,) = db.execute(
        f"SELECT count(*) FROM cases WHERE {VISIBLE} AND {OPEN} AND NOT exercise", viewer.scope
    ).fetchone()
    waiting, ringing = db.execute(
        "SELECT count(*), total(json_extract(value, '$.rings')"
        f" AND NOT instr(:muted, json_extract(value, '$.kind'))) {_WAITING}",
        viewer.scope | {"muted": " ".join(viewer.muted)},
    ).fetchone()
    return models.Counts(
        cases=live, waiting=waiting, ringing=int(ringing), **alerts.counts(db, viewer)
    )


def refusals(db: Connection, viewer: Viewer, *, detail: bool) -> list[models.Refused]:
    rows = db.execute(
        "SELECT notice FROM refusals WHERE appended > ? AND territory = ?"
        " ORDER BY appended DESC, id LIMIT ?",
        (time.time() - REFUSAL_SECONDS, viewer.partner.territory, REFUSALS_SHOWN),
    ).fetchall()
    found = [models.Refused.model_validate_json(notice) for (notice,) in rows]
    for one in found:
        author = viewer.config.partners.get(one.partner)
        one.side = author.side if author else None
        one.case_id = None if one.case_id == UNKNOWN_CASE else one.case_id
        one.detail = one.detail if detail and one.partner == viewer.partner.id else None
    return found


def act(db: Connection, event_id: str, source: str) -> ev.Event | None:
    """As it was sent, if it has reached the journal."""
    rows = db.execute("SELECT headers, event FROM entries WHERE act = ?", (event_id,)).fetchall()
    sent = (unpacked(*row).as_sent() for row in rows)
    return next((event for event in sent if event.source == source), None)
