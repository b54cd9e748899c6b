"""The real roles, in the test's own process, behind a real socket."""

import sqlite3
import uuid
from contextlib import AsyncExitStack, asynccontextmanager, closing

import httpx

from gateway.client import Client
from gateway.roles import ingest
from gateway.roles.rules import role as rules
from gateway.roles.web import access, index, role
from gateway.runtime.runner import running
from tests.support.site import Site
from tests.support.waiting import until

QUICK = "timers.grace_seconds = 0\ntimers.heartbeat_seconds = 0.5\n"
NEIGHBOURS = """
territories = {north = {}, south = {}}
partners.cta = {side = "cta", territory = "north"}
partners.crra = {side = "crra", territory = "north"}
partners.cta-south = {side = "cta", territory = "south"}
partners.crra-south = {side = "crra", territory = "south"}
"""
ALL_ROLES = (ingest.run, rules.run, role.run)


def make_site(folder, settings="", bootstrap=None):
    return Site(folder, bootstrap, QUICK + settings)


def escalating_at_once(folder):
    """Settings for one territory, whose critical alerts climb their first step after a second."""
    steps = "escalation: {steps: [{after: 1 s, to: room_chief}], basis: local_default}"
    head = 'format: 1\nname: quick\nversion: "1"\ntitle: Essai\nextends: fr-national'
    (folder / "quick.yaml").write_text(f"{head}\n{steps}\n")
    return 'territories.default.pack = "quick.yaml"\n'


class Web:
    def __init__(self, context, stack, http):
        self.context = context
        self.config = context.config
        self.url = context.addresses["web"]
        self.http = http
        self._stack = stack
        self._tokens = {}

    def token(self, partner, role="partner"):
        if (partner, role) not in self._tokens:
            name = None if role == "partner" else f"{role} of {partner}"
            self._tokens[partner, role] = access.create_token(self.config, partner, role, name)[1]
        return self._tokens[partner, role]

    def headers(self, partner, role="partner"):
        return {"Authorization": f"Bearer {self.token(partner, role)}"}

    async def client(self, partner, role="partner", **options):
        client = Client(self.url, self.token(partner, role), **options)
        return await self._stack.enter_async_context(client)

    async def get(self, who, path, /, **query):
        """`who` is a partner, or "partner:role"."""
        headers = self.headers(*who.split(":"))
        return await self.http.get(f"/v1/{path}", params=query, headers=headers)

    async def post(self, who, path, body, /, **query):
        given = {"json": body} if isinstance(body, dict | list) else {"content": body}
        headers = self.headers(*who.split(":"))
        return await self.http.post(f"/v1/{path}", params=query, headers=headers, **given)

    async def send(self, *events):
        """Each as its source, in turn, and returns once the board could show them."""
        for event in events:
            assert (await self.post(event["source"], "events", event)).status_code == 202
            await self.settled()

    async def act(self, who, type, case_id="c1", **fields):
        """Returns the event, once the board could show it."""
        body = {"id": uuid.uuid4().hex, "type": type, "case_id": case_id} | fields
        response = await self.post(who, "acts", body)
        assert response.status_code == 202, response.text
        await self.settled()
        return response.json()["event"]

    async def inbox(self, partner, type=None):
        page = (await self.get(partner, "inbox", limit=1000)).json()
        return [one["event"] for one in page["deliveries"] if type in (None, one["event"]["type"])]

    async def queue(self, who):
        return (await self.get(who, "queue")).json()["items"]

    async def settled(self):
        log, topics = self.context.log, self.context.topics

        async def read(group, names):
            return await log.end_offsets(names) == await log.committed(topics.group(group), names)

        async def copied():
            ends = await log.end_offsets([topics.journal])
            with closing(sqlite3.connect(self.config.data_file(index.FILE))) as db:
                held = dict(db.execute("SELECT part, next FROM offsets"))
            return all(held.get(partition.number, -1) >= end for partition, end in ends.items())

        await self.get(next(iter(self.config.partners)), "status")  # The copy is then open.
        await until(lambda: read("ingest", self.context.inputs), "ingest")
        await until(lambda: read("rules", [topics.events]), "rules")
        await until(copied, "the copy of the journal")

    async def alerts(self, partner, count):
        async def enough():
            page = (await self.get(partner, "alerts")).json()
            return page if page["total"] == count else None

        return (await until(enough, f"{count} open alerts"))["alerts"]


@asynccontextmanager
async def serving(config, roles=ALL_ROLES):
    async with running(config, roles) as context, AsyncExitStack() as stack:
        url = await until(lambda: context.addresses.get("web"), "the web role")
        # With no certificate to check, loading the system's authorities would only take time.
        http = await stack.enter_async_context(
            httpx.AsyncClient(base_url=url, timeout=60, verify=False)
        )
        yield Web(context, stack, http)


def problem(response, status):
    """The detail of a well-formed problem of that status."""
    assert response.status_code == status, response.text
    assert response.headers["content-type"] == "application/problem+json"
    assert response.json()["status"] == status
    return response.json()["detail"]


def kinds(deliveries):
    return [one["event"]["type"] for one in deliveries]


def on_port(config, url):
    """To start again where an earlier server listened."""
    web = config.web.model_copy(update={"port": httpx.URL(url).port})
    return config.model_copy(update={"web": web})
