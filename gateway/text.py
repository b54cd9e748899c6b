"""Text as people save and type it."""

import codecs
import difflib
import re
import unicodedata
from collections.abc import Iterable
from itertools import filterfalse

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_UNPRINTABLE_IN_JSON = re.compile(rb"\x7f|\xc2[\x80-\x9f]|\xe2\x80[\xaa-\xae]|\xe2\x81[\xa6-\xa9]")
# Below, a byte that is not UTF-8 is a lone surrogate, as `surrogateescape` leaves it.
_STRAY = re.compile("[\udc80-\udcff]")
_SURELY_UTF8 = re.compile("[À-ÿŒœ’€\U0001f000-\U0001faff]")
# The start of a letter, a sign or an emoji. In Windows-1252 no word ends with Â, Ã, Å, â or ð.
_CUT = re.compile("([\udcc2\udcc3\udcc5]|[\udce2\udcf0][\udc80-\udcbf]{0,2})(?![\\w\udc80-\udcff])")


def marked_encoding(start: bytes) -> str | None:
    """The encoding that the first bytes give away: a byte-order mark, or the zeros of UTF-16."""
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    if len(start) >= 2 and (start[0] == 0) != (start[1] == 0):
        return "utf-16-be" if start[0] == 0 else "utf-16-le"
    return None


def decode(data: bytes) -> str:
    """Unicode in any marked form, else UTF-8, else Windows-1252. Raises UnicodeDecodeError."""
    if encoding := marked_encoding(data):
        return data.decode(encoding)
    try:
        return data.decode()
    except UnicodeDecodeError:
        return data.decode("cp1252")


def salvage(data: bytes) -> str:
    """As `decode`, but it never fails. A character that was cut is left as a lone surrogate."""
    encoding = marked_encoding(data) or "utf-8"
    if encoding.startswith("utf-8"):
        return mend(data.decode(encoding, "surrogateescape"), "surrogateescape")
    try:
        return data.decode(encoding, "surrogatepass")
    except UnicodeDecodeError:
        return data.decode(encoding, "replace")


def mend(escaped: str, errors: str = "strict") -> str:
    """What is not UTF-8 is Windows-1252, save a cut character. Raises UnicodeDecodeError."""
    if not _STRAY.search(escaped):
        return escaped

    def windows(part: str) -> str:
        return part.encode(errors="surrogateescape").decode("cp1252", errors)

    parts = _CUT.split(escaped)
    if _SURELY_UTF8.search(escaped):
        parts[::2] = [_STRAY.sub(lambda stray: windows(stray[0]), part) for part in parts[::2]]
    else:
        parts[::2] = map(windows, parts[::2])
    return "".join(parts)


def fold(text: str) -> str:
    """Lower case with no accents, for matching what somebody typed."""
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text.casefold().replace("œ", "oe").replace("’", "'"))
    return "".join(filterfalse(unicodedata.combining, letters))


def printable(text: str) -> str:
    """Control characters spelled out, so that users' text cannot drive a terminal."""
    return _UNPRINTABLE.sub(lambda found: ascii(found[0])[1:-1], text)


def printable_json(line: bytes) -> bytes:
    """The same JSON, with the control characters that it may leave raw escaped too."""
    if len(line.translate(None, b"\x7f\xc2\xe2")) == len(line):  # how they all start
        return line
    return _UNPRINTABLE_IN_JSON.sub(lambda found: b"\\u%04x" % ord(found[0].decode()), line)


def suggestion(name: str, known: Iterable[str]) -> str:
    """A closing clause for an "unknown name" message: the nearest valid name, or the list."""
    names = sorted(known)
    if nearest := difflib.get_close_matches(name, names, n=1):
        return f"did you mean {nearest[0]!r}?"
    return f"known: {', '.join(names[:12]) or 'none'}{', …' if len(names) > 12 else ''}"
