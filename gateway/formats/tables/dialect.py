"""A partner's own JSON, read through the mapping of its exports. A column is then a path."""

import json
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from gateway import limits
from gateway.errors import Refusal
from gateway.formats.defects import Defect, Kind, Warn
from gateway.formats.reader import type_named
from gateway.formats.spellings import squeezed
from gateway.formats.tables import fields
from gateway.formats.tables.header import Header, clean
from gateway.formats.tables.rows import Cells, Document, Rows, Skipped, add
from gateway.formats.tables.table import Once
from gateway.formats.times import Times


def is_ours(document: Document) -> bool:
    return "case_id" in document and type_named(document.get("type")) is not None


class Dialect:
    def __init__(self, rows: Rows, *, translates_ours: bool = True) -> None:
        self.rows = rows
        self._mapping = mapping = rows.mapping
        self._translates_ours = translates_ours
        self._mapped = {squeezed(name) for names in mapping.columns.values() for name in names}
        self._milestones = set(map(squeezed, mapping.milestones))
        self._header = lru_cache(maxsize=64)(lambda names: Header.of(0, list(names), mapping))

    def read(self, document: Document, warn: Warn) -> list[Document | Refusal | Skipped]:
        """Its nesting must have been checked. Raises GatewayError as a table does."""
        if self.rows.live:  # A message reads the same whatever came before it, in any process.
            self.rows.times = Times(self._mapping.date_order)
        if is_ours(document):
            return [self._ours(document)]
        found: list[Document | Refusal | Skipped] = []
        unused: dict[str, None] = {}
        once = Once()
        for row in self._rows(document):
            header, cells = self._header(tuple(row)), list(row.values())
            if missing := [name for name in header.missing if not name.startswith("time")]:
                return [Refusal("invalid", f"not an event: no field for {', '.join(missing)}")]
            unused |= dict.fromkeys(header.unused)
            given = header.given(cells, self.rows.times.joined)
            for one in self.rows.read(given, header.reached(cells)):
                if not (self._milestones and isinstance(one, dict)) or once(one):
                    found.append(one)
        if unused:
            names = ", ".join(list(unused)[:10]).encode(errors="replace").decode()
            warn(Defect("message", Kind.SKIPPED, f"not read, as the mapping lacks them: {names}"))
        return found

    def _ours(self, document: Document) -> Document | Skipped:
        """It keeps all that it has, and the mapping's columns and values add to it."""
        mapping, document, kind = self._mapping, dict(document), document["type"]
        if document.get("source") is None and "source" in mapping.defaults:
            document["source"] = mapping.defaults["source"]
        if self._translates_ours:
            row = self.flat(document)
            header = self._header(tuple(row))
            given = header.given(list(row.values()), self.rows.times.joined)
            if skipped := self.rows.skipped(given):
                return skipped
            cells = self.rows.translated(given)
            changed = {
                field: cell
                for field, cell in cells.items()
                if cell != given.get(field) or (field in mapping.columns and field not in document)
            }
            for field in changed.keys() - fields.GROUPS:
                document.pop(field, None)
            stated = {field: cell for field, cell in changed.items() if cell}
            for field, value in self.rows.nested({"type": kind} | stated).items():
                add(document, field, value)
        if (mapping.timezone or mapping.date_order) and isinstance(document.get("time"), str):
            try:
                self.rows.place_in_time(document)
            except Refusal:
                return document  # the reader says what is wrong with it
        return document

    def _rows(self, document: Document) -> Iterator[Cells]:
        """One, or one for each unit of a list whose items hold milestones."""
        for path, items in _lists(document, ""):
            each = [dict(self._cells(item, path)) for item in items[: limits.ITEMS]]
            if any(squeezed(name) in self._milestones for cells in each for name in cells):
                every = {name: "" for cells in each for name in cells}
                if len(every) <= limits.ITEMS:
                    common = dict(self._cells(document, "", leave_out=items))
                    yield from (common | every | cells for cells in each)
                    return
        yield self.flat(document)

    def flat(self, document: Document) -> Cells:
        return dict(self._cells(document, ""))

    def _cells(self, value: Any, path: str, leave_out: Any = None) -> Iterator[tuple[str, str]]:
        if value is leave_out and value is not None:
            return
        if _holds_objects(value) and squeezed(path) not in self._mapped:
            # `engins.nom` is each item's name, and `engins.0.nom` the first's.
            every: dict[str, list[str]] = {}
            for at, item in enumerate(value):
                for name, cell in self._cells(item, path):
                    numbered = f"{path}.{at}{name.removeprefix(path)}"
                    if squeezed(numbered) in self._mapped or squeezed(numbered) in self._milestones:
                        yield numbered, cell
                    else:
                        every.setdefault(name, []).append(cell)
            yield from ((name, _cell(cells)) for name, cells in every.items())
        elif isinstance(value, dict) and squeezed(path) not in self._mapped:
            for key, member in value.items():
                yield from self._cells(member, _below(path, key), leave_out)
        else:
            yield path, _cell(value)


def _below(path: str, key: str) -> str:
    return (f"{path}.{key}" if path else key)[: limits.NAME_LENGTH]


def _holds_objects(value: Any) -> bool:
    return isinstance(value, list) and any(isinstance(item, dict) for item in value)


def _lists(document: Document, path: str) -> Iterator[tuple[str, list[Any]]]:
    for key, value in document.items():
        if isinstance(value, dict):
            yield from _lists(value, _below(path, key))
        elif _holds_objects(value):
            yield _below(path, key), value


def _cell(value: Any) -> str:
    if isinstance(value, list):
        cells = [cell for cell in map(_cell, value) if cell]
        return json.dumps(cells, ensure_ascii=False) if len(cells) > 1 else "".join(cells)
    if isinstance(value, str):
        return clean(value)
    return "" if value in (None, {}) or value != value else json.dumps(value, ensure_ascii=False)
