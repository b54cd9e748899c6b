"""The Hub carries attachments of any size. A photograph must not cost its call."""

import re

from gateway import limits, text

LARGEST = 16 * 1024 * 1024
"""The largest message that is worth taking from a file or over HTTP, attachments included."""
DROPPED = "dropped-by-the-gateway"
"""Stands for the content, so that whoever reads the message next can warn."""

_JSON_TEXT = rb'(?:[^"\\]++|\\.)++'
_XML_TEXT = rb"(?:[^<]++|<!\[CDATA\[[^\]<]*+\]\]>)++"
_CONTENT = re.compile(
    rb'("derefURI"\s*+:\s*+"|"URI"\s*+:\s*+"(?=data:))%b' % _JSON_TEXT
    + rb"|(<(?:[\w.-]{1,40}:)?(?:derefURI>|URI>(?=data:)))%b" % _XML_TEXT,
    re.DOTALL,
)


def without_attachments(message: bytes) -> bytes:
    """A large JSON or XML message less the content of its attachments; any other as it is."""
    # Half the limit, since a message grows when it is quoted in an event.
    if len(message) <= limits.MESSAGE_BYTES // 2:
        return message
    encoding = text.marked_encoding(message)
    plain = message.decode(encoding, "replace").encode() if encoding else message
    slim, count = _CONTENT.subn(lambda found: (found[1] or found[2]) + DROPPED.encode(), plain)
    return slim if count else message
