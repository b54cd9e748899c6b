"""Time in the engine is whole microseconds since the epoch, so that "at the deadline" is exact."""

from datetime import datetime, tzinfo

SECOND = 1_000_000
NEVER = 2**62


def from_seconds(seconds: float) -> int:
    return round(seconds * SECOND)


def from_datetime(time: datetime) -> int:
    return round(time.timestamp() * SECOND)


def to_datetime(instant: int, zone: tzinfo) -> datetime:
    return datetime.fromtimestamp(instant / SECOND, zone)
