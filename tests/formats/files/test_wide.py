"""Exports with one column of times for each milestone."""

import re
from pathlib import Path

import pytest

from gateway.cli.inputs import Inputs
from gateway.config import Config
from gateway.errors import GatewayError

MAPPING = """
columns = { case_id = "N° inter", unit = "Engin", code = "Motif", date = "Date" }
defaults.source = "cta"
[milestones]
"Appel" = "call.received"
"Alerte" = "departure.triggered"
"Parti" = { type = "unit.status", status = "01" }
"SLL" = { type = "unit.status", status = 2 }
"""
HEADER = "N° inter;Date;Motif;Engin;Appel;Alerte;Parti;SLL\n"
ROW = "1;02/03/2026;AVP;VSAV 1;10:00:00;10:00:50;10:03:00;10:09:00\n"


def story(result):
    return [
        " ".join(
            [e["time"][8:16], e.get("status", e["type"]), *e.get("units", [e.get("unit", "")])]
        ).strip()
        for e in result.events
    ]


def test_each_time_gives_an_event_and_the_call_counts_once(read):
    second = "1;02/03/2026;AVP;FPT 2;10:00:00;10:01:00;-;\n"
    result = read(HEADER + ROW + second + "Total;;;;2;2;1;1\n", mapping=MAPPING)
    assert story(result) == [
        "02T10:00 call.received",
        "02T10:00 departure.triggered VSAV 1",
        "02T10:03 01 VSAV 1",
        "02T10:09 02 VSAV 1",
        "02T10:01 departure.triggered FPT 2",
    ]
    assert len(set(result.column("id"))) == 5
    assert result.problems == ["in.csv:4: note: passed over: a total or a footer, and no event"]


def test_what_a_later_row_adds_to_the_call_is_an_update(read):
    rows = "1;02/03/2026;;;10:00;;;\n1;02/03/2026;AVP;;10:00;;;\n1;02/03/2026;AVP;;10:00;;;\n"
    result = read(HEADER + rows, mapping=MAPPING)
    assert result.column("type") == ["call.received", "call.updated"]
    assert result.column("code") == [None, "AVP"]


def test_a_cell_of_several_units_gives_each_its_status(read):
    result = read(HEADER + "1;02/03/2026;;VSAV 1, VLI 2;;;10:03;\n", mapping=MAPPING)
    assert story(result) == ["02T10:03 01 VSAV 1", "02T10:03 01 VLI 2"]


@pytest.mark.parametrize(
    ("cells", "times"),
    [
        ("31/03/2026;;A;23:58;23:59;00:02;00:10", "31T23:58 31T23:59 01T00:02 01T00:10"),
        ("02/03/2026 00:00;;A;235800;235900;000200;0010", "02T23:58 02T23:59 03T00:02 03T00:10"),
        (";;A;02/03/2026 23:58;23h59;0h02;", "02T23:58 02T23:59 03T00:02"),
        ("02/03/2026;;A;10:00;09:59;;", "02T10:00 02T09:59"),
        ("02/03/2026;;A;;23:59;00:02;", "02T23:59 03T00:02"),
        ("29/03/2026;;A;23:58;02:30;;", "29T23:58 30T02:30"),
        ("46083;;A;0,416667;1899-12-30 10:01:00;;00/00/0000 00:00", "02T10:00 02T10:01"),
    ],
)
def test_a_time_of_day_takes_its_rows_day_or_the_next(read, cells, times):
    result = read(f"{HEADER}1;{cells}\n", mapping=MAPPING)
    assert ([time[8:16] for time in result.column("time")], result.problems) == (times.split(), [])


@pytest.mark.parametrize(
    ("cells", "kept", "cause"),
    [
        ("1;02/03/2026;;A;10:00;vers midi;10:03;", 2, "Alerte: 'vers midi': expected a date"),
        ("1;;;A;10:00;;;", 0, "Appel: '10:00': a time with no day"),
        ("1;02/03/2026;;A;10:00;A=10:01, B=10:02;;", 1, "give each unit a row"),
        (";02/03/2026;;A;10:00;10:01;10:03;", 0, "no case_id"),
    ],
)
def test_a_bad_cell_costs_only_its_event(read, cells, kept, cause):
    result = read(HEADER + cells, mapping=MAPPING)
    (problem,) = result.problems
    assert (len(result.events), result.rejected) == (kept, 1) and cause in problem


def test_a_motive_gives_grounds_or_no_rescue_and_may_be_dated_apart(read):
    mapping = f"""{MAPPING}"Saisie" = "call.updated"
    [values.code]
    AVP = {{ place = "public_road", grounds = ["road_accident"] }}
    Poubelle = {{ rescue = false }}"""
    rows = "1;02/03/2026;AVP;10:00;10:01\n2;02/03/2026;Poubelle;11:00;11:01\n3;2/3/26;AVP;12:00;\n"
    result = read("N° inter;Date;Motif;Appel;Saisie\n" + rows, mapping=mapping)
    assert result.column("place") == [None, "public_road", None, None, "public_road"]
    assert result.column("rescue") == [None, None, False, False, None]
    assert result.column("code") == [None, None, None, "Poubelle", None]
    assert result.events[1]["grounds"] == ["road_accident"]


def test_dates_that_look_month_first_are_pointed_out(read):
    rows = "1;04/07/2026;;;10:00;;;\n2;04/08/2026;;;10:00;;;\n"
    assert "look month first" in read(HEADER + rows, mapping=MAPPING).problems[0]
    assert read(HEADER + rows, mapping='date_order = "dmy"' + MAPPING).problems == []


@pytest.fixture
def two_files(tmp_path):
    (tmp_path / "export").mkdir()
    files = {
        "export/1-engins.csv": "Inter;Engin;Alerte\n1;VSAV 1;2/3/26 10:01\n2;FPT 1;2/3/26 11:01\n",
        "export/2-Appels.txt": "Inter;Motif;Appel\n1;AVP;2/3/26 10:00\n2;Feu;2/3/26 11:00\n",
        "export/casernes.csv": "Nom;Commune\nCIS 1;Riom\n",
        "a.toml": 'files = "*appels*.txt"\ncolumns = { case_id = "Inter", code = "Motif" }\n'
        'defaults.source = "cta"\nmilestones.Appel = "call.received"\nskip.cases.code = ["FEU"]',
        "b.toml": 'files = ["export/*engins.csv"]\n'
        'columns = { case_id = "Inter", unit = "Engin", time = "Alerte" }\n'
        'defaults = { source = "cta", type = "departure.triggered" }',
    }
    for name, content in files.items():
        (tmp_path / name).write_text(content)
    return Inputs([tmp_path / "export"], Config(), [tmp_path / "a.toml", tmp_path / "b.toml"])


def test_each_mapping_reads_its_files_and_a_case_is_skipped_in_all(two_files, capsys):
    assert [(event.case_id, event.type) for event in two_files.events()] == [
        ("1", "departure.triggered"),
        ("1", "call.received"),
    ]
    unread, skipped = capsys.readouterr().err.splitlines()
    assert unread.endswith("casernes.csv: note: not read, as no mapping's `files` match it")
    assert skipped == "note: cases skipped by the mapping: 1"


def test_a_history_holds_only_what_its_mappings_name(two_files):
    partners = two_files.history()[1].partners
    assert partners["cta"].sends == {"call.received", "departure.triggered"}
    assert partners["crra"].sends == set()


def test_other_input_is_judged_as_ever(tmp_path):
    (wide := tmp_path / "wide.csv").write_text(HEADER + "1;02/03/2026;;;10:00;;;\n")
    (mapping := tmp_path / "map.toml").write_text('files = "wide.csv"' + MAPPING)
    (samu := tmp_path / "samu.csv").write_text(
        "type;case_id;source;time\ntransfer.accepted;1;SAMU;02/03/2026 10:01\n"
    )
    partners = Inputs([wide, samu], Config(), mapping).history()[1].partners
    assert (partners["cta"].statuses, partners["crra"].sends) == ({"01", "02"}, None)
    assert Inputs([samu], Config()).history()[1] == Config()
    partners = Inputs([samu], Config(), partial=True).history()[1].partners
    assert (partners["cta"].sends, partners["crra"].sends) == (set(), {"transfer.accepted"})


def test_two_mappings_must_say_which_files_they_read(tmp_path):
    for name in "ab":
        (tmp_path / name).write_text(MAPPING)
    with pytest.raises(GatewayError, match="would each read every file"):
        Inputs([tmp_path / "a"], Config(), [tmp_path / "a", tmp_path / "b"])


@pytest.mark.parametrize(
    ("mapping", "message"),
    [
        ('milestones.Appel = "call.recieved"', "milestones.Appel: .*did you mean 'call.received'"),
        ('milestones.SLL = "unit.status"', "milestones.SLL: write"),
        ('milestones.SLL = { type = "unit.status", status = 12 }', "milestones.SLL: status"),
        ('columns.time = "Heure"\nmilestones.Appel = "call.received"', "columns.time: each"),
        ('skip.cases.motif = "Feu"', "skip.cases.motif: not one of our fields"),
    ],
)
def test_a_wrong_milestone_is_explained(read, mapping, message):
    with pytest.raises(GatewayError, match=f"map.toml: {message}"):
        read(HEADER, mapping=mapping)


def test_the_example_of_the_manual(read):
    manual = (Path(__file__).parents[3] / "docs/files.md").read_text(encoding="utf-8")
    export, mapping = re.findall(r"```(?:csv|toml)\n(.*?)```", manual, re.DOTALL)[:2]
    result = read(export.encode("cp1252"), "engagements-mars.csv", mapping)
    assert result.problems == []
    assert story(result)[-1] == "03T00:07 02 VSAV 1"
    assert result.events[0]["grounds"] == ["road_accident"]
