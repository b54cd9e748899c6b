"""A pack as a flat list of entries, to compare it with another."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from gateway.engine.policy import Pack
from gateway.engine.policy.grading import Table
from gateway.packs.source import Where

_HEADING = {"format", "name", "version", "title", "extends", "country", "sources", "reads_labels"}
_SINGLE = {"units", "escalation", "fallback", "closing_finding", "health_officer"}
_HOLDERS = ("bilans", "tables", "criteria", "support")
_COMMENTARY = {"ref", "basis", "note", "delay_ref", "label", "question", "keywords", "see_also"}


class Change(NamedTuple):
    where: Where
    before: dict[str, Any] | None
    after: dict[str, Any] | None


def entries(pack: Pack) -> dict[Where, dict[str, Any]]:
    """What each entry does, without its citations and labels, by the keys that lead to it."""
    dumped = pack.model_dump(mode="json", exclude=_HEADING, exclude_defaults=True, by_alias=True)
    return dict(_flat(dumped, ()))


def _flat(sections: dict[str, Any], where: Where) -> Iterator[tuple[Where, dict[str, Any]]]:
    for section, content in sections.items():
        if section == "bilans":
            yield from _flat(content, (section,))
            continue
        named = {(): content} if section in _SINGLE else {(k,): v for k, v in content.items()}
        for name, entry in named.items():
            here = (*where, section, *name)
            if section == "conditions" or not isinstance(entry, dict):
                yield here, {"is": entry}
                continue
            yield here, {k: v for k, v in entry.items() if k not in (*_COMMENTARY, *_HOLDERS)}
            yield from _flat({k: v for k, v in entry.items() if k in _HOLDERS}, here)


def changes(before: Pack, after: Pack) -> list[Change]:
    """The entries that were added, removed, or made to behave otherwise."""
    old, new = entries(before), entries(after)
    compared = (Change(where, old.get(where), new.get(where)) for where in new | old)
    return [change for change in compared if change.before != change.after]


def tables(pack: Pack) -> Iterator[tuple[Where, str | None, Table]]:
    """Each severity table, with its protocol's number unless it is a general one."""
    for name, table in pack.general.items():
        yield ("general", name), None, table
    for number, protocol in pack.protocols.items():
        for name, table in protocol.tables.items():
            yield ("protocols", number, "tables", name), number, table


def dotted(where: Where) -> str:
    return ".".join(map(str, where))
