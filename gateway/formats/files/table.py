"""One row, one event: each row below the header, in the flat JSON form."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from datetime import UTC, tzinfo
from functools import cache, lru_cache
from typing import Any

from gateway import text
from gateway.config import Config
from gateway.errors import GatewayError, Refusal
from gateway.events import PARTNER_TYPES, derived_id
from gateway.formats.files import fields
from gateway.formats.files.csvfile import Row
from gateway.formats.files.header import REQUIRED, Header, clean
from gateway.formats.files.mapping import Mapping
from gateway.formats.times import Times

_EMPTY = frozenset({"", "NULL", "\\N", "#N/A"})
_FIELDS_OF = {name: frozenset(model.model_fields) for name, model in PARTNER_TYPES.items()}
_converter = cache(fields.converter)


@dataclass(frozen=True, slots=True)
class Note:
    """Worth knowing, though no row is refused."""

    text: str


@lru_cache(maxsize=4096)
def _key(cell: str) -> str:
    return " ".join(text.fold(cell).split())


class Table:
    def __init__(self, header: Header, mapping: Mapping, config: Config) -> None:
        self._header = header
        self._mapping = mapping
        self._config = config
        self._times = Times(mapping.date_order)
        self._values = {
            field: {_key(cell): meaning for cell, meaning in table.items()}
            for field, table in mapping.values.items()
        }
        self._skipped = {field: set(map(_key, cells)) for field, cells in mapping.skip.items()}
        self._sources = {_key(name): name for name in config.partners} | {
            partner.side.value: partner.id
            for partner in reversed(config.partners.values())
            if partner.territory == mapping.territory
        }
        self._left_out: set[str] = set()

    def documents(
        self, rows: Iterable[Row]
    ) -> Iterator[tuple[int, dict[str, Any] | Refusal | Note]]:
        """Raises GatewayError if the table as a whole cannot be trusted."""
        for note in self._check_header():
            yield self._header.line, note
        for line, cells in rows:
            if line <= self._header.line:
                continue
            notes: list[Note] = []
            try:
                found = cells if isinstance(cells, Refusal) else self._document(cells, notes.append)
            except Refusal as refusal:
                found = refusal
            except GatewayError as error:
                raise GatewayError(f"row {line}: {error}") from None
            for note in notes:
                yield line, note
            if found is not None:
                yield line, found

    def _check_header(self) -> Iterator[Note]:
        header, mapped = self._header, self._mapping.columns
        for field, found in header.columns.items():
            if len(found) > len(mapped.get(field, [field])) and not fields.is_list(field):
                numbers = " and ".join(str(at + 1) for at in found)
                raise GatewayError(f"row {header.line}: columns {numbers} both hold {field}")
        if absent := [" + ".join(mapped[field]) for field in mapped if field not in header.columns]:
            yield Note(f"columns of the mapping that are not in this file: {', '.join(absent)}")
        used = {at for found in header.columns.values() for at in found}
        if unused := [name[:40] for at, name in enumerate(header.names) if name and at not in used]:
            yield Note(f"columns not read, as they name no field: {', '.join(unused[:30])}")

    def _document(self, row: list[str], tell: Callable[[Note], None]) -> dict[str, Any] | None:
        cells = [cell and clean(cell) for cell in row]
        width = len(self._header.names)
        if not any(cells) or cells == self._header.names:
            return None
        if any(cells[width:]):
            detail = f"{len(cells)} cells under {width} columns: is a separator not in quotes?"
            raise Refusal("unreadable", detail)
        cells += [""] * (width - len(cells))
        given = {}
        for field, found in self._header.columns.items():
            cell = cells[found[0]]
            if len(found) > 1:
                joint = "," if fields.is_list(field) else " "
                cell = joint.join(cells[at] for at in found if cells[at] not in _EMPTY)
            if cell not in _EMPTY:
                given[field] = cell
        if any(_key(given.get(field, "")) in skipped for field, skipped in self._skipped.items()):
            return None
        document = self._nested(self._translated(given), tell)
        self._place_in_time(document)
        if "id" not in document:
            document["id"] = derived_id(*_flattened(document))
        return document

    def _translated(self, given: dict[str, str]) -> dict[str, str]:
        """A cell outranks what another cell implies, which outranks a default."""
        implied: dict[str, str] = {}
        for field, table in self._values.items():
            if field not in given:
                continue
            several = fields.is_list(field) and _key(given[field]) not in table
            kept = []
            for cell in fields.items(given[field]) if several else [given[field]]:
                meaning = table.get(_key(cell), {field: cell})
                implied |= meaning
                kept.append(meaning.get(field, ""))
            given[field] = implied[field] = ",".join(filter(None, kept))
        return {
            field: cell
            for field, cell in (self._mapping.defaults | implied | given).items()
            if cell
        }

    def _nested(self, cells: dict[str, str], tell: Callable[[Note], None]) -> dict[str, Any]:
        kind = cells.get("type", "").lower()
        known = _FIELDS_OF.get(kind)
        if known and "units" in known and "units" not in cells and "unit" in cells:
            cells["units"] = cells.pop("unit")
        document: dict[str, Any] = {}
        for field, cell in cells.items():
            group, _, member = field.partition(".")
            if known and group not in known:
                if field in self._header.columns and field not in self._left_out:
                    self._left_out.add(field)
                    tell(Note(f"{field} is left out of the rows whose type lacks it, as {kind}"))
                continue
            convert = _converter(field)
            try:
                value = (
                    [*map(convert, fields.items(cell))] if fields.is_list(field) else convert(cell)
                )
            except Refusal as refusal:
                raise Refusal(refusal.reason, f"{field}: {refusal.detail}") from None
            if value is None:
                continue
            if group not in document:
                document[group] = {member: value} if member else value
            elif isinstance(document[group], dict) and (member or isinstance(value, dict)):
                document[group] |= {member: value} if member else value
            else:
                raise Refusal("invalid", f"{group}: given both as text and in parts")
        return document

    def _place_in_time(self, document: dict[str, Any]) -> None:
        if missing := [field for field in REQUIRED if field not in document]:
            raise Refusal("invalid", f"not an event: no {', '.join(missing)}")
        source = document["source"]
        if self._mapping.territory is not None or source not in self._config.partners:
            source = document["source"] = self._sources.get(_key(source), source)
        try:
            document["time"] = self._times.read(document["time"], self._zone(source)).isoformat()
        except ValueError as error:
            raise Refusal("invalid", f"time: {document['time'][:40]!r}: {error}") from None

    def _zone(self, source: str) -> tzinfo:
        if source not in self._config.partners:
            return UTC  # whatever the time, the codec refuses this row
        territory = self._config.territories[self._config.partners[source].territory]
        return self._mapping.timezone or territory.timezone


def _flattened(document: dict[str, Any]) -> list[tuple[str, Any]]:
    """The same whatever the order of the columns."""
    return sorted(
        (name, sorted(value.items()) if isinstance(value, dict) else value)
        for name, value in document.items()
    )
