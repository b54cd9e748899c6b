"""One partner's view of the copy: its share, under its own numbers, and a note of what it saw."""

import time
from dataclasses import dataclass, field
from sqlite3 import Connection
from typing import Any, NamedTuple

from gateway import events as ev
from gateway.client import models
from gateway.config import Config, Partner
from gateway.log.numbering import Number
from gateway.log.records import JournalEntry
from gateway.roles.web.audit import Reading
from gateway.roles.web.summary import Summary, label
from gateway.roles.web.tables import listed
from gateway.roles.web.waiting import ANSWERS

VISIBLE = (
    "(cases.territory = :territory OR instr(guests, :listed)) AND NOT instr(guests, :left_out)"
)
OPEN = "active = 1 AND news > :alive"
NUMBERED = "(case_id = :case_id OR address = :case_id)"
_PERSONAL = "location", "caller", "note", "medical_note", "unread"


@dataclass
class Viewer:
    partner: Partner
    config: Config
    acts: bool = False
    readings: list[Reading] = field(default_factory=list)
    """The clinical and personal content that was let through: audit it before it leaves."""

    @property
    def alive(self) -> float:
        """A case with no news since then has expired."""
        return time.time() - self.config.retention.case_hours * 3600

    @property
    def muted(self) -> list[str]:
        """What nobody could answer from here, and so would ring for ever."""
        if self.acts or self.partner.sends is None:
            return []
        return [kind for kind, types in ANSWERS.items() if self.partner.sends.isdisjoint(types)]

    @property
    def scope(self) -> dict[str, Any]:
        """The values of VISIBLE and OPEN, and who is asking."""
        return {
            "territory": self.partner.territory,
            "me": self.partner.id,
            "listed": listed(self.partner.id),
            "left_out": listed(f"-{self.partner.id}"),
            "side": self.partner.side.value,
            "alive": self.alive,
        }

    def see(self, entry: JournalEntry) -> tuple[ev.Event | None, bool]:
        """The only way out for a stored event: as this partner sees it, and if that is less."""
        seen = entry.seen_by(self.partner, self.config)
        if not isinstance(seen, ev.PartnerEvent):
            return seen, False
        if ev.as_seen_by(seen, ev.Side.CTA) is not seen:
            self.note(entry.number, seen.id, "clinical")
        elif _is_personal(seen):
            self.note(entry.number, seen.id, "personal")
        return seen, self.partner.side is ev.Side.CTA and _content(seen) != _content(entry.event)

    def note(self, number: Number, event_id: str, content: str) -> None:
        self.readings.append(Reading(*number[:2], event_id, content, number.owner))

    def case(self, stored: str, *, address: bool = False) -> Summary:
        case = Summary.model_validate_json(stored)
        if not case.active:
            case.state = models.CaseState.CLOSED
        elif case.news <= self.alive:
            case.state = models.CaseState.EXPIRED
        if numbering := case.numbering:
            names = numbering.names.get(self.partner.id, numbering.in_journal)
            case.case_id, case.aliases = names[0], list(names[1:])
            case.partner = numbering.number_for(self.partner.id).owner
            case.numbers = [
                models.Number(case_id=one.case_id, partner=one.owner) for one in numbering.numbers
            ]
        if not address:
            case.address = None
        return case


class Whose(NamedTuple):
    """Tells apart the cases that have one number."""

    territory: str | None = None
    partner: str | None = None


def find_case(
    db: Connection, viewer: Viewer, case_id: str, whose: Whose
) -> tuple[Summary, Number] | None:
    """By any of its numbers: the viewer's own first, then its territory's, then a neighbour's."""
    # A list gives a case's territory, and no partner for a shared number: that pair must find it.
    rows = db.execute(
        f"SELECT summary, label FROM numbers CROSS JOIN cases USING (key) WHERE {NUMBERED}"
        f" AND {VISIBLE} AND territory = coalesce(:named, territory)"
        " AND (:partner IS NULL OR owner = :partner) ORDER BY away, territory != :territory,"
        " :named IS NOT NULL AND owner IS NOT NULL, owner IS NOT :me, owner NOT NULL, news DESC",
        viewer.scope | {"case_id": case_id, "named": whose.territory, "partner": whose.partner},
    ).fetchall()
    for stored, found in rows:
        case = viewer.case(stored, address=True)
        return case, next(number for number in case.all_numbers if label(number) == found)
    return None


def _is_personal(event: ev.PartnerEvent) -> bool:
    """Free text and unknown fields may hold a name, a phone number or an address too."""
    if event.model_extra or isinstance(event, ev.MessageRelayed):
        return True
    return any(getattr(event, name, None) for name in _PERSONAL)


def _content(event: ev.Event) -> dict[str, Any]:
    numbers = {"case_id", "aliases", "original_case_id", "other_case_id", "other_partner"}
    return event.model_dump(exclude=numbers, exclude_none=True)
