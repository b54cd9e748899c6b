"""POST /v1/events: the same path as a Kafka partner's, with an answer."""

import asyncio

from fastapi import APIRouter, Request, Response
from pydantic_core import to_json

from gateway import limits, text
from gateway.client.models import Receipt, Result
from gateway.errors import Refusal
from gateway.events import PartnerEvent
from gateway.formats.documents import parse_json
from gateway.log import Message
from gateway.roles.web.problems import documented
from gateway.roles.web.site import BODY_BYTES, System, Visitor, as_json, read_body
from gateway.roles.web.specification import EVENTS_BODY

BATCH = 500

router = APIRouter(tags=["Events"])
Checked = tuple[bytes, list[PartnerEvent] | Refusal]


@router.post(
    "/events",
    status_code=202,
    response_model=Receipt,
    responses={207: {"model": Receipt, "description": "Part of the batch was refused"}}
    | documented(400, 403, 408, 413, 415),
    openapi_extra=EVENTS_BODY,
)
async def publish(request: Request, visitor: System) -> Response:
    """One event, one Hub Santé message in JSON or XML, or a JSON array of up to 500.

    The answer comes once they are durable. Sending the same event again is safe. An id reused for
    other content is found later, and comes to your inbox as `event.rejected`.
    """
    body = await read_body(request)
    if _is_batch(body):
        checked = await asyncio.to_thread(_check_batch, visitor, body)
        await _append(visitor, checked)
    else:
        try:
            checked = [(body, await visitor.site.context.codec.decode(body, visitor.partner))]
        except Refusal as refusal:
            await _append(visitor, [(body, refusal)])
            raise
        await _append(visitor, checked)
    results = [_result(outcome) for _, outcome in checked]
    accepted = sum(result.accepted for result in results)
    receipt = Receipt(accepted=accepted, rejected=len(results) - accepted, results=results)
    return as_json(receipt, 207 if receipt.rejected else 202)


def _is_batch(body: bytes) -> bool:
    start = body[:4096].decode(text.marked_encoding(body) or "latin-1", "replace")
    return start.lstrip().startswith("[")


def _check_batch(visitor: Visitor, body: bytes) -> list[Checked]:
    items = parse_json(body, BODY_BYTES, nesting=limits.NESTING + 1)
    if len(items) > BATCH:
        raise Refusal("too_large", f"batch: {len(items)} messages, and the limit is {BATCH}")
    checked: list[Checked] = []
    for payload in map(to_json, items):
        try:
            checked.append((payload, visitor.site.context.codec.read(payload, visitor.partner)))
        except Refusal as refusal:
            checked.append((payload, refusal))
    return checked


async def _append(visitor: Visitor, checked: list[Checked]) -> None:
    """The refused go too: ingest refuses them in turn, which keeps, counts and reports them."""
    context = visitor.site.context
    topic = context.topics.input(visitor.partner.id)
    messages = [
        Message(topic, (_result(outcome).case_id or "").encode(), payload)
        for payload, outcome in checked
        if 0 < len(payload) <= limits.MESSAGE_BYTES
    ]
    if messages:
        await context.log.append(messages)


def _result(outcome: list[PartnerEvent] | Refusal) -> Result:
    if isinstance(outcome, Refusal):
        return Result(
            accepted=False,
            case_id=outcome.case_id,
            ids=[outcome.event_id] if outcome.event_id else [],
            reason=outcome.reason,
            detail=outcome.detail,
        )
    case_id = outcome[0].case_id if outcome else None
    return Result(accepted=True, case_id=case_id, ids=[event.id for event in outcome])
