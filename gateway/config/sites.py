"""Territories and partners."""

from datetime import date
from decimal import Decimal
from functools import cached_property
from pathlib import Path
from typing import Annotated, Any, Literal
from zoneinfo import ZoneInfo

from pydantic import Field, StringConstraints, field_validator, model_validator

from gateway import text
from gateway.config.base import Section
from gateway.events import PARTNER_TYPES, Side, Status, name_key
from gateway.events.base import Word

# Partner ids end up in topic names, so they keep to Kafka's alphabet.
Id = Annotated[str, StringConstraints(pattern=r"^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$")]

HubId = Annotated[
    str, StringConstraints(pattern=r"^[A-Za-z0-9-]+(\.[A-Za-z0-9-]+){2,7}$", max_length=100)
]
"""A Hub Santé client, such as fr.health.samu630. An underscore would end it in a message's id."""

DEFAULT_TERRITORY = "default"

# What the 15-18 messages (RC-EDA, RC-REF, RC-RI) are able to say.
_HUB_COMMON = frozenset(
    {"call.received", "call.updated", "transfer.started", "transfer.accepted", "unit.status"}
)
_HUB_SENDS = {
    Side.CRRA: _HUB_COMMON,
    Side.CTA: _HUB_COMMON | {"departure.triggered", "bilan.sent", "request.answered"},
}
_HUB_RULES_OFF = frozenset(
    {
        "status_out_of_sequence",  # snapshots skip statuses
        "police_not_informed",  # no message tells of it
        "urgent_bilan_unanswered",  # nor answers a bilan
        "smur_not_departed",  # a SMUR that is engaged but not moving gives no event
        "hospital_wait",  # a release is optional
        "transport_overdue",
    }
)


class Format(Word):
    JSON = "json"
    AVRO = "avro"
    CONFLUENT = "confluent"
    HUB_JSON = "hub-json"
    HUB_XML = "hub-xml"

    @property
    def is_hub(self) -> bool:
        return self in (Format.HUB_JSON, Format.HUB_XML)


class Hospital(Section):
    """A plain text stands for its name."""

    name: str = Field(min_length=1)
    also: tuple[str, ...] = Field((), description="Its other spellings and codes.")

    @model_validator(mode="before")
    @classmethod
    def _from_text(cls, value: Any) -> Any:
        return {"name": value} if isinstance(value, str) else value


class Territory(Section):
    pack: str = Field("fr-national", description="A shipped pack's name, or the path of yours.")
    timezone: ZoneInfo = ZoneInfo("Europe/Paris")
    language: Literal["fr", "en"] = "fr"
    partition: int = Field(
        0,
        ge=0,
        description="Its share of Kafka. Those that pass cases to each other need the same.",
    )
    hospitals: tuple[Hospital, ...] = Field((), description="Where a victim may be taken.")
    withhold_text: bool = Field(
        False, description="The CRRA's free text and unknown fields never reach the CTA side."
    )
    calling_code: int = Field(33, ge=1, le=999, description="Of a phone number written with none.")
    switchboards: tuple[str, ...] = Field((), description="Phone numbers that suggest no link.")
    carence_tariffs: dict[date, Annotated[Decimal, Field(ge=0, decimal_places=2)]] = Field(
        {}, description="Euros for one carence, by the day from which each amount applies."
    )

    @cached_property
    def hospital_names(self) -> dict[str, str]:
        """Each hospital's name, by the `name_key` of each of its spellings."""
        return {name_key(s): one.name for one in self.hospitals for s in (one.name, *one.also)}


class Partner(Section):
    id: Id = Field(description="Taken from the table's name: [partners.<id>].")
    side: Side
    territory: Id = DEFAULT_TERRITORY
    format: Format = Field(Format.JSON, description="What it receives. It may send any format.")
    sends: frozenset[str] | None = Field(
        None, description="The event types it is able to send. Rules that need others are off."
    )
    statuses: frozenset[Status] | None = Field(
        None, description="The statuses it is able to send. Rules that need others are off."
    )
    rules_off: frozenset[str] = Field(
        frozenset(), description="Rules that are off where this partner owes the evidence."
    )
    principal: str | None = Field(None, description="Its Kafka principal; User:<id> by default.")
    hub_id: HubId | None = Field(None, description="Its Hub Santé client id.")
    hub_vhost: str | None = Field(
        None, min_length=1, description="Its Hub virtual host. Default: the one in hub.url."
    )
    own_numbers: bool = Field(
        False, description="Its case ids are its own: another partner's equal one is another case."
    )
    strict: bool = Field(False, description="Refuse its untidy messages instead of repairing them.")
    mapping: Path | None = Field(None, description="The mapping file that reads its JSON.")

    @model_validator(mode="before")
    @classmethod
    def _hub_defaults(cls, data: Any) -> Any:
        """A Hub partner is not blamed for what the Hub has no message for."""
        try:
            if Format(data["format"]).is_hub:
                return {"sends": _HUB_SENDS[Side(data["side"])], "rules_off": _HUB_RULES_OFF} | data
        except (KeyError, TypeError, ValueError):
            pass  # The fields' own validation says what is wrong.
        return data

    @field_validator("sends")
    @classmethod
    def _known_types(cls, types: frozenset[str] | None) -> frozenset[str] | None:
        for name in sorted((types or frozenset()) - PARTNER_TYPES.keys()):
            raise ValueError(f"unknown event type {name!r}; {text.suggestion(name, PARTNER_TYPES)}")
        return types
