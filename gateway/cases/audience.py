"""Who reads a case, which of its events each of them gets, and under which number."""

from collections.abc import Iterable, Mapping, Sequence

from gateway import events as ev
from gateway.cases.stored import StoredNumber
from gateway.config import Partner
from gateway.engine.case import AnyEntry
from gateway.engine.policy.territory import Policy
from gateway.events import Event, Side
from gateway.log.numbering import Numbering
from gateway.log.records import JournalEntry


class Audience:
    def __init__(
        self,
        numbers: Sequence[StoredNumber],
        policy: Policy,
        partners: Mapping[str, Partner],
        guests: Iterable[str],
    ) -> None:
        self._numbers = numbers
        self._policy = policy
        self._partners = partners
        self.parties = (*policy.residents, *(name for name in guests if name in policy.parties))
        """The territory's own partners, then its guests."""
        self.uses: dict[tuple[str, StoredNumber], tuple[int, int]] = {}
        """When each partner first used each number itself, rather than its address."""
        self._numbering: Numbering | None = None
        self._current = False

    def hear(self, number: StoredNumber, entry: AnyEntry) -> str | None:
        """Returns the neighbour that this event passes the case to, if it is a new one."""
        event = entry.event
        if (event.source, number) not in self.uses and event.case_id == number.number.case_id:
            self.uses[event.source, number] = entry.received, entry.time
            self._current = False
        if type(event) is not ev.TransferStarted or event.partner in self.parties:
            return None
        # Who only shares a guest's number cannot let anybody in.
        allowed = event.source in self.parties or number.number.territory == self._policy.territory
        if not (allowed and event.partner and event.partner in self._policy.parties):
            return None
        self.parties += (event.partner,)
        self._current = False
        return event.partner

    def namesakes_changed(self) -> None:
        self._current = False

    @property
    def numbering(self) -> Numbering | None:
        """None while the case has one shared number, and everybody gets it under that."""
        if not self._current:
            self._numbering = None if self._is_plain() else self.whole_numbering()
            self._current = True
        return self._numbering

    def _is_plain(self) -> bool:
        if len(self._numbers) > 1 or any(one.number.owner for one in self._numbers[0].namesakes):
            return False
        parties = map(self._partners.__getitem__, self.parties)
        return not any(party.own_numbers and party.format.is_hub for party in parties)

    def whole_numbering(self) -> Numbering:
        lead, parties = self._numbers[0], [self._partners[name] for name in self.parties]
        latest_first = sorted(self.uses, key=lambda use: (self.uses[use], use[1].prefix))[::-1]
        used = {name: number for name, number in latest_first if name in self.parties}
        names = {}
        for party in parties:
            first = used.get(party.id, lead)
            ordered = (first, *(number for number in self._numbers if number is not first))
            names[party.id] = tuple(self._name(number, party, first) for number in ordered)
        numbers = tuple(one.number for one in self._numbers)
        return Numbering(numbers, names, {name: used[name].number for name in sorted(used)})

    def _name(self, stored: StoredNumber, party: Partner, first: StoredNumber) -> str:
        """The case id, or the address where the partner would take that for another number."""
        number = stored.number
        space = party.territory, party.id if party.own_numbers else None
        if (number.territory, number.owner) == space:
            return number.case_id
        mistaken = (
            any((one.number.territory, one.number.owner) == space for one in stored.namesakes)
            or (stored is not first and number.case_id == first.number.case_id)
            # A Hub partner answers under whatever id it was given.
            or (party.format.is_hub and (party.own_numbers or number.owner))
        )
        return number.address if mistaken else number.case_id

    def recipients(self, entry: JournalEntry) -> tuple[str, ...]:
        event, partners = entry.event, self._partners
        if type(event) is ev.DeadlineUpdated:  # the commonest, and nobody wants it
            return ()
        names: Iterable[str] = self.parties
        if entry.under and entry.under.territory != entry.territory:
            home = entry.under.territory
            fellows = (name for name, partner in partners.items() if partner.territory == home)
            both = dict.fromkeys((*names, *fellows))
            names = (name for name in both if entry.is_for(partners[name], entry.numbering))
        return tuple([name for name in names if wants(partners[name], event, entry.territory)])


def wants(partner: Partner, event: Event, territory: str) -> bool:
    kind = type(event)
    if event.source == partner.id or kind is ev.DeadlineUpdated:
        return False
    if kind is ev.MessageRelayed:
        return partner.format.is_hub and ev.as_seen_by(event, partner.side) is not None
    if kind is ev.LinkSuggested:
        return partner.territory == territory and not partner.format.is_hub
    return kind is not ev.DepartureRequested or partner.side is Side.CTA
