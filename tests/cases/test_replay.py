"""Histories: shared among cores, and linked by their suggestions."""

import os

import pytest

from gateway.cases import batches, parallel
from gateway.cases.parallel import LinkTally, replay_shared
from gateway.cases.replay import replay
from gateway.config import Config
from gateway.simulator import Simulation
from tests.support.stories import ARREST, event, of_type

# Cases expire within the history, so that batches leave before it ends.
CONFIG = Config(retention={"case_hours": 2})


def lines(entries):
    return ((entry.event.to_json(), entry.recipients, entry.numbering) for entry in entries)


@pytest.fixture(scope="module")
def history():
    return list(Simulation(cases=120, cases_per_hour=15, lapse_rate=0.4).events())


@pytest.mark.parametrize("accept", [False, True])
@pytest.mark.parametrize("cores", [1, 3])
def test_any_number_of_cores_gives_the_journal_of_one(history, monkeypatch, cores, accept):
    monkeypatch.setattr(batches, "EVENTS", 40)
    monkeypatch.setattr(parallel, "_WAVE", 7)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(cores), raising=False)
    shared = replay_shared(history, CONFIG, lines, accept_suggestions=accept)
    assert list(shared) == list(lines(replay(history, CONFIG, accept_suggestions=accept)))


def test_a_batch_leaves_before_the_history_is_read_to_its_end(history, monkeypatch):
    monkeypatch.setattr(batches, "EVENTS", 40)
    events = iter(history)
    next(batches.batches(events, CONFIG))
    assert len(list(events)) > len(history) / 2


def test_refusals_and_failures_come_back_from_the_workers(history, monkeypatch):
    monkeypatch.setattr(batches, "EVENTS", 200)
    conflict, refused = history[-1].model_copy(update={"operator": "other"}), []
    list(replay_shared([*history, conflict], CONFIG, lines, on_refusal=refused.append))
    assert [(one.reason, one.event_id) for one in refused] == [("conflict", conflict.id)]
    with pytest.raises(ZeroDivisionError):
        list(replay_shared(history, CONFIG, lambda _: [1 / 0]))


def test_a_call_with_exactly_one_candidate_is_linked_before_it_is_judged():
    def call(case_id, at, phone=None, address=None, **fields):
        clues = {"caller": phone and f"063998000{phone}", "location": address}
        return event("call.received", at, case_id=case_id, **clues, **ARREST, **fields)

    history = [
        call("a", 0, phone=1),
        call("b", 10, address="2 rue Fictive"),
        call("x", 30, phone=1, source="crra"),
        call("either", 40, phone=1, address="2 rue Fictive", source="crra"),
        call("far", 50, phone=3),
    ]
    tally = LinkTally()
    entries = list(replay_shared(history, Config(), iter, accept_suggestions=True, links=tally))
    requests = of_type(entries, "departure.requested")
    assert [request.case_id for request in requests] == ["a", "b", "either", "far"]
    assert tally.notes() == ["Calls: 1 linked by suggestion, 1 ambiguous, 2 left alone."]


def test_links_that_cannot_be_made_are_told():
    history = [event("call.received", other_case_id="a", other_partner="samu")]
    list(replay_shared(history, Config(), lines, links=(tally := LinkTally())))
    [note] = tally.notes()
    assert "other_partner is not a configured partner (case c1" in note
