"""A protocol pack, once its files are read and what it extends is merged in."""

import re
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from gateway.engine.policy.conditions import Condition, When, Within, conditions_in
from gateway.engine.policy.entries import Cited, Strict, Wording
from gateway.engine.policy.grading import (
    Criterion,
    Fallback,
    Level,
    Protocol,
    Resource,
    Row,
    Table,
    rows_of,
)
from gateway.engine.policy.rule_settings import Bilans, Ladder, RuleSettings, Units
from gateway.engine.policy.spelling import plain, spellings
from gateway.events import Nature, Service, Verdict, derived_id
from gateway.events.base import Word, YesNo


class Label(Strict):
    """A word of the vocabulary. It decides nothing by itself, so it cites nothing."""

    label: str
    keywords: tuple[str, ...] = ()


class Finding(Cited):
    question: str
    vital: YesNo = Field(False, description="Asked in every call until it is answered.")
    volunteered: YesNo = Field(False, description="Never asked: absent counts as no.")
    implied_by: str | None = Field(None, description="If absent, true when that finding is true.")
    asked_when: When | None = Field(None, description="Asked as a vital one while this holds.")
    keywords: tuple[str, ...] = ()


def _decimal_comma(value: object) -> object:
    return value.replace(",", ".") if isinstance(value, str) else value


class Measure(Cited):
    """A value beyond its bounds is taken for a slip, and counts as unread."""

    question: str
    keywords: tuple[str, ...] = ()
    min: Annotated[float, BeforeValidator(_decimal_comma)] | None = None
    max: Annotated[float, BeforeValidator(_decimal_comma)] | None = None


class Kind(Word):
    CLINICAL = "clinical"
    CIRCUMSTANCE = "circumstance"
    PLACE = "place"
    OTHER = "other"


class Ground(Cited):
    """A reason for a reflex departure. With no `when`, it holds only if it is stated."""

    label: str
    kind: Kind = Kind.OTHER
    keywords: tuple[str, ...] = ()
    when: When | None = None
    also_when: When | None = Field(None, description="Widens the ground, and asks nothing.")
    vital: YesNo = Field(False, description="Its tree is asked in every call.")
    complaint: str | None = Field(None, description="Its tree is asked for this complaint.")
    advice: tuple[str, ...] = ()
    units: tuple[str, ...] = ()


class CodeList(Cited):
    label: str
    verdict: Verdict = Field(description="reflex makes each code a ground; else, with no ground.")
    sets_aside_place: YesNo = False
    owes_transfer: YesNo = Field(True, description="If not, only a ground makes one owed.")


class Code(Cited):
    label: str
    list: str
    grounds: tuple[str, ...] = Field((), description="The grounds that it also states.")
    units: tuple[str, ...] = ()
    keywords: tuple[str, ...] = ()
    nature: Nature | None = Field(None, description="What the job is, for the carence ledger.")


class Referral(Cited):
    """Another service must be told; with `refer`, it takes the call when no ground holds."""

    label: str
    when: When
    notify: Service
    refer: YesNo = False


class Step(Word):
    """The order in which advice is read aloud."""

    SAFETY = "safety"
    FREEING = "freeing"
    RESUSCITATION = "resuscitation"
    POSITION = "position"
    CARE = "care"


class Advice(Cited):
    """First aid for the caller. Given with the grounds that name it, or `when` it holds."""

    text: str
    when: When | None = None
    except_when: When | None = Field(None, description="Never given while this holds.")
    step: Step | None = Field(None, description="Without one, it comes last.")
    last_resort: YesNo = Field(False, description="Given only if no other advice is.")


class Instruction(Cited):
    """A step of the procedure for operators or crews. Shown in the verdict `when` it holds."""

    text: str
    when: When | None = None


class Pack(Strict):
    format: Annotated[Literal[1], BeforeValidator(lambda value: 1 if value == "1" else value)]
    name: str = Field(pattern=r"^[A-Za-z0-9][A-Za-z0-9._-]*$")
    version: str
    title: str
    extends: str | None = None
    country: str = Field(description="A pack of country `fr` must keep the national minimum.")
    sources: dict[str, str] = Field({}, description="Short name in references: full title.")
    reads_labels: YesNo = Field(
        False,
        description="A call may give a label or a keyword for a name. On in a pack read from "
        "files; off in one that 0.1.0 stored, so that its open cases keep their reading.",
    )

    places: dict[str, Label]
    complaints: dict[str, Label] = {}
    findings: dict[str, Finding] = {}
    measures: dict[str, Measure] = {}
    conditions: dict[str, When] = {}
    grounds: dict[str, Ground] = {}
    lists: dict[str, CodeList] = {}
    codes: dict[str, Code] = {}
    referrals: dict[str, Referral] = {}
    advice: dict[str, Advice] = {}
    instructions: dict[str, Instruction] = {}
    verdicts: dict[Verdict, Cited] = Field({}, description="Cited when no other entry decides.")

    # A graded pack has these instead of grounds, lists and codes.
    levels: dict[int, Level] = {}
    resources: dict[str, Resource] = {}
    general: dict[str, Table] = Field({}, description="The tables that apply to every call.")
    protocols: dict[str, Protocol] = Field({}, description="By number: the call's `code`.")
    fallback: Fallback | None = None
    closing_finding: str | None = Field(
        None, description="When it is true, an unanswered finding counts as no, unless it is vital."
    )

    units: Units
    bilans: Bilans = Bilans()
    roles: dict[str, Wording] = Field({}, description="Whom an alert can be escalated to.")
    escalation: Ladder | None = None
    rules: dict[str, RuleSettings] = {}

    def to_json(self) -> str:
        return self.model_dump_json(exclude_defaults=True, by_alias=True)

    @cached_property
    def digest(self) -> str:
        """Changes with the content, even if nobody thought of changing `version`."""
        return derived_id(self.to_json())

    @cached_property
    def code_names(self) -> dict[str, str]:
        """Each code as the pack spells it, by its lower case."""
        return {code.lower(): code for code in self.codes}

    def find_code(self, code: str) -> str | None:
        """The code or protocol that was meant: 11, 011 and a spreadsheet's 11.0 are the same."""
        return self.code_names.get(code.lower()) or self._protocol_names.get(_bare(code))

    def spell_code(self, code: str) -> str | None:
        """The same, or the one that a label or a keyword stands for."""
        return self.find_code(code) or self.spell("protocols" if self.graded else "codes", code)

    def spell(self, section: str, word: str) -> str | None:
        """The name of the entry of that section that a word stands for, if there is just one."""
        entries = getattr(self, section)
        if word in entries or not self.reads_labels:
            return word if word in entries else None
        if section not in self._spellings:
            self._spellings[section] = spellings({n: _words(e) for n, e in entries.items()})
        return self._spellings[section].get(plain(word))

    @cached_property
    def _spellings(self) -> dict[str, dict[str, str]]:
        """By section, each made when a call first needs it."""
        return {}

    @cached_property
    def _protocol_names(self) -> dict[str, str]:
        return {_bare(number): number for number in self.protocols}

    @cached_property
    def ground_names(self) -> frozenset[str]:
        """What a call may state in `grounds`."""
        return frozenset((*self.grounds, *self.code_names, *self.rows))

    def knows_ground(self, name: str) -> bool:
        return name in self.ground_names

    def is_plausible(self, name: str, value: float | None) -> bool:
        measure = self.measures.get(name)
        if measure is None or value is None:
            return True
        too_low = measure.min is not None and value < measure.min
        return not (too_low or (measure.max is not None and value > measure.max))

    def names_in(self, condition: Condition) -> Iterator[str]:
        """The findings, measures and fields that it looks at, through any named condition."""
        for atom in condition.atoms():
            named = self.conditions.get(atom.name)
            yield from self.names_in(named) if named else (atom.name,)

    @property
    def graded(self) -> bool:
        return bool(self.levels)

    @cached_property
    def rows(self) -> dict[str, Row]:
        """Every criterion by its name as a ground, the general ones first."""
        tables = {None: self.general} | {n: p.tables for n, p in self.protocols.items()}
        return {row.name: row for number, of in tables.items() for row in rows_of(number, of)}

    def rows_for(self, protocol: str | None) -> tuple[Row, ...]:
        """The general criteria, and those of that protocol or of those that it borrows from."""
        own = self.protocols.get(protocol or "")
        numbers = (None, protocol, *(own.borrows if own and not own.tables else ()))
        return tuple(row for row in self.rows.values() if row.protocol in numbers)

    def resources_of(self, criterion: Criterion) -> tuple[str, ...]:
        return criterion.resources or self.levels[criterion.level].resources

    @cached_property
    def vital_findings(self) -> tuple[str, ...]:
        return tuple(name for name, finding in self.findings.items() if finding.vital)

    @cached_property
    def vital_grounds(self) -> tuple[str, ...]:
        """In the pack's order, which has the gravest first."""
        criteria = (name for name, row in self.rows.items() if row.table.vital)
        return (*(name for name, ground in self.grounds.items() if ground.vital), *criteria)

    @cached_property
    def vital_signs(self) -> frozenset[str]:
        """The vital findings, and those of the trees that every call goes through."""
        trees = (ground.when for ground in self.grounds.values() if ground.vital and ground.when)
        return frozenset(
            (*self.vital_findings, *(n for when in trees for n in self.names_in(when)))
        )

    @cached_property
    def age_limits(self) -> list[float]:
        """Every age that a condition compares with, in order."""
        atoms = (atom for _, when in conditions_in(self) for atom in when.atoms())
        ages = (atom for atom in atoms if isinstance(atom, Within) and atom.name == "age")
        return sorted({limit for atom in ages for _, limit in atom.bounds})

    @cached_property
    def prompted_findings(self) -> dict[str, Condition]:
        return {name: f.asked_when for name, f in self.findings.items() if f.asked_when}

    @cached_property
    def advice_ranks(self) -> dict[str, tuple[int, int]]:
        """By step, then as written. Advice with no step shares the last rank."""
        return {
            name: (list(Step).index(entry.step), index) if entry.step else (len(Step), 0)
            for index, (name, entry) in enumerate(self.advice.items())
        }


def _words(
    entry: Label | Finding | Measure | Ground | Code | Protocol,
) -> tuple[str, Iterable[str]]:
    """A protocol's keywords are only hints for a person: "inconscient" is one of diabetes."""
    label = entry.question if isinstance(entry, Finding | Measure) else entry.label
    return label, () if isinstance(entry, Protocol) else entry.keywords


def _bare(number: str) -> str:
    return re.sub(r"^0+|[.,]0$", "", number.strip().lower())
