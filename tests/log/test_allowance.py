from types import SimpleNamespace

import pytest

from gateway.log import LogError
from gateway.log.kafka import allowance as module
from gateway.log.layout import SHARE


@pytest.fixture
def allowance():
    return module.Allowance(timeout=10)


@pytest.fixture
def commit(allowance, monkeypatch):
    clock = [0]
    monkeypatch.setattr(module, "time", SimpleNamespace(monotonic=lambda: clock[0]))

    def take(seconds, messages=SHARE, times=1):
        for _ in range(times):
            with allowance.spent_on(messages):
                clock[0] += seconds
        return allowance.records

    return take


def fail(allowance):
    with pytest.raises(LogError), allowance.spent_on(1):
        raise LogError("no answer")
    return allowance.records


def test_only_full_and_quick_commits_raise_it(allowance, commit):
    first = allowance.records
    assert commit(0.01, messages=1, times=100) == first < SHARE
    assert commit(0.01, times=3) == SHARE


def test_a_slow_commit_lowers_it_but_latency_alone_never_to_one_record(commit):
    commit(0.01, times=3)
    assert commit(5) == SHARE // 4
    assert commit(5, times=100) > 10


def test_failures_lower_it_to_one_record_and_it_recovers(allowance, commit):
    commit(0.01, times=3)
    assert [fail(allowance) for _ in range(6)] == [125, 31, 7, 1, 1, 1]
    assert commit(0.01, times=9) == SHARE
