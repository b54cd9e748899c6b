"""The hub role against a real RabbitMQ, with mutual TLS and SASL EXTERNAL."""

import asyncio
import json
import signal
from contextlib import asynccontextmanager
from datetime import UTC, datetime

import pytest
import trustme

from gateway.log import LogError
from gateway.log.records import JournalEntry, Rejected
from gateway.roles import ingest
from gateway.roles.hub import role
from gateway.roles.rules import role as rules
from gateway.runtime.runner import running
from tests.formats.hubsante import official
from tests.formats.hubsante import samples as s
from tests.formats.hubsante.samples import FIRE, SAMU, opened
from tests.roles.hub.rabbit import HEALTH_VHOST, HUB, Rabbit
from tests.support.site import Site, live
from tests.support.waiting import until

PARTNERS = f"""
partners.cta.side = "cta"
partners.crra = {{side = "crra", format = "hub-xml", hub_id = "{SAMU}"}}
"""
ARREST = {"place": "home", "findings": {"speaks": False, "breathes": False}}


@pytest.fixture(scope="module")
def broker(tmp_path_factory):
    with Rabbit(tmp_path_factory.mktemp("rabbit"), FIRE) as started:
        yield started


@pytest.fixture
async def rabbit(broker):
    async with broker.seat() as hub:
        await hub.empty_queues()
    return broker


@pytest.fixture
def site(tmp_path, rabbit):
    return Site(tmp_path, settings=rabbit.settings() + PARTNERS)


@asynccontextmanager
async def serving(site, roles=(ingest.run, rules.run, role.run)):
    async with running(site.config, roles) as context:
        site.log = context.log
        await until(lambda: "hub" in context.readiness, "the hub role")
        yield context


def now():
    return datetime.now(UTC).isoformat(timespec="seconds")


def from_samu(payload, **envelope):
    return s.wrap(payload, SAMU, now(), **envelope)


def metric(context, name, **labels):
    return context.registry.get_sample_value(f"gateway_hub_{name}", labels)


async def test_a_call_on_kafka_comes_out_as_an_rc_eda_whose_rc_ref_completes_the_transfer(
    tmp_path, rabbit, kafka
):
    official.folder()
    site = Site(tmp_path, kafka, rabbit.settings() + PARTNERS)
    async with site.connected(), rabbit.seat() as hub:
        with site.serving("ingest", "rules", "hub") as served:
            await site.send(live("call.received", case_id="99-1", **ARREST))
            sent = await hub.take()
            official.validate(sent.body)
            assert (sent.exchange, sent.routing_key) == ("hubsante", FIRE)
            assert (sent.content_type, sent.delivery_mode) == ("application/xml", 2)
            case = opened(sent.body)
            assert (case.kind.name, case.sender, case.recipient) == ("RC-EDA", FIRE, SAMU)
            assert case.payload["qualification"]["healthMotive"]["code"] == "M01.01"

            await hub.deliver(from_samu(s.reference(case.distribution_id), kind="Ack"), "ack")
            (accepted,) = await site.expect("cta", "transfer.accepted")
            assert (accepted.case_id, accepted.source) == ("99-1", "crra")
            await until(lambda: transfer_rules(site), "both transfer deadlines to be met")
            assert served.metric("gateway_hub_sent_total", kind="RC-EDA") == 1
            assert served.get("/readyz").status_code == 200
            assert served.stop() == 0
            assert served.logs()


async def transfer_rules(site):
    journal = [JournalEntry.from_record(r).event for r in await site.records(site.topics.journal)]
    met = {e.rule for e in journal if e.type == "deadline.updated" and e.state == "met"}
    return met >= {"transfer_missing", "transfer_unanswered"}


async def test_a_case_from_the_hub_is_stored_answered_and_followed_up(site, rabbit):
    async with serving(site) as context, rabbit.seat() as hub:
        message = from_samu(s.case(motive="M01.01", creation=now()))
        await hub.deliver(s.xml(message).encode())
        await hub.deliver(message)  # The Hub may deliver twice.
        receipt = {"distributionID": f"{SAMU}_1", "step": "RECU"}
        assert opened((await hub.take()).body).payload == receipt
        await until(lambda: metric(context, "received_total", kind="RC-EDA", result="ok") == 2)
        await site.expect("cta", "departure.requested")
        await site.send(
            live("transfer.accepted", source="cta", case_id=s.CASE),
            live("departure.triggered", case_id=s.CASE, units=["VSAV1"]),
        )
        # The second receipt is one with the first if both were queued in the same second.
        while (answer := opened((await hub.take()).body).payload) == receipt:
            pass
        assert answer == receipt | {"step": "INTEGRE"}
        vehicles = opened((await hub.take()).body).payload
        assert (vehicles["caseId"], vehicles["resource"][0]["resourceId"]) == (s.CASE, s.VSAV)
        assert len(await site.expect("cta", "call.received")) == 1


async def test_what_is_refused_is_kept_and_answered_with_the_hubs_code(site, rabbit):
    stranger = s.wrap(s.case(), "fr.health.samu000")
    async with serving(site), rabbit.seat() as hub:
        await hub.deliver(b"\xff not a message")
        await hub.deliver(stranger)
        await hub.deliver(from_samu(s.error("unknown"), kind="Error"), "info")
        await hub.deliver(from_samu({"emsi": {}}, number=7))
        errors = [opened((await hub.take()).body) for _ in range(2)]
        assert [(e.recipient, e.answers, e.payload["errorCode"]["statusCode"]) for e in errors] == [
            ("fr.health.samu000", "fr.health.samu000_1", 703),
            (SAMU, f"{SAMU}_7", 301),
        ]

        async def all_kept():
            kept = await site.records(site.topics.rejected)
            return len(kept) == 4 and [Rejected.from_record(record).payload for record in kept]

        assert json.dumps(stranger).encode() in await until(all_kept)


async def test_a_case_that_the_hub_could_not_deliver_raises_an_alert(tmp_path, rabbit):
    (tmp_path / "quick.yaml").write_text(
        "format: 1\nname: quick\nversion: '1'\ntitle: Quick\nextends: fr-national\n"
        "rules:\n  transfer_unanswered:\n    delay: 1 s\n"
    )
    settings = rabbit.settings() + PARTNERS + 'territories.default.pack = "quick.yaml"'
    site = Site(tmp_path, settings=settings)
    async with serving(site) as context, rabbit.seat() as hub:
        await site.send(live("call.received", place="home"))
        case = opened((await hub.take()).body)
        await hub.deliver(s.wrap(s.error(case.distribution_id), HUB, now(), kind="Error"), "info")
        (alert,) = await site.expect("cta", "alert.raised")
        assert alert.rule == "transfer_unanswered"
        assert metric(context, "failures_total", code="500") == 1
        (notice,) = await site.expect("cta", "event.rejected")
        assert (notice.reason, notice.case_id, notice.hub_code) == ("hub_refused", "c1", 500)
        journal = [JournalEntry.from_record(r) for r in await site.records(site.topics.journal)]
        assert [entry.recipients for entry in journal if entry.event == notice] == [("cta",)]


async def test_nothing_is_acknowledged_before_it_is_durable(site, rabbit, monkeypatch):
    attempts = []

    async def refuse(messages):
        attempts.append(messages)
        raise LogError("the disk is full")

    async with rabbit.seat() as hub:
        async with serving(site, [role.run]) as context:
            monkeypatch.setattr(context.log, "append", refuse)
            await hub.deliver(from_samu(s.case()))
            await until(lambda: len(attempts) >= 2, "a second delivery")
        await until(lambda: hub.ready(f"{FIRE}.message"), "the message to be back in its queue")
        assert await hub.ready("dispatch") == 0
        async with serving(site):
            await site.expect("cta", "call.received")
            assert opened((await hub.take()).body).answers == f"{SAMU}_1"


async def test_a_message_without_a_confirm_waits_across_a_restart(site, rabbit):
    async with rabbit.seat() as hub:
        dispatch = await hub.channel.get_queue("dispatch")
        await dispatch.unbind("hubsante", "#")
        try:
            async with serving(site) as context:
                await site.send(live("call.received", place="home"))
                await until(lambda: "no route" in (context.readiness["hub"]() or ""))
                assert (
                    metric(context, "outbox"),
                    metric(context, "sent_total", kind="RC-EDA"),
                ) == (1, 0)
        finally:
            await dispatch.bind("hubsante", "#")
        async with serving(site):
            assert opened((await hub.take()).body).action == "Report"
            await site.expect("crra", "transfer.started")
            assert await hub.ready("dispatch") == 0


async def test_a_standby_with_an_empty_disk_takes_over_in_mid_case(tmp_path, rabbit, kafka):
    site = Site(tmp_path, kafka, rabbit.settings() + PARTNERS)
    (tmp_path / "elsewhere").mkdir()
    elsewhere = Site(tmp_path / "elsewhere")
    elsewhere.file.write_text(site.file.read_text())
    call = live("call.received", location="1 rue Fictive", **ARREST)
    async with (
        site.connected(),
        rabbit.seat() as hub,
        running(site.config, [ingest.run, rules.run]),
    ):
        with site.serving("hub") as first:
            await site.send(call, live("departure.triggered", units=["VSAV 1"]))
            told = {opened((await hub.take()).body).distribution_id for _ in range(2)}
            with elsewhere.serving("hub") as second:
                await asyncio.to_thread(second.logged, "partitions assigned")
                assert second.metric("gateway_hub_active") == 0
                assert second.get("/readyz").status_code == 200
                first.stop(signal.SIGKILL)
                await site.send(
                    live("call.updated", note="Porte bleue"),
                    live("unit.status", unit="VSAV 2", status="01"),
                    live("case.closed", reason="cancelled"),
                )
                update, vehicles, cancel = [await next_new(hub, told) for _ in range(3)]
                assert second.metric("gateway_hub_active") == 1
    assert (update.action, cancel.action) == ("Update", "Cancel")
    assert update.payload["location"]["detailedAddress"]["complete"] == "1 rue Fictive"
    assert [one["name"] for one in vehicles.payload["resource"]] == ["VSAV 1", "VSAV 2"]


async def next_new(hub, told):
    """After a crash a message may come again, under the same id."""
    while (message := opened((await hub.take()).body)).distribution_id in told:
        pass
    told.add(message.distribution_id)
    return message


async def test_each_partner_is_reached_on_its_own_virtual_host(tmp_path, rabbit):
    other = "fr.health.samu991"
    more = f"""
        partners.other = {{side = "crra", format = "hub-json", hub_id = "{other}", hub_vhost = "{HEALTH_VHOST}"}}
        partners.away = {{side = "crra", format = "hub-json", hub_id = "fr.health.x", hub_vhost = "none"}}
    """  # noqa: E501
    site = Site(tmp_path, settings=rabbit.settings() + PARTNERS + more)
    async with serving(site) as context, rabbit.seat() as one, rabbit.seat(HEALTH_VHOST) as two:
        await site.send(live("call.received", place="home"))
        assert [opened((await hub.take()).body).recipient for hub in (one, two)] == [SAMU, other]
        await two.deliver(s.wrap(s.case(creation=now()), other, now()))
        assert opened((await two.take()).body).answers == f"{other}_1"
        assert "not connected to the Hub (none)" in context.readiness["hub"]()
        assert metric(context, "connected") == 0


async def test_a_certificate_of_another_authority_gets_no_connection(site, rabbit, tmp_path):
    forged = trustme.CA().issue_cert(FIRE, common_name=FIRE)
    forged.private_key_and_cert_chain_pem.write_to_path(tmp_path / "other.pem")
    hub = site.config.hub.model_copy(update={"cert_file": tmp_path / "other.pem"})
    site.config = site.config.model_copy(update={"hub": hub})
    async with serving(site, [role.run]) as context:
        await until(lambda: "Error" in (context.readiness["hub"]() or ""), "the refusal")
        assert metric(context, "connected") == 0


async def test_it_reconnects_after_the_broker_dies_and_loses_nothing(site, rabbit):
    async with serving(site) as context:
        await until(lambda: metric(context, "connected"))
        await asyncio.to_thread(rabbit.stop, signal.SIGKILL)
        await until(lambda: context.readiness["hub"](), "the loss to show")
        await site.send(live("call.received", case_id="99-2", place="home"))
        await site.expect("crra", "call.received")
        await asyncio.to_thread(rabbit.start)
        async with rabbit.seat() as hub:
            case = opened((await hub.take()).body)
            assert case.payload["caseId"] == f"{FIRE}.gw.99-2"
            await hub.deliver(from_samu(s.reference(case.distribution_id), kind="Ack"), "ack")
            await site.expect("cta", "transfer.accepted")
        assert context.readiness["hub"]() is None
