"""`gateway convert`, as a user runs it."""

import json

import pytest

from gateway.formats.codec import Codec
from tests.formats.hubsante import samples as s
from tests.formats.hubsante.samples import FIRE, PLAIN, at, opened, wrap
from tests.support.command import gateway


def test_messages_become_events_once_and_a_refusal_stops_nothing(tmp_path):
    moving = s.snapshot(s.vehicle("DEPART", "10:02"))
    (tmp_path / "1.xml").write_text(s.xml(wrap(s.case(motive="M17.03"))), "utf-16")
    (tmp_path / "2.json").write_text(json.dumps({"emsi": {}}))
    (tmp_path / "3.json").write_text(json.dumps([wrap(moving, number=n) for n in (2, 3)]))
    result = gateway("convert", tmp_path, "--to", "events")
    types = [json.loads(line)["type"] for line in result.stdout.splitlines()]
    assert [name for name in types if name != "message.relayed"] == [
        "call.received",
        "transfer.started",
        "departure.triggered",
        "unit.status",
    ]
    assert result.returncode == 1
    assert "2.json:1: EMSI" in result.stderr
    assert "warning: healthMotive: the code is not in the nomenclature" in result.stderr


def test_events_and_lone_replies_become_files(tmp_path):
    base = {"case_id": "99-1", "source": "cta", "time": at("10:00")}
    events = [
        base | {"id": "1", "type": "call.received"},
        base | {"id": "2", "type": "case.closed"},
    ]
    (tmp_path / "events.jsonl").write_text("\n".join(map(json.dumps, events)))
    (tmp_path / "error.json").write_text(json.dumps(s.error(f"{FIRE}_9")))
    arguments = ("convert", "events.jsonl", "error.json", "--to", "hub-xml", "--out", "out")
    result = gateway(*arguments, cwd=tmp_path)
    assert (result.returncode, result.stderr) == (0, "note: no Hub message for 1 case.closed\n")
    shared, error = sorted((tmp_path / "out").iterdir())
    assert (shared.name, error.name) == ("0001-RC-EDA.xml", "0002-RS-ERROR.xml")
    assert opened(error.read_bytes()).answers == f"{FIRE}_9"
    again = gateway(*arguments, cwd=tmp_path)
    assert (again.returncode, again.stderr) == (2, "gateway: out/0001-RC-EDA.xml: File exists\n")


def convert(tmp_path, *events, options=("--to", "hub-json")):
    base = {"case_id": "99-1", "source": "cta", "time": at("10:00"), "type": "call.received"}
    lines = (json.dumps(base | {"id": str(n)} | one) for n, one in enumerate(events))
    (tmp_path / "in.jsonl").write_text("\n".join(lines))
    return gateway("convert", "in.jsonl", *options, cwd=tmp_path)


def test_a_call_is_written_with_its_verdict_and_its_links(tmp_path):
    arrest = {"place": "home", "findings": {"speaks": False, "breathes": False}}
    second = {"case_id": "99-2", "other_case_id": "99-1", "time": at("10:01")}
    result = convert(tmp_path, arrest, second)
    first, update = (opened(line.encode()).payload for line in result.stdout.splitlines())
    assert first["initialAlert"]["reporting"] == "ATTENTION"
    assert (update["senderCaseId"], len(update["newAlert"])) == ("99-1", 1)


@pytest.mark.parametrize("target", ["events", "hub-json", "hub-xml"])
def test_users_text_cannot_drive_the_terminal(tmp_path, target):
    note = "a\u009b31m\u202eb"
    line = convert(tmp_path, {"note": note}, options=("--to", target)).stdout.strip()
    assert line.isprintable()
    (call,) = [e for e in Codec(PLAIN).read(line.encode()) if e.type == "call.received"]
    assert note in call.note


def test_strict_refuses_what_would_be_repaired(tmp_path):
    untidy = {"age": "la quarantaine"}
    assert "la quarantaine" in convert(tmp_path, untidy).stdout
    strict = convert(tmp_path, untidy, options=("--to", "hub-json", "--strict"))
    assert (strict.returncode, strict.stdout) == (1, "")
