"""Cases, the queue, and whether they can be trusted."""

from datetime import UTC, datetime
from sqlite3 import Connection
from typing import Annotated

from fastapi import APIRouter, Depends, Query, Response

from gateway.client import models
from gateway.roles.web import queries, rights
from gateway.roles.web.filters import Page
from gateway.roles.web.problems import documented
from gateway.roles.web.site import as_json
from gateway.roles.web.viewer import Whose
from gateway.roles.web.visitor import Anyone, MayRead, MayWatch, Visitor

router = APIRouter(tags=["Cases"])


async def _whose(
    territory: Annotated[str | None, Query(description="If a neighbour uses the same id.")] = None,
    partner: Annotated[str | None, Query(description="Whose own number it is.")] = None,
) -> Whose:
    return Whose(territory, partner)


WhoseNumber = Annotated[Whose, Depends(_whose)]


@router.get("/cases", response_model=models.CasePage)
async def list_cases(visitor: MayWatch, wanted: Annotated[queries.CaseFilter, Query()]) -> Response:
    """Your territory's cases and those passed to you: open ones by next deadline, else newest."""
    if wanted.q:
        visitor.need("read")
    return await visitor.read("search", queries.cases, wanted)


@router.get("/cases/{case_id:path}", response_model=models.Timeline, responses=documented(404))
async def read_timeline(
    visitor: MayRead,
    case_id: str,
    whose: WhoseNumber,
    offset: Annotated[int, Query(ge=0, le=10**9)] = 0,
) -> Response:
    """One case, by any of its numbers, with all that your side may see of it."""
    return await visitor.read("timeline", queries.timeline, case_id, whose, offset)


@router.get("/queue", response_model=models.Queue)
async def read_queue(visitor: MayWatch, page: Annotated[Page, Query()]) -> Response:
    """What your side has to answer: what rings, then the oldest, then suggested links."""
    return await visitor.read("queue", queries.queue, page)


@router.get("/status", response_model=models.Status)
async def read_status(
    visitor: Anyone,
    revision: Annotated[str | None, Query(description="From the last answer.")] = None,
    wait: Annotated[float, Query(ge=0, le=60, description="Seconds to wait for a new one.")] = 0,
) -> Response:
    """Who you are, the counts, and whether deadlines are being watched."""
    site, partner, token = visitor.site, visitor.partner, visitor.token
    if revision == site.follower.revision:
        with visitor.waiting():
            await site.until_news(site.follower.changed, wait)
    territory, revision = site.context.config.territories[partner.territory], site.follower.revision
    counts, refusals = await site.query(_standing, visitor)
    status = models.Status(
        revision=revision,
        counts=counts,
        refusals=refusals,
        time=datetime.now(UTC),
        troubles=site.health.troubles(partner),
        faults=site.health.faults(partner),
        name=token.name,
        role=token.role,
        may=[*rights.RIGHTS[token.role]],
        acts=rights.acts(token.role, partner.side),
        expires=datetime.fromtimestamp(token.expires, UTC) if token.expires else None,
        csrf=visitor.csrf,
        partner=partner.id,
        side=partner.side,
        territory=partner.territory,
        timezone=territory.timezone.key,
        language=territory.language,
    )
    return as_json(status)


def _standing(db: Connection, visitor: Visitor) -> tuple[models.Counts, list[models.Refused]]:
    viewer = visitor.viewer()
    refusals = queries.refusals(db, viewer, detail=visitor.may("read"))
    return queries.counts(db, viewer), refusals if visitor.may("watch") else []
