"""The HTTP API and the board."""

from gateway.config.base import Section


class Web(Section):
    pass
