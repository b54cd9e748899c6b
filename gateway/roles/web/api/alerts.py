"""Alerts: listing, acknowledging and shelving."""

import secrets
from datetime import UTC, datetime
from typing import Annotated, Self, TypeVar

from fastapi import APIRouter, Query, Request, Response
from pydantic import BaseModel, Field, ValidationError, model_validator

from gateway import limits
from gateway.client import models
from gateway.errors import Refusal, explain
from gateway.events.base import Name
from gateway.roles.web import alerts
from gateway.roles.web.api import acts
from gateway.roles.web.problems import documented
from gateway.roles.web.site import as_json
from gateway.roles.web.specification import json_body
from gateway.roles.web.visitor import MayAcknowledge, MayAct, MayWatch

B = TypeVar("B", bound=BaseModel)

router = APIRouter(tags=["Alerts"])


class Acknowledging(BaseModel):
    operator: Name | None = Field(
        None, description="A partner's system names its own user. Anybody else signs as the token."
    )


class Shelving(BaseModel):
    seconds: float = Field(ge=0, le=limits.SHELVE_SECONDS, description="0 brings it back.")
    reason: str = Field("", max_length=limits.NAME_LENGTH)
    id: Name | None = Field(None, description="The same one again is a repeat.")

    @model_validator(mode="after")
    def _has_a_reason(self) -> Self:
        if self.seconds and not self.reason.strip():
            raise ValueError("give the reason for shelving it")
        return self


async def _body(request: Request, model: type[B]) -> B:
    try:
        return model.model_validate(await acts.read_object(request))
    except ValidationError as error:
        raise Refusal("invalid", explain(error).replace("value: ", "reason: ")) from None


@router.get("/alerts", response_model=models.AlertPage)
async def list_alerts(visitor: MayWatch, wanted: Annotated[alerts.Filter, Query()]) -> Response:
    """The open alerts of the cases that you may see."""
    return await visitor.read("alerts", alerts.page, wanted)


@router.post(
    "/alerts/{alert_id}/acknowledge",
    response_model=models.Alert,
    responses=documented(400, 404, 408, 413, 415),
    openapi_extra=json_body(Acknowledging.model_json_schema(), required=False),
)
async def acknowledge_alert(request: Request, visitor: MayAcknowledge, alert_id: str) -> Response:
    """Publishes `alert.acknowledged` as your partner, once. The alert stays open."""
    operator, partner = (await _body(request, Acknowledging)).operator, visitor.partner
    alert, case = await visitor.find("alert_id", alerts.find, visitor.viewer(), alert_id)
    if not (alert.cleared or alert.is_seen_by(partner.id)):
        now, case_id = datetime.now(UTC), acts.address(visitor, case, case.lead)
        fields = {"type": "alert.acknowledged", "case_id": case_id, "alert_id": alert_id}
        # The id depends on the time, so that even a forgotten retry can never be a conflict.
        event = acts.draft(visitor, acts.act_id(visitor, fields, now.timestamp()), fields)
        if operator and visitor.may("publish"):
            event = event.model_copy(update={"operator": operator})
        sent = await acts.publish(visitor, event, f"{partner.id} {alert.raised.id}")
        alert.hear(sent, partner.side, now)
    return as_json(alert.shown_to(partner.id))


@router.post(
    "/alerts/{alert_id}/shelve",
    response_model=models.Alert,
    responses=documented(400, 404, 408, 413, 415),
    openapi_extra=json_body(Shelving.model_json_schema()),
)
async def shelve_alert(request: Request, visitor: MayAct, alert_id: str) -> Response:
    """Publishes `alert.shelved`: your room sets it aside. It stays open, and still escalates."""
    given, partner = await _body(request, Shelving), visitor.partner
    alert, case = await visitor.find("alert_id", alerts.find, visitor.viewer(), alert_id)
    if not alert.cleared:
        fields = {"alert_id": alert_id, "seconds": given.seconds, "reason": given.reason or None}
        event_id = acts.act_id(visitor, fields, given.id or secrets.token_hex())
        fields |= {"type": "alert.shelved", "case_id": acts.address(visitor, case, case.lead)}
        sent = await acts.publish(visitor, acts.draft(visitor, event_id, fields))
        alert.hear(sent, partner.side, datetime.now(UTC))
    return as_json(alert.shown_to(partner.id))
