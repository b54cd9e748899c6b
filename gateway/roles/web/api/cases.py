"""Cases, alerts, and whether they can be trusted."""

from datetime import UTC, datetime
from typing import Annotated

from fastapi import APIRouter, Query, Request, Response
from pydantic import BaseModel, Field, ValidationError

from gateway import limits
from gateway.client import models
from gateway.errors import Refusal, explain
from gateway.events import AlertAcknowledged, AlertRaised, derived_id
from gateway.events.base import Name
from gateway.formats.documents import parse_json
from gateway.log.records import as_message
from gateway.roles.web import index, queries
from gateway.roles.web.problems import Problem, documented
from gateway.roles.web.site import Anyone, Visitor, as_json, read_body
from gateway.roles.web.specification import json_body

_REMEMBERED = 10_000

router = APIRouter(tags=["Cases and alerts"])


class Acknowledging(BaseModel):
    operator: Name | None = Field(None, description="By default, the token's name.")


@router.get("/cases", response_model=models.CasePage)
async def list_cases(visitor: Anyone, wanted: Annotated[queries.CaseFilter, Query()]) -> Response:
    """Your territory's cases and those passed to you: open ones by next deadline, else newest."""
    return await visitor.read(queries.cases, wanted)


@router.get("/cases/{case_id:path}", response_model=models.Timeline, responses=documented(404))
async def read_timeline(
    visitor: Anyone,
    case_id: str,
    territory: Annotated[str | None, Query(description="If a neighbour uses the same id.")] = None,
    offset: Annotated[int, Query(ge=0, le=10**9)] = 0,
) -> Response:
    """One case with every event, verdict, deadline and alert, as your side may see them."""
    return await visitor.read(queries.timeline, case_id, territory, offset)


@router.get("/alerts", response_model=models.AlertPage)
async def list_alerts(visitor: Anyone, page: Annotated[queries.Page, Query()]) -> Response:
    """Open alerts by severity; then those that you have not acknowledged; then the oldest."""
    return await visitor.read(queries.alerts, page)


@router.post(
    "/alerts/{alert_id}/acknowledge",
    response_model=models.Alert,
    responses=documented(400, 404, 408, 413, 415),
    openapi_extra=json_body(Acknowledging.model_json_schema(), required=False),
)
async def acknowledge_alert(request: Request, visitor: Anyone, alert_id: str) -> Response:
    """Publishes `alert.acknowledged` as your partner, once. The alert stays open."""
    body = await read_body(request, limits.MESSAGE_BYTES)
    try:
        operator = Acknowledging.model_validate(parse_json(body or b"{}")).operator
    except ValidationError as error:
        raise Refusal("invalid", explain(error)) from None
    context, partner = visitor.site.context, visitor.partner
    alert = await visitor.site.copy.run(queries.alert, visitor.viewer(), alert_id)
    if not alert:
        raise Problem(404, "alert_id: there is no such alert, or it is not yours to see")
    if not alert.cleared and all(seen.partner != partner.id for seen in alert.acknowledgements):
        event = _acknowledgement(visitor, alert.raised, operator)
        await context.log.append([as_message(event, context.topics)])
        index.acknowledge(alert, event, partner.side)
    return as_json(alert)


def _acknowledgement(
    visitor: Visitor, raised: AlertRaised, operator: str | None
) -> AlertAcknowledged:
    """The id depends on the time, so that even a forgotten retry can never be a conflict."""
    sent, key, now = visitor.site.acknowledged, (visitor.partner.id, raised.id), datetime.now(UTC)
    if key not in sent:
        if len(sent) >= _REMEMBERED:
            del sent[next(iter(sent))]
        sent[key] = AlertAcknowledged(
            id=derived_id("acknowledged", *key, now),
            case_id=raised.case_id,
            source=visitor.partner.id,
            time=now,
            alert_id=raised.alert_id,
            operator=operator or visitor.token.name,
        )
    return sent[key]


@router.get("/status", response_model=models.Status)
async def read_status(
    visitor: Anyone,
    revision: Annotated[str | None, Query(description="From the last answer.")] = None,
    wait: Annotated[float, Query(ge=0, le=60, description="Seconds to wait for a new one.")] = 0,
) -> Response:
    """Who you are, the counts, and whether deadlines are being watched."""
    site, partner = visitor.site, visitor.partner
    if revision == site.follower.revision:
        with visitor.waiting():
            await site.until_news(site.follower.changed, wait)
    territory = site.context.config.territories[partner.territory]
    status = models.Status(
        revision=site.follower.revision,
        counts=await site.copy.run(queries.counts, visitor.viewer()),
        time=datetime.now(UTC),
        troubles=site.follower.troubles(),
        name=visitor.token.name,
        partner=partner.id,
        side=partner.side,
        territory=partner.territory,
        timezone=territory.timezone.key,
        language=territory.language,
    )
    return as_json(status)
