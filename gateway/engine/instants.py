"""Time in the engine is whole microseconds since the epoch, so that "at the deadline" is exact."""

from datetime import datetime, timedelta, timezone, tzinfo
from functools import lru_cache

SECOND = 1_000_000
NEVER = 2**62


def from_seconds(seconds: float) -> int:
    return round(seconds * SECOND)


def from_datetime(time: datetime) -> int:
    return round(time.timestamp() * SECOND)


@lru_cache(maxsize=256)
def to_datetime(instant: int, zone: tzinfo) -> datetime:
    """With the zone's offset at that instant. One event's outputs share their few instants."""
    time = datetime.fromtimestamp(instant / SECOND, zone)
    return time.replace(tzinfo=timezone(time.utcoffset() or timedelta()))
