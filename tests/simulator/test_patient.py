"""From the patient's side, with none of the rules' code: nobody waits half an hour in silence."""

from datetime import datetime, timedelta
from random import Random

import pytest

from gateway import events as ev
from gateway.cases.replay import replay
from gateway.config import Config

START = datetime.fromisoformat("2026-03-02T10:00:00+01:00")
HALF_AN_HOUR = 1800
PACKS = ("fr-national", "sdis43", "sdis63", "sdis91", "be-112")
ARREST = {"place": "home", "findings": {"speaks": False, "breathes": False}}
UNITS = ("VSAV 1", "VSAV 2", "VTU 1", "AMB 1")


def anything(random):
    """One event that a room or a crew might send, sensible or not."""
    pick = random.choice
    unit = pick(UNITS)
    return random.choices(
        *zip(
            ({"type": "call.received", **ARREST}, 3),
            ({"type": "call.received", "place": "home", "rescue": False}, 1),
            ({"type": "call.updated", "note": "rappel", "rescue": pick((True, False, None))}, 1),
            ({"type": "departure.triggered", "units": [unit]}, 6),
            ({"type": "departure.triggered", "units": [unit], "replaces": [pick(UNITS)]}, 2),
            ({"type": "unit.status", "unit": unit, "status": pick(("01", "03", "04"))}, 6),
            ({"type": "unit.status", "unit": unit, "status": pick(("07", "08"))}, 6),
            ({"type": "unit.status", "unit": unit, "status": pick(("02", "05", "06"))}, 2),
            ({"type": "bilan.sent", "unit": unit, "remote": pick((True, True, None))}, 1),
            ({"type": "victim.outcome", "unit": unit, "outcome": "left_on_scene"}, 0.5),
            ({"type": "transfer.started", "to": pick(("crra", "police"))}, 1),
            ({"type": "transfer.accepted", "source": "crra"}, 1),
            ({"type": "regulation.decided", "source": "crra", **decision(random)}, 3),
            ({"type": "request.answered", **answer(random)}, 2),
            ({"type": "case.closed", "reason": pick(("completed", "completed", "cancelled"))}, 2),
            ({"type": pick(("case.linked", "case.unlinked"))}, 2),
            strict=True,
        )
    )[0]


def decision(random):
    return {
        "decision": random.choice(list(ev.Decision)),
        "nature": random.choice((None, *ev.Nature)),
        "arrive_within": random.choice((None, 7200)),
    }


def answer(random):
    return {"answer": random.choice(list(ev.Answer)), "arrive_within": random.choice((None, 7200))}


def day(seed):
    """An arrest, then anything at all, under its number or a second one."""
    random = Random(seed)
    numbers = [f"{seed}/a"] + [f"{seed}/b"] * (seed % 2)
    steps = [{"type": "call.received", **ARREST, "at": 0, "case_id": numbers[0]}]
    for at in sorted(random.sample(range(1, 7200, 7), random.randint(0, 14))):
        step = anything(random) | {"at": at, "case_id": random.choice(numbers)}
        if step["type"].endswith("linked"):
            step["other_case_id"] = f"{seed}/{'b' if step['case_id'].endswith('a') else 'a'}"
        steps.append(step)
    return steps


def is_there(step):
    if step["type"] == "unit.status":
        return step["status"] in ("02", "05", "06")
    return step["type"] == "victim.outcome" or (step["type"] == "bilan.sent" and not step["remote"])


def has_left(step, unit):
    if step["type"] == "unit.status":
        return step["unit"] == unit and step["status"] in ("07", "08")
    return unit in step.get("replaces", ())


def waiting(steps, call, now):
    """Whether that caller has surely had nobody by now, and was never told that nobody comes."""
    past = [step for step in steps if step["at"] <= now]
    for step in past:
        if is_there(step):
            since = [s for s in past if step["at"] < s["at"] < call["at"]]
            since = [s for s in since if s["case_id"] == step["case_id"]]
            if not any(has_left(s, step["unit"]) for s in since):
                return False
        cancelled = step.get("reason") == "cancelled" and step["case_id"] == call["case_id"]
        if cancelled and step["at"] >= call["at"]:
            return False
    return True


def as_event(number, step):
    fields = {name: value for name, value in step.items() if name != "at"}
    time = START + timedelta(seconds=step["at"])
    return ev.parse_partner_event({"id": f"e{number}", "source": "cta", "time": time} | fields)


def open_at(said, now):
    standing = set()
    for at, event in said:
        if at <= now and isinstance(event, ev.AlertRaised) and event.severity == "critical":
            standing |= {event.alert_id} if event.rule == "help_not_arrived" else set()
        elif at <= now and isinstance(event, ev.AlertCleared):
            standing.discard(event.alert_id)
    return standing


@pytest.mark.parametrize("pack", PACKS)
def test_a_patient_whom_nobody_has_reached_has_an_open_alert_after_30_minutes(pack):
    days = {
        seed: day(seed) for seed in range(PACKS.index(pack) * 500, 500 + PACKS.index(pack) * 500)
    }
    events = [as_event(n, step) for steps in days.values() for n, step in enumerate(steps)]
    said = {seed: [] for seed in days}
    for entry in replay(sorted(events, key=lambda e: e.time), Config(), pack, deadlines=False):
        seed = int(entry.event.case_id.partition("/")[0])
        said[seed].append((entry.received - START.timestamp(), entry.event))

    checked = 0
    for seed, steps in days.items():
        # 15 s on, since an alert that is late when its cause comes waits for the grace period.
        moments = {step["at"] + wait for step in steps for wait in (0, HALF_AN_HOUR)}
        settled = [m + 15 for m in moments if not any(m < s["at"] <= m + 15 for s in steps)]
        for call in (step for step in steps if "findings" in step):
            for now in (now for now in settled if now > call["at"] + HALF_AN_HOUR + 14):
                if waiting(steps, call, now):
                    checked += 1
                    assert open_at(said[seed], now), (now, steps)
    assert checked > 1000
