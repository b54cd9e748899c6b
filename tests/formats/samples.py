"""Events for the wire tests: fixed ones, and a strategy that follows the models."""

import json
from datetime import datetime, timedelta, timezone
from enum import Enum
from io import BytesIO
from types import NoneType, UnionType
from typing import Annotated, Union, get_args, get_origin

import fastavro
import pytest
from hypothesis import HealthCheck, settings
from hypothesis import strategies as st
from pydantic import AwareDatetime

from gateway.errors import Refusal
from gateway.events import EVENT_TYPES, parse_event
from gateway.formats import avro

HEAD = {"id": "e1", "case_id": "63-0001", "source": "cta", "time": "2026-03-02T10:00:00+01:00"}
STATUS = HEAD | {"type": "unit.status", "unit": "VSAV1", "status": "02"}
CALL = HEAD | {
    "type": "call.received",
    "place": "home",
    "complaints": ["breathing"],
    "findings": {"speaks": False, "breathes": None},
    "age": 54.5,
    "location": {"address": "1 rue de l’Exemple", "city": "Châteauneuf", "floor": 3},
    "cad": {"desk": [1, 2.5, None, "é"]},
}
BILAN = HEAD | {
    "type": "bilan.sent",
    "unit": "VSAV1",
    "colour": "red",
    "triage": "UA",
    "vitals": {"pulse": 120, "temperature": 37.0, "pressure": "90/60"},
}
STATUS_RECORD = {
    "id": "e1",
    "case_id": "63-0001",
    "source": "cta",
    "time": datetime.fromisoformat(HEAD["time"]),
    "time_offset": 60,
    "unit": "VSAV1",
    "status": "ON_SCENE",
}


def as_json(document):
    return json.dumps(document, ensure_ascii=False).encode()


def schema_of(event_type):
    """A copy to edit."""
    return json.loads(json.dumps(avro.CURRENT[event_type].schema))


def field_of(schema, name):
    return next(field for field in schema["fields"] if field["name"] == name)


def written(schema, record):
    """A bare record, as a partner's own Avro library writes it."""
    stream = BytesIO()
    fastavro.schemaless_writer(stream, schema, record)
    return stream.getvalue()


def status_in_avro(**changes):
    layout = avro.CURRENT["unit.status"]
    return layout.header + written(layout.schema, STATUS_RECORD | changes)


def refusal_of(function, *arguments):
    with pytest.raises(Refusal) as caught:
        function(*arguments)
    return caught.value


def seeded(examples):
    return settings(
        max_examples=examples,
        derandomize=True,
        database=None,
        deadline=None,
        suppress_health_check=list(HealthCheck),
    )


_TEXT = st.text(st.characters(categories=["L", "N", "P", "S"]), min_size=1, max_size=8)
_LONG = st.integers(-(2**63), 2**63 - 1)
JSON_VALUES = st.recursive(
    st.none()
    | st.booleans()
    | _LONG
    | st.floats(allow_nan=False, allow_infinity=False)
    | st.text(),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(), inner, max_size=3),
    max_leaves=5,
)
_ZONES = st.integers(-1439, 1439).map(lambda minutes: timezone(timedelta(minutes=minutes)))
_SIMPLE = {
    NoneType: st.none(),
    str: _TEXT,
    bool: st.booleans(),
    int: st.integers(0, 90),
    float: st.floats(0, 90),
    AwareDatetime: st.datetimes(
        datetime.fromisoformat("1990-01-01"), datetime.fromisoformat("2999-12-31"), timezones=_ZONES
    ).map(datetime.isoformat),
}


def _values(annotation):
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        return _values(arguments[0])
    if origin in (Union, UnionType):
        return st.one_of(*map(_values, arguments))
    if origin is tuple:
        return st.lists(_values(arguments[0]), min_size=1, max_size=3)
    if origin is dict:
        return st.dictionaries(_TEXT, _values(arguments[1]), max_size=3)
    if annotation in _SIMPLE:
        return _SIMPLE[annotation]
    if issubclass(annotation, Enum):
        return st.sampled_from([member.value for member in annotation])
    return _objects(annotation)


def _objects(model):
    fields = {name: info for name, info in model.model_fields.items() if name != "type"}
    known = st.fixed_dictionaries(
        {name: _values(f.annotation) for name, f in fields.items() if f.is_required()},
        optional={name: _values(f.annotation) for name, f in fields.items() if not f.is_required()},
    )
    names = st.sampled_from(["extra", "time_offset", "-type", "to_json"]) | st.text(max_size=5)
    unknown = st.dictionaries(names.filter(lambda n: n not in fields), JSON_VALUES, max_size=2)
    return st.builds(dict.__or__, unknown, known)


def documents(event_type):
    return _objects(EVENT_TYPES[event_type]).map(lambda fields: fields | {"type": event_type})


def events(event_type):
    return documents(event_type).map(parse_event)
