"""The one reader: an event from its flat form, whatever is wrong with what it can do without.

Kafka, HTTP, files and the Hub all come here. A clean event is only validated. Any other is read
field by field, and refused only for its type, its case or a required field.
"""

import json
import math
import re
from datetime import UTC, datetime, tzinfo
from enum import EnumType
from typing import Any, NamedTuple

from pydantic import BaseModel, ValidationError

from gateway import limits
from gateway.errors import GatewayError, Refusal
from gateway.events import PARTNER_TYPES, PartnerEvent, derived_id, parse_partner_event
from gateway.formats.defects import Kind, Warn, ignore
from gateway.formats.documents import LONG, check_document, check_nesting
from gateway.formats.repeats import UNTIMED
from gateway.formats.spellings import NOT_KNOWN, squeezed
from gateway.formats.times import RepeatedHour, Times
from gateway.formats.values import Repairs, bare, field_names, read_fields, renamed

GATEWAYS_OWN = ("aliases", "original_case_id")
_TYPES = {squeezed(name): name for name in PARTNER_TYPES}
_GROUPS = ("findings", "measures", "vitals", "location", "caller")
_HALF_CHARACTER = re.compile("[\ud800-\udfff]+")
_LAST_YEAR = 2200
"""Read as milliseconds since 1970, 20260302100500 is in a later one."""


def _watched(model: type[PartnerEvent]) -> frozenset[str]:
    """The optional fields in which the model would take any text for a value."""
    return frozenset(
        name
        for name, field in model.model_fields.items()
        if not field.is_required()
        and name not in ("type", "findings", "measures", "note", "medical_note")
        and not isinstance(kind := bare(field.annotation), EnumType)
        and kind not in (bool, int, float)
    )


_QUICK = {
    name: (model.__pydantic_validator__.validate_python, _watched(model))
    for name, model in PARTNER_TYPES.items()
}


class Origin(NamedTuple):
    """What the reader knows besides the message."""

    zone: tzinfo
    """Of a time that has no offset."""
    arrival: float | None = None
    """Of a live message, in seconds since the epoch. In a file, a time is never invented."""
    strict: bool = False
    date_order: str | None = None


def read_event(document: Any, origin: Origin, warn: Warn = ignore) -> PartnerEvent:
    """Raises Refusal."""
    if origin.strict or not isinstance(document, dict):
        check_document(document)
        event = parse_partner_event(document)
        if not any(document.get(name) is not None for name in GATEWAYS_OWN):
            return event
    elif clean := _as_it_is(document):
        return clean
    check_nesting(document)
    repairs = Repairs()
    event = _repaired(_whole(document, "", repairs), origin, repairs)
    for defect in repairs.defects:
        warn(defect)
    return event


def type_named(name: Any) -> str | None:
    """`CALL_RECEIVED` is `call.received`."""
    return _TYPES.get(squeezed(name[:60])) if isinstance(name, str) else None


def _as_it_is(document: dict[str, Any]) -> PartnerEvent | None:
    """The event, unless the model refuses it or takes something in it too readily."""
    try:
        validate, watched = _QUICK[document["type"]]
        event: PartnerEvent = validate(document)
    except (KeyError, TypeError, ValidationError):
        return None
    if event.time.year > _LAST_YEAR or event.id.lower() in NOT_KNOWN:
        return None
    for value in document.values():
        if type(value) is float and not math.isfinite(value):  # a text would take it as "nan"
            return None
    if event.__pydantic_extra__ and not _is_only_unknown(event):
        return None
    for name in watched.intersection(document):
        if (value := document[name]) is None:
            continue
        read = event.__dict__[name]
        if name in GATEWAYS_OWN or not _is_plain(value, limits.NESTING - 1):
            return None
        if type(value) is dict and type(read) is not dict and not _is_only_unknown(read):
            return None
    return event


def _is_only_unknown(read: BaseModel) -> bool:
    """Whether its unknown fields are none of ours in disguise, and can be carried as they are."""
    extra, ours = read.__pydantic_extra__ or {}, field_names(type(read))
    for name, value in extra.items():
        if value is None or "." in name or squeezed(name[:60]) in ours:
            return False
    return _is_plain(extra, limits.NESTING)


def _is_plain(value: Any, nesting: int) -> bool:
    """With no "NSP", no half character, no number out of bounds, and not too deep."""
    if isinstance(value, str):
        if len(value) < 16 and value.strip().lower() in NOT_KNOWN:
            return False
        return value.isascii() or not _HALF_CHARACTER.search(value)
    if isinstance(value, dict):
        keys = "".join(value)
        if not keys.isascii() and _HALF_CHARACTER.search(keys):
            return False
        value = value.values()
    elif not isinstance(value, (list, tuple)):
        return not isinstance(value, (int, float)) or -LONG <= value < LONG
    for member in value:
        if nesting == 0 or not _is_plain(member, nesting - 1):
            return False
    return nesting > 0


def _whole(value: Any, path: str, repairs: Repairs) -> Any:
    """Without what JSON or Avro could not carry to the other side."""
    if isinstance(value, dict):
        members = {}
        for key, member in value.items():
            name = _whole(key, path or "message", repairs)
            below = f"{path}.{name}" if path else name
            if isinstance(member, float) and math.isnan(member):
                repairs.note(below, Kind.REPAIRED, "NaN; taken as not given")
            else:
                members[name] = _whole(member, below, repairs)
        return members
    if isinstance(value, list):
        return [_whole(item, f"{path}.{at}", repairs) for at, item in enumerate(value)]
    if isinstance(value, str) and _HALF_CHARACTER.search(value):
        repairs.note(path, Kind.REPAIRED, "a character was cut, and is replaced by U+FFFD")
        return _HALF_CHARACTER.sub("\ufffd", value)
    if isinstance(value, float) and not math.isfinite(value):
        repairs.note(path, Kind.REPAIRED, "not a finite number; read as text")
        return json.dumps(value)
    if isinstance(value, int) and not -LONG <= value < LONG:
        repairs.note(path, Kind.REPAIRED, "a number of over 64 bits; read as text")
        return str(value)
    return value


def _repaired(document: dict[str, Any], origin: Origin, repairs: Repairs) -> PartnerEvent:
    given = renamed(PartnerEvent, document, repairs)
    if (name := type_named(given.get("type"))) is None:
        return parse_partner_event(given)  # which says what is wrong with it
    if given.pop("type") != name:
        repairs.note("type", Kind.SPELLING, "read from another spelling")
    model = PARTNER_TYPES[name]
    given = _regrouped(renamed(model, given, repairs), model, repairs)
    for field in GATEWAYS_OWN:
        if field in given:
            repairs.leave(field, given.pop(field), "none: only the gateway sets it")
    sent_id, sent_time = given.pop("id", None), given.pop("time", None)
    has_id = str(sent_id).strip().lower() not in NOT_KNOWN
    identity = read_fields(model, {"id": sent_id}, repairs) if has_id else {}

    fields = read_fields(model, given, repairs)
    # A required field that could not be read goes to the model as it came, to be named.
    required = (field for field, info in model.model_fields.items() if info.is_required())
    fields = {field: given[field] for field in required if field in given} | fields
    fields |= {"type": name, "id": "-"} | identity
    try:
        fields["time"] = _time(sent_time, origin, repairs)
    except (ValueError, GatewayError) as error:
        case_id, event_id = (usable_name(fields.get("case_id")), usable_name(identity.get("id")))
        detail = f"time: {str(error).removeprefix('time: ')}"
        raise Refusal("invalid", detail, case_id=case_id, event_id=event_id) from None
    if repairs.unread:
        earlier = list(fields.get("unread", {}).items())[: limits.ITEMS - len(repairs.unread)]
        fields["unread"] = dict(earlier) | repairs.unread
    try:
        event = parse_partner_event(fields)
    except Refusal as refusal:
        refusal.event_id = refusal.event_id if identity else None
        raise
    return event if identity else _identified(event, repairs)


def usable_name(value: Any) -> str | None:
    """For a refusal to name its case or its event by."""
    usable = isinstance(value, str) and value.isprintable() and len(value) <= limits.NAME_LENGTH
    return value.strip() or None if usable else None


def _regrouped(
    given: dict[str, Any], model: type[PartnerEvent], repairs: Repairs
) -> dict[str, Any]:
    """As in a table: `findings.speaks` is a member of `findings`, and `unit` stands for `units`."""
    known = model.model_fields
    for key in list(given):
        group, _, member = key.partition(".")
        if member and group in _GROUPS and group in known:
            members = given.get(group, {})
            if isinstance(members, dict) and member not in members:
                repairs.note(key, Kind.SPELLING, f"read as a member of {group}")
                given[group] = members | {member: given.pop(key)}
    for wanted, other in ("units", "unit"), ("unit", "units"):
        if wanted in known and wanted not in given and other in given:
            repairs.note(wanted, Kind.SPELLING, f"read from {other}")
            given[wanted] = given.pop(other)
    return given


def _time(sent: Any, origin: Origin, repairs: Repairs) -> datetime:
    """`unread` keeps a time as it came if its arrival had a say, so that copies compare equal."""
    arrival = origin.arrival
    try:
        if sent is None:
            raise ValueError("Field required")
        time, clean = Times(origin.date_order).read_value(sent, origin.zone)
    except RepeatedHour as twice:
        if arrival is None:
            raise
        repairs.note("time", Kind.SUPPLIED, "this hour came twice; the nearer one is taken")
        repairs.keep("time", sent)
        return min(twice.readings, key=lambda time: abs(time.timestamp() - arrival))
    except (ValueError, GatewayError):
        if arrival is None:
            raise
        repairs.note("time", Kind.SUPPLIED, "missing or not readable; its arrival is taken")
        repairs.keep("time", "" if sent is None else sent)
        repairs.timed_by_arrival = True
        return datetime.fromtimestamp(arrival, UTC).astimezone(origin.zone)
    if not clean:
        repairs.note("time", Kind.SPELLING, "read from another spelling; expected RFC 3339")
    return time


def _identified(event: PartnerEvent, repairs: Repairs) -> PartnerEvent:
    repairs.note("id", Kind.SUPPLIED, "missing; derived from the content")
    left_out = {"id", "time"} if "time" in repairs.unread else {"id"}
    content = event.model_dump(mode="json", exclude=left_out, exclude_defaults=True)
    digest = derived_id(event.type, json.dumps(content, sort_keys=True))
    return event.model_copy(update={"id": UNTIMED * repairs.timed_by_arrival + digest})
