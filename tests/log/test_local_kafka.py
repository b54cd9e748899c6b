"""The local broker, and the log when brokers die."""

import asyncio
import os
import shutil
import socket
import subprocess

from gateway.config import Config
from gateway.log import Topics
from gateway.log.broker import free_ports, missing_tool
from gateway.log.connect import open_log
from gateway.log.kafka import inspect_cluster
from gateway.log.kafka.cluster import Cluster
from tests.log.helpers import (
    assert_counted_once,
    counter,
    numbered,
    process,
    reconfigure,
    stop,
)
from tests.support.command import GATEWAY, gateway
from tests.support.kafka import local_kafka
from tests.support.needs import missing
from tests.support.waiting import wait_until


def listening(address):
    host, port = address.split(":")
    with socket.socket() as probe:
        return probe.connect_ex((host, int(port))) == 0


async def test_start_gives_a_ready_broker_that_never_outlives_it(tmp_path):
    if problem := missing_tool():
        missing(problem)
    command = ["kafka", "start", "--data", "données"]
    with subprocess.Popen(
        [*GATEWAY, *command], cwd=tmp_path, stdout=subprocess.PIPE, text=True
    ) as started:
        try:
            address = started.stdout.readline().strip()
            found = await inspect_cluster(Config(kafka={"bootstrap": address}))
            assert [finding.severity for finding in found] == ["warning"]
            assert "another local Kafka is using" in gateway(*command, cwd=tmp_path).stderr
            taken = gateway("kafka", "start", "--port", address.split(":")[1], cwd=tmp_path)
            assert f"cannot listen on {address}" in taken.stderr
        finally:
            started.kill()
    wait_until(lambda: not listening(address), "the broker to end with its parent")


def test_start_without_java_says_so(tmp_path):
    done = gateway("kafka", "start", cwd=tmp_path, env=os.environ | {"PATH": str(tmp_path)})
    assert done.returncode == 2
    assert done.stderr.splitlines() == [
        "gateway: a local Kafka needs Java 17 or later, and `java` is not installed"
    ]


def test_a_repository_that_cannot_be_reached_is_named(tmp_path):
    if problem := missing_tool() or (not shutil.which("mvn") and "Maven is not installed"):
        missing(problem)
    url = f"http://127.0.0.1:{free_ports(1)[0]}/maven"
    mirror = f"<mirror><id>local</id><mirrorOf>*</mirrorOf><url>{url}</url></mirror>"
    (tmp_path / "settings.xml").write_text(f"<settings><mirrors>{mirror}</mirrors></settings>")
    (tmp_path / "mvn").write_text(
        f"#!/bin/sh\nexec {shutil.which('mvn')} -s {tmp_path}/settings.xml"
        f' -gs {tmp_path}/settings.xml -Dmaven.repo.local={tmp_path}/repository "$@"\n'
    )
    (tmp_path / "mvn").chmod(0o755)
    bare = {"XDG_CACHE_HOME": str(tmp_path), "PATH": f"{tmp_path}:{os.environ['PATH']}"}
    done = gateway("kafka", "start", cwd=tmp_path, env=os.environ | bare)
    assert done.returncode == 2
    assert f"cannot reach the repository local ({url})" in done.stderr


async def test_work_goes_on_when_a_leader_is_killed():
    topics = Topics()
    with local_kafka(brokers=3, properties={"broker.session.timeout.ms": 3000}) as kafka:
        config = Config(kafka={"bootstrap": kafka.bootstrap, "timeout_seconds": 30})
        async with open_log(config, setup=True) as log, Cluster(config) as cluster:
            working = asyncio.create_task(process(log, topics, counter(topics)))
            await log.append(numbered(topics.events, 100))
            await assert_counted_once(log, topics, 100)
            assert await inspect_cluster(config) == []

            leader = (await cluster.describe([topics.journal]))[topics.journal].leaders[0]
            await log.append(numbered(topics.events, 2000, 100))
            kafka.nodes[kafka.ports.index(leader.port)].kill()
            await log.append(numbered(topics.events, 100, 2100))
            await assert_counted_once(log, topics, 2200)
            await stop(working)

        await reconfigure(config, topics.events, {"min.insync.replicas": "1"})
        await reconfigure(config, topics.state, {"min.insync.replicas": "3"})
        lost, stopped = sorted(await inspect_cluster(config), key=str)
        assert (lost.subject, "can be lost" in lost.problem) == (topics.events, True)
        assert (stopped.subject, "writes stop" in stopped.problem) == (topics.state, True)
