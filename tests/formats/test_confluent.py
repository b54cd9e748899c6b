import base64
import json
import ssl
import tomllib
from io import BytesIO

import fastavro
import pytest
import trustme
from pydantic import ValidationError

from gateway import data
from gateway.config import Config
from gateway.errors import GatewayError, Refusal
from gateway.events import EVENT_TYPES, parse_event
from gateway.formats import avro
from gateway.formats.avro import catalogue
from gateway.formats.avro.confluent import Confluent
from gateway.formats.codec import Codec
from tests.formats.registry_server import RegistryServer
from tests.formats.samples import CALL, STATUS, STATUS_RECORD, as_json, field_of, schema_of, written
from tests.support.command import gateway

EVENT = parse_event(STATUS)
PARTNERS = {"cta": {"side": "cta"}, "crra": {"side": "crra", "format": "confluent"}}
CTA, CRRA = Config(partners=PARTNERS).partners.values()
PINNED = {layout.fingerprint: 100 + n for n, layout in enumerate(avro.CURRENT.values())}


def configured(**registry):
    return Config(partners=PARTNERS, registry=registry)


def framed(schema_id, schema=None, **changes):
    body = written(schema or schema_of("unit.status"), STATUS_RECORD | changes)
    return b"\0" + schema_id.to_bytes(4) + body


async def detail_of(decoding):
    with pytest.raises(Refusal) as caught:
        await decoding
    return caught.value.detail


def with_field(kind, name="added"):
    schema = schema_of("unit.status")
    schema["fields"] = [field for field in schema["fields"] if field["name"] != name]
    schema["fields"].append({"name": name, "type": kind})
    return schema


async def test_ids_from_the_configuration_need_no_registry(registry):
    codec = Codec(configured(url=registry.url, ids=PINNED))
    await codec.start()
    payload = codec.encode(EVENT, CRRA)
    assert payload == framed(PINNED[avro.CURRENT["unit.status"].fingerprint])
    assert await codec.decode(payload, CTA) == [EVENT]
    assert registry.requests == []


async def test_start_registers_each_schema_under_its_record_name(registry):
    codec = Codec(configured(url=registry.url))
    await codec.start()
    await codec.start()
    assert len(registry.requests) == len(EVENT_TYPES)
    assert "/subjects/ctacrra.events.UnitStatus/versions" in registry.requests
    assert codec.encode(EVENT, CRRA) == framed(registry.add(schema_of("unit.status")))


async def test_a_read_only_account_looks_the_schemas_up(registry):
    codec = Codec(configured(url=registry.url, auto_register=False))
    with pytest.raises(GatewayError, match="CallReceived is not registered"):
        await codec.start()
    ids = {name: registry.add(schema_of(name)) for name in EVENT_TYPES}
    await codec.start()
    assert codec.encode(EVENT, CRRA) == framed(ids["unit.status"])


async def test_start_asks_nothing_when_no_partner_receives_the_format(registry):
    await Codec(Config(registry={"url": registry.url})).start()
    assert registry.requests == []


async def test_credentials_are_sent_and_never_shown(registry):
    registry.authorization = "Basic " + base64.b64encode(b"gateway:right").decode()
    wrong = configured(url=registry.url, username="gateway", password="hunter2")
    with pytest.raises(GatewayError, match=r"HTTP 401.*registry\.password") as caught:
        await Codec(wrong).start()
    assert "hunter2" not in f"{caught.value} {wrong!r}"
    await Codec(configured(url=registry.url, username="gateway", password="right")).start()


async def test_the_certificate_is_checked_against_the_given_authority(tmp_path):
    authority, server = trustme.CA(), RegistryServer()
    authority.cert_pem.write_to_path(tmp_path / "ca.pem")
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    authority.issue_cert("127.0.0.1").configure_cert(context)
    server.socket = context.wrap_socket(server.socket, server_side=True)
    url, payload = server.url.replace("http", "https"), framed(server.add(schema_of("unit.status")))
    with server:
        with pytest.raises(GatewayError, match="CERTIFICATE_VERIFY_FAILED"):
            await Codec(configured(url=url)).start()
        codec = Codec(configured(url=url, ca_file=tmp_path / "ca.pem"))
        assert await codec.decode(payload, CTA) == [EVENT]


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        ((500, b""), "HTTP 500"),
        ((404, b""), "check registry.url"),
        ((200, b"<html>"), "not a JSON object"),
        ((200, b'{"id": -1}'), "no schema id"),
        ((200, b'{"id": 1}'), "already stands for another schema"),
        ((200, bytes(300_000)), "its answer is over"),
    ],
)
async def test_a_wrong_answer_is_a_plain_error(registry, answer, words):
    registry.forced = answer
    with pytest.raises(GatewayError, match=words):
        await Codec(configured(url=registry.url)).start()


async def test_with_no_id_start_says_what_to_do_and_an_event_is_still_written():
    codec = Codec(configured())
    with pytest.raises(GatewayError, match=r"partners\.crra\.format.*gateway schemas ids"):
        await codec.start()
    assert avro.decode(codec.encode(EVENT, CRRA)) == EVENT
    assert "schema id 9:" in await detail_of(codec.decode(framed(9), CTA))


async def test_a_partners_schema_is_fetched_once_and_its_own_fields_are_kept(registry):
    schema = with_field({"type": "array", "items": "int"}, "channels")
    schema["fields"].remove(field_of(schema, "exercise"))
    field_of(schema, "unit")["type"] = ["null", {"type": "string", "avro.java.string": "String"}]
    payload = framed(registry.add(schema), schema, channels=[4])
    codec = Codec(configured(url=registry.url))
    for _ in range(2):
        assert await codec.decode(payload, CTA) == [parse_event(STATUS | {"channels": [4]})]
    assert len(registry.requests) == 1


def doubling(levels):
    kind = {"type": "record", "name": "L0", "fields": []}
    for level in range(1, levels):
        fields = [{"name": "a", "type": kind}]
        fields += [{"name": f"b{n}", "type": kind["name"]} for n in range(30)]
        kind = {"type": "record", "name": f"L{level}", "fields": fields}
    return kind


@pytest.mark.parametrize(
    ("schema", "words"),
    [
        (with_field({"type": "array", "items": "null"}), "its items must be"),
        (with_field({"type": "array", "items": doubling(1)}), "its items must be"),
        (with_field(["null", "ctacrra.events.UnitStatus"]), "recursive"),
        (with_field(doubling(6)), "is past 2000 types"),
        (with_field("bytes"), "no JSON form"),
        (with_field("nonsense"), "not a valid Avro schema"),
        (with_field("int", "unit"), "unit: int cannot be read as string"),
        (with_field({"type": "long", "logicalType": "timestamp-millis"}, "time"), "millis"),
        (schema_of("unit.status") | {"fields": []}, "id: the field is required"),
        (schema_of("unit.status") | {"name": "Other"}, "name of one of our events"),
        ("string", "name of one of our events"),
    ],
)
async def test_an_unsafe_or_foreign_schema_is_refused(registry, schema, words):
    codec = Codec(configured(url=registry.url))
    assert words in await detail_of(codec.decode(framed(registry.add(schema)), CTA))


async def test_a_protobuf_schema_is_named_as_not_avro(registry):
    payload = framed(registry.add("message A {}", schemaType="PROTOBUF"))
    codec = Codec(configured(url=registry.url))
    assert "not an Avro schema" in await detail_of(codec.decode(payload, CTA))


async def test_wrong_ids_cause_few_requests_and_cost_their_sender_only(registry):
    now = [0]
    confluent = Confluent(configured(url=registry.url), lambda: now[0])
    for schema_id in (1, 1, 1):
        assert "does not know it" in await detail_of(confluent.decode(framed(schema_id), "cta"))
    assert len(registry.requests) == 1
    for schema_id in range(2, 50):
        await detail_of(confluent.decode(framed(schema_id), "cta"))
    assert len(registry.requests) == 5

    first, second = registry.add(schema_of("unit.status")), registry.add(with_field("null"))
    assert await confluent.decode(framed(second), "crra") == EVENT
    now[0] += 31
    assert await confluent.decode(framed(first), "cta") == EVENT


async def test_a_silent_registry_is_waited_for_once_and_other_traffic_flows(registry):
    now = [0]
    known, new = registry.add(schema_of("unit.status")), registry.add(with_field("null"))
    ids = {avro.CURRENT["unit.status"].fingerprint: known}
    config = configured(url=registry.url, timeout_seconds=0.5, ids=ids)
    confluent = Confluent(config, lambda: now[0])
    registry.answering.clear()
    for _ in range(10):
        assert "not available" in await detail_of(confluent.decode(framed(new), "cta"))
    assert len(registry.requests) <= 1
    assert await confluent.decode(framed(known), "cta") == EVENT
    assert await Codec(config).decode(as_json(STATUS), CTA) == [EVENT]

    registry.answering.set()
    now[0] += 31
    assert await confluent.decode(framed(new), "cta") == EVENT


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"url": "http://me:hunter2@127.0.0.1"}, "not in `url`"),
        ({"password": "hunter2"}, "go together"),
        ({"ids": {"0" * 16: 1, "1" * 16: 1}}, "same id"),
        ({"ids": {"0" * 16: 1}}, "not the fingerprint of one of our schemas"),
    ],
)
def test_a_wrong_section_is_explained(settings, words):
    with pytest.raises((ValidationError, GatewayError), match=words) as caught:
        Codec(configured(**settings))
    assert "hunter2" not in str(caught.value)


async def test_the_printed_ids_are_a_complete_configuration(registry, tmp_path):
    (tmp_path / "gateway.toml").write_text(f'[registry]\nurl = "{registry.url}"')
    printed = gateway("schemas", "ids", cwd=tmp_path).stdout
    codec = Codec(configured(**tomllib.loads(printed)["registry"]))
    await codec.start()
    assert codec.encode(EVENT, CRRA) == framed(registry.add(schema_of("unit.status")))


async def test_the_union_of_all_events_may_be_a_topics_schema(registry):
    union = json.loads((data.SCHEMAS / "events.avsc").read_text())
    header, confluent = (
        b"\0" + registry.add(union).to_bytes(4),
        Confluent(configured(url=registry.url)),
    )
    update = parse_event(CALL | {"type": "call.updated"})
    for event in EVENT, update:
        layout = avro.CURRENT[event.type]
        record = fastavro.schemaless_reader(BytesIO(layout.write(event)), layout.schema)
        body = written(union, (f"ctacrra.events.{type(event).__name__}", record))
        assert await confluent.decode(header + body, "cta") == event
    assert "not a branch" in await detail_of(confluent.decode(header + b"\x7e", "cta"))


async def test_the_ids_of_an_earlier_release_still_serve():
    current = avro.CURRENT["unit.status"].fingerprint
    fingerprint, schema = next(
        (fingerprint, schema)
        for fingerprint, schema in catalogue.load(data.SCHEMAS).items()
        if schema["name"] == "UnitStatus" and fingerprint != current
    )
    codec = Codec(configured(ids={fingerprint: 7}))
    await codec.start()
    payload = codec.encode(parse_event(STATUS | {"other_case_id": "b"}), CRRA)
    record = fastavro.schemaless_reader(BytesIO(payload[5:]), schema)
    assert payload[:5] == b"\0\0\0\0\7"
    assert (record["unit"], record["extra"]) == ("VSAV1", {"other_case_id": '"b"'})
