"""A pack's names, in words."""

from collections.abc import Mapping
from typing import Any

from gateway.client.models import Vital, Vocabulary
from gateway.config import Territory
from gateway.engine.messages import title
from gateway.engine.policy import Pack
from gateway.engine.policy.grading import UNGRADED, Row
from gateway.engine.vitals import VITALS, known_vital
from gateway.events import BilanSent, Event


def _labels(entries: Mapping[Any, Any]) -> dict[Any, str]:
    return {name: entry.label for name, entry in entries.items()}


def _row_label(pack: Pack, row: Row) -> str:
    protocol = pack.protocols[row.protocol].label if row.protocol else None
    return ", ".join(filter(None, (protocol, row.table.label))) or row.name


def vitals(event: Event) -> dict[str, Vital] | None:
    """Those of a bilan that are known, by the sender's own names."""
    if not (isinstance(event, BilanSent) and event.vitals):
        return None
    return {
        name: Vital(fr=vital.fr, en=vital.en, unit=vital.unit_of(value))
        for name, value in event.vitals.items()
        if (vital := known_vital(name))
    }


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
        vitals={name: Vital(fr=one.fr, en=one.en, unit=one.unit) for name, one in VITALS.items()},
        rules={name: title(name, rule).model_dump() for name, rule in pack.rules.items()},
        colours=list(pack.bilans.colours),
    )
