"""The sections of a graded pack: severity tables that give a level and what to send."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from pydantic import Field, model_validator

from gateway.engine.policy.conditions import AtLeast, Condition, When
from gateway.engine.policy.entries import Basis, Cited, Strict
from gateway.events import Service
from gateway.events.base import YesNo

MAIN = "main"
"""The name of a protocol's only table. It is left out of the names of the grounds."""
UNGRADED = "ungraded"
"""The ground of a departure that the fallback asks for."""


class Resource(Strict):
    label: str
    departure: YesNo = Field(False, description="Proposing it makes the verdict `reflex`.")
    notify: Service | None = None


class Level(Cited):
    """The lower its number, the more severe."""

    label: str
    resources: tuple[str, ...] = Field(min_length=1)


class Criterion(Cited):
    level: int
    when: When = Field(description="By default, the finding or condition of the same name.")
    resources: tuple[str, ...] = Field((), description="Instead of those of its level.")


class Table(Cited):
    label: str | None = None
    when: When | None = Field(None, description="Chooses among the tables of one protocol.")
    vital: YesNo = Field(False, description="Its questions are asked first.")
    criteria: dict[str, Criterion] = Field(min_length=1)

    @model_validator(mode="before")
    @classmethod
    def _spell_out(cls, table: Any) -> Any:
        """`cyanosis: 1` stands for `cyanosis: {level: 1, when: cyanosis}`."""
        if not (isinstance(table, dict) and isinstance(table.get("criteria"), dict)):
            return table
        criteria = {}
        for name, written in table["criteria"].items():
            entry = written if isinstance(written, dict) else {"level": written}
            criteria[name] = _citing(table, {"when": name} | entry)
        return table | {"criteria": criteria}


class Support(Strict):
    """A resource that a protocol adds to those of the level."""

    levels: tuple[int, ...] = ()
    when: When | None = Field(None, description="Also sent whenever this holds. Asks nothing.")
    note: str | None = None


class Protocol(Cited):
    label: str
    keywords: tuple[str, ...] = ()
    tables: dict[str, Table] = Field({}, description="None if the text has lost them.")
    support: dict[str, Support] = Field({}, description="By resource.")
    see_also: tuple[str, ...] = Field((), description="Protocols that complete its questions.")
    borrows: tuple[str, ...] = Field((), description="Whose tables apply while it has none.")
    premises: tuple[str, ...] = Field((), description="Findings that any such call may report.")

    @model_validator(mode="before")
    @classmethod
    def _cite_in_tables(cls, protocol: Any) -> Any:
        if not (isinstance(protocol, dict) and isinstance(protocol.get("tables"), dict)):
            return protocol
        tables = {name: _citing(protocol, table) for name, table in protocol["tables"].items()}
        return protocol | {"tables": tables}


class Fallback(Cited):
    """What is sent, with no level, when no table can grade the call."""

    text: str
    resources: tuple[str, ...] = Field(min_length=1)


def _citing(parent: dict[str, Any], entry: Any) -> Any:
    """An entry that cites nothing has the reference of what holds it."""
    if not isinstance(entry, dict) or "ref" in entry or entry.get("basis") == Basis.LOCAL_DEFAULT:
        return entry
    return {key: parent[key] for key in ("ref", "basis") if key in parent} | entry


@dataclass(frozen=True, slots=True)
class Row:
    """A criterion in its table, under the name that it has as a ground."""

    name: str
    protocol: str | None
    """None in a general table, which applies to every call."""
    table: Table
    criterion: Criterion
    when: Condition
    """The table's and the criterion's."""


def rows_of(protocol: str | None, tables: Mapping[str, Table]) -> Iterator[Row]:
    for key, table in tables.items():
        prefix = "" if protocol is None else f"{protocol}." if key == MAIN else f"{protocol}.{key}."
        for name, criterion in table.criteria.items():
            when = AtLeast(2, (table.when, criterion.when)) if table.when else criterion.when
            yield Row(prefix + name, protocol, table, criterion, when)
