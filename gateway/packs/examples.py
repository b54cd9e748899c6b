"""A pack's examples: short stories, with what the gateway must say of them."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import Annotated, Any, Literal, Self

from pydantic import AwareDatetime, BeforeValidator, Field, model_validator

from gateway import events as ev
from gateway import text
from gateway.engine.policy.entries import Strict
from gateway.engine.policy.rule_settings import Delay
from gateway.events import Clearance, Event, Owner, PartnerEvent, Severity, Verdict

_SENT_BY_CRRA = ("transfer.accepted", "regulation.decided", "bilan.acknowledged")
_ON_REQUEST = frozenset(
    {
        "unit_not_replaced",
        "resource_missing",
        "call_undecided",
        "regulation_missing",
        "help_not_arrived",
        "smur_not_departed",
        "urgent_bilan_unanswered",
        "transport_overdue",
        "hospital_wait",
        "outcome_against_decision",
        "request_refused",
    }
)
"""The rules that 0.1.0 lacked. Its examples stop once their point is made, and must still pass."""


def _bare_seconds(value: Any) -> Any:
    return f"{value} s" if isinstance(value, str) and value[-1:].isdigit() else value


Offset = Annotated[Delay, BeforeValidator(_bare_seconds)]


class Step(Strict, extra="allow"):
    """An event's fields, with `at` (seconds from the start, or `15 min`) for its time."""

    at: Offset
    type: str


class ExpectedAlert(Strict):
    """What is left out is not checked, except that without `cleared` the alert must stay open."""

    rule: str
    at: Offset | None = None
    subject: str | None = None
    severity: Severity | None = None
    owner: Owner | None = None
    escalate_to: str | None = None
    cleared: Clearance | None = None

    def matches(self, seen: "ExpectedAlert") -> bool:
        wanted = self.model_dump(exclude_none=True) | {"cleared": self.cleared}
        return wanted.items() <= seen.model_dump().items()

    def __str__(self) -> str:
        return ", ".join(f"{k} {v}" for k, v in self.model_dump(exclude_none=True).items())


class Example(Strict):
    """`call` stands for one call taken by the CTA. Lists are compared whole, in any order."""

    name: str
    start: AwareDatetime = datetime.fromisoformat("2026-03-02T10:00:00+01:00")
    call: dict[str, Any] | None = None
    events: tuple[Step, ...] = ()

    verdict: Verdict | None = None
    grounds: tuple[str, ...] | None = None
    ask: tuple[str, ...] | None = None
    notify: tuple[str, ...] | None = None
    ignored: tuple[str, ...] = Field((), description="Always checked: it gives a typo away.")
    resources: tuple[str, ...] | None = None
    level: int | None = None
    says: tuple[str, ...] = Field((), description="Words that the advice or the notes contain.")
    never_says: tuple[str, ...] = ()
    requests_departure: bool | None = Field(None, description="At least once.")
    requests: tuple[Offset, ...] | None = Field(None, description="The time of each request.")
    alerts: tuple[ExpectedAlert, ...] | None = Field(None, description="Every alert raised.")
    rules: tuple[str, ...] | Literal["all"] | None = Field(
        None, description="The rules that `alerts` is about, besides those that it names."
    )

    @model_validator(mode="after")
    def _tells_and_expects(self) -> Self:
        if self.call is None and not self.events:
            raise ValueError("give a `call`, or `events`")
        if not self.model_fields_set - {"name", "start", "call", "events", "rules"}:
            raise ValueError("say what is expected, such as `verdict` or `alerts`")
        return self

    def story(self, case_id: str = "example") -> list[PartnerEvent]:
        """Its events by time. Raises Refusal."""
        first = [] if self.call is None else [Step(at=0, type="call.received", **self.call)]
        return [
            ev.parse_partner_event(
                {
                    "id": f"e{number:03}",
                    "case_id": case_id,
                    "source": "crra" if step.type in _SENT_BY_CRRA else "cta",
                    "time": self.start + timedelta(seconds=step.at),
                    **step.model_dump(exclude={"at"}),
                }
            )
            for number, step in enumerate(sorted([*first, *self.events], key=lambda s: s.at))
        ]

    def differences(self, said: list[Event]) -> Iterator[str]:
        """Between what it expects and what the gateway said of its story."""
        triage = next((e for e in reversed(said) if isinstance(e, ev.TriageAssessed)), None)
        for name in ("verdict", "level", "grounds", "ask", "notify", "ignored", "resources"):
            wanted, got = getattr(self, name), getattr(triage, name, None)
            if isinstance(wanted, tuple):
                wanted, got = sorted(wanted), sorted(got or ())
            if wanted is not None and wanted != got:
                yield f"{name} is {got}, expected {wanted}"
        yield from self._wording_differences(triage)
        requests = tuple(self._at(one) for one in said if isinstance(one, ev.DepartureRequested))
        if self.requests_departure not in (None, bool(requests)):
            yield f"a departure was requested {len(requests)} times"
        if self.requests not in (None, requests):
            yield f"a departure was requested at {list(requests)}"
        if self.alerts is not None:
            yield from self._alert_differences(said, self.alerts)

    def _at(self, event: Event) -> float:
        return (event.time - self.start).total_seconds()

    def _is_about(self, rule: str) -> bool:
        if self.rules == "all" or any(alert.rule == rule for alert in self.alerts or ()):
            return True
        return rule not in _ON_REQUEST if self.rules is None else rule in self.rules

    def _wording_differences(self, triage: ev.TriageAssessed | None) -> Iterator[str]:
        told = text.fold("\n".join((*triage.advice, *triage.notes)) if triage else "")
        yield from (f"nothing says {w!r}" for w in self.says if text.fold(w) not in told)
        yield from (f"it says {w!r}" for w in self.never_says if text.fold(w) in told)

    def _alert_differences(
        self, said: list[Event], expected: tuple[ExpectedAlert, ...]
    ) -> Iterator[str]:
        cleared = {e.alert_id: e.reason for e in said if isinstance(e, ev.AlertCleared)}
        raised = [
            ExpectedAlert.model_construct(
                rule=alert.rule,
                at=self._at(alert),
                subject=alert.subject,
                severity=alert.severity,
                owner=alert.owner,
                escalate_to=alert.escalate_to,
                cleared=cleared.get(alert.alert_id),
            )
            for alert in said
            if isinstance(alert, ev.AlertRaised) and self._is_about(alert.rule)
        ]
        for wanted in expected:
            if match := next((alert for alert in raised if wanted.matches(alert)), None):
                raised.remove(match)
            else:
                yield f"missing alert: {wanted}"
        yield from (f"unexpected alert: {alert}" for alert in raised)
