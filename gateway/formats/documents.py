"""JSON from outside: in any usual encoding, and within the stated limits."""

import math
import re
from typing import Any

from pydantic_core import from_json

from gateway import limits, text
from gateway.errors import Refusal
from gateway.formats.defects import Defect, Kind, Warn, ignore
from gateway.formats.mending import STRING, mended

LONG = 2**63
_TOKEN = re.compile(STRING + r"|[\[\]{}]|-?\d[\d.eE+-]*", re.DOTALL)
_STRUCTURE = re.compile(STRING.encode() + rb"|[\[\]{},]", re.DOTALL)
_PARSER_ERROR = re.compile(r"(.*) at line (\d+) column (\d+)")
_TOO_DEEP = f"nested deeper than the limit of {limits.NESTING} levels"
_BAD_NUMBER = "a number must be finite, and a whole one fit in 64 bits; send it as text"


def check_size(size: int, most_bytes: int = limits.MESSAGE_BYTES) -> None:
    if size > most_bytes:
        raise Refusal("too_large", f"message: {size} bytes, and the limit is {most_bytes}")


def parse_json(
    payload: bytes, most_bytes: int = limits.MESSAGE_BYTES, *, nesting: int = limits.NESTING
) -> Any:
    """Raises Refusal, which gives the line and column but never the content."""
    check_size(len(payload), most_bytes)
    try:
        source = text.decode(payload)
    except UnicodeDecodeError as error:
        raise Refusal(
            "unreadable", f"byte {error.start + 1}: not text in UTF-8, UTF-16 or Windows-1252"
        ) from None
    try:
        document = from_json(source, allow_inf_nan=False)
    except ValueError as error:
        raise _unparsed(source, str(error), nesting) from None
    if not _within_limits(document, nesting):
        raise _first_excess(source, nesting)
    return document


def read_json(
    payload: bytes,
    warn: Warn = ignore,
    most_bytes: int = limits.MESSAGE_BYTES,
    *,
    nesting: int = limits.NESTING,
) -> Any:
    """As `parse_json`, but a damaged value costs only itself. It is for `read_event` to finish."""
    check_size(len(payload), most_bytes)
    try:
        document = from_json(payload)
    except ValueError:
        try:
            document = mended(text.salvage(payload), warn)
        except ValueError:
            return parse_json(payload, most_bytes, nesting=nesting)  # which says where and why
    if isinstance(document, str) and document.lstrip().startswith("{"):
        warn(Defect("message", Kind.SPELLING, "JSON that was encoded twice"))
        return read_json(document.encode(errors="replace"), warn, most_bytes, nesting=nesting)
    if payload.count(b"[") + payload.count(b"{") > nesting and _too_deep(document, nesting):
        raise _first_excess(text.salvage(payload), nesting, numbers=False)
    return document


def split_batch(body: bytes, most_bytes: int) -> list[bytes]:
    """Each item of a JSON array as it came, its defects included. Raises Refusal."""
    if not isinstance(read_json(body, ignore, most_bytes, nesting=limits.NESTING + 1), list):
        raise Refusal("invalid", "batch: expected a JSON array")
    if text.marked_encoding(body) not in (None, "utf-8-sig"):
        body = text.salvage(body).encode(errors="backslashreplace")
    items, depth, start = [], 0, 0
    for token in _STRUCTURE.finditer(body):
        mark = body[token.start()]
        depth += (mark in b"[{") - (mark in b"]}")
        if (depth, mark) in ((1, ord(",")), (0, ord("]"))):
            items.append(body[start : token.start()].strip())
        if depth == 1 and mark in b"[,":
            start = token.end()
    return [item for item in items if item]


def check_nesting(document: Any) -> None:
    if _too_deep(document, limits.NESTING):
        raise Refusal("too_large", f"message: {_TOO_DEEP}")


def _too_deep(value: Any, nesting: int) -> bool:
    if not isinstance(value, dict | list | tuple):
        return False
    items = value.values() if isinstance(value, dict) else value
    return nesting == 0 or any(_too_deep(item, nesting - 1) for item in items)


def check_document(document: Any) -> None:
    """Apply the limits on nesting and numbers to what somebody else has parsed."""
    if not _within_limits(document, limits.NESTING):
        raise Refusal("too_large", f"message: {_TOO_DEEP}, or {_BAD_NUMBER}")


def _within_limits(value: Any, nesting: int) -> bool:
    if isinstance(value, dict | list | tuple):
        if nesting == 0:
            return False
        for item in value.values() if isinstance(value, dict) else value:
            if type(item) is not str and not _within_limits(item, nesting - 1):
                return False
        return True
    if isinstance(value, float):
        return math.isfinite(value)
    return not isinstance(value, int) or -LONG <= value < LONG


def _unparsed(source: str, error: str, nesting: int) -> Refusal:
    if not source.strip():
        return Refusal("unreadable", "message: it is empty")
    if error.startswith(("recursion limit", "number out of range")):
        return _first_excess(source, nesting)
    if not (found := _PARSER_ERROR.fullmatch(error)):
        return Refusal("unreadable", "message: not valid JSON")
    cause, line, column = found[1], int(found[2]), int(found[3])
    # The parser counts bytes; an editor counts characters.
    start = source.split("\n", line)[line - 1].encode()[:column]
    column = max(1, len(start.decode(errors="replace")))
    return Refusal("unreadable", f"line {line}, column {column}: not valid JSON: {cause}")


def _first_excess(source: str, nesting: int, *, numbers: bool = True) -> Refusal:
    """Find in the text what the parsed document has no position for."""
    depth = 0
    for token in _TOKEN.finditer(source):
        first = source[token.start()]
        depth += (first in "[{") - (first in "]}")
        if depth > nesting:
            return Refusal("too_large", f"{_place(source, token.start())}: {_TOO_DEEP}")
        if numbers and first not in '[]{}"' and not _usable_number(token[0]):
            return Refusal("too_large", f"{_place(source, token.start())}: {_BAD_NUMBER}")
    return Refusal("too_large", f"message: {_BAD_NUMBER}")


def _usable_number(token: str) -> bool:
    try:
        return _within_limits(from_json(token), 0)
    except ValueError:
        return False


def _place(source: str, index: int) -> str:
    line, column = source.count("\n", 0, index) + 1, index - source.rfind("\n", 0, index)
    return f"line {line}, column {column}"
