"""Territories and partners."""

from typing import Annotated, Literal
from zoneinfo import ZoneInfo

from pydantic import Field, StringConstraints, field_validator

from gateway import text
from gateway.config.base import Section
from gateway.events import PARTNER_TYPES, Side
from gateway.events.base import Word

# Partner ids end up in topic names, so they keep to Kafka's alphabet.
Id = Annotated[str, StringConstraints(pattern=r"^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$")]

DEFAULT_TERRITORY = "default"


class Format(Word):
    JSON = "json"
    AVRO = "avro"
    CONFLUENT = "confluent"
    HUB_JSON = "hub-json"
    HUB_XML = "hub-xml"

    @property
    def is_hub(self) -> bool:
        return self in (Format.HUB_JSON, Format.HUB_XML)


class Territory(Section):
    pack: str = Field("fr-national", description="A shipped pack's name, or the path of yours.")
    timezone: ZoneInfo = ZoneInfo("Europe/Paris")
    language: Literal["fr", "en"] = "fr"


class Partner(Section):
    id: Id = Field(description="Taken from the table's name: [partners.<id>].")
    side: Side
    territory: Id = DEFAULT_TERRITORY
    format: Format = Field(Format.JSON, description="What it receives. It may send any format.")
    sends: frozenset[str] | None = Field(
        None, description="The event types it is able to send. Rules that need others are off."
    )
    principal: str | None = Field(None, description="Its Kafka principal; User:<id> by default.")
    hub_id: str | None = Field(None, description="Its Hub Santé client id.")

    @field_validator("sends")
    @classmethod
    def _known_types(cls, types: frozenset[str] | None) -> frozenset[str] | None:
        for name in sorted((types or frozenset()) - PARTNER_TYPES.keys()):
            raise ValueError(f"unknown event type {name!r}; {text.suggestion(name, PARTNER_TYPES)}")
        return types

    def can_send(self, event_type: str) -> bool:
        return self.sends is None or event_type in self.sends
