"""An export as one printable page, in its territory's language. It drops no field."""

import tomllib
from collections.abc import Iterator, Mapping
from datetime import datetime
from pathlib import Path
from typing import Any

import jinja2

from gateway import events as ev
from gateway.client import models
from gateway.config import Territory
from gateway.events.base import Word
from gateway.roles.web.export.record import Export

_HERE = Path(__file__).parent
_IN_THE_MARGIN = {
    "id",
    "type",
    "case_id",
    "original_case_id",
    "aliases",
    "source",
    "time",
    "operator",
}
# Ids, and what an alert says again in other words.
_TECHNICAL = {"alert_id", "cause", "translations", "for_cta", "for_crra", "protocol_version"}
_SENTENCES = {"advice", "notes", "facts", "references", "ask", "assumed"}
_WORDS_OF = {
    "place": "places",
    "complaints": "complaints",
    "code": "codes",
    "grounds": "grounds",
    "ask": "findings",
    "assumed": "findings",
    "resources": "resources",
    "units": "resources",
}


class _Page:
    def __init__(self, territory: Territory, vocabulary: models.Vocabulary) -> None:
        self._zone = territory.timezone
        self._language = territory.language
        self._vocabulary = vocabulary
        self._words: dict[str, dict[str, str]] = tomllib.loads(
            (_HERE / f"{territory.language}.toml").read_text("utf-8")
        )

    def word(self, table: str, name: object) -> str:
        return self._words.get(table, {}).get(str(name)) or str(name).replace("_", " ")

    def when(self, time: datetime, form: str = "%d/%m/%Y %H:%M:%S") -> str:
        return time.astimezone(self._zone).strftime(form)

    def rule(self, name: str) -> str:
        return self._vocabulary.rules.get(name, {}).get(self._language, name)

    def facts(self, entry: models.TimelineEntry) -> Iterator[tuple[str, str]]:
        event = entry.event
        for name, value in event:
            if name in _IN_THE_MARGIN or value in (None, (), {}):
                continue
            if isinstance(event, ev.GatewayEvent) and name in _TECHNICAL:
                continue
            if name == "vitals" and isinstance(event, ev.BilanSent):
                for key, measured in value.items():
                    vital = (entry.vitals or {}).get(key)
                    label = getattr(vital, self._language) if vital else key
                    yield label, f"{measured} {vital.unit if vital else ''}".strip()
            elif name == "protocol" and isinstance(event, ev.PolicyEvent):
                yield self.word("field", name), f"{value} {event.protocol_version}"
            elif name in ("findings", "measures") and isinstance(value, Mapping):
                questions = self._vocabulary.findings | self._vocabulary.measures
                yield from (
                    (questions.get(k) or str(k), self.value(k, v)) for k, v in value.items()
                )
            elif isinstance(value, ev.Location | ev.Caller):
                yield from ((self.word("field", k), self.value(k, v)) for k, v in value if v)
            else:
                yield self.word("field", name), self.value(name, value)

    def value(self, name: str, value: Any) -> str:
        match value:
            case bool() | None:
                return self.word("value", str(value).lower())
            case Word():
                return self.word("value", value.value)
            case datetime():
                return self.when(value)
            case float():
                return f"{value:.10g}"
            case Mapping():
                return " ; ".join(f"{key} : {self.value('', one)}" for key, one in value.items())
            case list() | tuple():
                between = "\n" if name in _SENTENCES else ", "
                return between.join(self.value(name, one) for one in value)
            case str() if name == "facts":
                fact, _, answer = value.partition("=")
                yes_no = {"true": True, "false": False}.get(answer, answer)
                label = self._vocabulary.findings.get(fact) or self.word("field", fact)
                return f"{label} {self.value(fact, yes_no)}"
            case str() if name == "rule":
                return self.rule(value)
            case str() if name in ("to", "escalate_to"):
                return self._vocabulary.roles.get(value, {}).get(self._language, value)
            case str() if name in _WORDS_OF:
                return str(getattr(self._vocabulary, _WORDS_OF[name]).get(value, value))
        return str(value)


def render(made: Export, territory: Territory, vocabulary: models.Vocabulary) -> str:
    page = _Page(territory, vocabulary)
    readings: dict[tuple[str, ...], bool] = {}  # One line for a reader's minute: was it clinical?
    for one in made.readers:
        line = page.when(one.time, "%d/%m/%Y %H:%M"), one.name, one.partner, one.role, one.route
        readings[line] = readings.get(line, False) or one.content == "clinical"
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_HERE), autoescape=True, undefined=jinja2.StrictUndefined
    )
    told = (entry for entry in made.entries if type(entry.event) is not ev.DeadlineUpdated)
    clocks = (entry.event for entry in made.entries if type(entry.event) is ev.DeadlineUpdated)
    return environment.get_template("page.html").render(
        made=made,
        page=page,
        territory=territory,
        entries=sorted(told, key=lambda entry: min(entry.event.time, entry.received)),
        deadlines={event.deadline_id: event for event in clocks}.values(),
        readings=readings,
    )
