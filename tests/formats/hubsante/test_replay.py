"""`gateway replay` on Hub files, with no configuration."""

import json

from tests.formats.hubsante.test_alerts import ACK, intervention
from tests.support.command import gateway


def test_an_acknowledged_hub_only_history_raises_no_alert():
    history = "\n".join(map(json.dumps, [*intervention(["DEPART"]), ACK]))
    result = gateway("replay", "-", "--json", input=history)
    assert result.returncode == 0
    assert result.stderr.startswith("Rules that this history cannot show:\n")
    said = [json.loads(line)["type"] for line in result.stdout.splitlines()]
    assert said == ["triage.assessed", "departure.requested"]
