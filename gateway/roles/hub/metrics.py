"""The hub role's metrics."""

from itertools import product

from prometheus_client import CollectorRegistry, Counter, Gauge

from gateway.formats.hubsante.kinds import KINDS, RC_REF, RS_ERROR, Code


class HubMetrics:
    def __init__(self, registry: CollectorRegistry) -> None:
        self.active = Gauge(
            "gateway_hub_active", "1 in the hub role at work, 0 in a standby.", registry=registry
        )
        self.connected = Gauge(
            "gateway_hub_connected", "1 while connected to every virtual host.", registry=registry
        )
        self.outbox = Gauge(
            "gateway_hub_outbox", "Messages that wait for a confirm.", registry=registry
        )
        self.sent = Counter(
            "gateway_hub_sent", "Messages that the Hub confirmed.", ["kind"], registry=registry
        )
        self.received = Counter(
            "gateway_hub_received", "Messages from the Hub.", ["kind", "result"], registry=registry
        )
        self.failures = Counter(
            "gateway_hub_failures",
            "RS-ERROR and negative RC-REF received, by Hub error code.",
            ["code"],
            registry=registry,
        )
        self.unwritten = Counter(
            "gateway_hub_unwritten", "Events that gave no valid message.", registry=registry
        )
        # Prometheus sees no increase in a series that first appears at 1.
        self.received.labels("unknown", "refused")
        for kind, result in product(KINDS, ("ok", "warning")):
            self.sent.labels(kind.name)
            self.received.labels(kind.name, result)
        for kind in RC_REF, RS_ERROR:
            self.received.labels(kind.name, "dropped")
        for code in *(str(code.value) for code in Code), "other":
            self.failures.labels(code)
