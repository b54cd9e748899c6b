"""From cases to figures. Small groups are hidden here, so that no output can show one."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from datetime import date

from gateway.engine.evidence import Why, rules_off
from gateway.events import Nature, Verdict
from gateway.log.numbering import Number
from gateway.report import spans
from gateway.report.alarms import AlarmTally
from gateway.report.cases import Case
from gateway.report.delays import DelayTally
from gateway.report.groups import shortened
from gateway.report.jobs import State
from gateway.report.ledger import LedgerTally, euros
from gateway.report.model import Breaches, Carences, Outcomes, Report, RuleOff, Share, Suggestions
from gateway.report.scope import Scope, Source
from gateway.report.statistics import ranked, ratio
from gateway.report.summary import sentences
from gateway.report.triage import TriageTally
from gateway.report.wording import Wording

_RARE = "rare"
_MOST_WORDS = 20


def build(cases: Iterable[Case], source: Source, scope: Scope) -> Report:
    tally = _Tally(source, scope)
    called: set[Number] = set()
    uncalled: list[Case] = []
    for case in cases:
        if case.called or case.exercise:
            called.update(case.numbers)
            tally.add(case)
        else:
            uncalled.append(case)
    # What comes with no call under the number of an expired case is a postscript to it.
    for case in sorted(uncalled, key=lambda case: case.start):
        tally.add(case, postscript=not called.isdisjoint(case.numbers))
        called.update(case.numbers)
    return tally.report()


class _Tally:
    def __init__(self, source: Source, scope: Scope) -> None:
        self._source, self._scope = source, scope
        self._wording = Wording(scope.language)
        self._triage = TriageTally(self._wording, scope.min_count)
        self._delays = DelayTally(source, scope, self._wording)
        self._alarms = AlarmTally(source, scope, self._wording)
        self._ledger = LedgerTally(source, scope)
        self._exercises = self._linked = self._breached = 0
        self._days: set[date] = set()
        self._protocols: set[str] = set()
        self._territories: Counter[str] = Counter()
        self._outcomes: dict[Verdict, Counter[bool | None]] = defaultdict(Counter)
        self._departures: Counter[frozenset[str]] = Counter()
        self._ignored: Counter[frozenset[str]] = Counter()
        self._ground_labels: dict[str, str] = {}
        self._rule_labels: dict[str, str] = {}
        self._natures: Counter[str] = Counter()
        self._breaches: Counter[str] = Counter()
        self._met_late: Counter[str] = Counter()
        self._breached_cases: Counter[str] = Counter()

    def add(self, case: Case, *, postscript: bool = False) -> None:
        scope, territory = self._scope, case.territory
        self._ledger.add(case)
        day = self._source.local(territory, case.start).date()
        if not scope.covers(territory) or day > scope.last_day:
            return
        if day < scope.first_day:
            if not (case.exercise or postscript):
                self._delays.add_earlier(case, day)
        elif case.exercise:
            self._exercises += 1
        else:
            self._add_alerts(case)
            if not postscript:
                self._add_case(case, day)

    def _add_case(self, case: Case, day: date) -> None:
        pack = self._source.policy(case.territory).pack
        self._days.add(day)
        self._territories[case.territory] += 1
        self._linked += len(case.numbers) > 1
        self._breached += bool(case.breaches)
        self._delays.add(case, day)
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
        if case.ignored:
            self._ignored[frozenset(case.ignored)] += 1

    def _add_alerts(self, case: Case) -> None:
        self._alarms.add(case)
        for rule, met_late in case.breaches:
            self._breaches[rule] += 1
            self._met_late[rule] += met_late
        for rule in {breach.rule for breach in case.breaches}:
            self._breached_cases[rule] += 1
            pack = self._source.policy(case.territory).pack
            self._rule_labels.setdefault(rule, self._wording.rule(pack, rule))

    def report(self) -> Report:
        scope, source, label = self._scope, self._source, self._wording.label
        cases, territories = self._territories.total(), sorted(self._territories)
        verdicts = {verdict: self._outcomes[verdict].total() for verdict in Verdict}
        departures, links, carences = self._departures.total(), source.links, self._carences()
        suggested = Suggestions(linked=links.linked, ambiguous=links.ambiguous, alone=links.alone)
        report = Report(
            language=scope.language,
            first_day=min(self._days, default=None),
            last_day=max(self._days, default=None),
            protocols=sorted(self._protocols),
            min_count=scope.min_count,
            cases=cases,
            exercises_left_out=self._exercises,
            inputs_rejected=source.rejected,
            territories=[_share(t, t, self._territories[t], cases) for t in territories],
            verdicts=[
                _share(name, label("verdict", name), count, sum(verdicts.values()))
                for name, count in verdicts.items()
            ],
            reflex_departures=_share(
                "reflex_departures",
                label("total", "reflex_departures"),
                departures,
                sum(verdicts.values()),
            ),
            grounds=self._common(self._departures, self._ground_labels, departures, _RARE),
            delays=list(self._delays.by_hour(territories)),
            breaches=[
                Breaches(
                    rule=rule,
                    label=self._rule_labels[rule],
                    count=count,
                    met_late=self._met_late[rule],
                    cases=self._breached_cases[rule],
                    share_of_cases=ratio(self._breached_cases[rule], cases) or 0,
                )
                for rule, count in ranked(self._breaches)
            ],
            natures=[
                _share(name, label("nature", name), scope.shown(self._natures[name]), cases)
                for name in Nature
            ],
            outcomes=[
                Outcomes(
                    verdict=verdict,
                    severe=scope.shown(self._outcomes[verdict][True]),
                    not_severe=scope.shown(self._outcomes[verdict][False]),
                    unknown=scope.shown(self._outcomes[verdict][None]),
                )
                for verdict in Verdict
            ],
            triage=self._triage.rows(),
            summary=[],
            not_measurable=self._not_measurable(territories, carences) if cases else [],
            rules_off=list(self._rules_off(territories)),
            ignored=self._common(self._ignored, {}, cases, "rare_words", _MOST_WORDS),
            breached_cases=self._breached,
            linked_cases=self._linked,
            suggestions=suggested if any(dict(suggested).values()) else None,
            spreads=list(self._delays.spreads(territories)),
            previous=self._delays.previous(max(self._days)) if cases else None,
            breakdowns=self._delays.breakdowns(),
            hospitals=self._delays.hospitals(),
            carences=carences,
            rooms=self._alarms.rooms(),
            tuning=self._alarms.tuning(cases),
        )
        report.summary = sentences(report, self._wording) if cases else []
        return report

    def _common(
        self,
        cases: Counter[frozenset[str]],
        labels: dict[str, str],
        total: int,
        others: str,
        most: int | None = None,
    ) -> list[Share]:
        """Rare names go together: the mere name of one could point to somebody."""
        counts: Counter[str] = Counter()
        for names, count in cases.items():
            counts.update(dict.fromkeys(names, count))
        shown = dict([pair for pair in ranked(counts) if self._scope.shown(pair[1])][:most])
        rows = [
            _share(shortened(name), labels.get(name) or shortened(name), count, total)
            for name, count in shown.items()
        ]
        if pooled := sum(count for names, count in cases.items() if names - shown.keys()):
            label = self._wording.label("total", others)
            rows.append(_share(_RARE, label, self._scope.shown(pooled), total))
        return rows

    def _carences(self) -> list[Carences]:
        lines = [line for line in self._ledger.lines() if line.carence]
        rows = []
        for state in State:
            some = [line for line in lines if line.state is state]
            count = self._scope.shown(len(some))
            amount = None if count is None else euros(some)
            rows.append(Carences(state=state, count=count, euros=amount))
        return rows

    def _not_measurable(self, territories: list[str], carences: list[Carences]) -> list[str]:
        """What was found all the same is shown."""
        judged = any(counts.total() for counts in self._outcomes.values())
        graded = any(counts[True] or counts[False] for counts in self._outcomes.values())
        figures = {
            "verdicts": (judged, [spans.CALL]),
            "reflex_departures": (bool(self._departures), [spans.CALL, spans.DEPARTURE]),
            "natures": (bool(self._natures), [spans.DECISION]),
            "carences": (any(row.count != 0 for row in carences), [spans.DECISION]),
            "triage": (graded, [spans.CALL, spans.BILAN]),
        }
        return self._delays.not_measurable(territories) + [
            name
            for name, (found, needs) in figures.items()
            if not (found or any(self._source.can_show(one, *needs) for one in territories))
        ]

    def _rules_off(self, territories: list[str]) -> Iterator[RuleOff]:
        for territory in territories:
            policy = self._source.policy(territory)
            parties = (policy.parties[name] for name in policy.residents)
            heard = {party.side for party in parties if party.sends != frozenset()}
            for off in rules_off(policy):
                # A side that is absent has no calls or units for a rule to be off for.
                if off.why is not Why.DISABLED and (off.side in heard or not off.partly):
                    yield RuleOff(
                        rule=off.rule,
                        label=self._wording.rule(policy.pack, off.rule),
                        territory=territory,
                        why=off.why,
                        side=off.side,
                        missing=list(off.missing),
                        partly=off.partly,
                    )


def _share(name: str, label: str, count: int | None, total: int) -> Share:
    return Share(name=name, label=label, count=count, total=total, share=ratio(count, total))
