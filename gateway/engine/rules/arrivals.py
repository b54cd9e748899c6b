"""Help is owed until it arrives."""

from collections.abc import Iterator

from gateway.engine.case import Case
from gateway.engine.entries import AnyEntry
from gateway.engine.instants import NEVER
from gateway.engine.needs import Round, stretches
from gateway.engine.policy.rule_settings import RuleSettings, Scope
from gateway.engine.rules.departures import DECISION, ON_SCENE
from gateway.engine.rules.rule import CALLS, Obligation, deadline, rule
from gateway.events import Owner


@rule(
    Scope.CASE,
    Owner.CTA,
    starts=CALLS + DECISION,
    after="needs",
    met_by=("arrival", "release"),
    evidence=[ON_SCENE],
    one_at_a_time=True,
)
def help_not_arrived(case: Case, settings: RuleSettings) -> Iterator[Obligation]:
    for wanted in case.rounds:
        arrived = min([mission.arrived_at for mission in wanted.missions], default=NEVER)
        of_grounds = list(stretches([need for need in wanted.needs if need.grounds]))
        for cause, ended in of_grounds:
            if arrived >= cause.time:
                yield Obligation(cause, arrived, ended)
        for cause, due, ended in _of_requests(wanted, settings, of_grounds):
            if arrived >= cause.time:
                minor = not any(ground.time <= due < end for ground, end in of_grounds)
                yield Obligation(cause, arrived, ended, minor=minor, due=due)


def _of_requests(
    wanted: Round, settings: RuleSettings, of_grounds: list[tuple[AnyEntry, int]]
) -> Iterator[tuple[AnyEntry, int, int]]:
    """The clocks that involve a request: the cause of each, its deadline, and when it ends."""
    if all(need.grounds for need in wanted.needs):
        return
    needs = [need for need in wanted.needs if need.nature not in settings.no_deadline_for]
    for cause, ended in stretches(need for need in needs if need.arrive_by is None):
        yield cause, deadline(cause, settings), ended
    for need in needs:
        if need.arrive_by is not None:
            # A ground that already holds has its own deadline. One that comes later delays nothing.
            held = [end for ground, end in of_grounds if ground.time <= need.cause.time < end]
            if (due := max([need.arrive_by, *held])) != NEVER:
                yield need.cause, due, need.ended_at
