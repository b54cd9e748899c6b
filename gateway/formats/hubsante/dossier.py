"""What the gateway remembers of one case number for one Hub recipient.

Our events say what changed, and the Hub's messages say how things stand, so writing needs a memory.
A linked case is written from the dossiers of all its numbers, so undoing a link moves nothing.
"""

from datetime import datetime
from typing import Any, Literal, NamedTuple

from pydantic import BaseModel, Field

from gateway.events import Closure, Verdict, derived_id

_REMARKS_LENGTH = 12_000
"""Older ones have all been sent, and are not repeated in each update."""
_REMEMBERED = 2_000
"""More deliveries than can come again after a crash."""
_AUTHORS = 200


class Remark(BaseModel, frozen=True):
    """What has no field that crosses the Hub, in French."""

    text: str
    time: datetime
    medical: bool = False
    decision: dict[str, Any] | None = Field(None, description="The same, as RS-EDA's `decision`.")


class Author(NamedTuple):
    """Whom to tell if a message is refused, and of which event."""

    partner: str
    case_id: str
    event_id: str
    kind: str
    opens: bool = False
    """It was the message that shares the case."""


class Dossier(BaseModel):
    version: Literal[2] = 2

    # What came under this number.
    call: dict[str, Any] = Field({}, description="The fields of the calls that came as events.")
    opened: datetime | None = None
    closure: Closure | None = None
    remarks: list[Remark] = []
    vehicles: dict[str, dict[str, Any]] = Field({}, description="By resourceId.")
    original: dict[str, Any] = Field({}, description="The last RC-EDA that a Hub partner wrote.")

    # What passed under this number.
    case_id: str | None = Field(None, description="Its Hub id, if not the one that we would give.")
    verdict: Verdict | None = None
    grounds: tuple[str, ...] = ()
    aliases: tuple[str, ...] = ()
    moved_to: str | None = Field(None, description="The linked number that has taken over.")
    shared: datetime | None = Field(None, description="When the case last passed, either way.")
    refused: bool = Field(False, description="It never arrived, so the next one is no update.")
    lines: list[str] = Field([], description="Digests of the words last sent to a SAMU.")
    states: dict[str, dict[str, Any]] = Field({}, description="The vehicles, as last sent.")
    to_acknowledge: str | None = Field(None, description="The recipient's own RC-EDA or RS-EDA.")
    to_answer: str | None = Field(None, description="The requestId of its own RS-DR.")
    request: dict[str, Any] | None = Field(None, description="Our RS-DR, until it is cancelled.")
    covered: set[str] = Field(set(), description="Events that a relayed message already told.")
    handled: list[str] = Field([], description="Digests of the latest deliveries and refusals.")
    authors: dict[str, Author] = Field({}, description="Of the latest messages, by their ids.")

    @property
    def has_call(self) -> bool:
        return bool(self.call or self.original)

    def note(self, remark: Remark) -> None:
        self.remarks.append(remark)
        while self.remarks[1:] and sum(len(one.text) for one in self.remarks) > _REMARKS_LENGTH:
            del self.remarks[0]

    def first_time(self, digest: str) -> bool:
        """False for a delivery or a refusal that has been handled. It is noted as handled."""
        if digest in self.handled:
            return False
        self.handled = [*self.handled, digest][-_REMEMBERED:]
        return True

    def wrote(self, distribution: str, author: Author) -> None:
        self.authors[derived_id(distribution)] = author
        if len(self.authors) > _AUTHORS:
            del self.authors[next(iter(self.authors))]
