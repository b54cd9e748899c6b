"""A call's answers as a pack's conditions see them."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from gateway.engine.policy import Pack
from gateway.engine.policy.conditions import Condition, Truth
from gateway.engine.triage.answers import MOTIVE, Answers, distinct
from gateway.events import Verdict


@dataclass(slots=True)
class Reading:
    """Grounds and verdict are set once they are known."""

    pack: Pack
    answers: Answers
    grounds: tuple[str, ...] | None = None
    verdict: Verdict | None = None
    granted: Collection[str] = ()
    """The findings and conditions that a stated criterion stands for."""
    code: str | None = field(init=False)
    """As the pack spells it; None if the pack does not know it."""

    def __post_init__(self) -> None:
        code = self.answers.code
        self.code = self.pack.spell_code(code) if code else None

    @property
    def place(self) -> str | None:
        return self.answers.place if self.answers.place in self.pack.places else None

    def finding(self, name: str) -> Truth:
        if name in self.granted:
            return True
        answer = self.answers.findings.get(name)
        if answer is not None:
            return answer
        finding = self.pack.findings[name]
        if finding.implied_by and self.answers.findings.get(finding.implied_by):
            return True
        closing = self.pack.closing_finding
        closed = closing and not finding.vital and self.answers.findings.get(closing)
        return False if finding.volunteered or closed else None

    def named(self, name: str) -> Condition | None:
        return None if name in self.granted else self.pack.conditions.get(name)

    def number(self, name: str) -> float | None:
        if name == "age":
            return self.answers.age
        return self.answers.victims if name == "victims" else self.answers.measures.get(name)

    def values(self, field: str) -> Collection[str] | None:
        match field:
            case "place":
                return (self.place,) if self.place else None
            case "complaint":
                return self.answers.complaints
            case "code":
                return (self.code,) if self.code else ()
            case "ground":
                return self.grounds
        return (self.verdict,) if self.verdict else None

    def meets(self, condition: Condition | None) -> bool:
        """Known to hold: open is not enough."""
        return condition is not None and condition.holds(self) is True

    def facts(self, condition: Condition) -> list[str]:
        """The answers that decided it, as name=value."""
        answered = ((atom.name, atom.answer(self)) for atom in condition.reasons(self))
        return [f"{name}={answer}" for name, answer in answered if answer is not None]

    def assumed(self, facts: Iterable[str]) -> tuple[str, ...]:
        """Of the findings behind these facts and the vital ones, those that nobody answered."""
        pack = self.pack
        names = (*(fact.partition("=")[0] for fact in facts), *pack.vital_findings)
        unanswered = (n for n in names if n in pack.findings and self._answer(n) is None)
        return distinct(name for name in unanswered if self.finding(name) is not None)

    def _answer(self, finding: str) -> Truth:
        return self.answers.findings.get(finding)

    def questions(self, condition: Condition) -> list[str]:
        """What must still be asked to decide it."""
        if condition.holds(self) is not None:
            return []
        return [atom.name for atom in condition.reasons(self)]

    def vital_questions(self) -> list[str]:
        """The vital findings that are open, and those that the other answers call for."""
        vital = [name for name in self.pack.vital_findings if self.finding(name) is None]
        prompted = self.pack.prompted_findings.items()
        return vital + [n for n, when in prompted if self._answer(n) is None and self.meets(when)]

    def to_repeat(self, conditions: Iterable[Condition]) -> list[str]:
        """The unread answers that could have decided one of these, to ask again."""
        if not self.answers.unread:
            return []
        pack, doubted = self.pack, self.answers.doubted()
        names = [
            name
            for condition in conditions
            for name in pack.names_in(condition)
            if name in doubted and name not in MOTIVE and self._could_decide(name, condition)
        ]
        names += (name for name in pack.vital_findings if name in doubted)
        motive = "complaints" if pack.complaints else "code"
        return names if doubted.isdisjoint(MOTIVE) else [*names, motive]

    def _could_decide(self, name: str, condition: Condition) -> bool:
        if name not in self.pack.findings:
            return True
        tried = ({**self.answers.findings, name: answer} for answer in (True, False))
        yes, no = (Reading(self.pack, replace(self.answers, findings=given)) for given in tried)
        return condition.holds(yes) is not condition.holds(no)

    def nobody_to_rescue(self, place_grounds: Sequence[str] = ()) -> bool:
        """`rescue: false`, and no ground or vital answer that says otherwise."""
        if self.answers.rescue is not False or len(self.grounds or ()) > len(place_grounds):
            return False
        doubted = self.answers.doubted()
        return not any(self._answer(n) is False or n in doubted for n in self.pack.vital_signs)

    def advice(self, named: Sequence[str] = ()) -> tuple[str, ...]:
        """In the order to read it. `named` is what the grounds bring."""
        entries = self.pack.advice
        held = (*named, *(name for name, entry in entries.items() if self.meets(entry.when)))
        given = [name for name in distinct(held) if not self.meets(entries[name].except_when)]
        given = [name for name in given if not entries[name].last_resort] or given
        return distinct(
            entries[n].text for n in sorted(given, key=self.pack.advice_ranks.__getitem__)
        )

    def instructions(self) -> Iterator[str]:
        return (entry.text for entry in self.pack.instructions.values() if self.meets(entry.when))

    def ignored(self) -> tuple[str, ...]:
        """The names in the call that the pack does not know, and what could not be read."""
        pack, answers = self.pack, self.answers
        return distinct(
            (
                *answers.unknown_fields,
                *([answers.place] if answers.place and not self.place else ()),
                *(name for name in answers.complaints if name not in pack.complaints),
                *sorted(answers.findings.keys() - pack.findings.keys()),
                *sorted(answers.measures.keys() - pack.measures.keys()),
                *(n for n in answers.grounds if not pack.knows_ground(n)),
                *([answers.code] if answers.code and not self.code else ()),
                *answers.unread,
            )
        )
