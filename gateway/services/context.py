"""What every role is given. A role is `async def run(context)`, and runs until it is cancelled."""

from collections.abc import Callable
from dataclasses import dataclass, field

from prometheus_client import CollectorRegistry

from gateway.config import Config
from gateway.log import Log, Topics
from gateway.wire.codec import Codec

Check = Callable[[], str | None]
"""Says what is wrong, or None if nothing is."""


@dataclass(slots=True)
class Context:
    config: Config
    log: Log
    codec: Codec
    registry: CollectorRegistry = field(default_factory=CollectorRegistry)
    readiness: dict[str, Check] = field(default_factory=dict)
    """A role adds its check here; /readyz answers 200 when all pass."""
    addresses: dict[str, str] = field(default_factory=dict)
    """The URL of each server once it listens: "monitoring", "web"."""

    @property
    def topics(self) -> Topics:
        return Topics(self.config.topic_prefix)

    def problems(self) -> dict[str, str]:
        return {name: found for name, check in self.readiness.items() if (found := check())}
