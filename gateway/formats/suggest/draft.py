"""What each column of a sample probably holds."""

import re
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import UTC, time
from enum import Enum, auto
from itertools import islice

from gateway.errors import GatewayError
from gateway.events import PARTNER_TYPES
from gateway.formats.reader import type_named
from gateway.formats.suggest import headers
from gateway.formats.suggest.headers import Meaning
from gateway.formats.suggest.sample import Sample
from gateway.formats.tables.fields import DATE, field_named
from gateway.formats.tables.rows import is_time
from gateway.formats.times import Times

_NUMERIC_DATE = re.compile(r"\b(\d\d?)[-/.](\d\d?)[-/.](\d{4}|\d\d)\b")
_FEW = 60
"""A column of more values than this is no list of events or of places."""


class _Holds(Enum):
    INSTANTS = auto()
    DATES = auto()
    TIMES_OF_DAY = auto()
    NOTHING = auto()
    OTHER = auto()


@dataclass(slots=True)
class Draft:
    files: list[str]
    encoding: str | None
    needs_encoding: bool
    dates: set[str] = field(default_factory=set)
    """Those written in figures, as day/month/year or month/day/year."""
    has_am_pm: bool = False
    columns: dict[str, list[str]] = field(default_factory=dict)
    milestones: dict[str, Meaning] = field(default_factory=dict)
    other_times: dict[str, Meaning | None] = field(default_factory=dict)
    """Columns of times that are left to the person, with a guess if there is one."""
    events: dict[str, Meaning | None] = field(default_factory=dict)
    """In an export with one event a row, the cells that name them."""
    counts: dict[str, Counter[str]] = field(default_factory=dict)
    """The cases of each motive and of each place."""
    own: set[str] = field(default_factory=set)
    """The fields whose columns have our names."""
    unused: list[str] = field(default_factory=list)

    def absorb(self, other: "Draft") -> bool:
        """Whether one mapping can read both, which this one then does."""
        shared = self.columns.keys() & other.columns.keys()
        pages = {one.encoding if one.needs_encoding else None for one in (self, other)}
        if (
            bool(self.milestones) != bool(other.milestones)
            or any(self.columns[name] != other.columns[name] for name in shared)
            or len(pages) > 1
        ):
            return False
        self.files += other.files
        self.dates |= other.dates
        self.has_am_pm |= other.has_am_pm
        self.columns |= other.columns
        for name, meaning in other.milestones.items():
            if meaning not in self.milestones.values():
                self.milestones[name] = meaning
            elif name not in self.milestones:
                self.other_times[name] = meaning
        self.other_times |= other.other_times
        self.events |= other.events
        self.unused = list(dict.fromkeys(self.unused + other.unused))
        for name, cases in other.counts.items():
            self.counts.setdefault(name, Counter()).update(cases)
        return True

    def date_order(self) -> tuple[str, bool]:
        """And whether a date proves it."""
        times = Times(None)
        proofs = set()
        for date in self.dates:
            first, second = map(int, date.split("/")[:2])
            proofs |= (
                {"dmy"} if first > 12 >= second else {"mdy"} if second > 12 >= first else set()
            )
            with suppress(ValueError, GatewayError):
                times.day(date, UTC)
        if len(proofs) == 1:
            return proofs.pop(), True
        likelier = times.likelier_order or ("mdy" if self.has_am_pm and not proofs else "dmy")
        return likelier, False


def draft(sample: Sample) -> Draft:
    found = Draft([sample.name], sample.encoding, sample.needs_encoding)
    holds = {name: _holds(name, cells) for name, cells in sample.columns.items()}
    plain = [name for name, kind in holds.items() if kind in (_Holds.OTHER, _Holds.NOTHING)]
    dates = [name for name, kind in holds.items() if kind is _Holds.DATES]
    times = [n for n, kind in holds.items() if kind in (_Holds.INSTANTS, _Holds.TIMES_OF_DAY)]
    for name in dates + times:
        cells = sample.columns[name]
        found.dates.update("/".join(m.groups()) for c in cells if (m := _NUMERIC_DATE.search(c)))
        found.has_am_pm |= any(cell.upper().endswith(("AM", "PM")) for cell in cells[:50])

    events = _events_column(sample, plain) if len(times) == 1 else None
    if events:
        found.columns = {"type": [events], "time": times}
        named = Counter(filter(None, sample.columns[events])).most_common(_FEW)
        found.events = {cell: headers.milestone(cell) for cell, _ in named if not type_named(cell)}
        plain.remove(events)
    else:
        _milestones(found, times, [name for name in plain if holds[name] is _Holds.NOTHING])
    if dates and any(holds[name] is _Holds.TIMES_OF_DAY for name in times):
        of_the_call = [name for name in dates if headers.milestone(name) == headers.CALL]
        found.columns[DATE] = (of_the_call or dates)[:1]
    _fields(found, sample, [name for name in plain if name not in found.other_times])
    taken = {*found.milestones, *found.other_times, *(n for c in found.columns.values() for n in c)}
    found.unused = [name for name in sample.columns if name not in taken and not field_named(name)]
    return found


def _holds(name: str, column: list[str]) -> _Holds:
    cells = list(islice(filter(is_time, column), 200))
    if not cells:
        return _Holds.NOTHING
    # Only its header tells a time in bare figures from a number.
    named = headers.milestone(name) or re.search(r"(?i)date|heure|time|horo|^[dh]$", name)
    numbered = headers.column_of("case_id", [name])
    if headers.is_a_delay(name) or ((numbered or not named) and not re.search(r"\D", cells[0])):
        return _Holds.OTHER
    kinds = Counter(map(_kind, cells))
    if kinds[_Holds.OTHER] > len(cells) / 2:
        return _Holds.OTHER
    timed = [kind for kind in (_Holds.INSTANTS, _Holds.TIMES_OF_DAY) if kinds[kind]]
    return max(timed, key=kinds.__getitem__, default=_Holds.DATES)


def _kind(cell: str) -> _Holds:
    if Times(None).time_of_day(cell) and not re.fullmatch(r"\d+[.,]\d+|4\d{4}", cell):
        return _Holds.TIMES_OF_DAY
    for times in Times("dmy"), Times("mdy"):
        with suppress(ValueError):
            return _Holds.DATES if times.read(cell, UTC).time() == time() else _Holds.INSTANTS
        with suppress(ValueError):
            if 1990 <= times.day(cell, UTC).year <= 2100:
                return _Holds.DATES
    return _Holds.OTHER


def _events_column(sample: Sample, names: list[str]) -> str | None:
    """The one whose cells are the names of events."""

    def events_named(name: str) -> int:
        cells = set(sample.columns[name]) - {""}
        if any(map(type_named, cells)):
            return len(PARTNER_TYPES)
        return len(set(map(headers.milestone, cells)) - {None}) if len(cells) <= _FEW else 0

    best = max(names, key=events_named, default=None)
    return best if best and events_named(best) >= 2 else None


def _milestones(found: Draft, times: list[str], empty: list[str]) -> None:
    for name in times:
        meaning = headers.milestone(name) or (headers.CALL if len(times) == 1 else None)
        if meaning in (None, headers.MOTIVE) or meaning in found.milestones.values():
            found.other_times[name] = meaning
        elif meaning:
            found.milestones[name] = meaning
    if len(times) > 1 and headers.CALL not in found.milestones.values():
        bare = (name for name in times if re.fullmatch(r"(?i)(date|heure|time|\W)+", name))
        if name := next(bare, ""):
            found.milestones[name] = headers.CALL
            found.other_times.pop(name, None)
    # A milestone that is never filled in would be a breach in every case.
    found.other_times |= {name: said for name in empty if (said := headers.milestone(name))}
    order = [headers.CALL, headers.DEPARTURE]
    first = sorted(found.milestones.items(), key=lambda one: [*order, one[1]].index(one[1]))
    found.milestones = dict(first)


def _fields(found: Draft, sample: Sample, names: list[str]) -> None:
    own = {field: name for name in names if (field := field_named(name))}
    found.own = set(own)
    for wanted in headers.FIELDS:
        name = own.get(wanted) or headers.column_of(wanted, names)
        if wanted == "unit" and "units" in own and "unit" not in own:
            continue
        if name and wanted == "place" and len(set(sample.columns[name])) > _FEW:
            wanted = "location.address"
        if name:
            found.columns.setdefault(wanted, [name])
            names = [other for other in names if other != name]
    for wanted in {"code", "place"} & found.columns.keys():
        cells = sample.columns[found.columns[wanted][0]]
        numbered = found.columns.get("case_id")
        cases = sample.columns[numbered[0]] if numbered else map(str, range(len(cells)))
        pairs = dict.fromkeys(zip(cases, cells, strict=True))
        found.counts[wanted] = Counter(cell for _, cell in pairs if cell)
