"""The copy of a simulated journal, with its late, wrong and undone links."""

import time
from contextlib import closing

import pytest

from gateway import events as ev
from gateway.cases.replay import replay
from gateway.config import load_config
from gateway.log import Record, Topics
from gateway.packs.territories import load_policies
from gateway.roles.web import alerts, index, queries
from gateway.roles.web.cases import Settings
from gateway.roles.web.filters import Page
from gateway.roles.web.viewer import Viewer
from gateway.simulator.simulation import Simulation
from gateway.storage import connect

CONFIG = load_config(retention={"case_hours": 1e6})
ALL = queries.CaseFilter(state="all", limit=5000)


def copy_of(entries, path, at_once):
    messages = (entry.to_message(Topics()) for entry in entries)
    records = [Record(m.topic, 0, n, time.time(), *m[1:4]) for n, m in enumerate(messages)]
    db, settings = connect(path, index.SCHEMA), Settings(CONFIG, load_policies(CONFIG))
    index.resume(db, "simulated", {0: 0}, {0: 0}, afresh=True)
    for at in range(0, len(records), at_once):
        batch = records[at : at + at_once]
        assert index.add(db, batch, {0: at}, {0: at + len(batch)}, settings) == 0
    return closing(db)


@pytest.fixture
def viewer():
    return Viewer(CONFIG.partners["crra"], CONFIG)


def test_it_holds_the_stories_and_their_open_alerts_however_it_is_batched(tmp_path, viewer):
    simulation = Simulation(cases=60, lapse_rate=0.5, untidy=0.6)
    entries, standing = list(replay(simulation.events(), CONFIG)), set()
    for event in (entry.event for entry in entries):
        if isinstance(event, ev.AlertRaised):
            standing.add(event.alert_id)
        elif isinstance(event, ev.AlertCleared):
            standing.remove(event.alert_id)
    with (
        copy_of(entries, tmp_path / "a", 500) as whole,
        copy_of(entries, tmp_path / "b", 3) as piecemeal,
    ):
        cases = queries.cases(whole, viewer, ALL).cases
        assert queries.cases(piecemeal, viewer, ALL).cases == cases
        listed = alerts.page(piecemeal, viewer, alerts.Filter(limit=5000)).alerts
    assert standing == {one.raised.alert_id for one in listed} != set()
    assert standing == {alert_id for case in cases for alert_id in case.alerts}
    numbers = {
        case.numbers[0].case_id: {case.case_id, *case.aliases} for case in cases if case.aliases
    }
    for story in simulation.stories():
        rightly_linked = {number for number in story.numbers if "-X" not in number}
        assert numbers.get(story.case_id, {story.case_id}) == rightly_linked


def test_well_run_cases_leave_nothing_in_a_queue_or_on_the_board(tmp_path):
    entries = replay(Simulation(cases=60, lapse_rate=0, untidy=0.6).events(), CONFIG)
    with copy_of(entries, tmp_path / "copy", 500) as db:
        for viewer in (Viewer(partner, CONFIG) for partner in CONFIG.partners.values()):
            assert queries.queue(db, viewer, Page()).items == []
            assert queries.cases(db, viewer, queries.CaseFilter()).cases == []
