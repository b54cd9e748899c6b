"""Creates the topics, and keeps their settings in line with the configuration."""

from collections.abc import Sequence
from typing import NamedTuple

from aiokafka.protocol.admin import AlterConfigsRequest, CreateTopicsRequest, DescribeConfigsRequest

from gateway.log.kafka.cluster import Cluster
from gateway.log.kafka.errors import Code, Transient, check
from gateway.log.kafka.requests import metadata
from gateway.log.layout import Layout

_TOPIC = 2
_SET_ON_TOPIC = 1
_BATCH_OVERHEAD = 1024
_HOUR_MS = 3600 * 1000
SAFE_REPLICAS = 3


class Setting(NamedTuple):
    value: str
    own: bool
    """Set on the topic, rather than inherited from the brokers."""


def wanted_settings(layout: Layout, topic: str) -> dict[str, str]:
    settings: dict[str, object] = {
        # Deadlines cannot rest on a partner's clock.
        "message.timestamp.type": "LogAppendTime",
        "max.message.bytes": layout.largest(topic) + _BATCH_OVERHEAD,
        "unclean.leader.election.enable": "false",
    }
    if layout.is_input(topic):
        # The broker unpacks each batch, so the size limit holds for what the gateway will read.
        settings["compression.type"] = "uncompressed"
    if (retention := layout.retention(topic)) is None:
        settings |= {
            "cleanup.policy": "compact",
            "segment.ms": _HOUR_MS,
            "segment.bytes": 64 * 1024 * 1024,
            "max.compaction.lag.ms": _HOUR_MS,
            "delete.retention.ms": _HOUR_MS,
        }
    else:
        settings |= {
            "cleanup.policy": "delete",
            "retention.ms": round(retention * 1000),
            "retention.bytes": -1,
            # Kafka deletes whole segments, so this is how long a record may outstay.
            "segment.ms": min(max(round(retention * 100), _HOUR_MS), 24 * _HOUR_MS),
        }
    return {name: str(value) for name, value in settings.items()}


def _in_sync(replicas: int) -> int:
    return 2 if replicas >= SAFE_REPLICAS else 1


def in_sync_replicas(settings: dict[str, Setting]) -> int | None:
    """None where the cluster does not tell, as some managed ones do not."""
    setting = settings.get("min.insync.replicas")
    return int(setting.value) if setting and setting.value.isdecimal() else None


async def create_topics(cluster: Cluster) -> list[str]:
    """Returns the names of those that were missing."""
    layout = cluster.layout
    described = await cluster.describe(layout.names)
    missing = [name for name in layout.names if described[name].error == Code.UNKNOWN_TOPIC]
    if not missing:
        return []
    replicas = cluster.settings.replicas or min(len(cluster.brokers), SAFE_REPLICAS)
    by_case = (layout.topics.events, layout.topics.state)
    in_sync = {"min.insync.replicas": str(_in_sync(replicas))}
    topics: list[tuple[object, ...]] = [
        (
            name,
            cluster.settings.partitions if name in by_case else 1,
            replicas,
            [],
            list((wanted_settings(layout, name) | in_sync).items()),
        )
        for name in missing
    ]

    async def create() -> None:
        timeout_ms = int(cluster.settings.timeout_seconds * 1000)
        response = await cluster.ask_any(CreateTopicsRequest(topics, timeout_ms, False))
        for name, error, detail in response.topic_errors:
            if error != Code.TOPIC_EXISTS:
                check(error, f"cannot create {name}", detail)

    await cluster.persist(create)
    await cluster.persist(lambda: _known_everywhere(cluster, missing))
    return missing


async def _known_everywhere(cluster: Cluster, names: list[str]) -> None:
    """Each broker learns of a new topic in its own time."""
    for broker in cluster.brokers:
        response = await cluster.control.send(broker, metadata(names))
        if any(error for error, *_ in response.topics):
            raise Transient(f"Kafka at {broker} does not list the new topics")


async def read_settings(cluster: Cluster, names: Sequence[str]) -> dict[str, dict[str, Setting]]:
    async def attempt() -> dict[str, dict[str, Setting]]:
        request = DescribeConfigsRequest([(_TOPIC, name, None) for name in names])
        found = {}
        for error, _, _, name, entries in (await cluster.ask_any(request)).resources:
            check(error, f"the settings of {name}")
            found[name] = {
                key: Setting(value, source == _SET_ON_TOPIC)
                for key, value, _, source, *_ in entries
                if value is not None
            }
        return found

    return await cluster.persist(attempt)


async def write_settings(cluster: Cluster, topic: str, changes: dict[str, str]) -> None:
    # This request replaces all of a topic's own settings, so it repeats those that stay.
    current = (await read_settings(cluster, [topic]))[topic]
    settings = {name: setting.value for name, setting in current.items() if setting.own} | changes

    async def write() -> None:
        request = AlterConfigsRequest([(_TOPIC, topic, list(settings.items()))])
        for error, detail, *_ in (await cluster.ask_any(request)).resources:
            check(error, f"cannot change {topic}", detail)

    async def confirm() -> None:
        if differences((await read_settings(cluster, [topic]))[topic], changes):
            raise Transient(f"{topic}: Kafka does not show the new settings")

    await cluster.persist(write)
    await cluster.persist(confirm)


def differences(current: dict[str, Setting], wanted: dict[str, str]) -> dict[str, str]:
    """The wanted values that a topic lacks, among the settings that its cluster has."""
    return {k: value for k, value in wanted.items() if k in current and current[k].value != value}


async def update_topics(cluster: Cluster) -> dict[str, dict[str, str]]:
    """Returns what was changed on each topic."""
    described = await cluster.describe(cluster.layout.names)
    changed = {}
    for name, current in (await read_settings(cluster, cluster.layout.names)).items():
        wanted = wanted_settings(cluster.layout, name)
        least = _in_sync(described[name].replicas)
        if (in_sync_replicas(current) or least) < least:
            wanted["min.insync.replicas"] = str(least)
        if changes := differences(current, wanted):
            await write_settings(cluster, name, changes)
            changed[name] = changes
    return changed
