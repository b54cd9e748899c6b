"""From journal entries to cases: the numbers that are linked make one, under the first call's."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from math import inf
from typing import Any

from gateway.engine.policy.pack import Kind, Pack
from gateway.events import Nature, PartnerEvent, Verdict
from gateway.log.numbering import Number
from gateway.log.records import JournalEntry
from gateway.report import spans
from gateway.report.facts import Alert, Breach, Facts, Said, Statement
from gateway.report.missions import Mission, Step, missions
from gateway.report.scope import Source
from gateway.report.spans import Delay, Span


@dataclass(slots=True)
class Case:
    numbers: tuple[Number, ...]
    """The first call's comes first."""
    start: float
    """The call's time, else the first event's, in seconds since the epoch."""
    called: bool
    exercise: bool
    verdict: Verdict | None
    grounds: tuple[str, ...]
    protocol: str | None
    ignored: tuple[str, ...]
    complaints: tuple[str, ...]
    code: str | None
    departure_code: str | None
    commune: str | None
    severe: bool | None
    """None when no bilan says."""
    nature: Nature | None
    missions: list[Mission]
    statements: list[Statement]
    spans: list[Span]
    breaches: list[Breach]
    alerts: list[Alert]
    clocks: dict[str, float]
    """By rule, the longest that its clock ran, in seconds. Infinite if it never stopped."""

    @property
    def territory(self) -> str:
        return self.numbers[0].territory

    @property
    def departed(self) -> bool:
        return spans.first(self.missions, Step.SENT) is not None


class Cases:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._lifetime = source.config.retention.case_hours * 3600
        self._facts: dict[Number, Facts] = {}
        self._linked: dict[Number, tuple[Number, ...]] = {}
        self._over: list[Case] = []
        self._rank = 0

    def add(self, entry: JournalEntry) -> None:
        if entry.repeat:
            return
        event, number = entry.event, entry.number
        if entry.side and isinstance(event, PartnerEvent):
            time = event.time.timestamp()
            if self._has_expired(number, time, entry.received):
                self._retire(number)
            if entry.regrouped:
                self._regroup(entry, time)
            self._of(number).hear(entry, event, entry.side, time)
        else:
            self._rank += 1
            self._of(number).note(entry, self._rank)

    def drain(self) -> Iterator[Case]:
        """Once the last entry has been added."""
        for number in list(self._facts):
            self._retire(number)
            yield from self._over
            self._over.clear()

    def _of(self, number: Number) -> Facts:
        if (facts := self._facts.get(number)) is None:
            facts = self._facts[number] = Facts()
        return facts

    def _has_expired(self, number: Number, time: float, received: float) -> bool:
        """A number that comes back after so long a silence is another case, or a postscript."""
        known = False
        for one in self._linked.get(number) or (number,):
            if (facts := self._facts.get(one)) and facts.last != -inf:
                if min(time - facts.last, received - facts.received) <= self._lifetime:
                    return False
                known = True
        return known

    def _regroup(self, entry: JournalEntry, time: float) -> None:
        named = [number for numbering in entry.regrouped for number in numbering.numbers]
        for number in named:
            if self._has_expired(number, time, entry.received):
                self._retire(number)
        for numbering in entry.regrouped:
            for number in numbering.numbers:
                self._linked[number] = numbering.numbers
                self._of(number).verdict = None  # it is said again

    def _retire(self, number: Number) -> None:
        numbers = self._linked.get(number) or (number,)
        for one in numbers:
            self._linked.pop(one, None)
        parts = [facts for one in numbers if (facts := self._facts.pop(one, None))]
        pack = self._source.policy(numbers[0].territory).pack
        if parts and (case := _case(numbers, parts, pack, self._lifetime)):
            self._over.append(case)


def cases_of(entries: Iterable[JournalEntry], source: Source) -> list[Case]:
    cases = Cases(source)
    for entry in entries:
        cases.add(entry)
    return list(cases.drain())


def _case(
    numbers: tuple[Number, ...], parts: list[Facts], pack: Pack, lifetime: float
) -> Case | None:
    call = min([time for part in parts for time in part.calls], default=None)
    first, exercise = min(part.first for part in parts), min(part.exercise for part in parts)
    if first == exercise == inf:
        return None  # the journal no longer holds the partners' part of this case

    def value(name: str) -> Any:
        return next((part.values[name][3] for part in parts if name in part.values), None)

    _, verdict, grounds, protocol = max(
        (part.verdict for part in parts if part.verdict), default=(0, None, (), None)
    )
    if _nobody_to_rescue(parts, grounds, pack):
        verdict, grounds, protocol = None, (), None
    natures = [part.values["nature"] for part in parts if "nature" in part.values]
    bilans = [bilan for part in parts for bilan in part.bilans]
    sent = missions([move for part in parts for move in part.moves])
    _give_destinations(sent, parts)
    statements = sorted([one for part in parts for one in part.statements])
    return Case(
        numbers=numbers,
        start=call if call is not None else first if first != inf else exercise,
        called=call is not None,
        exercise=first == inf or (call is None and any(part.exercise_call for part in parts)),
        verdict=verdict,
        grounds=grounds,
        protocol=protocol,
        ignored=tuple({word for part in parts for word in part.ignored}),
        complaints=value("complaints") or (),
        code=value("code"),
        departure_code=value("departure_code"),
        commune=value("commune"),
        severe=max([severe for *_, severe in bilans if severe is not None], default=None),
        nature=max(natures)[3] if natures else None,
        missions=sent,
        statements=statements,
        spans=_spans(parts, call, sent, reflex=verdict is Verdict.REFLEX),
        breaches=[breach for part in parts for breach in part.breaches.values() if breach],
        alerts=_alerts(parts),
        clocks=_clocks(parts, statements, lifetime),
    )


def _nobody_to_rescue(parts: list[Facts], grounds: tuple[str, ...], pack: Pack) -> bool:
    """The gateway falls silent on a late `rescue: false`, so its last verdict no longer stands."""
    said = {part.values.get("rescue", (None,))[-1] for part in parts if part.calls}
    return (
        said == {False}
        and all(name in pack.grounds and pack.grounds[name].kind is Kind.PLACE for name in grounds)
        and not any(part.bilans for part in parts)
        and not any(one.said is Said.REQUEST for part in parts for one in part.statements)
    )


def _give_destinations(sent: list[Mission], parts: list[Facts]) -> None:
    """Where no outcome says where a unit went, the last decision on its victim does."""
    decided = sorted([one for part in parts for one in part.destinations])
    for mission in sent if decided else ():
        aboard = {v for part in parts for _, unit, v, _ in part.bilans if unit == mission.key}
        released = mission.times[Step.RELEASED] or inf
        named = [to for at, victim, to in decided if at <= released and victim in (aboard or {"1"})]
        mission.destination = mission.destination or (named[-1] if named else None)


def _spans(
    parts: list[Facts], call: float | None, sent: list[Mission], *, reflex: bool
) -> list[Span]:
    transfer = min([time for part in parts for time in part.transfers], default=None)
    found = list(spans.from_the_call(call, transfer, sent, reflex=reflex))
    for mission in sent:
        found += spans.of_a_mission(mission)
    if bilans := [bilan for part in parts for bilan in part.bilans]:
        arrivals = [(at, one.key) for one in sent if (at := one.times[Step.ON_SCENE]) is not None]
        by_unit = [(time, unit) for time, unit, _, _ in bilans]
        by_victim = [(time, victim) for time, _, victim, _ in bilans]
        replies = [reply for part in parts for reply in part.replies]
        found += spans.answered(Delay.ARRIVAL_TO_BILAN, arrivals, by_unit)
        found += spans.answered(Delay.BILAN_TO_REGULATION, by_victim, replies)
    return found


def _alerts(parts: list[Facts]) -> list[Alert]:
    """Each with what the rooms did about it, under whichever of the case's numbers."""
    alerts = [alert for part in parts for alert in part.alerts]
    for at, alert_id, side, shelved in sorted([one for part in parts for one in part.reactions]):
        raisings = [alert for alert in alerts if alert.alert_id == alert_id]
        for alert in [one for one in raisings if one.raised <= at][-1:] or raisings[:1]:
            if shelved:
                alert.shelved.add(side)
            else:
                alert.acknowledged.setdefault(side, max(0, at - alert.raised))
    return alerts


def _clocks(parts: list[Facts], statements: list[Statement], lifetime: float) -> dict[str, float]:
    agreed = {one.within for one in statements if one.said in (Said.REQUEST, Said.ANSWER)}
    longest: dict[str, float] = {}
    for part in parts:
        for deadline_id, (rule, allowed, ran) in part.clocks.items():
            # Left out: a deadline that the two sides set, and one that turned out not to be owed.
            if (rule == _BY_AGREEMENT and allowed in agreed) or (
                ran > allowed and not part.breaches.get(deadline_id)
            ):
                continue
            longest[rule] = max(longest.get(rule, 0), inf if ran >= lifetime else ran)
    return longest


_BY_AGREEMENT = "help_not_arrived"
"""The rule whose delay `arrive_within` replaces."""
