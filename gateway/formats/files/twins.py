"""Case ids are never changed, so two spellings of one number are two cases: worth a warning."""

from gateway.events import name_key
from gateway.formats.spellings import WHOLE


class Twins:
    def __init__(self) -> None:
        self.ids: set[str] = set()
        self._first: dict[str, str] = {}

    def add(self, case_id: str) -> str | None:
        """The earlier id that a new one nearly is."""
        self.ids.add(case_id)
        first = self._first.setdefault(name_key(WHOLE.sub("", case_id)), case_id)
        return None if first == case_id else first
