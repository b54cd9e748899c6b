"""The cases of one partition: which are in memory, which wake next, and what must be stored.

Only recently active cases are kept folded. The others stay as bytes and are folded again on demand.
"""

import zlib
from collections import Counter, OrderedDict, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from operator import attrgetter

from gateway.cases.agenda import Agenda
from gateway.cases.folded import FoldedCase, standing
from gateway.cases.stored import (
    VERSION,
    Note,
    Statement,
    Step,
    StoredCase,
    StoredNumber,
    check_version,
    has_note,
    in_order,
    latest_marks,
)
from gateway.config import Partner
from gateway.engine.policy import Pack
from gateway.engine.policy.territory import Policy
from gateway.log.numbering import Number

FOLDED_CASES = 6_000
_PACK = b"pack\0"
"""A state record holds each pack in use: version (1 byte), then its JSON, deflated."""
_CASE = b"case\0"


class CaseStore:
    def __init__(
        self,
        policies: Mapping[str, Policy],
        partners: Mapping[str, Partner],
        lifetime: int,
        *,
        stored: bool,
    ) -> None:
        self.partners = partners
        self._current = policies
        self._stored = stored
        self._packs = {policy.pack.digest: policy.pack for policy in policies.values()}
        self._policies = {(name, policy.pack.digest): policy for name, policy in policies.items()}
        self._named: dict[bool, dict[str, list[StoredNumber]]] = {False: {}, True: {}}
        self._folded: OrderedDict[StoredCase, FoldedCase] = OrderedDict()
        self.timers = Agenda(attrgetter("wake"))
        self.expiries = Agenda(lambda case: case.news + lifetime)
        self._unsaved: dict[StoredNumber, None] = {}
        self._writes: dict[bytes, bytes | None] = {}
        self._saved_packs: set[str] = set()
        self._counted: dict[StoredCase, tuple[tuple[str, str, str], ...]] = {}
        self.open_alerts: Counter[tuple[str, str, str]] = Counter()
        self.counts: Counter[str] = Counter()

    def named(self, case_id: str, exercise: bool) -> Sequence[StoredNumber]:
        """Two territories, or two partners, may use the same id for different cases."""
        return self._named[exercise].get(case_id, ())

    def find(self, number: Number, exercise: bool) -> StoredNumber | None:
        for one in self._named[exercise].get(number.case_id, ()):
            if one.number == number:
                return one
        return None

    def numbers(self) -> Iterator[StoredNumber]:
        return (one for named in self._named.values() for same in named.values() for one in same)

    def begin(self, number: Number, exercise: bool, now: int) -> StoredNumber:
        stored = StoredNumber(number, exercise, self._current[number.territory].pack.digest)
        self._index(stored)
        self._open(StoredCase((stored,), now))
        return stored

    def policy(self, lead: StoredNumber) -> Policy:
        key = territory, pack = lead.number.territory, lead.pack
        if key not in self._policies:
            self._policies[key] = replace(self._current[territory], pack=self._packs[pack])
        return self._policies[key]

    def fold(self, case: StoredCase) -> FoldedCase:
        if folded := self._folded.get(case):
            self._folded.move_to_end(case)
            return folded
        return self._keep(FoldedCase(case, self.policy(case.numbers[0]), self.partners))

    def unfold(self, case: StoredCase) -> None:
        """Forget what is in memory beyond the recorded steps."""
        self._folded.pop(case, None)

    def changed(self, case: StoredCase) -> None:
        """Call after adding steps."""
        self.timers.place(case)
        if self._stored:
            self._unsaved.update(dict.fromkeys(case.numbers))
            self._count_alerts(case, case.standing)

    def note(self, number: StoredNumber, note: Note) -> None:
        number.case.add(number, note)
        self.changed(number.case)

    def state(self, one: StoredNumber, other: StoredNumber, statement: Statement) -> None:
        """Both numbers keep it, so that it lapses when either expires."""
        one.links[other] = other.links[one] = statement
        self.note(one, {"link": (other.number, statement)})
        self.note(other, {"link": (one.number, statement)})

    def replace(self, before: Iterable[StoredCase], after: Iterable[FoldedCase]) -> None:
        for case in before:
            self._close(case)
        for folded in after:
            self._open(self._keep(folded).stored)

    def remove(self, case: StoredCase) -> None:
        self._close(case)
        for number in case.numbers:
            number.namesakes.remove(number)
            self._renumber(number.namesakes)
            if not number.namesakes:
                del self._named[number.exercise][number.number.case_id]
            for other in number.links:
                del other.links[number]
            self._unsaved.pop(number, None)
            self._writes |= dict.fromkeys(number.keys(0, number.saved))
            # Nothing is left in a cycle, for the collector to find.
            number.links, number.steps = {}, []
        case.numbers = ()

    def writes(self) -> Iterator[tuple[bytes, bytes | None]]:
        writes, self._writes = self._writes, {}
        yield from writes.items()
        for number in self._unsaved:
            if number.pack not in self._saved_packs:
                self._saved_packs.add(number.pack)
                content = zlib.compress(self._packs[number.pack].to_json().encode())
                yield _PACK + number.pack.encode(), bytes([VERSION]) + content
            start, number.saved = number.saved, len(number.steps)
            yield from zip(number.keys(start, number.saved), number.encode(start), strict=True)
        self._unsaved.clear()

    def forget_saved(self) -> None:
        self._saved_packs.clear()
        for number in self.numbers():
            number.saved = 0
            self._unsaved[number] = None

    def restore(self, state: Mapping[bytes, bytes]) -> None:
        """Cases of a territory that is no longer configured stay stored, and are left alone."""
        values: dict[bytes, dict[int, bytes]] = defaultdict(dict)
        for key, value in state.items():
            if key.startswith(_PACK):
                check_version(value)
                digest = key.removeprefix(_PACK).decode()
                self._saved_packs.add(digest)
                if digest not in self._packs:
                    self._packs[digest] = Pack.model_validate_json(zlib.decompress(value[1:]))
            elif key.startswith(_CASE):
                prefix, _, step = key.rpartition(b"\0")
                values[prefix][int(step)] = value
        noted: dict[StoredNumber, list[Step]] = {}
        unused = set(self._saved_packs)
        for prefix in sorted(values):
            # A reader that races with compaction may see the tail of a case that has expired.
            if 0 in (numbered := values.pop(prefix)):
                ordered = [numbered[step] for step in sorted(numbered)]
                steps = list(map(Step.decode, [*filter(has_note, ordered[:-1]), ordered[-1]]))
                number = StoredNumber.restored(prefix, steps[0].note["pack"], ordered)
                unused.discard(number.pack)
                if number.number.territory in self._current:
                    self._index(number)
                    noted[number] = steps
        self._relink(noted)
        self._saved_packs -= unused
        self._writes |= dict.fromkeys(_PACK + digest.encode() for digest in unused)

    def _relink(self, noted: Mapping[StoredNumber, list[Step]]) -> None:
        members: dict[StoredNumber, list[StoredNumber]] = defaultdict(list)
        for number, steps in noted.items():
            lead = number
            for note in (step.note for step in steps):
                if "lead" in note:
                    lead = self.find(Number(*note["lead"]), number.exercise) or number
                if "suggested" in note:
                    number.suggested += (Number(*note["suggested"]),)
                if "link" in note and (
                    other := self.find(Number(*note["link"][0]), number.exercise)
                ):
                    number.links[other] = Statement(*note["link"][1])
            members[lead].append(number)
        for number in noted:
            for other in [other for other in number.links if number not in other.links]:
                del number.links[other]  # it was said of an earlier case of that number
        for lead, numbers in members.items():
            steps = [step for number in numbers for step in noted[number]]
            last = max((noted[number][-1] for number in numbers), key=attrgetter("turn"))
            case = StoredCase(in_order(lead, numbers), last.news, last.wake, last.turn)
            case.standing = standing(case.territory, latest_marks(steps))
            self._open(case)

    def _index(self, number: StoredNumber) -> None:
        number.namesakes = self._named[number.exercise].setdefault(number.number.case_id, [])
        self._renumber(number.namesakes)
        number.namesakes.append(number)

    def _renumber(self, namesakes: Iterable[StoredNumber]) -> None:
        if self._folded:
            for folded in filter(None, (self._folded.get(one.case) for one in namesakes)):
                folded.audience.namesakes_changed()

    def _keep(self, folded: FoldedCase) -> FoldedCase:
        self._folded[folded.stored] = folded
        if len(self._folded) > FOLDED_CASES:
            for number in self._folded.popitem(last=False)[0].numbers:
                number.encode()
        return folded

    def _open(self, case: StoredCase) -> None:
        for number in case.numbers:
            number.case = case
        self.counts[case.territory] += not case.numbers[0].exercise
        self._count_alerts(case, case.standing)
        self.timers.place(case)
        self.expiries.place(case)

    def _close(self, case: StoredCase) -> None:
        self.counts[case.territory] -= not case.numbers[0].exercise
        self._count_alerts(case, ())
        self.timers.discard(case)
        self.expiries.discard(case)
        self.unfold(case)

    def _count_alerts(self, case: StoredCase, alerts: tuple[tuple[str, str, str], ...]) -> None:
        if alerts is not self._counted.get(case, ()):
            self.open_alerts.subtract(self._counted.pop(case, ()))
            self.open_alerts.update(alerts)
            if alerts:
                self._counted[case] = alerts
