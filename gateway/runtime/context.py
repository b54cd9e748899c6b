"""What every role is given. A role is `async def run(context)`, and runs until it is cancelled."""

import socket
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from prometheus_client import CollectorRegistry

from gateway.config import Config, Partner
from gateway.engine.policy.territory import Policy
from gateway.formats.codec import Codec
from gateway.log import Log, Topics
from gateway.log.layout import Layout
from gateway.packs.territories import load_policies
from gateway.runtime.backlog import Backlog
from gateway.runtime.metrics import Metrics

Check = Callable[[], str | None]
"""Says what is wrong, or None if nothing is."""


@dataclass
class Context:
    config: Config
    log: Log
    codec: Codec
    registry: CollectorRegistry = field(default_factory=CollectorRegistry)
    readiness: dict[str, Check] = field(default_factory=dict)
    """A role adds its check here; /readyz answers 200 when all pass."""
    addresses: dict[str, str] = field(default_factory=dict)
    """The URL of each server once it listens: "monitoring", "web"."""
    policies: Mapping[str, Policy] = field(default_factory=dict)
    """By territory. Loaded from the configuration if not given."""
    roles: frozenset[str] = frozenset()
    """The names of those that this process runs, if it was started by name."""
    kept: dict[str, Any] = field(default_factory=dict)
    """Outlives a reload, which starts every role again on a new context."""

    def __post_init__(self) -> None:
        self.policies = self.policies or load_policies(self.config)
        self.codec.pack_of = lambda territory: self.policies[territory].pack
        self.metrics = Metrics(self.registry, self.config, self.policies)
        self.backlog = Backlog(self.config, self.log)

    @cached_property
    def topics(self) -> Topics:
        return Topics(self.config.topic_prefix)

    @cached_property
    def senders(self) -> Mapping[str, Partner]:
        """Whose each input topic is."""
        return Layout(self.config).senders

    @cached_property
    def inputs(self) -> list[str]:
        return list(self.senders)

    def listen(self, host: str, port: int) -> socket.socket:
        """The caller closes it. The port stays open through a reload, so that callers only wait."""
        name = f"listener {host} {port}"
        if name not in self.kept:
            family = socket.AF_INET6 if ":" in host else socket.AF_INET
            self.kept[name] = socket.create_server((host, port), family=family)
        listener: socket.socket = self.kept[name]
        return listener.dup()

    def problems(self) -> dict[str, str]:
        return problems(self.readiness)


def problems(readiness: dict[str, Check]) -> dict[str, str]:
    return {name: found for name, check in readiness.copy().items() if (found := check())}
