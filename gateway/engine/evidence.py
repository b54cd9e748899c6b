"""Which rules are off, and why. What a source cannot hold is not measurable, and never a breach."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import StrEnum, auto

from gateway.engine.policy.territory import Hearing, Policy
from gateway.engine.rules import Rule, rules_of
from gateway.engine.rules.rule import Evidence
from gateway.events import Side


class Why(StrEnum):
    DISABLED = auto()
    """In the pack."""
    RULES_OFF = auto()
    """In the settings of the partners that owe its evidence."""
    NOT_MEASURABLE = auto()


@dataclass(frozen=True, slots=True)
class Off:
    rule: str
    why: Why
    side: Side | None = None
    """Whose evidence is lacking; None if either side's would do."""
    missing: tuple[str, ...] = ()
    """Any one would do: event types, or statuses as in `unit.status:02`."""
    partly: bool = False
    """It is off only for the calls or units of that side."""

    def __str__(self) -> str:
        if self.why is Why.DISABLED:
            return f"{self.rule} is off in the pack"
        side = f"the {self.side.name}" if self.side else "either side"
        extent = f" for {side}" if self.partly else ""
        if self.why is Why.RULES_OFF:
            return f"{self.rule} is off{extent}: it is in the rules_off of {side}"
        missing = " or ".join(name.replace("unit.status:", "status ") for name in self.missing)
        return f"{self.rule} is not measurable{extent}: it needs {missing} from {side}"


def sides_heard(hearing: Hearing, rule: Rule) -> frozenset[Side]:
    """The sides that, when they are the one concerned, leave the rule with all its evidence."""
    evidence = list(rule.evidence(hearing.policy.pack))
    return frozenset(
        concerned
        for concerned in Side
        if all(_is_heard(hearing, rule.name, one, concerned) for one in evidence)
    )


def rules_off(policy: Policy) -> list[Off]:
    """For a case between the territory's own partners, in the order of the pack's rules."""
    return list(_rules_off(policy.hearing(frozenset())))


def _rules_off(hearing: Hearing) -> Iterator[Off]:
    pack = hearing.policy.pack
    for name, rule in rules_of(pack).items():
        if not pack.rules[name].enabled:
            yield Off(name, Why.DISABLED)
            continue
        heard = sides_heard(hearing, rule)
        if not _is_heard(hearing, "", rule.starts, Side.CTA):
            yield _off(hearing, name, rule.starts, Side, partly=False)
        elif unheard := [side for side in Side if side not in heard]:
            evidence = rule.evidence(pack)
            lacking = next(e for e in evidence if not _is_heard(hearing, name, e, unheard[0]))
            yield _off(hearing, name, lacking, unheard, partly=bool(heard))


def _is_heard(hearing: Hearing, rule: str, evidence: Evidence, concerned: Side) -> bool:
    return any(hearing.hears(rule, side or concerned, event) for side, event in evidence)


def _off(
    hearing: Hearing, rule: str, lacking: Evidence, concerned: Iterable[Side], *, partly: bool
) -> Off:
    sides = {side or one for side, _ in lacking for one in concerned}
    could = any(_is_heard(hearing, "", lacking, side) for side in concerned)
    missing = () if could else tuple(dict.fromkeys(event for _, event in lacking))
    why = Why.RULES_OFF if could else Why.NOT_MEASURABLE
    return Off(rule, why, sides.pop() if len(sides) == 1 else None, missing, partly)
