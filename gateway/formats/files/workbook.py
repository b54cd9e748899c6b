"""The sheets of an xlsx workbook, with every cell as the text that a CSV export would hold."""

import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, time, timedelta
from itertools import islice
from typing import IO, Any

import openpyxl
from openpyxl.utils import column_index_from_string

from gateway import text
from gateway.errors import GatewayError
from gateway.formats.files import archives
from gateway.formats.tables.header import HEADER_ROWS, Row

PART_BYTES = 64 * archives.MEBIBYTE
"""Sheets are read row by row, but the other parts of a workbook are held whole."""
COLUMNS = 500
_SPARE_COLUMNS = 8
_ROWS = 1 << 20  # the format's own limit
_MERGED = re.compile(rb'mergeCell ref="([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})"')


def sheets(
    stream: IO[bytes], archive: zipfile.ZipFile, wanted: str | None
) -> Iterator[tuple[str, Iterator[Row]]]:
    """The sheet named `wanted`, or else every visible one. Raises GatewayError."""
    held = (part.file_size for part in archive.infolist() if "/worksheets/" not in part.filename)
    if max(held, default=0) > PART_BYTES:
        raise GatewayError(
            f"too large once unpacked: over {PART_BYTES // archives.MEBIBYTE} MiB of shared text. "
            "Save it as CSV"
        )
    with _damage(), warnings.catch_warnings(action="ignore"):  # about styles, which do not matter
        book = openpyxl.load_workbook(stream, read_only=True, data_only=True, keep_links=False)
    try:
        if wanted is None:
            chosen = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
        else:
            chosen = [s for s in book.worksheets if text.fold(s.title) == text.fold(wanted)]
            if not chosen:
                raise GatewayError(
                    f"no sheet {wanted!r}; {text.suggestion(wanted, book.sheetnames)}"
                )
        for sheet in chosen:
            yield sheet.title, _rows(sheet, archive)
    finally:
        book.close()


@contextmanager
def _damage() -> Iterator[None]:
    try:
        yield
    except GatewayError:
        raise
    except Exception as error:  # openpyxl lets through whatever its parsers raise
        raise GatewayError(f"not a readable xlsx workbook ({type(error).__name__})") from None


def _rows(sheet: Any, archive: zipfile.ZipFile) -> Iterator[Row]:
    sheet.reset_dimensions()  # some writers declare one cell, whatever the sheet holds
    with _damage():
        # One formatted cell in the last column would make each row 16,384 cells long.
        top = sheet.iter_rows(max_row=HEADER_ROWS, max_col=COLUMNS, values_only=True)
        used = (at for row in top for at, value in enumerate(row, 1) if value is not None)
        width = min(COLUMNS, max(used, default=0) + _SPARE_COLUMNS)
        # A workbook that is read row by row does not tell its merged cells.
        merges = _merged_downwards(archives.member(archive, sheet._worksheet_path))
        above: dict[int, tuple[int, str]] = {}
        for number, row in enumerate(islice(sheet.iter_rows(max_col=width), _ROWS), 1):
            cells = [_text(cell) for cell in row]
            for at, (last, value) in above.items():
                if number <= last and any(cells):
                    cells[at] = cells[at] or value
            above |= {at: (last, cells[at]) for at, last in merges.get(number, ()) if at < width}
            yield number, cells


def _merged_downwards(blocks: Iterator[bytes]) -> dict[int, set[tuple[int, int]]]:
    """By first row: the column and the last row, as for a case's number beside its units."""
    merges: dict[int, set[tuple[int, int]]] = {}
    window = b""
    for block in blocks:
        window = window[-60:] + block
        for column, first, last in _MERGED.findall(window):
            if int(last) > int(first):
                at = column_index_from_string(column.decode()) - 1
                merges.setdefault(int(first), set()).add((at, int(last)))
    return merges


def _text(cell: Any) -> str:
    value = cell.value
    if value is None or isinstance(value, str):
        return value or ""
    if isinstance(value, datetime):
        shows_time = value.time() != time() or "h" in cell.number_format.lower()
        return value.isoformat(" ") if shows_time else value.date().isoformat()
    if isinstance(value, timedelta):
        return str(value)
    if isinstance(value, bool):
        return str(value).lower()
    # A spreadsheet keeps 15 digits: a longer number stays in the form that shows its damage.
    if isinstance(value, int) or (isinstance(value, float) and value.is_integer() and value < 1e16):
        # A code kept as a number shows its leading zeros only through its format.
        digits = cell.number_format
        return str(int(value)).zfill(len(digits) if set(digits) == {"0"} else 0)
    return str(value)
