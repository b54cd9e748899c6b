"""What the gateway would say otherwise of one history under another pack."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime
from typing import Literal, NamedTuple

from gateway import events as ev


class Step(NamedTuple):
    verdict: str
    level: int | None


class Alert(NamedTuple):
    time: datetime
    rule: str
    subject: str | None
    severity: str
    escalate_to: str | None


@dataclass(slots=True)
class Said:
    """Of one case, under one pack."""

    steps: list[Step] = field(default_factory=list)
    """Each verdict that the case went through."""
    grounds: tuple[str, ...] = ()
    alerts: list[Alert] = field(default_factory=list)


class Difference(NamedTuple):
    territory: str
    case_id: str
    old: Said
    new: Said

    @property
    def verdict_changed(self) -> bool:
        return self.old.steps != self.new.steps

    @property
    def alerts_removed(self) -> list[Alert]:
        return [alert for alert in self.old.alerts if alert not in self.new.alerts]

    @property
    def alerts_added(self) -> list[Alert]:
        return [alert for alert in self.new.alerts if alert not in self.old.alerts]


class Comparison:
    def __init__(self) -> None:
        self.cases: dict[tuple[str, str], dict[str, Said]] = defaultdict(
            lambda: {"old": Said(), "new": Said()}
        )

    def add(self, under: Literal["old", "new"], territory: str, event: ev.Event) -> None:
        said = self.cases[territory, event.case_id][under]
        if isinstance(event, ev.TriageAssessed):
            said.grounds = event.grounds
            if said.steps[-1:] != [step := Step(event.verdict, event.level)]:
                said.steps.append(step)
        elif isinstance(event, ev.AlertRaised):
            said.alerts.append(Alert(*(getattr(event, name) for name in Alert._fields)))

    def differences(self) -> Iterator[Difference]:
        """Other grounds for the same verdict are not one."""
        for (territory, case_id), said in self.cases.items():
            case = Difference(territory, case_id, said["old"], said["new"])
            if case.verdict_changed or case.alerts_removed or case.alerts_added:
                yield case
