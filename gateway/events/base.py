"""The five fields of every event, and the field types that the events share."""

import re
import unicodedata
from datetime import datetime, timedelta, timezone
from enum import StrEnum
from typing import Annotated, Any
from zoneinfo import ZoneInfo

from pydantic import (
    AfterValidator,
    AwareDatetime,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    StringConstraints,
    ValidatorFunctionWrapHandler,
    WrapValidator,
)
from pydantic_core import PydanticKnownError

from gateway import limits
from gateway.errors import NO_CONTROL

GATEWAY = "gateway"
"""The `source` of the gateway's own events."""


class Word(StrEnum):
    """A closed vocabulary that reads in any letter case."""

    @classmethod
    def _missing_(cls, value: object) -> Any:
        typed = str(value).strip().casefold()
        return next((word for word in cls if word.casefold() == typed), None)


class Side(Word):
    CTA = "cta"
    CRRA = "crra"

    @property
    def other(self) -> "Side":
        return Side.CRRA if self is Side.CTA else Side.CTA


def _plausible(time: datetime) -> datetime:
    if not 1990 <= time.year <= 2999:
        raise ValueError("the year must be from 1990 to 2999")
    # In a named zone, the two passes of the repeated autumn hour would compare equal.
    if isinstance(time.tzinfo, ZoneInfo):
        return time.replace(tzinfo=timezone(time.utcoffset() or timedelta()))
    return time


def _still_short(term: str) -> str:
    """A few letters grow when they are put in lower case."""
    if len(term) > limits.NAME_LENGTH:
        raise PydanticKnownError("string_too_long", {"max_length": limits.NAME_LENGTH})
    return term


def _plainly_spelled(name: str) -> str:
    return name if name.isascii() else unicodedata.normalize("NFC", re.sub(r"\s", " ", name))


def _not_yes_no(value: object) -> object:
    if isinstance(value, bool):
        raise ValueError("expected a number, not true or false")
    return value


def _agreeing(answers: Any, validate: ValidatorFunctionWrapHandler) -> Any:
    """Two spellings of one question that disagree leave it open."""
    valid = validate(answers)
    if len(valid) < len(answers):
        for name, answer in answers.items():
            valid |= {
                key: None for key, one in validate({name: answer}).items() if valid[key] != one
            }
    return valid


def _oui_non(value: object) -> object:
    if isinstance(value, str):
        typed = value.strip().casefold()
        return {"oui": True, "vrai": True, "non": False, "faux": False}.get(typed, typed)
    return value


Name = Annotated[
    str,
    StringConstraints(
        strip_whitespace=True,
        min_length=1,
        max_length=limits.NAME_LENGTH,
        pattern=NO_CONTROL,
    ),
]
UnitName = Annotated[Name, AfterValidator(_plainly_spelled)]
"""A no-break space or a separate accent does not make it another unit."""

Term = Annotated[
    str,
    StringConstraints(strip_whitespace=True, to_lower=True, max_length=limits.NAME_LENGTH),
    AfterValidator(_still_short),
]
"""A word of an open vocabulary: one that the pack does not know is ignored, never refused."""

Text = Annotated[str, StringConstraints(max_length=limits.TEXT_LENGTH)]
Instant = Annotated[AwareDatetime, AfterValidator(_plausible)]
YesNo = Annotated[bool, BeforeValidator(_oui_non)]
NUMBER = BeforeValidator(_not_yes_no)
Seconds = Annotated[float, Field(gt=0, le=limits.WAIT_SECONDS), NUMBER]
Age = Annotated[float, Field(ge=0, le=150), NUMBER]
Terms = Annotated[tuple[Term, ...], Field(max_length=limits.ITEMS)]
Findings = Annotated[
    dict[Term, YesNo | None], Field(max_length=limits.ITEMS), WrapValidator(_agreeing)
]


class Model(BaseModel):
    """Frozen, and keeps the fields that it does not know so that they reach the other side."""

    model_config = ConfigDict(
        frozen=True, extra="allow", coerce_numbers_to_str=True, allow_inf_nan=False
    )


class Event(Model):
    id: Name = Field(description="Unique for its source within the case. A repeat is dropped.")
    type: str
    case_id: Name = Field(description="The case's number, for the whole intervention.")
    source: Name = Field(description="The sender's partner id.")
    time: Instant = Field(description="When it happened: RFC 3339 with an offset.")
    aliases: tuple[Name, ...] | None = Field(
        None, description="Set by the gateway on delivery: the other numbers of a linked case."
    )

    def to_json(self) -> str:
        """The flat JSON form. A field with no value is left out."""
        return self.to_json_bytes().decode()

    def to_json_bytes(self) -> bytes:
        return self.__pydantic_serializer__.to_json(self, exclude_none=True)
