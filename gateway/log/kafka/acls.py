"""The least that each principal needs."""

import shlex
from dataclasses import dataclass
from enum import IntEnum
from functools import partial

from aiokafka.protocol.admin import CreateAclsRequest

from gateway.config import Config
from gateway.errors import GatewayError
from gateway.log.kafka.cluster import Cluster
from gateway.log.kafka.errors import Code, check
from gateway.log.layout import Layout

_LITERAL, _PREFIXED = 3, 4
_ALLOW = 3


class Resource(IntEnum):
    TOPIC = 2
    GROUP = 3
    TRANSACTIONAL_ID = 5


class Operation(IntEnum):
    READ = 3
    WRITE = 4
    DESCRIBE_CONFIGS = 10


@dataclass(frozen=True, slots=True)
class Grant:
    principal: str
    operations: tuple[Operation, ...]
    resource: Resource
    name: str
    prefixed: bool = False

    def arguments(self) -> str:
        """For Kafka's own kafka-acls.sh."""
        words = ["--add", "--allow-principal", self.principal]
        for operation in self.operations:
            words += ["--operation", operation.name.title().replace("_", "")]
        words += [f"--{self.resource.name.lower().replace('_', '-')}", self.name]
        return shlex.join(words + ["--resource-pattern-type", "prefixed"] * self.prefixed)


def _principal(name: str) -> str:
    return name if ":" in name else f"User:{name}"


def grants(config: Config) -> list[Grant]:
    layout = Layout(config)
    topics = layout.topics
    read, write = (Operation.READ,), (Operation.WRITE,)
    gateway = _principal(config.kafka.principal)
    found = [Grant(gateway, tuple(Operation), Resource.TOPIC, name) for name in layout.names]
    found += [
        Grant(gateway, read, Resource.GROUP, topics.group(""), prefixed=True),
        Grant(gateway, write, Resource.TRANSACTIONAL_ID, topics.group("rules"), prefixed=True),
        Grant(gateway, write, Resource.TRANSACTIONAL_ID, topics.group("hub"), prefixed=True),
    ]
    for partner in config.partners.values():
        principal = _principal(partner.principal or partner.id)
        if principal in (gateway, "User:*"):
            raise GatewayError(f"partners.{partner.id}.principal: it needs one of its own")
        sends, receives = topics.input(partner.id), topics.output(partner.id)
        # No id holds a colon, so one partner's prefix never covers another's names.
        found += [
            Grant(principal, write, Resource.TOPIC, sends),
            Grant(principal, write, Resource.TRANSACTIONAL_ID, f"{sends}:", prefixed=True),
            Grant(principal, read, Resource.TOPIC, receives),
            Grant(principal, read, Resource.GROUP, f"{receives}:", prefixed=True),
        ]
    return found


async def create_acls(cluster: Cluster, wanted: list[Grant]) -> None:
    """Adds those that are missing, and removes none."""

    async def create(grant: Grant, operation: Operation) -> None:
        pattern = _PREFIXED if grant.prefixed else _LITERAL
        request = CreateAclsRequest(
            grant.resource, grant.name, pattern, grant.principal, "*", operation, _ALLOW
        )
        ((error, detail),) = (await cluster.ask_any(request)).creation_responses
        if error == Code.NO_AUTHORIZER:
            detail = "the cluster has no authorizer, so any client may do anything"
        check(error, "cannot create ACLs", detail)

    for grant in wanted:
        for operation in grant.operations:
            await cluster.persist(partial(create, grant, operation))
