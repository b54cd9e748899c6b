"""Topics, findings, settings, and a broker that is not there."""

import socket

import pytest
from confluent_kafka.admin import AdminClient, ConfigResource, NewPartitions
from hypothesis import given
from hypothesis import settings as hypothesis_settings
from hypothesis import strategies as st

from gateway.config import Config, load_config
from gateway.errors import GatewayError
from gateway.log import LogError, Partition
from gateway.log.broker import free_ports
from gateway.log.connect import open_log
from gateway.log.kafka import inspect_cluster
from gateway.log.kafka.assignment import Member, assign
from tests.log.helpers import (
    changed,
    counter,
    numbered,
    on_first_partition,
    process,
    reconfigure,
    refusal,
)
from tests.support.command import gateway
from tests.support.waiting import wait_until


@pytest.fixture
def admin(kafka):
    return AdminClient({"bootstrap.servers": kafka})


def setting(admin, topic, name):
    (answer,) = admin.describe_configs([ConfigResource("topic", topic)]).values()
    return answer.result()[name].value


def grow(admin, topic):
    admin.create_partitions([NewPartitions(topic, 3)])[topic].result()
    wait_until(lambda: len(admin.list_topics(topic).topics[topic].partitions) == 3)


def run_setup(config, *options, more=""):
    file = config.data_dir / "gateway.toml"
    file.write_text(f'topic_prefix = "{config.topic_prefix}"\n{more}\n[kafka]\npartitions = 2\n')
    return gateway("kafka", "setup", "--config", file, "--kafka", config.kafka.bootstrap, *options)


async def test_setup_creates_the_topics_then_follows_the_configuration(config, topics, admin):
    assert (await inspect_cluster(config))[0].severity == "error"
    first = run_setup(config)
    assert (first.returncode, first.stdout.count("created")) == (0, 15)
    assert "warning: all topics: replication factor 1" in first.stderr
    assert setting(admin, topics.state, "cleanup.policy") == "compact"
    assert setting(admin, topics.journal, "retention.ms") == str(90 * 86_400_000)

    await reconfigure(config, topics.journal, {"flush.messages": "1"})
    shorter = changed(config, retention={"journal_days": 30})
    assert any("retention.ms is" in each.problem for each in await inspect_cluster(shorter))
    second = run_setup(config, more="[retention]\njournal_days = 30")
    assert second.stdout.count("up to date") == 14
    assert setting(admin, topics.journal, "retention.ms") == str(30 * 86_400_000)
    assert setting(admin, topics.journal, "flush.messages") == "1", "the administrator's stays"
    assert ["replication" in each.problem for each in await inspect_cluster(shorter)] == [True]


async def test_an_input_topic_of_no_partner_is_named(config, log, topics):
    async def unread(settings):
        found = await inspect_cluster(settings)
        return [(one.severity, one.subject) for one in found if "nobody reads" in one.problem]

    assert await unread(config) == []
    renamed = {"sdis": {"side": "cta"}, "crra": {"side": "crra"}}
    settings = Config(topic_prefix=config.topic_prefix, kafka=config.kafka, partners=renamed)
    assert await unread(settings) == [("warning", topics.input("cta"))]


async def test_a_missing_topic_points_to_setup(config, topics):
    async with open_log(config) as log:
        with pytest.raises(LogError, match=f"{topics.alerts}: .* run `gateway kafka setup`"):
            await log.append(numbered(topics.alerts, 1))


async def test_unequal_partition_counts_are_refused(config, log, topics, admin):
    grow(admin, topics.state)
    error = await refusal(config, setup=True)
    assert f"{topics.state}: has 3 partitions but kafka.partitions is 2" in str(error)
    assert not isinstance(error, LogError)
    with pytest.raises(GatewayError, match="has 3 partitions"):
        async with open_log(config) as other:
            await process(other, topics, counter(topics))
    done = run_setup(config)
    assert done.returncode == 1
    assert f"error: {error}" in done.stderr


async def test_a_changed_count_is_refused_even_if_all_agree(config, log, topics, admin):
    await on_first_partition(log, topics, lambda lease: lease.commit([]))
    grow(admin, topics.events)
    grow(admin, topics.state)
    grown = changed(config, kafka={"partitions": 3})
    assert "has 3 partitions but had 2" in str(await refusal(grown, setup=True))
    with pytest.raises(GatewayError, match="had 2"):
        async with open_log(grown) as other:
            await process(other, topics, counter(topics))


async def test_state_that_would_be_deleted_is_refused(config, log, topics):
    await reconfigure(config, topics.state, {"cleanup.policy": "delete"})
    assert "cleanup.policy is delete, not compact" in str(await refusal(config, setup=True))


async def test_more_replicas_than_brokers_is_explained(config):
    error = await refusal(changed(config, kafka={"replicas": 30}), setup=True)
    assert "cannot create" in str(error)
    assert "replication factor" in str(error).lower()


def test_acls_need_an_authorizer(config):
    done = run_setup(config, "--create-acls")
    assert done.returncode == 2
    assert "the cluster has no authorizer" in done.stderr


def test_acls_are_printed_without_a_broker(tmp_path):
    lines = gateway("kafka", "setup", "--print-acls", cwd=tmp_path).stdout.splitlines()
    assert [line.partition("User:cta ")[2] for line in lines if "User:cta " in line] == [
        "--operation Write --topic gateway.in.cta",
        "--operation Write --transactional-id gateway.in.cta: --resource-pattern-type prefixed",
        "--operation Read --topic gateway.out.cta",
        "--operation Read --group gateway.out.cta: --resource-pattern-type prefixed",
    ]


async def test_an_absent_or_silent_broker_gives_one_plain_error(caplog):
    caplog.set_level("DEBUG")
    with socket.create_server(("127.0.0.1", 0)) as silent:
        for port, cause in (
            (*free_ports(1), "connection refused"),
            (silent.getsockname()[1], "no answer"),
        ):
            config = Config(kafka={"bootstrap": f"127.0.0.1:{port}", "timeout_seconds": 1})
            error = await refusal(config)
            assert isinstance(error, LogError)
            assert str(error) == f"cannot reach Kafka at 127.0.0.1:{port}: {cause}"
    assert caplog.records == []


async def test_one_live_bootstrap_address_is_enough(config, topics):
    bootstrap = f"127.0.0.1:{free_ports(1)[0]}, {config.kafka.bootstrap}"
    async with open_log(changed(config, kafka={"bootstrap": bootstrap}), setup=True) as log:
        assert await log.end_offsets([topics.alerts]) == {(topics.alerts, 0): 0}


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ({"bootstrap": "kafka://127.0.0.1:9"}, "kafka.bootstrap: expected HOST:PORT"),
        ({"bootstrap": "127.0.0.1:99999"}, "kafka.bootstrap: expected HOST:PORT"),
        ({"password": "s3cret"}, "username and password"),
        ({"mechanism": "PLAIN", "username": "u", "password": "s3cret", "tls": False}, "needs tls"),
        ({"mechanism": "OAUTHBEARER"}, "token_url .or token_file. go together"),
        ({"token_url": "http://issuer.example/token"}, "kafka.token_url: expected https"),
        ({"key_file": "key.pem"}, "key_file needs cert_file"),
        ({"tls": False, "ca_file": "ca.pem"}, "need tls"),
    ],
)
def test_wrong_settings_are_named(table, message):
    with pytest.raises(GatewayError, match=message) as error:
        load_config(kafka=table)
    assert "s3cret" not in str(error.value)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ({"ca_file": "absent"}, "kafka.ca_file: {}/absent is not a readable file"),
        ({"ca_file": "text"}, "kafka.ca_file: {}/text holds no PEM certificate"),
        ({"cert_file": "text"}, "kafka.cert_file: {}/text and its key are not a PEM pair"),
        ({"username": "u", "password_file": "absent"}, "kafka.password_file: {}/absent: No such"),
    ],
)
async def test_wrong_files_are_named(tmp_path, table, message):
    (tmp_path / "text").write_text("not PEM")
    config = Config(base_dir=tmp_path, kafka={"bootstrap": f"127.0.0.1:{free_ports(1)[0]}"} | table)
    assert str(await refusal(config)).startswith(message.format(tmp_path))


@hypothesis_settings(derandomize=True, deadline=None, database=None)
@given(st.lists(st.integers(0, 6), min_size=1, max_size=16), st.integers(1, 5))
def test_shares_are_even_and_then_stay_put(earlier_owners, workers):
    partitions = [Partition("t", number) for number in range(len(earlier_owners))]
    members = {
        f"w{n}": Member(["t"], [p for p in partitions if earlier_owners[p.number] == n])
        for n in range(workers)
    }
    shares = assign(partitions, members)
    assert sorted(partition for share in shares.values() for partition in share) == partitions
    assert max(map(len, shares.values())) - min(map(len, shares.values())) <= 1
    again = assign(partitions, {name: Member(["t"], share) for name, share in shares.items()})
    assert all(set(again[name]) == set(shares[name]) for name in shares)


def test_a_worker_gets_only_topics_that_it_knows():
    old, new = Partition("old", 0), Partition("new", 0)
    members = {"a": Member(["old"], []), "b": Member(["old", "new"], [])}
    assert assign([old, new], members) == {"a": [old], "b": [new]}
