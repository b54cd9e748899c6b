"""What befalls a web replica."""

import shutil
import time
from contextlib import asynccontextmanager
from pathlib import Path

import httpx

from gateway.log.reading import read_all
from gateway.roles.web import access
from tests.chaos.faults.base import fault
from tests.support.waiting import until


def _config(stage, replica):
    return stage.config.model_copy(update={"data_dir": Path(f"{replica.name}-data")})


@asynccontextmanager
async def _client(replica, secret):
    url = replica.url("the API and the board are served")
    headers = {"Authorization": f"Bearer {secret}"}
    async with httpx.AsyncClient(base_url=f"{url}/v1", headers=headers, timeout=60) as http:
        yield http


async def _answers(replica, secret, status, path="/status"):
    async def answer():
        found = await http.get(path)
        return found.status_code == status and found

    async with _client(replica, secret) as http:
        return (await until(answer, f"{replica.name} to answer {status} on {path}")).json()


@fault("web replica lost with its disk")
async def lose_web_replica(stage):
    """Its tokens, revocations, audit trail and inbox cursors hold on a brand new replica."""
    traffic, (lost, survivor) = stage.traffic, stage.fleet.alive("web")
    config = _config(stage, lost)
    (_, cad), (_, auditor), (revoked_id, revoked), (_, samu) = (
        access.create_token(config, partner, role, f"{role} of {partner}")
        for partner, role in [("cta", "partner"), ("crra", "auditor"), *[("crra", "partner")] * 2]
    )
    await _answers(survivor, revoked, 200)
    with access.opened(config) as db:
        access.revoke(db, revoked_id)
    await _answers(survivor, revoked, 401)
    cursor = (await _answers(lost, samu, 200, "/inbox?cursor=latest"))["cursor"]
    call = traffic.call(traffic.name("READ"), departs=True, caller={"name": "Exemple"})
    await _answers(lost, samu, 200, f"/cases/{call.case_id}")
    sent = traffic.note(posted := traffic.closure("cta", "POSTED"))
    async with _client(lost, cad) as http:
        json = {"Content-Type": "application/json"}
        assert (await http.post("/events", content=posted.to_json(), headers=json)).is_success
    sent.confirmed = time.time()

    async def audited():
        records = read_all(stage.site.log, stage.topics.audit)
        return any([call.case_id.encode() in record.value async for record in records])

    await until(audited, "the read to reach the log")
    await lost.end()
    shutil.rmtree(config.path(config.data_dir))
    await stage.recover()

    new = stage.fleet.alive("web")[-1]
    await _answers(new, samu, 200)
    await _answers(new, revoked, 401)

    async def remembered():
        return (await _answers(new, auditor, 200, f"/audit?case_id={call.case_id}"))["records"]

    await until(remembered, "the audit trail")
    awaited = {call.case_id, posted.case_id}
    while awaited:
        page = await _answers(new, samu, 200, f"/inbox?cursor={cursor}&limit=1000&wait=1")
        awaited -= {delivery["event"]["case_id"] for delivery in page["deliveries"]}
        cursor = page["cursor"]
