"""Every Avro schema that a release has written, by fingerprint, so that old records still read."""

import json
from pathlib import Path
from typing import Any

from fastavro import schema as avro_schema

from gateway.errors import GatewayError
from gateway.formats.avro.models import Schema

FILE_NAME = "avro-catalogue.json"
_VERSION = 1


def fingerprint(schema: Schema) -> str:
    """CRC-64-AVRO in hexadecimal, in the byte order of the single-object header."""
    return avro_schema.fingerprint(avro_schema.to_parsing_canonical_form(schema), "CRC-64-AVRO")


def load(folder: Path) -> dict[str, Schema]:
    path = folder / FILE_NAME
    try:
        stored = json.loads(path.read_bytes())
        if stored["version"] != _VERSION:
            raise GatewayError(f"{path}: written by a newer release; this one reads version 1")
        return dict(stored["schemas"])
    except FileNotFoundError:
        return {}
    except (OSError, ValueError, KeyError, TypeError):
        raise GatewayError(f"{path}: not a readable schema catalogue") from None


def dumps(schemas: dict[str, Schema]) -> str:
    """One schema a line, so that a release shows as added lines."""
    lines = ",\n".join(
        f'  "{key}": {json.dumps(_without_docs(schema))}' for key, schema in schemas.items()
    )
    return f'{{"version": {_VERSION}, "schemas": {{\n{lines}\n}}}}\n'


def _without_docs(schema: Any) -> Any:
    if isinstance(schema, dict):
        return {key: _without_docs(value) for key, value in schema.items() if key != "doc"}
    return [_without_docs(item) for item in schema] if isinstance(schema, list) else schema
