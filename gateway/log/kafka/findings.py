"""What is wrong or unsafe about a cluster. Looks, and changes nothing."""

import ipaddress
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from gateway.config import Config
from gateway.log.kafka.admin import (
    SAFE_REPLICAS,
    Setting,
    differences,
    in_sync_replicas,
    read_settings,
    wanted_settings,
)
from gateway.log.kafka.cluster import Cluster, Topic
from gateway.log.kafka.errors import Refused, reason
from gateway.log.kafka.lease import count_changed
from gateway.log.kafka.requests import metadata

Severity = Literal["error", "warning"]

_KAFKAS_OWN = ("__consumer_offsets", "__transaction_state")
_FIX = "run `gateway kafka setup`"


@dataclass(frozen=True, slots=True)
class Finding:
    severity: Severity
    """The service refuses to start on an error."""
    subject: str
    """The topics concerned, or a setting."""
    problem: str

    def __str__(self) -> str:
        return f"{self.subject}: {self.problem}"


async def inspect_cluster(config: Config) -> list[Finding]:
    """Errors first; empty if all is well. Raises LogError if the cluster cannot be reached."""
    async with Cluster(config) as cluster:
        return await findings(cluster) + await _unread(cluster)


async def _unread(cluster: Cluster) -> list[Finding]:
    """Not for a start: on a shared cluster, the list of all topics may be long."""
    layout = cluster.layout
    listed = await cluster.persist(lambda: cluster.ask_any(metadata(None)))
    inputs = {name for _, name, *_ in listed.topics if name.startswith(layout.topics.input(""))}
    problem = "nobody reads what is sent there; add its partner, or delete the topic"
    return [Finding("warning", name, problem) for name in sorted(inputs - layout.senders.keys())]


async def findings(cluster: Cluster) -> list[Finding]:
    names, topics = cluster.layout.names, cluster.layout.topics
    described = await cluster.describe([*names, *_KAFKAS_OWN])
    present = [name for name in names if not described[name].error]
    found: dict[tuple[Severity, str], list[str]] = defaultdict(list)

    for name in names:
        if error := described[name].error:
            found["error", reason(error)].append(name)
        elif problem := cluster.repartitioned(name, len(described[name].leaders)):
            found["error", problem].append(name)
    for name, topic in described.items():
        if not topic.error and topic.replicas < SAFE_REPLICAS:
            problem = f"replication factor {topic.replicas}; production needs {SAFE_REPLICAS}"
            found["warning", f"{problem} to survive the loss of a broker"].append(name)
    try:
        as_configured = len(described[topics.events].leaders) == cluster.settings.partitions
        rules = topics.group("rules")
        if as_configured and (problem := await count_changed(cluster, rules, topics.events)):
            found["error", problem].append(topics.events)
        for name, settings in (await read_settings(cluster, present)).items():
            for key in _settings(cluster, name, described[name], settings):
                found[key].append(name)
    except Refused as error:
        found["warning", f"not checked in full: {error}"].append("the cluster")
    if not cluster.settings.encrypted and not all(_local(b.host) for b in cluster.brokers):
        found["warning", "off, so health data crosses the network in the clear"].append("kafka.tls")

    return [
        Finding(
            severity, "all topics" if set(names) <= set(subjects) else ", ".join(subjects), what
        )
        for (severity, what), subjects in sorted(found.items())
    ]


def _settings(
    cluster: Cluster, name: str, topic: Topic, settings: dict[str, Setting]
) -> Iterator[tuple[Severity, str]]:
    for key, wanted in differences(settings, wanted_settings(cluster.layout, name)).items():
        # The wrong policy deletes open cases, or all but the last event of a case.
        severity: Severity = "error" if key == "cleanup.policy" else "warning"
        yield severity, f"{key} is {settings[key].value}, not {wanted}; {_FIX}"
    if (in_sync := in_sync_replicas(settings)) is None:
        yield "warning", "the cluster does not show min.insync.replicas; ask that it be 2 or more"
        return
    if topic.replicas >= SAFE_REPLICAS and in_sync < 2:
        yield "warning", f"min.insync.replicas is 1, so a confirmed write can be lost; {_FIX}"
    if 1 < topic.replicas <= in_sync:
        yield "warning", f"min.insync.replicas is {in_sync}, so writes stop with one broker down"


def _local(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"
