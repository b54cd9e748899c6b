"""The ledger of carences: a line for each request, totals by month, and nothing clinical."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from typing import Literal

from pydantic import BaseModel

from gateway.engine.policy import Pack
from gateway.events import Side
from gateway.log.numbering import Number
from gateway.report import spans
from gateway.report.cases import Case
from gateway.report.facts import Said, Statement
from gateway.report.jobs import Job, Kind, Note, State, jobs, kind_of
from gateway.report.missions import Mission, Step
from gateway.report.model import Language
from gateway.report.scope import Scope, Source


class Moment(BaseModel):
    time: datetime
    side: Side | None
    step: str
    detail: str | None = None
    """A unit, a kind, an answer or a carence's code."""


class Line(BaseModel):
    territory: str
    case_id: str
    other_numbers: list[str]
    day: date
    """Of the request, else of the case: it gives the month and the tariff."""
    requested: datetime | None
    deadline: datetime | None
    answer: str | None
    answered: datetime | None
    departed: datetime | None
    arrived: datetime | None
    released: datetime | None
    code: str | None
    nature_requested: Kind | None
    nature_crra: Kind | None
    nature_cta: Kind | None
    state: State
    note: Note | None
    carence: bool
    """A side holds it to be one, and it was not refused, cancelled or repeated."""
    euros_agreed: Decimal | None
    euros_open: Decimal | None
    """What a disputed or incomplete carence would cost."""
    timeline: list[Moment]
    """Of a disputed line."""


class Total(BaseModel):
    """`month` is None for the whole period. Euros are None if a carence has no tariff."""

    territory: str | None
    month: str | None
    lines: int
    agreed: int
    """The agreed carences alone; the next two count lines of any nature."""
    disputed: int
    incomplete: int
    euros_agreed: Decimal | None
    euros_disputed: Decimal | None
    euros_incomplete: Decimal | None


class Ledger(BaseModel):
    version: Literal[1] = 1
    language: Language
    first_day: date | None
    last_day: date | None
    history_from: date | None
    """The day of the first case that was read, in the period or not."""
    inputs_rejected: int
    totals: list[Total]
    """By territory and month, then all together."""
    lines: list[Line]


@dataclass(slots=True)
class _File:
    numbers: tuple[Number, ...]
    start: float
    called: bool
    statements: list[Statement]
    missions: list[Mission]


class LedgerTally:
    """Takes every case, of whatever period: a requalification may come weeks after its job."""

    def __init__(self, source: Source, scope: Scope) -> None:
        self._source, self._scope = source, scope
        self._files: list[_File] = []

    def add(self, case: Case) -> None:
        if not case.exercise:
            file = _File(case.numbers, case.start, case.called, case.statements, case.missions)
            self._files.append(file)

    def lines(self) -> Iterator[Line]:
        scope = self._scope
        for file in self._joined():
            territory = file.numbers[0].territory
            if file.statements and scope.covers(territory):
                pack = self._source.policy(territory).pack
                for job in jobs(file.statements, file.missions, pack):
                    time = job.request.time if job.request else file.start
                    day = self._source.local(territory, time).date()
                    if scope.first_day <= day <= scope.last_day:
                        yield self._line(file, job, day, pack)

    def ledger(self) -> Ledger:
        scope = self._scope
        lines = sorted(self.lines(), key=lambda line: (line.territory, line.day))
        months = defaultdict(list)
        for line in lines:
            months[line.territory, f"{line.day:%Y-%m}"].append(line)
        days = [line.day for line in lines]
        first = min(self._files, key=lambda file: file.start, default=None)
        return Ledger(
            language=scope.language,
            first_day=min(days, default=None) if scope.first_day == date.min else scope.first_day,
            last_day=max(days, default=None) if scope.last_day == date.max else scope.last_day,
            history_from=first
            and self._source.local(first.numbers[0].territory, first.start).date(),
            inputs_rejected=self._source.rejected,
            totals=[
                *(_total(*key, some) for key, some in months.items()),
                _total(None, None, lines),
            ],
            lines=lines,
        )

    def _joined(self) -> list[_File]:
        """What comes with no call under the number of an expired case goes back to that case."""
        whole: list[_File] = []
        latest: dict[Number, _File] = {}
        for file in sorted(self._files, key=lambda file: (file.start, file.numbers[0].key)):
            earlier = [latest[one] for one in file.numbers if one in latest and not file.called]
            if earlier:
                earlier[0].statements = sorted([*earlier[0].statements, *file.statements])
                earlier[0].missions = [*earlier[0].missions, *file.missions]
            else:
                whole.append(file)
                latest.update(dict.fromkeys(file.numbers, file))
        self._files = whole
        return whole

    def _line(self, file: _File, job: Job, day: date, pack: Pack) -> Line:
        territory = file.numbers[0].territory

        def local(time: float | None) -> datetime | None:
            return None if time is None else self._source.local(territory, time)

        (state, note), answer = job.judge(pack), job.answer
        cta, crra = job.view(Side.CTA, pack), job.view(Side.CRRA, pack)
        carence = Kind.CARENCE in (cta, crra) and not (state is State.AGREED and note)
        euros = self._tariff(territory, day) if carence else Decimal(0)
        releases = [one.times[Step.RELEASED] for one in job.missions]
        steps = sorted(_steps(file, job, pack), key=_when) if state is State.DISPUTED else []
        return Line(
            territory=territory,
            case_id=file.numbers[0].key,
            other_numbers=[number.key for number in file.numbers[1:]],
            day=day,
            requested=local(job.request.time if job.request else None),
            deadline=local(job.deadline),
            answer=answer.value if answer else None,
            answered=local(answer.time if answer else None),
            departed=local(spans.first(job.missions, Step.SENT)),
            arrived=local(job.arrived),
            released=local(max(filter(None, releases), default=None)),
            code=next((one.value for one in reversed(job.claims) if one.said is Said.CODE), None),
            nature_requested=kind_of(job.request, pack) if job.request else None,
            nature_crra=crra,
            nature_cta=cta,
            state=state,
            note=note or (Note.NO_TARIFF if euros is None else None),
            carence=carence,
            euros_agreed=euros if state is State.AGREED else Decimal(0),
            euros_open=Decimal(0) if state is State.AGREED else euros,
            timeline=[
                Moment(
                    time=self._source.local(territory, time), side=side, step=step, detail=detail
                )
                for time, side, step, detail in steps
            ],
        )

    def _tariff(self, territory: str, day: date) -> Decimal | None:
        """Never another territory's, for one that has left the configuration."""
        settings = self._source.config.territories.get(territory)
        tariffs = sorted(settings.carence_tariffs.items()) if settings else []
        index = bisect_right(tariffs, day, key=lambda tariff: tariff[0])
        return tariffs[index - 1][1] if index else None


_Step = tuple[float, Side | None, str, str | None]
_TOLD = (Step.SENT, Step.LEFT, Step.ON_SCENE, Step.TRANSPORTING, Step.AT_HOSPITAL, Step.RELEASED)


def _when(step: _Step) -> float:
    return step[0]


def _steps(file: _File, job: Job, pack: Pack) -> Iterator[_Step]:
    if file.called:
        yield file.start, None, "call", None
    for one in filter(None, (job.request, *job.answers, *job.claims)):
        natured = one.said in (Said.REQUEST, Said.REQUALIFICATION)
        yield one.time, one.side, one.said, kind_of(one, pack) if natured else one.value or None
    if job.deadline:
        yield job.deadline, None, "deadline", None
    for mission in job.missions:
        for step in _TOLD:
            if (time := mission.times[step]) is not None:
                yield time, Side.CTA, step.name.lower(), mission.unit


def euros(lines: Iterable[Line]) -> Decimal | None:
    """None rather than a sum that leaves some out."""
    total = Decimal(0)
    for line in lines:
        if line.euros_agreed is None or line.euros_open is None:
            return None
        total += line.euros_agreed + line.euros_open
    return total


def _total(territory: str | None, month: str | None, lines: list[Line]) -> Total:
    agreed, disputed, incomplete = ([one for one in lines if one.state is s] for s in State)
    return Total(
        territory=territory,
        month=month,
        lines=len(lines),
        agreed=sum(line.carence for line in agreed),
        disputed=len(disputed),
        incomplete=len(incomplete),
        euros_agreed=euros(agreed),
        euros_disputed=euros(disputed),
        euros_incomplete=euros(incomplete),
    )
