"""Who gets which partition: an even share, moving as few as possible, since a move is a restore."""

from collections.abc import Collection, Iterable, Mapping
from typing import NamedTuple

from aiokafka.coordinator.protocol import ConsumerProtocol

from gateway.log.kafka.cluster import by_topic
from gateway.log.port import Partition


class Member(NamedTuple):
    topics: Collection[str]
    owned: Collection[Partition]

    def encode(self) -> bytes:
        """As any consumer does, so that brokers keep its offsets and Kafka's tools show its lag."""
        metadata = ConsumerProtocol.METADATA(0, list(self.topics), encode_share(self.owned))
        return bytes(metadata.encode())

    @classmethod
    def decode(cls, data: bytes) -> "Member":
        metadata = ConsumerProtocol.METADATA.decode(data)
        return cls(metadata.subscription, decode_share(metadata.user_data))


def encode_share(partitions: Iterable[Partition]) -> bytes:
    share = ConsumerProtocol.ASSIGNMENT(0, by_topic(dict.fromkeys(sorted(partitions), ())), b"")
    return bytes(share.encode())


def decode_share(data: bytes | None) -> set[Partition]:
    if not data:
        return set()
    return {Partition(*each) for each in ConsumerProtocol.ASSIGNMENT.decode(data).partitions()}


def assign(
    partitions: Collection[Partition], members: Mapping[str, Member]
) -> dict[str, list[Partition]]:
    shares: dict[str, list[Partition]] = {name: [] for name in members}
    least = len(partitions) // len(members)
    left = []
    for partition in sorted(partitions):
        able = sorted(name for name, member in members.items() if partition.topic in member.topics)
        keepers = [n for n in able if partition in members[n].owned and len(shares[n]) < least]
        if keepers:
            shares[keepers[0]].append(partition)
        else:
            left.append((partition, able))
    for partition, able in left:
        *_, name = min((len(shares[n]), partition not in members[n].owned, n) for n in able)
        shares[name].append(partition)
    return shares
