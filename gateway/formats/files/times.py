"""Moved to gateway.formats.times."""

from gateway.formats.times import Times

__all__ = ["Times"]
