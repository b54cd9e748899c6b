"""Dates and times as exports spell them. What is ambiguous is reported, never guessed."""

import re
from datetime import UTC, datetime, timedelta, timezone, tzinfo

from gateway import text
from gateway.errors import GatewayError

_MONTHS = "janvier fevrier mars avril mai juin juillet aout septembre octobre novembre decembre "
_MONTHS += "january february march april may june july august september october november december"
_ZONES = {"z": 0, "utc": 0, "gmt": 0, "cet": 1, "cest": 2}
_SPELLED = re.compile(
    r"""(?:[a-z]{3,9}\.?,?\ )??                                      # lundi
    (?P<a>\d{1,4}|[a-z]{3,9})(?:er)?[-/. ]+(?P<b>\d\d?|[a-z]{3,9})[-/., ]+(?P<c>\d{1,4})
    (?:(?:t|[-,a ]+)
       (?P<hour>\d\d?)\ ?[:h]\ ?(?P<minute>\d\d)
       (?:\ ?(?::|mn?|min)\ ?(?P<second>\d\d)(?:[.,](?P<fraction>\d+))?s?)?
       \ ?(?P<half>[ap]m)?
       \ ?(?P<zone>z|utc|gmt|ces?t)?\ ?(?P<offset>[+-]\d\d?)?(?(offset):?(?P<minutes>\d\d)?)
    )?""",
    re.VERBOSE,
)
_ISO = re.compile(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d")
_MIDNIGHT = re.compile(r"[T ]00:00(?::00(?:\.0+)?)?(?= \d)")
_SERIAL = re.compile(r"\d{5}[.,]\d+")
_SERIAL_ZERO = datetime.fromisoformat("1899-12-30")
_EXPECTED = "expected a date and time such as 02/03/2026 10:05 or 2026-03-02T10:05:00+01:00"


class Times:
    """Reads the times of one table. Dates are day first unless `order` says otherwise."""

    def __init__(self, order: str | None) -> None:
        self._month_first = order == "mdy"
        self._order_is_sure = order is not None

    def read(self, cell: str, zone: tzinfo) -> datetime:
        """Raises ValueError for this cell, and GatewayError if the whole table is in doubt."""
        # Joined from two columns, the date may come with a midnight of its own.
        time = self._parse(_MIDNIGHT.sub("", cell))
        return time if time.tzinfo else _localised(time, zone)

    def _parse(self, cell: str) -> datetime:
        if _ISO.match(cell):
            try:
                return datetime.fromisoformat(cell)
            except ValueError:
                pass
        if _SERIAL.fullmatch(cell):
            return _SERIAL_ZERO + timedelta(seconds=round(float(cell.replace(",", ".")) * 86400))
        if cell.isdecimal() and len(cell) == 14:
            return datetime.fromisoformat(f"{cell[:8]}T{cell[8:]}")
        folded = cell.lower() if cell.isascii() else text.fold(cell)
        found = _SPELLED.fullmatch(" ".join(folded.split())) if len(cell) < 80 else None
        if not found:
            raise ValueError(_EXPECTED)
        if not found["hour"]:
            raise ValueError(
                'no time of day; if it is in another column, map time = ["Date", "Heure"]'
            )
        hour = int(found["hour"])
        if found["half"] and hour <= 12:
            hour = hour % 12 + 12 * (found["half"] == "pm")
        return datetime(
            *self._date(found["a"], found["b"], found["c"]),
            hour,
            int(found["minute"]),
            int(found["second"] or 0),
            int((found["fraction"] or "").ljust(6, "0")[:6]),
            tzinfo=_stated_zone(found),
        )

    def _date(self, a: str, b: str, c: str) -> tuple[int, int, int]:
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
        self._order_is_sure |= month <= 12 < day
        return year, month, day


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
        other = local.replace(tzinfo=timezone(second))
        raise ValueError(
            f"this time came twice in {zone}, as the clocks went back; "
            f"add {time:%z} for the first or {other:%z} for the second"
        )
    return time
