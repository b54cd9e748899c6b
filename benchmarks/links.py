"""Precision and recall of accepted suggestions, on simulated pairs: python -m benchmarks.links

Two exports share no number. Each emergency has a call at the CTA, and most have one at the CRRA,
typed by somebody else. The rates below are assumptions, not measurements of any call centre.
"""

import math
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from itertools import combinations
from random import Random
from string import ascii_lowercase, digits
from typing import Any

from gateway import events as ev
from gateway.cases.parallel import LinkTally, replay_shared
from gateway.config import Config
from gateway.log.numbering import Number

EMERGENCIES = 5_000
PAIRED = 0.8
BUSY_PLACES = 20
"""Care homes and stations, each with one address and one switchboard."""
AT_A_BUSY_PLACE = 0.1
OTHER_CALLER = 0.2
WITHHELD = 0.05
LOCATED = 0.5
GPS_METRES = 30
MEAN_GAP_SECONDS = 120
TOWN_METRES = 10_000

_START = datetime(2026, 3, 2, tzinfo=UTC)
_KINDS = "rue", "avenue", "impasse", "chemin"
_SWITCHBOARDS = [f"04657100{number:02}" for number in range(BUSY_PLACES)]
_METRES_PER_DEGREE = 111_195


def _mistyped(random: Random, words: str, rate: float) -> str:
    if random.random() >= rate:
        return words
    at = random.randrange(len(words))
    wrong = random.choice(digits if words[at].isdigit() else ascii_lowercase)
    return words[:at] + random.choice(["", wrong]) + words[at + 1 :]


def _place(random: Random) -> tuple[str, float, float]:
    address = f"{random.randint(1, 120)} {random.choice(_KINDS)} de l'Été {random.randrange(500)}"
    return address, random.uniform(0, TOWN_METRES), random.uniform(0, TOWN_METRES)


def _call(random: Random, place: tuple[str, float, float], phone: str, typos: float) -> Any:
    address, north, east = place
    address = random.choice([address, address.upper(), address.replace("Été", "ete")])
    location: dict[str, Any] = {"address": _mistyped(random, address, typos), "city": "Fictiville"}
    if random.random() < LOCATED:
        north, east = random.gauss(north, GPS_METRES), random.gauss(east, GPS_METRES)
        location["latitude"] = 45 + north / _METRES_PER_DEGREE
        location["longitude"] = 3 + east / _METRES_PER_DEGREE / math.cos(math.radians(45))
    phone = _mistyped(random, random.choice([phone, f"+33{phone[1:]}"]), typos)
    return {"location": location, "caller": {"phone": "" if random.random() < WITHHELD else phone}}


def calls(per_hour: float, typos: float) -> list[ev.PartnerEvent]:
    """A case id is a side's prefix, then the number of its emergency."""
    random, at, found = Random(1), 0.0, []
    busy = [(_place(random), phone) for phone in _SWITCHBOARDS]

    def phone() -> str:
        return f"06{random.randrange(10**8):08}"

    for number in range(EMERGENCIES):
        at += random.expovariate(per_hour / 3600)
        at_busy = random.random() < AT_A_BUSY_PLACE
        place, caller = random.choice(busy) if at_busy else (_place(random), phone())
        taken = [("cta", at, caller)]
        if random.random() < PAIRED:
            second = phone() if random.random() < OTHER_CALLER else caller
            taken.append(("crra", at + random.expovariate(1 / MEAN_GAP_SECONDS), second))
        for source, seconds, dialler in taken:
            time = _START + timedelta(seconds=round(seconds))
            common = {"id": "1", "case_id": f"{source}-{number}", "source": source, "time": time}
            found.append(ev.CallReceived(**common, **_call(random, place, dialler, typos)))
    return sorted(found, key=lambda call: call.time)


def measure(per_hour: float, typos: float) -> str:
    """Over pairs of numbers that end in one case."""
    history, tally = calls(per_hour, typos), LinkTally()
    config = Config(territories={"default": {"switchboards": _SWITCHBOARDS}})
    regrouped = replay_shared(
        history,
        config,
        lambda entries: (case.numbers for entry in entries for case in entry.regrouped),
        deadlines=False,
        accept_suggestions=True,
        links=tally,
    )
    pairs: set[tuple[Number, ...]] = set()
    for numbers in regrouped:
        pairs.update(combinations(sorted(numbers), 2))
    right = sum(one.case_id.split("-")[1] == other.case_id.split("-")[1] for one, other in pairs)
    precision, recall = right / len(pairs), right / (len(history) - EMERGENCIES)
    return (
        f"{per_hour:g} emergencies an hour, {typos:.0%} mistyped: precision {precision:.1%}, "
        f"recall {recall:.1%}. {tally.notes()[0]}"
    )


def links(_: str = "", __: int = 1) -> Iterator[str]:
    for per_hour, typos in (10, 0.1), (10, 0.3), (110, 0.1):
        yield measure(per_hour, typos)


if __name__ == "__main__":
    print(*links(), sep="\n")
