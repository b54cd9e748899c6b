"""What one Hub recipient has been told of one case.

Our events say what changed, and the Hub's messages say how things stand, so writing needs a memory.
"""

from datetime import datetime
from typing import Any, Literal

from pydantic import BaseModel, Field

from gateway.events import Verdict


class Dossier(BaseModel):
    version: Literal[1] = 1
    case_id: str | None = Field(None, description="As a Hub partner wrote it.")
    original: dict[str, Any] = Field({}, description="The last RC-EDA that a Hub partner wrote.")
    call: dict[str, Any] = Field({}, description="The fields of the calls that came as events.")
    opened: datetime | None = None
    verdict: Verdict | None = None
    grounds: tuple[str, ...] = ()
    remarks: list[str] = Field([], description="What has no field, for the RC-EDA's free text.")
    shared: datetime | None = Field(None, description="When an RC-EDA last passed, either way.")
    to_acknowledge: str | None = Field(None, description="The recipient's own RC-EDA.")
    vehicles: dict[str, dict[str, Any]] = {}
    covered: set[str] = Field(set(), description="Events that a relayed message already told.")
