"""Every error leaves as RFC 9457 problem details."""

from collections.abc import Mapping
from http import HTTPStatus
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException

from gateway.client import models
from gateway.errors import Refusal
from gateway.log import LogError
from gateway.log.retry import Warnings
from gateway.roles.web.database import StorageError

MEDIA_TYPE = "application/problem+json"
SOON = {"Retry-After": "1"}
_REFUSALS = {"unreadable": 400, "wrong_source": 403, "wrong_side": 403, "too_large": 413}


class Problem(HTTPException):
    """A status, and a detail that names the place and the cause."""


def answer(
    status: int, detail: str, headers: Mapping[str, str] | None = None, reason: str | None = None
) -> Response:
    body = models.Problem(
        title=HTTPStatus(status).phrase, status=status, detail=detail, reason=reason
    )
    return Response(body.model_dump_json(exclude_none=True), status, headers, MEDIA_TYPE)


def documented(*statuses: int) -> dict[int | str, dict[str, Any]]:
    content = {MEDIA_TYPE: {"schema": {"$ref": "#/components/schemas/Problem"}}}
    return {code: {"description": HTTPStatus(code).phrase, "content": content} for code in statuses}


def install(app: FastAPI) -> None:
    warnings = Warnings("a request could not be served")

    @app.exception_handler(HTTPException)
    async def stated(_: Request, error: HTTPException) -> Response:
        return answer(error.status_code, error.detail, error.headers)

    @app.exception_handler(Refusal)
    async def refused(_: Request, error: Refusal) -> Response:
        return answer(_REFUSALS.get(error.reason, 422), error.detail, reason=error.reason)

    @app.exception_handler(RequestValidationError)
    async def invalid(_: Request, error: RequestValidationError) -> Response:
        return answer(422, "; ".join(f"{one['loc'][-1]}: {one['msg']}" for one in error.errors()))

    @app.exception_handler(LogError)
    @app.exception_handler(StorageError)
    async def unavailable(_: Request, error: Exception) -> Response:
        warnings.say(str(error))
        detail = "the gateway's storage did not answer; it is safe to send the same request again"
        return answer(503, detail, SOON)
