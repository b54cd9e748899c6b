"""A protocol pack, once its files are read and what it extends is merged in."""

import re
from functools import cached_property
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from gateway.engine.policy.conditions import When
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
from gateway.engine.policy.rule_settings import Bilans, RuleSettings, Units
from gateway.events import Service, Verdict, derived_id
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


class Measure(Cited):
    question: str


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


class Referral(Cited):
    """Another service must be told; with `refer`, it takes the call when no ground holds."""

    label: str
    when: When
    notify: Service
    refer: YesNo = False


class Advice(Cited):
    """First aid for the caller. Given with the grounds that name it, or `when` it holds."""

    text: str
    when: When | None = None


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

    def spell_code(self, code: str) -> str | None:
        """The code or protocol that was meant: 11, 011 and a spreadsheet's 11.0 are the same."""
        return self.code_names.get(code.lower()) or self._protocol_names.get(_bare(code))

    @cached_property
    def _protocol_names(self) -> dict[str, str]:
        return {_bare(number): number for number in self.protocols}

    def knows_ground(self, name: str) -> bool:
        return name in self.grounds or name in self.code_names or name in self.rows

    @property
    def graded(self) -> bool:
        return bool(self.levels)

    @cached_property
    def rows(self) -> dict[str, Row]:
        """Every criterion by its name as a ground, the general ones first."""
        tables = {None: self.general} | {n: p.tables for n, p in self.protocols.items()}
        return {row.name: row for number, of in tables.items() for row in rows_of(number, of)}

    def rows_for(self, protocol: str | None) -> tuple[Row, ...]:
        """The general criteria, and those of that protocol."""
        return tuple(row for row in self.rows.values() if row.protocol in (None, protocol))

    def resources_of(self, criterion: Criterion) -> tuple[str, ...]:
        return criterion.resources or self.levels[criterion.level].resources

    @cached_property
    def vital_findings(self) -> tuple[str, ...]:
        return tuple(name for name, finding in self.findings.items() if finding.vital)


def _bare(number: str) -> str:
    return re.sub(r"^0+|[.,]0$", "", number.strip().lower())
