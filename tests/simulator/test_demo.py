"""`gateway demo` as a user runs it, from an empty folder."""

import os
import re
import signal
import socket
import subprocess
from datetime import UTC, datetime

import httpx
import pytest

from gateway.cases.replay import replay
from gateway.cli.demo import _usual_or_any
from gateway.config import Config
from gateway.config.service import Monitoring
from gateway.simulator import observed_alerts
from gateway.simulator.scenes import SCENES
from tests.support.command import GATEWAY
from tests.support.waiting import wait_until


@pytest.fixture
def demo(tmp_path):
    """Gives the process, and a function that waits for some words and returns all it said."""
    folder, output = tmp_path / "empty", tmp_path / "output"
    folder.mkdir()
    processes = []

    def start(*arguments):
        with output.open("wb") as file:
            process = subprocess.Popen(
                [*GATEWAY, "demo", "--pace", "0", *arguments],
                cwd=folder,
                env=os.environ | {"TMPDIR": str(folder)},
                stdout=file,
                stderr=subprocess.STDOUT,
            )
        processes.append(process)

        def said(words):
            wait_until(lambda: words.encode() in output.read_bytes() or process.poll(), words)
            text = output.read_text("utf-8")
            assert words in text, text
            return text

        return process, said

    yield start
    for process in processes:
        process.kill()
        process.wait()
    assert not list(folder.iterdir())


def test_the_four_scenes_then_sigterm(demo):
    process, said = demo()
    text = said("Calls keep coming")
    alerts = re.findall(r"(DEMO-\d) +gateway +alert\.(\w+) +(?:[A-Z]+ )?(\w+):", text)
    assert alerts == [
        (f"DEMO-{number}", what, rule)
        for number, rule in enumerate(["departure_missing", "transfer_missing", "bilan_late"], 2)
        for what in ("raised", "cleared")
    ]
    assert re.search(r"DEMO-1 +cta +case\.closed", text)

    metrics = httpx.get(re.search(r"Metrics +(\S+)", text)[1], trust_env=False).text
    assert float(re.search(r"^gateway_cases_open\S+ (\S+)", metrics, re.M)[1]) > 50
    board = re.search(r"Board, CTA +(\S+)", text)[1]
    assert httpx.get(board, trust_env=False, follow_redirects=True).status_code == 200

    process.send_signal(signal.SIGTERM)
    assert process.wait(60) == 0
    assert not re.search(r"^\{|Traceback", said("The demo has stopped"), re.M)


def test_it_stops_by_itself(demo):
    process, said = demo("--duration", "1")
    assert process.wait(60) == 0
    said("The demo has stopped")


def test_a_port_in_use_gives_way_to_any_other():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        server = Monitoring(port=taken.getsockname()[1])
        assert _usual_or_any(server) == 0
    assert _usual_or_any(server) == server.port


@pytest.mark.parametrize("scene", SCENES, ids=lambda scene: scene.title.partition(":")[0])
def test_a_scene_played_to_its_end_raises_its_own_alert_alone(scene):
    story = scene.story("DEMO", datetime(2026, 3, 2, tzinfo=UTC), 2)
    journal = replay(story.events, Config())
    assert tuple(observed_alerts(entry.event for entry in journal)) == story.alerts
