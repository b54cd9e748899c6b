"""An event as a case holds it, and searches in lists of them that are in time order."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import Any, Generic, TypeVar

from gateway.engine.instants import NEVER
from gateway.events import PartnerEvent, Side

E = TypeVar("E", bound=PartnerEvent, covariant=True)
by_time = attrgetter("time")


@dataclass(slots=True, eq=False)
class Entry(Generic[E]):
    event: E
    side: Side
    time: int
    """The event's own time, unless that was too far ahead to be believed."""
    received: int
    number: str
    """The case number that it came under. A linked case has several."""

    def __lt__(self, other: "Entry[Any]") -> bool:
        if self.time != other.time:
            return self.time < other.time
        mine, theirs = self.event, other.event
        return (mine.source, mine.id, self.number) < (theirs.source, theirs.id, other.number)

    @property
    def key(self) -> str:
        """Unique within its number."""
        return f"{self.event.source}\x00{self.event.id}"

    def unread(self, *fields: str) -> bool:
        """One of these fields could not be read, so its default value proves nothing."""
        paths = self.event.unread
        return paths is not None and any(path.partition(".")[0] in fields for path in paths)


AnyEntry = Entry[PartnerEvent]


def latest(entries: Sequence[Entry[E]], at: int) -> Entry[E] | None:
    index = bisect_right(entries, at, key=by_time)
    return entries[index - 1] if index else None


def first_time(entries: Iterable[AnyEntry]) -> int:
    """NEVER if there are none."""
    for entry in entries:
        return entry.time
    return NEVER


def first_since(entries: Sequence[AnyEntry], since: int) -> int:
    """The time of the first at or after that instant, or NEVER."""
    index = bisect_left(entries, since, key=by_time)
    return entries[index].time if index < len(entries) else NEVER
