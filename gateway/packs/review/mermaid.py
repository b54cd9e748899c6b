"""The trees as Markdown, with one Mermaid flowchart a section."""

import re
from collections.abc import Iterator
from itertools import count

from gateway.engine.policy import Pack
from gateway.packs.review import french
from gateway.packs.review.outline import Section
from gateway.packs.review.tree import Leaf, Tree
from gateway.text import printable


def to_mermaid(pack: Pack, sections: list[Section]) -> str:
    blocks = [f"# {_markdown(f'{pack.title} ({pack.name} {pack.version})')}", french.APPROVAL]
    for section in sections:
        if lines := [f"  {line}\n" for line in _flowchart(section)]:
            blocks.append(f"## {_markdown(section.title)}")
            blocks.append(f"```mermaid\nflowchart LR\n{''.join(lines)}```")
    return "\n\n".join(blocks) + "\n"


def _flowchart(section: Section) -> Iterator[str]:
    ids = (f"n{number}" for number in count(1))
    outcomes: dict[str, str] = {}
    for row in section.rows:
        if not (row.outcome and row.trees):
            continue
        if row.outcome not in outcomes:
            end = outcomes[row.outcome] = next(ids)
            yield f"{end}([{_quoted(row.outcome)}]):::outcome"
        for _, tree in row.trees:
            yield from _edges(tree, outcomes[row.outcome], ids)
    if outcomes:
        yield "classDef outcome fill:#1f5a96,color:#fff"


def _edges(tree: Tree, to: str, ids: Iterator[str]) -> Iterator[str]:
    node = next(ids)
    if isinstance(tree, Leaf):
        yield f"{node}[{_quoted(tree.question)}] -->|{_quoted(tree.answer)}| {to}"
        return
    yield f"{node}{{{{{_quoted(tree.word)}}}}} --> {to}"
    for part in tree.parts:
        yield from _edges(part, node, ids)


def _quoted(words: str) -> str:
    return '"' + re.sub(r'["#&<>`%$\\]', lambda sign: f"#{ord(sign[0])};", printable(words)) + '"'


def _markdown(words: str) -> str:
    return re.sub(r"[\\`*_\[\]<>&]", r"\\\g<0>", printable(words))
