"""The outline as plain text."""

import shutil
import textwrap
from collections.abc import Iterator

from gateway.engine.policy import Pack
from gateway.packs.review import french
from gateway.packs.review.outline import Row, Section
from gateway.packs.review.tree import Leaf, Tree
from gateway.text import printable


def to_text(pack: Pack, sections: list[Section], width: int) -> str:
    return "".join(f"{wrapped(*line, width)}\n" for line in _document(pack, sections))


def wrapped(first: str, rest: str, words: str, width: int) -> str:
    glued = french.glued(printable(words))
    lines = textwrap.fill(
        glued, width, initial_indent=first, subsequent_indent=rest, break_on_hyphens=False
    )
    return lines.replace("\xa0", " ")


def terminal_width() -> int:
    return max(60, min(100, shutil.get_terminal_size((100, 0)).columns))


_Line = tuple[str, str, str]
"""What starts the line, what starts its continuations, and its words."""
_BLANK = "", "", ""


def _document(pack: Pack, sections: list[Section]) -> Iterator[_Line]:
    extends = f", étend {pack.extends}" if pack.extends else ""
    yield "", "", f"{pack.title} ({pack.name} {pack.version}{extends})"
    yield from (("", "  ", f"{short} : {title}") for short, title in pack.sources.items())
    yield "", "", french.APPROVAL
    for section in sections:
        yield _BLANK
        yield "══ ", "   ", section.title.upper()
        for row in section.rows:
            yield _BLANK
            yield from _row(row)


def _row(row: Row) -> Iterator[_Line]:
    marks = ", ".join(filter(None, (row.name, "hérité" * row.inherited)))
    yield "● ", "  ", f"{row.title} [{marks}]" if marks else row.title
    yield from (("  ", "  ", line) for line in row.lines)
    for words, tree in row.trees:
        yield from _tree(tree, f"  {words} : ", "  ")
    if row.entry:
        yield "  Source : ", "    ", row.entry.reference
        if row.entry.note:
            yield "  Lecture : ", "    ", row.entry.note


def _tree(tree: Tree, first: str, rest: str) -> Iterator[_Line]:
    if isinstance(tree, Leaf):
        yield first, f"{rest}  ", f"{tree.question} → {tree.answer}"
        return
    yield first, rest, tree.word
    for part in tree.parts[:-1]:
        yield from _tree(part, f"{rest}├─ ", f"{rest}│  ")
    yield from _tree(tree.parts[-1], f"{rest}└─ ", f"{rest}   ")
