"""The policy, with no I/O and no clock.

`pack` is the policy as data, and `triage` turns a call's answers into a verdict. A `Case` is the
fold of its events by event time. Each of the `rules` says what is owed in a case, and a `Watch`
turns the difference between that and what it has already said into alerts.
"""
