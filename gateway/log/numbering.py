"""The numbers that a case goes by, as the journal states them."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

from gateway import limits
from gateway.events import Event, PartnerEvent, derived_id


class Number(NamedTuple):
    """One service's file."""

    territory: str
    case_id: str
    owner: str | None = None
    """The partner, if it has numbers of its own. None for one that the territory shares."""

    @property
    def address(self) -> str:
        """A `case_id` that means this number whoever sends it."""
        suffix = f"@{self.owner or self.territory}"
        if len(self.case_id) + len(suffix) > limits.NAME_LENGTH:
            return derived_id(self.case_id) + suffix
        return self.case_id + suffix

    @property
    def key(self) -> str:
        """Unique in its territory."""
        return self.address if self.owner else self.case_id


@dataclass(frozen=True)
class Numbering:
    numbers: tuple[Number, ...]
    """The first call's comes first. One that a link has named may have no event yet."""
    names: Mapping[str, tuple[str, ...]]
    """For each partner in the case: the `case_id` that it receives, then its `aliases`."""
    used: Mapping[str, Number]
    """The first number that each of them used itself, if it has."""

    def number_for(self, partner: str) -> Number:
        """The one that it receives the case under."""
        return self.used.get(partner, self.numbers[0])

    def name_of(self, number: Number, partner: str) -> str:
        order = dict.fromkeys((self.number_for(partner), *self.numbers))
        return self.names[partner][list(order).index(number)]

    @cached_property
    def encoded(self) -> bytes:
        used = {name: self.numbers.index(number) for name, number in self.used.items()}
        return json.dumps([self.numbers, self.names, used], separators=(",", ":")).encode()

    @staticmethod
    @lru_cache(maxsize=1024)
    def decode(encoded: bytes) -> "Numbering":
        listed, names, used = json.loads(encoded)
        numbers = tuple(Number(*number) for number in listed)
        return Numbering(
            numbers,
            {name: tuple(shown) for name, shown in names.items()},
            {name: numbers[index] for name, index in used.items()},
        )

    @cached_property
    def in_journal(self) -> tuple[str, ...]:
        """The `case_id` of its journal entries, then their `aliases`."""
        ids = [number.case_id for number in self.numbers]
        others = (n.address if ids.count(n.case_id) > 1 else n.case_id for n in self.numbers[1:])
        # Where a partner needs the address to tell two cases apart, so does any other reader.
        address = {self.numbers[0].address} & {names[0] for names in self.names.values()}
        return (ids[0], *others, *address)


def renamed(
    event: Event, names: Sequence[str], sent: Number | None = None, *, other: Number | None = None
) -> Event:
    """Under `names[0]`, with the rest as aliases. `sent` is the number that it came under."""
    wanted: dict[str, object] = {"case_id": names[0], "aliases": tuple(names[1:]) or None}
    if isinstance(event, PartnerEvent):
        wanted["original_case_id"] = sent.case_id if sent and sent.case_id != names[0] else None
    if other:
        wanted |= {"other_case_id": other.case_id, "other_partner": other.owner}
    return event if wanted.items() <= event.__dict__.items() else event.model_copy(update=wanted)
