"""What the simulator takes the rules of fr-national to be, stated apart from the pack."""

import json
from collections.abc import Iterable
from datetime import datetime, timedelta
from pathlib import Path
from typing import NamedTuple

from gateway.events import AlertCleared, AlertRaised, Clearance, Event

DELAYS = {
    "departure_missing": 60,
    "transfer_missing": 120,
    "transfer_unanswered": 60,
    "police_not_informed": 120,
    "unit_not_departed": 600,
    "bilan_late": 900,
    "regulation_late": 900,
    "call_missing": 120,
    "unit_not_replaced": 60,
    "resource_missing": 120,
    "call_undecided": 180,
    "regulation_missing": 900,
    "help_not_arrived": 1800,
    "smur_not_departed": 600,
    "urgent_bilan_unanswered": 180,
    "transport_overdue": 5400,
    "hospital_wait": 2700,
}
"""In seconds. The other rules are broken at once."""

RULES = (
    *DELAYS,
    "departure_unregulated",
    "transport_unregulated",
    "left_on_scene_unregulated",
    "refusal_invalid",
    "status_out_of_sequence",
    "request_refused",
    "outcome_against_decision",
)
_STEPS = (120, "both_room_chiefs"), (300, "both_room_chiefs"), (600, "on_call_managers")


class Alert(NamedTuple):
    """The whole life of an alert, expected or observed."""

    case_id: str
    rule: str
    subject: str | None
    time: datetime
    cleared: Clearance | None = None
    """None if it stands until its case expires."""

    def to_json(self) -> str:
        fields = {"version": 1, **self._asdict(), "time": self.time.isoformat()}
        return json.dumps(fields, separators=(",", ":"), ensure_ascii=False)


def observed_alerts(events: Iterable[Event]) -> list[Alert]:
    """The alerts among what the gateway said, in order. One raised twice is listed twice."""
    alerts: list[Alert] = []
    places: dict[str, int] = {}
    for event in events:
        if isinstance(event, AlertRaised):
            places[event.alert_id] = len(alerts)
            alerts.append(Alert(event.case_id, event.rule, event.subject, event.time))
        elif isinstance(event, AlertCleared) and event.reason is not Clearance.EXPIRED:
            place = places[event.alert_id]
            alerts[place] = alerts[place]._replace(cleared=event.reason)
    return alerts


def scaled_second(time_scale: float) -> timedelta:
    """Whole microseconds, so that a story and its pack put a deadline at the very same instant."""
    return timedelta(seconds=time_scale)


def write_pack(path: Path, time_scale: float) -> Path:
    """Write the YAML file of the pack that judges stories played at this scale."""
    second = scaled_second(time_scale)
    lines = [
        "format: 1",
        "name: fr-national-scaled",
        f'version: "x{second.total_seconds():g}"',
        "title: Délais nationaux réduits, pour la simulation seulement",
        "extends: fr-national",
        "rules:",
        *(f"  {rule}: {{delay: {(n * second).total_seconds():f} s}}" for rule, n in DELAYS.items()),
        "escalation:",
        "  steps:",
        *(f"    - {{after: {(n * second).total_seconds():f} s, to: {to}}}" for n, to in _STEPS),
    ]
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")
    return path
