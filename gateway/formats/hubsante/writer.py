"""Events as Hub messages: RC-EDA, RC-RI, RC-REF and RS-ERROR."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from gateway import events as ev
from gateway.config import Config
from gateway.events import Event, Side
from gateway.formats.hubsante import identifiers, relay, write_case
from gateway.formats.hubsante.dossier import Dossier
from gateway.formats.hubsante.envelope import Outgoing, Route, seal
from gateway.formats.hubsante.identifiers import Sent
from gateway.formats.hubsante.kinds import (
    RC_EDA,
    RC_REF,
    RC_RI,
    RS_EDA,
    RS_EDA_MAJ,
    RS_ERROR,
    RS_RI,
    RS_SR,
    Code,
    Kind,
)
from gateway.formats.hubsante.shapes import Json, conform, normalise
from gateway.formats.hubsante.write_resources import Fleet

_MOST_REMARKS = 200


@dataclass(frozen=True, slots=True)
class Writer:
    """Writes to one recipient."""

    config: Config
    route: Route
    side: Side
    """The recipient's."""
    health_types: bool
    """The recipient takes RS messages, so a relayed one goes as it came."""

    def write(self, dossier: Dossier, events: Sequence[Event], now: datetime) -> list[Outgoing]:
        """The messages that tell these events of one case, if any do. Updates `dossier`.

        Raises Refusal if a message cannot be made valid.
        """
        draft = _Draft(self, dossier, events[0], now)
        for event in events:
            if event.id in dossier.covered:
                dossier.covered.discard(event.id)
            else:
                draft.tell(event)
        return draft.finish()

    def acknowledgement(
        self, distribution: str, about: Sent, step: str, *, exercise: bool = False
    ) -> Outgoing:
        payload = {"distributionID": distribution, "step": step}
        return self.sealed(RC_REF, payload, about, (distribution, step), exercise=exercise)

    def error(self, distribution: str, code: Code, cause: str, about: Sent) -> Outgoing:
        payload = {
            "errorCode": {"statusCode": code.value, "statusString": code.name},
            "errorCause": cause,
            "referencedDistributionID": distribution,
        }
        return self.sealed(RS_ERROR, payload, about, distribution)

    def sealed(
        self,
        kind: Kind,
        payload: Json,
        about: Sent,
        cause: object,
        action: str = "Report",
        *,
        exercise: bool = False,
    ) -> Outgoing:
        route = self.route
        distribution = identifiers.distribution_id(
            route.sender, about, route.recipient, kind.name, cause
        )
        return seal(
            kind, payload, route, distribution, about.time, action=action, exercise=exercise
        )


def heard(dossier: Dossier, event: ev.MessageRelayed) -> None:
    """Note a case that the recipient itself shared, so as to answer it and to update it."""
    kind, original = relay.original(event)
    _keep_case_id(dossier, original.payload)
    if kind is RC_EDA:
        dossier.original, dossier.shared = original.payload, event.time
        dossier.opened = dossier.opened or event.time
        dossier.to_acknowledge = original.distribution_id


def _keep_case_id(dossier: Dossier, payload: Json) -> None:
    """Even one that is not in the national form: its author knows the case by no other."""
    valid, _ = conform(RS_EDA_MAJ, {"caseId": payload.get("caseId")})
    if valid:
        dossier.case_id = valid["caseId"]


class _Draft:
    """Gathers what the events change, so that each kind of message is written once."""

    def __init__(self, writer: Writer, dossier: Dossier, first: Event, now: datetime) -> None:
        self._writer = writer
        self._dossier = dossier
        self._first = first
        self._time = max(now, first.time)
        self._exercise = bool(getattr(first, "exercise", False))
        # A neighbour that shares the case may be of the recipient's own side.
        source = writer.config.partners.get(first.source)
        self._fleet = Fleet(dossier, source.side if source else writer.side.other, writer.config)
        self._case_action: str | None = None
        self._vehicles_changed = False
        self._messages: list[Outgoing] = []

    def tell(self, event: Event) -> None:
        dossier = self._dossier
        match event:
            case ev.MessageRelayed():
                self._relay(event)
            case ev.Call():
                write_case.take_call(dossier, event)
                self._share()
            case ev.TriageAssessed() if dossier.call and not dossier.original:
                # Findings become grounds here, and only grounds have codes.
                if (event.verdict, event.grounds) != (dossier.verdict, dossier.grounds):
                    dossier.verdict, dossier.grounds = event.verdict, event.grounds
                    self._share()
            case ev.TransferStarted() if self._needs_an_answer(event):
                self._share(f"Conférence demandée ({event.time:%H:%M:%S%z})")
            case ev.RegulationDecided():
                self._share(write_case.decision_in_french(event))
            case ev.CaseClosed(reason=ev.Closure.CANCELLED) if dossier.shared:
                self._case_action = "Cancel"
            case ev.TransferAccepted() if dossier.to_acknowledge:
                answer = self._writer.acknowledgement(
                    dossier.to_acknowledge, self._about(), "INTEGRE", exercise=self._exercise
                )
                self._messages.append(answer)
                dossier.to_acknowledge = None
            case ev.DepartureTriggered():
                for unit in event.units:
                    self._fleet.engaged(unit, event.time)
                self._vehicles_changed = True
            case ev.UnitStatus() | ev.BilanSent() | ev.VictimOutcome():
                self._fleet.report(event)
                self._vehicles_changed = True
            case ev.EventRejected(hub_code=int(code), event_id=str(distribution)):
                error = self._writer.error(distribution, Code(code), event.detail, self._about())
                self._messages.append(error)

    def _needs_an_answer(self, transfer: ev.TransferStarted) -> bool:
        """The RC-REF of an earlier RC-EDA is dated before this conference, so cannot accept it."""
        shared = self._dossier.shared
        return (
            transfer.mode is ev.Mode.CONFERENCE
            and transfer.to in (None, self._writer.side.value)
            and shared is not None
            and transfer.time > shared
        )

    def _share(self, remark: str | None = None) -> None:
        dossier = self._dossier
        if remark:
            dossier.remarks = [*dossier.remarks, remark][-_MOST_REMARKS:]
        self._case_action = self._case_action or ("Update" if dossier.shared else "Report")

    def _relay(self, event: ev.MessageRelayed) -> None:
        kind, original = relay.original(event)
        _keep_case_id(self._dossier, original.payload)
        payload = normalise(kind, original.payload) | {"caseId": self._case_id()}
        as_it_came = kind is RC_RI or (self._writer.health_types and kind.name.startswith("RS"))
        if kind.is_reply:
            return  # Each link has its own ids, so a reply is written afresh from its events.
        if kind is RC_EDA:
            self._dossier.original = payload
            self._case_action = original.action
        elif as_it_came and _whole(kind, payload):
            self._messages.append(self._sealed(kind, payload, original.action))
            if kind is RS_EDA:
                self._dossier.original = normalise(RC_EDA, relay.for_the_cta(payload))
                self._dossier.shared = self._time
        elif kind in (RC_RI, RS_RI, RS_SR):
            self._fleet.take(kind, payload)
            self._vehicles_changed = True
        else:
            return  # Its events tell what they can.
        self._dossier.covered.update(event.events)

    def finish(self) -> list[Outgoing]:
        dossier, sender = self._dossier, self._writer.route.sender
        if self._case_action:
            case = write_case.compose(dossier, self._case_id(), sender, self._first.time)
            self._messages.append(self._sealed(RC_EDA, case, self._case_action))
            dossier.shared = self._time
        # A vehicle whose status is unknown is left out: RC-RI requires one, and none is invented.
        vehicles = [vehicle for vehicle in dossier.vehicles.values() if "state" in vehicle]
        if self._vehicles_changed and vehicles:
            snapshot = {"caseId": self._case_id(), "resource": vehicles}
            self._messages.append(self._sealed(RC_RI, snapshot, "Report"))
        return self._messages

    def _case_id(self) -> str:
        return self._dossier.case_id or identifiers.to_case(
            self._first.case_id, self._writer.config
        )

    def _about(self, shares_case: bool = False) -> Sent:
        return Sent(self._first.case_id, self._time, shares_case)

    def _sealed(self, kind: Kind, payload: Json, action: str) -> Outgoing:
        about = self._about(kind in (RC_EDA, RS_EDA) and action != "Cancel")
        cause = (self._first.source, self._first.id)
        return self._writer.sealed(kind, payload, about, cause, action, exercise=self._exercise)


def _whole(kind: Kind, payload: Json) -> bool:
    """It is valid in the present model, but for optional fields."""
    valid, problems = conform(kind, payload)
    lost = (f"{kind.key}.resource", f"{kind.key}.resource.state")
    return valid is not None and not any(problem.path in lost for problem in problems)
