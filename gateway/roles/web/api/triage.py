"""The verdict while the caller is on the line. Nothing is stored or published."""

import asyncio
from collections.abc import Sequence
from datetime import UTC, datetime
from typing import Annotated

from fastapi import APIRouter, Query, Request, Response

from gateway import limits
from gateway.client import models
from gateway.engine.policy import Pack
from gateway.engine.triage import Answers, assess
from gateway.errors import Refusal
from gateway.events import Call, Verdict
from gateway.formats.defects import Defect
from gateway.formats.documents import read_json
from gateway.formats.reader import Origin, read_event
from gateway.packs.questions import last_checks, next_question
from gateway.packs.search import search
from gateway.roles.web.problems import Problem, documented
from gateway.roles.web.site import as_json, read_body
from gateway.roles.web.specification import answers_schema, json_body
from gateway.roles.web.visitor import MayWatch, Visitor

router = APIRouter(tags=["Triage"])


def _pack(visitor: Visitor) -> Pack:
    return visitor.site.context.policies[visitor.partner.territory].pack


@router.post(
    "/triage",
    response_model=models.Triage,
    responses=documented(400, 408, 413, 415),
    openapi_extra=json_body(
        answers_schema(), example={"place": "home", "findings": {"speaks": False}}
    ),
)
async def triage(
    request: Request,
    visitor: MayWatch,
    skip: Annotated[
        tuple[str, ...], Query(description="Questions that the caller could not answer.")
    ] = (),
) -> Response:
    """The verdict and the next question for all the answers so far, by your territory's pack."""
    defects: list[Defect] = []
    given = read_json(await read_body(request, limits.MESSAGE_BYTES), defects.append)
    if not isinstance(given, dict):
        raise Refusal("invalid", "body: give the fields of a call as a JSON object")
    # Read as a call, so that the verdict is the one that the same call will get when it is sent.
    names = dict.fromkeys(("id", "case_id", "source"), "triage")
    given |= names | {"type": "call.received", "time": datetime.now(UTC)}
    call = read_event(given, Origin(UTC, strict=visitor.partner.strict), defects.append)
    assert isinstance(call, Call)
    result = await asyncio.to_thread(_assess, _pack(visitor), Answers().updated(call), skip)
    result.warnings = [*map(str, defects)]
    return as_json(result)


def _assess(pack: Pack, answers: Answers, skip: Sequence[str]) -> models.Triage:
    result, question = assess(pack, answers), next_question(pack, answers, skip)
    settled = not question and result.verdict is not Verdict.REFLEX
    fields = {
        "protocol": pack.name,
        "protocol_version": pack.version,
        "question": question,
        "checks": last_checks(pack, answers) if settled else [],
    }
    return models.Triage.model_validate(fields | result.published(), from_attributes=True)


@router.get("/protocol/search", response_model=models.Matches)
async def search_protocol(
    visitor: MayWatch,
    q: Annotated[str, Query(max_length=limits.NAME_LENGTH, description="The caller's words.")],
) -> Response:
    """The codes, complaints and grounds that some words point to."""
    found = await asyncio.to_thread(search, _pack(visitor), q)
    return as_json(models.Matches.model_validate({"matches": found}, from_attributes=True))


@router.get("/protocol", response_model=models.Vocabulary, responses=documented(404))
async def read_vocabulary(
    visitor: MayWatch,
    territory: Annotated[str | None, Query(description="For a case passed to you.")] = None,
) -> Response:
    """The pack's places, complaints, codes, grounds and questions, to build a form with."""
    vocabularies = visitor.site.follower.settings.vocabularies
    if not (found := vocabularies.get(territory or visitor.partner.territory)):
        raise Problem(404, "territory: there is none of that name")
    return as_json(found)
