"""What is known of a call, and how a pack reads it."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import TypeVar

from gateway import limits
from gateway.engine.policy import Pack
from gateway.engine.policy.conditions import Condition, Truth
from gateway.events import Call, Verdict

T = TypeVar("T")

_MOST_UNKNOWN = 200
"""Names of each kind. Updates add up, and a verdict too large for the log would stop it."""


@dataclass(frozen=True, slots=True)
class Answers:
    place: str | None = None
    complaints: tuple[str, ...] = ()
    findings: Mapping[str, bool | None] = field(default_factory=dict)
    measures: Mapping[str, float | None] = field(default_factory=dict)
    grounds: tuple[str, ...] = ()
    code: str | None = None
    age: float | None = None
    victims: int | None = None
    unknown_fields: tuple[str, ...] = ()

    def updated(self, call: Call) -> "Answers":
        """A later value replaces an earlier one; findings and measures, key by key."""
        return Answers(
            call.place or self.place,
            _later(self.complaints, call.complaints),
            {**self.findings, **call.findings} if call.findings else self.findings,
            {**self.measures, **call.measures} if call.measures else self.measures,
            _later(self.grounds, call.grounds),
            call.code or self.code,
            _later(self.age, call.age),
            _later(self.victims, call.victims),
            distinct((*self.unknown_fields, *sorted(call.model_extra or ()))),
        )

    def bounded(self, pack: Pack) -> "Answers":
        """With all that the pack can read, and only so many names that it cannot."""
        if not self.unknown_fields and len(self.findings) + len(self.measures) <= _MOST_UNKNOWN:
            return self
        fields = self.unknown_fields[:_MOST_UNKNOWN]
        return replace(
            self,
            findings=_bounded(self.findings, pack.findings),
            measures=_bounded(self.measures, pack.measures),
            unknown_fields=distinct(name[: limits.NAME_LENGTH] for name in fields),
        )


def _bounded(answers: Mapping[str, T], known: Collection[str]) -> Mapping[str, T]:
    excess = set(sorted(name for name in answers if name not in known)[_MOST_UNKNOWN:])
    return {name: answer for name, answer in answers.items() if name not in excess}


def _later(earlier: T, later: T | None) -> T:
    return earlier if later is None else later


def distinct(items: Iterable[T]) -> tuple[T, ...]:
    return tuple(dict.fromkeys(items))


@dataclass(slots=True)
class Reading:
    """Answers as a pack's conditions see them. Grounds and verdict are set once they are known."""

    pack: Pack
    answers: Answers
    grounds: tuple[str, ...] | None = None
    verdict: Verdict | None = None
    code: str | None = field(init=False)
    """As the pack spells it; None if the pack does not know it."""

    def __post_init__(self) -> None:
        code = self.answers.code
        self.code = self.pack.spell_code(code) if code else None

    @property
    def place(self) -> str | None:
        return self.answers.place if self.answers.place in self.pack.places else None

    def finding(self, name: str) -> Truth:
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
        return self.pack.conditions.get(name)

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

    def questions(self, condition: Condition) -> list[str]:
        """What must still be asked to decide it."""
        if condition.holds(self) is not None:
            return []
        return [atom.name for atom in condition.reasons(self)]

    def ignored(self) -> tuple[str, ...]:
        """The names in the call that the pack does not know."""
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
            )
        )
