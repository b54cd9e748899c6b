"""A pack's settings for the rules, and for the bilans that they judge."""

import re
from collections.abc import Mapping
from datetime import time
from functools import cached_property, lru_cache
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field

from gateway import text
from gateway.engine.policy.conditions import BOUNDS, When
from gateway.engine.policy.entries import Cited, Strict, Wording
from gateway.engine.policy.rule_patterns import Patterns
from gateway.engine.vitals import MEASURES, measures
from gateway.events import Channel, Colour, Nature, Owner, Severity, name_key
from gateway.events.base import Word, YesNo

_UNITS = {
    **dict.fromkeys(("s", "sec", "second", "seconds", "seconde", "secondes"), 1),
    **dict.fromkeys(("min", "mn", "minute", "minutes"), 60),
    **dict.fromkeys(("h", "hour", "hours", "heure", "heures"), 3600),
}
_LONGEST = 12 * 3600
_MOST_WORDS = 12


def _seconds(value: Any) -> Any:
    if not isinstance(value, str):
        return value
    written = re.fullmatch(r"(\d+(?:[.,]\d+)?)\s*([a-z]+)", value.strip().lower())
    if not written or written[2] not in _UNITS:
        raise ValueError("write a delay with its unit, such as 90 s or 15 min")
    if (seconds := float(written[1].replace(",", ".")) * _UNITS[written[2]]) > _LONGEST:
        raise ValueError("at most 12 h")
    return seconds


Delay = Annotated[float, BeforeValidator(_seconds), Field(ge=0, le=_LONGEST)]


def _time_of_day(value: Any) -> Any:
    if not isinstance(value, str):
        return value
    written = re.fullmatch(r"(\d\d?) ?[:h] ?([0-5]\d)?(?::00)?", value.strip().lower())
    if not written or (int(written[1]), int(written[2] or 0)) > (24, 0):
        raise ValueError("write a time of day, such as 07:00 or 19h30")
    return time(int(written[1]) % 24, int(written[2] or 0))


TimeOfDay = Annotated[time, BeforeValidator(_time_of_day)]


class Escalation(Strict):
    """From `since` up to, but not including, `until`, in local time; with neither, always."""

    to: str
    since: TimeOfDay = Field(time.min, alias="from")
    until: TimeOfDay = time.min

    def covers(self, moment: time) -> bool:
        if self.since < self.until:
            return self.since <= moment < self.until
        return moment >= self.since or moment < self.until


def _escalations(value: Any) -> Any:
    return [{"to": value}] if isinstance(value, str) else value


Roles = Annotated[tuple[Escalation, ...], BeforeValidator(_escalations)]


def role_at(roles: tuple[Escalation, ...], moment: time) -> str | None:
    return next((role.to for role in roles if role.covers(moment)), None)


class Step(Strict):
    after: Delay = Field(description="From the alert.")
    to: Roles = Field((), description="For the first step, only if the rule names nobody.")


class Ladder(Cited):
    """Whom to reach, in turn, while the owner of a critical alert has not acknowledged it."""

    steps: tuple[Step, ...] = Field(max_length=10)


class Scope(Word):
    CASE = "case"
    UNIT = "unit"
    VICTIM = "victim"


class RuleSettings(Cited):
    enabled: YesNo = True
    severity: Severity
    minor_severity: Severity | None = Field(None, description="Of its lesser case, if it has one.")
    delay: Delay = Field(0, description='0 for a rule that is broken "at once".')
    delay_ref: str | None = Field(None, description="Without one, the delay is a local default.")
    escalate_to: Roles = ()
    message: Wording | None = Field(None, description="May use {subject} and {delay}.")
    for_cta: Wording | None = Field(None, description="The same, as the CTA reads it.")
    for_crra: Wording | None = Field(None, description="The same, as the CRRA reads it.")
    when: When | None = Field(
        None, description="police_not_informed, mass_casualty, a pack's own rule: on which calls."
    )
    conference_when: When | None = Field(
        None, description="transfer_missing: when a transfer for information is not enough."
    )
    crra_when: When | None = Field(
        None, description="call_undecided: the only calls taken by the CRRA that it watches."
    )
    no_deadline_for: tuple[Nature, ...] = Field((), description="The rules on sending help.")
    under_age: float | None = Field(None, description="refusal_invalid: too young to refuse.")

    # A rule written as data: after one of these, one of those is due within the delay.
    after: Patterns = ()
    expect: Patterns = ()
    per: Scope = Scope.CASE
    owner: Owner | None = Field(None, description="By default, the side that started the clock.")
    label: Wording | None = None
    outlives_cancellation: YesNo = Field(False, description="Once the unit has sent a bilan.")

    @property
    def severities(self) -> tuple[Severity, ...]:
        return tuple(dict.fromkeys((self.severity, self.minor_severity or self.severity)))

    @property
    def delay_is_local(self) -> bool:
        """It has a delay, which no official text sets."""
        return bool(self.delay) and not self.delay_ref

    @property
    def reference(self) -> str:
        if not (self.delay and (self.ref or self.delay_ref)):
            return super().reference
        return f"{super().reference} ; délai : {self.delay_ref or 'choix local'}"


class Resource(Strict):
    """Something that a call may need on scene, and the kinds of unit that answer for it."""

    label: Wording
    kinds: tuple[str, ...] = ()
    any_other: YesNo = Field(False, description="So does a fire-service unit of an unknown kind.")
    always: YesNo = Field(False, description="Any ground needs it, whatever the verdict proposes.")


class Units(Cited):
    """Kinds of unit, each matched on the start of any word of a unit's name."""

    default: tuple[str, ...] = Field(description="Proposed when no ground names its own.")
    without_bilan: tuple[str, ...] = ()
    medical: tuple[str, ...] = ()
    resources: dict[str, Resource] = Field({}, description="Those that resource_missing watches.")

    def kinds_of(self, unit: str) -> frozenset[str]:
        return _kinds_of(unit, self._kinds)

    @cached_property
    def _kinds(self) -> frozenset[str]:
        answering = (kind for resource in self.resources.values() for kind in resource.kinds)
        return frozenset((*self.default, *self.without_bilan, *self.medical, *answering))


@lru_cache(maxsize=4096)
def _kinds_of(unit: str, kinds: frozenset[str]) -> frozenset[str]:
    """A word that is a kind outranks one that only starts like one: VSAV EPAGNY is no EPA."""
    # A Hub Santé id ends with the unit's own name.
    words = re.findall(r"\d+|[^\W\d_]+", text.fold(unit.rpartition(".resource.")[2]))[:_MOST_WORDS]
    keys = {kind: name_key(kind) for kind in kinds}
    whole: set[str] = set()
    begun: set[str] = set()
    for start in range(len(words)):
        runs = [name_key(" ".join(words[start : end + 1])) for end in range(start, len(words))]
        here = {kind for kind, key in keys.items() if runs[-1].startswith(key)}
        if any(keys[kind] in runs for kind in here):
            whole |= here
        begun = begun or here
    return frozenset(whole or begun)


def _measures(bounds: dict[str, dict[str, float]]) -> dict[str, dict[str, float]]:
    for name, written in bounds.items():
        if name not in MEASURES:
            raise ValueError(f"unknown vital {name!r}; {text.suggestion(name, MEASURES)}")
        for bound in written.keys() - BOUNDS.keys():
            raise ValueError(f"{name}: unknown bound {bound!r}; {text.suggestion(bound, BOUNDS)}")
    return bounds


_Figure = Annotated[
    float,
    BeforeValidator(lambda value: value.replace(",", ".") if isinstance(value, str) else value),
    Field(allow_inf_nan=False),
]


class VitalBounds(Cited):
    """A simplified bilan with a vital beyond these, or one that cannot be read, is not valid."""

    bounds: Annotated[dict[str, dict[str, _Figure]], AfterValidator(_measures)]

    def admit(self, vitals: Mapping[str, object]) -> bool:
        return all(
            value is not None and BOUNDS[bound](value, limit)
            for name, value in measures(vitals)
            for bound, limit in self.bounds.get(name, {}).items()
        )


class ColourSettings(Cited):
    """How bilans of one colour are treated. A colour that a pack leaves out needs an answer."""

    label: str
    needs_decision: YesNo = Field(False, description="An acknowledgement is not enough.")
    valid_when: When | None = Field(None, description="A simplified bilan: who is eligible.")
    vitals: VitalBounds | None = None
    unregulated_if_valid: YesNo = Field(False, description="Needs no answer and no decision.")
    transport_on_answer: YesNo = Field(False, description="Needs no `transport` decision.")
    doctor_only: YesNo = Field(False, description="The health officer cannot answer it.")
    needs_reinforcement: YesNo = False
    wrong_channels: tuple[Channel, ...] = ()


class Bilans(Strict):
    colours: dict[Colour, ColourSettings] = {}
    health_officer: Cited | None = Field(
        None, description="Present where the health officer's answers and decisions count."
    )
