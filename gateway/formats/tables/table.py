"""Each row below a table's header, as events in the flat JSON form."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import zip_longest

from gateway import text
from gateway.errors import GatewayError, Refusal
from gateway.formats.tables import fields
from gateway.formats.tables.header import Header, Row, clean
from gateway.formats.tables.rows import Document, Rows, Skipped, content_id

_FOOTER = re.compile(
    r"(grand |sous.|sub.?)?tota(l|ux)\b|(somme|sum|nombre|count|moyenne|average)\b|page \d"
    r"|(edite|imprime|genere|exporte)e? le\b|(generated|exported|printed) (on|by|at)\b"
    r"|\(?\d+ (lignes?|rows?|enregistrements?|records?|interventions?)\b|fin d[eu] "
)
_REMEMBERED = 200_000


@dataclass(frozen=True, slots=True)
class Note:
    """Worth knowing, though no row is refused."""

    text: str
    level: str = "note"


Found = Document | Refusal | Skipped | Note


class Once:
    """In a wide export, what is repeated on each unit's row counts once."""

    def __init__(self) -> None:
        self._ids: set[str] = set()
        self._calls: set[tuple[str, str, str]] = set()

    def __call__(self, document: Document) -> Document | None:
        if "unit" in document or "units" in document:
            return document
        if len(self._ids) > _REMEMBERED:  # a case's rows are never that far apart
            self._ids.clear()
            self._calls.clear()
        if document["id"] in self._ids:
            return None
        self._ids.add(document["id"])
        if document["type"] == "call.received":
            call = document["source"], document["case_id"], document["time"]
            if call in self._calls:  # the same call, of which this row says something else
                document["type"] = "call.updated"
                document["id"] = content_id(document)
            self._calls.add(call)
        return document


class Table:
    def __init__(self, header: Header, rows: Rows, *, in_grid: bool = False) -> None:
        """`in_grid`: as in a workbook, a cell cannot have slipped into the next column."""
        self._header = header
        self._rows = rows
        self._in_grid = in_grid
        self._once = Once() if rows.mapping.milestones else None
        self._unnamed = [at for at, name in enumerate(header.names) if not name]
        self._told: set[object] = set()
        self._notes: list[Note] = []
        if not rows.mapping.milestones:
            rows.on_left_out = self._left_out

    def documents(self, rows: Iterable[Row]) -> Iterator[tuple[int, Found]]:
        """Raises GatewayError if the table as a whole cannot be trusted."""
        line = self._header.line
        yield from ((line, note) for note in self._check_header())
        for line, cells in rows:
            if line <= self._header.line:
                continue
            try:
                found = [cells] if isinstance(cells, Refusal) else self._read(cells)
            except GatewayError as error:
                raise GatewayError(f"row {line}: {error}") from None
            for one in (*self._notes, *found):
                yield line, one
            self._notes.clear()
        if self._rows.times.likelier_order == "mdy":
            doubt = (
                'dates are read day first, but look month first; set date_order = "mdy" or "dmy"'
            )
            yield self._header.line, Note(f"{doubt} in a --mapping file")

    def _check_header(self) -> Iterator[Note]:
        header, mapping = self._header, self._rows.mapping
        mapped = mapping.columns
        for field, found in (*header.columns.items(), *header.milestones.items()):
            if len(found) > len(mapped.get(field, [field])) and not fields.is_list(field):
                numbers = " and ".join(str(at + 1) for at in found)
                raise GatewayError(f"row {header.line}: columns {numbers} both hold {field}")
        absent = [" + ".join(mapped[field]) for field in mapped if field not in header.columns]
        if absent := absent + [one for one in mapping.milestones if one not in header.milestones]:
            yield Note(f"columns of the mapping that are not in this file: {', '.join(absent)}")
        if unused := header.unused:
            yield Note(f"columns not read, as they name no field: {', '.join(unused[:30])}")

    def _tell(self, subject: object, note: str) -> None:
        if subject not in self._told:
            self._told.add(subject)
            self._notes.append(Note(note))

    def _left_out(self, field: str, kind: str) -> None:
        if field not in self._told and field in self._header.columns:
            self._tell(field, f"{field} is left out of the rows whose type lacks it, as {kind}")

    def _read(self, row: list[str]) -> list[Found]:
        cells = [cell and clean(cell) for cell in row]
        header, width = self._header, len(self._header.names)
        if not any(cells) or all(a == b for a, b in zip_longest(cells, header.names, fillvalue="")):
            return []
        if any(cells[width:]) and not self._in_grid:
            detail = f"{len(cells)} cells under {width} columns: is a separator not in quotes?"
            return [Refusal("unreadable", detail)]
        cells += [""] * (width - len(cells))
        for at in (*self._unnamed, *range(width, len(cells))):
            if cells[at]:
                self._tell(at, f"column {at + 1} is not read, as it has no name")
        given = header.given(cells, self._rows.times.joined)
        found = list(self._rows.read(given, header.reached(cells)))
        if all(isinstance(one, Refusal) for one in found):
            if _FOOTER.match(text.fold(next(filter(None, cells))[:60])):
                return [Note("passed over: a total or a footer, and no event")]
            # What is wrong with a wide row is often wrong with each of its events.
            return [*{str(refusal): refusal for refusal in found}.values()]
        if self._once is None:
            return [*found]
        kept = (self._once(one) if isinstance(one, dict) else one for one in found)
        return [one for one in kept if one is not None]
