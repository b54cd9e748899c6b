"""Case ids are never changed, so two spellings of one number are two cases: worth a warning."""

import re

from gateway.events import name_key

_FORMATTING = re.compile(r"[.,]00?$|(?<=\d)[ ,.'](?=\d{3}\b)")
"""What a spreadsheet adds to a number: 9001.0, 9 001."""


class Twins:
    def __init__(self) -> None:
        self.ids: set[str] = set()
        self._first: dict[str, str] = {}

    def add(self, case_id: str) -> str | None:
        """The earlier id that a new one nearly is."""
        self.ids.add(case_id)
        first = self._first.setdefault(name_key(_FORMATTING.sub("", case_id)), case_id)
        return None if first == case_id else first
