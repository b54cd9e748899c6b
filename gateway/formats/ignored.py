"""The words of a history that its pack did not know: what a mapping has still to translate."""

from collections import Counter

from gateway.events import TriageAssessed


class IgnoredWords:
    def __init__(self) -> None:
        self._seen: set[tuple[str, str]] = set()

    def add(self, verdict: TriageAssessed) -> None:
        self._seen.update((verdict.case_id, word) for word in verdict.ignored)

    def most_common(self, most: int | None = None) -> list[tuple[str, int]]:
        """Each word with its number of cases."""
        cases = Counter(word for _, word in self._seen)
        return sorted(cases.items(), key=lambda item: (-item[1], item[0]))[:most]
