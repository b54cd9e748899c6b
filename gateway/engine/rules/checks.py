"""The mistakes in a pack's rules that their model alone cannot see."""

import re
from collections.abc import Iterator
from itertools import pairwise

from gateway import text
from gateway.engine.messages import MESSAGES
from gateway.engine.policy import Pack
from gateway.engine.policy.rule_patterns import RELEASED, TYPES
from gateway.engine.policy.rule_settings import Escalation, RuleSettings, Scope
from gateway.engine.rules import RULES

Where = tuple[str | int, ...]
Problems = Iterator[tuple[Where, str]]
_NEEDS_WHEN = ("police_not_informed", "mass_casualty")
_OF_DATA_RULES = ("after", "expect", "per", "owner", "outlives_cancellation")


def rule_problems(pack: Pack) -> Problems:
    for name, settings in pack.rules.items():
        where = ("rules", name)
        if name in RULES:
            yield from _of_known_rule(where, name, settings)
        elif settings.after or settings.expect:
            yield from _of_data_rule(where, name, settings)
        else:
            known = RULES.keys() | MESSAGES.keys()
            yield where, f"unknown name {name!r}; {text.suggestion(name, known)}"
            continue
        if not (settings.delay or (name in RULES and RULES[name].at_once)):
            yield where, "give its `delay`, such as 90 s or 15 min"
        yield from _unknown_roles(pack, (*where, "escalate_to"), settings.escalate_to)

    steps = pack.escalation.steps if pack.escalation else ()
    for number, step in enumerate(steps):
        yield from _unknown_roles(pack, ("escalation", "steps", number, "to"), step.to)
    if any(step.after >= following.after for step, following in pairwise(steps)):
        yield ("escalation", "steps"), "each step comes later than the one before"
    for name, resource in pack.units.resources.items():
        if not (resource.kinds or resource.any_other):
            yield ("units", "resources", name), "give the `kinds` of unit that answer for it"


def _of_known_rule(where: Where, name: str, settings: RuleSettings) -> Problems:
    if RULES[name].at_once and settings.delay:
        yield (*where, "delay"), "this rule is broken at once, and takes no delay"
    if name in _NEEDS_WHEN and settings.enabled and not settings.when:
        yield where, "give `when`: the condition that triggers it"
    for key in _OF_DATA_RULES:
        if key in settings.model_fields_set:
            yield (*where, key), "only a rule of your own has this; give it another name"


def _of_data_rule(where: Where, name: str, settings: RuleSettings) -> Problems:
    if not re.fullmatch(r"[a-z][a-z0-9_]{0,59}", name):
        yield where, "write this name with lower-case letters, digits and _"
    if not (settings.after and settings.expect):
        yield where, "give both `after` and `expect`"
    if not (settings.message or name in MESSAGES):
        yield where, "give its `message`, in `fr` and `en`"
    if settings.outlives_cancellation and settings.per is not Scope.UNIT:
        yield (*where, "outlives_cancellation"), "only a rule with `per: unit` has this"
    for key, patterns in (("after", settings.after), ("expect", settings.expect)):
        for pattern in patterns:
            if pattern.type == RELEASED and (key == "after" or settings.per is not Scope.UNIT):
                yield (*where, key), f"{RELEASED} goes in `expect`, with `per: unit`"
            elif pattern.type not in TYPES[settings.per]:
                yield (*where, key), f"{pattern.type} names no {settings.per}; use `per: case`"


def _unknown_roles(pack: Pack, where: Where, roles: tuple[Escalation, ...]) -> Problems:
    for role in roles:
        if role.to not in pack.roles:
            yield where, f"unknown name {role.to!r}; {text.suggestion(role.to, pack.roles)}"
