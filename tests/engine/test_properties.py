"""Arrival order, repeats and restarts do not change the alerts that stand in the end."""

import random

import pytest

from gateway.cases.open_cases import OpenCases
from gateway.cases.replay import replay
from gateway.config import Config
from gateway.engine.instants import SECOND, from_datetime
from gateway.events import Colour, Decider, Decision, Outcome, Status
from gateway.packs.territories import load_policies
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
PACKS = ["fr-national", "sdis63", "sdis43", "sdis91"]
# Few instants, spaced like the delays, so that ties and exact deadlines are common.
TIMES = [0, 0, 30, 60, 61, 120, 180, 600, 660, 900, 960, 1500, 1800]
FINDINGS = ["speaks", "breathes", "choking", "weapon_present", "staggering_incoherent"]


def random_story(rng):
    pick = rng.choice
    unit, victim = (lambda: pick(["VSAV1", "VSAV2", "FPT1", "VLSM1"])), (lambda: pick("1123"))

    def call():
        return {
            "source": pick(["cta", "cta", "crra"]),
            "place": pick([None, "home", "public_road", "ski_area"]),
            "complaints": pick([None, ["drunkenness"], ["breathing"]]),
            "findings": {name: pick([True, False, None]) for name in rng.sample(FINDINGS, 2)},
            "code": pick([None, None, None, "AAA0", "CAA0", "DAA0"]),
            "age": pick([None, 5, 30]),
            "victims": pick([None, 1, 2, 11]),
        }

    def reply():
        by = pick([Decider.REGULATOR, *Decider])
        return {"victim": victim(), "by": by, "source": "crra" if by == "regulator" else "cta"}

    kinds = {
        "call.received": call,
        "call.updated": call,
        "departure.triggered": lambda: {"units": [unit(), unit()]},
        "transfer.started": lambda: {
            "source": pick(["cta", "crra"]),
            "mode": pick(["conference", "information"]),
            "to": pick([None, None, "police", "ski_patrol"]),
        },
        "transfer.accepted": lambda: {"source": pick(["cta", "crra"])},
        "regulation.decided": lambda: reply() | {"decision": pick(list(Decision))},
        "bilan.acknowledged": reply,
        "unit.status": lambda: {
            "unit": unit(),
            "status": pick(["02", "05", *Status]),
            "source": pick(["cta"] * 5 + ["crra"]),
        },
        "bilan.sent": lambda: {
            "unit": unit(),
            "victim": victim(),
            "colour": pick([None, *Colour]),
            "channel": pick(["radio", "phone"]),
            "age": pick([None, 5, 30]),
            "findings": pick([None, {"oriented": False}, {"doubt": True}]),
            "reinforcement_requested": pick([None, None, True]),
        },
        "victim.outcome": lambda: {
            "unit": unit(),
            "victim": victim(),
            "outcome": pick(list(Outcome)),
        },
        "case.closed": lambda: {"reason": pick(["completed", "cancelled"])},
    }
    names = [*kinds, "unit.status", "unit.status", "bilan.sent"]
    return [
        event(name, pick(TIMES), **kinds[name]())
        for name in rng.choices(names, k=rng.randint(1, 25))
    ]


def outcome(entries):
    """What stands: the open alerts, each deadline's last state, and the verdict."""
    alerts, deadlines, verdict = {}, {}, None
    for said in (entry.event for entry in entries):
        if said.type == "alert.raised":
            assert said.alert_id not in alerts, "raised while it stands"
            alerts[said.alert_id] = said.rule, said.subject, said.time, said.escalate_to
        elif said.type == "alert.cleared":
            del alerts[said.alert_id]
        elif said.type == "deadline.updated":
            deadlines[said.deadline_id] = said.state, said.met_at
        elif said.type == "triage.assessed":
            verdict = said.verdict, said.grounds, said.ask, said.notify
    return alerts, {key: last for key, last in deadlines.items() if last[0] != "lifted"}, verdict


def arriving(events, pack, rng, config=CONFIG, restarts=0.0):
    """In the given order, each after a random wait, while the timers fire."""
    policies, state, entries = load_policies(config, pack), {}, []
    book = OpenCases(config, policies, stored=True)
    now = max(from_datetime(one.time) for one in events)
    for one in events:
        now += rng.choice([0, 0, 5, 70, 1000]) * SECOND
        entries += (entry for fired in book.advance(now) for entry in fired)
        entries += book.receive(one, now)
        assert book.incidents.failures == []
        state.update(book.store.writes())
        if rng.random() < restarts:
            book = OpenCases(config, policies, stored=True)
            book.store.restore(state)
    entries += run_out(book)
    assert book.store.open_alerts.total() == len(outcome(entries)[0])
    ids = [(entry.event.source, entry.event.id) for entry in entries]
    assert len(ids) == len(set(ids))
    return entries


def by_time(events):
    return sorted(events, key=lambda one: one.time)


@pytest.mark.parametrize("pack", PACKS)
def test_random_stories_end_the_same_in_any_order_with_repeats_and_restarts(pack):
    standing = set()
    for seed in range(250):
        rng = random.Random(f"{pack}{seed}")
        story = random_story(rng)
        expected = outcome(replay(by_time(story), CONFIG, pack))
        shuffled = story + rng.choices(story, k=3)
        rng.shuffle(shuffled)
        assert outcome(arriving(shuffled, pack, rng, restarts=0.1)) == expected, seed
        standing.update(alert[0] for alert in expected[0].values())
    rules = load_policies(CONFIG, pack)["default"].pack.rules
    assert standing == {name for name, settings in rules.items() if settings.enabled}


def test_so_do_they_when_a_partner_is_limited():
    for seed in range(100):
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
    for seed in range(100):
        story = random_story(random.Random(seed))
        never = arriving(story, "sdis91", random.Random(seed), restarts=0)
        always = arriving(story, "sdis91", random.Random(seed), restarts=1)
        assert always == never, seed


def test_the_order_of_two_values_at_one_instant_is_not_their_arrival():
    first = event("call.received", id="a", place="home", findings={"speaks": True})
    second = event("call.updated", id="b", place="public_road")
    book = OpenCases(CONFIG, load_policies(CONFIG))
    entries = book.receive(second, instant(0)) + book.receive(first, instant(0))
    assert outcome(entries)[2][:2] == ("reflex", ("public_road",))
