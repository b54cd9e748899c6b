"""Tell a file's format from its content, and read its events."""

import io
import re
import tempfile
from collections.abc import Iterator
from functools import partial
from itertools import chain, islice
from typing import IO, Any

from gateway import limits, text
from gateway.config import Config
from gateway.errors import GatewayError, Refusal
from gateway.events import PartnerEvent
from gateway.formats.codec import Codec
from gateway.formats.files.csvfile import SEPARATORS, csv_rows, lines
from gateway.formats.files.decoding import decoded
from gateway.formats.files.header import HEADER_ROWS, likeliest_header
from gateway.formats.files.jsonfile import json_documents
from gateway.formats.files.mapping import Mapping
from gateway.formats.files.table import Note, Table

_JSON_SUFFIXES = (".json", ".jsonl", ".ndjson")
SUFFIXES = (*_JSON_SUFFIXES, ".xml", ".csv", ".tsv", ".xlsx", ".xlsm")
"""The files that are taken from a folder."""

_BLOCK = 1 << 18
_JSON = re.compile(r'\A\s*(\{|\[\s*([{\]]|\Z))|^\{"', re.MULTILINE)
_NOT_READ = {
    b"\xd0\xcf\x11\xe0": "an old or password-protected Excel file; save it as xlsx or CSV",
    b"\x1f\x8b": "a compressed file; unpack it first",
    b"%PDF": "a PDF file; export the events as CSV or xlsx",
}

Place = int | str
"""A line, or a sheet and its row."""
_Documents = Iterator[tuple[Place, dict[str, Any] | bytes | Refusal | Note]]


class FileReader:
    def __init__(self, config: Config, mapping: Mapping | None = None) -> None:
        self._config = config
        self._mapping = mapping or Mapping()
        self._codec = Codec(config)

    def read(
        self, stream: io.BufferedReader, name: str
    ) -> Iterator[tuple[Place, PartnerEvent | Refusal | Note]]:
        """Raises GatewayError if the file as a whole cannot be read."""
        try:
            for place, found in self._documents(stream, name):
                if isinstance(found, Refusal | Note):
                    yield place, found
                    continue
                try:
                    events = self._codec.read(found)
                except Refusal as refusal:
                    yield place, refusal
                    continue
                for event in events:
                    yield place, event
        except UnicodeError:
            expected = self._mapping.encoding or "UTF-8, UTF-16 or Windows-1252"
            raise GatewayError(
                f"{name}: not text in {expected}; set `encoding` in a --mapping file"
            ) from None
        except GatewayError as error:
            raise GatewayError(f"{name}: {error}") from None

    def _documents(self, stream: io.BufferedReader, name: str) -> _Documents:
        # read1 returns what has come so far, so that a live pipe is read as it flows.
        rest = iter(partial(stream.read1, _BLOCK), b"")
        start = b""
        while len(start.strip()) < 8 and len(start) < _BLOCK and (block := next(rest, None)):
            start += block
        blocks = chain([start], rest)
        if start.startswith(b"PK\x03\x04"):
            return self._workbook(stream) if stream.seekable() else self._piped_workbook(blocks)
        for mark, what in _NOT_READ.items():
            if start.startswith(mark):
                raise GatewayError(what)
        head = start[:4096].decode(text.marked_encoding(start) or "latin-1", "ignore")
        if re.search("[\x01-\x08]", head):
            raise GatewayError("not a text file or an xlsx workbook")
        if head.lstrip().startswith("<"):
            return _whole(blocks)
        pieces = decoded(blocks, start, self._mapping.encoding)
        if _JSON.search(head) or name.lower().endswith(_JSON_SUFFIXES):
            return json_documents(pieces)
        return self._csv(lines(pieces))

    def _csv(self, source: Iterator[str]) -> _Documents:
        top = list(islice(source, HEADER_ROWS))
        tried = [
            (header, separator)
            for separator in self._mapping.separator or SEPARATORS
            if (header := likeliest_header(csv_rows(iter(top), separator), self._mapping))
        ]
        if not tried:
            if any(line.strip() for line in chain(top, source)):
                raise GatewayError(f"no header in the first {HEADER_ROWS} rows")
            return
        header, separator = max(tried, key=lambda attempt: attempt[0].rank)
        if header.missing:
            raise GatewayError(header.explain())
        rows = csv_rows(chain(top, source), separator)
        yield from Table(header, self._mapping, self._config).documents(rows)

    def _piped_workbook(self, blocks: Iterator[bytes]) -> _Documents:
        with tempfile.TemporaryFile() as copy:
            copy.writelines(blocks)
            yield from self._workbook(copy)

    def _workbook(self, stream: IO[bytes]) -> _Documents:
        from gateway.formats.files.workbook import sheets  # openpyxl is slow to import

        passed_over, read_one = [], False
        for title, rows in sheets(stream, self._mapping.sheet):
            top = list(islice(rows, HEADER_ROWS))
            header = likeliest_header(top, self._mapping)
            if header and header.missing:
                passed_over.append((title, header))
            elif header:
                read_one = True
                table = Table(header, self._mapping, self._config)
                for line, found in table.documents(chain(top, rows)):
                    yield f"{title}:{line}", found
        if passed_over and not read_one:
            title, header = max(passed_over, key=lambda sheet: sheet[1].rank)
            raise GatewayError(f"sheet {title!r}: {header.explain()}")
        for title, header in passed_over:
            yield title, Note(f"sheet not read: no column for {', '.join(header.missing)}")


def _whole(blocks: Iterator[bytes]) -> _Documents:
    """One XML message, which declares its own encoding."""
    payload = b""
    for block in blocks:
        payload += block
        if len(payload) > limits.MESSAGE_BYTES:
            yield 1, Refusal("too_large", f"an XML message of over {limits.MESSAGE_BYTES} bytes")
            return
    yield 1, payload
