"""The figures as one long table, ready for a pivot table."""

from collections.abc import Iterator
from itertools import chain
from typing import Any

from pydantic import BaseModel

from gateway.report import cells
from gateway.report.model import Report
from gateway.report.wording import Wording

COLUMNS = (
    *("section", "name", "label", "territory", "hour"),
    *("count", "total", "share", "low", "high", "median_seconds", "p90_seconds"),
    *("group", "value"),
)
Row = dict[str, Any]


def to_csv(report: Report) -> str:
    rows = chain(_main(report), _evidence(report), _delays(report), _alarms(report))
    table = ([row.get(column) for column in COLUMNS] for row in rows)
    return cells.to_csv([COLUMNS, *table], report.language)


def _row(section: str, figures: BaseModel, **more: object) -> Row:
    row = dict(figures)
    seconds = {"median_seconds": row.get("median"), "p90_seconds": row.get("p90")}
    return row | seconds | {"section": section} | more


def _values(section: str, figures: BaseModel, names: str, **more: object) -> Iterator[Row]:
    """A row for each of these fields, which have no column of their own."""
    for name in names.split():
        yield {"section": f"{section}_{name}", "value": getattr(figures, name)} | more


def _main(report: Report) -> Iterator[Row]:
    label = Wording(report.language).label
    for name in ("version", "first_day", "last_day"):
        yield {"section": "report", "name": name, "label": getattr(report, name)}
    for protocol in report.protocols:
        yield {"section": "report", "name": "protocol", "label": protocol}
    for name in ("min_count", "cases", "exercises_left_out", "inputs_rejected"):
        yield {"section": "report", "name": name, "count": getattr(report, name)}
    for section, shares in (
        ("territory", report.territories),
        ("verdict", report.verdicts),
        ("departure", [report.reflex_departures]),
        ("ground", report.grounds),
        ("nature", report.natures),
        ("ignored", report.ignored),
    ):
        yield from (_row(section, share) for share in shares)
    for delay in report.delays:
        yield _row("delay", delay, name=delay.delay, label=label("delay", delay.delay))
    for breach in report.breaches:
        rule = {"name": breach.rule, "label": breach.label}
        yield rule | {"section": "breach", "count": breach.count}
        yield rule | {"section": "breach_met_late", "count": breach.met_late}
        cases = {"count": breach.cases, "total": report.cases, "share": breach.share_of_cases}
        yield rule | {"section": "breach_cases"} | cases
    for outcomes in report.outcomes:
        verdict = {"name": outcomes.verdict, "label": label("verdict", outcomes.verdict)}
        for bilan in ("severe", "not_severe", "unknown"):
            yield verdict | {"section": f"bilan_{bilan}", "count": getattr(outcomes, bilan)}
    for row in report.triage:
        for section, rate in (("over_triage", row.over), ("under_triage", row.under)):
            if rate:
                name = row.name if row.kind == "all" else f"{row.kind}:{row.name}"
                yield _row(section, rate, name=name, label=row.label)
    for carences in report.carences:
        name = carences.state
        yield _row("carence", carences, name=name, label=label("state", name), value=carences.euros)


def _evidence(report: Report) -> Iterator[Row]:
    for number, sentence in enumerate(report.summary, 1):
        yield {"section": "summary", "name": number, "label": sentence}
    for name in ("breached_cases", "linked_cases"):
        yield {"section": "report", "name": name, "count": getattr(report, name)}
    for name, count in report.suggestions or ():
        yield {"section": "suggestion", "name": name, "count": count}
    for name in report.not_measurable:
        yield {"section": "not_measurable", "name": name}
    for off in report.rules_off:
        side = off.side if off.partly else None
        yield _row(
            "rule_off", off, name=off.rule, group=side, value=" ".join(off.missing) or off.why
        )


def _delays(report: Report) -> Iterator[Row]:
    label = Wording(report.language).label
    for spread in report.spreads:
        named = {"name": spread.delay, "label": label("delay", spread.delay)}
        yield from _values("delay", spread, "missing out_of_order p10 p25 p75", **named)
    if previous := report.previous:
        for name in ("first_day", "last_day"):
            yield {"section": "previous", "name": name, "label": getattr(previous, name)}
        yield {"section": "previous", "name": "cases", "count": previous.cases}
        for spread in previous.spreads:
            name = spread.delay
            yield _row("previous_delay", spread, name=name, label=label("delay", name))
    for group in report.breakdowns:
        for name, timing in group.delays.items():
            named = {"name": name, "label": label("delay", name), "group": group.label}
            where = {"territory": group.territory, "total": group.cases}
            yield _row(f"delay_by_{group.by}", timing, **named, **where)
    for hospital in report.hospitals:
        named = {"name": hospital.name, "label": hospital.label}
        yield _row("hospital", hospital, share=hospital.share_within)
        yield from _values("hospital", hospital, "hours hours_lost", **named)


def _alarms(report: Report) -> Iterator[Row]:
    for room in report.rooms:
        where = {"territory": room.territory, "group": room.side}
        yield from _values("room", room, "per_hour busiest_hour floods share_in_flood", **where)
        yield from (_row("room_severity", share, **where) for share in room.severities)
        for rule in (room.alerts, *room.rules):
            named = {"name": rule.name, "label": rule.label}
            yield _row("alerts", rule, **where)
            yield from _values("alerts", rule, "acknowledged withdrawn shelved", **where, **named)
    for row in report.tuning:
        yield _row(
            "tuning", row, name=row.rule, count=row.flagged, total=row.cases, value=row.delay
        )
        named = {"name": row.rule, "label": row.label}
        yield from _values("tuning", row, "never_done delay_for_5_percent", **named)
