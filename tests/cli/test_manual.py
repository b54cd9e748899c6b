"""The README's commands run as written, and the manual's links lead somewhere."""

import os
import re
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from urllib.parse import unquote

import pytest

from gateway.log.broker import free_ports
from tests.support.needs import program
from tests.support.waiting import PATIENCE, wait_until

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
FENCED = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def using_it():
    section = PAGES[0].read_text("utf-8").partition("\n## Using it\n")[2].partition("\n## ")[0]
    return [script for language, script in FENCED.findall(section) if language == "sh"]


def shell(script, folder):
    """The arguments that run it with the installed command, on free ports."""
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    env = os.environ | {"PATH": path, "GATEWAY_WEB__PORT": "0", "GATEWAY_MONITORING__PORT": "0"}
    return {"args": [program("bash"), "-eo", "pipefail", "-c", script], "cwd": folder, "env": env}


def test_the_commands_on_files(tmp_path):
    script, _ = using_it()
    done = subprocess.run(
        **shell(script, tmp_path), capture_output=True, text=True, timeout=PATIENCE, check=False
    )
    assert done.returncode == 0, done.stderr
    assert "[reflex]" in done.stdout
    assert "alert.raised" in done.stdout
    assert "cases 202, inputs rejected 0" in done.stderr  # two stray calls, linked and unlinked
    assert "<svg" in (tmp_path / "report.html").read_text("utf-8")


def test_the_commands_on_the_service(tmp_path):
    _, script = using_it()
    shown, logs = tmp_path / "stdout", tmp_path / "stderr"
    with (
        shown.open("w") as out,
        logs.open("w") as err,
        subprocess.Popen(
            **shell(script, tmp_path), stdout=out, stderr=err, start_new_session=True
        ) as process,
    ):

        def delivered():
            assert process.poll() is None, logs.read_text()
            return re.search(r"call\.received.*\n.*triage\.assessed +REFLEX", shown.read_text())

        try:
            wait_until(delivered, "the call and its verdict")
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
    assert "Traceback" not in logs.read_text()


def test_the_tutorial(tmp_path):
    blocks = FENCED.findall((ROOT / "docs" / "tutorial.md").read_text("utf-8"))
    [port] = map(str, free_ports(1))
    run = shell("\n".join(script for _, script in blocks).replace("8080", port), tmp_path)
    run["env"]["GATEWAY_WEB__PORT"] = port
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "stdin": subprocess.DEVNULL}
    with subprocess.Popen(**run, **pipes, text=True, start_new_session=True) as process:
        try:
            shown, _ = process.communicate(timeout=2 * PATIENCE)
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
    assert process.returncode == 0, shown
    assert re.findall(
        r"(63-\d+) .*alert.raised.* (\w+_\w+)", shown.partition("Wrote gateway")[0]
    ) == [("63-0002", "departure_missing")]
    told = r'"warnings".*"verdict":"reflex".*"departure_missing".*"63-0100".*"met_late"'
    assert re.search(told, shown, re.DOTALL)
    assert "<html" in (tmp_path / "report.html").read_text("utf-8")


def prose(page):
    return FENCED.sub("", page.read_text("utf-8"))


def anchors(page):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"^#+ (.+)$", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def broken_links(page):
    for link in re.findall(r"\]\((?!\w+:)([^)\s]+)", prose(page)):
        path, _, anchor = unquote(link).partition("#")
        target = page.parent / path if path else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            yield link


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_relative_link_resolves(page):
    assert list(broken_links(page)) == []


def test_a_broken_link_is_noticed(tmp_path):
    page = tmp_path / "page.md"
    page.write_text("# A `title`\n[a](#a-title) [b](page.md#gone) ![c](gone.png) [d](https://x)")
    assert list(broken_links(page)) == ["page.md#gone", "gone.png"]
