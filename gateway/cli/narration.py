"""Events as lines for a person to read."""

from collections.abc import Iterable
from datetime import tzinfo

from rich.console import Console
from rich.text import Text

from gateway import events as ev
from gateway.text import printable

_SEVERITIES = {"critical": "bold red", "warning": "bold yellow", "info": "cyan"}
_NOT_SHOWN = {*ev.Event.model_fields, "location", "caller", "content", "events"}
_NOT_SHOWN |= {"note", "medical_note"}


class Narrator:
    def __init__(self, zone: tzinfo, clock: str = "%Y-%m-%d %H:%M:%S") -> None:
        self.console = Console(highlight=False, soft_wrap=True)
        self._zone = zone
        self._clock = clock

    def tell(self, event: ev.Event) -> None:
        print(self.line(event), flush=self.console.is_terminal)

    def line(self, event: ev.Event) -> str:
        """In colour, for a terminal."""
        style, words = _words(event)
        time = event.time.astimezone(self._zone).strftime(self._clock)
        head = printable(f"{time}  {event.case_id}  {event.source:<7}  ")
        body = printable(f"{event.type:<19}  {words}".rstrip())
        if not self.console.is_terminal:
            return head + body
        with self.console.capture() as coloured:
            self.console.print(Text.assemble((head, "dim"), (body, style)), end="")
        return coloured.get()


def _words(event: ev.Event) -> tuple[str, str]:
    match event:
        case ev.TriageAssessed():
            parts = {
                "level": [str(event.level)] if event.level else [],
                "grounds": event.grounds,
                "ask": event.ask,
                "notify": event.notify,
                "ignored": event.ignored,
            }
            listed = (f"{name}: {_list(values)}" for name, values in parts.items() if values)
            return "blue", "; ".join([event.verdict.upper(), *listed])
        case ev.DepartureRequested():
            return "magenta", _list(event.units)
        case ev.AlertRaised():
            words = f"{event.severity.upper()} {event.rule}: {event.message}"
            return _SEVERITIES[event.severity], words
        case ev.AlertCleared():
            return "green", f"{event.rule}: {event.reason}"
        case ev.AlertEscalated():
            return "red", f"{event.rule}: step {event.step}, to {event.to}"
        case ev.LinkSuggested():
            return "cyan", f"{event.other_case_id}: same {_list(event.reasons)}"
        case ev.EventRejected():
            return "red", f"{event.reason}: {event.detail}"
    fields = event.model_dump(mode="json", exclude_none=True, exclude=_NOT_SHOWN)
    if "unread" in fields:  # its texts may be those of the fields that are not shown
        fields["unread"] = list(fields["unread"])
    return "", " ".join(f"{name}={_value(value)}" for name, value in fields.items())


def _list(values: Iterable[str]) -> str:
    return ", ".join(values)


def _value(value: object) -> str:
    if isinstance(value, dict):
        return ",".join(f"{name}:{_value(item)}" for name, item in value.items())
    if isinstance(value, list):
        return ",".join(map(_value, value))
    if isinstance(value, bool):
        return "yes" if value else "no"
    return f"{value:g}" if isinstance(value, float) else str(value)
