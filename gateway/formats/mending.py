"""JSON as hand-made serialisers write it: read wherever its meaning is not in doubt."""

import json
import re
from collections.abc import Iterator
from typing import Any

from gateway.formats.defects import Defect, Kind, Warn

STRING = r'"(?:[^"\\]++|\\.)*+"'
_TOKEN = re.compile(rf"{STRING}|,(?=\s*[\]}}])|[-+.\w]+", re.DOTALL)
_ESCAPE = re.compile(r'\\(?:["\\/bfnrt]|u[0-9a-fA-F]{4}|(.))', re.DOTALL)
_CONTROL = re.compile("[\x00-\x1f]")
_PADDED = re.compile(r"\+\d+|0\d+")
_WORDS = {"True": "true", "False": "false", "None": "null", "undefined": "null", "nan": "NaN"}


def mended(source: str, warn: Warn) -> Any:
    """Raises ValueError. NaN and half characters stay, for the reader to deal with."""
    raw: set[str] = set()
    faults: dict[str, None] = {}

    def escape(found: re.Match[str]) -> str:
        if found[1] is None:
            return found[0]
        faults["a backslash that escapes nothing"] = None
        return "'" if found[1] == "'" else "\\" + found[0]

    def token(found: re.Match[str]) -> str:
        written = found[0]
        if written[0] == '"':
            written = _ESCAPE.sub(escape, written)
            if _CONTROL.search(written):
                raw.add(json.loads(written, strict=False))
        elif written == ",":
            faults["a comma before a closing bracket"] = None
            return ""
        elif _PADDED.fullmatch(written) or (written.isdecimal() and len(written) > 100):
            faults["a code written as a number"] = None
            return f'"{written}"'
        elif written in _WORDS:
            faults["a word of another language than JSON"] = None
            return _WORDS[written]
        return written

    if (trimmed := source.rstrip("\0\x1a \t\r\n")) != source.rstrip(" \t\r\n"):
        faults["an end mark after the message"] = None
    try:
        document = json.loads(_TOKEN.sub(token, trimmed), strict=False)
        paths = [path for path, value in _texts(document, "") if value in raw] if raw else []
    except RecursionError:
        raise ValueError from None
    for fault in faults:
        warn(Defect("message", Kind.REPAIRED, f"not valid JSON: {fault}"))
    for path in paths[:20]:
        warn(Defect(path, Kind.REPAIRED, "not valid JSON: a raw line break or control character"))
    return document


def _texts(value: Any, path: str) -> Iterator[tuple[str, str]]:
    if isinstance(value, str):
        yield path[:200].encode(errors="replace").decode(), value
    elif isinstance(value, dict | list):
        for key, member in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _texts(member, f"{path}.{key}" if path else str(key))
