"""The figures of a report, and its JSON form: counts, and the names of their groups."""

from datetime import date
from decimal import Decimal
from typing import Literal

from pydantic import BaseModel

Language = Literal["fr", "en"]


class Share(BaseModel):
    """`count` out of `total`. A count that is hidden, being too small, is None."""

    name: str
    label: str
    count: int | None
    total: int
    share: float | None


class Rate(BaseModel):
    """A share with its 95% Wilson interval. All is None if the group is too small."""

    count: int | None = None
    total: int | None = None
    share: float | None = None
    low: float | None = None
    high: float | None = None


class Delays(BaseModel):
    """In seconds. No `territory` is all of them, and no `hour` the whole day."""

    delay: str
    territory: str | None
    hour: int | None
    count: int | None
    median: float | None
    p90: float | None


class Spread(BaseModel):
    """One delay over a whole period, in seconds. What is not counted for it is None."""

    delay: str
    count: int | None
    missing: int | None = None
    out_of_order: int | None = None
    p10: float | None
    p25: float | None
    median: float | None
    p75: float | None
    p90: float | None


class Timing(BaseModel):
    count: int | None
    median: float | None
    p90: float | None


class Breakdown(BaseModel):
    """The delays of one group of cases. Weekdays are named from 1, for Monday."""

    by: Literal["weekday", "commune", "motive"]
    name: str
    label: str
    territory: str | None = None
    cases: int | None
    delays: dict[str, Timing]


class Previous(BaseModel):
    """The period just before. Its days are the first and last that have a case."""

    first_day: date
    last_day: date
    cases: int
    spreads: list[Spread]


class Hospital(Timing):
    """From status 06 to the release, in seconds. `hours_lost` are those past 30 minutes."""

    name: str
    label: str
    share_within: float | None
    hours: float | None
    hours_lost: float | None


class Carences(BaseModel):
    """The lines of the ledger, in one state, that a side holds to be a carence."""

    state: str
    count: int | None
    euros: Decimal | None
    """None if one of them has no tariff."""


class Handling(BaseModel):
    """What a room did with some of its alerts. Times are in seconds."""

    name: str
    label: str
    count: int
    withdrawn: int
    acknowledged: int | None
    """None, as `shelved`, if the history cannot tell."""
    shelved: int | None
    median: float | None
    p90: float | None


class Room(BaseModel):
    """The alerts that one side owns, alone or with the other."""

    territory: str
    side: str
    per_hour: float
    busiest_hour: int
    floods: int
    share_in_flood: float
    severities: list[Share]
    alerts: Handling
    rules: list[Handling]


class Tuning(BaseModel):
    """A delay that is a local default, in seconds, against the cases in which its clock ran."""

    rule: str
    label: str
    delay: float
    cases: int | None
    flagged: int | None
    share: float | None
    share_of_all_cases: float | None
    never_done: int | None
    delay_for_5_percent: float | None
    """None with too few cases, or if more than 5% were never done."""


class RuleOff(BaseModel):
    rule: str
    label: str
    territory: str
    why: str
    side: str | None
    missing: list[str]
    partly: bool


class Suggestions(BaseModel):
    """Calls, by what --accept-suggestions made of them, in the whole history."""

    linked: int
    ambiguous: int
    alone: int


class Breaches(BaseModel):
    rule: str
    label: str
    count: int
    met_late: int
    cases: int
    share_of_cases: float


class Outcomes(BaseModel):
    """The calls of one verdict, by what their bilans said."""

    verdict: str
    severe: int | None
    not_severe: int | None
    unknown: int | None


class Triage(BaseModel):
    """A rate that has no meaning for this row is None."""

    kind: Literal["all", "tree", "ground", "complaint"]
    name: str
    label: str
    over: Rate | None
    under: Rate | None


class Report(BaseModel):
    version: Literal[1] = 1
    language: Language
    first_day: date | None
    last_day: date | None
    protocols: list[str]
    min_count: int
    cases: int
    exercises_left_out: int
    inputs_rejected: int
    territories: list[Share]
    verdicts: list[Share]
    reflex_departures: Share
    grounds: list[Share]
    delays: list[Delays]
    breaches: list[Breaches]
    natures: list[Share]
    outcomes: list[Outcomes]
    triage: list[Triage]
    summary: list[str]
    not_measurable: list[str]
    """The delays, and the other fields, whose zeros mean that the history cannot hold them."""
    rules_off: list[RuleOff]
    ignored: list[Share]
    breached_cases: int
    linked_cases: int
    suggestions: Suggestions | None
    spreads: list[Spread]
    previous: Previous | None
    breakdowns: list[Breakdown]
    hospitals: list[Hospital]
    """All of them together come first."""
    carences: list[Carences]
    rooms: list[Room]
    tuning: list[Tuning]
