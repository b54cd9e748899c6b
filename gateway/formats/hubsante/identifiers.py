"""Our names in the Hub's alphabet, and back. Nothing here needs a memory."""

import math
import re
from datetime import UTC, datetime
from typing import NamedTuple
from urllib.parse import quote, unquote

from gateway.config import Config
from gateway.events import Side, derived_id

LONGEST_ID = 1023
_LONGEST_UNIT = 80
_DEFAULT_ORGANISATION = "fr.local.gateway"
_NATIONAL_CASE = re.compile(r"fr(\.[\w-]+){3,9}", re.ASCII)
_NATIONAL_UNIT = re.compile(r"([\w-]+\.){3,8}resource(\.[\w-]+){1,2}", re.ASCII)
_OUR_MESSAGE = re.compile(
    r"[^_]+_gw\.(case|info|reply)\.(\d{9,11})\.[0-9a-f]{24}\.([\w.-]+)", re.ASCII
)
_MINTED = re.compile(r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}", re.ASCII | re.IGNORECASE)


class Sent(NamedTuple):
    """What a reply needs to know of the message that it names."""

    case_id: str
    time: datetime
    shares_case: bool


def organisation(config: Config) -> str:
    return config.hub.client_id or _DEFAULT_ORGANISATION


def side_of(name: str | None) -> Side | None:
    """The side that a client, organisation, case or resource id belongs to, if it says."""
    for prefix, side in (("fr.fire.", Side.CTA), ("fr.health.", Side.CRRA)):
        if name and name.lower().startswith(prefix):
            return side
    return None


def _escaped(name: str, *, dots: bool = False) -> str:
    quoted = quote(name, safe="").replace("_", "%5F").replace("~", "%7E")
    return (quoted if dots else quoted.replace(".", "%2E")).replace("%", "_")


def _unescaped(name: str) -> str:
    return unquote(name.replace("_", "%"))


def to_case(case_id: str, config: Config) -> str:
    """A national id never changes. A local one takes our organisation, and its owner's name."""
    if _NATIONAL_CASE.fullmatch(case_id):
        return case_id
    number, owner = _split(case_id, config)
    return ".".join([organisation(config), "gw", *map(_escaped, filter(None, (owner, number)))])


def local_number(case_id: str, config: Config) -> str | None:
    """For `senderCaseId`."""
    return None if _NATIONAL_CASE.fullmatch(case_id) else _split(case_id, config)[0]


def _split(case_id: str, config: Config) -> tuple[str, str | None]:
    """A partner's own number is delivered as `number@partner`."""
    number, _, owner = case_id.rpartition("@")
    known = number and (owner in config.partners or owner in config.territories)
    return (number, owner) if known else (case_id, None)


def from_case(case_id: str, config: Config) -> str:
    local = case_id.removeprefix(f"{organisation(config)}.gw.")
    return case_id if local == case_id else "@".join(map(_unescaped, local.split(".")[::-1]))


def to_patient(case_id: str, victim: str, sender: str) -> str:
    return f"{sender}.patient.{derived_id(case_id)}.{_escaped(victim)}"


def to_resource(unit: str, config: Config) -> str:
    if _NATIONAL_UNIT.fullmatch(unit):
        return unit
    name = _escaped(unit)
    if len(name) > _LONGEST_UNIT:
        name = f"{name[: _LONGEST_UNIT // 2]}-{derived_id(unit)}"
    return f"{organisation(config)}.resource.{name}"


def distribution_id(sender: str, about: Sent, *cause: object, reply: bool = False) -> str:
    """It spells out its case, so that any process can place the RC-REF that names it."""
    topic = "reply" if reply else "case" if about.shares_case else "info"
    second = math.ceil(about.time.timestamp())
    case = _escaped(about.case_id, dots=True)
    head = f"{sender}_gw.{topic}.{second}.{derived_id(*cause)}"
    # The message still goes when EDXL has no room for the case; only its reply is lost.
    return f"{head}.{case}" if len(head) + len(case) < LONGEST_ID else head


def recall(distribution: str) -> Sent | None:
    """The inverse of `distribution_id`; None for somebody else's id."""
    if not (found := _OUR_MESSAGE.fullmatch(distribution)):
        return None
    topic, second, case = found.groups()
    return Sent(_unescaped(case), datetime.fromtimestamp(int(second), UTC), topic == "case")


def is_our_reply(distribution: str) -> bool:
    found = _OUR_MESSAGE.fullmatch(distribution)
    return found is not None and found[1] == "reply"


def is_minted(distribution: str, config: Config) -> bool:
    """The Hub's converter gave it, in our name, to one of the messages that it made of ours."""
    client, _, rest = distribution.partition("_")
    return client == config.hub.client_id and _MINTED.fullmatch(rest) is not None
