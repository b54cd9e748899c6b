"""Cases grouped by a name that a partner typed: a commune, a motive, a hospital.

The mere name of a rare one could point to somebody, so the small groups go together.
"""

from array import array
from collections import defaultdict
from dataclasses import dataclass, field

from gateway.events import name_key
from gateway.report.model import Timing
from gateway.report.scope import Scope
from gateway.report.statistics import percentiles
from gateway.text import printable

_LONGEST_LABEL = 80


def no_seconds() -> "array[float]":
    """A quarter of the memory of a list."""
    return array("d")


def shortened(text: str) -> str:
    text = " ".join(text.split())
    return printable(text if len(text) <= _LONGEST_LABEL else text[: _LONGEST_LABEL - 1] + "…")


@dataclass(slots=True)
class Group:
    name: str
    label: str
    territory: str | None = None
    cases: int = 0
    seconds: "defaultdict[str, array[float]]" = field(
        default_factory=lambda: defaultdict(no_seconds)
    )
    """By delay."""

    def absorb(self, other: "Group") -> None:
        self.cases += other.cases
        for delay, seconds in other.seconds.items():
            self.seconds[delay] += seconds

    def timing(self, delay: str, scope: Scope) -> Timing:
        """Hidden for few values, and also for many units in few cases."""
        count = len(self.seconds[delay]) and scope.shown(self.cases)
        count = count and scope.shown(len(self.seconds[delay]))
        median, p90 = percentiles(self.seconds[delay] if count else (), 0.5, 0.9)
        return Timing(count=count, median=median, p90=p90)


class Groups:
    def __init__(self, other: str, unknown: str) -> None:
        """With the labels of the small groups together, and of the cases that have no name."""
        self._other, self._unknown = other, Group("unstated", unknown)
        self._groups: dict[tuple[str | None, str], Group] = {}
        self._spelled: dict[tuple[str | None, str | None], Group] = {}

    def of(self, name: str | None, label: str | None = None, territory: str | None = None) -> Group:
        """The spellings of one name share a group."""
        if group := self._spelled.get((territory, name)):
            return group
        if not name or not name.strip():
            return self._unknown
        own = Group(shortened(name), label or shortened(name), territory)
        group = self._groups.setdefault((territory, name_key(name)), own)
        # Whatever their order of arrival: small letters and accents rather than capitals.
        group.name, group.label = max((group.name, group.label), (own.name, own.label))
        self._spelled[territory, name] = group
        return group

    def shown(self, scope: Scope) -> list[Group]:
        """The largest first, then the small ones as one, then the cases with no name."""
        other, large = Group("rare", self._other), []
        for group in self._groups.values():
            if group.cases >= scope.min_count:
                large.append(group)
            else:
                other.absorb(group)
        large.sort(key=lambda group: (-group.cases, group.name, group.territory))
        return large + [group for group in (other, self._unknown) if group.cases]
