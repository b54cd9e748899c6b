"""The start of an export that nothing describes yet, column by column."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import islice

from gateway import text
from gateway.config import Config
from gateway.errors import GatewayError
from gateway.formats.documents import check_nesting
from gateway.formats.files.content import File
from gateway.formats.files.jsonfile import json_documents
from gateway.formats.tables.dialect import Dialect
from gateway.formats.tables.header import Header, Row, clean
from gateway.formats.tables.mapping import Mapping
from gateway.formats.tables.rows import Rows

ROWS = 20_000
_BYTES = 16 << 20
_COLUMNS = 500
_CODE_PAGES = ("cp850", "mac-roman")


@dataclass(frozen=True, slots=True)
class Sample:
    name: str
    columns: dict[str, list[str]]
    encoding: str | None
    """Of a text file."""

    @property
    def needs_encoding(self) -> bool:
        return self.encoding in _CODE_PAGES


def sample(file: File) -> Sample:
    """Raises GatewayError."""
    file.check()
    if file.workbook:
        return Sample(file.name, _table(file, None), None)
    if file.is_xml:
        raise GatewayError("an XML file is read as a Hub Santé message, with no mapping")
    content = bytearray()
    while len(content) < _BYTES and (block := next(file.blocks, None)):
        content += block
    data = bytes(content)
    read = _json if file.is_json else _table
    try:
        columns, encoding = read(replace(file, blocks=iter([data])), None), _usual_encoding(data)
    except UnicodeError:
        if text.marked_encoding(data):
            raise GatewayError("not text in the encoding that its first bytes announce") from None
        encoding = max(_CODE_PAGES, key=lambda page: sum(map(data.decode(page).count, "éèêàçô")))
        columns = read(replace(file, blocks=iter([data])), encoding)
    return Sample(file.name, columns, encoding)


def _usual_encoding(data: bytes) -> str:
    is_utf8 = data.decode(errors="ignore").encode() == data
    return text.marked_encoding(data) or ("utf-8" if is_utf8 else "cp1252")


def _table(file: File, encoding: str | None) -> dict[str, list[str]]:
    """Of a workbook, the widest sheet."""
    best: dict[str, list[str]] = {}
    for sheet in file.sheets(Mapping(encoding=encoding) if encoding else Mapping(), _header):
        names = sheet.header.names[:_COLUMNS]
        below = (cells for line, cells in sheet.rows if line > sheet.header.line)
        rows = (dict(zip(names, map(clean, c), strict=False)) for c in below if isinstance(c, list))
        columns = _by_column(names, (row for row in rows if [*row.values()] != names))
        best = max(best, columns, key=len)
    if not best:
        raise GatewayError("no table in this file")
    return best


def _header(rows: Iterable[Row], mapping: Mapping) -> Header | None:
    """The first row that is nearly as full as any: a title has few cells."""
    filled = [
        (sum(bool(clean(cell)) for cell in cells), line, cells)
        for line, cells in rows
        if isinstance(cells, list)
    ]
    most = max((count for count, _, _ in filled), default=0)
    full = (row for row in filled if row[0] > 0.7 * most)
    return next((Header.of(line, cells, mapping) for _, line, cells in full), None)


def _json(file: File, encoding: str | None) -> dict[str, list[str]]:
    dialect = Dialect(Rows(Mapping(), Config()))
    rows = []
    for _, found in islice(json_documents(file.text(encoding)), ROWS):
        if isinstance(found, dict):
            check_nesting(found)
            rows.append(dialect.flat(found))
    if not rows:
        raise GatewayError("no JSON object in this file")
    return _by_column([*{name: None for row in rows for name in row}][:_COLUMNS], iter(rows))


def _by_column(names: list[str], rows: Iterator[dict[str, str]]) -> dict[str, list[str]]:
    kept = list(islice((row for row in rows if any(row.values())), ROWS))
    return {name: [row.get(name, "") for row in kept] for name in names if name}
