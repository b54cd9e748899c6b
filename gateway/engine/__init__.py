"""The policy, with no I/O and no clock.

`policy` is the pack as data, and `triage` turns a call's answers into a verdict. A `Case` is the
fold of its events by event time: the `calls` give `needs`, which units' `missions` answer. Each of
the `rules` says what is owed in a case, and a `Watch` turns the difference between that and what
it has already said into requests and alerts.
"""
