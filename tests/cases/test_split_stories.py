"""How a story is numbered, and when its numbers are linked, does not change how it ends."""

import random

import pytest

from gateway.cases import OpenCases
from gateway.config import Config
from gateway.engine.instants import SECOND, from_datetime
from gateway.packs.territories import load_policies
from tests.cases.harness import standing
from tests.engine.random_stories import random_story
from tests.support.stories import event, of_type, run_out

CONFIG = Config()
PACKS = ["fr-national", "sdis91", "be-112"]
# These speak for the number that has the call.
OF_THE_CALL = {"call.received", "call.updated", "case.closed"}


def played(events, policies, rng=None):
    """Each at its own time; or with `rng`, in the given order, late, and through restarts."""
    cases, state, entries, now = OpenCases(CONFIG, policies, stored=True), {}, [], 0
    for one in events if rng else sorted(events, key=lambda one: one.time):
        late = rng.choice([0, 0, 5, 70, 400]) * SECOND if rng else 0
        now = max(now, from_datetime(one.time)) + late
        entries += (entry for fired in cases.advance(now) for entry in fired)
        entries += cases.receive(one, now)
        assert cases.incidents.failures == []
        state.update(cases.writes())
        if rng and rng.random() < 0.2:
            wake, cases = cases.wake, OpenCases(CONFIG, policies, stored=True)
            cases.restore(state)
            assert cases.wake == wake
    entries += run_out(cases)
    assert cases.open_alerts.total() == len(standing(entries))
    said = [entry.event.id for entry in entries if not entry.side]
    assert len(said) == len(set(said))
    return entries


def under(case_id, one, **fields):
    return one.model_copy(update={"case_id": case_id, **fields})


def verdict(entries):
    return [(v.verdict, v.grounds) for v in of_type(entries, "triage.assessed")[-1:]]


@pytest.mark.parametrize("pack", PACKS)
def test_a_story_split_over_two_numbers_and_linked_at_any_moment_ends_as_under_one(pack):
    policies, rules = load_policies(CONFIG, pack), set()
    for seed in range(40):
        rng = random.Random(f"{pack}{seed}")
        story = [event("call.received", place="home"), *random_story(rng)]
        whole = played(story, policies)

        split = [
            one if one.type in OF_THE_CALL else under(rng.choice(["c1", "b"]), one) for one in story
        ]
        pair = rng.sample(["c1", "b"], 2)
        link = event("case.linked", rng.randrange(2400), case_id=pair[0], other_case_id=pair[1])
        if stamped := [one for one in split if one.case_id == "b" and rng.random() < 0.2]:
            split = [
                under("b", one, other_case_id="c1") if one in stamped else one for one in split
            ]
        else:
            split.append(link)
        shuffled = rng.sample(split, len(split))
        for entries in played(split, policies), played(shuffled, policies, rng):
            assert standing(entries) == standing(whole), seed
            # With nobody to rescue there may be no verdict, and the last one said is then old.
            if not any(getattr(one, "rescue", None) is False for one in story):
                assert verdict(entries) == verdict(whole), seed
        rules.update(rule for rule, *_ in standing(whole))
    assert len(rules) >= 5


@pytest.mark.parametrize("pack", PACKS)
def test_two_stories_wrongly_linked_and_unlinked_end_as_if_they_never_were(pack):
    policies = load_policies(CONFIG, pack)
    for seed in range(12):
        rng = random.Random(f"{pack}{seed}")
        stories = [*random_story(rng), *(under("b", one) for one in random_story(rng))]
        pair, at = {"case_id": "b", "other_case_id": "c1"}, rng.randrange(1800)
        mistake = event("case.linked", at, **pair), event("case.unlinked", at + 600, **pair)
        events = [*stories, *mistake]
        expected = standing(played(stories, policies))
        assert standing(played(events, policies)) == expected, seed
        assert standing(played(rng.sample(events, len(events)), policies, rng)) == expected, seed
