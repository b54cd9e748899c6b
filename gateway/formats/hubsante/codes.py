"""The national codes in our terms and back, as codes.yaml says."""

from collections.abc import Collection, Iterable
from fnmatch import fnmatchcase
from functools import cache
from pathlib import Path
from typing import Literal

import yaml
from pydantic import Field

from gateway.config.base import Section

Table = Literal["grounds", "complaints", "places", "findings"]

_SEVERAL = frozenset({"PLUSIEURS", "BEAUCOUP"})
MAIN_VICTIM = "mainVictim"
_VICTIM = _SEVERAL | {"1", "R29", "R30", MAIN_VICTIM}


class Entry(Section):
    read: tuple[str, ...] = ()
    read_with_victim: tuple[str, ...] = ()
    read_with_several: tuple[str, ...] = ()
    but: tuple[str, ...] = Field((), alias="except")
    write: tuple[str, str] | None = None
    words: str | None = None
    vital: bool = False

    def holds(self, signs: Collection[str]) -> bool:
        patterns = self.read
        patterns += () if _VICTIM.isdisjoint(signs) else self.read_with_victim
        patterns += () if _SEVERAL.isdisjoint(signs) else self.read_with_several
        return any(_matches(sign, patterns) and not _matches(sign, self.but) for sign in signs)


def _matches(code: str, patterns: Iterable[str]) -> bool:
    return any(fnmatchcase(code, pattern) for pattern in patterns)


@cache
def tables() -> dict[Table, dict[str, Entry]]:
    written = yaml.safe_load(Path(__file__).with_name("codes.yaml").read_bytes())
    del written["version"]
    return {
        table: {name: Entry.model_validate(entry) for name, entry in entries.items()}
        for table, entries in written.items()
    }


def meanings(table: Table, signs: Collection[str]) -> list[str]:
    """The entries that hold. A sign is a code, a victim count or MAIN_VICTIM."""
    return [name for name, entry in tables()[table].items() if entry.holds(signs)]


def coded(table: Table, names: Collection[str]) -> list[tuple[str, str]]:
    """The code and label of each name that has one, the gravest first."""
    return [entry.write for name, entry in tables()[table].items() if name in names and entry.write]


def gravest_first(grounds: Collection[str]) -> list[str]:
    return [name for name in tables()["grounds"] if name in grounds]


def any_vital(grounds: Collection[str]) -> bool:
    return any(tables()["grounds"][name].vital for name in gravest_first(grounds))


def in_french(table: Table, name: str) -> str | None:
    entry = tables()[table].get(name, Entry())
    return entry.words or (entry.write[1].lower() if entry.write else None)
