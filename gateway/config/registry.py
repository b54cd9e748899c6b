"""Schema ids of the Confluent wire format."""

from gateway.config.base import Section


class Registry(Section):
    pass
