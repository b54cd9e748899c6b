"""Writes what a site stores under this release: python -m tests.compatibility.make_sample

Run it when a stored format gets a new version, and keep the older samples as they are.
"""

import asyncio
import json
from pathlib import Path

from gateway import __version__
from gateway.client import Client
from gateway.config import load_config
from gateway.events import EVENT_TYPES
from gateway.log import Message
from gateway.log.reading import read_all
from gateway.log.records import JournalEntry
from gateway.roles import ingest
from gateway.roles.rules import role as rules
from gateway.roles.web import access
from gateway.roles.web import role as web
from gateway.runtime.runner import running
from tests.support.stories import ARREST, document
from tests.support.waiting import until

FILES = {
    "gateway.toml": """\
version = 1
data_dir = "."
monitoring.port = 0
web.port = 0
timers.grace_seconds = 0
retention = {case_hours = 876000, transit_days = 36500, journal_days = 36500, rejected_days = 36500}
territories.63 = {pack = "pack.yaml", timezone = "Europe/Paris", language = "fr"}
partners.cta = {side = "cta", format = "json"}
partners.crra = {side = "crra", format = "avro"}
""",
    "pack.yaml": """\
format: 1
name: sample
version: "1"
title: Exemple
extends: sdis91
rules:
  transfer_unanswered: {delay: 45 s}
escalation:
  steps: [{after: 1 s, to: room_chief}]
""",
    "mapping.toml": """\
version = 1
columns = {case_id = "N° inter", time = ["Date", "Heure"], type = "Événement", place = "Lieu"}
defaults.source = "cta"
values.type.Appel = "call.received"
values.place."Voie publique" = "public_road"
""",
    "export.csv": "N° inter;Date;Heure;Événement;Lieu\n1;02/03/2026;10:00;Appel;Voie publique\n",
}
CALL = document(
    "call.received", id="call", location="1 rue Fictive", caller="0639980001", floor=3, **ARREST
)
EVERY_TYPE = [
    document(type, 10 * number, case_id="whole", **fields)
    for number, (type, fields) in enumerate(
        {
            "call.received": {
                "place": "public_road",
                "caller": "0639980001",
                "measures": {"pain": 2},
                "age": 40,
            },
            "call.updated": {"findings": {"speaks": True, "choking": None}},
            "transfer.started": {},
            "transfer.accepted": {"source": "crra"},
            "alert.acknowledged": {"alert_id": "none", "operator": "poste 1"},
            "message.relayed": {"kind": "RC-EDA", "content": "{}", "clinical": False},
            "bilan.sent": {"unit": "V", "colour": "white", "vitals": {"pulse": 80, "bp": "12/8"}},
            "departure.triggered": {"units": ["V"]},
            "unit.status": {"unit": "V", "status": "01"},
            "bilan.acknowledged": {"source": "crra"},
            "regulation.decided": {"source": "crra", "decision": "transport"},
            "victim.outcome": {"unit": "V", "outcome": "transported", "destination": "CH"},
            "request.answered": {"answer": "deferred", "arrive_within": 3600},
            "alert.shelved": {"alert_id": "none", "seconds": 600, "reason": "vu"},
            "case.linked": {"other_case_id": "twin"},
            "case.unlinked": {"other_case_id": "twin"},
            "case.requalified": {"nature": "carence"},
            "case.closed": {},
        }.items()
    )
]


async def _run(folder, messages, is_done, token, **overrides):
    config = load_config(folder / "gateway.toml", **overrides)
    async with running(config, [ingest.run, rules.run, web.run]) as context:
        for message in messages:
            topic = context.topics.input(message["source"])
            await context.log.append([Message(topic, None, json.dumps(message).encode())])
        url = await until(lambda: context.addresses.get("web"))
        async with Client(url, token) as client:

            async def done():
                page = await client.inbox()
                return is_done([delivery.event for delivery in page.deliveries]) and page

            cursor = (await until(done)).deliveries[-1].cursor
        return cursor, [one async for one in read_all(context.log, context.topics.journal)]


async def make(folder):
    folder.mkdir(parents=True)
    for name, content in FILES.items():
        (folder / name).write_text(content)
    _, token = access.create_token(load_config(folder / "gateway.toml"), "crra", "partner")

    def raised(events):
        """The last alert of case c1 has escalated."""
        steps = (e for e in events if e.type == "alert.escalated" and e.case_id == "c1")
        return any((step.rule, step.step) == ("help_not_arrived", 1) for step in steps)

    await _run(folder, [*EVERY_TYPE, CALL, document("unit.status")], raised, token)
    # Then a timer is left running, for the next release to fire.
    conference = document("transfer.started", 200, id="conference")
    cursor, journal = await _run(
        folder,
        [conference],
        lambda events: any(event.id == "conference" for event in events),
        token,
        timers={"grace_seconds": 5},
    )

    records = {}
    for record in journal:
        event = JournalEntry.from_record(record).event
        records.setdefault(event.type, [record.value.hex(), json.loads(event.to_json())])
    assert records.keys() == EVENT_TYPES.keys()
    facts = {"token": token, "cursor": cursor, "avro": records}
    (folder / "facts.json").write_text(json.dumps(facts, indent=1, ensure_ascii=False) + "\n")


if __name__ == "__main__":
    sample = Path(__file__).with_name("samples") / __version__ / "site"
    asyncio.run(make(sample))
    for lock in sample.glob("*.lock"):
        lock.unlink()
