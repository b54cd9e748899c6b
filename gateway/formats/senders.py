"""Which partner an event is from."""

from contextlib import suppress
from typing import Any

from gateway import text
from gateway.config import Config, Partner
from gateway.errors import Refusal
from gateway.events import GATEWAY, PARTNER_TYPES, Side
from gateway.formats import spellings
from gateway.formats.defects import Defect, Kind, Warn
from gateway.formats.reader import type_named


class Senders:
    def __init__(
        self, config: Config, territory: str | None = None, sender: Partner | None = None
    ) -> None:
        """A side stands for `sender`, else its partner in `territory`, else its only partner."""
        self._partners = config.partners
        self._folded = {name.lower(): partner for name, partner in config.partners.items()}
        self._by_side = {}
        for side in Side:
            every = [partner for partner in config.partners.values() if partner.side is side]
            found = [p for p in every if p.territory == territory][:1] if territory else every
            if len(found) == 1:
                self._by_side[side] = found[0]
        if sender:
            self._by_side[sender.side] = sender
        self._sides_first = territory is not None

    def named(self, source: Any) -> Partner | None:
        """By its id in any letter case, or by its side: `SAMU`."""
        name = str(source).strip()
        by_id = self._partners.get(name) or self._folded.get(name.lower())
        if by_id and not (self._sides_first and name.lower() in Side.__members__.values()):
            return by_id
        side = _side(name)
        return (self._by_side.get(side) if side else None) or by_id

    def attributed(
        self, document: dict[str, Any], sender: Partner | None, warn: Warn, *, strict: bool
    ) -> tuple[dict[str, Any], Partner | None]:
        """With its `source` put right, unless that is another's. `check` then refuses it."""
        source = document.get("source")
        exact = self._partners.get(source.strip()) if isinstance(source, str) else None
        if exact or strict:
            return document, exact
        if source is None:
            key = next((key for key in document if key.strip().lower() == "source"), "source")
            source = document.get(key)
            document = {name: value for name, value in document.items() if name != key}
        author = self._unless_another(source, sender) if sender else self._guessed(source, document)
        if author is None:
            return document | {"source": source}, None
        fault = "missing" if source in (None, "") else "not a partner's id"
        warn(Defect("source", Kind.SUPPLIED, f"{fault}; taken to be {author.id}"))
        return document | {"source": author.id}, author

    def _unless_another(self, source: Any, sender: Partner) -> Partner | None:
        name = str(source).strip().lower()
        if name == sender.id.lower():
            return sender
        another = name in self._folded or name == GATEWAY or _side(name) is sender.side.other
        return None if another else sender

    def _guessed(self, source: Any, document: dict[str, Any]) -> Partner | None:
        if source not in (None, ""):
            return self.named(source)
        name = type_named(document.get("type"))
        side = PARTNER_TYPES[name].SENT_BY if name else None
        return self._by_side.get(side) if side else None

    def check(self, source: str, sender: Partner | None) -> None:
        if sender is None and source not in self._partners:
            raise Refusal(
                "wrong_source",
                f"source: {source[:60]!r} is not a partner; add it to [partners] in the "
                f"configuration, or correct it: {text.suggestion(source, self._partners)}",
            )
        if sender and source != sender.id:
            raise Refusal("wrong_source", f"source: must be {sender.id!r}, the sender's own id")


def _side(name: str) -> Side | None:
    # In a `source`, 15 or 18 may as well be the number that was dialled.
    with suppress(ValueError):
        return None if name.isdecimal() else Side(spellings.word(Side, name).value)
    return None
