import asyncio
import json
import uuid

import pytest

from gateway.cli.report import app
from gateway.config import load_config
from gateway.errors import GatewayError
from gateway.log import Message, Topics
from gateway.log.connect import open_log
from tests.support.command import gateway


@pytest.fixture
def export(tmp_path, month):
    path = tmp_path / "month.jsonl"
    path.write_text("".join(event.to_json() + "\n" for event in reversed(month)))
    return path


def test_a_bad_row_is_named_and_the_page_covers_the_rest(export, tmp_path):
    conflict = export.read_text().splitlines()[0].replace("10:00:40", "10:00:41")
    lines = len(export.read_text().splitlines())
    export.write_text(f"{export.read_text()}oops\n{conflict}\n")
    done = gateway("report", export.name, cwd=tmp_path)
    bad, refused, summary = done.stderr.splitlines()
    assert bad.startswith(f"month.jsonl:{lines + 1}: ")
    assert refused.startswith(f"month.jsonl:{lines + 2}: ")
    assert (done.returncode, summary) == (1, "Wrote report.html: cases 12, inputs rejected 2")
    assert "Données incomplètes" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_the_name_of_the_output_gives_its_format(export, tmp_path):
    day = ("--from", "02/03/2026", "--to", "2026-03-02")
    done = gateway("report", "-", "-o", "March.CSV", *day, input=export.read_text(), cwd=tmp_path)
    assert done.returncode == 0
    content = (tmp_path / "March.CSV").read_text(encoding="utf-8")
    assert content.startswith("\ufeffsection;name;") and "report;cases;;;;12;" in content


@pytest.mark.parametrize("log", ["embedded", "kafka"])
def test_the_journal_gives_the_same_report_and_ledger_as_files(
    log, request, tmp_path, month, journal_of, figures, ledger_of
):
    settings = f'topic_prefix = "report-{uuid.uuid4().hex}"\n'
    if log == "kafka":
        settings += f'kafka.bootstrap = "{request.getfixturevalue("kafka")}"\n'
    (tmp_path / "gateway.toml").write_text(settings)
    config = load_config(tmp_path / "gateway.toml")
    topics, entries = Topics(config.topic_prefix), journal_of(month)

    async def fill():
        async with open_log(config, setup=True) as opened:
            await opened.append([Message(topics.journal, b"x", b"not an entry")])
            await opened.append([entry.to_message(topics) for entry in entries])

    asyncio.run(fill())
    done = gateway("report", "--format", "json", cwd=tmp_path)
    expected = figures(entries, min_count=5).model_dump(mode="json") | {"inputs_rejected": 1}
    assert (done.returncode, json.loads(done.stdout)) == (1, expected)
    assert done.stderr.startswith(f"{topics.journal}:")
    done = gateway("carences", "--format", "json", cwd=tmp_path)
    expected = ledger_of(month, config).model_dump(mode="json") | {"inputs_rejected": 1}
    assert (done.returncode, json.loads(done.stdout)) == (1, expected)
    assert len(expected["lines"]) == 4


WIDE = """version = 1
files = "units.csv"
[columns]
case_id = "Inter"
unit = "Engin"
date = "Date"
place = "Lieu"
[defaults]
source = "cta"
[milestones]
Appel = "call.received"
Alerte = "departure.triggered"
SLL = { type = "unit.status", status = "02" }
"""


def run(capsys, *arguments):
    app([*arguments, "--format", "json", "--min-count", "1"], standalone_mode=False)
    return json.loads(capsys.readouterr().out)


def test_what_an_export_cannot_hold_is_not_measurable(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "units.toml").write_text(WIDE)
    (tmp_path / "units.csv").write_text(
        "Inter;Engin;Date;Lieu;Appel;Alerte;SLL\n"
        "1;VSAV 1;02/03/2026;Voie publique;10:00:00;10:00:40;10:09:00\n"
        "2;VSAV 2;02/03/2026;Péniche;11:00:00;11:00:50;\n"
    )
    report = run(capsys, "units.csv", "--mapping", "units.toml")
    spreads = {row["delay"]: (row["median"], row["missing"]) for row in report["spreads"]}
    assert spreads["call_to_first_arrival"] == (540, 1)
    assert spreads["turnout"] == (None, None)
    assert {"call_to_transfer", "turnout", "triage", "carences"} <= {*report["not_measurable"]}
    assert "call_to_first_arrival" not in report["not_measurable"]
    off = {row["rule"]: row["missing"] for row in report["rules_off"]}
    assert off["bilan_late"] == ["bilan.sent"] and "transfer_missing" in off
    assert not [row for row in report["rules_off"] if row["partly"]]
    assert not off.keys() & {row["rule"] for row in report["breaches"]}
    assert [row["count"] for row in report["ignored"] if "péniche" in row["name"]] == [1]
    assert report["rooms"][0]["alerts"]["acknowledged"] is None

    app(["units.csv", "--mapping", "units.toml", "--language", "en"], standalone_mode=False)
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "These data cannot show the carences" in page
    assert "Not measurable without bilan.sent from the CTA" in page


def test_each_mapping_reads_its_own_files(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    head = 'version = 1\nfiles = "{}.csv"\ndefaults.source = "cta"\ncolumns.case_id = "N"\n'
    (tmp_path / "a.toml").write_text(head.format("a") + 'milestones.T = "call.received"')
    units = 'columns.unit = "U"\nmilestones.T = "departure.triggered"'
    (tmp_path / "b.toml").write_text(head.format("b") + units)
    (tmp_path / "a.csv").write_text("N;T\n1;2026-03-02 10:00:00\n")
    (tmp_path / "b.csv").write_text("N;U;T\n1;VSAV 1;2026-03-02 10:00:45\n")
    report = run(capsys, "a.csv", "b.csv", "--mapping", "a.toml", "--mapping", "b.toml")
    assert "45\xa0s" in report["summary"][1]


def test_strict_refuses_what_would_be_repaired(tmp_path, story, capsys):
    (call,) = story("1", (0, "call.received", {}))
    path = tmp_path / "call.json"
    path.write_text(json.dumps(json.loads(call.to_json()) | {"age": "45 ans"}))
    assert run(capsys, str(path))["cases"] == 1
    assert run(capsys, str(path), "--strict")["inputs_rejected"] == 1


def test_two_exports_that_share_no_number(tmp_path, story, capsys):
    call = {"caller": "06 39 98 12 34"}
    events = story("A", (0, "call.received", call))
    events += story("B", (30, "call.received", call | {"source": "crra"}))
    events += story("C", (40, "call.received", {}))
    path = tmp_path / "both.jsonl"
    path.write_text("".join(event.to_json() + "\n" for event in events))
    assert run(capsys, str(path))["cases"] == 3
    report = run(capsys, str(path), "--accept-suggestions")
    assert (report["cases"], report["linked_cases"]) == (2, 1)
    assert report["suggestions"] == {"linked": 1, "ambiguous": 0, "alone": 1}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("", "no journal in gateway-data"),
        ("--protocol sdis91", "are for files"),
        ("--accept-suggestions", "are for files"),
        ("month.jsonl --territory defaut", "did you mean 'default'"),
        ("month.jsonl --from 2026-04-01 --to 2026-03-01", "is after"),
        ("month.jsonl -o report.pdf", "name it .html"),
        ("month.jsonl -o month.jsonl --format json", "would overwrite"),
    ],
)
def test_a_wrong_call_is_explained_and_writes_nothing(export, monkeypatch, arguments, message):
    monkeypatch.chdir(export.parent)
    with pytest.raises(GatewayError, match=message):
        app(arguments.split())
    assert list(export.parent.iterdir()) == [export]
