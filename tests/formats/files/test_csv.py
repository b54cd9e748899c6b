import pytest

from gateway.errors import GatewayError

CLEAN = """\
id,type,case_id,source,time,place,findings.speaks,age,note,units,unit,status
e1,call.received,0063,cta,2026-03-02T10:00:00+01:00,public_road,false,1.5,École,,,
e2,departure.triggered,0063,cta,2026-03-02T10:00:30+01:00,,,,,VSAV 1|VLI 2,,
e3,unit.status,0063,cta,2026-03-02T10:02:00+01:00,,,,,,VSAV 1,01
"""
COMMON = {"case_id": "0063", "source": "cta"}
EVENTS = [
    {"id": "e1", "type": "call.received", **COMMON, "time": "2026-03-02T10:00:00+01:00"}
    | {"place": "public_road", "findings": {"speaks": False}, "age": 1.5, "note": "École"},
    {"id": "e2", "type": "departure.triggered", **COMMON, "time": "2026-03-02T10:00:30+01:00"}
    | {"units": ["VSAV 1", "VLI 2"]},
    {"id": "e3", "type": "unit.status", **COMMON, "time": "2026-03-02T10:02:00+01:00"}
    | {"unit": "VSAV 1", "status": "01"},
]
HEADER, _, BODY = CLEAN.partition("\n")
FRENCH = CLEAN.replace(",", ";").replace("1.5", "1,5")
FORMS = {
    "clean": CLEAN,
    "semicolons and a decimal comma": FRENCH,
    "windows-1252": FRENCH.encode("cp1252"),
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "excel's unicode text": CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "title": 'Export "CTA", mars 2026;;\n\nÉdité le;02/04/2026\n' + FRENCH,
    "sep line": "sep=;\n" + FRENCH,
    "empty rows": FRENCH.replace("\n", "\n;;;;\n \n"),
    "header case": HEADER.upper().replace("_", " ").replace(".", " ") + "\n" + BODY,
    "value case": CLEAN.replace("cta", "CTA")
    .replace("unit.status", "Unit.Status")
    .replace("public_road", "Public road"),
    "non": CLEAN.replace("false", "NON"),
    "faux": CLEAN.replace("false", "Faux"),
    "status 1": CLEAN.replace(",01", ",1"),
    "status 1.0": CLEAN.replace(",01", ",1.0"),
    "day first": CLEAN.replace("2026-03-02T", "02/03/2026 ").replace("+01:00", ""),
    "spaces": CLEAN.replace(",", " , "),
    "no-break space": CLEAN.replace("VSAV 1", "VSAV\xa01"),
    "decomposed accent": CLEAN.replace("É", "E\u0301"),
    "quoted list": CLEAN.replace("VSAV 1|VLI 2", '"VSAV 1, VLI 2"'),
    "json list": CLEAN.replace("VSAV 1|VLI 2", '"[""VSAV 1"", ""VLI 2""]"'),
    "findings in one cell": CLEAN.replace("findings.speaks", "findings").replace(
        "false", "speaks=non; breathes=?"
    ),
    "guarded zeros": CLEAN.replace("0063", '="0063"'),
    "sql nulls": CLEAN.replace(",,,\n", ",NULL,NULL,NULL\n"),
    "trailing separator": CLEAN.replace("\n", ",\n"),
    "header again": CLEAN.replace("\ne3", f"\n{HEADER}\ne3"),
}


@pytest.mark.parametrize("form", FORMS)
def test_what_offices_save_reads_like_a_clean_file(read, form):
    result = read(FORMS[form])
    assert (result.events, result.problems) == (EVENTS, [])


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("e9,unit.status,1,cta,02/03/2026 10:00,,,,,,VSAV 1,99", "status: "),
        ('e9,call.received,"2,60001E+11",cta,02/03/2026 10:00', "damaged by a spreadsheet"),
        ("e9,call.received,#REF!,cta,02/03/2026 10:00", "is not the number of a case"),
        ("e9,call.received,1,cta,31/02/2026 10:00", "time: '31/02/2026 10:00': day is out"),
        ("e9,call.received,1,cra,02/03/2026 10:00", "source: 'cra' is not a partner"),
        ('e9,call.received,1,cta,02/03/2026 10:00,,,,"open', 'a quote (") is not closed'),
        ("e9,call.received,1,cta,02/03/2026 10:00,,,,a,b,c,d,e", "13 cells under 12 columns"),
        ("e9,,,,,,,42", "not an event: no type, case_id, time, source"),
        ("e9,call.received,1,cta,\x1b[2J", r"'\x1b[2J'"),
        ("x" * 600_000, "a row of over"),
    ],
    ids=range(10),
)
def test_a_bad_row_is_named_and_the_rest_goes_on(read, row, cause):
    result = read(CLEAN.replace("\ne2", f"\n{row}\ne2").replace("VSAV 1|VLI 2", '"VSAV 1,VLI 2"'))
    assert result.events == EVENTS
    (problem,) = result.problems
    assert problem.startswith("in.csv:3: ") and cause in problem
    assert result.rejected == 1


@pytest.mark.parametrize("quote", ['"', '"urgent'])
def test_stray_quotes_swallow_no_call(read, quote):
    rows = (f"call.received;{n};cta;02/03/2026 10:0{n};{quote * (n in (1, 3))}\n" for n in range(5))
    result = read("type;case_id;source;time;note\n" + "".join(rows))
    assert result.column("note") == [None, quote, None, quote, None]
    assert [problem[:18] for problem in result.problems] == [
        f"in.csv:{n}: warning:" for n in (3, 5)
    ]
    assert read(None, strict=True).rejected == 2


def test_a_quoted_cell_that_holds_rows_is_pointed_out(read):
    rows = 'case.closed;1;cta;02/03/2026 10:00;"a\ncase.closed;2;cta;02/03/2026 10:01;b;c"\n'
    (problem,) = read("type;case_id;source;time;operator\n" + rows).problems[:1]
    assert problem == "in.csv:2: warning: a quoted cell runs to line 3 and seems to swallow rows"


def test_a_table_is_read_as_tolerantly_as_json_unless_it_is_strict(read):
    result = read(CLEAN.replace("false", "Peut-être").replace(",01", ",Parti"))
    assert result.events[0]["unread"] == {"findings.speaks": "Peut-être"}
    assert (result.events[1:], result.rejected) == (EVENTS[1:], 0)
    assert read(None, strict=True).events == EVENTS[1:2]


def test_near_twins_among_case_ids_are_named(read):
    ids = ("AB-0012", "1-1", "11", "ab 12", "ab 12")
    rows = "".join(f"case.closed;{name};cta;02/03/2026 10:00\n" for name in ids)
    result = read("type;case_id;source;time\n" + rows)
    assert result.column("case_id") == list(ids)
    (problem,) = result.problems
    assert problem.startswith("in.csv:5: warning: the case ids 'AB-0012' and 'ab 12'")


@pytest.mark.parametrize(
    ("day", "hour", "time"),
    [
        ("3/3/26 12:00 AM", "06:50:00", "06:50"),
        ("20260303", "190000", "19:00"),
        ("03/03/2026 00:00:00", "00:00", "00:00"),
        ("03/03/2026 00:00:00", "", None),
        ("2026-03-03T00:00:00", "NULL", None),
    ],
)
def test_a_date_and_its_time_in_two_columns(read, day, hour, time):
    content = f"type;case_id;source;d;h\ncase.closed;1;cta;{day};{hour}\n"
    for columns in 'time = ["d", "h"]', 'date = "d"\ntime = "h"':
        result = read(content, mapping=f"[columns]\n{columns}")
        assert result.column("time") == [f"2026-03-03T{time}:00+01:00"] * bool(time)
        assert result.rejected == (not time)


def test_lines_are_counted_through_titles_and_cells_of_several_lines(read):
    result = read("Titre\n\n" + CLEAN.replace("École", '"deux\nlignes"') + "oops\n")
    assert result.events[0]["note"] == "deux\nlignes"
    assert result.problems[0].startswith("in.csv:8: ")


@pytest.mark.parametrize("unknown", ["", "NSP", "?", "n/a"])
def test_an_unknown_answer_is_not_a_no(read, unknown):
    result = read(CLEAN.replace("false", unknown))
    assert "findings" not in result.events[0] and result.problems == []


def test_a_column_that_is_no_field_is_named_and_stays_in_the_file(read):
    result = read(CLEAN.replace("note", "Nom du patient"))
    assert "École" not in str(result.events)
    assert result.problems == [
        "in.csv:1: note: columns not read, as they name no field: Nom du patient"
    ]
    assert result.rejected == 0


def test_a_wide_export_gives_each_type_its_own_fields(read):
    result = read(
        "type;case_id;source;time;unit;place\n"
        "departure.triggered;1;cta;02/03/2026 10:00;VSAV 1;home\n"
        "case.closed;1;cta;02/03/2026 11:00;;home\n"
    )
    assert (result.column("units"), result.column("place")) == ([["VSAV 1"], None], [None, None])
    assert len(result.problems) == 1 and "note: place is left out" in result.problems[0]


def test_a_row_with_no_id_gets_one_from_its_content(read):
    first = read(
        "type,case_id,source,time\n"
        "case.closed,1,cta,02/03/2026 10:00\n"
        "case.closed,1,cta,02/03/2026 10:01\n"
    )
    again = read("Time;Source;Case ID;Type\n2026-03-02T10:01+01:00;CTA;1;CASE.CLOSED\n")
    assert first.column("id")[0] != first.column("id")[1] == again.column("id")[0]


def test_a_missing_column_is_named(read):
    with pytest.raises(GatewayError, match=r"in.csv: no column for time .*row 2 has: id, type"):
        read("Titre\n" + FRENCH.replace("time", "Horodatage"))


def test_two_columns_for_one_field_are_not_chosen_between(read):
    with pytest.raises(GatewayError, match="columns 5 and 9 both hold time"):
        read(CLEAN.replace("note", "TIME"))
