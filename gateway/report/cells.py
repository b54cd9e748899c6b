"""Tables for a spreadsheet, in which nobody's text can become a formula."""

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from gateway.report.model import Language
from gateway.text import printable

Row = Sequence[object]

_SIGNS = ("=", "+", "-", "@", "＝", "＋", "－", "＠")
_AFTER_A_SEPARATOR = re.compile(f"""([,;])(?=[\\s"]*[{re.escape("".join(_SIGNS))}])""")
_WIDEST = 40


def to_csv(rows: Iterable[Row], language: Language) -> str:
    """In French, with the semicolons and decimal commas that a French spreadsheet expects."""
    separator, point = (";", ",") if language == "fr" else (",", ".")
    out = io.StringIO()
    writer = csv.writer(out, delimiter=separator)
    writer.writerows([_written(value, point) for value in row] for row in rows)
    return out.getvalue()


def _written(value: object, point: str) -> object:
    match value:
        case float():
            return f"{value:f}".rstrip("0").rstrip(".").replace(".", point)
        case Decimal():
            return f"{value:.2f}".replace(".", point)
        case datetime():
            return f"{value:%Y-%m-%d %H:%M:%S}"
        case str():
            # A spreadsheet of another language splits the line at the other separator.
            text = _AFTER_A_SEPARATOR.sub(r"\1'", value)
            return f"'{text}" if text.lstrip().startswith(_SIGNS) else text
    return value


def to_xlsx(sheets: Mapping[str, Sequence[Row]]) -> bytes:
    """Each sheet's first row is its header. Times are local, as a spreadsheet has no zones."""
    # Slow to load, and few runs need it.
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book, bold = Workbook(write_only=True), Font(bold=True)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        sheet.freeze_panes = "A2"
        sheet.auto_filter.ref = f"A1:{get_column_letter(len(rows[0]))}{len(rows)}"
        for number, column in enumerate(zip(*rows, strict=True), 1):
            width = max(len(str(_written(value, ".") or "")) for value in column)
            sheet.column_dimensions[get_column_letter(number)].width = min(width + 4, _WIDEST)
        for row in rows:
            cells = [WriteOnlyCell(sheet, _stored(value)) for value in row]
            for cell, value in zip(cells, row, strict=True):
                if isinstance(value, str):
                    cell.data_type, cell.quotePrefix = "s", value.lstrip().startswith(_SIGNS)
                elif isinstance(value, Decimal):
                    cell.number_format = "#,##0.00"
                if row is rows[0]:
                    cell.font = bold
            sheet.append(cells)
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


def _stored(value: object) -> Any:
    if isinstance(value, datetime):
        return value.replace(tzinfo=None, microsecond=0)
    if value is None or isinstance(value, int | float | Decimal | date):
        return value
    return printable(str(value)).replace("\ufffe", "").replace("\uffff", "") or None
