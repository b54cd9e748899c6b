import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gateway.errors import GatewayError
from gateway.formats.files.decoding import decoded
from gateway.formats.files.jsonfile import json_documents


def call(number, **fields):
    return {
        "id": f"e{number}",
        "type": "call.received",
        "case_id": f"c{number}",
        "source": "cta",
        "time": "2026-03-02T10:00:00+01:00",
        "note": "Chute à l'école {[",
    } | fields


def line(number, **fields):
    return json.dumps(call(number, **fields), ensure_ascii=False) + "\n"


CALLS = [call(1), call(2)]
LINES = line(1) + line(2)


@pytest.mark.parametrize(
    "content",
    [
        LINES,
        json.dumps(CALLS),
        json.dumps(CALLS, indent=2),
        json.dumps(CALLS, indent=0),
        "".join(json.dumps(event, indent=1) for event in CALLS),
        "\n\n" + LINES.replace("\n", "\r\n\r\n"),
        LINES.replace("\n", "\r"),
        LINES.encode("utf-8-sig"),
        LINES.encode("utf-16"),
        LINES.encode("utf-16-be"),
        LINES.encode("cp1252"),
        line(1).encode("cp1252") + line(2).encode("utf-8-sig"),
        LINES.encode().replace("à".encode(), "à".encode("cp1252")),
    ],
    ids=range(13),
)
@pytest.mark.parametrize("name", ["in.json", "in.txt"])
def test_every_layout_and_encoding_reads_the_same(read, content, name):
    result = read(content, name)
    assert (result.events, result.problems) == (CALLS, [])


@pytest.mark.parametrize(
    ("bad", "cause"),
    [
        ('{"id": "e9", "type": \n', "not valid JSON"),
        ('{"id": "e9", "units": ["a",\n', "not valid JSON"),
        ('{"id": "e9", "note": "cut\n', "at line 2, column 26"),
        ("Total: 2\n", "not a JSON object"),
        (line(9, time="2026-10-25T02:30:00"), "time"),
        (line(9, source="nobody"), "source"),
        (line(9, note="x" * 300_000), "limit"),
        (line(9, note="x" * 3_000_000), "the limit is 262144"),
        ('{"a":' + "[" * 100_000 + "\n", "nested deeper"),
        (line(9, time=None), "time: Field required"),
    ],
    ids=range(10),
)
def test_a_bad_line_is_named_and_the_rest_goes_on(read, bad, cause):
    result = read(line(1) + bad + line(2) + line(3), "in.jsonl")
    assert result.column("id") == ["e1", "e2", "e3"]
    (problem,) = result.problems
    assert problem.startswith("in.jsonl:2: ") and cause in problem
    assert result.rejected == 1


@pytest.mark.parametrize("layout", ["{}\n{}\n{}\n", "[{}, {}, {}]", "[\n {},\n {},\n {}\n]"])
@pytest.mark.parametrize(
    ("written", "note"),
    [
        ('"deux\nlignes"', "deux\nlignes"),
        ('"vite \\ud83d"', "vite \ufffd"),
        ('"coup\udcc3"', "coup\ufffd"),
        ('"x",', "x"),
        ("NaN", None),
        ("1" * 5_000, "1" * 5_000),
    ],
    ids=range(6),
)
def test_a_damaged_value_costs_only_itself(read, layout, written, note):
    damaged = line(2, note=0).strip().replace('"note": 0', f'"note": {written}')
    content = layout.format(line(1).strip(), damaged, line(3).strip())
    result = read(content.encode(errors="surrogateescape"), "in.json")
    assert result.column("note") == [CALLS[0]["note"], note, CALLS[0]["note"]]
    (problem,) = result.problems
    assert "warning: " in problem and result.rejected == 0
    assert read(None, "in.json", strict=True).rejected >= 1


def test_defects_are_summed_up_at_the_end_of_a_file(read):
    content = line(1) + line(2, age="45 ans") + line(3, age="3 mois", victims="plusieurs")
    assert read(content, "in.jsonl").problems == [
        "in.jsonl:3: warning: victims: not read, and delivered in `unread`; "
        "expected a whole number",
        "in.jsonl:2: warning: age: read from another spelling; "
        "expected an age in years, from 0 to 150 (here and 1 more)",
    ]


def test_a_broken_item_of_an_indented_array_costs_only_itself(read):
    content = json.dumps([call(1), call(2), call(3)], indent=2).replace('"c2",', '"c2"')
    result = read(content, "in.json")
    assert result.column("id") == ["e1", "e3"]
    assert result.problems == [
        "in.json:10: not valid JSON: Expecting ',' delimiter at line 14, column 5"
        " (lines 10 to 17 are skipped)"
    ]


@pytest.mark.parametrize(("cut", "kept"), [(1, ["e1", "e2"]), (20, ["e1"])])
def test_an_array_that_is_cut_short_is_reported_once(read, cut, kept):
    result = read(json.dumps(CALLS)[:-cut], "in.json")
    assert (result.column("id"), result.rejected) == (kept, 1)


@settings(max_examples=100, deadline=None)
@given(size=st.integers(1, 60), indent=st.sampled_from([None, 2]))
def test_where_the_blocks_end_changes_nothing(size, indent):
    data = (json.dumps(CALLS, indent=indent, ensure_ascii=False) + "\n{oops\n" + line(3)).encode()
    data = data.replace(b"\n", b"\r\n")
    blocks = [data[at : at + size] for at in range(0, len(data), size)]

    def texts(blocks):
        return [(at, str(found)) for at, found in json_documents(decoded(blocks, data, None))]

    assert texts(blocks) == texts([data])
    assert len(texts(blocks)) == 4


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (bytes(range(1, 255)), "not a text file"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "save it as xlsx or CSV"),
        (line(1, note="É").encode("cp850"), "set `encoding`"),
        (line(1, note="Blessée").encode("cp850"), "set `encoding`"),
        (line(1, note="Blessée").encode("mac-roman"), "set `encoding`"),
    ],
)
def test_a_wholly_unreadable_file_stops_the_command(read, content, cause):
    with pytest.raises(GatewayError, match=f"in.json: .*{cause}"):
        read(content, "in.json")


def test_an_empty_file_is_pointed_out(read):
    assert read("", "in.json").problems == ["in.json: note: no event in this file"]
