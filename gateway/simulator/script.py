"""One case being written: what is said and when, and the alerts that follow.

Times are whole seconds from the start of the story. A script has one lapse at most, which it
commits at the first chance.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta
from operator import attrgetter
from random import Random
from statistics import NormalDist
from typing import Any, NamedTuple

from gateway import events as ev
from gateway.events import Answer, Clearance, Nature, PartnerEvent, Side
from gateway.simulator.oracle import DELAYS, Alert

_SPREAD = 0.45
"""The standard deviation of a delay's logarithm."""
_RECOVERED = 0.75


class Request(NamedTuple):
    """A regulator's send_sis and what came of it: the simulator's own line of the ledger."""

    time: datetime
    nature: Nature
    answer: Answer | None
    served: bool
    """A unit arrived."""
    cta: Nature | None
    crra: Nature | None
    """What each side said afterwards that the job was, if it did."""


class Story(NamedTuple):
    case_id: str
    """The first call's number."""
    events: tuple[PartnerEvent, ...]
    """By time."""
    alerts: tuple[Alert, ...]
    """By time. One lapse may cause two: a bilan never answered, then the transport."""
    lapse: str | None
    """The rule that was broken on purpose."""
    shape: str | None = None
    """What is untidy about it. That is no lapse, and raises nothing."""
    numbers: tuple[str, ...] = ()
    """Every `case_id` that its events use."""
    request: Request | None = None


@dataclass
class Line:
    at: int
    side: Side
    kind: type[PartnerEvent]
    fields: dict[str, Any]
    number: str = ""
    """The letter that marks its case number, as in `other_case_id`. The first call's has none."""


@dataclass
class _Breach:
    rule: str
    subject: str | None
    at: int
    cleared: Clearance | None
    number: str = ""


class Script:
    def __init__(
        self,
        random: Random,
        lapse: str | None = None,
        margin: float = 0.25,
        number: int = 0,
        shape: str | None = None,
    ) -> None:
        self.random = random
        self.number = number
        self.lapse = lapse
        self.shape = shape
        self.end = 0
        """The time of the latest event or alert so far."""
        self.margin = margin
        self.lines: list[Line] = []
        self.limits: list[tuple[int, float]] = []
        """When each thing owed was done in time, and until when it could have been."""
        self.served = False
        self._breaches: list[_Breach] = []

    def say(self, at: int, side: Side, kind: type[PartnerEvent], **fields: Any) -> Line:
        self.lines.append(line := Line(at, side, kind, fields))
        self.end = max(self.end, at)
        return line

    def said(self, *kinds: type[PartnerEvent]) -> list[Line]:
        """By time; with no kind, all."""
        lines = (line for line in self.lines if not kinds or line.kind in kinds)
        return sorted(lines, key=attrgetter("at"))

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
        self,
        rule: str,
        at: int,
        subject: str | None = None,
        cleared: Clearance | None = None,
        number: str = "",
    ) -> None:
        self._breaches.append(_Breach(rule, subject, at, cleared, number))
        self.end = max(self.end, at)

    def in_time(self, rule: str, since: int, median: float, after: int = 0) -> int:
        """A time later than `after` that meets the deadline with the margin to spare."""
        return self.within(since, DELAYS[rule], median, after)

    def within(self, since: int, allowed: int, median: float, after: int = 0) -> int:
        start, limit = max(since, after), since + allowed * (1 - self.margin)
        self.limits.append((at := start + self.delay(median, max(1, limit - start)), limit))
        return at

    def past(self, since: int, allowed: int) -> int:
        """The first time that misses the deadline by the margin."""
        return since + allowed + math.ceil(allowed * self.margin)

    def too_late(self, rule: str, since: int, subject: str | None = None) -> int:
        """A time that misses the deadline by the margin or more. Its alert is expected."""
        self.expect(rule, since + DELAYS[rule], subject, Clearance.MET_LATE)
        return self.past(since, DELAYS[rule]) + self.delay(min(DELAYS[rule] / 4, 240))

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
        """A time to stop waiting for what never came: well past its deadline."""
        return self.end + min(DELAYS[self._breaches[-1].rule], 900) + self.delay(60)

    def called_off(self) -> None:
        """What was owed no longer is, while its alert stands."""
        self._breaches[-1].cleared = Clearance.CANCELLED

    def story(
        self, case_id: str, start: datetime, second: timedelta, partners: Mapping[Side, str]
    ) -> Story:
        def numbered(letter: str) -> str:
            head, dash, tail = case_id.rpartition("-")
            return f"{head}{dash}{letter}{tail}"

        def event(index: int, line: Line) -> PartnerEvent:
            fields = dict(line.fields)
            if "other_case_id" in fields:
                fields["other_case_id"] = numbered(fields["other_case_id"])
            if fields.get("arrive_within"):
                fields["arrive_within"] = (fields["arrive_within"] * second).total_seconds()
            head = {"id": f"e{index:03}", "case_id": numbered(line.number)}
            return line.kind(
                source=partners[line.side], time=start + line.at * second, **head, **fields
            )

        events = tuple(event(index, line) for index, line in enumerate(self.said(), 1))
        alerts = tuple(
            Alert(numbered(b.number), b.rule, b.subject, start + b.at * second, b.cleared)
            for b in sorted(self._breaches, key=attrgetter("at"))
        )
        numbers = tuple(dict.fromkeys(event.case_id for event in events))
        request = self._request(start, second)
        return Story(case_id, events, alerts, self.lapse, self.shape, numbers, request)

    def _request(self, start: datetime, second: timedelta) -> Request | None:
        decided = self.said(ev.RegulationDecided)
        asked = next((d for d in decided if d.fields["decision"] is ev.Decision.SEND_SIS), None)
        if asked is None:
            return None
        answer = next((line.fields["answer"] for line in self.said(ev.RequestAnswered)), None)
        views = {line.side: line.fields["nature"] for line in self.said(ev.CaseRequalified)}
        time, nature = start + asked.at * second, asked.fields["nature"]
        return Request(time, nature, answer, self.served, views.get(Side.CTA), views.get(Side.CRRA))
