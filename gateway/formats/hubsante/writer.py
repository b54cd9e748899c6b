"""What each event changes in a recipient's dossiers, and which messages tell it."""

from collections.abc import Callable, Mapping, Sequence
from datetime import datetime

from gateway import events as ev
from gateway.events import Event, Side
from gateway.formats.hubsante import relay, requests, write_case, write_health
from gateway.formats.hubsante.dossier import Dossier, Remark
from gateway.formats.hubsante.draft import Draft
from gateway.formats.hubsante.envelope import Outgoing
from gateway.formats.hubsante.kinds import (
    RC_EDA,
    RC_RI,
    RS_DR,
    RS_EDA,
    RS_RI,
    RS_RR,
    RS_SR,
    Code,
    Kind,
)
from gateway.formats.hubsante.recipient import Recipient, Types
from gateway.formats.hubsante.shapes import Json, conform, normalise
from gateway.formats.hubsante.write_resources import Fleet, news, snapshot, states

TOLD = (ev.PartnerEvent, ev.TriageAssessed, ev.EventRejected)
"""No other type gives a message or changes a dossier."""


def write(
    recipient: Recipient, dossier: Callable[[str], Dossier], events: Sequence[Event], now: datetime
) -> list[Outgoing]:
    """The messages for a delivered event and for what `joins` it, if there are any.

    `dossier` gives the one for a case number, which is updated. Raises Refusal if a message cannot
    be made valid.
    """
    first = events[0]
    dossiers = {number: dossier(number) for number in (first.case_id, *(first.aliases or ()))}
    writer, covered = _Writer(recipient, dossiers, first, now), dossiers[first.case_id].covered
    for event in events:
        if event.id in covered:
            covered.discard(event.id)
        else:
            writer.tell(event)
    return writer.finish()


def joins(first: Event, event: Event) -> bool:
    """An event and the verdict that it led to make one message."""
    return (
        isinstance(event, ev.TriageAssessed)
        and isinstance(first, ev.PartnerEvent)
        and (first.case_id, first.aliases) == (event.case_id, event.aliases)
        and not first.exercise
    )


def _origin(event: Event, numbers: Sequence[str]) -> str:
    """Of the case's numbers, the one that the event came under, however either is addressed."""
    if sent := getattr(event, "original_case_id", None):
        exact = (f"{sent}@{event.source}", sent, sent.rpartition("@")[0])
        near = (number for number in numbers if number.startswith(f"{sent}@"))
        return next((number for number in (*exact, *near) if number in numbers), numbers[0])
    return numbers[0]


class _Writer:
    """Gathers what the events change, so that each kind of message is written once."""

    def __init__(
        self, recipient: Recipient, dossiers: Mapping[str, Dossier], first: Event, now: datetime
    ) -> None:
        self._to = recipient
        self._first = first
        self._draft = Draft(recipient, dossiers, first, now)
        self._dossiers = dossiers
        self._number, *self._aliases = dossiers
        self._all = list(dossiers.values())
        self._dossier = self._all[0]
        self._own = dossiers[_origin(first, list(dossiers))]
        # A neighbour that shares the case may be of the recipient's own side.
        source = recipient.config.partners.get(first.source)
        side = source.side if source else recipient.partner.side.other
        self._fleet = Fleet([self._own, *self._all], side, recipient.config)
        self._remarks: list[Remark] = []
        self._payloads: list[tuple[Kind, Json]] = []
        self._changed = self._asks = self._moved = False
        self._action: str | None = None

    def tell(self, event: Event) -> None:
        dossier = self._dossier
        match event:
            case ev.MessageRelayed():
                self._relay(event)
            case ev.Call():
                self._call(event)
            case ev.TriageAssessed() if any(one.call for one in self._all):
                # Findings become grounds here, and only grounds have codes.
                if (event.verdict, event.grounds) != (dossier.verdict, dossier.grounds):
                    dossier.verdict, dossier.grounds = event.verdict, event.grounds
                    self._changed = True
            case ev.TransferStarted() if self._needs_an_answer(event):
                self._asks = True
                self._remark(event)
            case ev.TransferAccepted():
                for one in self._all:
                    if one.to_acknowledge:
                        self._draft.acknowledge(one.to_acknowledge)
                        one.to_acknowledge = None
            case ev.RegulationDecided():
                self._decision(event)
            case ev.RequestAnswered() if dossier.to_answer and self._to.types is Types.HEALTH:
                answer = requests.response(event, self._to.french.event(event))
                self._payloads.append((RS_RR, {"requestId": dossier.to_answer, "response": answer}))
            case ev.CaseClosed():
                self._close(event)
            case ev.DepartureTriggered() | ev.UnitStatus() | ev.BilanSent():
                self._vehicles(event)
            case (
                ev.VictimOutcome()
                | ev.BilanAcknowledged()
                | ev.RequestAnswered()
                | ev.CaseRequalified()
            ):
                self._remark(event)
            case ev.EventRejected(hub_code=int(code), event_id=str(distribution)):
                # The Hub's refusal of what we made of this partner's events names no message.
                if event.reason != "hub_refused" or distribution.startswith(
                    self._to.route.recipient
                ):
                    self._draft.refuse(distribution, Code(code), event.detail)

    def _remark(
        self,
        event: ev.PartnerEvent,
        text: str | None = None,
        *,
        medical: bool = False,
        decision: Json | None = None,
    ) -> None:
        """The case's free text is all that crosses the Hub whole: a vehicle's does not."""
        text = text or self._to.french.event(event)
        remark = Remark(text=text, time=event.time, medical=medical, decision=decision)
        self._own.note(remark)
        self._remarks.append(remark)
        self._changed = True

    def _call(self, call: ev.Call) -> None:
        if isinstance(call, ev.CallReceived):
            self._own.closure = None
        # A whole case does not show what has changed in it. An RS-EDA-MAJ holds nothing else.
        shows = isinstance(call, ev.CallUpdated) and self._to.types is Types.HEALTH
        if not shows and any(one.has_call for one in self._all):
            self._remark(call)
        if call.medical_note:
            self._remark(call, f"Note médicale : {call.medical_note}", medical=True)
        write_case.take_call(self._own, call, self._to.pack)
        self._changed = self._asks = True

    def _needs_an_answer(self, transfer: ev.TransferStarted) -> bool:
        """The RC-REF of an earlier message is dated before this conference, so cannot accept it."""
        shared = self._dossier.shared
        return (
            transfer.mode is ev.Mode.CONFERENCE
            and transfer.to in (None, self._to.partner.side.value)
            and shared is not None
            and transfer.time > shared
        )

    def _vehicles(self, event: ev.DepartureTriggered | ev.UnitStatus | ev.BilanSent) -> None:
        self._moved = True
        if isinstance(event, ev.DepartureTriggered):
            for unit in event.replaces or ():
                self._fleet.replaced(unit, event.time)
            for unit in event.units:
                self._fleet.engaged(unit, event.time)
        elif isinstance(event, ev.BilanSent):
            if not event.remote:  # The far side takes BILAN for an arrival.
                self._fleet.report(event.unit, ev.Status.MESSAGE, event.time)
            self._remark(event, medical=self._to.partner.side is Side.CRRA)
        elif not self._fleet.report(event.unit, event.status, event.time):
            self._remark(event)

    def _decision(self, event: ev.RegulationDecided) -> None:
        dossier, sender = self._dossier, self._to.route.sender
        between_samus = self._to.types is Types.HEALTH
        if between_samus and event.decision is ev.Decision.SEND_SIS:
            name = f"{sender}.request.{ev.derived_id(event.case_id, event.source, event.id)}"
            dossier.request = requests.request(event, name, self._to.french.event(event))
            self._payloads.append((RS_DR, {"request": dossier.request}))
            self._changed |= dossier.shared is None or dossier.refused
        elif between_samus and event.decision is ev.Decision.NO_SIS and dossier.request:
            self._payloads.append((RS_DR, {"request": dossier.request, "status": "ANNULEE"}))
            dossier.request = None
        else:
            case_id = self._draft.hub_id(self._number)
            self._remark(event, decision=write_health.decision(event, case_id, sender))

    def _close(self, event: ev.CaseClosed) -> None:
        """Closing a duplicate must not cancel the emergency."""
        self._own.closure = event.reason
        if event.reason is ev.Closure.CANCELLED and self._dossier.shared:
            over = all(one.closure for one in self._all if one.has_call)
            self._action = "Cancel" if over else None
            rest = "" if over else " ; l'intervention se poursuit"
            self._remark(event, self._to.french.event(event) + rest)

    def _relay(self, event: ev.MessageRelayed) -> None:
        kind, original = relay.original(event)
        # Each link has its own ids, so a reply is written afresh from its events.
        if kind.is_reply or (self._aliases and original.action == "Cancel"):
            return
        relay.keep_case_id(self._own, original.payload)
        payload, action = normalise(kind, original.payload), original.action
        if vehicles := kind in (RC_RI, RS_RI, RS_SR):
            self._fleet.take(kind, payload)
        if kind is RC_EDA:
            self._own.original = payload
            self._changed = self._asks = True
            self._action = action if action in ("Update", "Cancel") else None
        elif not self._aliases and _goes_as_it_came(kind, payload, self._to.types):
            asks = kind is RS_EDA and action != "Cancel"
            self._draft.send(self._number, kind, payload, action, asks=asks)
            if kind is RS_EDA:
                self._own.original = normalise(RC_EDA, relay.for_the_cta(payload))
            if vehicles:
                self._dossier.states = states(snapshot(self._all, self._to.config))
        elif vehicles:
            self._moved = True
        else:
            return  # Its events tell what they can.
        self._dossier.covered.update(event.events)

    def finish(self) -> list[Outgoing]:
        draft, dossier = self._draft, self._dossier
        relinked = dossier.moved_to or set(self._aliases) != set(dossier.aliases)
        # These two come without their case's other numbers.
        if relinked and not isinstance(self._first, ev.EventRejected | ev.CaseUnlinked):
            self._follow_links()
        if self._changed:
            action, asks = self._action, self._asks
            draft.share(self._number, self._aliases, self._remarks, action=action, asks=asks)
        if self._moved:
            vehicles = snapshot(self._all, self._to.config)
            self._payloads += news(vehicles, dossier.states, self._to.types is not Types.CISU)
            dossier.states = states(vehicles)
        for kind, payload in self._payloads:
            draft.send(self._number, kind, payload)
        return draft.messages

    def _follow_links(self) -> None:
        self._dossier.aliases, self._dossier.moved_to = tuple(self._aliases), None
        self._changed |= any(one.shared for one in self._all)
        self._moved = True
        for alias in self._aliases:
            other = self._dossiers[alias]
            # The Hub cannot merge two cases, so the one that falls silent says where to look.
            if other.shared and other.moved_to != self._number:
                text = f"Même affaire que : {self._draft.hub_id(self._number)}, où elle se poursuit"
                self._draft.share(alias, (), [Remark(text=text, time=self._first.time)])
            other.moved_to = self._number


def _goes_as_it_came(kind: Kind, payload: Json, types: Types) -> bool:
    """The Hub takes that type from us, and it is valid but for optional fields."""
    if types is not (Types.CISU if kind is RC_RI else Types.HEALTH):
        return False
    valid, problems = conform(kind, payload)
    lost = (f"{kind.key}.resource", f"{kind.key}.resource.state")
    return valid is not None and not any(problem.path in lost for problem in problems)
