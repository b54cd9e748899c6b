"""The push role's record on the status topic, which 0.1.0 did not have."""

from pathlib import Path

import pytest
from pydantic import ValidationError

from gateway.log.push_status import PushStatus
from gateway.log.records import Heartbeat

SAMPLE = Path(__file__).with_name("samples") / "0.2.0" / "push-status.json"


def test_it_opens_and_never_passes_for_a_rules_heartbeat():
    assert PushStatus.model_validate_json(SAMPLE.read_bytes()).failing == {"cad": 1772442000}
    with pytest.raises(ValidationError):
        Heartbeat.model_validate_json(SAMPLE.read_bytes())
