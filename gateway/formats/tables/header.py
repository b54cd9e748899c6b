"""Find a table's header, below any title, and the field that each column holds."""

import unicodedata
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from gateway.errors import Refusal
from gateway.formats.spellings import squeezed
from gateway.formats.tables import fields
from gateway.formats.tables.mapping import Mapping

HEADER_ROWS = 50
"""How far down the header may be."""
REQUIRED = ("type", "case_id", "time", "source")
EMPTY = frozenset({"", "NULL", "\\N", "#N/A"})

Row = tuple[int, list[str] | Refusal]
"""With the line where it starts."""


@dataclass(frozen=True, slots=True)
class Header:
    line: int
    names: list[str]
    columns: dict[str, list[int]]
    """Where each field is."""
    milestones: dict[str, list[int]]
    """Where each of the mapping's is, in its order."""
    missing: list[str]
    """The required fields that nothing supplies."""

    @classmethod
    def of(cls, line: int, cells: list[str], mapping: Mapping) -> "Header":
        names = [clean(cell) for cell in cells]
        places: dict[str, list[int]] = {}
        for at, name in enumerate(names):
            if name:
                places.setdefault(squeezed(name), []).append(at)
        columns = {
            field: [at for name in wanted for at in places[squeezed(name)]]
            for field, wanted in mapping.columns.items()
            if all(squeezed(name) in places for name in wanted)
        }
        milestones = {m: places[key] for m in mapping.milestones if (key := squeezed(m)) in places}
        taken = {at for found in (*columns.values(), *milestones.values()) for at in found}
        settled = set(columns)
        if mapping.milestones:  # A wide export's own "Type" or "Status" is something else.
            settled |= {"id", "type", "time", "status", *mapping.defaults.keys() & {"source"}}
        for at, name in enumerate(names):
            if at not in taken and (field := fields.field_named(name)) and field not in settled:
                columns.setdefault(field, []).append(at)
                settled |= {field} & {fields.DATE}
        missing = _missing(columns, list(milestones), mapping)
        return cls(line, names, dict(sorted(columns.items())), milestones, missing)

    @property
    def rank(self) -> tuple[bool, int, int]:
        return not self.missing, len(self.columns | self.milestones), sum(map(bool, self.names))

    @property
    def unused(self) -> list[str]:
        used = {at for found in (*self.columns.values(), *self.milestones.values()) for at in found}
        return [name[:40] for at, name in enumerate(self.names) if name and at not in used]

    def explain(self) -> str:
        seen = ", ".join(name[:30] for name in self.names[:12] if name)
        return (
            f"no column for {', '.join(self.missing)} in the first {HEADER_ROWS} rows "
            f"(row {self.line} has: {seen}); name the columns as our fields, or give a --mapping "
            "whose `files` match: `gateway mapping suggest` drafts one"
        )

    def given(self, cells: list[str], join_time: Callable[..., str]) -> dict[str, str]:
        """Each field's cell, in a row as wide as the header. Several columns are joined."""
        given = {}
        for field, found in self.columns.items():
            cell = cells[found[0]]
            if len(found) > 1:
                parts = ["" if cells[at] in EMPTY else cells[at] for at in found]
                joint = "," if fields.is_list(field) else " "
                cell = join_time(*parts) if field == "time" else joint.join(filter(None, parts))
            if cell not in EMPTY:
                given[field] = cell
        return given

    def reached(self, cells: list[str]) -> dict[str, str]:
        return {name: cells[found[0]] for name, found in self.milestones.items()}


def _missing(columns: Iterable[str], milestones: list[str], mapping: Mapping) -> list[str]:
    supplied = {*columns, *mapping.defaults}
    for field in columns:
        supplied.update(*mapping.values.get(field, {}).values())
    if mapping.milestones:
        supplied |= {"type", "time"}
        if all("source" in meaning for meaning in mapping.milestones.values()):
            supplied.add("source")
    missing = [
        f"{field} (mapped to {' + '.join(mapping.columns[field])})"
        if field in mapping.columns
        else field
        for field in REQUIRED
        if field not in supplied
    ]
    if mapping.milestones and not milestones:
        missing.append(f"any milestone ({', '.join(mapping.milestones)})")
    return missing


def likeliest_header(rows: Iterable[Row], mapping: Mapping) -> Header | None:
    """The first row that names all the required fields, else the nearest. None if all are empty."""
    best = None
    for line, cells in rows:
        if isinstance(cells, list) and any(map(clean, cells)):
            header = Header.of(line, cells, mapping)
            if not header.missing:
                return header
            if best is None or header.rank > best.rank:
                best = header
    return best


def clean(cell: str) -> str:
    if not cell.isascii():
        cell = unicodedata.normalize("NFC", cell).replace("\xa0", " ").replace("\u202f", " ")
    cell = cell.strip(" \t\r\n\0\x1a\ufeff\u200b")
    # ="0012" is how exports keep Excel from dropping leading zeros.
    return cell[2:-1] if cell.startswith('="') and cell.endswith('"') else cell
