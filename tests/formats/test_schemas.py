import json
import shutil
from functools import reduce

import fastavro
import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st
from jsonschema import Draft7Validator

from gateway import data
from gateway.errors import GatewayError
from gateway.events import EVENT_TYPES, PARTNER_TYPES, parse_event
from gateway.formats import avro
from gateway.formats.avro import catalogue
from gateway.formats.schemas import folder as schema_folder
from gateway.formats.schemas import specification
from tests.formats.samples import CALL, STATUS, documents, field_of, schema_of, seeded
from tests.support.command import gateway

JSON_SCHEMA = specification.json_schema()
VALIDATOR = Draft7Validator(JSON_SCHEMA)


@pytest.fixture(scope="module")
def generated(tmp_path_factory):
    schema_folder.generate(folder := tmp_path_factory.mktemp("schemas"))
    return folder


@pytest.fixture
def folder(generated, tmp_path):
    return shutil.copytree(generated, tmp_path / "schemas")


def release(folder, schema):
    """As if an earlier release had published this schema."""
    schemas = catalogue.load(folder) | {catalogue.fingerprint(schema): schema}
    (folder / catalogue.FILE_NAME).write_text(catalogue.dumps(schemas))


def test_the_shipped_files_match_the_models():
    assert schema_folder.check(data.SCHEMAS) == [], "run `gateway schemas generate`"


def test_the_command_finds_drift_and_repairs_it(folder):
    (folder / "asyncapi.yaml").write_text("edited")
    (folder / "avro" / "unit.status.avsc").rename(folder / "avro" / "unit.moved.avsc")
    (folder / "avro" / "theirs.avsc").write_text('"string"')
    checked = gateway("schemas", "check", folder)
    assert checked.returncode == 1
    assert checked.stdout.splitlines()[:-1] == [
        "out of date: avro/unit.status.avsc",
        "out of date: asyncapi.yaml",
        "not an event type: avro/unit.moved.avsc",
    ]
    assert gateway("schemas", "generate", folder).returncode == 0
    assert schema_folder.check(folder) == []
    assert (folder / "avro" / "theirs.avsc").exists()


def add_field(schema, name):
    schema["fields"].append({"name": name, "type": "string", "default": ""})


def drop_field(schema, name):
    schema["fields"].remove(field_of(schema, name))


# Each edit makes the earlier release differ from today's.
BREAKS = {
    "Gone: the event type is gone": lambda s: s.update(name="ctacrra.events.Gone"),
    "BilanSent.crew: the field is gone": lambda s: add_field(s, "crew"),
    "BilanSent.unit: the field is required": lambda s: drop_field(s, "unit"),
    "BilanSent.unit: the field became required": lambda s: field_of(s, "unit").update(default=""),
    "BilanSent.victim: the field has another": lambda s: field_of(s, "victim").update(default="0"),
    "BilanSent.unit: long cannot be read": lambda s: field_of(s, "unit").update(type="long"),
    "BilanSent.unit: it can no longer be null": lambda s: field_of(s, "unit").update(
        type=["null", "string"]
    ),
    "BilanSent.colour: the symbol BLACK is gone": lambda s: field_of(s, "colour")["type"][1][
        "symbols"
    ].append("BLACK"),
    "BilanSent.vitals[]: boolean cannot be read": lambda s: field_of(s, "vitals")["type"][1][
        "values"
    ].append("boolean"),
    "BilanSent.time: timestamp-millis cannot": lambda s: field_of(s, "time")["type"].update(
        logicalType="timestamp-millis"
    ),
}


@pytest.mark.parametrize("words", BREAKS)
def test_a_planted_break_is_caught(folder, words):
    earlier = schema_of("bilan.sent")
    BREAKS[words](earlier)
    release(folder, earlier)
    assert schema_folder.check(folder)[0].startswith(f"incompatible: {words}")


def test_generate_refuses_a_break_unless_told_to_start_again(folder):
    earlier = schema_of("call.received")
    add_field(field_of(earlier, "location")["type"][1], "floor")
    release(folder, earlier)
    with pytest.raises(GatewayError, match=r"CallReceived\.location\.floor: the field is gone"):
        schema_folder.generate(folder)
    assert schema_folder.generate(folder, reset=True) == [catalogue.FILE_NAME]
    assert schema_folder.check(folder) == []


def test_a_new_optional_field_or_symbol_is_compatible_and_the_old_schema_stays(folder):
    earlier = schema_of("bilan.sent")
    drop_field(earlier, "remote")
    field_of(earlier, "colour")["type"][1]["symbols"].remove("BLUE")
    (folder / catalogue.FILE_NAME).unlink()
    release(folder, earlier)
    assert schema_folder.check(folder) == [f"out of date: {catalogue.FILE_NAME}"]
    schema_folder.generate(folder)
    assert len(catalogue.load(folder)) == len(EVENT_TYPES) + 1


@pytest.mark.parametrize(("content", "words"), [('{"version": 2}', "newer"), ("[", "not a read")])
def test_a_newer_or_damaged_catalogue_is_refused(tmp_path, content, words):
    (tmp_path / catalogue.FILE_NAME).write_text(content)
    with pytest.raises(GatewayError, match=words):
        schema_folder.check(tmp_path)


@pytest.mark.parametrize("event_type", EVENT_TYPES)
@seeded(5)
@given(st.data())
def test_the_json_schema_accepts_what_the_models_accept_and_emit(event_type, draws):
    document = draws.draw(documents(event_type))
    VALIDATOR.validate(document)
    VALIDATOR.validate(json.loads(parse_event(document).to_json()))


def test_the_json_schema_is_draft_7_and_takes_plain_text_for_a_place_or_caller():
    Draft7Validator.check_schema(JSON_SCHEMA)
    VALIDATOR.validate(CALL | {"location": "1 rue de l’Exemple", "caller": "0100000000"})


@pytest.mark.parametrize("missing", STATUS)
def test_the_json_schema_requires_the_type_and_the_other_required_fields(missing):
    assert not VALIDATOR.is_valid({name: STATUS[name] for name in STATUS if name != missing})


@pytest.mark.parametrize("wrong", [{"type": "unit.moved"}, {"status": "09"}, {"unit": ""}])
def test_the_json_schema_refuses_wrong_values(wrong):
    assert not VALIDATOR.is_valid(STATUS | wrong)


def test_the_file_for_code_generators_gives_the_same_fingerprints(folder):
    union = json.loads((folder / "events.avsc").read_bytes())
    records = fastavro.parse_schema(union, named := {})
    assert {"ctacrra.events.Location", "ctacrra.events.Nature"} <= named.keys()
    whole = [fastavro.schema.expand_schema(record) for record in records]
    expected = [layout.fingerprint for layout in avro.CURRENT.values()]
    assert [catalogue.fingerprint(record) for record in whole] == expected


def references(node):
    if isinstance(node, dict):
        for key, value in node.items():
            yield from [value] if key == "$ref" else references(value)


def test_every_reference_of_the_asyncapi_document_leads_somewhere(folder):
    document = yaml.safe_load((folder / "asyncapi.yaml").read_bytes())
    assert len(document["channels"]["input"]["messages"]) == 2 * len(PARTNER_TYPES)
    for reference in references(document):
        name, _, pointer = reference.partition("#")
        target = json.loads((folder / name).read_bytes()) if name else document
        assert reduce(dict.get, pointer.split("/")[1:], target), reference
