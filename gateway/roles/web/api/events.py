"""POST /v1/events: the same path as a Kafka partner's, with an answer."""

import asyncio
import secrets
import time
from datetime import UTC, datetime

from fastapi import APIRouter, Request, Response

from gateway import limits, text
from gateway.client.models import Receipt, Result
from gateway.errors import Refusal
from gateway.events import EventRejected, PartnerEvent
from gateway.formats import hubsante
from gateway.formats.defects import Defect
from gateway.formats.documents import split_batch
from gateway.log import Message
from gateway.log.records import UNKNOWN_CASE, JournalEntry
from gateway.roles.web.problems import documented
from gateway.roles.web.site import BODY_BYTES, as_json, read_body
from gateway.roles.web.specification import EVENTS_BODY
from gateway.roles.web.visitor import MayPublish, Visitor
from gateway.runtime.delivery import deliveries

BATCH = 500

router = APIRouter(tags=["Events"])
Checked = tuple[bytes, Result]


@router.post(
    "/events",
    status_code=202,
    response_model=Receipt,
    responses={207: {"model": Receipt, "description": "Part of the batch was refused"}}
    | documented(400, 408, 413, 415),
    openapi_extra=EVENTS_BODY,
)
async def publish(request: Request, visitor: MayPublish) -> Response:
    """One event, one Hub Santé message in JSON or XML, or a JSON array of up to 500.

    The answer comes once they are durable. Sending the same event again is safe. An id reused for
    other content is found later, and comes to your inbox as `event.rejected`.
    """
    body = b""
    try:
        body = await _body(request, visitor)
        if _is_batch(body):
            batch, body = body, b""
            checked = await asyncio.to_thread(_check_batch, visitor, batch)
        else:
            codec, defects = visitor.site.context.codec, list[Defect]()
            read = codec.decode(body, visitor.partner, arrival=time.time(), warn=defects.append)
            checked = [(body, _accepted(await read, defects))]
    except Refusal as refusal:
        await _append(visitor, [(body, _refused(refusal))])
        raise
    await _append(visitor, checked)
    results = [result for _, result in checked]
    accepted = sum(result.accepted for result in results)
    receipt = Receipt(accepted=accepted, rejected=len(results) - accepted, results=results)
    return as_json(receipt, 207 if receipt.rejected else 202)


async def _body(request: Request, visitor: Visitor) -> bytes:
    """A large attachment is dropped, and its call delivered."""
    body = await read_body(request, hubsante.LARGEST if visitor.partner.hub_id else BODY_BYTES)
    if len(body) > limits.MESSAGE_BYTES:
        body = await asyncio.to_thread(hubsante.without_attachments, body)
    return body


def _is_batch(body: bytes) -> bool:
    start = body[:4096].decode(text.marked_encoding(body) or "latin-1", "replace")
    return start.lstrip().startswith("[")


def _check_batch(visitor: Visitor, body: bytes) -> list[Checked]:
    items, codec, now = split_batch(body, BODY_BYTES), visitor.site.context.codec, time.time()
    if len(items) > BATCH:
        raise Refusal("too_large", f"batch: {len(items)} messages, and the limit is {BATCH}")
    checked: list[Checked] = []
    for payload in items:
        defects: list[Defect] = []
        try:
            events = codec.read(payload, visitor.partner, arrival=now, warn=defects.append)
            checked.append((payload, _accepted(events, defects)))
        except Refusal as refusal:
            checked.append((payload, _refused(refusal)))
    return checked


async def _append(visitor: Visitor, checked: list[Checked]) -> None:
    """The refused go too: ingest refuses them in turn, which keeps, counts and reports them."""
    context, partner = visitor.site.context, visitor.partner
    messages: list[Message] = []
    for payload, result in checked:
        if result.accepted or 0 < len(payload) <= limits.MESSAGE_BYTES:
            key = (result.case_id or "").encode()
            messages.append(Message(context.topics.posted(partner.id), key, payload))
            continue
        # It cannot be kept, but the rooms must still learn that something did not get through.
        notice = EventRejected(
            id=secrets.token_hex(12),
            case_id=result.case_id or UNKNOWN_CASE,
            time=datetime.now(UTC),
            reason=result.reason or "",
            detail=result.detail or "",
            partner=partner.id,
        )
        context.metrics.refused(notice)
        entry = JournalEntry(notice, partner.territory, (partner.id,), time.time())
        messages += deliveries(context, [entry])
    if messages:
        await context.log.append(messages)


def _accepted(events: list[PartnerEvent], defects: list[Defect]) -> Result:
    return Result(
        accepted=True,
        case_id=events[0].case_id if events else None,
        ids=[event.id for event in events],
        warnings=[*map(str, defects)],
    )


def _refused(refusal: Refusal) -> Result:
    return Result(
        accepted=False,
        case_id=refusal.case_id,
        ids=[refusal.event_id] if refusal.event_id else [],
        reason=refusal.reason,
        detail=refusal.detail,
    )
