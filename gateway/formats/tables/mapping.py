"""The mapping file: how one system's export becomes our fields."""

from fnmatch import fnmatchcase
from pathlib import Path
from typing import Annotated, Any, Literal, Self
from zoneinfo import ZoneInfo

from pydantic import (
    AfterValidator,
    BeforeValidator,
    ConfigDict,
    Field,
    ValidationError,
    field_validator,
    model_validator,
)

from gateway import text
from gateway.config import Config, Partner
from gateway.config.base import Section, read_toml, wrong_settings
from gateway.errors import GatewayError
from gateway.events import PARTNER_TYPES, Status
from gateway.formats import spellings
from gateway.formats.reader import type_named
from gateway.formats.tables.fields import FIELDS, GROUPS, field_named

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
CellsByField = Annotated[dict[FieldName, Several], BeforeValidator(_dotted)]


def _event(meaning: dict[str, str]) -> dict[str, str]:
    if (kind := type_named(meaning.get("type"))) is None:
        hint = text.suggestion(meaning.get("type", ""), PARTNER_TYPES)
        raise ValueError(f"expected an event's type, or a table with `type`; {hint}")
    if "status" in meaning:
        try:
            meaning["status"] = spellings.word(Status, meaning["status"]).value
        except ValueError:
            raise ValueError('status: expected "01" to "08"') from None
    return meaning | {"type": kind}


Milestone = Annotated[
    Cells,
    BeforeValidator(lambda value: value if isinstance(value, dict) else {"type": value}),
    AfterValidator(_event),
]


class Mapping(Section):
    model_config = ConfigDict(coerce_numbers_to_str=True)

    version: int = Field(VERSION, ge=1, le=VERSION)
    files: Several | None = None
    encoding: str | None = None
    separator: Annotated[str, Field(pattern=r'^[^"\r\n]$')] | None = None
    sheet: str | None = None
    date_order: Literal["dmy", "mdy"] | None = None
    timezone: ZoneInfo | None = None
    territory: str | None = None
    columns: CellsByField = Field({})
    defaults: Cells = Field({})
    values: dict[FieldName, dict[str, Cells]] = Field({})
    """For a field, what each cell of the export stands for: one field or several."""
    milestones: dict[str, Milestone] = Field({})
    """For each column of times, the event that it dates."""
    skip: CellsByField = Field({})
    skip_cases: CellsByField = Field({}, alias="skip.cases")

    def reads(self, name: str) -> bool:
        """Whether `files` names it: by the end of its path, with or without `.gz`."""
        path = "/" + text.fold(name).replace("\\", "/")
        for pattern in map(text.fold, self.files or ()):
            end = "/".join(path.split("/")[-1 - pattern.count("/") :])
            if fnmatchcase(end, pattern) or fnmatchcase(end.removesuffix(".gz"), pattern):
                return True
        return False

    def sent_by(self, partner: Partner) -> "Mapping":
        defaults = {"source": partner.id} | self.defaults
        return self.model_copy(update={"defaults": defaults, "territory": partner.territory})

    @model_validator(mode="before")
    @classmethod
    def _whole_cases(cls, data: Any) -> Any:
        if isinstance(skip := data.get("skip"), dict) and "cases" in skip:
            rows = {field: cells for field, cells in skip.items() if field != "cases"}
            return data | {"skip": rows, "skip.cases": skip["cases"]}
        return data

    @model_validator(mode="after")
    def _milestones_are_whole(self) -> Self:
        """Found here, or it would be found on every row."""
        if self.milestones and (own := sorted(self.columns.keys() & {"type", "time"})):
            raise ValueError(f"columns.{own[0]}: each of the [milestones] gives its own")
        for name, meaning in self.milestones.items():
            supplied = {*meaning, *self.columns, *self.defaults}
            supplied.update(*(one for table in self.values.values() for one in table.values()))
            if meaning["type"] == "unit.status" and "status" not in supplied:
                raise ValueError(f'milestones.{name}: write {{ type = "unit.status", status = … }}')
        return self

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
        problems = wrong_settings(error).replace(".[key]", "").removeprefix("value: ")
        raise GatewayError(f"{path}: {problems}") from None
    if mapping.territory is not None and mapping.territory not in config.territories:
        hint = text.suggestion(mapping.territory, config.territories)
        raise GatewayError(f"{path}: territory: not in the configuration; {hint}")
    return mapping
