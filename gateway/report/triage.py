"""How the verdict on the call compares with the later bilan, tree by tree.

Over-triage is counted under each ground that fired. Under-triage is counted under each complaint
that was stated, since that is what opens a tree. A tree's row joins its ground and its complaint.
In a graded pack, the trees are its numbered protocols, and the call's code says which.
"""

from collections import Counter, defaultdict
from typing import Literal, NamedTuple

from gateway.engine.policy import Pack
from gateway.events import Verdict
from gateway.report.cases import Case
from gateway.report.model import Rate, Triage
from gateway.report.statistics import wilson
from gateway.report.wording import Wording

_KINDS = ("all", "tree", "ground", "complaint")


class _Row(NamedTuple):
    kind: Literal["all", "tree", "ground", "complaint"]
    name: str


_ALL = _Row("all", "all")
_UNSTATED = _Row("complaint", "unstated")


class TriageTally:
    def __init__(self, wording: Wording, min_count: int) -> None:
        self._wording = wording
        self._min_count = min_count
        self._labels = {row: wording.label("total", row.name) for row in (_ALL, _UNSTATED)}
        self._always = {_ALL}
        self._trees_of: dict[str, dict[str, list[_Row]]] = {}
        # For each row that has such a rate, its cases by whether the verdict was off.
        self._over: dict[_Row, Counter[bool]] = defaultdict(Counter, {_ALL: Counter()})
        self._under: dict[_Row, Counter[bool]] = defaultdict(Counter, {_ALL: Counter()})

    def add(self, case: Case, pack: Pack) -> None:
        trees = self._trees(pack)
        reflex = case.verdict is Verdict.REFLEX
        protocol = self._protocol(pack, case.code)
        if reflex and case.severe is not None:
            for row in (_ALL, *protocol, *(self._ground(pack, name) for name in case.grounds)):
                self._over[row][not case.severe] += 1
        if case.severe:
            # Only the pack's own words may name a row: any other complaint is free text.
            stated = [name for word in case.complaints if (name := pack.spell("complaints", word))]
            rows = {row for name in stated for row in trees.get(name) or [self._other(pack, name)]}
            for row in (_ALL, *(protocol or rows or [_UNSTATED])):
                self._under[row][not reflex] += 1

    def _trees(self, pack: Pack) -> dict[str, list[_Row]]:
        """By complaint. Each tree has its row, even if no call went through it."""
        if pack.digest not in self._trees_of:
            trees = self._trees_of[pack.digest] = {}
            for name, ground in pack.grounds.items():
                row = self._ground(pack, name)
                if row.kind == "tree":
                    self._always.add(row)
                    self._over.setdefault(row, Counter())
                if ground.complaint:
                    trees.setdefault(ground.complaint, []).append(row)
                    self._under.setdefault(row, Counter())
        return self._trees_of[pack.digest]

    def _ground(self, pack: Pack, name: str) -> _Row:
        ground = pack.grounds.get(name)
        row = _Row("tree" if ground and (ground.vital or ground.complaint) else "ground", name)
        self._labels.setdefault(row, self._wording.term(pack, name))
        return row

    def _protocol(self, pack: Pack, code: str | None) -> list[_Row]:
        number = pack.spell_code(code) if code else None
        if number not in pack.protocols:
            return []
        row = _Row("tree", number)
        self._labels.setdefault(row, self._wording.term(pack, number))
        self._over.setdefault(row, Counter())
        self._under.setdefault(row, Counter())
        return [row]

    def _other(self, pack: Pack, complaint: str) -> _Row:
        row = _Row("complaint", complaint)
        self._labels.setdefault(row, self._wording.term(pack, complaint, complaint=True))
        return row

    def _size(self, row: _Row) -> int:
        return sum(rates[row].total() for rates in (self._over, self._under) if row in rates)

    def rows(self) -> list[Triage]:
        shown = [
            row
            for row in {*self._over, *self._under}
            if row in self._always or self._size(row) >= self._min_count
        ]
        shown.sort(key=lambda row: (_KINDS.index(row.kind), -self._size(row), row.name))
        return [
            Triage(
                kind=row.kind,
                name=row.name,
                label=self._labels[row],
                over=self._rate(self._over.get(row)),
                under=self._rate(self._under.get(row)),
            )
            for row in shown
        ]

    def _rate(self, cases: Counter[bool] | None) -> Rate | None:
        if cases is None:
            return None
        count, total = cases[True], cases.total()
        if total < self._min_count:
            return Rate() if total else Rate(count=0, total=0)
        low, high = wilson(count, total)
        share, low, high = (round(value, 6) for value in (count / total, low, high))
        return Rate(count=count, total=total, share=share, low=low, high=high)
