"""What is owed in a case, kept up to date by running only the rules that an event bears on."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from operator import attrgetter

from gateway import events as ev
from gateway.engine import changes
from gateway.engine.case import Case
from gateway.engine.entries import first_since
from gateway.engine.evidence import sides_heard
from gateway.engine.instants import NEVER, from_seconds, to_datetime
from gateway.engine.missions import Unit
from gateway.engine.policy.rule_settings import RuleSettings, Scope
from gateway.engine.policy.territory import Hearing, Policy
from gateway.engine.rules import Obligation, Rule, rules_of
from gateway.engine.subjects import Touched, Victim
from gateway.events import DeadlineState, Owner, Severity, Side, derived_id

_by_due, _breached = attrgetter("due"), attrgetter("breached")
_CASE, _UNIT = Scope.CASE, Scope.UNIT  # An enum's members are slow to look up, in the hottest loop.


@dataclass(frozen=True, slots=True)
class InForce:
    """A rule as it applies to the cases of one pack and one set of partners."""

    rule: Rule
    settings: RuleSettings
    delay: int
    sides: frozenset[Side]
    """It is off for the calls and units of the other."""
    reference: str


@dataclass(slots=True, eq=False)
class Owed:
    by: InForce
    obligation: Obligation
    due: int
    stops_at: int
    """When it was met, or ceased to be owed."""
    seed: tuple[object, ...]
    """What its id derives from."""
    _id: str = ""

    @property
    def id(self) -> str:
        """Of the deadline, and of the alert if it comes to one. A link does not change it."""
        self._id = self._id or derived_id(*self.seed)
        return self._id

    @property
    def number(self) -> str:
        return self.obligation.cause.number

    @property
    def breached(self) -> bool:
        """Unless something is still to come before it is due."""
        return self.stops_at > self.due or self.by.rule.at_once

    @property
    def state(self) -> DeadlineState:
        if self.stops_at == NEVER:
            return DeadlineState.PENDING
        if self.stops_at < self.obligation.met_at:
            return DeadlineState.LIFTED
        return DeadlineState.MET_LATE if self.breached else DeadlineState.MET

    @property
    def owner(self) -> Owner:
        return self.by.rule.owner or Owner(self.obligation.side or self.obligation.cause.side)

    @property
    def severity(self) -> Severity:
        settings = self.by.settings
        return (self.obligation.minor and settings.minor_severity) or settings.severity

    def update(self, policy: Policy, now: int, cause: str, *, standing: bool) -> ev.DeadlineUpdated:
        state, zone = self.state if standing else DeadlineState.LIFTED, policy.zone
        met = state is DeadlineState.MET or state is DeadlineState.MET_LATE
        return ev.DeadlineUpdated(
            id=derived_id(self.id, cause),
            case_id=self.number,
            time=to_datetime(now, zone),
            deadline_id=self.id,
            rule=self.by.rule.name,
            subject=self.obligation.subject,
            state=state,
            since=to_datetime(self.obligation.cause.time, zone),
            due=to_datetime(self.due, zone),
            met_at=to_datetime(self.obligation.met_at, zone) if met else None,
            reference=self.by.reference,
        )


Change = tuple[Owed, bool, bool]
"""A deadline; whether it stands, or turns out never to have been owed; and whether its clock
started, stopped or started again."""


class Deadlines:
    def __init__(self, case: Case) -> None:
        self._case = case
        self._owed: dict[tuple[str, str | None], dict[tuple[object, ...], Owed]] = {}
        self.broken: set[str] = set()
        """The rules that have thrown: what they do not find proves nothing."""

    def __iter__(self) -> Iterator[Owed]:
        for scope in self._owed.values():
            yield from scope.values()

    def of(self, rule: str) -> Iterator[Owed]:
        """For a rule on the whole case."""
        return iter(self._owed.get((rule, None), {}).values())

    def review(self, touched: Touched) -> list[Change]:
        case = self._case
        found: list[Change] = []
        everything = touched.changes & changes.EVERYTHING
        changed = -1 if everything else touched.changes
        latest = touched.latest and not everything
        subjects = case if everything else touched
        for by, only_if_owed in _reading(case.hearing, changed, case.seen, latest):
            name, scope = by.rule.name, by.rule.scope
            if scope is _CASE:
                if not only_if_owed or self._is_owed((name, None)):
                    self._run(by, None, found)
                continue
            for key, about in (subjects.units if scope is _UNIT else subjects.victims).items():
                if not only_if_owed or self._is_owed((name, key)):
                    self._run(by, about, found)
        if everything:  # another partner has come in, and it may not be able to send as much
            running = {by.rule.name for by in _in_force(case.hearing)}
            for off in [one for one in self._owed if one[0] not in running]:
                found += ((gone, False, True) for gone in self._owed.pop(off).values())
        return found

    def _is_owed(self, scope: tuple[str, str | None]) -> bool:
        return scope in self._owed and any(map(_breached, self._owed[scope].values()))

    def _run(self, by: InForce, about: Unit | Victim | None, found: list[Change]) -> None:
        case, rule = self._case, by.rule
        try:
            obligations = list(
                rule.check(case, by.settings, about) if about else rule.check(case, by.settings)
            )
        except Exception as error:
            # What it found last time stands, and the other rules still run.
            case.failures.append((rule.name, error))
            self.broken.add(rule.name)
            return
        scope = rule.name, about.key if about else None
        if not obligations and scope not in self._owed:
            return

        before, after = self._owed.pop(scope, {}), {}
        for owed in self._owing(by, about, obligations):
            old = before.pop(owed.seed, None)
            if old is None:
                after[owed.seed] = owed
                found.append((owed, True, True))
                continue
            after[owed.seed] = old
            if old.obligation != owed.obligation:
                moved = old.stops_at != owed.stops_at or old.state is not owed.state
                old.obligation, old.stops_at = owed.obligation, owed.stops_at
                found.append((old, True, moved))
        for gone in before.values():
            found.append((gone, False, True))
        if after:
            self._owed[scope] = after

    def _owing(
        self, by: InForce, about: Unit | Victim | None, obligations: list[Obligation]
    ) -> Iterable[Owed]:
        case, rule = self._case, by.rule
        owing: dict[tuple[object, ...], Owed] = {}
        # A cancellation ends what was owed by then, except to a victim who has a bilan.
        spared = isinstance(about, Victim) and about.bilans
        cancellations = None if spared else case.closures.cancellations
        for one in obligations:
            cause = one.cause
            if (one.side or cause.side) not in by.sides:
                continue
            if cancellations and not one.outlives_cancellation:
                one.ended_at = min(one.ended_at, first_since(cancellations, cause.time))
            due = one.due or cause.time + by.delay
            stops_at = one.met_at if one.met_at < one.ended_at else one.ended_at
            if stops_at <= due and not (rule.at_once or case.policy.tells_deadlines):
                continue
            # The id takes a name as the cause spells it, which no other event can change.
            name = about.spelling(cause) if about else one.subject
            if about:
                one.subject = about.name
            one.minor = one.minor and by.settings.minor_severity is not None
            tag = (one.variant if rule.at_once else "") + "minor" * one.minor
            seed = case.policy.territory, cause.number, rule.name, name, due, tag
            if seed not in owing or owing[seed].stops_at < stops_at:
                owing[seed] = Owed(by, one, due, stops_at, seed)
        return _oldest(owing.values()) if rule.one_at_a_time and len(owing) > 1 else owing.values()


def _oldest(owing: Iterable[Owed]) -> list[Owed]:
    """Without each one that an older one, as grave and to the same room, outlasts."""
    kept = []
    covered_until: dict[tuple[object, ...], int] = {}
    for owed in sorted(owing, key=_by_due):
        to, minor = (owed.obligation.subject, owed.owner), owed.obligation.minor
        if all(owed.stops_at > covered_until.get((to, lesser), -1) for lesser in {False, minor}):
            covered_until[to, minor] = owed.stops_at
            kept.append(owed)
    return kept


@lru_cache(maxsize=256)
def _in_force(hearing: Hearing) -> list[InForce]:
    pack, found = hearing.policy.pack, []
    for name, rule in rules_of(pack).items():
        settings = pack.rules[name]
        if settings.enabled and (sides := sides_heard(hearing, rule)):
            delay = from_seconds(settings.delay)
            found.append(InForce(rule, settings, delay, sides, settings.reference))
    return found


@lru_cache(maxsize=16384)
def _reading(hearing: Hearing, changed: int, seen: int, latest: bool) -> list[tuple[InForce, bool]]:
    """The rules that these changes bear on, and whether only where something is still owed."""
    return [
        (by, latest and not by.rule.reads & changed)
        for by in _in_force(hearing)
        if (by.rule.reads | by.rule.met_by) & changed and by.rule.after & seen
    ]
