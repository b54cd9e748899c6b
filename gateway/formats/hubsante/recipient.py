"""Whom we write to, and in which types."""

from dataclasses import dataclass
from enum import Enum, auto

from gateway.config import Config, Partner
from gateway.engine.policy import Pack
from gateway.events import Side
from gateway.formats.hubsante import identifiers
from gateway.formats.hubsante.envelope import Route
from gateway.formats.hubsante.words import French


class Types(Enum):
    """What the Hub takes from a sender for a recipient."""

    CISU = auto()
    """RC-EDA and RC-RI."""
    CONVERTED = auto()
    """From a SAMU to the fire side. The Hub converts RS-EDA, RS-RI and RS-SR, and no other."""
    HEALTH = auto()
    """Between SAMUs: every RS type."""

    @classmethod
    def between(cls, sender: str, recipient: Side, config: Config) -> "Types":
        if identifiers.side_of(sender) is not Side.CRRA:
            return cls.CISU
        if recipient is Side.CRRA:
            return cls.HEALTH
        return cls.CISU if config.hub.direct_cisu else cls.CONVERTED


@dataclass(frozen=True, slots=True)
class Recipient:
    config: Config
    partner: Partner
    route: Route
    types: Types
    pack: Pack

    @property
    def french(self) -> French:
        return French(self.pack, self.config.territories[self.partner.territory].timezone)
