import io
import zipfile
from datetime import date, datetime, time

import openpyxl
import pytest

from gateway.errors import GatewayError
from gateway.formats.files import workbook as sheets

HEADER = ["Type", "Case ID", "Source", "Time", "Unit", "Status", "Findings.speaks"]
TEN = datetime.fromisoformat("2026-03-02 10:00")
STATUS = ["unit.status", 63, "cta", TEN, "VSAV 1", 1]


def workbook(prepare=lambda book: None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    prepare(book)
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()


def rewritten(content, change):
    saved = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(content)) as old,
        zipfile.ZipFile(saved, "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if "sheet1" in name else old.read(name))
    return saved.getvalue()


def test_typed_cells_give_the_events_that_their_text_would(read):
    def show_zeros(book):
        book["Mars"]["B4"].number_format = "0000"

    rows = [["Export"], [], HEADER, STATUS, [], ["call.received", 64.0, "cta", TEN, "", "", False]]
    result = read(workbook(show_zeros, Mars=rows), "in.xlsx")
    as_text = read(
        ";".join(HEADER) + "\n"
        "unit.status;0063;cta;02/03/2026 10:00;VSAV 1;01\n"
        "call.received;64;cta;02/03/2026 10:00;;;non\n"
    )
    assert len(result.events) == 2
    assert (result.events, result.problems) == (as_text.events, [])


def test_a_date_alone_is_not_midnight(read):
    rows = [[*STATUS[:3], when, *STATUS[4:]] for when in (TEN.replace(hour=0), TEN.date())]
    result = read(workbook(Mars=[HEADER, *rows]), "in.xlsx")
    assert result.column("time") == ["2026-03-02T00:00:00+01:00"]
    assert result.problems[0].startswith("in.xlsx:Mars:3: time: '2026-03-02': no time of day")


def test_date_and_time_in_two_columns(read):
    rows = [["type", "case_id", "source", "Date", "Heure"]]
    rows += [
        ["case.closed", 1, "cta", day, time(9, 5)]
        for day in (date(2026, 3, 2), TEN.replace(hour=0))
    ]
    result = read(workbook(Mars=rows), "in.xlsx", mapping='columns.time = ["Date", "Heure"]')
    assert result.column("time") == ["2026-03-02T09:05:00+01:00"] * 2


def test_every_sheet_of_events_is_read_unless_one_is_named(read):
    content = workbook(Notice=[["Lisez-moi"]], Mars=[HEADER, STATUS], Été=[HEADER, STATUS, STATUS])
    result = read(content, "in.xlsx")
    assert len(result.events) == 3
    assert result.problems[0].startswith("in.xlsx:Notice: note: sheet not read")
    assert len(read(content, "in.xlsx", mapping='sheet = "ete"').events) == 2
    with pytest.raises(GatewayError, match="no sheet 'Mar'; did you mean 'Mars'"):
        read(content, "in.xlsx", mapping='sheet = "Mar"')


def test_a_merged_cell_counts_for_each_of_its_rows(read):
    def merge(book):
        book["Mars"].merge_cells("B2:B3")
        book["Mars"].merge_cells("G1:H1")

    rows = [HEADER, STATUS, [*STATUS, "", "beyond"], [STATUS[0], "", *STATUS[2:]]]
    result = read(workbook(merge, Mars=rows), "in.xlsx")
    assert result.column("case_id") == ["63", "63"]
    assert result.problems == [
        "in.xlsx:Mars:3: note: column 8 is not read, as it has no name",
        "in.xlsx:Mars:4: not an event: no case_id",
    ]


def test_a_cell_in_the_last_column_does_not_widen_the_rows(read, monkeypatch):
    def format_far_away(book):
        book["Mars"]["XFD2"].number_format = "0"

    cells = []
    monkeypatch.setattr(sheets, "_text", lambda c, text=sheets._text: cells.append(c) or text(c))
    assert len(read(workbook(format_far_away, Mars=[HEADER, STATUS]), "in.xlsx").events) == 1
    assert len(cells) < 100


def test_a_number_of_more_digits_than_a_spreadsheet_keeps_is_no_case_id(read):
    result = read(workbook(Mars=[HEADER, [STATUS[0], 2.026030210005e19, *STATUS[2:]]]), "in.xlsx")
    assert result.rejected == 1 and "damaged by a spreadsheet" in result.problems[0]


def test_a_wrong_declared_size_hides_no_row(read):
    def shrink(sheet):
        assert b"A1:G2" in sheet
        return sheet.replace(b"A1:G2", b"A1")

    assert len(read(rewritten(workbook(Mars=[HEADER, STATUS]), shrink), "in.xlsx").events) == 1


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda book: rewritten(book, lambda sheet: sheet + b" " * 20_000_000), "too large once"),
        (lambda book: rewritten(book, lambda sheet: sheet[:-150]), "not a readable xlsx"),
        (lambda book: book[:-200], "the archive or workbook is damaged"),
    ],
)
def test_a_damaged_or_inflated_workbook_is_refused(read, spoil, cause):
    with pytest.raises(GatewayError, match=f"in.xlsx: {cause}"):
        read(spoil(workbook(Mars=[HEADER, STATUS])), "in.xlsx")
