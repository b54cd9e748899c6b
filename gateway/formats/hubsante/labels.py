"""Whether a code exists, and whether its label says the same thing."""

import re
from functools import cache
from pathlib import Path

from gateway import text

_STEM = 5
_EMPTY_WORDS = frozenset({"autre", "avec", "dans", "hors", "lieu", "pour", "sans", "type"})


def stems(label: str) -> set[str]:
    return {word[:_STEM] for word in re.findall("[a-z]{4,}", text.fold(label))} - _EMPTY_WORDS


@cache
def _known() -> dict[str, list[str]]:
    lines = Path(__file__).with_name("nomenclature.txt").read_text("utf-8").splitlines()
    return {code: words for code, *words in map(str.split, lines) if code != "#"}


def exists(code: str) -> bool:
    return code in _known()


def contradicts(code: str, label: str) -> bool:
    """The label has no word in common with the official ones of the code and of its parents."""
    parts = code.split(".")
    lineage = [
        ".".join(parts[:depth] + ["00"] * (len(parts) - depth))
        for depth in range(1, len(parts) + 1)
    ]
    official = {stem for parent in lineage for stem in _known().get(parent, ())}
    given = stems(label)
    return bool(official and given) and official.isdisjoint(given)
