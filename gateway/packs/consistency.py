"""What the model alone cannot see: names that lead nowhere, and the legal minimum."""

from collections.abc import Collection, Iterable, Iterator
from graphlib import CycleError, TopologicalSorter

from gateway import text
from gateway.engine.policy import Pack
from gateway.engine.policy.conditions import Atom, Condition, Is, OneOf, conditions_in
from gateway.engine.policy.grading import UNGRADED, Table
from gateway.engine.policy.pack import Kind
from gateway.engine.rules.checks import rule_problems
from gateway.events import Verdict
from gateway.packs.source import Where

Problems = Iterator[tuple[Where, str]]


def problems(pack: Pack) -> Problems:
    yield from _grading(pack) if pack.graded else _only_if_graded(pack)
    conditions = list(conditions_in(pack))
    for where, condition in conditions:
        for atom in condition.atoms():
            yield from _unknown_in_atom(pack, where, atom)
    yield from _circles(pack, conditions)
    for section in ("places", "complaints", "findings", "measures", "grounds"):
        for name in getattr(pack, section):
            if name != name.lower():
                yield (section, name), "write this name in lower case"
    for name in pack.conditions.keys() & pack.findings.keys():
        yield ("conditions", name), "a finding has this name already"
    for name, finding in pack.findings.items():
        yield from unknown(("findings", name, "implied_by"), [finding.implied_by], pack.findings)
    for name, measure in pack.measures.items():
        if measure.min is not None and measure.max is not None and measure.min > measure.max:
            yield ("measures", name, "max"), "must not be under `min`"
    for name, ground in pack.grounds.items():
        yield from unknown(("grounds", name, "complaint"), [ground.complaint], pack.complaints)
        yield from unknown(("grounds", name, "advice"), ground.advice, pack.advice)
    for name, code in pack.codes.items():
        yield from unknown(("codes", name, "list"), [code.list], pack.lists)
        yield from unknown(("codes", name, "grounds"), code.grounds, pack.grounds)
    yield from unknown(("closing_finding",), [pack.closing_finding], pack.findings)
    yield from rule_problems(pack)


def unknown(where: Where, names: Iterable[str | None], known: Collection[str]) -> Problems:
    for name in names:
        if name is not None and name not in known:
            yield where, f"unknown name {name!r}; {text.suggestion(name, known)}"


def _unknown_in_atom(pack: Pack, where: Where, atom: Atom) -> Problems:
    if isinstance(atom, Is):
        if atom.name not in pack.findings:
            yield from unknown(where, [atom.name], pack.findings.keys() | pack.conditions.keys())
    elif isinstance(atom, OneOf):
        known: dict[str, Collection[str]] = {
            "place": pack.places,
            "complaint": pack.complaints,
            "code": pack.protocols or pack.codes,
            "ground": {*pack.rows, UNGRADED} if pack.graded else {*pack.grounds, *pack.codes},
            "verdict": list(Verdict),
        }
        yield from unknown(where, atom.options, known[atom.name])
    else:
        yield from unknown(where, [atom.name], {"age", "victims", *pack.measures})


def _circles(pack: Pack, conditions: list[tuple[Where, Condition]]) -> Problems:
    """A condition that needs itself, or a result that it helps to decide."""
    needs = {name: {atom.name for atom in when.atoms()} for name, when in pack.conditions.items()}
    try:
        for name in TopologicalSorter(needs).static_order():
            if name in needs:
                needs[name] = needs[name].union(*(needs.get(used, ()) for used in needs[name]))
    except CycleError as error:
        yield ("conditions", error.args[1][0]), f"goes in a circle: {' → '.join(error.args[1])}"
        return
    too_early = {section: {"ground", "verdict"} for section in ("grounds", "general", "protocols")}
    too_early |= {"referrals": {"verdict"}, "findings": {"verdict"}}
    for where, condition in conditions:
        used = {atom.name for atom in condition.atoms()}
        used = used.union(*(needs.get(name, ()) for name in used))
        for word in sorted(used & too_early.get(str(where[0]), set())):
            yield where, f"cannot depend on the {word}, which it helps to decide"


def _only_if_graded(pack: Pack) -> Problems:
    for section in ("resources", "general", "protocols", "fallback", "closing_finding"):
        if getattr(pack, section):
            yield (section,), "only a pack with `levels` has this section"


def _grading(pack: Pack) -> Problems:
    if pack.country.lower() == "fr":
        yield ("levels",), "a French pack follows the national trees, and cannot be graded"
    for section in ("grounds", "lists", "codes"):
        if getattr(pack, section):
            yield (section,), "a pack with `levels` has criteria in its tables instead"
    for name, referral in pack.referrals.items():
        if referral.refer:
            yield (
                ("referrals", name, "refer"),
                "in a pack with `levels`, only a level refers a call",
            )
    for rank, level in pack.levels.items():
        yield from _sent(pack, ("levels", str(rank), "resources"), level.resources)
    if pack.fallback:
        yield from unknown(("fallback", "resources"), pack.fallback.resources, pack.resources)
    sent = pack.fallback.resources if pack.fallback else ()
    if not any(pack.resources[name].departure for name in sent if name in pack.resources):
        yield ("fallback",), "name a resource that departs when no table can grade a call"

    general: set[str] = set()
    for name, table in pack.general.items():
        yield from _table(pack, ("general", name), table)
        for repeated in sorted(general & table.criteria.keys()):
            yield ("general", name, "criteria", repeated), "another general table has this name"
        general |= table.criteria.keys()
    for number, protocol in pack.protocols.items():
        where = ("protocols", number)
        if (twin := pack.find_code(number)) != number:
            yield where, f"a call cannot tell this number from {twin}"
        yield from unknown((*where, "see_also"), protocol.see_also, pack.protocols)
        yield from unknown((*where, "borrows"), protocol.borrows, pack.protocols)
        yield from unknown((*where, "premises"), protocol.premises, pack.findings)
        for name, support in protocol.support.items():
            yield from unknown((*where, "support", name), [name], pack.resources)
            yield from _levels(pack, (*where, "support", name, "levels"), support.levels)
        for name, table in protocol.tables.items():
            yield from _table(pack, (*where, "tables", name), table)


def _table(pack: Pack, where: Where, table: Table) -> Problems:
    for name, criterion in table.criteria.items():
        here = (*where, "criteria", name)
        if name != name.lower():
            yield here, "write this name in lower case"
        yield from _levels(pack, (*here, "level"), [criterion.level])
        yield from _sent(pack, (*here, "resources"), criterion.resources)


def _levels(pack: Pack, where: Where, levels: Iterable[int]) -> Problems:
    yield from unknown(where, map(str, levels), list(map(str, pack.levels)))


def _sent(pack: Pack, where: Where, names: tuple[str, ...]) -> Problems:
    yield from unknown(where, names, pack.resources)
    known = [pack.resources[name] for name in names if name in pack.resources]
    if known and not any(resource.departure or resource.notify for resource in known):
        yield where, "name a resource that departs, or a service to refer the call to"


def below_minimum(pack: Pack, national: Pack) -> Problems:
    """A French pack keeps each clinical and circumstantial ground, and can only widen it."""
    legal = "is part of the national minimum"
    for name, required in national.grounds.items():
        if required.kind not in (Kind.CLINICAL, Kind.CIRCUMSTANCE):
            continue
        if name not in pack.grounds:
            yield ("grounds", name), f"this ground {legal} and cannot be dropped"
            continue
        for key in ("when", "kind", "vital", "complaint"):
            if getattr(required, key) and getattr(pack.grounds[name], key) != getattr(
                required, key
            ):
                hint = "; to widen the ground, use `also_when`" if key == "when" else ""
                yield ("grounds", name, key), f"this {legal} and cannot be changed{hint}"
        for atom in required.when.atoms() if required.when else ():
            if isinstance(atom, Is) and _meaning(pack, atom.name) != _meaning(national, atom.name):
                yield ("findings", atom.name), f"how this finding counts {legal}"


def _meaning(pack: Pack, name: str) -> object:
    finding = pack.findings.get(name)
    return finding and (finding.vital, finding.volunteered, finding.implied_by)
