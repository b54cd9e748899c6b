"""The requests. Every one is safe to repeat, so those that fail on the way are tried again."""

import asyncio
import json
import secrets
import ssl
from collections.abc import AsyncIterator, Mapping, Sequence
from contextlib import suppress
from typing import Any, Self
from urllib.parse import quote

import httpx

from gateway.client import models
from gateway.errors import GatewayError
from gateway.events import Event, PartnerEvent

_TIMEOUT = 30
_LONGEST_PAUSE = 5


class ApiError(GatewayError):
    """`status` is None if the gateway did not answer."""

    def __init__(self, detail: str, status: int | None = None) -> None:
        super().__init__(detail)
        self.status = status

    @property
    def transient(self) -> bool:
        return self.status in (None, 408, 429, 502, 503, 504)


class Client:
    def __init__(
        self, url: str, token: str, *, attempts: int = 5, tls: ssl.SSLContext | None = None
    ) -> None:
        """`tls` is for a private certificate authority. Use it in `async with`."""
        token = token.strip()
        if not (token and token.isascii() and token.isprintable()):
            raise ApiError("token: give what `gateway token create` printed, and nothing else", 401)
        self._attempts = attempts
        self._http = httpx.AsyncClient(
            base_url=_address(url),
            headers={"Authorization": f"Bearer {token}"},
            verify=tls or True,
            timeout=_TIMEOUT,
        )

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *_: object) -> None:
        await self._http.aclose()

    async def publish(self, *events: PartnerEvent | Mapping[str, Any]) -> models.Receipt:
        """Returns once they are durable. A refused event is in the receipt, and raises nothing."""
        batch = [
            json.loads(event.to_json()) if isinstance(event, PartnerEvent) else dict(event)
            for event in events
        ]
        return models.Receipt.model_validate(await self._call("POST", "/v1/events", batch))

    async def inbox(
        self, cursor: str | None = None, *, wait: float = 0, limit: int = 100
    ) -> models.InboxPage:
        """From the oldest delivery kept, from a cursor, or from "latest"."""
        page = await self._call("GET", "/v1/inbox", cursor=cursor, wait=wait, limit=limit)
        return models.InboxPage.model_validate(page)

    async def follow(self, cursor: str | None = None) -> AsyncIterator[models.Delivery]:
        """Every delivery from `cursor` on, through any outage. Store each one's own cursor."""
        wait = 0  # so that "latest" becomes a real cursor before anything can be missed
        while True:
            try:
                page = await self.inbox(cursor, wait=wait)
            except ApiError as error:
                if not error.transient:
                    raise
                await asyncio.sleep(1)
                continue
            for delivery in page.deliveries:
                yield delivery
            cursor, wait = page.cursor, 25

    async def cases(self, **filters: str | int | bool) -> models.CasePage:
        """The filters are the query parameters of GET /v1/cases."""
        return models.CasePage.model_validate(await self._call("GET", "/v1/cases", None, **filters))

    async def timeline(
        self, case_id: str, territory: str | None = None, partner: str | None = None
    ) -> models.Timeline:
        """By any of its numbers. `partner` says whose own number it is."""

        async def page(offset: int) -> models.Timeline:
            path = f"/v1/cases/{quote(case_id, safe='')}"
            body = await self._call(
                "GET", path, territory=territory, partner=partner, offset=offset
            )
            return models.Timeline.model_validate(body)

        whole = await page(0)
        while whole.next is not None:
            more = await page(whole.next)
            whole = more.model_copy(update={"entries": whole.entries + more.entries})
        return whole

    async def alerts(
        self, *, limit: int = 100, offset: int = 0, **filters: str | bool
    ) -> models.AlertPage:
        """The filters are the query parameters of GET /v1/alerts."""
        page = await self._call("GET", "/v1/alerts", None, limit=limit, offset=offset, **filters)
        return models.AlertPage.model_validate(page)

    async def acknowledge(self, alert_id: str, operator: str | None = None) -> models.Alert:
        path = f"/v1/alerts/{quote(alert_id, safe='')}/acknowledge"
        return models.Alert.model_validate(await self._call("POST", path, {"operator": operator}))

    async def shelve(self, alert_id: str, seconds: float, reason: str = "") -> models.Alert:
        """For a named user. 0 seconds brings it back."""
        body = {"id": _key(), "seconds": seconds, "reason": reason}
        path = f"/v1/alerts/{quote(alert_id, safe='')}/shelve"
        return models.Alert.model_validate(await self._call("POST", path, body))

    async def queue(self, *, limit: int = 100, offset: int = 0) -> models.Queue:
        page = await self._call("GET", "/v1/queue", limit=limit, offset=offset)
        return models.Queue.model_validate(page)

    async def act(
        self, type: str, case: str | models.Case | models.QueueItem | None = None, /, **fields: Any
    ) -> Event:
        """For a named user: an event, now, under that name. Returns it as it was published."""
        whose = {}
        if isinstance(case, models.Case | models.QueueItem):
            whose, case = {"territory": case.territory, "partner": case.partner}, case.case_id
        body = {"id": _key(), "type": type, "case_id": case} | fields
        return models.Act.model_validate(await self._call("POST", "/v1/acts", body, **whose)).event

    async def audit(self, **filters: str | int) -> models.AuditPage:
        """For an auditor. The filters are the query parameters of GET /v1/audit."""
        page = await self._call("GET", "/v1/audit", None, **filters)
        return models.AuditPage.model_validate(page)

    async def triage(self, *, skip: Sequence[str] = (), **answers: Any) -> models.Triage:
        """The answers are the fields of a call: place="home", findings={"speaks": False}…"""
        result = await self._call("POST", "/v1/triage", answers, skip=list(skip))
        return models.Triage.model_validate(result)

    async def status(self) -> models.Status:
        return models.Status.model_validate(await self._call("GET", "/v1/status"))

    async def _call(self, method: str, path: str, body: Any = None, /, **query: Any) -> Any:
        given = {name: value for name, value in query.items() if value is not None}
        timeout = _TIMEOUT + given.get("wait", 0)
        attempt = 0
        while True:
            attempt += 1
            pause = min(0.1 * 2 ** min(attempt, 10), _LONGEST_PAUSE)
            try:
                response = await self._http.request(
                    method, path, params=given, json=body, timeout=timeout
                )
            except httpx.TransportError as cause:
                error = ApiError(f"{self._http.base_url}: {str(cause) or type(cause).__name__}")
            else:
                if response.is_success:
                    return response.json()
                error = _error(response)
                if (asked := response.headers.get("Retry-After", "")).isdecimal():
                    pause = int(asked)
            if not error.transient or attempt >= self._attempts:
                raise error
            await asyncio.sleep(pause)


def _key() -> str:
    """Drawn once for all the attempts at one request."""
    return secrets.token_hex(12)


def _address(url: str) -> httpx.URL:
    """A wrong one must not pass for an outage, which `follow` would wait out for ever."""
    with suppress(httpx.InvalidURL):
        if (address := httpx.URL(url)).scheme in ("http", "https") and address.host:
            return address
    raise ApiError("url: write it as http://HOST:PORT or https://HOST:PORT", 400)


def _error(response: httpx.Response) -> ApiError:
    try:
        detail = models.Problem.model_validate_json(response.content).detail
    except ValueError:  # a proxy's own page
        detail = f"{response.status_code} {response.reason_phrase}"
    return ApiError(detail, response.status_code)
