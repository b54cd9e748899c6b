"""What the alerts ask of each room, and how our default delays suit this site."""

from array import array
from bisect import bisect_right
from collections import Counter, defaultdict
from math import ceil, inf

from gateway.events import Owner, Severity, Side
from gateway.report.cases import Case
from gateway.report.facts import Alert
from gateway.report.groups import no_seconds
from gateway.report.model import Handling, Room, Share, Tuning
from gateway.report.scope import Scope, Source
from gateway.report.statistics import percentiles, ranked, ratio
from gateway.report.wording import Wording

_HOUR = 3600
_FLOOD_SECONDS, _FLOOD_ALERTS = 600, 10
"""ISA-18.2: a flood is more than ten alarms in ten minutes."""
ONE_IN = 20
"""A tuned delay flags one case in so many."""


class AlarmTally:
    def __init__(self, source: Source, scope: Scope, wording: Wording) -> None:
        self._source, self._scope, self._wording = source, scope, wording
        self._alerts: dict[str, list[Alert]] = defaultdict(list)
        self._watched: dict[str, tuple[float, float]] = {}
        self._clocks: dict[tuple[str, str], array[float]] = defaultdict(no_seconds)

    def add(self, case: Case) -> None:
        territory = case.territory
        self._alerts[territory] += case.alerts
        first, last = self._watched.get(territory, (inf, -inf))
        self._watched[territory] = min(first, case.start), max(last, case.start)
        for rule, seconds in case.clocks.items():
            self._clocks[territory, rule].append(seconds)

    def rooms(self) -> list[Room]:
        return [self._room(territory, side) for territory in sorted(self._watched) for side in Side]

    def _room(self, territory: str, side: Side) -> Room:
        every = self._alerts[territory]
        alerts = [alert for alert in every if alert.owner in (Owner.BOTH, Owner(side))]
        first, last = self._watched[territory]
        seconds = max(_HOUR, last - first)
        by_hour = Counter(alert.raised // _HOUR for alert in alerts)
        by_spell = Counter(alert.raised // _FLOOD_SECONDS for alert in alerts)
        floods = sum(count > _FLOOD_ALERTS for count in by_spell.values())
        severities = Counter(alert.severity for alert in alerts)
        # Files hold what the rooms did only if they come from a gateway that was running.
        told = self._source.live or any(alert.acknowledged or alert.shelved for alert in every)
        pack = self._source.policy(territory).pack

        def handling(name: str, label: str, some: list[Alert]) -> Handling:
            waits = [alert.acknowledged[side] for alert in some if side in alert.acknowledged]
            median, p90 = percentiles(waits, 0.5, 0.9)
            return Handling(
                name=name,
                label=label,
                count=len(some),
                withdrawn=sum(alert.withdrawn for alert in some),
                acknowledged=len(waits) if told else None,
                shelved=sum(side in alert.shelved for alert in some) if told else None,
                median=median,
                p90=p90,
            )

        return Room(
            territory=territory,
            side=side,
            per_hour=round(len(alerts) * _HOUR / seconds, 2),
            busiest_hour=max(by_hour.values(), default=0),
            floods=floods,
            share_in_flood=round(min(1, floods * _FLOOD_SECONDS / seconds), 6),
            severities=[
                Share(
                    name=name,
                    label=self._wording.label("severity", name),
                    count=severities[name],
                    total=len(alerts),
                    share=ratio(severities[name], len(alerts)),
                )
                for name in Severity
            ],
            alerts=handling("all", self._wording.label("total", "all"), alerts),
            rules=[
                handling(
                    rule, self._wording.rule(pack, rule), [a for a in alerts if a.rule == rule]
                )
                for rule, _ in ranked(Counter(alert.rule for alert in alerts))
            ],
        )

    def tuning(self, cases: int) -> list[Tuning]:
        """Territories that give a rule the same delay share its row."""
        pooled: dict[tuple[str, str, float], list[float]] = defaultdict(list)
        for (territory, rule), seconds in self._clocks.items():
            pack = self._source.policy(territory).pack
            if (settings := pack.rules.get(rule)) and settings.delay_is_local:
                pooled[rule, self._wording.rule(pack, rule), settings.delay] += seconds
        rows = [self._tuned(*key, sorted(seconds), cases) for key, seconds in pooled.items()]
        return sorted(rows, key=lambda row: (-(row.share or 0), row.rule, row.delay))

    def _tuned(self, rule: str, label: str, delay: float, ran: list[float], cases: int) -> Tuning:
        count = self._scope.shown(len(ran))
        flagged = len(ran) - bisect_right(ran, delay) if count else None
        enough = ran[-1 - len(ran) // ONE_IN] if count and count >= ONE_IN else inf
        return Tuning(
            rule=rule,
            label=label,
            delay=delay,
            cases=count,
            flagged=flagged,
            share=ratio(flagged, len(ran)),
            share_of_all_cases=ratio(flagged, cases),
            never_done=ran.count(inf) if count else None,
            delay_for_5_percent=None if enough == inf else ceil(enough),
        )
