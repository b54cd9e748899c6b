"""From cases to figures. Small groups are hidden here, so that no output can show one."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date, datetime, tzinfo
from itertools import product

from gateway.config import Config
from gateway.engine.policy import Pack
from gateway.events import Nature, Verdict
from gateway.report.cases import Case, Delay
from gateway.report.model import Breaches, Delays, Language, Outcomes, Report, Share
from gateway.report.statistics import percentile
from gateway.report.triage import TriageTally
from gateway.report.wording import Wording

MIN_COUNT = 5
_RARE = "rare"


@dataclass(frozen=True, slots=True)
class Scope:
    """Which cases, and how they are shown. A case belongs to the local day of its call."""

    first_day: date = date.min
    last_day: date = date.max
    territories: frozenset[str] = frozenset()
    """Empty for all."""
    min_count: int = MIN_COUNT
    language: Language = "fr"


def build(
    cases: Iterable[Case],
    config: Config,
    packs: Mapping[str, Pack],
    scope: Scope,
    rejected: int = 0,
) -> Report:
    """`packs` is by territory. One that has left the configuration is read with the first's."""
    tally = _Tally(scope)
    for case in cases:
        if scope.territories and case.territory not in scope.territories:
            continue
        known = case.territory if case.territory in packs else next(iter(packs))
        zone = config.territories[known].timezone
        day = datetime.fromtimestamp(case.start, zone).date()
        if scope.first_day <= day <= scope.last_day:
            tally.add(case, day, zone, packs[known])
    return tally.report(rejected)


class _Tally:
    def __init__(self, scope: Scope) -> None:
        self._scope = scope
        self._wording = Wording(scope.language)
        self._triage = TriageTally(self._wording, scope.min_count)
        self._exercises = 0
        self._days: set[date] = set()
        self._protocols: set[str] = set()
        self._territories: Counter[str] = Counter()
        self._outcomes: dict[Verdict, Counter[bool | None]] = defaultdict(Counter)
        self._departures: Counter[frozenset[str]] = Counter()
        self._ground_labels: dict[str, str] = {}
        self._natures: Counter[str] = Counter()
        self._delays: dict[tuple[Delay, str, int], list[float]] = defaultdict(list)
        self._breaches: Counter[str] = Counter()
        self._met_late: Counter[str] = Counter()
        self._breached_cases: Counter[str] = Counter()

    def add(self, case: Case, day: date, zone: tzinfo, pack: Pack) -> None:
        if case.exercise:
            self._exercises += 1
            return
        self._days.add(day)
        self._territories[case.territory] += 1
        if case.verdict and case.protocol:
            self._protocols.add(case.protocol)
            self._outcomes[case.verdict][case.severe] += 1
            self._triage.add(case, pack)
        if case.verdict is Verdict.REFLEX and case.departed:
            self._departures[frozenset(case.grounds)] += 1
            for ground in case.grounds:
                self._ground_labels.setdefault(ground, self._wording.term(pack, ground))
        if case.nature:
            self._natures[case.nature] += 1
        for delay, start, end in case.spans:
            hour = datetime.fromtimestamp(start, zone).hour
            self._delays[delay, case.territory, hour].append(end - start)
        for rule, met_late in case.breaches:
            self._breaches[rule] += 1
            self._met_late[rule] += met_late
        for rule in {breach.rule for breach in case.breaches}:
            self._breached_cases[rule] += 1

    def report(self, rejected: int) -> Report:
        cases, label = self._territories.total(), self._wording.label
        verdicts = {verdict: self._outcomes[verdict].total() for verdict in Verdict}
        natures = [self._masked("nature", name, self._natures[name], cases) for name in Nature]
        return Report(
            language=self._scope.language,
            first_day=min(self._days, default=None),
            last_day=max(self._days, default=None),
            protocols=sorted(self._protocols),
            min_count=self._scope.min_count,
            cases=cases,
            exercises_left_out=self._exercises,
            inputs_rejected=rejected,
            territories=[_share(t, t, n, cases) for t, n in sorted(self._territories.items())],
            verdicts=[
                _share(name, label("verdict", name), count, sum(verdicts.values()))
                for name, count in verdicts.items()
            ],
            reflex_departures=_share(
                "reflex_departures",
                label("total", "reflex_departures"),
                self._departures.total(),
                sum(verdicts.values()),
            ),
            grounds=self._grounds(),
            delays=list(self._delay_rows()),
            breaches=[
                Breaches(
                    rule=rule,
                    label=label("rule", rule),
                    count=count,
                    met_late=self._met_late[rule],
                    cases=self._breached_cases[rule],
                    share_of_cases=round(self._breached_cases[rule] / cases, 6),
                )
                for rule, count in _ranked(self._breaches)
            ],
            natures=natures,
            outcomes=[
                Outcomes(
                    verdict=verdict,
                    severe=self._shown(self._outcomes[verdict][True]),
                    not_severe=self._shown(self._outcomes[verdict][False]),
                    unknown=self._shown(self._outcomes[verdict][None]),
                )
                for verdict in Verdict
            ],
            triage=self._triage.rows(),
        )

    def _shown(self, count: int) -> int | None:
        return None if 0 < count < self._scope.min_count else count

    def _masked(self, section: str, name: str, count: int, total: int) -> Share:
        return _share(name, self._wording.label(section, name), self._shown(count), total)

    def _grounds(self) -> list[Share]:
        """Rare grounds go together: the mere name of one could point to somebody."""
        counts: Counter[str] = Counter()
        for grounds, count in self._departures.items():
            counts.update(dict.fromkeys(grounds, count))
        total = self._departures.total()
        rare = {name for name, count in counts.items() if self._shown(count) is None}
        rows = [
            _share(name, self._ground_labels[name], count, total)
            for name, count in _ranked(counts)
            if name not in rare
        ]
        if pooled := sum(count for grounds, count in self._departures.items() if grounds & rare):
            rows.append(self._masked("total", _RARE, pooled, total))
        return rows

    def _delay_rows(self) -> Iterator[Delays]:
        territories = sorted(self._territories)
        for delay, territory, hour in product(Delay, [None, *territories], [None, *range(24)]):
            seconds = sorted(
                value
                for one in ([territory] if territory else territories)
                for at in (range(24) if hour is None else [hour])
                for value in self._delays.get((delay, one, at), ())
            )
            count = self._shown(len(seconds))
            yield Delays(
                delay=delay,
                territory=territory,
                hour=hour,
                count=count,
                median=round(percentile(seconds, 0.5), 1) if count else None,
                p90=round(percentile(seconds, 0.9), 1) if count else None,
            )


def _share(name: str, label: str, count: int | None, total: int) -> Share:
    share = round(count / total, 6) if count is not None and total else None
    return Share(name=name, label=label, count=count, total=total, share=share)


def _ranked(counts: Counter[str]) -> list[tuple[str, int]]:
    return sorted(counts.items(), key=lambda item: (-item[1], item[0]))
