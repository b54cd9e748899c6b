"""The hub role's messages, memory and settings, without a broker."""

import asyncio
import json
import uuid
from datetime import datetime, timedelta

import pytest
from hypothesis import given, settings

from gateway.config import load_config
from gateway.errors import GatewayError, Refusal
from gateway.formats import hubsante
from gateway.formats.codec import Codec
from gateway.log import LogError, Message
from gateway.log.reading import read_all
from gateway.roles.hub import role
from gateway.roles.hub.settings import check
from gateway.roles.hub.store import Key
from gateway.runtime.runner import running
from tests.formats.hubsante import samples as s
from tests.formats.hubsante.damage import damaged
from tests.formats.hubsante.samples import FIRE, SAMU, at, event
from tests.roles.hub.rabbit import HUB, free_port
from tests.roles.hub.rig import HUB_SAMU, NOW, PARTNERS, Rig
from tests.support.site import Site
from tests.support.waiting import until

CALL = event("call.received", location="1 rue Fictive")
MOVING = event("unit.status", "10:02", unit="VSAV 1", status="01")


@pytest.fixture
def rig():
    return Rig()


async def test_a_batch_that_comes_again_after_a_restart_gives_no_second_message(rig):
    await rig.translate(CALL, b"not an event", MOVING)
    before = rig.store.outbox
    await rig.restart()
    await rig.translate(CALL, MOVING, now=NOW + timedelta(seconds=30))
    assert rig.store.outbox == before
    assert [message.kind for message in before] == ["RC-EDA", "RC-RI"]
    assert json.loads(before[0].transfer)["source"] == "cta"
    await rig.translate(before[0].transfer.encode())
    assert rig.store.outbox == before


async def test_only_a_conference_later_than_the_shared_case_asks_for_a_new_answer(rig):
    police = event("transfer.started", "10:00:30", to="police")
    await rig.translate(CALL, event("transfer.started", "10:00:01"), police)
    assert len(rig.outbox) == 1
    await rig.translate(event("transfer.started", "10:00:40"))
    _, again = rig.outbox
    assert again.action == "Update"
    reply = s.wrap(s.reference(again.distribution_id), SAMU, "10:00:39")
    assert hubsante.read(reply, rig.config, None)[1].time == datetime.fromisoformat(at("10:00:40"))


async def test_a_call_that_comes_after_its_bilan_is_still_transferred_once(rig):
    bilan = event("bilan.sent", unit="VSAV 1", remote=True)
    await rig.translate(bilan, CALL, event("call.updated", "10:01"))
    assert [one.transfer is not None for one in rig.store.outbox] == [False, True, False]


async def test_an_exercise_never_mixes_with_the_real_case_of_the_same_id(rig):
    drill = event("call.received", exercise=True, note="drill")
    await rig.translate(drill, event("call.received", "10:00:01"))
    assert ['"exercise":true' in one.transfer for one in rig.store.outbox] == [True, False]
    first, second = rig.outbox
    assert (first.exercise, second.exercise, second.action) == (True, False, "Report")
    assert "drill" not in str(second.payload)


def test_any_amqp_message_gives_one_record_and_a_receipt_only_if_ingest_takes_it():
    @settings(s.SEEDED, max_examples=200)
    @given(damaged())
    def holds(message):
        rig, body = Rig(), json.dumps(message).encode()
        (record,) = asyncio.run(rig.receive(body)).records
        assert record.value == body
        if any(reply.kind == "RC-REF" for reply in rig.store.outbox):
            assert Codec(rig.config).read(body, rig.config.partner("crra"))

    holds()


def refusal(distribution, sender=HUB, code=300, **more):
    error = s.error(distribution, code, "?")
    error["error"] |= {"errorCause": "invalid date-time"} | more
    return s.wrap(error, sender, kind="Error")


@pytest.mark.parametrize(
    ("answer", "cause", "code"),
    [
        (refusal, "300 INVALID_MESSAGE, invalid date-time", 300),
        (lambda named: s.wrap(s.reference(named, step="ERREUR"), SAMU), "ERREUR", None),
    ],
)
async def test_the_author_of_a_refused_message_is_told_once(answer, cause, code):
    rig = Rig(PARTNERS | {"second": {"side": "cta"}})
    await rig.translate(CALL, MOVING)
    await rig.restart()
    refused = answer(rig.outbox[1].distribution_id)
    (notice,) = (await rig.receive(refused)).notices
    assert (notice.partner, notice.case_id, notice.event_id) == ("cta", MOVING.case_id, MOVING.id)
    assert (notice.reason, notice.hub_code) == ("hub_refused", code)
    assert notice.detail == f"RC-RI did not reach crra ({SAMU}): {cause}"
    assert (await rig.receive(refused)).notices == []


@pytest.mark.parametrize(("code", "action"), [(300, "Report"), (701, "Update")])
async def test_a_case_that_never_arrived_is_shared_anew(rig, code, action):
    await rig.translate(CALL)
    await rig.receive(refusal(rig.outbox[0].distribution_id, code=code))
    await rig.translate(event("call.updated", "10:03", age=40))
    assert rig.outbox[-1].action == action


async def test_the_refusal_of_a_message_that_the_hub_minted_is_told_too(rig):
    minted = f"{FIRE}_{uuid.uuid4()}"
    copy = s.wrap({"resourcesStatus": {"caseId": f"{FIRE}.gw.99-7"}})
    (placed,) = (await rig.receive(refusal(minted, sourceMessage=copy))).notices
    (unplaced,) = (await rig.receive(refusal(minted))).notices
    assert [(one.partner, one.case_id) for one in (placed, unplaced)] == [
        ("cta", "99-7"),
        ("cta", "unknown"),
    ]


async def test_the_refusal_of_our_own_receipt_troubles_no_room(rig):
    await rig.receive(s.wrap(s.case(), SAMU))
    assert (await rig.receive(refusal(rig.outbox[0].distribution_id))).notices == []
    assert rig.metric("failures_total", code="300") == 1


async def test_the_receipt_of_a_message_that_the_hub_minted_is_counted_and_dropped(rig):
    arrival = await rig.receive(s.wrap(s.reference(f"{FIRE}_{uuid.uuid4()}"), SAMU))
    assert (arrival.records, arrival.notices, rig.outbox) == ([], [], [])
    assert rig.metric("received_total", kind="RC-REF", result="dropped") == 1


async def test_an_event_that_cannot_be_written_is_told_to_its_author_and_spoils_nothing(rig):
    crowd = event("departure.triggered", "10:01", units=[f"{n} {'é' * 150}" for n in range(1000)])
    (notice,) = (await rig.translate(CALL, crowd, MOVING)).notices
    assert (notice.reason, notice.partner, notice.event_id) == ("hub_unsent", "cta", crowd.id)
    assert len(rig.outbox[-1].payload["resource"]) == 1
    assert (await rig.translate(crowd)).notices == []


async def test_a_message_of_several_megabytes_reaches_the_log_without_its_attachment(rig):
    alert = {"attachment": [{"URI": "a.jpg", "derefURI": "QUFB" * 2_000_000}]}
    (record,) = (await rig.receive(s.wrap(s.case(initialAlert=alert), SAMU))).records
    assert (record.topic, len(record.value) < 5000) == ("gateway.in.crra", True)
    assert rig.metric("received_total", kind="RC-EDA", result="warning") == 1


async def test_a_failed_commit_keeps_nothing_and_ends_the_lease(rig):
    rig.lease.fenced = True
    with pytest.raises(LogError):
        await rig.translate(CALL)
    rig.lease.fenced = False
    for attempt in rig.translate(CALL), rig.store.fail_with_the_lease():
        with pytest.raises(LogError, match="replaced"):
            await attempt
    assert rig.store.outbox == rig.lease.written == []


async def test_a_recreated_topic_is_written_again(rig):
    await rig.translate(CALL)
    rig.lease.written, rig.lease.state_lost = [], True
    await rig.translate()
    await rig.restart()
    await rig.translate(event("case.closed", "10:05", reason="cancelled"))
    assert [message.action for message in rig.outbox] == ["Report", "Cancel"]


async def test_a_later_format_is_refused(rig):
    rig.lease.written.append((bytes(Key("crra", False, "1")), b'{"version": 3}'))
    with pytest.raises(GatewayError, match="upgrade this gateway"):
        await rig.restart()


async def test_retention_erases_dossiers_and_tells_of_a_message_that_expired(rig, tmp_path):
    await rig.translate(CALL)
    site = Site(
        tmp_path,
        settings=f"""
        retention.case_hours = 1e-9
        hub = {{url = "amqp://127.0.0.1:{free_port()}", client_id = "{FIRE}"}}
        partners.cta.side = "cta"
        partners.crra = {{side = "crra", format = "hub-json", hub_id = "{SAMU}"}}
        """,
    )
    async with site.connected():
        await site.log.append([Message(site.topics.hub, *each) for each in rig.lease.written])
    async with running(site.config, [role.run]) as context:
        site.log = context.log
        (notice,) = await site.expect("cta", "event.rejected")
        assert (notice.reason, notice.event_id) == ("hub_unsent", CALL.id)

        async def erased():
            kept = {one.key: one.value async for one in read_all(context.log, site.topics.hub)}
            return not any(kept.values())

        await until(erased)


SECURE = {"url": "amqps://hub.example", "client_id": FIRE}
LOCAL = {"url": "amqp://localhost", "client_id": FIRE}


@pytest.mark.parametrize(
    ("hub", "crra", "words"),
    [
        ({"url": "https://hub.example"}, HUB_SAMU, "must look like"),
        ({"url": "amqp://hub.example", "client_id": FIRE}, HUB_SAMU, "loopback only"),
        ({"url": "amqps://hub.example"}, HUB_SAMU, "client_id is required"),
        (SECURE, HUB_SAMU, "cert_file is required"),
        ({"client_id": "fr.fire.my_sis"}, HUB_SAMU, "hub.client_id"),
        (SECURE | {"cert_file": "no.pem"}, HUB_SAMU, "No such file"),
        ({}, HUB_SAMU, "needs hub.url"),
        (LOCAL, {"side": "crra"}, "needs a partner"),
        (LOCAL, HUB_SAMU | {"hub_id": None}, r"partners\.crra\.hub_id"),
        (LOCAL, HUB_SAMU | {"hub_id": FIRE}, r"partners\.crra\.hub_id"),
    ],
)
def test_a_wrong_setting_is_named(hub, crra, words):
    with pytest.raises(GatewayError, match=words):
        check(load_config(hub=hub, partners={"crra": crra}))


async def test_half_an_emoji_loses_no_call(rig):
    await rig.receive(s.wrap(s.case(freetext=["cut short \ud83d"]), SAMU))
    assert [reply.kind.name for reply in rig.outbox] == ["RC-REF"]


@pytest.mark.parametrize(
    ("body", "code", "words"),
    [(b'{"senderID":\n ?', 102, "line 2, column 2"), (b"{" + b" " * 300_000, 300, "larger than")],
    ids=["broken", "large"],
)
def test_unreadable_json_from_a_hub_partner_is_refused_with_its_code(rig, body, code, words):
    with pytest.raises(Refusal, match=words) as refused:
        Codec(rig.config).read(body, rig.config.partner("crra"))
    assert refused.value.hub_code == code


async def test_an_event_dressed_as_a_hub_message_does_not_stop_the_role(rig):
    base = {"id": "1", "case_id": "1", "source": "crra", "time": at("10:00"), "senderID": SAMU}
    relayed = {"type": "message.relayed", "kind": "RC-EDA", "content": "?"}
    assert len((await rig.receive(base | relayed | s.case())).records) == 1
    assert rig.outbox == []


async def test_a_vehicle_keeps_its_side_for_a_recipient_of_the_same_side():
    rig = Rig({"neighbour": {"side": "crra"}, "crra": HUB_SAMU})
    await rig.translate(event("unit.status", source="neighbour", unit="VLM", status="01"))
    assert rig.outbox[0].payload["resource"][0]["vehicleType"] == "SMUR"
