"""Calls that may be about one emergency: the same phone, address or position within ten minutes.

Each call is indexed under what it gives, so a search reads a few short lists, however many cases
are open.
"""

import math
import re
from bisect import bisect_left, insort
from collections import deque
from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass
from itertools import product
from operator import attrgetter
from typing import Generic, NamedTuple, TypeVar

from gateway import events as ev
from gateway import text
from gateway.config.sites import Territory
from gateway.engine.instants import SECOND

WINDOW = 600 * SECOND
METRES = 100
RECALL = 3600 * SECOND
"""How long after its arrival a call can be found, by one that comes late."""
MOST_CALLS = 10_000
"""Recalled at once. All of France makes about half as many in an hour."""
_NEAREST = 8
"""The calls looked at on each side in time, in each list."""
_EARTH_METRES = 6_371_000
_FEWEST_DIGITS = 7
_WORDS = re.compile(r"\d+|[^\W\d_]+")
_PHONE = re.compile(r"([+\d][\d\s.\-()]*)([xX]{2}|[*#?•])?")
"""The first in a text, and the start of a mask over its last digits."""
_NOT_DIGITS = re.compile("[^0-9]")
_SPELLED_OUT = {
    "r": "rue",
    "av": "avenue",
    "ave": "avenue",
    "bd": "boulevard",
    "bld": "boulevard",
    "pl": "place",
    "rte": "route",
    "imp": "impasse",
    "st": "saint",
    "ste": "sainte",
}
_NO_ADDRESS = frozenset(
    {"", "0", "x", "xx", "xxx", "na", "nc", "nr", "nsp", "inconnu", "inconnue", "adresseinconnue"}
    | {"nonrenseigne", "nonrenseignee", "nonprecise", "nonprecisee", "apreciser", "unknown"}
    | {"domicile", "adomicile", "voiepublique", "vp"}
)

H = TypeVar("H", bound=Hashable)
_by_time = attrgetter("time")


def international(phone: str, calling_code: int) -> str | None:
    """Its digits after the plus sign. None for one that is withheld, masked or too short."""
    if not (found := _PHONE.search(phone)) or found[2]:
        return None
    digits, code = _NOT_DIGITS.sub("", found[1].replace("(0)", "")), str(calling_code)
    abroad = found[1].startswith("+") or digits.startswith("00")
    # A spreadsheet drops the plus sign, or the leading zero.
    if abroad or (digits.startswith(code) and len(digits) >= len(code) + 8):
        digits = digits.lstrip("0")
        if not digits.startswith(code):
            return digits if len(digits) >= _FEWEST_DIGITS and len(set(digits)) > 1 else None
        digits = digits.removeprefix(code)
    national = digits.lstrip("0")
    return (
        code + national if len(national) >= _FEWEST_DIGITS and len(set(national[1:])) > 1 else None
    )


def _plain(words: str | None) -> str:
    if not words:
        return ""
    found = _WORDS.findall(text.fold(words[:300]))
    return "".join([_SPELLED_OUT.get(word, word) for word in found])


class _Clues(NamedTuple):
    phone: str | None = None
    addresses: frozenset[str] = frozenset()
    """The street alone, and with its commune, as somebody else may have typed it."""
    commune: tuple[str, ...] = ()
    """Its INSEE code, name and postcode, the surest first."""
    position: tuple[float, ...] | None = None
    """In metres from the Earth's centre."""

    def reasons(self, other: "_Clues") -> Iterator[str]:
        if self.phone and self.phone == other.phone:
            yield "phone"
        communes = (a == b for a, b in zip(self.commune, other.commune, strict=False) if a and b)
        if not self.addresses.isdisjoint(other.addresses) and next(communes, True):
            yield "address"
        if self.position and other.position and math.dist(self.position, other.position) <= METRES:
            yield "position"

    def keys(self, reach: int) -> Iterator[Hashable]:
        """Its lists. Cells are twice as wide as `METRES`, so a search reads eight at most."""
        if self.phone:
            yield f"+{self.phone}"
        yield from self.addresses
        if self.position:
            yield from product(
                *({(x + step) // (2 * METRES) for step in (-reach, reach)} for x in self.position)
            )


@dataclass(slots=True, eq=False)
class _Call(Generic[H]):
    holder: H
    territory: str
    time: int
    received: int
    clues: _Clues


class Match(NamedTuple, Generic[H]):
    holder: H
    earlier: bool
    reasons: tuple[str, ...]


class RecentCalls(Generic[H]):
    """A holder is whatever stands for a call's number."""

    def __init__(self, territories: Mapping[str, Territory]) -> None:
        self._codes = {name: place.calling_code for name, place in territories.items()}
        self._switchboards = {
            name: {international(phone, place.calling_code) for phone in place.switchboards}
            for name, place in territories.items()
        }
        self._lists: dict[tuple[str, Hashable], list[_Call[H]]] = {}
        self._latest: dict[H, _Call[H]] = {}
        self._arrivals: deque[_Call[H]] = deque()

    def add(
        self, holder: H, territory: str, event: ev.Call, time: int, received: int
    ) -> list[Match[H]]:
        """The other holders' calls that this one matches, the nearest in time first."""
        self._forget(received - RECALL)
        last = self._latest.get(holder)
        updates = type(event) is ev.CallUpdated
        if updates and not (last and (event.caller or event.location)):
            return []
        clues = self._clues(event, territory)
        if updates and last:
            if clues == last.clues:
                return []
            time = last.time
        call = _Call(holder, territory, time, received, clues)
        matches = self._matches(call)
        self._latest[holder] = call
        self._arrivals.append(call)
        for key in clues.keys(0):
            insort(self._lists.setdefault((territory, key), []), call, key=_by_time)
        return matches

    def _matches(self, call: _Call[H]) -> list[Match[H]]:
        near: list[_Call[H]] = []
        for key in call.clues.keys(METRES):
            if calls := self._lists.get((call.territory, key)):
                middle = bisect_left(calls, call.time + 1, key=_by_time)
                near += calls[max(0, middle - _NEAREST) : middle + _NEAREST]
        if not near:
            return []
        found: dict[H, Match[H]] = {}
        for other in sorted(near, key=lambda one: (abs(one.time - call.time), one.received)):
            if other.holder != call.holder and abs(other.time - call.time) <= WINDOW:
                known = found[other.holder].reasons if other.holder in found else ()
                if reasons := tuple(dict.fromkeys((*known, *call.clues.reasons(other.clues)))):
                    found[other.holder] = Match(other.holder, other.time <= call.time, reasons)
        return list(found.values())

    def _forget(self, before: int) -> None:
        arrivals = self._arrivals
        while arrivals and (arrivals[0].received < before or len(arrivals) >= MOST_CALLS):
            call = arrivals.popleft()
            if self._latest.get(call.holder) is call:
                del self._latest[call.holder]
            for key in call.clues.keys(0):
                (calls := self._lists[call.territory, key]).remove(call)
                if not calls:
                    del self._lists[call.territory, key]

    def _clues(self, event: ev.Call, territory: str) -> _Clues:
        given = event.caller and event.caller.phone
        phone = international(given[:100], self._codes[territory]) if given else None
        phone = None if phone in self._switchboards[territory] else phone
        if (place := event.location) is None:
            return _Clues(phone)
        street, city, postcode = _plain(place.address), _plain(place.city), _plain(place.postcode)
        spellings = {street, street + city, street + postcode + city}
        addresses = frozenset(() if street in _NO_ADDRESS or street == city else spellings)
        commune = _plain(place.insee_code), city, postcode
        return _Clues(phone, addresses, commune, _position(place))


def _position(place: ev.Location) -> tuple[float, ...] | None:
    # Zero is how many systems write "not located".
    if not place.latitude or place.longitude is None:
        return None
    latitude, longitude = math.radians(place.latitude), math.radians(place.longitude)
    ring = _EARTH_METRES * math.cos(latitude)
    return (
        ring * math.cos(longitude),
        ring * math.sin(longitude),
        _EARTH_METRES * math.sin(latitude),
    )
