"""Events for tests, with the five common fields filled in."""

import itertools
from datetime import UTC, datetime, timedelta

from gateway.engine.instants import NEVER, from_datetime
from gateway.events import parse_partner_event

START = datetime(2026, 3, 2, 9, tzinfo=UTC)
ARREST = {"place": "home", "findings": {"speaks": False, "breathes": False}}
_NUMBERS = itertools.count()


def document(type, at=0, *, start=START, **fields):
    time = (start + timedelta(seconds=at)).isoformat()
    common = {"id": f"e{next(_NUMBERS)}", "case_id": "c1", "source": "cta", "time": time}
    return common | {"type": type} | fields


def event(type, at=0, **fields):
    return parse_partner_event(document(type, at, **fields))


def instant(at):
    return from_datetime(START + timedelta(seconds=at))


def advance(cases, at):
    return [entry for entries in cases.advance(instant(at)) for entry in entries]


def run_out(cases):
    """Fire every timer, short of expiry."""
    entries = []
    while (wake := cases.next_timer) != NEVER:
        entries += (entry for fired in cases.advance(wake + 1) for entry in fired)
    return entries


def of_type(items, type):
    """The events of one type among events or journal entries."""
    events = (getattr(item, "event", item) for item in items)
    return [event for event in events if event.type == type]
