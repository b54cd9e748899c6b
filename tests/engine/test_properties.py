"""Arrival order, repeats and restarts do not change the alerts that stand in the end."""

import random

import pytest

from gateway.cases import OpenCases
from gateway.cases.replay import replay
from gateway.config import Config
from gateway.engine.instants import SECOND, from_datetime
from gateway.events import name_key
from gateway.packs.territories import load_policies
from tests.engine.random_stories import random_story
from tests.support.scenarios import SCENARIOS
from tests.support.stories import event, instant, run_out

CONFIG = Config()
LIMITED = Config(
    partners={
        "cta": {"side": "cta"},
        "crra": {"side": "crra", "sends": ["transfer.accepted"]},
        "full": {"side": "crra"},
    }
)
PACKS = ["fr-national", "sdis63", "sdis43", "sdis91", "be-112"]


def outcome(entries):
    """What stands: the open alerts, each deadline's last state, and the verdict."""
    alerts, deadlines, verdict, no_rescue = {}, {}, None, False
    for said in (entry.event for entry in entries):
        if said.type == "alert.raised":
            assert said.alert_id not in alerts, "raised while it stands"
            alerts[said.alert_id] = (
                *(said.rule, name_key(said.subject or ""), said.time),
                *(said.escalate_to, said.severity, said.owner),
            )
        elif said.type == "alert.cleared":
            del alerts[said.alert_id]
        elif said.type == "deadline.updated":
            deadlines[said.deadline_id] = said.state, said.met_at
        elif said.type == "triage.assessed":
            verdict = said.verdict, said.grounds, said.ask, said.notify
        elif said.type in ("call.received", "call.updated"):
            no_rescue |= said.rescue is False
    standing = {key: last for key, last in deadlines.items() if last[0] != "lifted"}
    # No event takes a verdict back when it turns out that there is nobody to rescue.
    return alerts, standing, None if no_rescue else verdict


def arriving(events, pack, rng, config=CONFIG, restarts=0.0):
    """In the given order, each after a random wait, while the timers fire."""
    policies, state, entries = load_policies(config, pack), {}, []
    cases = OpenCases(config, policies, stored=True)
    now = max(from_datetime(one.time) for one in events)
    for one in events:
        now += rng.choice([0, 0, 5, 70, 1000]) * SECOND
        entries += (entry for fired in cases.advance(now) for entry in fired)
        entries += cases.receive(one, now)
        assert cases.incidents.failures == []
        state.update(cases.writes())
        if rng.random() < restarts:
            cases = OpenCases(config, policies, stored=True)
            cases.restore(state)
    entries += run_out(cases)
    assert cases.open_alerts.total() == len(outcome(entries)[0])
    ids = [(entry.event.source, entry.event.id) for entry in entries]
    assert len(ids) == len(set(ids))
    return entries


def by_time(events):
    return sorted(events, key=lambda one: one.time)


@pytest.mark.parametrize("pack", PACKS)
def test_random_stories_end_the_same_in_any_order_with_repeats_and_restarts(pack):
    for seed in range(25 if pack == "be-112" else 75):
        rng = random.Random(f"{pack}{seed}")
        story = random_story(rng)
        expected = outcome(replay(by_time(story), CONFIG, pack))
        shuffled = story + rng.choices(story, k=3)
        rng.shuffle(shuffled)
        assert outcome(arriving(shuffled, pack, rng, restarts=0.1)) == expected, seed


def test_so_do_they_when_a_partner_is_limited():
    for seed in range(50):
        rng = random.Random(seed)
        story = [
            one.model_copy(update={"source": "full"})
            if one.source == "crra" and seed % 3 and rng.random() < 0.3
            else one
            for one in random_story(rng)
        ]
        expected = outcome(replay(by_time(story), LIMITED))
        rng.shuffle(story)
        assert outcome(arriving(story, "fr-national", rng, LIMITED)) == expected, seed


def test_so_do_the_scenarios():
    rng = random.Random(0)
    for pack, example in SCENARIOS:
        story = example.story()
        expected = outcome(replay(story, CONFIG, pack))
        rng.shuffle(story)
        assert outcome(arriving(story * 2, pack, rng, restarts=0.2)) == expected, example.name


def test_a_restart_changes_nothing_that_is_said():
    for seed in range(50):
        story = random_story(random.Random(seed))
        never = arriving(story, "sdis91", random.Random(seed), restarts=0)
        always = arriving(story, "sdis91", random.Random(seed), restarts=1)
        assert always == never, seed


def test_the_order_of_two_values_at_one_instant_is_not_their_arrival():
    first = event("call.received", id="a", place="home", findings={"speaks": True})
    second = event("call.updated", id="b", place="public_road")
    cases = OpenCases(CONFIG, load_policies(CONFIG))
    entries = cases.receive(second, instant(0)) + cases.receive(first, instant(0))
    assert outcome(entries)[2][:2] == ("reflex", ("public_road",))
