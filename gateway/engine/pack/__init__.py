"""The policy as data. `gateway.packs` reads it from YAML."""

from gateway.engine.pack.model import Pack

__all__ = ["Pack"]
