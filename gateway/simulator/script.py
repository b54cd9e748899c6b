"""One case being written: what is said and when, and the alerts that follow.

Times are whole seconds from the start of the story. A script has one lapse at most, which it
commits at the first chance.

No script puts an "at once" offence right afterwards, so these alerts always stand.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta
from operator import attrgetter, itemgetter
from random import Random
from statistics import NormalDist
from typing import Any, NamedTuple

from gateway.events import Clearance, PartnerEvent, Side
from gateway.simulator.oracle import DELAYS, Alert

_SPREAD = 0.45
"""The standard deviation of a delay's logarithm."""
_RECOVERED = 0.75


class Story(NamedTuple):
    case_id: str
    events: tuple[PartnerEvent, ...]
    """By time."""
    alerts: tuple[Alert, ...]
    """By time. One lapse may cause two: a bilan never answered, then the transport."""
    lapse: str | None
    """The rule that was broken on purpose."""


@dataclass
class _Breach:
    rule: str
    subject: str | None
    at: int
    cleared: Clearance | None


class Script:
    def __init__(
        self, random: Random, lapse: str | None = None, margin: float = 0.25, number: int = 0
    ) -> None:
        self.random = random
        self.number = number
        self.lapse = lapse
        self.end = 0
        """The time of the latest event or alert so far."""
        self._margin = margin
        self._lines: list[tuple[int, Side, type[PartnerEvent], dict[str, Any]]] = []
        self._breaches: list[_Breach] = []

    def say(self, at: int, side: Side, kind: type[PartnerEvent], **fields: Any) -> None:
        self._lines.append((at, side, kind, fields))
        self.end = max(self.end, at)

    def chance(self, share: float) -> bool:
        return self.random.random() < share

    def delay(self, median: float, most: float | None = None) -> int:
        """Log-normal, at least one second, and cut off at `most` without a heap there."""
        law = NormalDist(math.log(median), _SPREAD)
        reach = law.cdf(math.log(most or 5 * median))
        share = max(1e-9, reach * self.random.random())
        return max(1, int(math.exp(law.inv_cdf(share))))

    def slips(self, rule: str) -> bool:
        """Whether this is the place to break the rule."""
        return rule == self.lapse and not self._breaches

    def expect(
        self, rule: str, at: int, subject: str | None = None, cleared: Clearance | None = None
    ) -> None:
        self._breaches.append(_Breach(rule, subject, at, cleared))
        self.end = max(self.end, at)

    def in_time(self, rule: str, since: int, median: float, after: int = 0) -> int:
        """A time later than `after` that meets the deadline with the margin to spare."""
        start = max(since, after)
        return start + self.delay(median, since + DELAYS[rule] * (1 - self._margin) - start)

    def too_late(self, rule: str, since: int, subject: str | None = None) -> int:
        """A time that misses the deadline by the margin or more. Its alert is expected."""
        due = since + DELAYS[rule]
        self.expect(rule, due, subject, Clearance.MET_LATE)
        return due + math.ceil(DELAYS[rule] * self._margin) + self.delay(DELAYS[rule] / 4)

    def owed(
        self, rule: str, since: int, median: float, subject: str | None = None, after: int = 0
    ) -> int | None:
        """When something owed is done: in time, unless this is the lapse; then late or never."""
        if not self.slips(rule):
            return self.in_time(rule, since, median, after)
        if self.chance(_RECOVERED):
            return self.too_late(rule, since, subject)
        self.expect(rule, since + DELAYS[rule], subject)
        return None

    def give_up(self) -> int:
        """A time to stop waiting for what never came: past its deadline by a whole delay."""
        return self.end + DELAYS[self._breaches[-1].rule] + self.delay(60)

    def called_off(self) -> None:
        """The case is cancelled while its alert stands."""
        self._breaches[-1].cleared = Clearance.CANCELLED

    def story(
        self, case_id: str, start: datetime, second: timedelta, partners: Mapping[Side, str]
    ) -> Story:
        events = tuple(
            kind(
                id=f"e{number:03}",
                case_id=case_id,
                source=partners[side],
                time=start + at * second,
                **fields,
            )
            for number, (at, side, kind, fields) in enumerate(
                sorted(self._lines, key=itemgetter(0)), 1
            )
        )
        alerts = tuple(
            Alert(case_id, breach.rule, breach.subject, start + breach.at * second, breach.cleared)
            for breach in sorted(self._breaches, key=attrgetter("at"))
        )
        return Story(case_id, events, alerts, self.lapse)
