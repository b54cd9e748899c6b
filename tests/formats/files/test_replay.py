"""What `gateway replay` says of a history that cannot show everything."""

import json

import pytest
from typer.testing import CliRunner

from gateway.cli.replay import app

MAPPING = """
columns = { case_id = "Inter", unit = "Engin", code = "Motif" }
defaults.source = "cta"
values.code.AVP = { place = "Voie publique" }
[milestones]
Appel = "call.received"
Alerte = "departure.triggered"
SLL = { type = "unit.status", status = "02" }
"""
WIDE = """Inter;Motif;Engin;Appel;Alerte;SLL
1;AVP;VSAV 1;02/03/2026 10:00;10:00:30;10:08
2;AVP;VSAV 2;02/03/2026 11:00;11:03:00;11:09
3;Carence;VSAV 1;02/03/2026 12:00;12:05:00;12:12
"""


@pytest.fixture
def replay(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "cad.toml").write_text(MAPPING)

    def replay(content, *options):
        (tmp_path / "history").write_text(content)
        return CliRunner().invoke(app, ["history", *options], catch_exceptions=False)

    return replay


def calls(count, **fields):
    call = {"type": "call.received", "source": "cta", "time": "2026-03-02T10:00:00+01:00"} | fields
    return "".join(json.dumps(call | {"id": "e", "case_id": f"c{n}"}) + "\n" for n in range(count))


def rules(done):
    return [json.loads(line)["rule"] for line in done.stdout.splitlines() if "raised" in line]


def test_a_wide_export_is_blamed_only_for_what_it_can_hold(replay):
    done = replay(WIDE, "--mapping", "cad.toml", "--alerts", "--json")
    assert (rules(done), done.exit_code) == (["departure_missing"], 0)
    assert "bilan_late is not measurable: it needs bilan.sent from the CTA" in done.stderr


def test_the_summary_has_the_ignored_words_and_the_rules_that_are_off(replay):
    summary = replay(WIDE, "--mapping", "cad.toml", "--alerts").stdout.partition("\n\n")[2]
    assert summary.splitlines()[:4] == [
        "Events: 9. Alerts: 1 raised, 1 cleared.",
        "      1  departure_missing",
        "Words that the pack ignored, and in how many cases:",
        "      1  Carence",
    ]
    assert "transfer_missing is not measurable" in summary


def test_twenty_cases_with_no_transfer_earn_a_note_and_its_option_works(replay):
    assert replay(calls(19), "--json").stderr == ""
    done = replay(calls(20), "--alerts", "--json")
    assert "transfer_missing" in rules(done)
    assert all(
        word in done.stderr for word in ("transfer.started", "transfer_missing", "--partial")
    )
    done = replay(calls(20), "--alerts", "--json", "--partial")
    assert rules(done) == [] and "--partial" not in done.stderr


def test_strict_refuses_what_is_otherwise_repaired(replay):
    assert replay(calls(1, age="45 ans")).exit_code == 0
    assert replay(calls(1, age="45 ans"), "--strict").exit_code == 1


def test_control_characters_are_escaped_in_json_too(replay):
    done = replay(calls(1, code="a\x9b31m\u202eb"), "--json")
    assert done.stdout.replace("\n", "").isprintable()
    assert json.loads(done.stdout.splitlines()[0])["ignored"] == ["a\x9b31m\u202eb"]
