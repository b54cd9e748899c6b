"""The names of the topics and consumer groups."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Topics:
    prefix: str = "gateway"

    def input(self, partner_id: str) -> str:
        return f"{self.prefix}.in.{partner_id}"

    def posted(self, partner_id: str) -> str:
        """What it sends over HTTP. Only the gateway writes here, so no transaction blocks it."""
        return f"{self.prefix}.posted.{partner_id}"

    def output(self, partner_id: str) -> str:
        return f"{self.prefix}.out.{partner_id}"

    def group(self, role: str) -> str:
        return f"{self.prefix}.{role}"

    @property
    def events(self) -> str:
        """Validated events, keyed by case."""
        return f"{self.prefix}.events"

    @property
    def state(self) -> str:
        """Compacted, with the same partitions as `events`."""
        return f"{self.prefix}.state"

    @property
    def alerts(self) -> str:
        return f"{self.prefix}.alerts"

    @property
    def journal(self) -> str:
        return f"{self.prefix}.journal"

    @property
    def rejected(self) -> str:
        return f"{self.prefix}.rejected"

    @property
    def status(self) -> str:
        """The rules workers' heartbeats: one partition, kept for an hour."""
        return f"{self.prefix}.status"

    @property
    def access(self) -> str:
        """Compacted: who may use the API and the board."""
        return f"{self.prefix}.access"

    @property
    def audit(self) -> str:
        return f"{self.prefix}.audit"

    @property
    def hub(self) -> str:
        """Compacted: what the hub role remembers."""
        return f"{self.prefix}.hub"
