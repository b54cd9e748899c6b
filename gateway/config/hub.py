"""The link to the Hub Santé."""

from gateway.config.base import Section


class Hub(Section):
    pass
