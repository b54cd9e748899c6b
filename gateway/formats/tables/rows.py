"""What one row says: its cells, by field, as events in the flat JSON form."""

import re
from collections.abc import Callable, Iterator
from datetime import UTC, datetime, timedelta, tzinfo
from functools import lru_cache
from typing import Any, NamedTuple

from gateway import text
from gateway.config import Config, Partner
from gateway.errors import GatewayError, Refusal
from gateway.events import PARTNER_TYPES, derived_id
from gateway.formats.reader import type_named, usable_name
from gateway.formats.senders import Senders
from gateway.formats.spellings import NOT_KNOWN
from gateway.formats.tables import fields
from gateway.formats.tables.header import EMPTY, REQUIRED
from gateway.formats.tables.mapping import Mapping
from gateway.formats.times import RepeatedHour, Times

Cells = dict[str, str]
Document = dict[str, Any]

_FIELDS_OF = {name: frozenset(model.model_fields) for name, model in PARTNER_TYPES.items()}
_MOTIVE = ("code", "place", "complaints", "grounds", "findings", "measures", "age", "victims")
_SCIENTIFIC = re.compile(r"\d(?:[.,]\d+)?[Ee]\+\d+")
_ERROR = re.compile(r"#[A-Z/0]{3,8}[!?]|#{3,40}")
_NO_TIME = re.compile(
    r"0|false|non?"
    r"|(?:(?:000[01]|1899|1900|1970|9999)-\d\d-\d\d|\d\d/\d\d/(?:000[01]|1899|1900|1970|9999))"
    r"(?:[t ]0[01]:00[0:.]*)?(?:z|\+0\d:?00)?"
)
"""What databases and spreadsheets write for a milestone that was not reached."""
_CLOCK = re.compile(r"\d[:h]\d\d")
_HALF_A_DAY = timedelta(hours=12)


class Skipped(NamedTuple):
    """A row that the mapping passes over; with a `case_id`, its whole case."""

    case_id: str | None = None
    source: str | None = None


@lru_cache(maxsize=4096)
def _key(cell: str) -> str:
    return " ".join(text.fold(cell).split())


def _keys(table: dict[str, tuple[str, ...]]) -> dict[str, set[str]]:
    return {field: set(map(_key, cells)) for field, cells in table.items()}


class Rows:
    def __init__(self, mapping: Mapping, config: Config, sender: Partner | None = None) -> None:
        """With a `sender` the rows are live, and a time that cannot be read goes on as it is."""
        self.mapping = mapping
        self.times = Times(mapping.date_order)
        self.named: set[tuple[str, str, str | None]] = set()
        """The source, type and status of each milestone met so far, reached or not."""
        self.on_left_out: Callable[[str, str], None] = lambda field, kind: None
        self._config = config
        self.live = sender is not None
        self._source = lru_cache(maxsize=256)(Senders(config, mapping.territory, sender).named)
        self._values = {
            field: {_key(cell): meaning for cell, meaning in table.items()}
            for field, table in mapping.values.items()
        }
        self._skip, self._skip_cases = _keys(mapping.skip), _keys(mapping.skip_cases)
        if mapping.milestones:  # a motive is the case's, whichever row or file bears it
            for field in self._skip.keys() & _MOTIVE:
                self._skip_cases[field] = self._skip_cases.get(field, set()) | self._skip[field]

    def read(self, given: Cells, reached: Cells) -> Iterator[Document | Refusal | Skipped]:
        """`reached` has each milestone's cell. Raises GatewayError if the table is in doubt."""
        if skipped := self.skipped(given):
            yield skipped
            return
        cells = self.mapping.defaults | self.translated(given)
        cells = {field: cell for field, cell in cells.items() if cell}
        day = cells.pop(fields.DATE, "")
        if self.mapping.milestones:
            events = self._milestones(cells, reached, day)
        else:
            if day and (clock := self.times.time_of_day(cells.get("time", ""))):
                cells["time"] = self.times.joined(day, clock)
            events = iter([("time", cells)])
        for column, event in events:
            try:
                yield self._document(column, event)
            except Refusal as refusal:
                refusal.case_id = usable_name(event.get("case_id"))
                yield refusal

    def skipped(self, given: Cells) -> Skipped | None:
        def matches(skip: dict[str, set[str]]) -> bool:
            return any(_key(given.get(field, "")) in cells for field, cells in skip.items())

        if self._skip_cases and matches(self._skip_cases):
            cells = self.mapping.defaults | self.translated(given)
            return Skipped(cells.get("case_id"), self._partner(cells.get("source", "")))
        return Skipped() if self._skip and matches(self._skip) else None

    def translated(self, given: Cells) -> Cells:
        """A cell outranks what another cell implies. An empty one stands for nothing."""
        implied: Cells = {}
        own = dict(given)
        for field, table in self._values.items():
            if field not in given:
                continue
            several = fields.is_list(field) and _key(given[field]) not in table
            kept = []
            for cell in fields.items(given[field]) if several else [given[field]]:
                meaning = table.get(_key(cell), {field: cell})
                implied |= meaning
                # With nobody to rescue, the motive is all that says what the job is.
                kept.append(meaning.get(field, cell * (field == "code" and "rescue" in meaning)))
            own[field] = ",".join(filter(None, kept))
        return implied | own

    def _milestones(self, cells: Cells, reached: Cells, day: str) -> Iterator[tuple[str, Cells]]:
        cells.pop("id", None)  # it is the row's, and each event needs its own
        meanings = self.mapping.milestones
        for meaning in () if self.live else map(meanings.__getitem__, reached):
            source = self._partner(meaning.get("source") or cells.get("source", ""))
            self.named.add((source, meaning["type"], meaning.get("status")))
        dated = self._dated({name: cell for name, cell in reached.items() if is_time(cell)}, day)
        motive_comes_later = any(meanings[name]["type"] == "call.updated" for name in dated)
        for name, time in dated.items():
            event = cells | meanings[name] | {"time": time}
            if event["type"] == "call.received" and motive_comes_later:
                event = {
                    field: cell
                    for field, cell in event.items()
                    if field in meanings[name] or field.partition(".")[0] not in _MOTIVE
                }
            units = fields.items(event.get("unit") or event.get("units", ""))
            if event["type"] == "unit.status" and units:
                yield from ((name, event | {"unit": unit}) for unit in units)
            else:
                yield name, {"unit": units[0]} | event if units else event

    def _dated(self, reached: Cells, day: str) -> Cells:
        """A time of day takes the row's day, or the next if it is long before the first."""
        if not any(map(self.times.time_of_day, reached.values())):
            return reached
        dated = dict(reached)
        first: datetime | None = None
        for name, cell in reached.items():
            clock = self.times.time_of_day(cell)
            try:
                if clock and (day or first):
                    date = self.times.day(day, UTC) if day or not first else first.date()
                    cell = f"{date} {clock}"
                    if first and self._wall_clock(cell) < first - _HALF_A_DAY:
                        cell = f"{date + timedelta(days=1)} {clock}"
                    dated[name] = cell
                first = first or self._wall_clock(cell)
            except (ValueError, OverflowError):
                dated[name] = f"{day} {cell}" if day and clock and cell == reached[name] else cell
            except GatewayError:
                if not self.live:
                    raise
        return dated

    def _wall_clock(self, cell: str) -> datetime:
        return self.times.read(cell, UTC).replace(tzinfo=None)

    def _document(self, column: str, cells: Cells) -> Document:
        document = self.nested(cells)
        timeless = self.live and "time" not in document
        required = [field for field in REQUIRED if not (timeless and field == "time")]
        if missing := [field for field in required if field not in document]:
            raise Refusal("invalid", f"not an event: no {', '.join(missing)}")
        if not self.live:  # where a doubtful number is better than no call
            _check_numbers(document)
        document["source"] = self._partner(document["source"])
        placed = not timeless and self.place_in_time(document, column)
        if "id" not in document and (placed or self.mapping.milestones):
            document["id"] = content_id(document)
        return document

    def nested(self, cells: Cells) -> Document:
        kind = type_named(cells.get("type"))
        known = _FIELDS_OF.get(kind or "")
        if known and "units" in known and "units" not in cells and "unit" in cells:
            cells["units"] = cells.pop("unit")
        document: Document = {}
        for field, cell in cells.items():
            group, _, member = field.partition(".")
            if kind and known and group not in known:
                self.on_left_out(field, kind)
            elif (value := fields.value_of(field, cell)) is not None:
                add(document, group, {member: value} if member else value)
        return document

    def _partner(self, source: str) -> str:
        return partner.id if (partner := self._source(source)) else source

    def place_in_time(self, document: Document, column: str = "time") -> bool:
        """Whether it could. Raises Refusal, unless the row is live."""
        cell, zone = document["time"], self._zone(document.get("source"))
        try:
            document["time"] = self.times.read(cell, zone).isoformat()
            return True
        except (ValueError, GatewayError) as error:
            if self.live and isinstance(error, RepeatedHour):
                document["time"] = f"{error.readings[0].replace(tzinfo=None)}[{zone}]"
            # "SLL: annulé" must not put a unit on scene now. A call is a call, whenever it came.
            reached = (
                column == "time" or document["type"].startswith("call.") or _CLOCK.search(cell)
            )
            if self.live and reached:
                return False
            if self.live:
                raise Refusal("invalid", f"{column}: not a time") from None
            if isinstance(error, GatewayError):
                raise
            cause = 'a time with no day; map date = "…"' if self.times.time_of_day(cell) else error
            raise Refusal("invalid", f"{column}: {cell[:40]!r}: {cause}") from None

    def _zone(self, source: Any) -> tzinfo:
        if (partner := self._source(str(source))) is None:
            return self.mapping.timezone or next(iter(self._config.territories.values())).timezone
        return self.mapping.timezone or self._config.territories[partner.territory].timezone


def add(document: Document, field: str, value: Any) -> None:
    """A group's members add up."""
    if field in fields.GROUPS and document.get(field) is not None:
        given = (document[field], value)
        parts = [fields.in_parts(field, one) for one in given]
        for one, whole in zip(given, parts, strict=True):
            if whole is None:
                _leave_unread(document, field, one)
        value = (parts[0] or {}) | (parts[1] or {})
    document[field] = value


def _leave_unread(document: Document, path: str, value: Any) -> None:
    earlier = document.get("unread")
    document["unread"] = (earlier if isinstance(earlier, dict) else {}) | {path: str(value)}


def is_time(cell: str) -> bool:
    return not (cell in EMPTY or cell.lower() in NOT_KNOWN or _NO_TIME.fullmatch(cell.lower()))


def _check_numbers(document: Document) -> None:
    """2,60001E+11 has lost its last digits, and would stand for many cases. So would "n/a"."""
    if (cell := document["case_id"]).lower() in NOT_KNOWN or _ERROR.fullmatch(cell):
        raise Refusal("invalid", f"case_id: {cell!r} is not the number of a case")
    for field in ("case_id", "id"):
        if _SCIENTIFIC.fullmatch(cell := document.get(field, "")):
            raise Refusal(
                "invalid",
                f"{field}: {cell[:40]!r} was damaged by a spreadsheet, which rounded it; "
                "export it again, with this column as text",
            )
    if _SCIENTIFIC.fullmatch(document.get("other_case_id", "")):
        _leave_unread(document, "other_case_id", document.pop("other_case_id"))


def content_id(document: Document) -> str:
    """The same whatever the order of the columns."""
    return derived_id(
        *sorted(
            (name, sorted(value.items()) if isinstance(value, dict) else value)
            for name, value in document.items()
            if name != "id"
        )
    )
