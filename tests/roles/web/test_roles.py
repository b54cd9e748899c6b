"""Each role's limits, and an attempt to cross every one."""

import re

import pytest

from gateway.errors import GatewayError
from gateway.roles.web import access, audit
from tests.roles.web.harness import NEIGHBOURS, make_site, problem
from tests.support.command import gateway
from tests.support.site import live
from tests.support.stories import ARREST

PEOPLE = {"operator", "regulator"}
READERS = {"partner", "board", *PEOPLE}
WATCHERS = {"wall", *READERS}
ROLES = {"auditor", *WATCHERS}
ALLOWED = {
    "GET status": ROLES,
    "POST session": ROLES,
    "DELETE session": ROLES,
    "GET cases": WATCHERS,
    "GET alerts": WATCHERS,
    "GET queue": WATCHERS,
    "GET protocol": WATCHERS,
    "GET protocol/search?q=chute": WATCHERS,
    "POST triage": WATCHERS,
    "GET cases?q=rue": READERS,
    "GET cases/{case_id}": READERS,
    "POST alerts/{alert_id}/acknowledge": READERS,
    "POST alerts/{alert_id}/shelve": PEOPLE,
    "POST acts": PEOPLE,
    "POST events": {"partner"},
    "GET inbox": {"partner"},
    "GET inbox/stream": {"partner"},
    "GET audit": {"auditor"},
}
SECRET = "SENTINELLE"
PATIENT = {"location": "12 rue des Lilas", "caller": {"name": "Mme Exemple", "phone": "0639981234"}}


async def test_every_route_refuses_every_role_that_is_not_listed_for_it(start):
    async with start() as web:
        await web.send(live("call.received", 70, **ARREST))
        [alert] = await web.alerts("cta", 1)
        paths = (await web.http.get("/openapi.json")).json()["paths"]
        routes = {f"{m.upper()} {path[4:]}" for path, methods in paths.items() for m in methods}
        assert routes == {route.partition("?")[0] for route in ALLOWED}

        body = live("transfer.accepted", source="crra", seconds=1, reason="essai")
        for route, allowed in ALLOWED.items():
            method, path = route.format(case_id="c1", alert_id=alert["raised"]["alert_id"]).split()
            for role in ROLES:
                given = {"headers": web.headers("crra", role), "json": body}
                async with web.http.stream(method, f"/v1/{path}", **given) as response:
                    assert response.is_success == (role in allowed), (route, role)
                    assert response.is_success or response.status_code == 403


async def test_only_a_regulator_decides_and_each_side_keeps_to_its_own_acts(start):
    decision = {"id": "1", "type": "regulation.decided", "case_id": "c1", "decision": "no_sis"}
    async with start() as web:
        await web.send(live("call.received", **ARREST))
        for who in "crra:operator", "cta:operator":
            for by in "regulator", "health_officer":
                refused = await web.post(who, "acts", decision | {"by": by})
                assert "only a regulator" in problem(refused, 403)
        for who, kind in [
            ("crra:regulator", "departure.triggered"),
            ("crra:regulator", "request.answered"),
            ("crra:regulator", "message.relayed"),
            ("crra:regulator", "alert.cleared"),
            ("cta:operator", "bilan.acknowledged"),
            ("cta:operator", "alert.acknowledged"),
        ]:
            problem(await web.post(who, "acts", decision | {"type": kind}), 403)
        problem(await web.post("crra:regulator", "acts", decision | {"type": ["x"]}), 422)
        for whose in {}, {"territory": "north"}:
            problem(await web.post("crra-south:regulator", "acts", decision, **whose), 404)
        await web.settled()
        assert not await web.inbox("cta", "regulation.decided")
        with pytest.raises(GatewayError, match="a regulator belongs to a CRRA"):
            web.token("cta", "regulator")


async def test_nobody_signs_with_another_name(start):
    forged = {"operator": "Dr Autre", "source": "cta", "time": "2026-01-01T00:00:00Z"}
    async with start() as web:
        await web.send(live("call.received", 70, **ARREST))
        [alert] = await web.alerts("cta", 1)
        path = f"alerts/{alert['raised']['alert_id']}"
        await web.post("crra:board", f"{path}/acknowledge", forged)
        await web.post("crra:operator", f"{path}/shelve", forged | {"seconds": 9, "reason": "vu"})
        await web.act("crra:operator", "transfer.accepted", **forged, Operator="Dr Autre")
        sent = [one for one in await web.inbox("cta") if one["source"] != "gateway"]
        assert [(one["source"], one["operator"]) for one in sent] == [
            ("crra", "board of crra"),
            ("crra", "operator of crra"),
            ("crra", "operator of crra"),
        ]
        assert forged["time"] not in {one["time"] for one in sent}
        # A system has signed in its own users.
        answer = await web.post("cta", f"{path}/acknowledge", {"operator": "Poste 2"})
        assert answer.json()["acknowledgements"][-1]["operator"] == "Poste 2"


@pytest.mark.parametrize("withhold", [False, True])
async def test_what_the_crra_writes_crosses_only_as_the_territory_allows(start, withhold):
    settings = NEIGHBOURS.replace("north = {}", f"north.withhold_text = {str(withhold).lower()}")
    free = {"note": "LIBRE", "inconnu": "LIBRE", "age": "LIBRE"}
    async with start(settings) as web:
        await web.send(
            live("call.received", 70, source="crra", medical_note=SECRET, **ARREST, **free),
            live("call.updated", source="crra", location={"address": "1 rue A", "etage": "LIBRE"}),
            live("case.requalified", source="crra", nature="carence", reason="LIBRE"),
            live("transfer.started", source="crra", partner="cta-south"),
        )
        [alert, *_] = (await web.get("crra", "alerts")).json()["alerts"]
        path = f"alerts/{alert['raised']['alert_id']}"
        await web.post("crra:operator", f"{path}/shelve", {"seconds": 60, "reason": "LIBRE"})
        await web.post("crra", "events", live("unit.status", source="crra", status=SECRET))
        await web.settled()
        paths = "inbox", "cases", "cases?q=rue", "cases/c1", "alerts", "queue", "status"
        for partner in "cta", "cta-south":
            headers = web.headers(partner)
            seen = [(await web.http.get(f"/v1/{path}", headers=headers)).text for path in paths]
            seen = "".join([*seen, (await web.post(partner, f"{path}/acknowledge", {})).text])
            assert "1 rue A" in seen
            assert SECRET not in seen.upper()
            assert ("LIBRE" in seen.upper()) != withhold
            for words in SECRET, "LIBRE":
                assert (await web.get(partner, "cases", q=words)).json()["total"] == 0
        entries = (await web.get("cta", "cases/c1")).json()["entries"]
        assert entries[0]["withheld"]
        assert SECRET in (await web.get("crra", "cases/c1")).text


async def test_a_wall_shows_nothing_personal_and_an_auditor_sees_who_did_read_it(start):
    async with start() as web:
        await web.send(
            live("call.received", 70, id="call", **ARREST, **PATIENT),
            live("transfer.started"),
            live("bilan.sent", id="bilan", unit="VSAV 1", vitals={"FC": 150}),
            live("call.received", source="cta-south", case_id="south", **PATIENT),
        )
        for path in "cases", "alerts", "queue", "status":
            assert not re.search("Lilas|Exemple|0639", (await web.get("crra:wall", path)).text)
        assert (await web.get("crra:auditor", "audit")).json()["total"] == 0

        await web.get("cta:operator", "cases/c1")
        await web.get("crra:regulator", "cases/c1")
        await web.get("cta:board", "cases", q="06 39 98 12 34")
        await web.get("crra-south", "cases/south")
        auditor = await web.client("crra", "auditor")
        records = (await auditor.audit(case_id="c1")).records[::-1]
        assert [(one.name, one.route, one.event_id, one.content) for one in records] == [
            ("operator of cta", "timeline", "call", "personal"),
            ("regulator of crra", "timeline", "call", "personal"),
            ("regulator of crra", "timeline", "bilan", "clinical"),
            ("board of cta", "search", "", "personal"),
        ]
        assert (await auditor.audit(name="REGULATOR")).total == 2
        assert (await auditor.audit(partner="crra-south")).total == 0
        assert (await auditor.audit(name="auditor")).total == 4
        with access.opened(web.config) as db:
            assert len([*audit.trail(db, audit.Filter(partner="crra-south"))]) == 1


def test_the_command_gives_roles_to_named_people(tmp_path):
    make_site(tmp_path)
    refused = gateway("token", "create", "crra", "--role", "regulator", cwd=tmp_path)
    assert (refused.returncode, refused.stdout) == (2, "")
    assert "--name" in refused.stderr
    gateway("token", "create", "crra", "--role", "Regulator", "--name", "Dr Été", cwd=tmp_path)
    assert re.search("regulator +valid .* Dr Été", gateway("token", "list", cwd=tmp_path).stdout)
