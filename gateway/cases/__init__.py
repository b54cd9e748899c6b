"""The open cases: filing, linking, storing and waking them, live or in a replay.

`OpenCases` is the way in. It asks `lookup` which number an event means, `links` which numbers are
one case and `suggestions` which may be. A `FoldedCase` then judges the event and words the journal
entries. The `store` keeps the cases, in the form that `stored` describes.
"""

from gateway.cases.open_cases import Incidents, OpenCases

__all__ = ["Incidents", "OpenCases"]
