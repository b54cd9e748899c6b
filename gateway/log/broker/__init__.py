"""A real Apache Kafka on this machine, for demos and tests."""

from gateway.log.broker.jars import missing_tool
from gateway.log.broker.local import LocalKafka, Security, free_ports

__all__ = ["LocalKafka", "Security", "free_ports", "missing_tool"]
