"""What a room does from its board. Each act is an ordinary event of its partner."""

import json
import time
from collections.abc import Mapping
from datetime import UTC, datetime
from typing import Any

from fastapi import APIRouter, Request, Response

from gateway import events as ev
from gateway import limits, text
from gateway.client import models
from gateway.errors import Refusal
from gateway.formats import avro
from gateway.formats.documents import parse_json
from gateway.log import Message
from gateway.log.numbering import Number
from gateway.roles.web import queries, rights
from gateway.roles.web.api.cases import WhoseNumber
from gateway.roles.web.problems import Problem, documented
from gateway.roles.web.site import as_json, read_body
from gateway.roles.web.specification import ACT_BODY
from gateway.roles.web.summary import Summary
from gateway.roles.web.tables import ACT
from gateway.roles.web.viewer import Whose, find_case
from gateway.roles.web.visitor import MayAct, Visitor

_NOT_THE_USERS = {"aliases", "original_case_id", "unread"}
_ON_ITS_WAY_SECONDS = 2

router = APIRouter(tags=["Acts"])


@router.post(
    "/acts",
    status_code=202,
    response_model=models.Act,
    responses=documented(400, 404, 408, 409, 413, 415),
    openapi_extra=ACT_BODY,
)
async def act(request: Request, visitor: MayAct, whose: WhoseNumber) -> Response:
    """Publishes an event as your partner, now, under your name. The same body again is a repeat.

    Only `call.received` may open a case; with no `case_id` it is given one.
    """
    given = await read_object(request)
    kind, allowed = given.get("type"), rights.acts(visitor.token.role, visitor.partner.side)
    if kind not in allowed:
        if kind == "regulation.decided":
            visitor.need("decide")
        status = 403 if isinstance(kind, str) and kind in ev.EVENT_TYPES else 422
        hint = text.suggestion(str(kind)[:60], allowed)
        raise Problem(status, f"type: not one that your side sends from here; {hint}")
    if not isinstance(given.get("id"), str) or not given["id"]:
        raise Refusal("invalid", "id: give a text of your own, and the same one if you try again")
    event_id = act_id(visitor, given, *whose)
    if kind == "call.received" and not given.get("case_id"):
        given["case_id"] = f"{visitor.partner.id}-{event_id[-8:]}".upper()
    event = draft(visitor, event_id, given)
    if found := await _case(visitor, event, whose):
        event = event.model_copy(update=await _addressed(visitor, event, *found))
    return as_json(models.Act(event=await publish(visitor, event)), 202)


async def read_object(request: Request) -> dict[str, Any]:
    given = parse_json(await read_body(request, limits.MESSAGE_BYTES) or b"{}")
    if not isinstance(given, dict):
        raise Refusal("invalid", "body: give a JSON object")
    return given


def act_id(visitor: Visitor, *content: object) -> str:
    """Of the content too, so that a form that was corrected and sent again is no conflict."""
    who = visitor.partner.id, visitor.token.name
    return ACT + ev.derived_id(*who, json.dumps(content, sort_keys=True))


def draft(visitor: Visitor, event_id: str, given: Mapping[str, Any]) -> ev.PartnerEvent:
    signed = {
        "id": event_id,
        "source": visitor.partner.id,
        "time": datetime.now(UTC),
        "operator": visitor.token.name,
    }
    fields = {name: value for name, value in given.items() if name not in _NOT_THE_USERS}
    return ev.parse_partner_event(fields | signed)


def address(visitor: Visitor, case: Summary, number: Number) -> str:
    """The `case_id` that means this number, whatever numbers the visitor's partner has."""
    partner = visitor.partner
    plain = not (case.numbered or partner.own_numbers) and case.territory == partner.territory
    return number.case_id if plain else number.address


async def publish(visitor: Visitor, event: ev.PartnerEvent, key: str | None = None) -> ev.Event:
    """Returns the event of the first try, if this is another."""
    site, partner = visitor.site, visitor.partner
    if delivered := await site.query(queries.act, event.id, partner.id):
        return delivered
    # In Avro, which the partner's own JSON mapping leaves alone.
    site.context.codec.read(avro.encode(event), partner)
    event = site.first_try(key or event.id, event)
    topic = site.context.topics.posted(partner.id)
    await site.context.log.append([Message(topic, event.case_id.encode(), avro.encode(event))])
    return event


async def _case(
    visitor: Visitor, event: ev.PartnerEvent, whose: Whose
) -> tuple[Summary, Number] | None:
    """None for a call that opens a case."""
    site, viewer = visitor.site, visitor.viewer()
    if type(event) is ev.CallReceived:
        # Without a territory it is the partner's own number, like any other that it sends.
        found = await site.query(find_case, viewer, event.case_id, whose) if any(whose) else None
        live = found and found[0].news > viewer.alive and not found[0].exercise
        return found if live else None
    deadline = time.monotonic() + _ON_ITS_WAY_SECONDS
    while True:  # The call that opens it may have been sent a moment ago.
        changed = site.follower.changed
        found = await site.query(find_case, viewer, event.case_id, whose)
        if found or site.closing or (left := deadline - time.monotonic()) <= 0:
            break
        await site.until_news(changed, left)
    found = found or await visitor.find("case_id", find_case, viewer, event.case_id, whose)
    if found[0].news <= viewer.alive:
        raise Problem(409, "case_id: this case has expired; take a new call")
    return found


async def _addressed(
    visitor: Visitor, event: ev.PartnerEvent, case: Summary, number: Number
) -> dict[str, Any]:
    fields = {"case_id": address(visitor, case, number), "exercise": case.exercise or None}
    if event.other_case_id:
        # An unlink names a number of this very case, and a suggestion one of its territory.
        whose = Whose(case.territory, event.other_partner)
        for where in whose, whose._replace(territory=None):
            arguments = visitor.viewer(), event.other_case_id, where
            if other := await visitor.site.query(find_case, *arguments):
                if other[1] == number:
                    raise Problem(422, "other_case_id: that is this case's own number")
                if other[0].exercise != case.exercise:
                    raise Problem(422, "other_case_id: an exercise is never linked to a real case")
                return fields | {"other_case_id": address(visitor, *other), "other_partner": None}
        raise Problem(404, "other_case_id: there is none of that id, or it is not yours to see")
    return fields
