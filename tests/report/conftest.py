from datetime import datetime, timedelta

import pytest

from gateway.cases.replay import replay
from gateway.config import Config
from gateway.events import parse_partner_event
from gateway.packs.territories import load_policies
from gateway.report.cases import cases_of
from gateway.report.figures import build
from gateway.report.ledger import LedgerTally
from gateway.report.scope import Scope, Source

BY_CRRA = {"transfer.accepted", "regulation.decided", "bilan.acknowledged"}
PRICED = Config(territories={"default": {"carence_tariffs": {"2026-01-01": "200.50"}}})


@pytest.fixture(scope="session")
def story():
    """The events of one case, from steps of (seconds, type, fields)."""

    def story(case_id, *steps, start="2026-03-02T10:00:00+01:00", suffix=""):
        return [
            parse_partner_event(
                {
                    "id": f"e{number}",
                    "type": kind,
                    "case_id": case_id,
                    "source": ("crra" if kind in BY_CRRA else "cta") + suffix,
                    "time": datetime.fromisoformat(start) + timedelta(seconds=seconds),
                }
                | fields
            )
            for number, (seconds, kind, fields) in enumerate(steps)
        ]

    return story


@pytest.fixture(scope="session")
def journal_of():
    def journal_of(events, config=None):
        return list(replay(sorted(events, key=lambda event: event.time), config or Config()))

    return journal_of


@pytest.fixture(scope="session")
def figures():
    def figures(entries, config=None, min_count=1, **scope):
        config = config or Config()
        source = Source(config, load_policies(config))
        return build(cases_of(entries, source), source, Scope(min_count=min_count, **scope))

    return figures


@pytest.fixture(scope="session")
def ledger_of(journal_of):
    def ledger_of(events, config=PRICED, **scope):
        source = Source(config, load_policies(config))
        tally = LedgerTally(source, Scope(**scope))
        for case in cases_of(journal_of(events, config), source):
            tally.add(case)
        return tally.ledger()

    return ledger_of


@pytest.fixture(scope="session")
def month(story):
    """Thirteen cases, few enough to work out every figure on paper.

    case  call                               departure  bilan
    0-4   bleeding, reflex on that ground    10 to 50 s red, red, red, green, green
    5     the same, on the public road       100 s      none
    6-7   bleeding ruled out, so regulate    carence    red, green
    8-9   malaise, so regulate               carence    UA, one that says nothing
    10    malaise, so regulate               none
    11    hanging, reflex                    none
    12    exercise
    """
    speaks = {"place": "home", "findings": {"speaks": True}}
    secret = {"note": "SECRET", "caller": "SECRET", "location": "SECRET"}
    bleeding = speaks | secret | {"complaints": ["bleeding", "saigne"]}
    severe = bleeding | {"grounds": ["severe_bleeding"]}
    slight = bleeding | {"findings": {"speaks": True, "bleeding_stops_with_pressure": True}}
    malaise = speaks | {"complaints": ["malaise"]}
    red, green = {"colour": "red"}, {"colour": "green"}
    rows = [(severe, 10 * n, bilan) for n, bilan in enumerate([red, red, red, green, green], 1)]
    rows += [(severe | {"place": "public_road"}, 100, None)]
    rows += [(slight, 200, red), (slight, 200, green)]
    rows += [(malaise, 200, {"triage": "UA"}), (malaise, 200, {}), (malaise, None, None)]
    rows += [(speaks | {"grounds": ["hanging"]}, None, None)]
    events = story("SECRET-12", (0, "call.received", severe | {"exercise": True}))
    for number, (call, departure, bilan) in enumerate(rows):
        unit = {"unit": "VSAV SECRET"}
        steps = [(0, "call.received", call), (30, "transfer.started", {})]
        steps += [(40, "transfer.accepted", {})]
        if departure == 200:
            steps += [(180, "regulation.decided", {"decision": "send_sis", "nature": "carence"})]
        if departure:
            steps += [(departure, "departure.triggered", {"units": [unit["unit"]]})]
            steps += [(300, "unit.status", unit | {"status": "01"})]
        if bilan is not None:
            steps += [(600, "unit.status", unit | {"status": "02"})]
            steps += [(900, "bilan.sent", unit | bilan | {"note": "SECRET"})]
            steps += [(1020, "regulation.decided", {"decision": "transport"})]
        events += story(f"SECRET-{number}", *steps)
    return events
