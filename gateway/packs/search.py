"""Find what a caller's words point to in a pack, whatever their accents or case."""

import difflib
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import lru_cache
from typing import Literal

from gateway import limits, text
from gateway.engine.policy import Pack
from gateway.engine.triage.answers import Answers, distinct

Field = Literal["code", "complaints", "grounds"]
_SMALL_WORDS = frozenset(
    {"a", "au", "aux", "avec", "d", "dans", "de", "des", "du", "elle", "en", "est", "et", "il"}
    | {"l", "la", "le", "les", "ou", "par", "pour", "s", "sa", "se", "son", "sur", "un", "une"}
)


class Fit(IntEnum):
    SOME_WORDS = 1
    EVERY_WORD = 2
    EXACT = 3
    """The words are its code, its name, its label or one of its keywords."""


@dataclass(frozen=True, slots=True)
class Match:
    field: Field
    """The field of a call that takes `name`."""
    name: str
    label: str
    fit: Fit

    def applied(self, answers: Answers) -> Answers:
        if self.field == "code":
            return replace(answers, code=self.name)
        if self.field == "complaints":
            return replace(answers, complaints=distinct((*answers.complaints, self.name)))
        return replace(answers, grounds=distinct((*answers.grounds, self.name)))


def search(pack: Pack, words: str) -> list[Match]:
    """The protocols, complaints, codes and grounds that have most of the words, best first."""
    typed = words[: limits.NAME_LENGTH].strip()
    if code := pack.find_code(typed) if typed else None:
        return [
            Match("code", code, (pack.protocols.get(code) or pack.codes[code]).label, Fit.EXACT)
        ]
    index = [(entry, [_words(phrase) for phrase in phrases]) for entry, phrases in _index(pack)]
    known = sorted({word for _, phrases in index for phrase in phrases for word in phrase})
    wanted = tuple(_respelt(word, known) for word in _words(typed))

    ranked = []
    for entry, phrases in index:
        if found := _count(wanted, [word for phrase in phrases for word in phrase]):
            fit = Fit.EVERY_WORD if found == len(wanted) else Fit.SOME_WORDS
            fit = Fit.EXACT if wanted in phrases else fit
            ranked.append(((found, fit, _count(wanted, phrases[0])), Match(*entry, fit)))
    ranked.sort(key=lambda item: item[0], reverse=True)
    return [match for score, match in ranked if score[0] == ranked[0][0][0]]


def obvious(matches: list[Match]) -> Match | None:
    """The one that was surely meant, if there is one. Otherwise a person must choose.

    A complaint goes before a ground of the same name: its tree then decides.
    """
    exact = [match for match in matches if match.fit is Fit.EXACT]
    best = [match for match in exact if match.field == "complaints"] or exact or matches
    rivals = [match for match in best if not exact or match.field == best[0].field]
    return best[0] if len(rivals) == 1 and best[0].fit is not Fit.SOME_WORDS else None


def _index(pack: Pack) -> Iterator[tuple[tuple[Field, str, str], tuple[str, ...]]]:
    """Each entry with its phrases, the label first."""
    for number, protocol in pack.protocols.items():
        yield ("code", number, protocol.label), (protocol.label, *protocol.keywords)
    for name, entry in pack.complaints.items():
        yield ("complaints", name, entry.label), (entry.label, name, *entry.keywords)
    for name, code in pack.codes.items():
        yield ("code", name, code.label), (code.label, *code.keywords)
    for name, ground in pack.grounds.items():
        yield ("grounds", name, ground.label), (ground.label, name, *ground.keywords)


def _count(wanted: Sequence[str], among: Sequence[str]) -> int:
    return sum(any(_is_start(word, other) for other in among) for word in wanted)


@lru_cache(maxsize=4096)
def _words(phrase: str) -> tuple[str, ...]:
    """Folded, in the singular, and without the small words."""
    words = re.findall(r"[^\W_]+", text.fold(phrase))
    return tuple(w.removesuffix("s") if len(w) > 3 else w for w in words if w not in _SMALL_WORDS)


def _is_start(word: str, other: str) -> bool:
    return other.startswith(word) if len(word) >= 3 else other == word


def _respelt(word: str, known: list[str]) -> str:
    """A word that the pack does not have is taken for a slip of the nearest that it has."""
    if len(word) < 5 or any(_is_start(word, other) for other in known):
        return word
    return next(iter(difflib.get_close_matches(word, known, n=1, cutoff=0.8)), word)
