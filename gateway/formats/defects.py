"""What a sender is told about a message that was accepted all the same."""

from collections.abc import Callable
from enum import StrEnum
from typing import NamedTuple


class Kind(StrEnum):
    SPELLING = "spelling"
    """Read as the clean value."""
    EMPTY = "empty"
    """Taken as not given."""
    UNREAD = "unread"
    REPAIRED = "repaired"
    """Damaged, or over its limit."""
    SUPPLIED = "supplied"
    """An id, a source or a time that the gateway had to give."""
    SKIPPED = "skipped"
    """Passed over by a mapping."""


class Defect(NamedTuple):
    """It never holds a value, which may be clinical."""

    path: str
    kind: Kind
    detail: str

    def __str__(self) -> str:
        return f"{self.path}: {self.detail}"


Warn = Callable[[Defect], None]


def ignore(defect: Defect) -> None:
    """For a caller with nobody to tell."""
