"""Hub Santé (CISU) messages to and from our events. Pure: no network, store or clock.

`read` takes one message by itself. Whoever reads a series (a topic, a set of files) should keep one
`Reader`, which also places an RC-REF that answers an earlier message of the series. A replay
takes its configuration from a `History`.
"""

from gateway.formats.hubsante.attachments import LARGEST, without_attachments
from gateway.formats.hubsante.envelope import recognises
from gateway.formats.hubsante.history import History
from gateway.formats.hubsante.reader import Reader, read
from gateway.formats.hubsante.relay import warnings

__all__ = [
    "LARGEST",
    "History",
    "Reader",
    "read",
    "recognises",
    "warnings",
    "without_attachments",
]
