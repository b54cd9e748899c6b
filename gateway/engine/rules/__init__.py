"""The rules: small functions from a case to what is owed in it."""

from gateway.engine.rules import cases, departures, transfers, units, victims
from gateway.engine.rules.obligation import RULES, Obligation, Rule, Scope

__all__ = [
    "RULES",
    "Obligation",
    "Rule",
    "Scope",
    "cases",
    "departures",
    "transfers",
    "units",
    "victims",
]
