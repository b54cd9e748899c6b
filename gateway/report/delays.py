"""The delays of a period: their spread, and by hour, weekday, commune, motive and hospital."""

from array import array
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from datetime import date, datetime
from itertools import chain, product
from math import fsum

from gateway.engine.policy import Pack
from gateway.events import name_key
from gateway.report.cases import Case
from gateway.report.groups import Group, Groups, no_seconds
from gateway.report.missions import Step
from gateway.report.model import Breakdown, Delays, Hospital, Previous, Spread
from gateway.report.scope import Scope, Source
from gateway.report.spans import NEEDS, OF_THE_RESPONSE, Delay
from gateway.report.statistics import percentiles, ratio
from gateway.report.wording import Wording

HANDOVER_SECONDS = 30 * 60
"""California's standard for nine handovers in ten. France has none."""
_WAIT = Delay.HOSPITAL_WAIT


class DelayTally:
    def __init__(self, source: Source, scope: Scope, wording: Wording) -> None:
        self._source, self._scope, self._wording = source, scope, wording
        self._by_hour: dict[tuple[Delay, str, int], array[float]] = defaultdict(no_seconds)
        self._missing: Counter[tuple[Delay, str]] = Counter()
        self._out_of_order: Counter[Delay] = Counter()
        self._earlier: dict[date, Group] = defaultdict(lambda: Group("", ""))
        weekdays = enumerate(wording.words["weekdays"], 1)
        self._weekdays = [Group(str(number), label) for number, label in weekdays]
        self._communes, self._motives, self._hospitals = (
            Groups(wording.label("other", name), wording.label("unknown", name))
            for name in ("commune", "motive", "hospital")
        )

    def add(self, case: Case, day: date) -> None:
        territory = case.territory
        policy = self._source.policy(territory)
        groups = (
            self._weekdays[day.weekday()],
            self._communes.of(case.commune, territory=territory),
            self._motives.of(*self._motive(case, policy.pack)),
        )
        for group in groups:
            group.cases += 1
        for delay, start, end in case.spans:
            if start is None or end is None:
                self._missing[delay, territory] += 1
            elif end < start:
                self._out_of_order[delay] += 1
            else:
                hour = datetime.fromtimestamp(start, policy.zone).hour
                self._by_hour[delay, territory, hour].append(end - start)
                for group in groups:
                    group.seconds[delay].append(end - start)
        hospitals = {}
        for mission in case.missions:
            start, end = mission.times[Step.AT_HOSPITAL], mission.times[Step.RELEASED]
            if start is not None and end is not None and start <= end:
                name = mission.destination or ""
                group = self._hospitals.of(policy.hospitals.get(name_key(name), name))
                group.seconds[_WAIT].append(end - start)
                hospitals[id(group)] = group
        for group in hospitals.values():
            group.cases += 1

    def add_earlier(self, case: Case, day: date) -> None:
        group = self._earlier[day]
        group.cases += 1
        for delay, start, end in case.spans:
            if start is not None and end is not None and start <= end:
                group.seconds[delay].append(end - start)

    def _motive(self, case: Case, pack: Pack) -> tuple[str | None, str | None]:
        """Its code, else the first complaint that the pack knows, else its first ground."""
        if code := case.code or case.departure_code:
            known = pack.spell_code(code)
            return (known, self._wording.term(pack, known)) if known else (code, None)
        for word in case.complaints:
            if name := pack.spell("complaints", word):
                return name, self._wording.term(pack, name, complaint=True)
        for name in case.grounds:
            return name, self._wording.term(pack, name)
        return None, None

    def _seconds(
        self, delay: Delay, territories: Iterable[str], hours: Iterable[int] = range(24)
    ) -> list[float]:
        keys = product([delay], territories, hours)
        return list(chain.from_iterable(self._by_hour.get(key, ()) for key in keys))

    def _measured_in(self, delay: Delay, territories: list[str]) -> list[str]:
        return [
            one
            for one in territories
            if self._source.can_show(one, *NEEDS[delay])
            or any((delay, one, hour) in self._by_hour for hour in range(24))
        ]

    def not_measurable(self, territories: list[str]) -> list[str]:
        return [delay for delay in Delay if not self._measured_in(delay, territories)]

    def by_hour(self, territories: list[str]) -> Iterator[Delays]:
        for delay, territory, hour in product(Delay, [None, *territories], [None, *range(24)]):
            hours = range(24) if hour is None else [hour]
            seconds = self._seconds(delay, [territory] if territory else territories, hours)
            count = self._scope.shown(len(seconds))
            median, p90 = percentiles(seconds if count else (), 0.5, 0.9)
            yield Delays(
                delay=delay, territory=territory, hour=hour, count=count, median=median, p90=p90
            )

    def spreads(self, territories: list[str]) -> Iterator[Spread]:
        for delay in Delay:
            spread = self._spread(delay, self._seconds(delay, territories))
            measured = self._measured_in(delay, territories)
            if measured and delay in OF_THE_RESPONSE:
                spread.missing = sum(self._missing[delay, one] for one in measured)
                spread.out_of_order = self._out_of_order[delay]
            yield spread

    def _spread(self, delay: Delay, seconds: "list[float] | array[float]") -> Spread:
        count = self._scope.shown(len(seconds))
        p10, p25, median, p75, p90 = percentiles(
            seconds if count else (), 0.1, 0.25, 0.5, 0.75, 0.9
        )
        return Spread(delay=delay, count=count, p10=p10, p25=p25, median=median, p75=p75, p90=p90)

    def previous(self, last_seen: date) -> Previous | None:
        since, whole = self._scope.previous_from(last_seen), Group("", "")
        days = sorted(day for day in self._earlier if day >= since)
        if not days:
            return None
        for day in days:
            whole.absorb(self._earlier[day])
        spreads = [self._spread(delay, whole.seconds[delay]) for delay in Delay]
        return Previous(first_day=days[0], last_day=days[-1], cases=whole.cases, spreads=spreads)

    def breakdowns(self) -> list[Breakdown]:
        scope = self._scope
        return [
            Breakdown(
                by=by,
                name=group.name,
                label=group.label,
                territory=group.territory,
                cases=scope.shown(group.cases),
                delays={delay: group.timing(delay, scope) for delay in OF_THE_RESPONSE},
            )
            for by, groups in (
                ("weekday", self._weekdays),
                ("commune", self._communes.shown(scope)),
                ("motive", self._motives.shown(scope)),
            )
            for group in groups
        ]

    def hospitals(self) -> list[Hospital]:
        groups = self._hospitals.shown(self._scope)
        whole = Group("all", self._wording.label("total", "all"))
        for group in groups:
            whole.absorb(group)
        return [self._hospital(group) for group in (whole, *groups)]

    def _hospital(self, group: Group) -> Hospital:
        timing = group.timing(_WAIT, self._scope)
        waits = group.seconds[_WAIT] if timing.count else no_seconds()
        past = [wait - HANDOVER_SECONDS for wait in waits if wait > HANDOVER_SECONDS]
        return Hospital(
            **timing.model_dump(),
            name=group.name,
            label=group.label,
            share_within=ratio(len(waits) - len(past), len(waits)),
            hours=round(fsum(waits) / 3600, 1) if waits else None,
            hours_lost=round(fsum(past) / 3600, 1) if waits else None,
        )
