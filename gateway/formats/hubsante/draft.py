"""The messages that one delivered event gives, as they are put together."""

from collections.abc import Mapping, Sequence
from datetime import datetime

from gateway.events import Event, Side, is_exercise
from gateway.formats.hubsante import identifiers, replies
from gateway.formats.hubsante.dossier import Dossier, Remark
from gateway.formats.hubsante.envelope import Outgoing
from gateway.formats.hubsante.identifiers import Sent
from gateway.formats.hubsante.kinds import RC_EDA, RS_EDA, RS_EDA_MAJ, Code, Kind
from gateway.formats.hubsante.recipient import Recipient, Types
from gateway.formats.hubsante.shapes import Json
from gateway.formats.hubsante.write_case import Case
from gateway.formats.hubsante.write_health import HealthCase


class Draft:
    def __init__(
        self, recipient: Recipient, dossiers: Mapping[str, Dossier], cause: Event, now: datetime
    ) -> None:
        self.messages: list[Outgoing] = []
        self.time = max(now, cause.time)
        self._to = recipient
        self._dossiers = dossiers
        self._cause = cause

    def hub_id(self, number: str) -> str:
        return self._dossiers[number].case_id or identifiers.to_case(number, self._to.config)

    def share(
        self,
        number: str,
        aliases: Sequence[str],
        news: Sequence[Remark],
        *,
        action: str | None = None,
        asks: bool = False,
    ) -> None:
        """The case as it stands. If it `asks`, its RC-REF accepts the transfer."""
        case, types = self._case(number, aliases), self._to.types
        dossier, remarks = case.dossier, case.remarks
        remarks[:0] = (one for one in news if one not in remarks)
        known = dossier.shared is not None and not dossier.refused
        action = action or ("Update" if known else "Report")
        if types is Types.CISU:
            kind, payload = RC_EDA, case.compose(self._cause.time, remarks)
        else:
            health = HealthCase(case, self._to.route.sender, self._cause.time)
            if types is Types.HEALTH and action == "Update":
                kind, payload = RS_EDA_MAJ, health.update(news)
            else:
                kind = RS_EDA
                payload = health.whole(remarks, for_the_fire_side=types is Types.CONVERTED)
            dossier.lines = health.digests()
        self.send(number, kind, payload, action, asks=action != "Cancel" and (asks or not known))

    def _case(self, number: str, aliases: Sequence[str]) -> Case:
        to, hub_id = self._to, self.hub_id(number)
        ours = hub_id == identifiers.to_case(number, to.config)
        room = Side.CRRA if to.types is Types.HEALTH else to.partner.side.other
        return Case(
            hub_id,
            identifiers.local_number(number, to.config) if ours else None,
            self._dossiers[number],
            {self.hub_id(alias): self._dossiers[alias] for alias in aliases},
            to.french,
            {"organization": to.route.sender, "controlRoom": room.name},
        )

    def send(
        self, number: str, kind: Kind, payload: Json, action: str = "Report", *, asks: bool = False
    ) -> None:
        cause = self._cause
        origin = getattr(cause, "original_case_id", None)
        self.messages.append(
            replies.sealed(
                self._to.route,
                kind,
                payload | {"caseId": self.hub_id(number)},
                Sent(number, self.time, asks),
                (cause.source, origin, cause.id, len(self.messages)),
                action,
                exercise=is_exercise(cause),
            )
        )
        if asks:
            self._dossiers[number].shared, self._dossiers[number].refused = self.time, False

    def acknowledge(self, distribution: str) -> None:
        about, exercise = Sent(self._cause.case_id, self.time, False), is_exercise(self._cause)
        self.messages.append(
            replies.acknowledgement(
                self._to.route, distribution, about, "INTEGRE", exercise=exercise
            )
        )

    def refuse(self, distribution: str, code: Code, detail: str) -> None:
        about = Sent(self._cause.case_id, self.time, False)
        self.messages.append(replies.error(self._to.route, distribution, code, detail, about))
