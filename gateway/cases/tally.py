"""What became of a history's links."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from gateway import events as ev
from gateway.log.numbering import Number
from gateway.log.records import JournalEntry


@dataclass(slots=True)
class LinkTally:
    """The first three are counted only when suggestions are accepted."""

    linked: int = 0
    """Calls that had exactly one candidate."""
    ambiguous: int = 0
    """Calls that had several, and stayed apart."""
    alone: int = 0
    """Calls that had none, and to which nothing was linked."""
    not_made: Counter[str] = field(default_factory=Counter)
    """Events whose `other_case_id` linked nothing, by cause."""
    examples: dict[str, str] = field(default_factory=dict)
    """The first of each cause."""

    def count(self, entries: Iterable[JournalEntry]) -> Iterator[JournalEntry]:
        """Passes on the entries of whole cases, counting their calls."""
        called: set[Number] = set()
        suggested: set[Number] = set()
        together: set[Number] = set()
        for entry in entries:
            kind = type(entry.event)
            if kind is ev.CallReceived and not ev.is_exercise(entry.event):
                called.add(entry.number)
            elif kind is ev.LinkSuggested:
                suggested.add(entry.number)
            for case in entry.regrouped:
                (together.update if case.numbers[1:] else together.difference_update)(case.numbers)
            self.linked += bool(entry.regrouped and entry.other and not _names_other(entry))
            yield entry
        self.ambiguous += len(suggested - together)
        self.alone += len(called - suggested - together)

    def refuse(self, event: ev.PartnerEvent, why: str) -> None:
        self.not_made[why] += 1
        self.examples.setdefault(why, f"case {event.case_id}, event {event.id}")

    def add(self, other: "LinkTally") -> None:
        self.linked += other.linked
        self.ambiguous += other.ambiguous
        self.alone += other.alone
        self.not_made += other.not_made
        self.examples = other.examples | self.examples

    def notes(self) -> list[str]:
        lines = [
            f"warning: not linked: {why} ({self.examples[why]}; {count:,} in all)"
            for why, count in self.not_made.items()
        ]
        if self.linked or self.ambiguous or self.alone:
            lines.append(
                f"Calls: {self.linked:,} linked by suggestion, {self.ambiguous:,} ambiguous, "
                f"{self.alone:,} left alone."
            )
        return lines


def _names_other(entry: JournalEntry) -> bool:
    return isinstance(entry.event, ev.PartnerEvent) and entry.event.other_case_id is not None
