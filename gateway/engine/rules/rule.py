"""What a rule is, what it returns, and the registry of those written in Python."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TypeVar

from gateway.engine import changes
from gateway.engine.entries import AnyEntry
from gateway.engine.instants import NEVER, from_seconds
from gateway.engine.policy import Pack
from gateway.engine.policy.rule_settings import RuleSettings, Scope
from gateway.events import Owner, Side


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
    side: Side | None = None
    """The side concerned, where that depends on the case. By default, that of the cause."""
    minor: bool = False
    """The rule's lesser case, which has its `minor_severity`."""
    due: int | None = None
    """In place of the rule's delay."""


Check = Callable[..., Iterable[Obligation]]
"""Takes the case and the rule's settings, then the unit or victim if it has that scope."""
Evidence = tuple[tuple[Side | None, str], ...]
"""Events of which any one will do, each with the side that sends it; None for the side concerned.
An event is a type, or one status as in `unit.status:02`."""
C = TypeVar("C", bound=Check)


def sent_by(side: Side | None, *events: str) -> Evidence:
    return tuple((side, event) for event in events)


def sent_by_either(*events: str) -> Evidence:
    return sent_by(Side.CTA, *events) + sent_by(Side.CRRA, *events)


@dataclass(frozen=True, slots=True)
class Rule:
    name: str
    scope: Scope
    check: Check
    owner: Owner | None
    """None for the side concerned."""
    reads: int
    """The changes that can start one of its clocks, or move one."""
    met_by: int
    """Those that, when they are the latest news, can only meet or end what is still owed."""
    after: int
    """It finds nothing in a case that has seen none of these changes."""
    starts: Evidence
    """The events that can start its clock."""
    evidence: Callable[[Pack], Iterable[Evidence]]
    """It is off unless each of these can be sent."""
    at_once: bool = False
    one_at_a_time: bool = False
    """An obligation that an older one outlasts raises no second alert."""


RULES: dict[str, Rule] = {}
CALLS = sent_by_either("call.received", "call.updated")


def rule(
    scope: Scope,
    owner: Owner | None,
    *,
    starts: Evidence,
    reads: Iterable[str] = (),
    met_by: Iterable[str] = (),
    after: str | None = None,
    evidence: Iterable[Evidence] | Callable[[Pack], Iterable[Evidence]] = (),
    at_once: bool = False,
    one_at_a_time: bool = False,
) -> Callable[[C], C]:
    """Register a function as the rule of its name.

    It waits for the change `after`, by default for the events that start it, and reads that too.
    """
    first = changes.bits(after) if after else changes.bits(*(event for _, event in starts))
    needed = evidence if callable(evidence) else lambda _: evidence

    def register(check: C) -> C:
        name, read, met = check.__name__, first | changes.bits(*reads), changes.bits(*met_by)
        RULES[name] = Rule(
            name, scope, check, owner, read, met, first, starts, needed, at_once, one_at_a_time
        )
        return check

    return register


def deadline(cause: AnyEntry, settings: RuleSettings) -> int:
    return cause.time + from_seconds(settings.delay)
