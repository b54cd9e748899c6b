"""The push role, against receivers on loopback."""

import signal
import ssl
from base64 import b64encode
from contextlib import asynccontextmanager

import pytest
import trustme

from gateway.errors import GatewayError
from gateway.log.push_status import PushStatus
from gateway.roles import ingest
from gateway.roles.push import role as push
from gateway.roles.rules import role as rules
from gateway.runtime.runner import running
from tests.roles.push.receiver import SECRET, Receiver
from tests.support.site import Site, live
from tests.support.stories import ARREST
from tests.support.waiting import until

QUICK = "timers.grace_seconds = 0\ntimers.heartbeat_seconds = 0.2\n"
CRRA = 'partner = "crra"'


@asynccontextmanager
async def pushing(folder, settings):
    site = Site(folder, None, QUICK + settings)
    async with running(site.config, [ingest.run, rules.run, push.run]) as context:
        site.log, site.metric = context.log, context.registry.get_sample_value
        yield site


async def failing(site):
    records = await site.records(site.topics.status)
    said = [PushStatus.model_validate_json(r.value) for r in records if r.key == PushStatus.KEY]
    return set(said[-1].failing) if said else None


async def has_all(site, receiver, partner):
    """All of the partner's topic, in its order."""
    delivered = [(event.type, event.id) for event in await site.received(partner)]
    return delivered == [(event["type"], event["id"]) for event in receiver.once_each()] != []


@pytest.mark.parametrize("format", ["json", "avro"])
async def test_a_partner_gets_its_deliveries_signed_in_order_and_no_more(tmp_path, format):
    cta, crra = Receiver(), Receiver()
    settings = cta.settings("cad", 'partner = "cta"') + crra.settings("lrm", CRRA)
    settings += f'partners = {{cta.side = "cta", crra = {{side = "crra", format = "{format}"}}}}'
    async with cta.up(), crra.up(), pushing(tmp_path, settings) as site:
        await site.send(
            *(live("call.received", case_id=f"é{n}", **ARREST) for n in range(20)),
            live("call.received", source="crra", note="3e étage", medical_note="diabète"),
        )
        await site.expect("crra", "triage.assessed", 21)
        await until(lambda: has_all(site, cta, "cta"))
        await until(lambda: has_all(site, crra, "crra"))
    assert "3e étage" in str(cta.taken)
    assert "diabète" not in str(cta.taken)


async def test_a_failure_is_tried_again_under_one_id_and_no_redirect_is_followed(tmp_path, capsys):
    receiver, elsewhere = Receiver(), Receiver()
    moved = f"307 Temporary Redirect\r\nLocation: {elsewhere.url}"
    receiver.answers = ["500 Oops", moved, None, "not HTTP"]
    settings = receiver.settings("lrm", CRRA, "timeout_seconds = 2")
    async with receiver.up(), elsewhere.up(), pushing(tmp_path, settings) as site:
        await site.send(live("call.received", **ARREST))
        await until(lambda: has_all(site, receiver, "crra"))
        assert site.metric("gateway_webhook_failures_total", {"webhook": "lrm"}) >= 4
    assert receiver.requests[:5] == [receiver.taken[0]] * 5
    assert not elsewhere.requests
    assert "private" not in "".join(capsys.readouterr())


async def test_a_dead_endpoint_delays_no_other_and_is_reported(tmp_path):
    refusing, hanging, sound = Receiver(), Receiver(), Receiver()
    hanging.answers = [None]
    settings = refusing.settings("refusing", CRRA) + sound.settings("sound", CRRA)
    settings += hanging.settings("hanging", CRRA, "timeout_seconds = 60")
    async with hanging.up(), sound.up(), pushing(tmp_path, settings) as site:

        def seconds(name):
            return site.metric("gateway_webhook_failing_seconds", {"webhook": name})

        async def reported(names):
            return await failing(site) == names

        await site.send(live("call.received", **ARREST))
        await until(lambda: has_all(site, sound, "crra"))
        await until(lambda: reported({"refusing"}))
        assert not hanging.taken
        assert seconds("refusing") > 0 == seconds("sound")
        async with refusing.up():
            await until(lambda: has_all(site, refusing, "crra"))
            await until(lambda: reported(set()))
            assert seconds("refusing") == 0


async def test_a_message_that_is_too_old_is_dropped_and_counted(tmp_path):
    settings = Receiver().settings("lrm", CRRA, "give_up_hours = 0.0001")
    async with pushing(tmp_path, settings) as site:
        await site.send(live("call.received", **ARREST))
        dropped = "gateway_webhook_messages_total", {"webhook": "lrm", "result": "dropped"}
        await until(lambda: site.metric(*dropped) == 2)


async def test_tls_is_checked_and_either_secret_verifies(tmp_path):
    authority, tls = trustme.CA(), ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    authority.issue_cert("127.0.0.1").configure_cert(tls)
    authority.cert_pem.write_to_path(tmp_path / "ca.pem")
    newer = "whsec_" + b64encode(bytes(range(32))).decode()
    before, after, unknown = Receiver(SECRET, tls), Receiver(newer, tls), Receiver(SECRET, tls)
    settings = unknown.settings("unknown", CRRA)
    for name, one in ("before", before), ("after", after):
        settings += one.settings(name, CRRA, 'ca_file = "ca.pem"', secret=f"{SECRET} {newer}")
    async with before.up(), after.up(), unknown.up(), pushing(tmp_path, settings) as site:
        await site.send(live("call.received", **ARREST))
        await until(lambda: before.taken and after.taken)
        await until(lambda: site.metric("gateway_webhook_failures_total", {"webhook": "unknown"}))
    assert not unknown.requests


async def test_a_receiver_that_is_down_across_a_crash_misses_nothing(tmp_path, bootstrap):
    receiver = Receiver()
    site = Site(tmp_path, bootstrap, QUICK + receiver.settings("lrm", CRRA))
    async with site.connected():
        with site.serving("ingest", "rules", "push") as first:
            await site.send(live("call.received", case_id="before", **ARREST))
            await until(lambda: failing(site), "the first failure")
            first.stop(signal.SIGKILL)
        await site.send(live("call.received", case_id="between", **ARREST))
        with site.serving("ingest", "rules", "push"):
            await site.send(live("call.received", case_id="after", **ARREST))
            await site.expect("crra", "triage.assessed", 3)
            async with receiver.up():
                await until(lambda: has_all(site, receiver, "crra"))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"url": '"http://cad.example/hook"'}, "webhooks.a.url: http:// is not encrypted"),
        ({"url": '"cad.example"'}, "webhooks.a.url: must look like"),
        ({"url": '"https://cad.example:port"'}, "webhooks.a.url: must look like"),
        ({"url": '"https://me:hidden@cad.example"'}, "takes no user or password"),
        ({"secret": '"hidden"'}, "webhooks.a.secret: must be whsec_ and at least 24 bytes"),
        ({"secret": '""'}, "webhooks.a.secret: must be whsec_"),
        ({"partner": '"crr"'}, "webhooks.a.partner: unknown partner 'crr'"),
        ({"partner": None}, "give either partner"),
        ({"roles": '"regulator"'}, "give either partner"),
        ({"partner": None, "roles": '"regulator"', "territory": '"x"'}, "unknown territory 'x'"),
    ],
)
def test_a_wrong_setting_is_named_and_no_secret_is_quoted(tmp_path, change, message):
    table = {"url": '"https://cad.example"', "secret": f'"{SECRET}"', "partner": '"crra"'} | change
    lines = (f"webhooks.a.{name} = {value}" for name, value in table.items() if value)
    with pytest.raises(GatewayError, match=message) as error:
        Site(tmp_path, settings="\n".join(lines))
    assert "hidden" not in str(error.value)


async def test_a_role_that_the_pack_lacks_is_refused_at_the_start(tmp_path):
    with pytest.raises(GatewayError, match=r"webhooks\.a\.roles: .* 'room_cheif'.*room_chief"):
        async with pushing(tmp_path, Receiver().settings("a", 'roles = ["room_cheif"]')):
            await until(lambda: False, "the role to fail")


async def test_each_escalation_step_goes_to_its_role_with_nothing_clinical(tmp_path):
    (tmp_path / "quick.yaml").write_text(
        "{format: 1, name: quick, version: '1', title: Quick, extends: fr-national, escalation: "
        "{steps: [{after: 1 s, to: room_chief}, {after: 2 s, to: on_call_managers}]}}"
    )
    chief, managers, south = Receiver(), Receiver(), Receiver()
    settings = 'territories = {north.pack = "quick.yaml", south.pack = "quick.yaml"}\n'
    for side in "cta", "crra":
        settings += f'partners.{side} = {{side = "{side}", territory = "north"}}\n'
    settings += chief.settings("chief", 'roles = "room_chief"', 'territory = "north"')
    settings += managers.settings("managers", 'roles = ["on_call_managers"]')
    settings += south.settings("south", 'roles = "room_chief"', 'territory = "south"')
    async with chief.up(), managers.up(), south.up(), pushing(tmp_path, settings) as site:
        await site.send(
            live("call.received", 61, **ARREST, note="diabète", location="3 rue des Essais"),
            live("transfer.started", 60, mode="information"),
        )
        await until(lambda: chief.taken and managers.taken, "both steps")
    [first], [second] = chief.once_each(), managers.once_each()
    assert (first["step"], second["step"], second["to"]) == (1, 2, "on_call_managers")
    assert {name: first[name] for name in first.keys() - {"id", "alert_id", "time"}} == {
        "type": "alert.escalated",
        "source": "gateway",
        "territory": "north",
        "case_id": "c1",
        "rule": "departure_missing",
        "owner": "cta",
        "step": 1,
        "to": "room_chief",
    }
    assert not south.requests
