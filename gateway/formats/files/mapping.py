"""The mapping file: how one system's export becomes our fields."""

from pathlib import Path
from typing import Annotated, Any, Literal
from zoneinfo import ZoneInfo

from pydantic import (
    AfterValidator,
    BeforeValidator,
    ConfigDict,
    Field,
    ValidationError,
    field_validator,
)

from gateway import text
from gateway.config import Config
from gateway.config.base import Section, read_toml, wrong_settings
from gateway.errors import GatewayError
from gateway.formats.files.fields import FIELDS, GROUPS, field_named

VERSION = 1


def _field(name: str) -> str:
    if found := field_named(name):
        return found
    raise ValueError(f"not one of our fields; {text.suggestion(name, FIELDS)}")


def _cell(value: Any) -> Any:
    """A value of the mapping is read as if it stood in a cell."""
    if isinstance(value, list):
        return ", ".join(map(str, value))
    return str(value).lower() if isinstance(value, bool) else value


def _dotted(table: Any) -> Any:
    """TOML reads the bare key `findings.speaks` as a table within a table."""
    if not isinstance(table, dict):
        return table
    flat: dict[str, Any] = {}
    for key, entry in table.items():
        if isinstance(entry, dict) and key.lower() in GROUPS:
            flat |= {f"{key}.{member}": value for member, value in entry.items()}
        else:
            flat[key] = entry
    return flat


FieldName = Annotated[str, AfterValidator(_field)]
Cell = Annotated[str, BeforeValidator(_cell)]
Several = Annotated[
    tuple[str, ...],
    BeforeValidator(lambda value: value if isinstance(value, list) else [value]),
    Field(min_length=1),
]
Cells = Annotated[dict[FieldName, Cell], BeforeValidator(_dotted)]


class Mapping(Section):
    model_config = ConfigDict(coerce_numbers_to_str=True)

    version: int = Field(VERSION, ge=1, le=VERSION)
    encoding: str | None = None
    separator: Annotated[str, Field(pattern=r'^[^"\r\n]$')] | None = None
    sheet: str | None = None
    date_order: Literal["dmy", "mdy"] | None = None
    timezone: ZoneInfo | None = None
    territory: str | None = None
    columns: Annotated[dict[FieldName, Several], BeforeValidator(_dotted)] = Field({})
    defaults: Cells = Field({})
    values: dict[FieldName, dict[str, Cells]] = Field({})
    """For a field, what each cell of the export stands for: one field or several."""
    skip: Annotated[dict[FieldName, Several], BeforeValidator(_dotted)] = Field({})

    @field_validator("values", mode="before")
    @classmethod
    def _plain_values(cls, values: Any) -> Any:
        """`Rouge = "red"` under [values.colour] is short for `Rouge = { colour = "red" }`."""
        if not isinstance(values, dict):
            return values
        return {
            field: {
                cell: meaning if isinstance(meaning, dict) else {field: meaning}
                for cell, meaning in table.items()
            }
            if isinstance(table, dict)
            else table
            for field, table in _dotted(values).items()
        }

    @field_validator("encoding")
    @classmethod
    def _known_encoding(cls, name: str) -> str:
        try:
            "a".encode(name)
        except (LookupError, ValueError):
            raise ValueError("unknown; try utf-8, cp1252, cp850, latin9 or mac-roman") from None
        return name


def load_mapping(path: Path, config: Config) -> Mapping:
    # Pasted text brings no-break spaces, which TOML refuses and cells are cleaned of.
    data = read_toml(path, lambda source: source.replace("\xa0", " "))
    if isinstance(version := data.get("version"), int) and version > VERSION:
        raise GatewayError(f"{path}: version {version} needs a newer gateway than this one")
    try:
        mapping = Mapping.model_validate(data)
    except ValidationError as error:
        raise GatewayError(f"{path}: {wrong_settings(error).replace('.[key]', '')}") from None
    if mapping.territory is not None and mapping.territory not in config.territories:
        hint = text.suggestion(mapping.territory, config.territories)
        raise GatewayError(f"{path}: territory: not in the configuration; {hint}")
    return mapping
