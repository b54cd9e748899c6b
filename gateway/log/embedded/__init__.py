"""The embedded log: one SQLite file, shared by the processes of one machine."""

from gateway.log.embedded.log import open_embedded

__all__ = ["open_embedded"]
