"""The policy as data. `gateway.packs` reads it from YAML."""

from gateway.engine.policy.pack import Pack

__all__ = ["Pack"]
