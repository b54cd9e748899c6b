"""A pack that removes a role takes it out of the escalations that it inherits.

Otherwise each rule that a release adds could stop such a pack from loading.
"""

from collections.abc import Collection
from typing import Any


def without_roles(inherited: dict[str, Any], removed: Collection[str]) -> dict[str, Any]:
    """`inherited` is a pack as it is written."""

    def kept(entry: Any, key: str) -> Any:
        roles = entry.get(key) if isinstance(entry, dict) else None
        listed = [{"to": roles}] if isinstance(roles, str) else roles
        if not isinstance(listed, list):
            return entry
        gone = [one for one in listed if isinstance(one, dict) and one.get("to") in list(removed)]
        return entry | {key: [one for one in listed if one not in gone]} if gone else entry

    pack = dict(inherited)
    if isinstance(rules := pack.get("rules"), dict):
        pack["rules"] = {name: kept(rule, "escalate_to") for name, rule in rules.items()}
    if isinstance(ladder := pack.get("escalation"), dict) and isinstance(ladder.get("steps"), list):
        pack["escalation"] = ladder | {"steps": [kept(step, "to") for step in ladder["steps"]]}
    return pack
