"""The service seldom looks for cycles among old objects, so a case must leave none behind."""

import gc
from collections import Counter

import pytest

from gateway.cases import store
from gateway.engine.instants import from_datetime, from_seconds
from gateway.simulator import Simulation
from tests.cases.harness import DAY, open_cases


@pytest.fixture
def garbage():
    """Gives the kinds of object that only the collector could have freed."""

    def found():
        gc.collect()
        return Counter(type(one).__name__ for one in gc.garbage)

    gc.collect()
    gc.set_debug(gc.DEBUG_SAVEALL)
    yield found
    gc.set_debug(0)
    gc.garbage.clear()


@pytest.fixture
def events():
    stories = Simulation(seed=1, cases=200, lapse_rate=0.5).stories()
    return sorted((one for story in stories for one in story.events), key=lambda one: one.time)


@pytest.fixture
def cases(monkeypatch):
    monkeypatch.setattr(store, "FOLDED_CASES", 2)
    return open_cases()


def test_a_case_that_is_put_away_or_expires_is_freed_at_once(events, cases, garbage):
    for event in events:
        list(cases.advance(now := from_datetime(event.time)))
        cases.receive(event, now)
    assert cases.counts.total() > 100
    list(cases.advance(now + from_seconds(30 * DAY)))
    assert cases.counts.total() == 0
    assert not garbage()
