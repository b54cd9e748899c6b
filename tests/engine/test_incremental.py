"""Running only the rules that an event bears on finds what running them all would."""

import random
from pathlib import Path

import pytest

from gateway.engine.instants import SECOND
from gateway.engine.watch import Watch
from gateway.events import DeadlineState
from tests.engine.driving import entry, policy, run_until
from tests.engine.random_stories import random_story

OWN_RULE = str(Path(__file__).parents[2] / "examples" / "packs" / "sdis00-full")


def owed(watch):
    deadlines = {
        one.id: (one.state, one.stops_at, one.severity, one.owner, one.breached and one.obligation)
        for one in watch._deadlines
    }
    return deadlines, [(one.cause, one.wanted_by) for one in watch._requests]


@pytest.mark.parametrize(
    ("pack", "stories"),
    [("sdis43", 150), ("sdis91", 150), ("be-112", 40), (OWN_RULE, 60)],
    ids=lambda value: str(value)[-11:],
)
def test_after_each_event_in_any_order_under_any_numbers(pack, stories):
    judged, broken = policy(pack), set()
    for seed in range(stories):
        rng = random.Random(seed)
        story = [entry(one) for one in random_story(rng, ["a", "a", "b"] if seed % 3 else ["a"])]
        for one in story if seed % 4 == 1 else ():  # with no ties, each is the latest news
            one.time += rng.randrange(100) * SECOND
        if seed % 2:
            story.sort(key=lambda one: one.time)
        watch = Watch(judged)
        for count, one in enumerate(story, 1):
            watch.apply(one)
            if count % 5 == 0 or count == len(story):
                afresh = Watch(judged, rng.sample(story[:count], count))
                assert owed(watch) == owed(afresh), (seed, count)
        assert watch.case.failures == []
        broken |= {
            one.by.rule.name for one in watch._deadlines if one.state is DeadlineState.PENDING
        }
    assert len(broken) > 0.7 * len(judged.pack.rules), "the stories must break most rules"


def test_sparing_the_deadlines_changes_nothing_else():
    with_them, without = policy("sdis91"), policy("sdis91", tells_deadlines=False)
    for seed in range(60):
        story = [entry(one) for one in random_story(random.Random(seed))]
        said = []
        for watch in (Watch(with_them), Watch(without)):
            steps = [watch.apply(one) + run_until(watch, one.time) for one in story]
            said.append([{e.to_json() for e in s if e.type != "deadline.updated"} for s in steps])
        assert said[0] == said[1], seed
