"""The figures of a report, and its JSON form: counts, and names that we or a pack give."""

from datetime import date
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
