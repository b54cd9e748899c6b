"""Hub Santé (CISU) messages to and from our events. Pure: no network, store or clock.

`read` takes one message by itself. Whoever reads a series (a topic, a set of files) should keep one
`Reader`, which also places an RC-REF that answers an earlier message of the series. A replay
passes its configuration through `as_hub_partners`.
"""

from gateway.hubsante.envelope import recognises
from gateway.hubsante.reader import Reader, as_hub_partners, read
from gateway.hubsante.relay import warnings

__all__ = ["Reader", "as_hub_partners", "read", "recognises", "warnings"]
