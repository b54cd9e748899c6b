"""What a rule returns, and the registry of rules."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from enum import Enum, auto
from typing import TypeVar

from gateway.engine.case import AnyEntry, Case, Moment
from gateway.engine.instants import NEVER, from_seconds
from gateway.engine.policy.rule_settings import RuleSettings


@dataclass(slots=True)
class Obligation:
    """Something is owed from the time of `cause`, and due after the rule's delay.

    A rule that is broken "at once" returns one only for an offence.
    """

    cause: AnyEntry
    met_at: int = NEVER
    ended_at: int = NEVER
    """When it ceased to be owed without being met."""
    subject: str | None = None
    variant: str = ""
    """Which of the rule's messages applies."""
    outlives_cancellation: bool = False


class Scope(Enum):
    CASE = auto()
    UNIT = auto()
    VICTIM = auto()


Check = Callable[..., Iterable[Obligation]]
"""Takes the case and the rule's settings, then the unit or victim if it has that scope."""
C = TypeVar("C", bound=Check)


@dataclass(frozen=True, slots=True)
class Rule:
    name: str
    scope: Scope
    reads: frozenset[str]
    """The event types that can change its result, a cancellation aside."""
    at_once: bool
    check: Check


RULES: dict[str, Rule] = {}
CALLS = ("call.received", "call.updated")


def rule(scope: Scope, *reads: str, at_once: bool = False) -> Callable[[C], C]:
    """Register a function as the rule of its name."""

    def register(check: C) -> C:
        RULES[check.__name__] = Rule(check.__name__, scope, frozenset(reads), at_once, check)
        return check

    return register


def deadline(cause: AnyEntry, settings: RuleSettings) -> int:
    return cause.time + from_seconds(settings.delay)


def first_time(entries: Iterable[AnyEntry]) -> int:
    """Of entries in time order; NEVER if there are none."""
    for entry in entries:
        return entry.time
    return NEVER


def oldest_unmet(obligations: Iterable[Obligation]) -> Iterator[Obligation]:
    """One alert at a time: drop each obligation that an older one outlasts."""
    covered_until = -1
    for obligation in obligations:
        if obligation.met_at > covered_until:
            covered_until = obligation.met_at
            yield obligation


def spans(case: Case, holds: Callable[[Moment], bool]) -> Iterator[tuple[AnyEntry, int]]:
    """Each stretch of the call during which something holds: its cause, and when it ends."""
    cause = None
    for moment in case.moments:
        if holds(moment):
            cause = cause or moment.cause
        elif cause:
            yield cause, moment.time
            cause = None
    if cause:
        yield cause, NEVER
