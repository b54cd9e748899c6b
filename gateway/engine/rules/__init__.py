"""The rules: small functions from a case to what is owed in it."""

from gateway.engine.policy import Pack
from gateway.engine.rules import arrivals, bilans, calls, departures, outcomes, transfers, units
from gateway.engine.rules.data import data_rule
from gateway.engine.rules.rule import RULES, Obligation, Rule

__all__ = [
    "RULES",
    "Obligation",
    "Rule",
    "arrivals",
    "bilans",
    "calls",
    "departures",
    "outcomes",
    "rules_of",
    "transfers",
    "units",
]


def rules_of(pack: Pack) -> dict[str, Rule]:
    """Those that it lists, enabled or not, whether they are written in Python or as data."""
    return {name: RULES.get(name) or data_rule(name, one) for name, one in pack.rules.items()}
