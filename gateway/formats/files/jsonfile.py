"""The documents of a JSON file: one, an array of them, or one after another as in JSON Lines."""

import json
import re
from collections.abc import Iterator
from typing import Any

from pydantic_core import from_json

from gateway import limits
from gateway.errors import Refusal
from gateway.formats import hubsante
from gateway.formats.defects import Defect
from gateway.formats.mending import STRING, mended

Found = dict[str, Any] | bytes | Refusal | Defect
"""A message past the limit comes as bytes: it may fit once it has lost its attachments."""

# Between documents: white space, commas, and the marks left by joining files or by MS-DOS.
_BETWEEN = re.compile("[\\s,\ufeff\x1a\x1e]*")
_BRACKET = re.compile(STRING + r'|[\[\]{}"]', re.DOTALL)
_TOO_LARGE = f"a message over the limit of {limits.MESSAGE_BYTES} bytes"
_DECODER = json.JSONDecoder()


def json_documents(pieces: Iterator[str], *, strict: bool = False) -> Iterator[tuple[int, Found]]:
    """The line where each document starts, and the document or why it cannot be read."""
    cursor = _Cursor(pieces, strict)
    in_array = False
    while first := cursor.next_letter():
        if first == ("]" if in_array else "["):
            in_array = not in_array
            cursor.move(cursor.at + 1)
        elif whole_lines := cursor.whole_lines():
            yield from whole_lines
        else:
            line, found = cursor.line, cursor.document()
            while cursor.defects:
                yield line, cursor.defects.pop(0)
            if isinstance(found, Refusal) and not cursor.next_letter_is_known():
                in_array = False  # its end was skipped too: one problem is enough
            yield line, found
    if in_array:
        yield cursor.line, Refusal("unreadable", "the array is not closed: is the file cut short?")


class _Cursor:
    """A position in a text of which only a window is held."""

    def __init__(self, pieces: Iterator[str], strict: bool) -> None:
        self.defects: list[Defect] = []
        self._pieces = pieces
        self._strict = strict
        self._text = ""
        self._column = 0
        self.at = 0
        self.line = 1

    def move(self, to: int) -> None:
        if lines := self._text.count("\n", self.at, to):
            self.line += lines
            self._column = to - self._text.rindex("\n", self.at, to) - 1
        else:
            self._column += to - self.at
        self.at = to

    def _read_more(self) -> bool:
        piece = next(self._pieces, None)
        if piece is not None:
            # A long document is parsed again at each try, so it must not take many.
            while len(piece) < len(self._text) - self.at > limits.MESSAGE_BYTES:
                if (more := next(self._pieces, None)) is None:
                    break
                piece += more
            self._text, self.at = self._text[self.at :] + piece, 0
        return piece is not None

    def next_letter_is_known(self) -> bool:
        return self.at < len(self._text)

    def next_letter(self) -> str:
        """Move to the next letter that matters. Empty at the end of the file."""
        while True:
            gap = _BETWEEN.match(self._text, self.at)
            assert gap is not None
            self.move(gap.end())
            if self.next_letter_is_known() or not self._read_more():
                return self._text[self.at : self.at + 1]

    def whole_lines(self) -> list[tuple[int, Found]]:
        """The quick way through JSON Lines, for as long as each line in hand is one object."""
        found: list[tuple[int, Found]] = []
        text, at = self._text, self.at
        while not self._column and text.startswith("{", at):
            end = text.find("\n", at, at + limits.MESSAGE_BYTES)
            if end < 0 or text[end - 1] != "}":
                break
            try:
                found.append((self.line, from_json(text[at:end])))
            except (ValueError, TypeError):
                break
            self.at = at = end + 1
            self.line += 1
        return found

    def document(self) -> Found:
        if self._text[self.at] != "{":
            return self._skip("unreadable", "not a JSON object", block=False)
        found: dict[str, Any]
        while True:
            try:
                found, end = _DECODER.raw_decode(self._text, self.at)
            except json.JSONDecodeError as error:
                # On the last line in hand, the fault may only be that the rest is still to come.
                if self._text.find("\n", error.pos) < 0:
                    if len(self._text) - self.at <= hubsante.LARGEST:
                        if self._read_more():
                            continue
                    elif error.pos - self.at > limits.MESSAGE_BYTES or "Unterm" in error.msg:
                        return self._skip("too_large", _TOO_LARGE)
                cause = f"not valid JSON: {self._explain(error)}"
                return self._mended() or self._skip("unreadable", cause)
            except RecursionError:
                return self._skip("too_large", f"nested deeper than {limits.NESTING} levels")
            except ValueError:
                return self._mended() or self._skip("too_large", "a number has too many digits")
            written = self._text[self.at : end]
            self.move(end)
            fits = len(written) <= limits.MESSAGE_BYTES
            return found if fits else written.encode(errors="backslashreplace")

    def _mended(self) -> dict[str, Any] | None:
        """The object that starts here, if it ends before the next starts and its sense is clear."""
        while not self._strict:
            limit = self.at + limits.MESSAGE_BYTES
            following = self._landing().search(self._text, self.at, limit)
            if end := _closing(self._text, self.at, following.start() if following else limit):
                try:
                    found: dict[str, Any] = mended(self._text[self.at : end], self.defects.append)
                except ValueError:
                    return None
                self.move(end)
                return found
            if following or len(self._text) > limit or not self._read_more():
                break
        return None

    def _landing(self) -> re.Pattern[str]:
        """The end of the line before the next object that is no further indented."""
        return re.compile(rf"\n(?=[ \t]{{0,{min(self._column, 80)}}}\{{)")

    def _explain(self, error: json.JSONDecodeError) -> str:
        lines = self._text.count("\n", self.at, error.pos)
        column = error.colno if lines else self._column + error.pos - self.at + 1
        return f"{error.msg.removesuffix(' at')} at line {self.line + lines}, column {column}"

    def _skip(self, reason: str, cause: str, block: bool = True) -> Refusal:
        """Go past a bad line; for a `block`, up to the next object that is no further indented."""
        first, indent = self.line, min(self._column, 80)
        landing = self._landing() if block else re.compile(r"\n")
        while not (found := landing.search(self._text, self.at)):
            self.move(max(self.at, len(self._text) - indent - 1))
            if not self._read_more():
                self.move(len(self._text.rstrip()) if self._text[self.at :].strip() else self.at)
                break
        else:
            self.move(found.start())
        if self.line > first:
            cause += f" (lines {first} to {self.line} are skipped)"
        elif indent:
            cause += " (the rest of the line is skipped)"
        if not found:
            self.move(len(self._text))
        return Refusal(reason, cause)


def _closing(text: str, start: int, stop: int) -> int | None:
    """Where the object that opens at `start` ends."""
    depth = 0
    for token in _BRACKET.finditer(text, start, stop):
        if token[0] == '"':
            break  # a string that does not end
        depth += (token[0] in "[{") - (token[0] in "]}")
        if depth == 0:
            return token.end()
    return None
