"""Many cases: when they begin, which of them go wrong, and their events as one stream."""

import heapq
import itertools
from collections.abc import Iterable, Iterator
from datetime import datetime, timedelta, timezone
from random import Random
from typing import Annotated
from zoneinfo import ZoneInfo

from pydantic import BaseModel, ConfigDict, Field, StringConstraints, field_validator

from gateway import text
from gateway.config.sites import Id
from gateway.events import PartnerEvent, Side
from gateway.events.base import Instant
from gateway.simulator.dispatch import SHAPES, write_case
from gateway.simulator.numbers import forgotten_link, renumber
from gateway.simulator.oracle import RULES, scaled_second
from gateway.simulator.script import Script, Story

_PARIS = ZoneInfo("Europe/Paris")
# Calls by hour of the day, from midnight, against an average of 1.
_RHYTHM = (
    *(0.70, 0.60, 0.50, 0.45, 0.40, 0.45, 0.55, 0.80, 1.10, 1.35, 1.45, 1.45),
    *(1.35, 1.25, 1.25, 1.25, 1.25, 1.30, 1.35, 1.30, 1.20, 1.05, 0.90, 0.75),
)


class Simulation(BaseModel):
    """The same settings give the same traffic, and more cases only add to it."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    seed: int = 1
    cases: Annotated[int, Field(ge=0)] | None = 100
    """None: no end."""
    start: Instant = datetime(2026, 3, 2, 8, tzinfo=_PARIS)
    """When the first case begins."""
    cases_per_hour: float = Field(20, ge=0.01, le=1e9)
    """The mean over a day, by the clock: `time_scale` does not change it."""
    rhythm: bool = True
    """Busier by day than by night. Without it the rate is the same at all hours."""
    zone: ZoneInfo = _PARIS
    lapse_rate: float = Field(0.1, ge=0, le=1)
    """The share of cases in which a rule is broken."""
    untidy: float = Field(0.25, ge=0, le=1)
    """The share of the other cases that have one of SHAPES: a call back, a diversion, a fire…"""
    two_numbers: float = Field(0.8, ge=0, le=1)
    """The share of cases that each service numbers for itself. Some have more, or a wrong link."""
    rules: tuple[str, ...] = Field(RULES, min_length=1)
    """Those that may be broken, each as often as the others."""
    prefix: Annotated[str, StringConstraints(pattern=r"^[\w.-]{1,100}$")] = "SIM"
    cta: Id = "cta"
    crra: Id = "crra"
    time_scale: float = Field(1, ge=0.0001, le=1)
    """Multiplies every delay within a story. Below 1, the gateway needs `write_pack`'s pack."""
    margin: float = Field(0.25, ge=0, le=0.75)
    """Nothing owed is done within this share of its delay from its deadline, before or after."""

    @field_validator("rules")
    @classmethod
    def _known(cls, rules: tuple[str, ...]) -> tuple[str, ...]:
        for rule in rules:
            if rule not in RULES:
                raise ValueError(f"unknown rule {rule!r}; {text.suggestion(rule, RULES)}")
        return rules

    def stories(self) -> Iterator[Story]:
        """Lazily, in the order in which they begin."""
        partners = {Side.CTA: self.cta, Side.CRRA: self.crra}
        second = scaled_second(self.time_scale)
        for number, start in enumerate(itertools.islice(self._starts(), self.cases), 1):
            random = Random(f"{self.seed} case {number}")
            lapse = random.choice(self.rules) if random.random() < self.lapse_rate else None
            shape = random.choice(SHAPES) if random.random() < self.untidy and not lapse else None
            script = Script(random, lapse, self.margin, number, shape)
            apart = random.random() < self.two_numbers
            if apart and lapse == "transfer_unanswered" and script.chance(0.3):
                forgotten_link(script)
            else:
                write_case(script, night=not 7 <= start.hour < 22)
                if apart:
                    renumber(script)
            yield script.story(f"{self.prefix}-{number:06}", start, second, partners)

    def events(self) -> Iterator[PartnerEvent]:
        return merge(self.stories())

    def _starts(self) -> Iterator[datetime]:
        """A Poisson process, thinned to the hour's rate."""
        random = Random(f"{self.seed} arrivals")
        peak = max(_RHYTHM) if self.rhythm else 1
        # Whole seconds read better, where they do not bunch the cases.
        digits = 0 if self.time_scale == 1 and self.cases_per_hour <= 3600 else 6
        first, elapsed = self._local(self.start), 0.0
        yield first
        while True:
            elapsed += random.expovariate(self.cases_per_hour * peak / 3600)
            start = self._local(first + timedelta(seconds=round(elapsed, digits)))
            if not self.rhythm or random.random() * peak < _RHYTHM[start.hour]:
                yield start

    def _local(self, time: datetime) -> datetime:
        """With a fixed offset, so that sums and comparisons hold when the clocks change."""
        return time.astimezone(timezone(time.astimezone(self.zone).utcoffset() or timedelta()))


def merge(stories: Iterable[Story]) -> Iterator[PartnerEvent]:
    """By time, the events of stories that come in order. It holds only the cases under way."""
    waiting: list[tuple[float, int, PartnerEvent]] = []
    order = itertools.count()
    for story in stories:
        begins = story.events[0].time.timestamp()
        while waiting and waiting[0][0] <= begins:
            yield heapq.heappop(waiting)[2]
        for event in story.events:
            heapq.heappush(waiting, (event.time.timestamp(), next(order), event))
    while waiting:
        yield heapq.heappop(waiting)[2]
