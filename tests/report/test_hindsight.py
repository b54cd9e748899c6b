"""Judging a case once must give the report what following it does."""

import pytest

from gateway.cases.parallel import replay_shared
from gateway.config import Config
from gateway.packs.territories import load_policies
from gateway.report.cases import cases_of
from gateway.report.scope import Source
from gateway.simulator import Simulation


@pytest.mark.parametrize("pack", ["fr-national", "sdis91", "be-112"])
def test_the_cases_are_the_same(pack):
    config = Config(territories={"default": {"pack": pack}})
    source = Source(config, load_policies(config))
    stories = Simulation(cases=120, two_numbers=0.2, untidy=0.7, lapse_rate=0.5).stories()
    events = sorted((event for one in stories for event in one.events), key=lambda e: e.time)

    def cases(**how):
        found = replay_shared(events, config, lambda entries: cases_of(entries, source), **how)
        return {case.numbers: case for case in found}

    followed = cases()
    assert cases(hindsight=True) == followed
    assert sum(bool(case.breaches) for case in followed.values()) > 30
