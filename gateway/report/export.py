"""The figures as one long table, ready for a pivot table."""

import csv
import io
from collections.abc import Iterator
from typing import Any

from gateway.report.model import Report
from gateway.report.wording import Wording

COLUMNS = (
    *("section", "name", "label", "territory", "hour"),
    *("count", "total", "share", "low", "high", "median_seconds", "p90_seconds"),
)


def to_csv(report: Report) -> str:
    """In French, with the semicolons and decimal commas that a French spreadsheet expects."""
    french = report.language == "fr"
    out = io.StringIO()
    writer = csv.writer(out, delimiter=";" if french else ",")
    writer.writerow(COLUMNS)
    for row in _rows(report):
        writer.writerow(_cell(row.get(column), "," if french else ".") for column in COLUMNS)
    return out.getvalue()


def _cell(value: object, point: str) -> object:
    if isinstance(value, float):
        return f"{value:f}".rstrip("0").rstrip(".").replace(".", point)
    # A pack's labels are anybody's text, and a spreadsheet runs a cell that starts so.
    if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")):
        return f"'{value}"
    return value


def _rows(report: Report) -> Iterator[dict[str, Any]]:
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
    ):
        yield from ({"section": section} | share.model_dump() for share in shares)
    for delay in report.delays:
        yield delay.model_dump() | {
            "section": "delay",
            "name": delay.delay,
            "label": label("delay", delay.delay),
            "median_seconds": delay.median,
            "p90_seconds": delay.p90,
        }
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
                yield {"section": section, "name": name, "label": row.label} | rate.model_dump()
