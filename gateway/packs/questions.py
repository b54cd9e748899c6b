"""The questions that a verdict leaves open, in the words of the pack and in the order to ask."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from typing import Literal, NamedTuple

from gateway.engine.policy import Pack
from gateway.engine.policy.pack import Kind
from gateway.engine.triage import Answers, Assessment, assess
from gateway.events import CallUpdated, Verdict

_FIELDS = {
    "place": "Où se trouve la victime ?",
    "complaints": "Que se passe-t-il ?",
    "code": "Que se passe-t-il ?",
    "age": "Quel âge a la victime, en années ?",
    "victims": "Combien y a-t-il de victimes ?",
}


@dataclass(frozen=True, slots=True)
class Question:
    name: str
    text: str
    kind: Literal["finding", "measure", "number", "choice"]
    """A finding is answered yes or no. A number or a choice is the call's field `name`."""
    options: Mapping[str, str] = field(default_factory=dict)
    """Of a choice: each label by its name."""

    def answered(self, answers: Answers, value: bool | float | str) -> Answers:
        """Raises ValidationError for a value that a call could not carry."""
        given: dict[str, object] = {self.name: (value,) if self.name == "complaints" else value}
        if self.kind in ("finding", "measure"):
            given = {f"{self.kind}s": given}
        return with_fields(answers, given)


class Check(NamedTuple):
    field: Literal["findings", "grounds"]
    name: str
    label: str

    def applied(self, answers: Answers) -> Answers:
        if self.field == "grounds":
            return replace(answers, grounds=(*answers.grounds, self.name))
        return replace(answers, findings={**answers.findings, self.name: True})


def with_fields(answers: Answers, fields: Mapping[str, object]) -> Answers:
    """As after a `call.updated` with these fields. Raises ValidationError."""
    header = {"id": "-", "case_id": "-", "source": "-", "time": datetime.now(UTC)}
    return answers.updated(CallUpdated.model_validate({**header, **fields}))


def question(pack: Pack, name: str) -> Question:
    """The one that goes with a name of `ask`."""
    if name in pack.findings:
        return Question(name, pack.findings[name].question, "finding")
    if name in pack.measures:
        return Question(name, pack.measures[name].question, "measure")
    if name in ("age", "victims"):
        return Question(name, _FIELDS[name], "number")
    choices = {"place": pack.places, "complaints": pack.complaints}.get(name)
    labelled = choices if choices is not None else pack.protocols or pack.codes
    return Question(name, _FIELDS[name], "choice", {k: v.label for k, v in labelled.items()})


def next_question(pack: Pack, answers: Answers, skipped: Collection[str] = ()) -> Question | None:
    """Vital ones first, and none once no answer could add to the help that is sent.

    `skipped` are those that the caller could not answer. Show a `reflex` verdict before asking on:
    what is asked after it only refines the advice or raises the level.
    """
    names = _to_ask(pack, answers, assess(pack, answers))
    return next((question(pack, name) for name in names if name not in skipped), None)


def _to_ask(pack: Pack, answers: Answers, result: Assessment) -> Iterator[str]:
    """What the call is about comes right after the vital questions: it chooses the rest."""
    vital = {*pack.vital_findings, *pack.prompted_findings}
    if any(pack.grounds[name].vital for name in result.grounds if name in pack.grounds):
        # Help has left. What remains is to tell resuscitation from the recovery position.
        yield from (name for name in result.ask if name in vital)
        return
    yield from (name for name in result.ask if name in pack.vital_signs)
    if not pack.graded:
        yield from (name for name in result.ask if name in vital)
    if "code" in result.ask:
        yield "code"
    elif pack.complaints and not (answers.complaints or answers.code or result.grounds):
        yield "complaints"
    yield from result.ask


def last_checks(pack: Pack, answers: Answers) -> list[Check]:
    """What is never asked, yet would send help.

    An operator goes over them before settling for a verdict that sends nobody.
    """
    checks = [
        Check("grounds", name, ground.label)
        for name, ground in pack.grounds.items()
        if not ground.when and ground.kind is not Kind.PLACE
    ]
    for name, finding in pack.findings.items():
        if finding.volunteered and name not in answers.findings and name != pack.closing_finding:
            check = Check("findings", name, finding.question)
            if assess(pack, check.applied(answers)).verdict is Verdict.REFLEX:
                checks.append(check)
    return checks
