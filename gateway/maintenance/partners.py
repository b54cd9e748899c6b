"""What the journal's latest entries show of the partners, that would raise false alerts."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import aclosing, suppress
from dataclasses import replace

from gateway.config import Config
from gateway.engine.evidence import rules_off
from gateway.engine.policy.territory import Policy
from gateway.errors import Refusal
from gateway.log import Log, Record, Topics
from gateway.log.reading import read_up_to
from gateway.log.records import JournalEntry

_TAIL = 50_000
"""Records of each partition: some 1,500 cases."""
_ENOUGH_CASES = 20


async def journal_tail(config: Config, log: Log) -> list[Record]:
    ends = await log.end_offsets([Topics(config.topic_prefix).journal])
    start = {partition: max(0, end - _TAIL) for partition, end in ends.items()}
    async with aclosing(read_up_to(log, start, ends)) as records:
        return [record async for record in records if record.headers.get("side", True)]


def entries(tail: list[Record]) -> list[JournalEntry]:
    """The partners' own events."""
    found = []
    for record in tail:
        with suppress(Refusal):
            found.append(JournalEntry.from_record(record))
    return [entry for entry in found if entry.side and not entry.repeat]


def clocks_ahead(config: Config, entries: list[JournalEntry]) -> Iterator[str]:
    """By each one's last event. A clock that is behind looks like a late message, so is unseen."""
    leads = {e.event.source: e.event.time.timestamp() - e.received for e in entries}
    for partner, lead in leads.items():
        if lead > config.timers.clock_tolerance_seconds:
            yield f"{partner} dated its last event {lead:.0f} s ahead; check its clock and zone"


def unkept_claims(
    config: Config, policies: Mapping[str, Policy], entries: list[JournalEntry]
) -> Iterator[str]:
    """A type that `sends` claims and that never comes. With no `sends`, one that a rule needs."""
    sent: dict[str, set[str]] = defaultdict(set)
    cases: dict[str, set[str]] = defaultdict(set)
    for entry in entries:
        sent[entry.event.source].add(entry.event.type)
        cases[entry.territory].add(entry.event.case_id)
    for name, partner in config.partners.items():
        policy, count = policies[partner.territory], len(cases[partner.territory])
        if count < _ENOUGH_CASES:
            continue
        party = replace(policy.parties[name], sends=frozenset(sent[name]))
        as_seen = replace(policy, parties={**policy.parties, name: party})
        blind = [off for off in rules_off(as_seen) if off not in rules_off(policy)]
        needed = {kind.partition(":")[0] for off in blind for kind in off.missing}
        if never := sorted((needed if partner.sends is None else partner.sends) - sent[name]):
            rules = ", ".join(off.rule for off in blind)
            yield (
                f"{name} has sent no {', '.join(never)} in the last {count:,} cases. If it cannot, "
                f"set partners.{name}.sends"
                + (f", or these may be false: {rules}" if rules else "")
            )
