"""TLS, SASL and the ACLs that setup grants, on a broker that enforces them."""

import base64
import json
import os
import threading
import time
from contextlib import asynccontextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer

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
from gateway.log.kafka.connection import Connection
from gateway.log.kafka.security import Security as Credentials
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
from tests.support.waiting import until

PASSWORDS = {user: f"{user}-s3cret" for user in ("admin", "gateway", "cta")}
MODULES = "org.apache.kafka.common.security"
MECHANISMS = {
    "sasl.enabled.mechanisms": "SCRAM-SHA-512,PLAIN,OAUTHBEARER",
    "listener.name.client.plain.sasl.jaas.config": (
        f'{MODULES}.plain.PlainLoginModule required user_gateway="plain-s3cret";'
    ),
    # Kafka's own validator, which checks a token's claims and expects no signature.
    "listener.name.client.oauthbearer.sasl.jaas.config": (
        f'{MODULES}.oauthbearer.OAuthBearerLoginModule required unsecuredLoginStringClaim_sub="k";'
    ),
    "listener.name.client.plain.connections.max.reauth.ms": 4000,
    "listener.name.client.oauthbearer.connections.max.reauth.ms": 3_600_000,
}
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
    with local_kafka(security=security, properties=names | MECHANISMS) as running:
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
    credentials = Credentials(config)
    options |= {
        "security_protocol": "SASL_SSL",
        "ssl_context": credentials.tls,
        "sasl_mechanism": config.kafka.mechanism,
        "sasl_plain_username": config.kafka.username,
        "sasl_plain_password": await credentials.secret(),
        "retry_backoff_ms": 10,
    }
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
    caplog.set_level("ERROR", "aiokafka")  # The partner's own client.
    caplog.handler.setLevel("DEBUG")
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
    others += [topics.posted("cta"), topics.access, topics.audit, topics.hub]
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
        ({"mechanism": "plain", "password": "wrong-s3cret"}, "refused the user gateway"),
        ({"ca_file": "other-ca.pem"}, "its certificate is not trusted"),
        ({"ca_file": None, "tls": False}, "do the TLS and SASL settings match"),
        ({"username": None, "password_file": None}, "do the TLS and SASL settings match"),
    ],
)
async def test_a_mistake_is_explained_without_the_secret(config, mistake, message):
    error = str(await refusal(changed(config, kafka=mistake)))
    assert message in error
    assert "s3cret" not in error


def token(seconds):
    claims = {"sub": "gateway", "iat": time.time() - 1, "exp": time.time() + seconds}
    parts = (json.dumps(part).encode() for part in ({"alg": "none"}, claims))
    return "".join(base64.urlsafe_b64encode(part).decode().rstrip("=") + "." for part in parts)


@pytest.fixture
def issuer():
    """The settings for a token endpoint whose tokens last 6 s."""

    class Issuer(BaseHTTPRequestHandler):
        def do_POST(self):
            form = self.rfile.read(int(self.headers["Content-Length"]))
            client = base64.b64decode(self.headers["Authorization"].removeprefix("Basic "))
            known = (client, form) == (b"id:s3cret", b"grant_type=client_credentials&scope=kafka")
            self.send_response(200 if known else 401)
            self.end_headers()
            self.wfile.write(json.dumps({"access_token": token(6), "expires_in": 6}).encode())

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Issuer) as server:
        threading.Thread(target=server.serve_forever, args=(0.05,), daemon=True).start()
        yield {
            "mechanism": "oauthbearer",
            "token_url": f"http://127.0.0.1:{server.server_port}/token",
            "token_scope": "kafka",
            "token_extensions": {"logicalCluster": "lkc-1"},
            "username": "id",
            "password": "s3cret",
        }
        server.shutdown()


@pytest.mark.parametrize("mechanism", ["PLAIN", "OAUTHBEARER"])
async def test_a_login_is_renewed_on_the_same_connection(config, issuer, monkeypatch, mechanism):
    logins, log_in = [], Connection._log_in

    async def counted(self, secret):
        await log_in(self, secret)
        logins.append(self)

    monkeypatch.setattr(Connection, "_log_in", counted)
    plain = {"mechanism": "PLAIN", "password": "plain-s3cret"}
    settings = changed(config, kafka=plain if mechanism == "PLAIN" else issuer)
    async with open_log(settings) as log:
        # By the third login, the first has expired, and the broker would have hung up.
        await until(lambda: logins.count(logins[0]) >= 3, "two renewals")
        await log.append([Message(Topics().audit, None, mechanism.encode())])
        assert mechanism.encode() in values(await everything(log, Topics().audit))
        assert logins[0].is_open


async def test_a_token_comes_from_a_file_or_is_refused_plainly(config, folder, issuer):
    alone = {"username": None, "password_file": None, "token_file": "token"}
    from_file = changed(config, kafka=alone | {"mechanism": "OAUTHBEARER"})
    (folder / "token").write_text(expired := token(-0.5))
    error = str(await refusal(from_file))
    assert ("refused the token" in error, expired in error) == (True, False)
    (folder / "token").write_text(token(600) + "\n")
    async with open_log(from_file) as log:
        assert await log.end_offsets([Topics().alerts])
    error = str(await refusal(changed(config, kafka=issuer | {"password": "wrong-s3cret"})))
    assert error.startswith("kafka.token_url answered 401")
