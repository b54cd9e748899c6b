"""Everything that a case is judged by, besides its own events."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import tzinfo
from functools import cached_property

from gateway.engine.instants import SECOND
from gateway.engine.policy import Pack
from gateway.events import Side


@dataclass(frozen=True, slots=True)
class Party:
    side: Side
    territory: str
    sends: frozenset[str] | None = None
    """The event types that it is able to send; None for all."""
    rules_off: frozenset[str] = frozenset()

    def gives_evidence(self, rule: str, types: tuple[str, ...]) -> bool:
        return rule not in self.rules_off and (
            self.sends is None or not self.sends.isdisjoint(types)
        )


@dataclass(frozen=True, eq=False)
class Policy:
    pack: Pack
    territory: str
    zone: tzinfo
    parties: Mapping[str, Party] = field(repr=False)
    """Every partner, the neighbours' too."""
    language: str = "fr"
    grace: int = 10 * SECOND
    tells_deadlines: bool = True
    """Whether `deadline.updated` is wanted. It decides nothing."""

    @cached_property
    def residents(self) -> tuple[str, ...]:
        """The territory's own partners."""
        return tuple(n for n, party in self.parties.items() if party.territory == self.territory)

    @cached_property
    def hears_everything(self) -> bool:
        """Both sides are there and no partner is limited, so no rule is off for want of one."""
        sides = {self.parties[name].side for name in self.residents}
        limited = (party.sends is not None or party.rules_off for party in self.parties.values())
        return len(sides) == len(Side) and not any(limited)
