"""The log port and its two implementations."""

from gateway.log.port import Lease, Log, LogError, Message, Offsets, Partition, Reader, Record
from gateway.log.topics import Topics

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
