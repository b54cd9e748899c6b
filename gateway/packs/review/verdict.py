"""One verdict in French, as an operator reads it."""

from collections.abc import Iterable, Iterator, Mapping

from gateway.engine.policy import Pack
from gateway.engine.policy.grading import UNGRADED
from gateway.engine.triage import Assessment
from gateway.packs.questions import question
from gateway.packs.review import french
from gateway.packs.review.terminal import wrapped
from gateway.packs.review.tree import Leaf, label, tree


def headline(pack: Pack, result: Assessment) -> str:
    level = f", niveau {result.level} ({pack.levels[result.level].label})" if result.level else ""
    return f"{french.VERDICTS[result.verdict].upper()} [{result.verdict}]{level}"


def listed(title: str, items: Iterable[str], width: int) -> Iterator[str]:
    """Advice is numbered, since it is read aloud in its order."""
    for number, item in enumerate(items, 1):
        if number == 1:
            yield f"{title} :"
        mark = f"  {number}. " if title == french.ADVICE else "  - "
        yield wrapped(mark, " " * len(mark), item, width)


def _assumption(pack: Pack, name: str, facts: Mapping[str, str]) -> str:
    """A vital finding that is not among the facts was implied, and so is true."""
    answer = "non" if facts.get(name) == "false" else "oui"
    return f"{question(pack, name).text} → {answer} [{name}]"


def _ground(pack: Pack, name: str) -> str:
    """A criterion has no label: its level stands for one, with its question if it has just one."""
    words = label(pack, "ground", name)
    if row := pack.rows.get(name):
        drawn = tree(pack, row.criterion.when)
        answer = f" : {drawn.question} → {drawn.answer}" if isinstance(drawn, Leaf) else ""
        words = f"Niveau {row.criterion.level}{answer}"
    elif name == UNGRADED and pack.graded:
        words = french.UNGRADED
    return words if words.startswith(name) else f"{words} [{name}]"


def details(pack: Pack, result: Assessment, width: int) -> Iterator[str]:
    """What to do comes before why."""
    named = [fact.partition("=") for fact in result.facts]
    answered = (f"{name}={value}" for name, _, value in named if name not in result.assumed)
    values = {name: value for name, _, value in named}
    parts = {
        "Motifs": (_ground(pack, name) for name in result.grounds),
        "Moyens": filter(None, [french.sent(pack, result.resources)]),
        "À prévenir": (french.SERVICES[service] for service in result.notify),
        french.ADVICE: result.advice,
        "Consignes": result.notes,
        "À demander": (f"{question(pack, name).text} [{name}]" for name in result.ask),
        "Faits": filter(None, [", ".join(answered)]),
        "Présumé, sans réponse de l'appelant": (
            _assumption(pack, n, values) for n in result.assumed
        ),
        "Références": (*result.references, f"Pack {pack.name}, version {pack.version}"),
    }
    for title, items in parts.items():
        yield from listed(title, items, width)
