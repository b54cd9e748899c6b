"""What a partner piles up in one case stays within what the log can carry."""

import pytest

from gateway import limits
from gateway.cases.replay import replay
from gateway.config import Config
from gateway.errors import Refusal
from gateway.events import parse_event


def event(number, kind, **fields):
    time = f"2026-03-02T10:00:{number:02}+01:00"
    base = {"id": str(number), "case_id": "1", "source": "cta", "time": time}
    return parse_event(base | {"type": kind} | fields)


def test_unknown_names_do_not_pile_up_in_the_verdict_or_crowd_out_an_answer():
    story = [event(0, "call.received", findings={"speaks": False})]
    for number in range(1, 6):
        names = [f"{number}-{n}".ljust(100, "a") for n in range(limits.ITEMS)]
        unknown = {"findings": dict.fromkeys(names, True), "measures": dict.fromkeys(names, 1)}
        story.append(event(number, "call.updated", **unknown, **{str(number) * 50_000: 1}))
    story.append(event(6, "call.updated", findings={"breathes": False}))
    said = [entry.event for entry in replay(story, Config())]
    verdicts = [one for one in said if one.type == "triage.assessed"]
    assert "cardiac_arrest" in verdicts[-1].grounds
    assert verdicts[-1].ignored
    assert max(len(one.to_json()) for one in verdicts) < limits.MESSAGE_BYTES


def test_departures_name_a_bounded_number_of_units():
    units = [f"VSAV{number}" for number in range(limits.ITEMS)]
    story = [
        event(0, "departure.triggered", units=units),
        event(1, "departure.triggered", units=units[:2]),
        event(2, "departure.triggered", units=["one more"]),
    ]
    with pytest.raises(Refusal, match="would have more than 1000 units") as refused:
        list(replay(story, Config()))
    assert (refused.value.reason, refused.value.event_id) == ("too_large", "2")
