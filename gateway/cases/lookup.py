"""Which number a partner means by `case_id` and by `other_case_id`."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import chain

from gateway.cases.store import CaseStore
from gateway.cases.stored import StoredNumber
from gateway.config import Partner
from gateway.events import PartnerEvent
from gateway.log.numbering import Number

_NO_NUMBER = frozenset({"", "na", "nc", "nsp", "null", "none", "nan", "false", "aucun", "inconnu"})


class NotLinked(Exception):
    """Says why, with no number in it: it is logged."""


def _own(partner: Partner, case_id: str) -> Number:
    return Number(partner.territory, case_id, partner.id if partner.own_numbers else None)


def is_filler(case_id: str) -> bool:
    """What a system writes in a field that it must fill would link all its cases together."""
    return "".join(filter(str.isalnum, case_id)).lstrip("0").lower() in _NO_NUMBER


class Lookup:
    def __init__(self, store: CaseStore, partners: Mapping[str, Partner]) -> None:
        self._store = store
        self._partners = partners

    def number(self, event: PartnerEvent, sender: Partner, now: int) -> StoredNumber:
        """The number that it comes under, begun if need be."""
        case_id, exercise = event.case_id, bool(event.exercise)
        if found := self._meant(sender, case_id, exercise):
            return found
        number = self._addressed(sender, case_id, exercise) or _own(sender, case_id)
        return self._open(number, exercise, now)

    def other(
        self, event: PartnerEvent, sender: Partner, number: StoredNumber, now: int
    ) -> StoredNumber | None:
        """The other number that it names, begun if it has yet to come. Raises NotLinked."""
        case_id, exercise = event.other_case_id or "", number.exercise
        if is_filler(case_id):
            return None
        found = self._addressed(sender, case_id, exercise)
        if not found and event.other_partner:
            found = self._of_partner(event.other_partner, sender, case_id, exercise)
        other = self._open(found or self._only(sender, case_id, number), exercise, now)
        return None if other is number else other

    def reads(self, partner: Partner, number: StoredNumber) -> bool:
        at_home = number.number.territory == partner.territory
        return at_home or partner.id in self._store.fold(number.case).audience.parties

    def _open(self, number: Number | StoredNumber, exercise: bool, now: int) -> StoredNumber:
        if isinstance(number, StoredNumber):
            return number
        return self._store.find(number, exercise) or self._store.begin(number, exercise, now)

    def _meant(self, partner: Partner, case_id: str, exercise: bool) -> StoredNumber | None:
        """Its own number, else its territory's, else that of a case that was passed to it.

        A number stays a partner's when `own_numbers` is turned on or off while its case is open.
        """
        named, shared = self._store.named(case_id, exercise), None
        for one in named:
            if one.number.owner == partner.id:
                return one
            if one.number.territory == partner.territory and not one.number.owner:
                shared = one
        if shared and len(named) == 1 and not partner.own_numbers:
            return shared
        passed = self._passed(partner, named)
        if partner.own_numbers:
            known = chain([shared] if shared else [], passed)
            return next((one for one in known if partner.id in self._users(one)), None)
        # A number that a link has only named does not hide a real case.
        return shared if shared and self._users(shared) else next(passed, shared)

    def _passed(self, partner: Partner, named: Iterable[StoredNumber]) -> Iterator[StoredNumber]:
        for one in named:
            abroad = partner.territory != one.number.territory == one.case.territory
            if abroad and self.reads(partner, one):
                yield one

    def _users(self, number: StoredNumber) -> list[str]:
        return [name for name, one in self._store.fold(number.case).audience.uses if one is number]

    def _addressed(
        self, sender: Partner, address: str, exercise: bool
    ) -> Number | StoredNumber | None:
        case_id, _, suffix = address.rpartition("@")
        if not case_id:
            return None
        for one in self._store.named(case_id, exercise):
            if one.number.address == address and self.reads(sender, one):
                return one
        owner = self._partners.get(suffix)
        if owner and owner.own_numbers and owner.territory == sender.territory:
            return _own(owner, case_id)
        return Number(suffix, case_id) if suffix == sender.territory else None

    def _of_partner(
        self, name: str, sender: Partner, case_id: str, exercise: bool
    ) -> Number | StoredNumber:
        alike = (p for p in self._partners.values() if p.id.casefold() == name.casefold())
        if not (partner := self._partners.get(name) or next(alike, None)):
            raise NotLinked("other_partner is not a configured partner")
        if (found := self._meant(partner, case_id, exercise)) and self.reads(sender, found):
            return found
        if partner.territory != sender.territory or found:
            raise NotLinked("the other case was not passed to the sender")
        return _own(partner, case_id)

    def _only(self, sender: Partner, case_id: str, number: StoredNumber) -> Number | StoredNumber:
        """With no `other_partner`: the one number that it can be."""
        named = self._store.named(case_id, number.exercise)
        readable = (one for one in named if one is not number and self.reads(sender, one))
        known = [one for one in named if one in number.links and self.reads(sender, one)]
        found: list[Number | StoredNumber] = [*(known or readable)]
        if not found:
            # It has yet to come, so it is somebody else's if anybody else has other numbers.
            fellows = (p for p in self._partners.values() if p.territory == sender.territory)
            own = _own(sender, case_id)
            found = [*{_own(partner, case_id) for partner in fellows} - {own}] or [own]
        if len(found) > 1:
            raise NotLinked("other_case_id is ambiguous; other_partner must say whose number it is")
        return found[0]
