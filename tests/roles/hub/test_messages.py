"""The hub role's memory and settings, without a broker."""

import json
import sqlite3
from contextlib import closing
from datetime import datetime, timedelta

import pytest
from hypothesis import given, settings
from prometheus_client import CollectorRegistry

from gateway.config import Config, load_config
from gateway.errors import GatewayError, Refusal
from gateway.events import parse_event
from gateway.formats import hubsante
from gateway.formats.codec import Codec
from gateway.log import LogError, Record
from gateway.roles.hub.link import tls_context
from gateway.roles.hub.messages import Desk
from gateway.roles.hub.store import open_store
from tests.formats.hubsante import samples as s
from tests.formats.hubsante.damage import damaged
from tests.formats.hubsante.samples import FIRE, SAMU, at, opened

NOW = datetime.fromisoformat(at("10:00:01"))
HUB_SAMU = {"side": "crra", "format": "hub-json", "hub_id": SAMU}
CONFIG = Config.model_validate(
    {"partners": {"cta": {"side": "cta"}, "crra": HUB_SAMU}, "hub": {"client_id": FIRE}}
)


def event(kind, clock="10:00", **fields):
    base = {"id": f"{kind} {clock}", "case_id": "99-1", "source": "cta", "time": at(clock)}
    return parse_event(base | {"type": kind} | fields)


def batch(*events, start=0):
    values = (one if isinstance(one, bytes) else one.to_json().encode() for one in events)
    return [
        Record("gateway.out.crra", 0, offset, 0, None, value, {})
        for offset, value in enumerate(values, start)
    ]


@pytest.fixture
def store(tmp_path):
    with open_store(tmp_path / "hub.sqlite") as opened_store:
        yield opened_store


@pytest.fixture
def desk(store):
    return Desk(CONFIG, store, CollectorRegistry())


def test_a_batch_that_comes_again_gives_the_same_transfer_and_no_second_message(desk, store):
    records = batch(event("call.received"), b"not an event")
    (transfer,) = desk.translate(records, NOW)
    assert transfer.topic == "gateway.in.cta"
    assert desk.translate(records, NOW + timedelta(seconds=30)) == [transfer]
    assert store.waiting() == 1
    assert desk.translate(batch(transfer.value, start=2), NOW) == []
    assert store.waiting() == 1


def test_only_a_conference_later_than_the_shared_case_asks_for_a_new_answer(desk, store):
    desk.translate(batch(event("call.received"), event("transfer.started", "10:00:01")), NOW)
    assert store.waiting() == 1
    police = event("transfer.started", "10:00:30", to="police")
    desk.translate(batch(police, event("transfer.started", "10:00:40"), start=2), NOW)
    _, again = store.pending(10)
    assert opened(again.body).action == "Update"
    reply = s.wrap(s.reference(again.distribution_id), SAMU, "10:00:39")
    assert hubsante.read(reply, CONFIG, None)[1].time == datetime.fromisoformat(at("10:00:40"))


def test_an_exercise_never_mixes_with_the_real_case_of_the_same_id(desk, store):
    drill = event("call.received", exercise=True, note="drill")
    transfers = desk.translate(batch(drill, event("call.received", "10:00:01")), NOW)
    assert [b'"exercise":true' in transfer.value for transfer in transfers] == [True, False]
    first, second = (opened(message.body) for message in store.pending(10))
    assert (first.exercise, second.exercise, second.action) == (True, False, "Report")
    assert "drill" not in str(second.payload)


def test_any_amqp_message_gives_one_record_and_a_receipt_only_if_ingest_takes_it(desk):
    @settings(s.SEEDED, max_examples=200)
    @given(damaged())
    def check(message):
        body = json.dumps(message).encode()
        arrival = desk.receive(body, NOW)
        desk.stored(arrival, NOW)
        assert arrival.record.value == body
        if any(reply.kind.name == "RC-REF" for reply in arrival.replies):
            assert Codec(CONFIG).read(body, CONFIG.partner("crra"))

    check()


def test_retention(desk, store):
    desk.translate(batch(event("call.received")), NOW)
    assert (store.forget(NOW.timestamp() + 50, 60), store.partner_of("99-1")) == (0, "crra")
    assert (store.forget(NOW.timestamp() + 70, 60), store.partner_of("99-1")) == (0, None)
    assert (store.forget(NOW.timestamp() + 86_401, 60), store.waiting()) == (1, 0)


def test_the_file_is_private_versioned_and_for_one_process(tmp_path):
    path = tmp_path / "hub.sqlite"
    for _ in range(2):
        with open_store(path), pytest.raises(GatewayError, match="another hub"), open_store(path):
            pass
    assert path.stat().st_mode & 0o077 == 0
    with closing(sqlite3.connect(path)) as database:
        database.execute("PRAGMA user_version = 2")
    with pytest.raises(GatewayError, match="format 2 is newer"), open_store(path):
        pass


@pytest.mark.parametrize(
    ("hub", "words"),
    [
        ({"url": "https://hub.example"}, "must look like"),
        ({"url": "amqp://hub.example", "client_id": FIRE}, "loopback only"),
        ({"url": "amqps://hub.example"}, "client_id is required"),
        ({"url": "amqps://hub.example", "client_id": FIRE}, "cert_file is required"),
        ({"client_id": "fr.fire.my_sis"}, "hub.client_id"),
        ({"url": "amqps://hub.example", "client_id": FIRE, "cert_file": "no.pem"}, "No such file"),
    ],
)
def test_a_wrong_setting_is_named(hub, words):
    with pytest.raises(GatewayError, match=words):
        tls_context(load_config(hub=hub))


def test_the_role_needs_addressable_hub_partners(store):
    with pytest.raises(GatewayError, match="needs a partner"):
        Desk(Config(), store, CollectorRegistry())
    nameless = Config.model_validate({"partners": {"crra": HUB_SAMU | {"hub_id": None}}})
    with pytest.raises(GatewayError, match=r"partners\.crra\.hub_id"):
        Desk(nameless, store, CollectorRegistry())


def test_half_an_emoji_loses_no_call(desk):
    body = json.dumps(s.wrap(s.case(freetext=["cut short \ud83d"]), SAMU)).encode()
    arrival = desk.receive(body, NOW)
    assert "call.received" in [one.type for one in arrival.events]
    assert [reply.kind.name for reply in arrival.replies] == ["RC-REF"]


@pytest.mark.parametrize(
    ("body", "code", "words"),
    [(b'{"senderID":\n ?', 102, "line 2, column 2"), (b"{" + b" " * 300_000, 300, "larger than")],
    ids=["broken", "large"],
)
def test_unreadable_json_from_a_hub_partner_is_refused_with_its_code(body, code, words):
    with pytest.raises(Refusal, match=words) as refused:
        Codec(CONFIG).read(body, CONFIG.partner("crra"))
    assert refused.value.hub_code == code


def test_an_event_dressed_as_a_hub_message_does_not_stop_the_role(desk, store):
    base = {"id": "1", "case_id": "1", "source": "crra", "time": at("10:00"), "senderID": SAMU}
    relayed = {"type": "message.relayed", "kind": "RC-EDA", "content": "?"}
    body = json.dumps(base | relayed | s.case()).encode()
    arrival = desk.receive(body, NOW)
    desk.stored(arrival, NOW)
    assert (arrival.record.value, store.waiting()) == (body, 0)


def test_a_full_disk_is_an_error_that_is_tried_again(desk, store):
    records = batch(event("call.received", note="x" * 20_000))
    store._db.execute("PRAGMA max_page_count = 1")
    with pytest.raises(LogError, match="disk is full"):
        desk.translate(records, NOW)
    store._db.execute("PRAGMA max_page_count = 10000")
    assert (len(desk.translate(records, NOW)), store.waiting()) == (1, 1)


def test_what_retention_erases_is_in_no_file(desk, store, tmp_path):
    desk.translate(batch(event("call.received", note="SECRET")), NOW)
    store.forget(NOW.timestamp() + 86_401, 60)
    assert not [path.name for path in tmp_path.iterdir() if b"SECRET" in path.read_bytes()]


def test_a_vehicle_keeps_its_side_for_a_recipient_of_the_same_side(store):
    partners = {"neighbour": {"side": "crra"}, "crra": HUB_SAMU}
    desk = Desk(Config.model_validate({"partners": partners}), store, CollectorRegistry())
    desk.translate(batch(event("unit.status", source="neighbour", unit="VLM", status="01")), NOW)
    (message,) = store.pending(10)
    assert opened(message.body).payload["resource"][0]["vehicleType"] == "SMUR"
