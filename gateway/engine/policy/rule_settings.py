"""A pack's settings for the rules, and for the bilans that they judge."""

import re
from datetime import time
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from gateway.engine.policy.conditions import When
from gateway.engine.policy.entries import Cited, Strict, Wording
from gateway.events import Channel, Colour, Nature, Severity
from gateway.events.base import YesNo

_UNITS = {
    **dict.fromkeys(("s", "sec", "second", "seconds", "seconde", "secondes"), 1),
    **dict.fromkeys(("min", "mn", "minute", "minutes"), 60),
    **dict.fromkeys(("h", "hour", "hours", "heure", "heures"), 3600),
}
_LONGEST = 12 * 3600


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


class RuleSettings(Cited):
    enabled: YesNo = True
    severity: Severity
    delay: Delay = Field(0, description='0 for a rule that is broken "at once".')
    delay_ref: str | None = Field(None, description="Without one, the delay is a local default.")
    escalate_to: Annotated[tuple[Escalation, ...], BeforeValidator(_escalations)] = ()
    message: Wording | None = Field(None, description="May use {subject} and {delay}.")
    when: When | None = Field(None, description="police_not_informed, mass_casualty: the trigger.")
    conference_when: When | None = Field(
        None, description="transfer_missing: when a transfer for information is not enough."
    )
    no_deadline_for: tuple[Nature, ...] = Field((), description="departure_missing.")
    under_age: float | None = Field(None, description="refusal_invalid: too young to refuse.")

    @property
    def reference(self) -> str:
        if not (self.delay and (self.ref or self.delay_ref)):
            return super().reference
        return f"{super().reference} ; délai : {self.delay_ref or 'choix local'}"


class Units(Cited):
    """Kinds of unit, matched on the start of a unit's name in any letter case."""

    default: tuple[str, ...] = Field(description="Proposed when no ground names its own.")
    without_bilan: tuple[str, ...] = ()
    medical: tuple[str, ...] = ()


class ColourSettings(Cited):
    """How bilans of one colour are treated. A colour that a pack leaves out needs an answer."""

    label: str
    needs_decision: YesNo = Field(False, description="An acknowledgement is not enough.")
    valid_when: When | None = Field(None, description="A simplified bilan: who is eligible.")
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


class Step(Strict):
    after: Delay = Field(description="From the alert.")
    to: Annotated[tuple[Escalation, ...], BeforeValidator(_escalations)]


class Ladder(Cited):
    """Whom to reach, in turn, while the owner of a critical alert has not acknowledged it."""

    steps: tuple[Step, ...] = Field(max_length=10)
