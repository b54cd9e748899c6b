"""Everything that a case is judged by, besides its own events."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import tzinfo
from functools import cached_property, lru_cache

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
    statuses: frozenset[str] | None = None
    """The statuses that it is able to send; None for all."""

    def can_send(self, evidence: str) -> bool:
        """An event type, or one status as in `unit.status:02`."""
        kind, _, status = evidence.partition(":")
        if status and self.statuses is not None and status not in self.statuses:
            return False
        return self.sends is None or kind in self.sends


@dataclass(frozen=True, eq=False)
class Hearing:
    """The partners that speak for the two sides in a case, and so what can be known of it."""

    policy: "Policy" = field(repr=False)
    parties: frozenset[Party]
    _known: dict[tuple[str, Side, str], bool] = field(default_factory=dict, repr=False)

    def hears(self, rule: str, side: Side, evidence: str) -> bool:
        """Whether that side can send that evidence, for that rule."""
        if (known := self._known.get((rule, side, evidence))) is None:
            known = self._known[rule, side, evidence] = any(
                party.side is side and rule not in party.rules_off and party.can_send(evidence)
                for party in self.parties
            )
        return known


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
    hospitals: Mapping[str, str] = field(default_factory=dict, repr=False)
    """Each hospital's name, by the `name_key` of each of its spellings."""
    escalates: bool = True
    """False for a history that cannot hold acknowledgements."""

    @cached_property
    def residents(self) -> tuple[str, ...]:
        """The territory's own partners."""
        return tuple(n for n, party in self.parties.items() if party.territory == self.territory)

    def hearing(self, involved: frozenset[str]) -> Hearing:
        """Each side is its partners among those involved or, until one is, all the territory's."""
        return _involving(self, involved)


@lru_cache(maxsize=4096)
def _involving(policy: Policy, involved: frozenset[str]) -> Hearing:
    parties = {policy.parties[name] for name in involved if name in policy.parties}
    present = {party.side for party in parties}
    residents = (policy.parties[name] for name in policy.residents)
    return _hearing(policy, frozenset(parties | {p for p in residents if p.side not in present}))


_hearing = lru_cache(maxsize=4096)(Hearing)
"""One for equal parties, so that a case sees at a glance that nothing has changed."""
