"""The parts of the OpenAPI document that the routes' signatures cannot give.

Bodies are read by hand, within the limits and as leniently as on Kafka.
"""

from typing import Any

from pydantic import BaseModel
from pydantic.json_schema import models_json_schema

from gateway import events as ev
from gateway.client.models import Problem

_REF = "#/components/schemas/{model}"


def json_body(
    schema: dict[str, Any], *, required: bool = True, example: object = None
) -> dict[str, Any]:
    content = {"schema": schema} | ({"example": example} if example else {})
    return {"requestBody": {"required": required, "content": {"application/json": content}}}


def _ref(name: str) -> dict[str, str]:
    return {"$ref": _REF.format(model=name)}


_MESSAGE = {"anyOf": [_ref("PartnerEvent"), {"type": "object", "title": "Hub Santé message"}]}
EVENTS_BODY = json_body(
    {"anyOf": [_MESSAGE, {"type": "array", "items": _MESSAGE}]},
    example={
        "id": "e1",
        "type": "call.received",
        "case_id": "63-0001",
        "source": "cta",
        "time": "2026-03-02T10:00:00+01:00",
        "place": "home",
    },
)
EVENTS_BODY["requestBody"]["content"]["application/xml"] = {"schema": {"type": "string"}}
ACT_BODY = json_body(
    {
        "type": "object",
        "description": "An event without its source, time and operator.",
        "required": ["id", "type"],
        "properties": {name: {"type": "string"} for name in ("id", "type", "case_id")},
    },
    example={"id": "form-1", "type": "transfer.accepted", "case_id": "63-0001"},
)


def answers_schema() -> dict[str, Any]:
    """The fields of a call that bear on its verdict."""
    fields = ev.Call.model_json_schema()["properties"]
    names = "place", "complaints", "findings", "measures", "grounds", "code", "age", "victims"
    return {"type": "object", "properties": {name: fields[name] for name in names}}


def complete(document: dict[str, Any]) -> dict[str, Any]:
    models: list[type[BaseModel]] = [*ev.EVENT_TYPES.values(), Problem]
    _, found = models_json_schema([(model, "validation") for model in models], ref_template=_REF)
    schemas = document["components"]["schemas"]
    schemas |= found["$defs"] | schemas
    for model in ev.PARTNER_TYPES.values():
        schemas[model.__name__]["required"].append("type")
    schemas["PartnerEvent"] = {"oneOf": [_ref(m.__name__) for m in ev.PARTNER_TYPES.values()]}
    return document
