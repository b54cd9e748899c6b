"""The words that stand for a pack's names."""

import re
from collections.abc import Iterable, Mapping

from gateway import text


def plain(words: str) -> str:
    """Without case, accents or punctuation."""
    return " ".join(re.findall(r"[^\W_]+|[<>]", text.fold(words)))


def spellings(entries: Mapping[str, tuple[str, Iterable[str]]]) -> dict[str, str]:
    """Each name by its plain spellings, from each entry's label and keywords.

    A name goes before a label, and a label before a keyword. A word that is left with two meanings
    has none.
    """
    meanings: dict[str, str | None] = {}
    for rank in (
        [(word, name) for name, (_, keywords) in entries.items() for word in keywords],
        [(label, name) for name, (label, _) in entries.items()],
        [(name, name) for name in entries],
    ):
        found: dict[str, str | None] = {}
        for word, name in rank:
            key = plain(word)
            found[key] = name if found.get(key, name) == name else None
        meanings |= found
    return {word: name for word, name in meanings.items() if word and name}
