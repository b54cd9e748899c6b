"""A KRaft cluster on loopback ports, each node both broker and controller."""

import base64
import socket
import tempfile
import uuid
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field
from pathlib import Path
from typing import Self

from filelock import FileLock, Timeout

from gateway.errors import GatewayError
from gateway.log.broker import jars
from gateway.log.broker.node import Node

HOST = "127.0.0.1"

_SMALL_AND_QUICK = {
    "auto.create.topics.enable": "false",
    "offsets.topic.num.partitions": 1,
    "transaction.state.log.num.partitions": 1,
    "transaction.abort.timed.out.transaction.cleanup.interval.ms": 1000,
    "group.initial.rebalance.delay.ms": 0,
    "group.min.session.timeout.ms": 1000,
    "group.coordinator.append.linger.ms": 0,
    "broker.heartbeat.interval.ms": 500,
    "broker.session.timeout.ms": 6000,
    "log.cleaner.dedupe.buffer.size": 16 * 1024 * 1024,
    "log.index.size.max.bytes": 1024 * 1024,
    "num.io.threads": 4,
    "num.network.threads": 2,
}


@dataclass(frozen=True, slots=True)
class Security:
    """TLS, SCRAM-SHA-512 and ACLs for clients. The nodes still trust each other in the clear."""

    keystore: Path
    """PEM: the nodes' PKCS#8 key, then their certificate for 127.0.0.1."""
    authority: Path
    """PEM: the authority that signs the clients' certificates."""
    passwords: Mapping[str, str] = field(repr=False)
    """By user. The user `admin` may do anything."""


def free_ports(count: int) -> list[int]:
    with ExitStack() as stack:
        sockets = [stack.enter_context(socket.create_server((HOST, 0))) for _ in range(count)]
        return [each.getsockname()[1] for each in sockets]


class LocalKafka:
    """Runs inside a `with` block, and never outlives this process.

    Without `data_dir` its data is deleted at the end. `ports` are those on which the nodes listen
    to clients. `nodes[i].kill()`, `.stop()` and `.start()` act on one node.
    """

    def __init__(
        self,
        data_dir: Path | None = None,
        *,
        brokers: int = 1,
        ports: Sequence[int] | None = None,
        properties: Mapping[str, object] | None = None,
        security: Security | None = None,
    ) -> None:
        spare = free_ports(4 * brokers)
        self.ports = list(ports or spare[0::4])
        if len(self.ports) != brokers:
            raise ValueError("give one port for each broker")
        self.nodes: list[Node] = []
        self._internal, self._controller, self._mutual = spare[1::4], spare[2::4], spare[3::4]
        self._data_dir = data_dir
        self._extra = properties or {}
        self._security = security
        self._cleanup = ExitStack()

    @property
    def bootstrap(self) -> str:
        return ",".join(f"{HOST}:{port}" for port in self.ports)

    @property
    def mutual_tls_bootstrap(self) -> str:
        """With `security`: where a certificate's subject is the principal, with no SASL."""
        return ",".join(f"{HOST}:{port}" for port in self._mutual)

    def __enter__(self) -> Self:
        for port in self.ports:
            try:
                socket.create_server((HOST, port)).close()
            except OSError:
                raise GatewayError(f"cannot listen on {HOST}:{port}; choose another port") from None
        classpath = jars.classpath()
        with ExitStack() as stack:
            folder, cluster_id = self._claim_folder(stack)
            passwords = self._security.passwords if self._security else {}
            users = [
                f"--add-scram=SCRAM-SHA-512=[name={name},password={password}]"
                for name, password in passwords.items()
            ]
            self.nodes = [
                Node(folder / f"node-{index + 1}", classpath, self._properties(index))
                for index in range(len(self.ports))
            ]
            for node in self.nodes:
                stack.callback(node.stop if self._data_dir else node.kill)
                node.format(cluster_id, users)
            for wait in (False, True):
                for node in self.nodes:
                    node.start(wait=wait)
            self._cleanup = stack.pop_all()
        return self

    def __exit__(self, *_: object) -> None:
        self._cleanup.close()

    def _claim_folder(self, stack: ExitStack) -> tuple[Path, str]:
        named = self._data_dir or stack.enter_context(tempfile.TemporaryDirectory(prefix="kafka-"))
        folder = Path(named).absolute()
        try:
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            stack.enter_context(FileLock(folder / "lock", timeout=0, thread_local=False))
            identity = folder / "cluster-id"
            if not identity.exists():
                identity.write_bytes(base64.urlsafe_b64encode(uuid.uuid4().bytes).rstrip(b"="))
            return folder, identity.read_text()
        except Timeout:
            raise GatewayError(f"{named}: another local Kafka is using this folder") from None
        except OSError as error:
            raise GatewayError(f"{named}: {error.strerror}") from None

    def _properties(self, index: int) -> dict[str, object]:
        replicas = min(len(self.ports), 3)
        in_sync = replicas // 2 + 1 if replicas > 2 else 1
        listeners = {
            "CLIENT": self.ports[index],
            "INTERNAL": self._internal[index],
            "CONTROLLER": self._controller[index],
        } | ({"MUTUAL": self._mutual[index]} if self._security else {})
        voters = (f"{n}@{HOST}:{port}" for n, port in enumerate(self._controller, 1))
        client = "SASL_SSL" if self._security else "PLAINTEXT"
        return {
            "process.roles": "broker,controller",
            "node.id": index + 1,
            "controller.quorum.voters": ",".join(voters),
            "controller.listener.names": "CONTROLLER",
            "inter.broker.listener.name": "INTERNAL",
            "listeners": _addresses(listeners),
            "advertised.listeners": _addresses(listeners),
            "listener.security.protocol.map": (
                f"CLIENT:{client},MUTUAL:SSL,INTERNAL:PLAINTEXT,CONTROLLER:PLAINTEXT"
            ),
            "default.replication.factor": replicas,
            "offsets.topic.replication.factor": replicas,
            "transaction.state.log.replication.factor": replicas,
            "min.insync.replicas": in_sync,
            "transaction.state.log.min.isr": in_sync,
            **_SMALL_AND_QUICK,
            **(_secured(self._security) if self._security else {}),
            **self._extra,
        }


def _addresses(listeners: Mapping[str, int]) -> str:
    return ",".join(f"{name}://{HOST}:{port}" for name, port in listeners.items())


def _secured(security: Security) -> dict[str, object]:
    return {
        "ssl.keystore.type": "PEM",
        "ssl.keystore.location": security.keystore.absolute(),
        "ssl.truststore.type": "PEM",
        "ssl.truststore.location": security.authority.absolute(),
        "listener.name.mutual.ssl.client.auth": "required",
        "sasl.enabled.mechanisms": "SCRAM-SHA-512",
        "listener.name.client.scram-sha-512.sasl.jaas.config": (
            "org.apache.kafka.common.security.scram.ScramLoginModule required;"
        ),
        "authorizer.class.name": "org.apache.kafka.metadata.authorizer.StandardAuthorizer",
        "super.users": "User:admin;User:ANONYMOUS",
    }
