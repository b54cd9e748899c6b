"""A condition as a tree of questions, with every negation carried down to the answer."""

from dataclasses import dataclass
from functools import partial

from gateway.engine.policy import Pack
from gateway.engine.policy.conditions import AtLeast, Condition, Is, OneOf, Unary, Within
from gateway.packs.questions import question
from gateway.packs.review.french import BOUNDS, FIELDS, SITUATION, VERDICTS


@dataclass(frozen=True, slots=True)
class Leaf:
    question: str
    answer: str


@dataclass(frozen=True, slots=True)
class Branch:
    count: int
    """How many of its parts must hold."""
    parts: tuple["Tree", ...]

    @property
    def word(self) -> str:
        if self.count == 1:
            return "l'un de ces cas"
        return "tout à la fois" if self.count == len(self.parts) else f"au moins {self.count} cas"


Tree = Leaf | Branch


def tree(
    pack: Pack, when: Condition, holds: bool = True, if_open: bool = False, *, folded: bool = False
) -> Tree:
    """The answers for which `when` is `holds`; with `if_open`, a missing answer will do too.

    `folded` leaves each named condition as one line.
    """
    below = partial(tree, pack, folded=folded)
    match when:
        case Unary(word="not"):
            return below(when.part, not holds, if_open)
        case Unary(word="stated"):
            return below(when.part, holds, not holds)
        case Unary():
            return below(when.part, not holds, holds)
        case AtLeast():
            count = when.count if holds else len(when.of) - when.count + 1
            return _branch(count, [below(part, holds, if_open) for part in when.of])
        case Is() if when.name in pack.conditions and folded:
            asked, answer = f"{SITUATION} {when.name}", "oui" if holds else "non"
        case Is() if when.name in pack.conditions:
            return tree(pack, pack.conditions[when.name], holds, if_open)
        case OneOf():
            asked, answer = FIELDS[when.name], _options(pack, when, holds)
            if_open &= when.name == "place"
        case Within():
            asked = question(pack, when.name).text
            limits = " et ".join(f"{BOUNDS[op]} {to:g}" for op, to in when.bounds)
            answer = limits if holds else f"autre que : {limits}"
        case Is():
            finding = pack.findings[when.name]
            asked, answer = finding.question, "oui" if holds else "non"
            if_open = not holds if finding.volunteered else if_open
        case _:
            raise TypeError(when)
    return Leaf(asked, f"{answer}, ou sans réponse" if if_open else answer)


def _branch(count: int, parts: list[Tree]) -> Tree:
    """A part of the same kind is merged in: it reads as one list."""
    if len(parts) == 1:
        return parts[0]
    if 1 < count < len(parts):
        return Branch(count, tuple(parts))
    flat: list[Tree] = []
    for part in parts:
        same = isinstance(part, Branch) and part.count == (1 if count == 1 else len(part.parts))
        flat += part.parts if same and isinstance(part, Branch) else (part,)
    unique = tuple(dict.fromkeys(flat))
    return Branch(1 if count == 1 else len(unique), unique)


def _options(pack: Pack, when: OneOf, holds: bool) -> str:
    if not when.options:
        return "il y en a un" if holds else "aucun"
    named = " ou ".join(label(pack, when.name, option) for option in when.options)
    if when.only:
        return f"seulement {named}" if holds else f"autre que seulement {named}"
    return named if holds else f"autre que {named}"


def label(pack: Pack, field: str, name: str) -> str:
    """Of a place, a complaint, a code, a ground or a verdict."""
    if field == "verdict":
        return VERDICTS[name]
    if field in ("place", "complaint"):
        return (pack.places if field == "place" else pack.complaints)[name].label
    if coded := pack.codes.get(name) or pack.protocols.get(name):
        return f"{name} {coded.label}"
    return pack.grounds[name].label if name in pack.grounds else name
