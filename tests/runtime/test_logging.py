import errno
import json
import logging
from types import SimpleNamespace

import pytest
import structlog

from gateway.runtime.logging import configure_logging


@pytest.fixture
def configured(capsys):
    root = logging.getLogger()
    handlers, level = root.handlers[:], root.level
    yield lambda: configure_logging("info")
    structlog.reset_defaults()
    root.handlers, root.level = handlers, level


@pytest.mark.parametrize("logger", [structlog.get_logger(), logging.getLogger("library")])
def test_an_exception_is_logged_without_its_message(configured, capsys, logger):
    configured()
    patient = "Dupont"
    try:
        raise ValueError(patient)
    except ValueError:
        logger.exception("it failed\nbadly")
    line = capsys.readouterr().err
    assert patient not in line
    logged = json.loads(line)
    assert (logged["event"], logged["exception"]) == ("it failed\nbadly", "ValueError")
    assert logged["frames"][0].startswith("test_logging.py:")


def test_a_full_disk_under_the_logs_stops_nothing(configured, monkeypatch):
    attempts = []

    def write(line):
        attempts.append(json.loads(line)["event"])
        raise OSError(errno.ENOSPC, "No space left on device")

    configured()
    monkeypatch.setattr("sys.stderr", SimpleNamespace(write=write))
    structlog.get_logger().info("first")
    structlog.get_logger().error("second")
    assert attempts == ["first", "second"]
