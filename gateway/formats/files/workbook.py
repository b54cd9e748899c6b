"""The sheets of an xlsx workbook, with every cell as the text that a CSV export would hold."""

import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, time, timedelta
from itertools import islice
from typing import IO, Any

import openpyxl

from gateway import text
from gateway.errors import GatewayError
from gateway.formats.files.csvfile import Row

MEBIBYTE = 1 << 20
UNPACKED_BYTES = 1024 * MEBIBYTE
PART_BYTES = 64 * MEBIBYTE
"""Sheets are read row by row, but the other parts of a workbook are held whole."""
RATIO = 200
_ROWS = 1 << 20  # the format's own limit


def sheets(stream: IO[bytes], wanted: str | None) -> Iterator[tuple[str, Iterator[Row]]]:
    """The sheet named `wanted`, or else every visible one. Raises GatewayError."""
    with _damage():
        _check_size(stream)
        with warnings.catch_warnings(action="ignore"):  # about styles, which do not matter here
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
            yield sheet.title, _rows(sheet)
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


def _check_size(stream: IO[bytes]) -> None:
    """The declared sizes are enough: zipfile never unpacks more than a part declares."""
    with zipfile.ZipFile(stream) as archive:
        parts = archive.infolist()
    if not any(part.filename.startswith("xl/") for part in parts):
        raise GatewayError(
            "an archive, but not an xlsx workbook; unpack it, or save as xlsx or CSV"
        )
    unpacked = sum(part.file_size for part in parts)
    allowed = min(UNPACKED_BYTES, MEBIBYTE + RATIO * stream.seek(0, 2))
    largest = max((p.file_size for p in parts if "/worksheets/" not in p.filename), default=0)
    if unpacked > allowed or largest > PART_BYTES:
        raise GatewayError(
            f"too large once unpacked ({unpacked // MEBIBYTE} MiB); the limits are "
            f"{UNPACKED_BYTES // MEBIBYTE} MiB, {RATIO} times the file's size, and "
            f"{PART_BYTES // MEBIBYTE} MiB of shared text. Save it as CSV"
        )


def _rows(sheet: Any) -> Iterator[Row]:
    sheet.reset_dimensions()  # some writers declare one cell, whatever the sheet holds
    with _damage():
        for number, cells in enumerate(islice(sheet.iter_rows(), _ROWS), 1):
            yield number, [_text(cell) for cell in cells]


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
    if isinstance(value, int | float) and float(value).is_integer():
        # A code kept as a number shows its leading zeros only through its format.
        digits = cell.number_format
        return str(int(value)).zfill(len(digits) if set(digits) == {"0"} else 0)
    return str(value)
