"""A pack's names, in words."""

from collections.abc import Mapping
from typing import Any

from gateway.client.models import Vocabulary
from gateway.config import Territory
from gateway.engine.policy import Pack
from gateway.engine.policy.grading import UNGRADED, Row


def _labels(entries: Mapping[Any, Any]) -> dict[Any, str]:
    return {name: entry.label for name, entry in entries.items()}


def _row_label(pack: Pack, row: Row) -> str:
    protocol = pack.protocols[row.protocol].label if row.protocol else None
    return ", ".join(filter(None, (protocol, row.table.label))) or row.name


def vocabulary(pack: Pack, territory: Territory) -> Vocabulary:
    rows = {name: _row_label(pack, row) for name, row in pack.rows.items()}
    ungraded = {UNGRADED: "Appel non classé"} if pack.fallback else {}
    return Vocabulary(
        protocol=pack.name,
        protocol_version=pack.version,
        title=pack.title,
        places=_labels(pack.places),
        complaints=_labels(pack.complaints),
        codes=_labels(pack.codes) | _labels(pack.protocols),
        grounds=_labels(pack.grounds) | rows | ungraded,
        stated=[name for name, ground in pack.grounds.items() if not ground.when],
        findings={name: finding.question for name, finding in pack.findings.items()},
        volunteered=[name for name, finding in pack.findings.items() if finding.volunteered],
        measures={name: measure.question for name, measure in pack.measures.items()},
        levels=_labels(pack.levels),
        resources=_labels(pack.resources),
        roles={name: role.model_dump() for name, role in pack.roles.items()},
        hospitals=[hospital.name for hospital in territory.hospitals],
        colours=list(pack.bilans.colours),
    )
