"""The gateway on a virtual clock."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from gateway.cases.open_cases import OpenCases
from gateway.config import Config
from gateway.engine.instants import NEVER, from_datetime
from gateway.engine.policy import Pack
from gateway.errors import Refusal
from gateway.events import PartnerEvent, check_side
from gateway.log.records import JournalEntry
from gateway.packs.examples import Example
from gateway.packs.territories import load_policies


def _raise(refusal: Refusal) -> None:
    raise refusal


def replay(
    events_by_time: Iterable[PartnerEvent],
    config: Config,
    protocol: Pack | str | None = None,
    on_refusal: Callable[[Refusal], None] = _raise,
    *,
    deadlines: bool = True,
) -> Iterator[JournalEntry]:
    """What the journal would hold had each event arrived at its own time.

    The clock runs on past the last deadline and stops there, so alerts still open stay open.
    Without `deadlines` it saves the work of `deadline.updated`.
    """
    policies = load_policies(config, protocol).items()
    book = OpenCases(config, {name: replace(p, tells_deadlines=deadlines) for name, p in policies})
    for event in events_by_time:
        now = from_datetime(event.time)
        for entries in book.advance(now):
            yield from entries
        try:
            yield from book.receive(event, now)
        except Refusal as refusal:
            on_refusal(refusal)
        _check(book)
    while (wake := book.store.next_timer()[0]) != NEVER:
        for entries in book.advance(wake + 1):
            yield from entries
    _check(book)


def _check(book: OpenCases) -> None:
    """With nobody waiting for a delivery, a rule that throws must not pass for a quiet one."""
    for _, error in book.incidents.failures:
        raise error
    book.incidents.repeats.clear()


def check_example(example: Example, pack: Pack) -> list[str]:
    """How the gateway differs from what the example expects, with the default partners."""
    config = Config()
    try:
        story = example.story()
        for event in story:
            if partner := config.partners.get(event.source):
                check_side(event, partner.side)
        said = [entry.event for entry in replay(story, config, pack)]
    except Refusal as refusal:
        return [f"an event is refused: {refusal.detail}"]
    return list(example.differences(said))
