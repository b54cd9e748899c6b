"""The Hub's message types and error codes."""

from dataclasses import dataclass
from enum import IntEnum

from gateway.errors import Refusal

NAMESPACE = "urn:emergency:eda:1.9"


@dataclass(frozen=True, slots=True)
class Kind:
    name: str
    key: str
    """The payload's name under `message`."""

    @property
    def namespace(self) -> str:
        return f"{NAMESPACE}:{self.key if self.key.startswith('createCase') else self.key.lower()}"

    @property
    def is_reply(self) -> bool:
        """It names a message instead of a case, and is itself never answered."""
        return self in (RC_REF, RS_ERROR)


KINDS = (
    RC_EDA := Kind("RC-EDA", "createCase"),
    RC_RI := Kind("RC-RI", "resourcesInfoCisu"),
    RC_REF := Kind("RC-REF", "reference"),
    RS_EDA := Kind("RS-EDA", "createCaseHealth"),
    RS_EDA_MAJ := Kind("RS-EDA-MAJ", "createCaseHealthUpdate"),
    RS_RI := Kind("RS-RI", "resourcesInfo"),
    RS_SR := Kind("RS-SR", "resourcesStatus"),
    RS_DR := Kind("RS-DR", "resourcesRequest"),
    RS_RR := Kind("RS-RR", "resourcesResponse"),
    RS_BPV := Kind("RS-BPV", "interventionReport"),
    RS_ERROR := Kind("RS-ERROR", "error"),
)
BY_KEY = {kind.key: kind for kind in KINDS}
BY_NAME = {kind.name: kind for kind in KINDS}

NOT_INTERPRETED = {
    "emsi": "EMSI",
    "geoPositionsUpdate": "GEO-POS",
    "geoResourcesRequest": "GEO-REQ",
    "geoResourcesDetails": "GEO-RES",
    "resourcesEngagement": "RS-ER",
    "rpis": "RS-RPIS",
    "documentLink": "RS-URL",
    "appointment": "RS-SAS-RDV",
    "technical": "TECHNICAL",
    "technicalNoreq": "TECHNICAL_NOREQ",
    "customContent": "customContent",
}


class Code(IntEnum):
    """RS-ERROR requires the number and the name to match."""

    DELIVERY_MODE_INCONSISTENCY = 100
    NOT_ALLOWED_CONTENT_TYPE = 101
    UNRECOGNIZED_MESSAGE_FORMAT = 102
    SENDER_INCONSISTENCY = 200
    INVALID_MESSAGE = 300
    SCHEMA_NOT_FOUND = 301
    EXPIRED_MESSAGE_BEFORE_ROUTING = 400
    DEAD_LETTER_QUEUED = 500
    UNROUTABLE_MESSAGE = 501
    MESSAGE_CONVERSION_ERROR = 600
    INTERNAL_CLIENT_ERROR = 700
    CASE_ALREADY_EXISTS = 701
    WRONG_MESSAGE_SEQUENCE = 702
    UNKNOWN_SENDER = 703
    INSUFFICIENT_DATA = 704

    def refusal(self, detail: str, reason: str | None = None) -> Refusal:
        return Refusal(reason or _REASONS.get(self, "invalid"), detail, hub_code=self.value)


_REASONS = {
    Code.UNRECOGNIZED_MESSAGE_FORMAT: "unreadable",
    Code.SENDER_INCONSISTENCY: "wrong_source",
    Code.SCHEMA_NOT_FOUND: "unsupported",
    Code.UNKNOWN_SENDER: "wrong_source",
}


def too_large(detail: str) -> Refusal:
    return Code.INVALID_MESSAGE.refusal(detail, "too_large")
