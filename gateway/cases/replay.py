"""The gateway on a virtual clock."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import chain

from gateway.cases.open_cases import Incidents, OpenCases
from gateway.config import Config
from gateway.engine.instants import NEVER, from_datetime
from gateway.engine.policy import Pack
from gateway.engine.policy.territory import Policy
from gateway.errors import Refusal
from gateway.events import PartnerEvent, check_side
from gateway.log.records import JournalEntry
from gateway.packs.examples import Example
from gateway.packs.territories import load_policies


def refuse(refusal: Refusal) -> None:
    raise refusal


def replay(
    events_by_time: Iterable[PartnerEvent],
    config: Config,
    protocol: Pack | str | None = None,
    on_refusal: Callable[[Refusal], None] = refuse,
    *,
    deadlines: bool = True,
    accept_suggestions: bool = False,
) -> Iterator[JournalEntry]:
    """What the journal would hold had each event arrived at its own time.

    After the last event the clock runs on past the last deadline, and no case expires: alerts still
    open stay open. Without `deadlines` it saves the work of `deadline.updated`.
    """
    policies = replay_policies(config, protocol, deadlines=deadlines)
    cases = OpenCases(config, policies, accept_suggestions=accept_suggestions)
    for _, entries in play(cases, enumerate(events_by_time), on_refusal):
        yield from entries


def replay_policies(
    config: Config, protocol: Pack | str | None, *, deadlines: bool
) -> dict[str, Policy]:
    policies = load_policies(config, protocol).items()
    # A history that cannot hold an acknowledgement does not show that nobody answered.
    return {
        name: replace(
            policy,
            tells_deadlines=deadlines,
            escalates=any(one.can_send("alert.acknowledged") for one in policy.parties.values()),
        )
        for name, policy in policies
    }


def play(
    cases: OpenCases,
    events: Iterable[tuple[int, PartnerEvent]],
    on_refusal: Callable[[Refusal], None],
    end: int = 0,
) -> Iterator[tuple[int | None, list[JournalEntry]]]:
    """What comes of each event, with its rank, and of each timer. The history lasts until `end`."""
    incidents = cases.incidents
    for rank, event in events:
        now = from_datetime(event.time)
        if cases.wake < now:
            yield from ((None, entries) for entries in cases.advance(now))
        try:
            yield rank, cases.receive(event, now)
        except Refusal as refusal:
            on_refusal(refusal)
        if incidents.failures or incidents.repeats:
            _check(incidents)
    fired = chain(cases.advance(end), cases.advance(NEVER, expiring=False))
    yield from ((None, entries) for entries in fired)
    _check(incidents)


def _check(incidents: Incidents) -> None:
    """With nobody waiting for a delivery, a rule that throws must not pass for a quiet one."""
    for _, error in incidents.failures:
        raise error
    incidents.repeats.clear()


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
