"""One payload on its way to becoming events: what every type's reader shares."""

import json
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, TypeVar, cast
from zoneinfo import ZoneInfo

from gateway import limits
from gateway.config import Config, Partner
from gateway.errors import GatewayError, Refusal
from gateway.events import PartnerEvent, Side, derived_id
from gateway.formats.defects import Defect
from gateway.formats.hubsante.envelope import Incoming
from gateway.formats.hubsante.kinds import Code
from gateway.formats.hubsante.shapes import Json, instant, texts
from gateway.formats.reader import Origin, read_event
from gateway.formats.times import Times

E = TypeVar("E", bound=PartnerEvent)


def partner_on(side: Side, config: Config, near: Partner | None = None) -> Partner:
    """The first partner of a side, in the territory of `near` if it has one there."""
    found = [partner for partner in config.partners.values() if partner.side is side]
    if not found:
        raise Code.UNKNOWN_SENDER.refusal(f"no partner of the {side.name} side is configured")
    return next((one for one in found if near and one.territory == near.territory), found[0])


def joined(parts: Iterable[str | None], separator: str = ", ") -> str | None:
    """Each part once, cut to what an event may hold. The relayed message keeps the whole."""
    whole = separator.join(dict.fromkeys(part for part in parts if part))
    return whole[: limits.TEXT_LENGTH - 1] + "…" if whole[limits.TEXT_LENGTH :] else whole or None


@dataclass(slots=True)
class Reading:
    message: Incoming
    config: Config
    sender: Partner
    case_id: str
    authenticated: bool
    """The sender is known rather than inferred, so it speaks for its own side only."""
    events: dict[str, PartnerEvent] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    fallback: datetime | None = None
    """The time to use when the message has none."""

    @property
    def payload(self) -> Json:
        return self.message.payload

    @property
    def sent(self) -> datetime | None:
        return self._aware(self.message.sent)

    def speaker(self, side: Side) -> Partner | None:
        """Who says what only that side may say. A known sender speaks for no other side."""
        if side is self.sender.side:
            return self.sender
        return None if self.authenticated else partner_on(side, self.config, self.sender)

    def time(self, value: Any, *paths: str) -> datetime | None:
        """The first readable time at any of the paths."""
        return next(filter(None, map(self._aware, texts(value, *paths))), None)

    def latest(self, *paths: str) -> datetime | None:
        return max(filter(None, map(self._aware, texts(self.payload, *paths))), default=None)

    def dated(self, time: datetime | None) -> datetime:
        """That time, else the envelope's. Never our clock: reading twice must give the same."""
        if found := time or self.sent:
            return found
        if self.fallback is None:
            raise Code.INSUFFICIENT_DATA.refusal(
                f"this {self.message.kind.name} holds no date: send it in its envelope"
            )
        self.warnings.append("no date: it takes that of the case")
        return self.fallback

    def _aware(self, value: str | None) -> datetime | None:
        time = instant(value)
        if not value or (time and time.tzinfo):
            return time
        try:
            read = time.replace(tzinfo=self._zone) if time else Times(None).read(value, self._zone)
        except (ValueError, OverflowError, GatewayError):
            return None
        fault = "has no offset" if time else "is not in the Hub's spelling"
        self.warnings.append(f"a time {fault}: read as {self._zone.key}")
        return datetime.fromisoformat(read.isoformat())

    @property
    def _zone(self) -> ZoneInfo:
        return self.config.territories[self.sender.territory].timezone

    def build(self, model: type[E], time: datetime, by: Partner | None = None, **fields: Any) -> E:
        """The id is a digest of the content: a repeat is the same event, a change a new one."""
        content = {name: value for name, value in fields.items() if value is not None} | {
            "case_id": self.case_id,
            "time": time,
            "exercise": self.message.exercise or None,
        }
        digest = derived_id(model.__name__, json.dumps(content, sort_keys=True, default=str))
        content |= {"type": model.model_fields["type"].default, "id": digest}
        content["source"] = (by or self.sender).id
        try:
            return cast(E, read_event(content, Origin(self._zone), self._warn))
        except Refusal as refusal:
            raise Code.INVALID_MESSAGE.refusal(refusal.detail) from None

    def _warn(self, defect: Defect) -> None:
        self.warnings.append(str(defect))

    def add(self, model: type[E], time: datetime, by: Partner | None = None, **fields: Any) -> None:
        event = self.build(model, time, by, **fields)
        self.events[event.id] = event


def is_name(value: str | None) -> bool:
    return (
        value is not None and 0 < len(value.strip()) <= limits.NAME_LENGTH and value.isprintable()
    )
