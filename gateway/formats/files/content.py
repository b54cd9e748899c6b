"""Tell a file's format from its content: sheets of rows, JSON documents, or one XML message."""

import re
import tempfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import chain, islice
from pathlib import PurePosixPath
from typing import IO

from gateway import text
from gateway.errors import GatewayError
from gateway.formats.files import archives
from gateway.formats.files.csvfile import SEPARATORS, csv_rows, lines
from gateway.formats.files.decoding import decoded
from gateway.formats.tables.header import HEADER_ROWS, Header, Row, likeliest_header
from gateway.formats.tables.mapping import Mapping

_JSON_SUFFIXES = (".json", ".jsonl", ".ndjson")
SUFFIXES = (*_JSON_SUFFIXES, ".xml", ".csv", ".tsv", ".xlsx", ".xlsm")
"""The files that are taken from a folder or an archive, with or without `.gz`."""

_JSON = re.compile(r'\A\s*(\{|\[\s*([{\]]|\Z))|^\{"', re.MULTILINE)
_WEB_PAGE = re.compile(r"<(!doctype html|html|table|\?mso-application)", re.IGNORECASE)
_NOT_READ = {
    b"\xd0\xcf\x11\xe0": "an old or password-protected Excel file; save it as xlsx or CSV",
    b"%PDF": "a PDF file; export the events as CSV or xlsx",
} | dict.fromkeys(
    (archives.GZIP, b"7z\xbc\xaf", b"Rar!", b"BZh9", b"\xfd7zXZ", b"\x28\xb5\x2f\xfd"),
    "an archive of a kind that is not read; unpack it first",
)
_MOST_BLANKS = 1 << 18
_Finder = Callable[[Iterable[Row], Mapping], Header | None]


def is_hidden(parts: tuple[str, ...]) -> bool:
    """Also the lock that Excel leaves beside an open workbook, and what a Mac adds to a zip."""
    return any(part.startswith((".", "~$", "__MACOSX")) for part in parts)


def is_read(name: str) -> bool:
    return name.lower().removesuffix(".gz").endswith(SUFFIXES)


@dataclass(slots=True)
class Sheet:
    title: str | None
    """None for a CSV file."""
    header: Header
    rows: Iterator[Row]
    warnings: list[tuple[int, str]] = field(default_factory=list)
    """By line. It fills as the rows are read."""


@dataclass(slots=True)
class File:
    """A file on its own or in an archive. It can be read once, and before the next is."""

    name: str
    start: bytes
    blocks: Iterator[bytes]
    """From the start."""
    workbook: Callable[[str | None], Iterator[tuple[str, Iterator[Row]]]] | None = None

    @property
    def _head(self) -> str:
        return self.start[:4096].decode(text.marked_encoding(self.start) or "latin-1", "ignore")

    def check(self) -> None:
        if self.workbook:
            return
        for mark, what in _NOT_READ.items():
            if self.start.startswith(mark):
                raise GatewayError(what)
        if self.start[257:262] == b"ustar":
            raise GatewayError("a tar archive; unpack it first")
        if re.search("[\x01-\x08]", self._head):
            raise GatewayError("not a text file or an xlsx workbook")
        if self.is_xml and _WEB_PAGE.search(self._head):
            raise GatewayError("a web page or an XML spreadsheet; open it, and save as xlsx or CSV")

    @property
    def is_xml(self) -> bool:
        return self._head.lstrip().startswith("<")

    @property
    def is_json(self) -> bool:
        named = self.name.lower().removesuffix(".gz").endswith(_JSON_SUFFIXES)
        return not self.workbook and (named or bool(_JSON.search(self._head)))

    def text(self, encoding: str | None) -> Iterator[str]:
        return decoded(self.blocks, self.start, encoding)

    def sheets(self, mapping: Mapping, find_header: _Finder = likeliest_header) -> Iterator[Sheet]:
        """Those that are not empty, each with its likeliest header."""
        if self.workbook:
            for title, rows in self.workbook(mapping.sheet):
                cells = list(islice(rows, HEADER_ROWS))
                if header := find_header(cells, mapping):
                    yield Sheet(title, header, chain(cells, rows))
            return
        source = lines(self.text(mapping.encoding))
        top = list(islice(source, HEADER_ROWS))
        tried = [
            (header, separator)
            for separator in mapping.separator or SEPARATORS
            if (header := find_header(csv_rows(iter(top), separator), mapping))
        ]
        if tried:
            header, separator = max(tried, key=lambda attempt: attempt[0].rank)
            told: list[tuple[int, str]] = []
            width = len(header.names)
            rows = csv_rows(chain(top, source), separator, width, lambda *at: told.append(at))
            yield Sheet(None, header, rows, told)
        elif any(line.strip() for line in chain(top, source)):
            raise GatewayError(f"no header in the first {HEADER_ROWS} rows")


def files_in(
    name: str,
    blocks: Iterator[bytes],
    seekable: IO[bytes] | None = None,
    wanted: Callable[[str], bool] | None = None,
) -> Iterator[File | str]:
    """The file itself, or what an archive holds, with the names of its members that are not read.

    `seekable` is the same content as `blocks`. `wanted` chooses the members; without it, the only
    archive that is read is a workbook. Raises GatewayError.
    """
    start, blocks = _peek(blocks)
    if start.startswith(archives.GZIP):
        (start, blocks), seekable = _peek(archives.gunzipped(blocks)), None
    if not start.startswith(archives.ZIP):
        yield File(name, start, blocks)
        return
    with _whole(blocks, seekable) as stream, archives.opened(stream) as archive:
        members = sorted(archive.namelist())
        if any(member.startswith("xl/") for member in members):
            from gateway.formats.files import workbook  # openpyxl is slow to import

            yield File(name, b"", blocks, lambda title: workbook.sheets(stream, archive, title))
        elif wanted is None or {"mimetype", "[Content_Types].xml"} & set(members):
            raise GatewayError("not an xlsx workbook; unpack it, or save it as xlsx or CSV")
        else:
            for member in members:
                if member.endswith("/") or is_hidden(PurePosixPath(member).parts):
                    continue
                # Packed twice, a file would escape the limit on the whole.
                if wanted(member) and not member.lower().endswith((".gz", ".zip")):
                    yield from _member(f"{name}/{member}", archives.member(archive, member))
                else:
                    yield f"{name}/{member}"


def _member(name: str, blocks: Iterator[bytes]) -> Iterator[File | str]:
    start, blocks = _peek(blocks)
    if start.startswith(archives.ZIP):
        yield from files_in(name, blocks)
    else:
        yield File(name, start, blocks)


def _peek(blocks: Iterator[bytes]) -> tuple[bytes, Iterator[bytes]]:
    start = b""
    while len(start.strip()) < 8 and len(start) < _MOST_BLANKS and (block := next(blocks, None)):
        start += block
    return start, chain([start], blocks)


@contextmanager
def _whole(blocks: Iterator[bytes], seekable: IO[bytes] | None) -> Iterator[IO[bytes]]:
    if seekable:
        yield seekable
        return
    with tempfile.TemporaryFile() as copy:
        copy.writelines(blocks)
        yield copy
