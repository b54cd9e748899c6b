"""The log port and its two implementations."""

from gateway.config.topics import Topics
from gateway.log.port import Lease, Log, LogError, Message, Offsets, Partition, Reader, Record

__all__ = [
    "Lease",
    "Log",
    "LogError",
    "Message",
    "Offsets",
    "Partition",
    "Reader",
    "Record",
    "Topics",
]
