"""The official schemas and examples, which judge all that the bridge writes."""

import json
import os
from functools import cache
from pathlib import Path

from jsonschema import Draft7Validator
from lxml import etree
from referencing import Registry
from referencing.jsonschema import DRAFT7

from tests.support.needs import missing


def folder():
    if not (named := os.environ.get("GATEWAY_TEST_HUBSANTE")):
        missing("GATEWAY_TEST_HUBSANTE does not name the folder of the official Hub Santé files")
    return Path(named)


def files(*patterns):
    found = sorted(path for pattern in patterns for path in folder().glob(pattern))
    assert found, f"no official file matches {patterns}"
    return found


@cache
def _json_validator():
    # Nearly all of them share one $id, so they are registered by file name.
    schemas = {path.name: json.loads(path.read_bytes()) for path in files("json-schema/*.json")}
    for schema in schemas.values():
        schema.pop("$id", None)
    registry = Registry().with_resources(
        (name, DRAFT7.create_resource(schema)) for name, schema in schemas.items()
    )
    return Draft7Validator(schemas["EDXL-DE-full.schema.json"], registry=registry.crawl())


@cache
def _xml_validator(header):
    name = "EDXL-DE-full.xsd" if header else "EDXL-DE-full-no-header.xsd"
    return etree.XMLSchema(etree.parse(folder() / "xsd" / name))


def validate(body):
    """Fails unless the Hub's own schemas accept the whole message."""
    if body.startswith(b"{"):
        _json_validator().validate(json.loads(body))
    else:
        root = etree.fromstring(body)
        _xml_validator(root.find(".//{*}error") is None).assertValid(root)
