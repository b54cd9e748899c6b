"""The EDXL-DE envelope and the RC-DE header: lenient to open, exact to seal."""

import json
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Any

from gateway import limits
from gateway.config import Format
from gateway.errors import Refusal
from gateway.formats.documents import read_json
from gateway.formats.hubsante import xmlform
from gateway.formats.hubsante.attachments import DROPPED, without_attachments
from gateway.formats.hubsante.identifiers import LONGEST_ID
from gateway.formats.hubsante.kinds import (
    BY_KEY,
    NOT_INTERPRETED,
    RC_EDA,
    RS_EDA,
    RS_ERROR,
    Code,
    Kind,
    too_large,
)
from gateway.formats.hubsante.shapes import (
    Json,
    clean,
    conform,
    normalise,
    objects,
    stamp,
    text_at,
    texts,
)
from gateway.text import printable_json

LIFETIME = timedelta(hours=24)
_ENVELOPE = (
    "distributionID",
    "senderID",
    "dateTimeSent",
    "dateTimeExpires",
    "distributionStatus",
    "distributionKind",
    "descriptor",
    "content",
)
_ADDRESS = "descriptor.explicitAddress.explicitAddressValue"
_HEADER = ("messageId", "sender", "sentAt", "kind", "status", "recipient")
_MESSAGES = (
    "content.jsonContent.embeddedJsonContent.message",
    "content.contentObject.contentXML.embeddedXMLContent.message",
)
_ATTACHED = [
    f"{a}.attachment.{b}" for a in ("initialAlert", "newAlert") for b in ("derefURI", "URI")
]
_DROPPED = "attachment: too large, so its content was dropped"
_PAYLOADS = BY_KEY.keys() | NOT_INTERPRETED.keys()


@dataclass(frozen=True, slots=True)
class Incoming:
    """One payload, with what its envelope says. A bare one has no id, sender or date."""

    kind: Kind
    payload: Json
    distribution_id: str | None = None
    sender: str | None = None
    recipient: str | None = None
    sent: str | None = None
    action: str = "Report"
    exercise: bool = False
    warnings: list[str] = field(default_factory=list)

    @property
    def answers(self) -> str | None:
        """The distributionID that a reply names."""
        name = "referencedDistributionID" if self.kind is RS_ERROR else "distributionID"
        return text_at(self.payload, name) if self.kind.is_reply else None

    @property
    def is_failure(self) -> bool:
        """A reply which says that the message it names was not taken."""
        return self.kind is RS_ERROR or (
            self.kind.is_reply
            and (
                self.payload.get("refused") not in (None, False)
                or text_at(self.payload, "step") in ("ERREUR", "SUPPRIME")
            )
        )


@dataclass(frozen=True, slots=True)
class Outgoing:
    distribution_id: str
    kind: Kind
    format: Format
    body: bytes
    action: str
    payload: Json

    @property
    def opens(self) -> bool:
        """It shares a case for the first time."""
        return self.kind in (RC_EDA, RS_EDA) and self.action == "Report"


@dataclass(frozen=True, slots=True)
class Route:
    sender: str
    recipient: str
    format: Format


def _unwrapped(document: Json) -> Json:
    return next(iter(objects(document, "edxlDistribution", "edxl")), document)


def recognises(document: Any) -> bool:
    """Whether parsed JSON is a Hub message of any type, bare or in an envelope."""
    if not isinstance(document, dict) or "type" in document:
        return False
    document = _unwrapped(document)
    return bool(
        {"distributionID", "senderID", "distributionKind"} & document.keys()
        or objects(document, *_MESSAGES, *_PAYLOADS, *(f"message.{key}" for key in _PAYLOADS))
    )


def load(message: Json | bytes) -> Json:
    """A document from JSON or XML bytes, in any usual encoding. Raises Refusal."""
    if isinstance(message, dict):
        return _unwrapped(message)
    message = without_attachments(message)
    if len(message) > limits.MESSAGE_BYTES:
        raise too_large(f"larger than {limits.MESSAGE_BYTES} bytes")
    if not message.lstrip(b"\xef\xbb\xbf\xfe\xff\x00 \t\r\n").startswith(b"{"):
        return _unwrapped(xmlform.parse(message))
    try:
        return _unwrapped(read_json(message))
    except Refusal as refusal:
        if refusal.reason == "too_large":
            raise too_large(refusal.detail) from None
        raise Code.UNRECOGNIZED_MESSAGE_FORMAT.refusal(refusal.detail) from None


def origin(document: Json) -> tuple[str | None, str | None]:
    """The sender and the distributionID, as far as they can be read."""
    headers = objects(document, *_MESSAGES, "message") or [document]
    uri = text_at(headers, "sender.URI") or ""
    sender = text_at(document, "senderID") or uri.rpartition(":")[2]
    distribution = text_at(document, "distributionID") or text_at(headers, "messageId") or ""
    return clean(sender[:LONGEST_ID]) or None, clean(distribution[:LONGEST_ID]) or None


def answerable(document: Json) -> bool:
    """An error is never answered by an error: two systems could go on for ever."""
    headers = objects(document, *_MESSAGES, "message") or [document]
    return not any(BY_KEY[key].is_reply for header in headers for key in BY_KEY.keys() & header)


def unpack(document: Json) -> list[Incoming]:
    """Every payload that we interpret. Raises Refusal if there is none."""
    enveloped = "content" in document or "distributionID" in document
    messages = objects(document, *_MESSAGES) if enveloped else objects(document, "message")
    messages = messages or [document]
    keys = [(message, key) for message in messages for key in sorted(_PAYLOADS & message.keys())]
    others = sorted({NOT_INTERPRETED[key] for _, key in keys if key in NOT_INTERPRETED})
    named = f"{', '.join(others)}: a Hub Santé type that the gateway does not interpret"
    wanted = [(message, BY_KEY[key]) for message, key in keys if key in BY_KEY]
    if not wanted:
        raise Code.SCHEMA_NOT_FOUND.refusal(named if others else "message: no Hub Santé payload")
    if len(wanted) > limits.NESTING:
        raise too_large(f"more than {limits.NESTING} payloads in one message")
    envelope = document if enveloped else {}
    sender, distribution = origin(document)
    found = []
    for message, kind in wanted:
        payload = normalise(kind, message[kind.key])
        status = text_at(envelope, "distributionStatus") or text_at(message, "status") or ""
        action = text_at(envelope, "distributionKind") or text_at(message, "kind") or "Report"
        sent = text_at(envelope, "dateTimeSent") or text_at(message, "sentAt")
        warnings = [named] * bool(others) + list(map(str, conform(kind, payload)[1]))
        warnings += [_DROPPED] * (DROPPED in texts(payload, *_ATTACHED))
        found.append(
            Incoming(
                kind,
                payload,
                distribution,
                sender,
                text_at(envelope, _ADDRESS),
                sent,
                clean(action[:20]).capitalize(),
                status.lower() in ("exercise", "test"),
                _faults(envelope, message, kind) + warnings,
            )
        )
    return found


def _faults(envelope: Json, message: Json, kind: Kind) -> list[str]:
    """What the Hub would refuse in the wrapping. None of it is worth losing an emergency."""
    faults = [
        f"message.{clean(name[:40])}: unknown field"
        for name in sorted(message.keys() - _PAYLOADS - set(_HEADER))
    ]
    if len(_PAYLOADS & message.keys()) > 1:
        faults.append("message: more than one payload")
    if not envelope:
        return faults
    faults += (f"{name}: required" for name in _ENVELOPE if name not in envelope)
    faults += (f"{clean(name[:40])}: unknown field" for name in sorted(envelope.keys() - _ENVELOPE))
    for path in (_ADDRESS, "descriptor.language"):
        faults += [f"{path}: required"] * (text_at(envelope, path) is None)
    if kind is not RS_ERROR:
        faults += (f"message.{name}: required" for name in _HEADER if name not in message)
    for outer, inner in (("distributionID", "messageId"), ("distributionStatus", "status")):
        if inner in message and text_at(envelope, outer) != text_at(message, inner):
            faults.append(f"message.{inner}: differs from {outer}, which counts")
    sender, distribution = text_at(envelope, "senderID"), text_at(envelope, "distributionID")
    if sender and distribution and not distribution.startswith(f"{sender}_"):
        faults.append("distributionID: does not start with senderID and an underscore")
    return faults


def seal(
    kind: Kind,
    payload: Json,
    route: Route,
    distribution: str,
    sent: datetime,
    *,
    action: str = "Report",
    exercise: bool = False,
) -> Outgoing:
    """A whole message, with only what the schemas accept. Raises Refusal if that is nothing."""
    valid, problems = conform(kind, normalise(kind, payload))
    if valid is None:
        why = "; ".join(map(str, problems[:5]))
        raise Code.MESSAGE_CONVERSION_ERROR.refusal(f"not a valid {kind.name}: {why}")
    if kind.is_reply:
        action = "Error" if kind is RS_ERROR else "Ack"
    elif action not in ("Update", "Cancel"):
        action = "Report"
    status = "Exercise" if exercise else "Actual"
    address = {"explicitAddressScheme": "hubex", "explicitAddressValue": route.recipient}
    envelope: Json = {
        "distributionID": distribution,
        "senderID": route.sender,
        "dateTimeSent": stamp(sent),
        "dateTimeExpires": stamp(sent + LIFETIME),
        "distributionStatus": status,
        "distributionKind": action,
        "descriptor": {"language": "fr-FR", "explicitAddress": address},
    }
    header = {
        "messageId": distribution,
        "sender": _party(route.sender),
        "sentAt": stamp(sent),
        "kind": action,
        "status": status,
        "recipient": [_party(route.recipient)],
    }
    message = ({} if kind is RS_ERROR else header) | {kind.key: valid}
    if route.format is Format.HUB_XML:
        body = xmlform.serialise(envelope, message)
    else:
        envelope["content"] = [{"jsonContent": {"embeddedJsonContent": {"message": message}}}]
        line = json.dumps(envelope, ensure_ascii=False, separators=(",", ":"))
        body = printable_json(line.encode())
    return Outgoing(distribution, kind, route.format, body, action, valid)


def _party(client: str) -> Json:
    return {"name": client.rpartition(".")[2], "URI": f"hubex:{client}"}
