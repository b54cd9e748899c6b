"""GET /v1/inbox, by long poll and as server-sent events."""

import time
from collections.abc import AsyncIterator
from contextlib import suppress
from typing import Annotated

from fastapi import APIRouter, Depends, Header, Query, Response
from fastapi.responses import StreamingResponse

from gateway.client.models import InboxPage
from gateway.errors import GatewayError
from gateway.roles.web import inbox
from gateway.roles.web.problems import Problem, documented
from gateway.roles.web.site import CATCH_UP_SECONDS, as_json
from gateway.roles.web.visitor import MayPublish, Visitor

_KEEP_ALIVE_SECONDS = 15
_STREAM_PAGE = 200

router = APIRouter(tags=["Inbox"], responses=documented(400, 410))
Cursor = Annotated[
    str | None,
    Query(description="From an earlier answer, or `latest`. None: from the oldest delivery kept."),
]


async def _start(visitor: Visitor, cursor: str | None) -> inbox.Cursor:
    follower = visitor.site.follower
    await visitor.site.until_done(follower.opened)
    if cursor == "latest":
        ends = await follower.ends()
        await follower.catch_up(CATCH_UP_SECONDS, ends)  # Its marks come from the copy.
        return inbox.Cursor(ends, {})
    start = inbox.Cursor.read(cursor) if cursor else inbox.Cursor({}, {})
    # Ahead of the copy is ordinary during a rebuild. Ahead of the journal is not.
    if not follower.has(start.offsets):
        ends = await follower.ends()
        if any(at > ends.get(part, -1) for part, at in start.offsets.items()):
            raise Problem(410, inbox.FOREIGN)
    return start


async def _page(visitor: Visitor, start: inbox.Cursor, limit: int, wait: float) -> InboxPage:
    site, deadline = visitor.site, time.monotonic() + wait
    while True:
        changed, viewer = site.follower.changed, visitor.viewer()
        page = await site.inboxes.run(inbox.page, viewer, start, limit)
        left = deadline - time.monotonic()
        if page.deliveries or left <= 0 or site.closing:
            await site.token(visitor.secret)  # It may have been revoked during the wait.
            await visitor.audit("inbox", viewer.readings)
            return page
        start = await _start(visitor, page.cursor)
        await site.until_news(changed, left)


@router.get("/inbox", response_model=InboxPage)
async def read_inbox(
    visitor: MayPublish,
    cursor: Cursor = None,
    wait: Annotated[float, Query(ge=0, le=60, description="Seconds to wait if it is empty.")] = 0,
    limit: Annotated[int, Query(ge=1, le=1000)] = 100,
) -> Response:
    """The other side's events, and the gateway's verdicts, requests, alerts and rejections."""
    with visitor.waiting():
        return as_json(await _page(visitor, await _start(visitor, cursor), limit, wait))


async def _holding(visitor: MayPublish) -> AsyncIterator[Visitor]:
    """Counts as a wait until the response has ended."""
    with visitor.waiting():
        yield visitor


@router.get(
    "/inbox/stream",
    response_class=StreamingResponse,
    responses={200: {"content": {"text/event-stream": {"schema": {"type": "string"}}}}},
)
async def stream_inbox(
    visitor: Annotated[Visitor, Depends(_holding)],
    cursor: Cursor = None,
    last_event_id: Annotated[str | None, Header(description="Wins over `cursor`.")] = None,
) -> Response:
    """The same as server-sent events: `data` is a Delivery, and `id` is its cursor."""
    first = await _page(visitor, await _start(visitor, last_event_id or cursor), _STREAM_PAGE, 0)

    async def frames(page: InboxPage) -> AsyncIterator[str]:
        # An error ends the stream; the client connects again, and is told why.
        with suppress(Problem, GatewayError):
            while not visitor.site.closing:
                sent = (
                    f"id: {one.cursor}\ndata: {one.model_dump_json(exclude_none=True)}\n\n"
                    for one in page.deliveries
                )
                yield f"{''.join(sent)}id: {page.cursor}\n\n"
                start = inbox.Cursor.read(page.cursor)
                page = await _page(visitor, start, _STREAM_PAGE, _KEEP_ALIVE_SECONDS)

    return StreamingResponse(
        frames(first), media_type="text/event-stream", headers={"X-Accel-Buffering": "no"}
    )
