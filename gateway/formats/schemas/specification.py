"""The documents that describe every event at once, derived from the models."""

import inspect
from typing import Any

from pydantic.json_schema import GenerateJsonSchema, models_json_schema

from gateway.config.topics import Topics
from gateway.events import (
    EVENT_TYPES,
    PARTNER_TYPES,
    AlertAcknowledged,
    AlertCleared,
    AlertRaised,
    Caller,
    DeadlineUpdated,
    Event,
    Location,
)
from gateway.formats.avro.models import RecordMapping, Schema

JSON_SCHEMA_FILE = "events.schema.json"
_CONTRACT_VERSION = "1.0.0"
_AVRO_FORMAT = "application/vnd.apache.avro+json;version=1.9.0"


class _Untitled(GenerateJsonSchema):
    def field_title_should_be_set(self, schema: Any) -> bool:
        return False


def avro_file(event_type: str) -> str:
    return f"avro/{event_type}.avsc"


def avro_union() -> list[Schema]:
    """For code generators, which refuse a type such as Location if two files define it."""
    defined: set[type] = set()
    return [RecordMapping(model, defined=defined).schema for model in EVENT_TYPES.values()]


def json_schema() -> dict[str, Any]:
    """In draft 7, which AsyncAPI and most code generators read."""
    _, generated = models_json_schema(
        [(model, "validation") for model in EVENT_TYPES.values()],
        ref_template="#/definitions/{model}",
        schema_generator=_Untitled,
    )
    definitions = generated["$defs"]
    for model in EVENT_TYPES.values():
        definitions[model.__name__]["required"].insert(0, "type")
    for name in (Location.__name__, Caller.__name__):
        definitions[name]["type"] = ["object", "string"]
    return {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "Event",
        "description": "One event of the CTA-CRRA gateway, in its flat JSON form.",
        "oneOf": [{"$ref": f"#/definitions/{model.__name__}"} for model in EVENT_TYPES.values()],
        "definitions": definitions,
    }


def asyncapi() -> dict[str, Any]:
    topics = Topics("{prefix}")
    delivered = [model for model in EVENT_TYPES.values() if model is not DeadlineUpdated]
    return {
        "asyncapi": "3.0.0",
        "info": {
            "title": "CTA-CRRA gateway",
            "version": _CONTRACT_VERSION,
            "description": "The topics that partners use, seen from the gateway. Avro has a "
            "single-object or a Confluent header. Hub Santé messages are accepted on the input "
            "topic too, and are described by their own national schemas.",
            "license": {"name": "MIT"},
        },
        "servers": {
            "kafka": {
                "host": "{bootstrap}",
                "protocol": "kafka",
                "variables": {"bootstrap": {"default": "localhost:9092"}},
            }
        },
        "channels": {
            "input": _channel(
                topics.input("{partner}"),
                "What one partner sends, in any format. `source` must be its id.",
                list(PARTNER_TYPES.values()),
            ),
            "output": _channel(
                topics.output("{partner}"),
                "What one partner receives, in its configured format, keyed by case. "
                "Read it with isolation.level=read_committed.",
                delivered,
            ),
            "alerts": _channel(
                topics.alerts,
                "The alerts of every territory, for supervision.",
                [AlertRaised, AlertAcknowledged, AlertCleared],
                formats=("Json",),
            ),
        },
        "operations": {
            name: {"action": action, "channel": {"$ref": f"#/channels/{channel}"}}
            for name, action, channel in (
                ("acceptEvent", "receive", "input"),
                ("deliverEvent", "send", "output"),
                ("announceAlert", "send", "alerts"),
            )
        },
        "components": {
            "messages": {
                key: message for model in delivered for key, message in _messages(model).items()
            }
        },
    }


def _channel(
    address: str,
    description: str,
    models: list[type[Event]],
    formats: tuple[str, ...] = ("Json", "Avro"),
) -> dict[str, Any]:
    parameters = {
        "prefix": {"description": "The setting `topic_prefix`.", "default": Topics().prefix},
        "partner": {"description": "The partner's id."},
    }
    keys = [model.__name__ + form for model in models for form in formats]
    return {
        "address": address,
        "description": description,
        "parameters": {name: p for name, p in parameters.items() if f"{{{name}}}" in address},
        "messages": {key: {"$ref": f"#/components/messages/{key}"} for key in keys},
    }


def _messages(model: type[Event]) -> dict[str, Any]:
    name = model.model_fields["type"].default
    common = {"name": name, "summary": inspect.getdoc(model)}
    return {
        f"{model.__name__}Json": {
            **common,
            "contentType": "application/json",
            "payload": {"$ref": f"./{JSON_SCHEMA_FILE}#/definitions/{model.__name__}"},
        },
        f"{model.__name__}Avro": {
            **common,
            "contentType": "application/octet-stream",
            "payload": {"schemaFormat": _AVRO_FORMAT, "schema": {"$ref": f"./{avro_file(name)}"}},
        },
    }
