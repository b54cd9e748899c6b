"""TLS, SCRAM and the ACLs that setup grants, on a broker that enforces them."""

import os
from contextlib import asynccontextmanager

import pytest
import trustme
from aiokafka import AIOKafkaConsumer, AIOKafkaProducer
from aiokafka.errors import GroupAuthorizationFailedError, TransactionalIdAuthorizationFailed
from cryptography.hazmat.primitives import serialization
from structlog.testing import capture_logs

from gateway.config import load_config
from gateway.log import LogError, Message, Topics
from gateway.log.broker import Security
from gateway.log.connect import open_log
from gateway.log.kafka import inspect_cluster
from gateway.log.kafka.client import connection_options
from tests.log.helpers import (
    assert_counted_once,
    changed,
    copier,
    counter,
    everything,
    numbered,
    process,
    refusal,
    values,
)
from tests.support.command import gateway
from tests.support.kafka import local_kafka

PASSWORDS = {user: f"{user}-s3cret" for user in ("admin", "gateway", "cta")}
SETTINGS = """
[kafka]
bootstrap = "{}"
partitions = 2
ca_file = "ca.pem"
username = "gateway"
password_file = "password"

[partners.cta]
side = "cta"

[partners.crra]
side = "crra"
principal = "CN=crra"
"""


def pem(certificate, encryption=None):
    key = serialization.load_pem_private_key(certificate.private_key_pem.bytes(), None)
    return certificate.cert_chain_pems[0].bytes() + key.private_bytes(
        serialization.Encoding.PEM,
        serialization.PrivateFormat.PKCS8,
        encryption or serialization.NoEncryption(),
    )


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("secured")
    authority = trustme.CA()
    authority.cert_pem.write_to_path(folder / "ca.pem")
    trustme.CA().cert_pem.write_to_path(folder / "other-ca.pem")
    (folder / "broker.pem").write_bytes(pem(authority.issue_cert("127.0.0.1")))
    crra = authority.issue_cert("crra.example", common_name="crra")
    (folder / "crra.pem").write_bytes(pem(crra, serialization.BestAvailableEncryption(b"phrase")))
    (folder / "password").write_text(PASSWORDS["gateway"] + "\r\n", encoding="utf-8-sig")
    return folder


@pytest.fixture(scope="module")
def broker(folder):
    security = Security(folder / "broker.pem", folder / "ca.pem", PASSWORDS)
    names = {"ssl.principal.mapping.rules": "RULE:^.*(CN=[^,]*).*$/$1/,DEFAULT"}
    with local_kafka(security=security, properties=names) as running:
        (folder / "gateway.toml").write_text(SETTINGS.format(running.bootstrap))
        admin = {"GATEWAY_KAFKA__USERNAME": "admin", "GATEWAY_KAFKA__PASSWORD": PASSWORDS["admin"]}
        done = gateway("kafka", "setup", "--create-acls", cwd=folder, env=os.environ | admin)
        assert done.returncode == 0, done.stderr
        assert "s3cret" not in done.stdout + done.stderr
        yield running


@pytest.fixture
def config(broker, folder):
    return load_config(folder / "gateway.toml")


@pytest.fixture
def cta(config):
    return changed(config, kafka={"username": "cta", "password": PASSWORDS["cta"]})


@asynccontextmanager
async def stock(kind, config, *arguments, **options):
    """An ordinary client, as a partner would have."""
    options |= connection_options(config) | {"request_timeout_ms": 30_000, "retry_backoff_ms": 10}
    client = kind(*arguments, bootstrap_servers=config.kafka.bootstrap, **options)
    try:
        await client.start()
        yield client
    finally:
        await client.stop()


async def test_the_gateway_and_a_partner_work_with_their_acls_alone(
    config, cta, log, topics, spawn, caplog
):
    caplog.set_level("DEBUG")
    sends, receives = topics.input("cta"), topics.output("cta")
    with capture_logs() as lines:
        spawn(log.forward(topics.group("ingest"), [sends], copier(topics.events)))
        spawn(process(log, topics, counter(topics)))
        async with (
            stock(AIOKafkaProducer, cta, transactional_id=f"{sends}:1") as producer,
            producer.transaction(),
        ):
            for message in numbered(sends, 10):
                await producer.send(sends, message.value, message.key)
        await everything(log, topics.journal, 10)
        await assert_counted_once(log, topics, 10)
        for topic in (receives, topics.alerts, topics.rejected, topics.status):
            await log.append([Message(topic, None, b"v")])
            assert values(await everything(log, topic)) == [b"v"]
        group = {"group_id": f"{receives}:cad", "auto_offset_reset": "earliest"}
        async with stock(AIOKafkaConsumer, cta, receives, **group) as consumer:
            assert (await consumer.getone()).value == b"v"
            await consumer.commit()
    assert all("replication" in finding.problem for finding in await inspect_cluster(config))
    assert "s3cret" not in f"{lines} {caplog.text} {config!r} {cta!r} {cta.model_dump_json()}"


async def test_a_partner_reaches_nothing_else(cta, topics):
    own_in, own_out = topics.input("cta"), topics.output("cta")
    others = [topics.input("crra"), topics.output("crra"), topics.events, topics.state]
    others += [topics.journal, topics.alerts, topics.rejected, topics.status]
    async with open_log(cta) as log:
        for topic in [*others, own_out]:
            with pytest.raises(LogError, match=f"{topic}: this principal is not allowed"):
                await log.append([Message(topic, b"k", b"v")])
        for topic in [*others, own_in]:
            with pytest.raises(LogError, match=f"{topic}: this principal is not allowed"):
                async with log.read([topic]) as reader:
                    await reader.poll(60)
    with pytest.raises(TransactionalIdAuthorizationFailed):
        async with stock(AIOKafkaProducer, cta, transactional_id=topics.group("rules-0")):
            pass
    with pytest.raises(GroupAuthorizationFailedError):
        async with stock(AIOKafkaConsumer, cta, own_out, group_id=topics.group("rules")):
            pass


async def test_the_gateway_cannot_administer(config, folder):
    more = changed(config, partners={"new": {"side": "cta"}})
    error = await refusal(more, setup=True)
    assert str(error).startswith(f"{Topics().input('new')}: this principal is not allowed")
    assert "gateway kafka setup" in str(error)
    done = gateway("kafka", "setup", "--create-acls", cwd=folder)
    assert (done.returncode, "administrator's credentials" in done.stderr) == (2, True)


async def test_a_certificate_is_a_principal(config, broker, topics):
    anonymous = {"bootstrap": broker.mutual_tls_bootstrap, "username": None, "password_file": None}
    crra = anonymous | {"cert_file": "crra.pem", "key_password": "phrase"}
    async with open_log(changed(config, kafka=crra)) as log:
        await log.append([Message(topics.input("crra"), None, b"v")])
        with pytest.raises(LogError, match="not allowed"):
            await log.append([Message(topics.input("cta"), None, b"v")])
    assert "TLS and SASL" in str(await refusal(changed(config, kafka=anonymous)))
    locked = crra | {"key_password": None}
    assert "key_password is wrong" in str(await refusal(changed(config, kafka=locked)))


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        ({"password": "wrong-s3cret"}, "refused the user gateway"),
        ({"mechanism": "scram-sha-256"}, "refused the user gateway"),
        ({"ca_file": "other-ca.pem"}, "its certificate is not trusted"),
        ({"ca_file": None, "tls": False}, "do the TLS and SASL settings match"),
        ({"username": None, "password_file": None}, "do the TLS and SASL settings match"),
    ],
)
async def test_a_mistake_is_explained_without_the_secret(config, mistake, message):
    error = str(await refusal(changed(config, kafka=mistake)))
    assert message in error
    assert "s3cret" not in error
