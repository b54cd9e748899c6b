"""Dates and times as systems spell them. What is ambiguous is reported, never guessed."""

import re
from contextlib import suppress
from datetime import UTC, date, datetime, timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from gateway import text
from gateway.errors import GatewayError

_MONTHS = "janvier fevrier mars avril mai juin juillet aout septembre octobre novembre decembre "
_MONTHS += "january february march april may june july august september october november december"
_ZONES = {"z": 0, "utc": 0, "gmt": 0, "cet": 1, "cest": 2}
_DATE = r"""(?:le\ )?(?:[a-z]{3,9}\.?,?\ )??                          # lundi
    (?:(?P<a>\d{1,4}|[a-z]{3,9})(?:er)?(?:[-/. ]+|(?=[a-z]))
       (?P<b>\d\d?|[a-z]{3,9})(?:[-/., ]+|(?<=[a-z]))(?P<c>\d{1,4})
      |(?P<compact>[12]\d{7})|(?P<serial>\d{5})(?=\ ))"""
_CLOCK = r"""(?:(?P<hour>\d\d?)\ ?(?:[:h.]\ ?(?P<minute>\d\d)|h)
       (?:\ ?(?::|\.|mn?|min)\ ?(?P<second>\d\d)(?:[.,:](?P<fraction>\d+))?s?)?
      |(?P<digits>\d{6}|\d{4}))
    \ ?(?:(?P<half>[ap])\.?m\.?)?
    \ ?(?P<zone>z|utc|gmt|ces?t)?\ ?(?P<offset>[+-]\d\d?)?(?(offset):?(?P<minutes>\d\d)?)"""
_SPELLED = re.compile(rf"{_DATE}(?:(?:t|[-,a_: ]+){_CLOCK})?", re.VERBOSE)
_TIME_OF_DAY = re.compile(_CLOCK, re.VERBOSE)
_REARRANGED = (
    (re.compile(r"^(\d{8})(\d{6}|\d{4})(?!\d)"), r"\1 \2"),
    (re.compile(r" \([^()]*\)$"), ""),  # JavaScript names the zone after its offset
    (re.compile(r"^(.*[a-z] \d\d?) (\d\d:\d\d:\d\d(?: [a-z]+)?) (\d{4})$"), r"\1 \3 \2"),
    (re.compile(r"^(\d\d?[:h]\d\d(?::\d\d)?),? (\d+[-/.]\d+[-/.]\d+)$"), r"\2 \1"),
)
_ISO = re.compile(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d")
_NAMED_ZONE = re.compile(r" ?\[([A-Za-z_/]+)\]$| ([A-Z][a-z]+/[A-Za-z_/]+)$")
_MIDNIGHT = re.compile(r"[T ](?:0?0:00(?::00(?:\.0+)?)?|12:00(?::00)? ?[Aa][Mm])(?= \d|$)")
_NO_DAY = re.compile(r"^(?:1899-12-3[01]|1900-01-01|3[01]/12/1899|01/01/1900)[T ]")
_EPOCH = re.compile(r"(?:/Date\()?(1\d{12}|[1-3]\d{9}(?:\.\d+)?)(?:(?:[+-]\d{4})?\)/)?")
_SERIAL = re.compile(r"\d{5}[.,]\d+")
_FRACTION = re.compile(r"0[.,]\d{3,}")
_SERIAL_ZERO = datetime.fromisoformat("1899-12-30")
_EXPECTED = "expected a date and time such as 02/03/2026 10:05 or 2026-03-02T10:05:00+01:00"


class RepeatedHour(ValueError):
    """A local time of the night when the clocks went back."""

    def __init__(self, zone: tzinfo, first: datetime, second: datetime) -> None:
        super().__init__(
            f"this time came twice in {zone}, as the clocks went back; "
            f"add {first:%z} for the first or {second:%z} for the second"
        )
        self.readings = first, second


class Times:
    """Reads the times of one table. Dates are day first unless `order` says otherwise.

    Its methods raise ValueError for one cell, and GatewayError if the whole table is in doubt.
    """

    def __init__(self, order: str | None) -> None:
        self._month_first = order == "mdy"
        self._order_is_sure = order is not None
        self._drops_zeros = False
        self._either_way: set[tuple[int, int, int]] = set()

    @property
    def likelier_order(self) -> str | None:
        """While no date proves it: the one in which the dates follow each other more closely."""
        if self._order_is_sure or not self._either_way:
            return None
        dmy = [date(year, month, day) for year, month, day in self._either_way]
        mdy = [date(year, day, month) for year, month, day in self._either_way]
        spans = {"dmy": max(dmy) - min(dmy), "mdy": max(mdy) - min(mdy)}
        return None if spans["dmy"] == spans["mdy"] else min(spans, key=spans.__getitem__)

    def read(self, cell: str, zone: tzinfo) -> datetime:
        if len(cell) > 100:
            raise ValueError(_EXPECTED)
        if "/" in cell[10:] or cell.endswith("]"):
            cell, zone = _less_its_zone(cell, zone)
        if epoch := _EPOCH.fullmatch(cell):
            seconds = float(epoch[1])
            time = datetime.fromtimestamp(seconds / 1000 if seconds > 1e11 else seconds, zone)
            return time.replace(tzinfo=timezone(time.utcoffset() or timedelta()))
        time = self._parse(cell)
        if not 1990 <= time.year <= 2999:
            raise ValueError("the year must be from 1990 to 2999")
        return time if time.tzinfo else _localised(time, zone)

    def read_value(self, value: object, zone: tzinfo) -> tuple[datetime, bool]:
        """As `read`, for a value of any type; and whether the models take it as it is."""
        cell = str(value).strip()
        if _EPOCH.fullmatch(cell) and cell[0].isdigit():
            return self.read(cell, UTC), True
        time = self.read(cell, zone)
        with suppress(ValueError):
            return time, bool(_ISO.match(cell) and datetime.fromisoformat(cell).tzinfo)
        return time, False

    def joined(self, day: str, *rest: str) -> str:
        """A date and its time of day from several columns. The date's own midnight is no time."""
        last = rest[-1] and (self.time_of_day(rest[-1]) or rest[-1])
        return " ".join(filter(None, (_MIDNIGHT.sub("", day), *rest[:-1], last)))

    def day(self, cell: str, zone: tzinfo) -> date:
        """Of a date, with or without a time."""
        with suppress(ValueError):
            return self._parse(f"{_MIDNIGHT.sub('', cell)} 12:00").date()
        return self.read(cell, zone).date()

    def time_of_day(self, cell: str) -> str | None:
        """The cell in a spelling that can follow a date, if it holds a time and no date."""
        cell = _NO_DAY.sub("", cell)
        if _FRACTION.fullmatch(cell):
            return str(timedelta(seconds=min(86399, round(float(cell.replace(",", ".")) * 86400))))
        if cell.isdecimal() and len(cell) <= 5:
            # 65000 is 06:50:00 less its zero; in such a column, 1005 is 00:10:05.
            self._drops_zeros |= len(cell) == 5
            cell = cell.zfill(6) if self._drops_zeros else cell
        return cell if _TIME_OF_DAY.fullmatch(cell.lower()) else None

    def _parse(self, cell: str) -> datetime:
        if cell.count(":") > 2:  # a date that has a midnight of its own, then its time
            cell = re.sub(_MIDNIGHT.pattern + r"(?=.)", "", cell)
        if _ISO.match(cell):
            try:
                return _to_the_minute(datetime.fromisoformat(cell))
            except ValueError:
                pass
        if _SERIAL.fullmatch(cell):
            return _SERIAL_ZERO + timedelta(seconds=round(float(cell.replace(",", ".")) * 86400))
        found = _spelled(" ".join((cell.lower() if cell.isascii() else text.fold(cell)).split()))
        if not (found["hour"] or found["digits"]):
            raise ValueError(
                'no time of day; if it has a column of its own, map time = ["Date", "Heure"]'
            )
        digits = found["digits"] or ""
        hour = int(found["hour"] or digits[:2])
        minute = int(found["minute"] or digits[2:4] or 0)
        second = int(found["second"] or digits[4:] or 0)
        if found["half"] and hour <= 12:
            hour = hour % 12 + 12 * (found["half"] == "p")
        next_day = (hour, minute, second) == (24, 0, 0)
        microsecond = int((found["fraction"] or "").ljust(6, "0")[:6])
        clock = (0 if next_day else hour, minute, second, microsecond)
        time = datetime(*self._date(found), *clock, tzinfo=_stated_zone(found))
        return time + timedelta(days=1) if next_day and time.year < 9999 else time

    def _date(self, found: re.Match[str]) -> tuple[int, int, int]:
        if compact := found["compact"]:
            return int(compact[:4]), int(compact[4:6]), int(compact[6:])
        if found["serial"]:
            return (_SERIAL_ZERO + timedelta(int(found["serial"]))).timetuple()[:3]
        a, b, c = found["a"], found["b"], found["c"]
        if len(a) == 4 and a.isdigit():
            return int(a), _month(b), int(c)
        if len(c) not in (2, 4) or not (a.isdigit() or b.isdigit()):
            raise ValueError(_EXPECTED)
        year = int(c) if len(c) == 4 else 2000 + int(c)
        if not a.isdigit() or (self._month_first and b.isdigit()):
            return year, _month(a), int(b)
        day, month = int(a), _month(b)
        if not self._order_is_sure and day <= 12 < month <= 31:
            raise GatewayError(
                f"time: {a}/{b}/{c} has its month first, so the other dates may too; "
                'set date_order = "mdy" or "dmy" in a --mapping file'
            )
        if b.isdigit() and not self._order_is_sure and 1 <= month <= 12:
            self._order_is_sure = day > 12
            if 1 <= day <= 12 and year:
                self._either_way.add((year, month, day))
        return year, month, day


def _spelled(cell: str) -> re.Match[str]:
    if found := _SPELLED.fullmatch(cell):
        return found
    for pattern, order in _REARRANGED:
        cell = pattern.sub(order, cell)
    if found := _SPELLED.fullmatch(cell):
        return found
    if re.search(r"[a-z]\w* ?= ?\d\d?[:h]\d\d", cell):
        raise ValueError("units and their times in one cell are not read: give each unit a row")
    raise ValueError(_EXPECTED)


def _less_its_zone(cell: str, zone: tzinfo) -> tuple[str, tzinfo]:
    """Java writes `[Europe/Paris]` after a time."""
    if not (named := _NAMED_ZONE.search(cell)):
        return cell, zone
    try:
        return cell[: named.start()], ZoneInfo(named[1] or named[2])
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise ValueError("the time zone is unknown") from None


def _to_the_minute(time: datetime) -> datetime:
    if (time.utcoffset() or timedelta()) % timedelta(minutes=1):
        raise ValueError
    return time


def _month(name: str) -> int:
    if name.isdigit():
        return int(name)
    months = {n % 12 + 1 for n, month in enumerate(_MONTHS.split()) if month.startswith(name)}
    if len(months) != 1:
        raise ValueError("the month is unknown or ambiguous")
    return months.pop()


def _stated_zone(found: re.Match[str]) -> tzinfo | None:
    if offset := found["offset"]:
        minutes = int(offset[0] + (found["minutes"] or "0"))
        if abs(int(offset)) > 14:
            raise ValueError("the offset is of more than 14 hours")
        return timezone(timedelta(hours=int(offset), minutes=minutes))
    return timezone(timedelta(hours=_ZONES[found["zone"]])) if found["zone"] else None


def _localised(local: datetime, zone: tzinfo) -> datetime:
    first, second = zone.utcoffset(local), zone.utcoffset(local.replace(fold=1))
    assert first is not None and second is not None
    # A fixed offset, because Python subtracts two times of one zone by their wall clocks.
    time = local.replace(tzinfo=timezone(first) if first else UTC)
    if first < second:
        raise ValueError(f"this time does not exist in {zone}: the clocks went forward that night")
    if first > second:
        raise RepeatedHour(zone, time, local.replace(tzinfo=timezone(second)))
    return time
