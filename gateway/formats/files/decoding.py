"""Bytes to text, piece by piece: a large file needs little memory, and a pipe is not held up."""

import codecs
import io
import re
from collections.abc import Iterable, Iterator

from gateway import text

# What the é, è, ê and ç of MS-DOS and of old Macs look like in Windows-1252, inside a word.
_OTHER_CODE_PAGE = re.compile("[A-Za-z][‚Šˆ‡Ž][a-z]")


def decoded(blocks: Iterable[bytes], start: bytes, encoding: str | None) -> Iterator[str]:
    """Every line end becomes "\\n". Raises UnicodeError.

    A mark at the `start` of the file decides, then `encoding`. With neither, each line is UTF-8
    if it can be and Windows-1252 otherwise, as in two exports joined end to end.
    """
    known = text.marked_encoding(start) or encoding
    letters = codecs.getincrementaldecoder(known or "utf-8")(
        "strict" if known else "surrogateescape"
    )
    decoder = io.IncrementalNewlineDecoder(letters, translate=True)
    for block in blocks:
        yield _mended(decoder.decode(block))
    yield _mended(decoder.decode(b"", final=True))


def _mended(piece: str) -> str:
    try:
        piece.encode()  # It fails on a byte that was not UTF-8, and much sooner than a search.
    except UnicodeEncodeError:
        return "\n".join(map(_mended_line, piece.split("\n")))
    return piece


def _mended_line(line: str) -> str:
    mended = text.mend(line)
    if mended != line and _OTHER_CODE_PAGE.search(mended) and not _OTHER_CODE_PAGE.search(line):
        raise UnicodeError("neither UTF-8 nor Windows-1252")
    return mended
