import json
import logging

import pytest
import structlog

from gateway.services.logs import configure_logging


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
    assert logged["frames"][0].startswith("test_logs.py:")
