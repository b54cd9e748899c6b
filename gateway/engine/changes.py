"""What an event may change in a case, as bits, so that only the rules that read it run again."""

from gateway.events import PARTNER_TYPES, Status

_NAMES = (
    *(name for name in PARTNER_TYPES if name != "unit.status"),
    *(f"unit.status:{status}" for status in Status),
    "unit.released",  # by a status, or by a departure that replaces it
    "opening",  # the first event, or the first call
    "answers",  # the call's answers, and so its verdict
    "undetermined",  # the same, in a case that may stay undecided
    "needs",
    "engagement",  # a mission begins
    "first_status",  # of a mission
    "arrival",
    "release",  # a mission ends, and that may leave a need unanswered
    "reinforcement",
    "smur_ordered",
)
BIT = {name: 1 << place for place, name in enumerate(_NAMES)}
OF_STATUS = {status: BIT[f"unit.status:{status}"] for status in Status}
BIT["unit.status"] = sum(OF_STATUS.values())

OPENING, ANSWERS, UNDETERMINED = BIT["opening"], BIT["answers"], BIT["undetermined"]
NEEDS, REINFORCEMENT, SMUR_ORDERED = BIT["needs"], BIT["reinforcement"], BIT["smur_ordered"]
ENGAGEMENT, ARRIVAL, RELEASE = BIT["engagement"], BIT["arrival"], BIT["release"]
FIRST_STATUS, UNIT_RELEASED = BIT["first_status"], BIT["unit.released"]
MISSIONS = ENGAGEMENT | ARRIVAL | RELEASE
EVERYTHING = 1 << len(_NAMES)
"""Every rule must run again, on every unit and victim."""


def bits(*names: str) -> int:
    together = 0
    for name in names:
        together |= BIT[name]
    return together
