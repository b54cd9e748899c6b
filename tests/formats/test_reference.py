"""docs/events.md says what the code does."""

import re
from enum import Enum
from pathlib import Path
from typing import get_args

import pytest

from gateway import limits
from gateway.config import Config
from gateway.config.registry import Registry
from gateway.errors import REFUSAL_REASONS
from gateway.events import EVENT_TYPES, PARTNER_TYPES, PartnerEvent, PolicyEvent
from gateway.formats.codec import Codec
from gateway.formats.defects import Kind

PAGE = (Path(__file__).parents[2] / "docs" / "events.md").read_text(encoding="utf-8")


def cells(first):
    """The last cell of each row whose first has this name."""
    return re.findall(rf"^\|[^|]*`{re.escape(first)}`.*?([^|]*)\|$", PAGE, re.MULTILINE)


def names(text):
    return set(re.findall(r"`(\w+)`", text))


@pytest.mark.parametrize("event_type", EVENT_TYPES)
def test_each_type_has_its_fields_and_their_values(event_type):
    every = EVENT_TYPES[event_type].model_fields
    common = (PartnerEvent if event_type in PARTNER_TYPES else PolicyEvent).model_fields
    fields = {
        name: info
        for name, info in every.items()
        if name not in common or info.is_required() > common[name].is_required()
    }
    cell = cells(event_type)[0]
    assert names(cell) == set(fields)
    required = {name for name, info in fields.items() if info.is_required()}
    assert set(re.findall(r"\*\*`(\w+)`", cell)) == required
    for name, info in fields.items():
        for kind in get_args(info.annotation) or [info.annotation]:
            if isinstance(kind, type) and issubclass(kind, Enum):
                assert {member.value for member in kind} in map(names, cells(name)), name


def test_each_common_field_reason_setting_and_limit_is_stated():
    assert [name for name in (*PartnerEvent.model_fields, *Kind) if not cells(name)] == []
    assert names(PAGE) >= {*Registry.model_fields, *REFUSAL_REASONS, *PolicyEvent.model_fields}
    stated = set(re.findall(r"[|;:] ([\d,]+)\b", PAGE.partition("## Limits")[2]))
    figures = [value for name, value in vars(limits).items() if name.isupper()]
    assert stated >= {f"{figure:,}" for figure in figures}


def test_the_example_is_accepted():
    example = re.search(r"```json(.*?)```", PAGE, re.DOTALL)[1]
    assert [event.type for event in Codec(Config()).read(example.encode())] == ["call.received"]
