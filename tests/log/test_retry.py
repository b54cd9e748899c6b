from types import SimpleNamespace

from gateway.log import retry


def test_pauses_double_and_start_over_after_an_attempt_that_lasted(monkeypatch):
    now = 0
    monkeypatch.setattr(retry, "time", SimpleNamespace(monotonic=lambda: now))
    backoff, pauses = retry.Backoff(1, 5), []
    for lasted in 0, 1, 1, 1, 1, 6, 1:
        now += lasted
        pauses.append(backoff.pause())
        now += pauses[-1]
    assert pauses == [1, 2, 4, 5, 5, 1, 2]
