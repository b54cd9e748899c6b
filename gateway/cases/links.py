"""Which numbers are one case, given what partners have said of each pair."""

from collections.abc import Iterable

from gateway.cases.stored import Statement, StoredNumber

Pair = tuple[StoredNumber, StoredNumber]
Groups = dict[StoredNumber, frozenset[StoredNumber]]


def overrides(new: Statement, known: Statement | None) -> bool:
    """A CAD may stamp `other_case_id` on every event, so that never undoes an unlink."""
    return known is None or (new.explicit and (not known.explicit or new.time >= known.time))


def connected(*numbers: StoredNumber) -> list[StoredNumber]:
    """Those numbers, and all that links lead to from them."""
    found = list(dict.fromkeys(numbers))
    seen = set(found)
    for number in found:
        more = [other for other, said in number.links.items() if said.linked and other not in seen]
        seen.update(more)
        found += more
    return found


def divide(numbers: list[StoredNumber]) -> list[frozenset[StoredNumber]]:
    """The cases that connected numbers make, taking the statements in order of event time.

    Links are transitive, but an unlink always separates the two numbers that it names: it cuts the
    latest link between them. They stay apart until a `case.linked` joins their cases.
    """
    prefixes = {number: number.prefix for number in numbers}
    statements = sorted(
        (said.time, not said.linked, prefixes[one], prefixes[other], said.explicit, one, other)
        for one in numbers
        for other, said in one.links.items()
        if other in prefixes and prefixes[one] < prefixes[other]
    )
    joined: list[Pair] = []
    apart: list[Pair] = []
    groups = _alone(numbers)
    for _, unlinks, _, _, explicit, one, other in statements:
        if unlinks:
            apart.append((one, other))
            if other in groups[one]:
                groups = _alone(numbers)
                joined = [pair for pair in joined if _join(groups, pair, apart)]
            continue
        if explicit:
            both = groups[one] | groups[other]
            apart = [pair for pair in apart if not both.issuperset(pair)]
        if _join(groups, (one, other), apart):
            joined.append((one, other))
    return list(dict.fromkeys(groups.values()))


def _alone(numbers: Iterable[StoredNumber]) -> Groups:
    return {number: frozenset([number]) for number in numbers}


def _join(groups: Groups, pair: Pair, apart: list[Pair]) -> bool:
    both = groups[pair[0]] | groups[pair[1]]
    if any(map(both.issuperset, apart)):
        return False
    groups.update(dict.fromkeys(both, both))
    return True


def guests(numbers: Iterable[StoredNumber]) -> list[str]:
    """The neighbours that have linked a number of their own to this case."""
    members = set(numbers)
    links = (said for one in members for other, said in one.links.items() if other in members)
    return sorted({said.guest for said in links if said.linked and said.guest})
