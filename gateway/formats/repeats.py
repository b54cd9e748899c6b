"""Repeats among events whose time the gateway supplied: they are compared as they came."""

from collections.abc import Callable
from itertools import count

from gateway.events import PartnerEvent

UNTIMED = "untimed-"
"""Starts the id of a message that came with neither id nor time."""
_COPY_SECONDS = 60


def settle(event: PartnerEvent, known: Callable[[str], PartnerEvent | None]) -> PartnerEvent:
    """The earlier event that this one repeats, or else this one under an id of its own.

    For an event with "time" in its `unread`. `known` gives its source's event of an id in its case.
    """
    if not event.id.startswith(UNTIMED):
        earlier = known(event.id)
        return earlier if earlier and _as_it_came(earlier) == _as_it_came(event) else event
    # A unit may well say the same thing twice in one case.
    ids = (f"{event.id}-{copy}" if copy > 1 else event.id for copy in count(1))
    while earlier := known(event_id := next(ids)):
        if abs((event.time - earlier.time).total_seconds()) <= _COPY_SECONDS:
            return earlier
    return event.model_copy(update={"id": event_id})


def _as_it_came(event: PartnerEvent) -> dict[str, object]:
    return event.model_dump(exclude={"time"}, exclude_none=True)
