"""The events of a file, and all that there is to say about it."""

from collections.abc import Iterable, Iterator
from typing import Any

from gateway.config import Config
from gateway.errors import GatewayError, Refusal
from gateway.events import PartnerEvent
from gateway.formats import hubsante
from gateway.formats.codec import Codec
from gateway.formats.defects import Defect
from gateway.formats.documents import check_nesting
from gateway.formats.files.content import File, Sheet
from gateway.formats.files.coverage import Coverage
from gateway.formats.files.jsonfile import json_documents
from gateway.formats.tables.dialect import Dialect, is_ours
from gateway.formats.tables.mapping import Mapping
from gateway.formats.tables.rows import Rows, Skipped
from gateway.formats.tables.table import Found, Note, Once, Table

Place = int | str
"""A line, or a sheet and its row."""
Read = Iterator[tuple[Place, PartnerEvent | Refusal | Defect | Skipped | Note]]


class NoHeader(GatewayError):
    """The file is a table, but not one of events."""


class FileReader:
    def __init__(self, config: Config, *, strict: bool = False) -> None:
        self.codec = Codec(config, strict=strict)
        self.coverage = Coverage()
        self._config = config
        self._strict = strict

    def read(self, file: File, mapping: Mapping) -> Read:
        """Raises GatewayError if the file as a whole cannot be read."""
        file.check()
        try:
            if file.is_xml:
                yield from self._events(1, _whole(file.blocks))
            elif file.is_json:
                yield from self._json(file, mapping)
            else:
                yield from self._tables(file, mapping)
        except UnicodeError:
            expected = mapping.encoding or "UTF-8, UTF-16 or Windows-1252"
            raise GatewayError(
                f"not text in {expected}; set `encoding` in a --mapping file"
            ) from None

    def _events(self, place: Place, found: Found | Defect | bytes, listed: bool = False) -> Read:
        if not isinstance(found, dict | bytes):
            yield place, found
            return
        defects: list[Defect] = []
        try:
            events = self.codec.read(found, warn=defects.append)
        except Refusal as refusal:
            yield place, refusal
            return
        for defect in defects:
            yield place, defect
        for event in events:
            self.coverage.see(event, listed=listed)
            yield place, event

    def _json(self, file: File, mapping: Mapping) -> Read:
        documents = json_documents(file.text(mapping.encoding), strict=self._strict)
        if not mapping.model_dump(exclude_defaults=True, exclude={"encoding"}):
            for line, found in documents:
                yield from self._events(line, found)
            return
        # A mapping for all files is about their tables: our own JSON means what it says.
        dialect = Dialect(Rows(mapping, self._config), translates_ours=mapping.reads(file.name))
        once = Once()
        for line, found in documents:
            if not isinstance(found, dict) or hubsante.recognises(found):
                yield from self._events(line, found)
                continue
            foreign = not is_ours(found)
            for one in _through(dialect, found, line):
                if not (foreign and mapping.milestones and isinstance(one, dict)) or once(one):
                    yield from self._events(line, one, foreign and bool(mapping.milestones))
        self.coverage.name(dialect.rows.named)

    def _tables(self, file: File, mapping: Mapping) -> Read:
        passed_over: list[Sheet] = []
        read_one = False
        for sheet in file.sheets(mapping):
            if sheet.header.missing:
                passed_over.append(sheet)
            else:
                read_one = True
                yield from self._table(sheet, mapping)
        if passed_over and not read_one:
            sheet = max(passed_over, key=lambda sheet: sheet.header.rank)
            raise NoHeader(f"sheet {sheet.title!r}: " * bool(sheet.title) + sheet.header.explain())
        for sheet in passed_over:
            missing = ", ".join(sheet.header.missing)
            yield sheet.title or "", Note(f"sheet not read: no column for {missing}")

    def _table(self, sheet: Sheet, mapping: Mapping) -> Read:
        rows = Rows(mapping, self._config)
        table = Table(sheet.header, rows, in_grid=sheet.title is not None)
        one_type = "type" in mapping.defaults and "type" not in sheet.header.columns
        for line, found in table.documents(sheet.rows):
            yield from self._doubts(sheet)
            place = line if sheet.title is None else f"{sheet.title}:{line}"
            yield from self._events(place, found, one_type or bool(mapping.milestones))
        yield from self._doubts(sheet)
        self.coverage.name(rows.named)

    def _doubts(self, sheet: Sheet) -> Read:
        while sheet.warnings:
            line, warning = sheet.warnings.pop(0)
            yield line, Refusal("unreadable", warning) if self._strict else Note(warning, "warning")


def _through(dialect: Dialect, document: dict[str, Any], line: int) -> Iterable[Found | Defect]:
    defects: list[Defect] = []
    try:
        check_nesting(document)
        return [*dialect.read(document, defects.append), *defects]
    except Refusal as refusal:
        return [refusal]
    except GatewayError as error:
        raise GatewayError(f"line {line}: {error}") from None


def _whole(blocks: Iterator[bytes]) -> bytes | Refusal:
    """One XML message, which declares its own encoding."""
    payload = bytearray()
    for block in blocks:
        payload += block
        if len(payload) > hubsante.LARGEST:
            return Refusal("too_large", f"an XML message of over {hubsante.LARGEST} bytes")
    return bytes(payload)
