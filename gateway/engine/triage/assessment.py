"""The result of a triage."""

from dataclasses import dataclass, field, fields
from typing import Any

from gateway.events import Service, TriageAssessed, Verdict


@dataclass(frozen=True, slots=True)
class Assessment:
    """Two are equal when an operator would act the same on both."""

    verdict: Verdict
    grounds: tuple[str, ...] = ()
    ask: tuple[str, ...] = ()
    advice: tuple[str, ...] = ()
    notify: tuple[Service, ...] = ()
    ignored: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    level: int | None = None
    resources: tuple[str, ...] = ()
    facts: tuple[str, ...] = field(default=(), compare=False)
    references: tuple[str, ...] = field(default=(), compare=False)

    # For the rules; not published.
    place_grounds: tuple[str, ...] = field(default=(), compare=False)
    referred_to: tuple[Service, ...] = field(default=(), compare=False)
    vitals_open: bool = field(default=True, compare=False)
    owes_transfer: bool = field(default=True, compare=False)
    nobody_to_rescue: bool = False
    """The call says `rescue: false`, and none of its answers says otherwise."""

    assumed: tuple[str, ...] = field(default=(), compare=False)

    def published(self) -> dict[str, Any]:
        """The fields that `triage.assessed` carries."""
        return {name: getattr(self, name) for name in _PUBLISHED}


_PUBLISHED = [f.name for f in fields(Assessment) if f.name in TriageAssessed.model_fields]
