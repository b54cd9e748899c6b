import json

import pytest
from hypothesis import given

from gateway import limits
from gateway.formats.documents import parse_json
from tests.formats.samples import JSON_VALUES, refusal_of, seeded


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_any_usual_encoding_reads_the_same(encoding):
    assert parse_json('{"note": "cœur, 5 €"}\r\n'.encode(encoding)) == {"note": "cœur, 5 €"}


@seeded(100)
@given(JSON_VALUES)
def test_it_agrees_with_the_standard_library(value):
    assert parse_json(json.dumps(value).encode()) == value


@pytest.mark.parametrize(
    ("source", "reason", "start"),
    [
        ("", "unreadable", "message: it is empty"),
        ('{"secret": 1,\n "é": secret}', "unreadable", "line 2, column 7:"),
        ('{"secret": 1} secret', "unreadable", "line 1, column 15:"),
        ('{"secret": "secret\n', "unreadable", "line "),
        ('{"secret": NaN}', "unreadable", "line 1, column 12:"),
        ('{"secret": -Infinity}', "unreadable", "line 1,"),
        (r'{"secret": "\ud800"}', "unreadable", "line 1,"),
        (r'{"\udc00": "secret"}', "unreadable", "line 1,"),
        ('{"secret": 1e999}', "too_large", "line 1, column 12:"),
        (f'["[{2**64}",\n {2**63}]', "too_large", "line 2, column 2:"),
        ("[" + "9" * 100_000 + "]", "too_large", "line 1, column 2:"),
        ("[" * 33 + "]" * 33, "too_large", "line 1, column 33:"),
        ("[" * 200_000, "too_large", "line 1, column 33:"),
        ('{"secret":' * 20_000, "too_large", "line 1, column 321:"),
    ],
    ids=lambda value: value[:20],
)
def test_a_refusal_gives_the_place_and_never_the_content(source, reason, start):
    refusal = refusal_of(parse_json, source.encode())
    assert refusal.reason == reason
    assert refusal.detail.startswith(start)
    assert "secret" not in refusal.detail


def test_bytes_that_are_text_in_no_encoding():
    assert refusal_of(parse_json, b'"\x81"').detail.startswith("byte 2:")


def test_the_limits_themselves_are_accepted():
    assert parse_json(b"[" * limits.NESTING + b"]" * limits.NESTING)
    assert parse_json(f"[{2**63 - 1}, {-(2**63)}]".encode()) == [2**63 - 1, -(2**63)]
    assert parse_json(b"1".ljust(limits.MESSAGE_BYTES)) == 1


def test_a_caller_may_allow_more_bytes():
    payload = b"1".ljust(limits.MESSAGE_BYTES + 1)
    assert refusal_of(parse_json, payload).reason == "too_large"
    assert parse_json(payload, len(payload)) == 1
