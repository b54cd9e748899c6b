"""Find a table's header, below any title, and the field that each column holds."""

import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass

from gateway.formats.files import fields
from gateway.formats.files.csvfile import Row
from gateway.formats.files.mapping import Mapping

HEADER_ROWS = 50
"""How far down the header may be."""
REQUIRED = ("type", "case_id", "time", "source")


@dataclass(frozen=True, slots=True)
class Header:
    line: int
    names: list[str]
    columns: dict[str, list[int]]
    """Where each field is."""
    missing: list[str]
    """The required fields that nothing supplies."""

    @classmethod
    def of(cls, line: int, cells: list[str], mapping: Mapping) -> "Header":
        names = [clean(cell) for cell in cells]
        places: dict[str, list[int]] = {}
        for at, name in enumerate(names):
            places.setdefault(fields.squeezed(name), []).append(at)
        columns = {
            field: [at for name in wanted for at in places[fields.squeezed(name)]]
            for field, wanted in mapping.columns.items()
            if all(fields.squeezed(name) in places for name in wanted)
        }
        mapped, taken = set(columns), {at for found in columns.values() for at in found}
        for at, name in enumerate(names):
            if at not in taken and (field := fields.field_named(name)) and field not in mapped:
                columns.setdefault(field, []).append(at)
        supplied = {*columns, *mapping.defaults}
        for field in columns:
            supplied.update(*mapping.values.get(field, {}).values())
        missing = [
            f"{field} (mapped to {' + '.join(mapping.columns[field])})"
            if field in mapping.columns
            else field
            for field in REQUIRED
            if field not in supplied
        ]
        return cls(line, names, dict(sorted(columns.items())), missing)

    @property
    def rank(self) -> tuple[bool, int, int]:
        return not self.missing, len(self.columns), sum(map(bool, self.names))

    def explain(self) -> str:
        seen = ", ".join(name[:30] for name in self.names[:12] if name)
        return (
            f"no column for {', '.join(self.missing)} in the first {HEADER_ROWS} rows "
            f"(row {self.line} has: {seen}); name the columns as our fields, or give --mapping"
        )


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
