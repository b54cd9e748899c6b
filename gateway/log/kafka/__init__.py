"""The log on Apache Kafka.

It uses aiokafka's protocol and record batches, but not its producer or consumer.
Those commit a transaction after a failed send, repeat requests whose outcome is unknown, wait
without a deadline, and stop at batches that a broker may hold. Here every request has a deadline,
and one rule covers every doubt: drop the lease, and take the partition over again.
"""

from gateway.log.kafka.findings import Finding, inspect_cluster
from gateway.log.kafka.log import open_kafka

__all__ = ["Finding", "inspect_cluster", "open_kafka"]
