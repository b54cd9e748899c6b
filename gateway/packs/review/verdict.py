"""One verdict in French, as an operator reads it."""

from collections.abc import Iterable, Iterator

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
    for index, item in enumerate(items):
        if index == 0:
            yield f"{title} :"
        yield wrapped("  - ", "    ", item, width)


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
    parts = {
        "Motifs": (_ground(pack, name) for name in result.grounds),
        "Moyens": filter(None, [french.sent(pack, result.resources)]),
        "À prévenir": (french.SERVICES[service] for service in result.notify),
        "Conseils à l'appelant": result.advice,
        "Consignes": result.notes,
        "À demander": (f"{question(pack, name).text} [{name}]" for name in result.ask),
        "Faits": filter(None, [", ".join(result.facts)]),
        "Références": (*result.references, f"Pack {pack.name}, version {pack.version}"),
    }
    for title, items in parts.items():
        yield from listed(title, items, width)
