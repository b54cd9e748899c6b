"""What a report is asked to cover, and what its history is able to show."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta

from gateway.cases.tally import LinkTally
from gateway.config import Config
from gateway.engine.policy.territory import Policy
from gateway.engine.rules.rule import Evidence
from gateway.report.model import Language

MIN_COUNT = 5
_DAY = timedelta(days=1)


@dataclass(frozen=True, slots=True)
class Scope:
    """Which cases, and how they are shown. A case belongs to the local day of its call."""

    first_day: date = date.min
    last_day: date = date.max
    territories: frozenset[str] = frozenset()
    """Empty for all."""
    min_count: int = MIN_COUNT
    language: Language = "fr"

    def covers(self, territory: str) -> bool:
        return not self.territories or territory in self.territories

    def shown(self, count: int) -> int | None:
        """None for a group so small that somebody could be recognised in it."""
        return None if 0 < count < self.min_count else count

    def previous_from(self, last_seen: date) -> date:
        """As many whole months before a period of whole months; else as many days."""
        first, last = self.first_day, last_seen if self.last_day == date.max else self.last_day
        if first.day == 1 and last < date.max and (last + _DAY).day == 1:
            start, end = (12 * day.year + day.month - 1 for day in (first, last))
            year, month = divmod(max(12, 2 * start - end - 1), 12)
            return date(year, month + 1, 1)
        return date.fromordinal(max(1, 2 * first.toordinal() - last.toordinal() - 1))


@dataclass(slots=True)
class Source:
    """Where the cases come from. Its counts are known once the last has been read."""

    config: Config
    policies: Mapping[str, Policy]
    """By territory. For files, each partner sends only what they can hold."""
    live: bool = True
    """The journal of a service, whose rooms could acknowledge alerts."""
    rejected: int = 0
    links: LinkTally = field(default_factory=LinkTally)

    def policy(self, territory: str) -> Policy:
        """One that has left the configuration is read with the first's."""
        return self.policies.get(territory) or next(iter(self.policies.values()))

    def local(self, territory: str, time: float) -> datetime:
        return datetime.fromtimestamp(time, self.policy(territory).zone)

    def can_show(self, territory: str, *needs: Evidence) -> bool:
        hearing = self.policy(territory).hearing(frozenset())
        return all(any(side and hearing.hears("", side, e) for side, e in need) for need in needs)
