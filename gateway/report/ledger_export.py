"""The ledger as tables for the accountants."""

from collections.abc import Iterator

from gateway.report import cells
from gateway.report.ledger import Ledger, Line, Total
from gateway.report.wording import Wording

LINE_COLUMNS = tuple(name for name in Line.model_fields if name != "timeline")
_WORDED = {
    "answer": "answer",
    "nature_requested": "job",
    "nature_crra": "job",
    "nature_cta": "job",
    "state": "state",
    "note": "note",
}
"""The section of the wording that has each column's values."""


def _values(line: Line) -> dict[str, object]:
    plain = {"other_numbers": " ".join(line.other_numbers), "carence": int(line.carence)}
    return {name: getattr(line, name) for name in LINE_COLUMNS} | plain


def to_csv(ledger: Ledger) -> str:
    """For a program: its headers and values are the same in both languages."""
    rows = (list(_values(line).values()) for line in ledger.lines)
    return cells.to_csv([LINE_COLUMNS, *rows], ledger.language)


def to_xlsx(ledger: Ledger) -> bytes:
    """For a person: the totals, then the lines, in words."""
    wording = Wording(ledger.language)
    label = wording.label
    lines: list[cells.Row] = [[label("line", name) for name in LINE_COLUMNS]]
    for line in ledger.lines:
        lines.append(
            [
                label(_WORDED[name], str(value)) if value and name in _WORDED else value
                for name, value in _values(line).items()
            ]
        )
    sheets = {"totals": list(total_rows(ledger, wording)), "lines": lines}
    return cells.to_xlsx({label("ledger", name): rows for name, rows in sheets.items()})


def total_rows(ledger: Ledger, wording: Wording) -> Iterator[cells.Row]:
    """After their header."""
    yield [wording.label("totals", name) for name in Total.model_fields]
    for total in ledger.totals:
        named = {"territory": total.territory or "", "month": total.month or "Total"}
        values = (dict(total) | named).values()
        yield [wording.label("note", "no_tariff") if value is None else value for value in values]
