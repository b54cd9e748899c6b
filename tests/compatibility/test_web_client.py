"""The client of 0.1.0, which validates strictly, against all that this release can say."""

import asyncio
import json
import subprocess
import sys
from datetime import UTC, datetime

from benchmarks import released
from gateway.events import EventRejected
from gateway.log.records import Rejected
from gateway.runtime.backlog import Wait
from gateway.runtime.delivery import refusals
from tests.roles.web.harness import escalating_at_once, make_site, serving
from tests.support.site import live
from tests.support.stories import ARREST
from tests.support.waiting import until

PROGRAM = """
import asyncio, json, sys
from gateway import events
from gateway.client import Client

assert "case.linked" not in events.EVENT_TYPES, "this is not the released code"

async def main(url, token, board, event):
    async with Client(url, token) as client, Client(url, board) as desk:
        types, cursor = set(), "v1.0"
        while (page := await client.inbox(cursor, limit=7)).deliveries:
            types |= {one.event.type for one in page.deliveries}
            cursor = page.cursor
        for case in (await client.cases(state="all")).cases:
            timeline = await desk.timeline(case.case_id, case.territory)
            types |= {entry.event.type for entry in timeline.entries}
        alerts = (await desk.alerts()).alerts
        assert (await desk.acknowledge(alerts[0].raised.alert_id, "Poste 2")).acknowledgements
        assert (await client.triage(findings={"speaks": False, "breathes": False})).advice
        assert (await client.publish(json.loads(event))).accepted == 1
        assert (await anext(client.follow())).cursor
        troubles = (await desk.status()).troubles
    print(json.dumps({"types": sorted(types), "troubles": troubles}))

asyncio.run(main(*sys.argv[1:]))
"""
OWN = 'partners = {cta = {side = "cta", own_numbers = true}, crra.side = "crra"}'


def untidy_day():
    same = {"location": "1 rue Fictive", "caller": "0639981234"} | ARREST
    samu = {"source": "crra", "case_id": "s1"}
    return [
        live("call.received", 400, **same, age="?!", rescue=True),
        live("call.received", 390, **samu, **same, medical_note="x"),
        live("case.linked", 380, **samu, other_case_id="c1", other_partner="cta"),
        live("case.unlinked", 370, **samu, other_case_id="c1", other_partner="cta"),
        live("case.linked", 360, **samu, other_case_id="c1", other_partner="cta"),
        live("regulation.decided", 350, **samu, decision="send_sis", arrive_within=600),
        live("request.answered", 340, answer="refused", reason="aucun engin"),
        live("case.requalified", 330, **samu, nature="carence"),
        live("bilan.sent", 320, unit="VSAV 1", colour="red", vitals={"FC": 150}),
        live("call.received", 300, case_id="c2", **ARREST),
    ]


async def test_the_released_client_reads_new_events_and_troubles(tmp_path, monkeypatch):
    async with serving(make_site(tmp_path, escalating_at_once(tmp_path) + OWN).config) as web:
        await web.send(*untidy_day())
        [escalated, *_] = await until(lambda: web.inbox("cta", "alert.escalated"))
        await (await web.client("crra", "operator")).shelve(escalated["alert_id"], 60, "vu")
        fields = {"reason": "hub_refused", "detail": "RC-RI", "partner": "cta"}
        notice = EventRejected(id="h", case_id="c1", time=datetime.now(UTC), **fields)
        await web.context.log.append([*refusals(web.context, Rejected(notice, None, b""))])
        await web.settled()
        stall = Wait("ingest", "in.cta", "cta", 20, True)
        monkeypatch.setattr(type(web.context.backlog), "overdue", [stall])

        for partner in "cta", "crra":
            event = json.dumps(live("call.updated", source=partner, age="45 ans"))
            tokens = web.token(partner), web.token(partner, "board")
            done = await asyncio.to_thread(
                subprocess.run,
                [sys.executable, "-c", PROGRAM, web.url, *tokens, event],
                cwd=released.tree(),
                capture_output=True,
                text=True,
            )
            assert done.returncode == 0, done.stderr
            seen = json.loads(done.stdout)
            assert "rules_stalled" in seen["troubles"]
            new = {"case.linked", "case.unlinked", "case.requalified", "link.suggested"}
            new |= {"request.answered", "alert.shelved", "alert.escalated"}
            assert new <= set(seen["types"])
