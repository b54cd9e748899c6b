"""A `Watch` driven by hand. Each event's `case_id` is its number."""

from dataclasses import replace

from gateway.config import Config
from gateway.engine.entries import Entry
from gateway.engine.instants import NEVER, from_datetime
from gateway.engine.watch import Watch
from gateway.packs.territories import load_policies
from tests.support.stories import START, of_type

_SIDES = {name: partner.side for name, partner in Config().partners.items()}


def policy(pack="fr-national", config=None, **changes):
    return replace(load_policies(config or Config(), pack)["default"], **changes)


def entry(event, received=None):
    time = from_datetime(event.time)
    side = _SIDES[event.source]
    return Entry(event, side, time, received or time, event.case_id)


def run_until(watch, now=NEVER):
    said = []
    while (wake := watch.wake) < now:
        said += watch.advance(wake + 1)
    return said


def play(watch, events):
    """Each event at its own time, while the timers fire."""
    said = []
    for one in map(entry, events):
        said += run_until(watch, one.time) + watch.apply(one)
    assert watch.case.failures == []
    return said


def told(events, pack="fr-national", config=None):
    """All that is said of a story, to its last timer."""
    watch = Watch(policy(pack, config))
    return play(watch, events) + run_until(watch)


def seconds(event):
    return (event.time - START).total_seconds()


def raised(said):
    return [(alert.rule, seconds(alert)) for alert in of_type(said, "alert.raised")]


def requested(said):
    return [seconds(request) for request in of_type(said, "departure.requested")]
