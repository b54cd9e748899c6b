"""replay, publish, tail and rejected, as a user runs them."""

import json
import os
import re
import subprocess
import sys
from datetime import UTC, datetime
from pathlib import Path

import pytest

from gateway.cli import COMMANDS
from tests.support.command import GATEWAY, gateway
from tests.support.site import Site
from tests.support.stories import ARREST, document
from tests.support.waiting import wait_until


def write(folder, *documents, name="events.jsonl"):
    path = folder / name
    path.write_text("".join(json.dumps(one) + "\n" for one in documents))
    return path


def lines(done):
    return [json.loads(line) for line in done.stdout.splitlines()]


@pytest.mark.parametrize("name", COMMANDS)
def test_every_command_has_help(name):
    done = gateway(name, "--help", env=os.environ | {"COLUMNS": "1000"})
    assert "list[" not in done.stdout
    description = done.stdout.partition("╭")[0].strip().splitlines()[1:]
    assert not [
        line
        for line in description
        if re.fullmatch(r" \S.*[a-z,] *", line) and "gateway " not in line
    ]
    assert done.returncode == 0, done.stderr
    assert f"gateway {name}" in done.stdout
    assert "<bool>" not in done.stdout


def test_a_flag_of_a_nested_command_shows_no_type():
    shown = gateway("token", "create", "--help").stdout
    assert "--board" in shown
    assert "<bool>" not in shown


def test_the_main_help_imports_nothing_slow():
    done = gateway("--help", env=os.environ | {"PYTHONPROFILEIMPORTTIME": "1"})
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "typer" in imported
    assert not imported & {"asyncio", "markdown_it", "pydantic", "pygments"}
    assert {"--version", "--help", *COMMANDS} <= set(done.stdout.split())


def test_ctrl_c_during_start_up_is_quiet(tmp_path):
    # `python -m` looks in the working folder first.
    (tmp_path / "typer.py").write_text("raise KeyboardInterrupt")
    done = gateway("--help", cwd=tmp_path)
    assert (done.returncode, done.stderr) == (130, "")


def test_replay_sorts_by_time_and_runs_past_the_last_deadline(tmp_path):
    late = document("departure.triggered", 90, units=["V"])
    done = gateway("replay", write(tmp_path, late, document("call.received", **ARREST)), "--json")
    assert (done.returncode, done.stderr) == (0, "")
    told = [said for said in lines(done) if said["type"] != "alert.escalated"]
    assert [(said["type"], said.get("rule"), said["time"][11:]) for said in told] == [
        ("triage.assessed", None, "10:00:00+01:00"),
        ("departure.requested", None, "10:00:00+01:00"),
        ("alert.raised", "departure_missing", "10:01:00+01:00"),
        ("alert.cleared", "departure_missing", "10:01:30+01:00"),
        ("alert.raised", "transfer_missing", "10:02:00+01:00"),
        ("alert.raised", "unit_not_departed", "10:11:30+01:00"),
        ("alert.raised", "help_not_arrived", "10:30:00+01:00"),
    ]


def test_replay_tells_two_equal_own_numbers_apart(tmp_path):
    config = tmp_path / "site.toml"
    config.write_text(
        "".join(f'partners.{s} = {{side = "{s}", own_numbers = true}}\n' for s in ("cta", "crra"))
    )
    calls = (document("call.received", source=side, **ARREST) for side in ("cta", "crra"))
    done = gateway("replay", write(tmp_path, *calls), "--config", config)
    assert set(re.findall(r"(\S+) +\w+ +call.received", done.stdout)) == {"c1@cta", "c1@crra"}


def test_replay_names_each_bad_line_and_goes_on(tmp_path):
    call = document("call.received", place="home")
    path = write(tmp_path, call, document("unit.status", unit="V"), call | {"place": "erp"})
    done = gateway("replay", path, "--alerts")
    assert done.returncode == 1
    assert done.stderr.splitlines() == [
        f"{path}:2: status: Field required",
        f"{path}:3: id: already used in this case for another event",
    ]
    assert "CRITICAL transfer_missing: Appel non transmis au CRRA 15 après 2 min" in done.stdout


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["replay", "nowhere.json"], "nowhere.json: No such file"),
        (["replay", "events.jsonl", "--protocol", "sdis36"], "did you mean 'sdis63'"),
        (["tail", "--partner", "samu"], "unknown partner 'samu'"),
        (["publish", "events.jsonl", "--kafka", "kafka://x"], "expected HOST:PORT"),
        (["rejected", "retry"], "by their ids, or give --all"),
        (["rejected", "show", "abc"], "no rejected message has the id 'abc'"),
        (["replya"], "replay"),
        (["protocol", "check", "x" * 300], "File name too long"),
        (["report", "events.jsonl", "-o", "x" * 300 + "/a.html"], "File name too long"),
    ],
)
def test_a_wrong_call_is_one_message(tmp_path, arguments, message):
    write(tmp_path, document("call.received"))
    done = gateway(*arguments, cwd=tmp_path)
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr
    assert "Traceback" not in done.stderr


def test_a_partners_text_cannot_drive_the_terminal(tmp_path):
    outcome = document("victim.outcome", unit="[bold]V", outcome="deceased", destination="\x1b[2J")
    shown = gateway("replay", write(tmp_path, outcome)).stdout
    assert "unit=[bold]V" in shown
    assert "destination=\\x1b[2J" in shown


def test_french_text_in_an_ascii_terminal(tmp_path):
    path = write(tmp_path, document("call.received"))
    done = gateway("replay", path, env=os.environ | {"PYTHONIOENCODING": "ascii"})
    assert (done.returncode, done.stderr) == (0, "")
    assert "Appel non transmis" in done.stdout


def test_a_no_break_space_names_the_same_unit(tmp_path):
    path = write(
        tmp_path,
        document("departure.triggered", units=["VSAV\xa01"]),
        document("unit.status", 5, unit="VSAV 1", status="01"),
    )
    done = gateway("replay", path, "--json")
    assert [said["rule"] for said in lines(done)] == ["call_missing"]


def test_replay_into_a_closed_pipe_is_quiet(tmp_path):
    path = write(tmp_path, *(document("call.received", case_id=f"c{n}") for n in range(2000)))
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*GATEWAY, "replay", path, "--partial"], **pipes) as process:
        assert process.stdout.readline()
        process.stdout.close()
        assert process.stderr.read() == b""


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
def test_a_full_disk_is_one_message():
    with Path("/dev/full").open("wb") as full:
        done = gateway("simulate", capture_output=False, stdout=full, stderr=subprocess.PIPE)
    assert done.returncode == 2
    assert done.stderr == "gateway: cannot write the output: No space left on device\n"


@pytest.mark.parametrize("log", ["embedded", "kafka"])
def test_publish_tail_and_a_second_try(tmp_path, request, log):
    site = Site(tmp_path, request.getfixturevalue(log) if log == "kafka" else None)

    def run(*arguments):
        done = gateway(*arguments, cwd=tmp_path)
        assert done.returncode == 0, done.stderr
        return done

    def received(partner, count):
        def enough():
            found = lines(run("tail", "--partner", partner, "--json", "--no-follow"))
            return len(found) >= count and found

        return wait_until(enough)

    began = datetime.now(UTC).replace(microsecond=0)
    story = write(
        tmp_path, document("call.received", place="home"), document("transfer.started", 30)
    )
    with site.serving("ingest", "rules") as served:
        served.logged("gateway started")
        assert "published" in run("publish", story, "--now", "--avro", "--partner", "cta").stderr
        call, _, transfer = received("crra", 3)
        assert datetime.fromisoformat(transfer["time"]) >= began
        assert call["time"] < transfer["time"]
        assert run("tail", "--no-follow").stdout == ""

        # The service knows this partner as a CTA, which may not decide as the regulator.
        mistaken = write(
            tmp_path, document("regulation.decided", decision="no_sis"), name="no.json"
        )
        right = site.file.read_text() + '\npartners.cta.side = "crra"\npartners.crra.side = "cta"'
        (tmp_path / "right.toml").write_text(right)
        run("publish", mistaken, "--config", "right.toml")
        [notice] = wait_until(lambda: lines(run("rejected", "list", "--json")))
        assert "wrong_side: by: the CTA may send" in run("rejected", "list").stdout
        assert json.loads(run("rejected", "show", notice["id"]).stdout)["decision"] == "no_sis"
        assert served.stop() == 0

    site.file.write_text(right)
    run("rejected", "retry", notice["id"])
    run("rejected", "retry", "--all")
    with site.serving("ingest", "rules") as served:
        wait_until(lambda: served.metric("gateway_duplicates_total") == 1)
        assert [one["type"] for one in received("crra", 4)].count("regulation.decided") == 1
