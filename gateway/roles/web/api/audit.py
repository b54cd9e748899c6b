"""The audit trail, for an auditor."""

from typing import Annotated

from fastapi import APIRouter, Query, Response

from gateway.client import models
from gateway.roles.web import audit
from gateway.roles.web.problems import SOON, Problem
from gateway.roles.web.site import CATCH_UP_SECONDS, as_json
from gateway.roles.web.visitor import MayAudit

router = APIRouter(tags=["Audit"])


@router.get("/audit", response_model=models.AuditPage)
async def read_audit(visitor: MayAudit, wanted: Annotated[audit.Filter, Query()]) -> Response:
    """Who read your territory's cases, and what your partner's users read. Newest first."""
    site, partner = visitor.site, visitor.partner
    if not await site.shared_audit.progress.catch_up(CATCH_UP_SECONDS):
        raise Problem(503, "this host does not have the whole trail yet; try again", SOON)
    page = await site.auditors.run(audit.page, partner, wanted)
    looked = audit.Reading(partner.territory, wanted.case_id or "", "", "personal")
    await visitor.audit("audit", [looked])
    return as_json(page)
