"""The mistakes in a pack's rules that their model alone cannot see."""

from collections.abc import Iterator

from gateway import text
from gateway.engine.policy import Pack
from gateway.engine.rules import RULES

_NEEDS_WHEN = ("police_not_informed", "mass_casualty")


def rule_problems(pack: Pack) -> Iterator[tuple[tuple[str, ...], str]]:
    for name, settings in pack.rules.items():
        where = ("rules", name)
        if name not in RULES:
            yield where, f"unknown name {name!r}; {text.suggestion(name, RULES)}"
            continue
        if RULES[name].at_once and settings.delay:
            yield (*where, "delay"), "this rule is broken at once, and takes no delay"
        if not (RULES[name].at_once or settings.delay):
            yield where, "give its `delay`, such as 90 s or 15 min"
        if name in _NEEDS_WHEN and settings.enabled and not settings.when:
            yield where, "give `when`: the condition that triggers it"
        for role in (one.to for one in settings.escalate_to if one.to not in pack.roles):
            hint = text.suggestion(role, pack.roles)
            yield (*where, "escalate_to"), f"unknown name {role!r}; {hint}"
