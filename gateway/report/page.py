"""The report, and the disputed lines of a ledger, as pages that need no script or network."""

from collections.abc import Sequence
from itertools import groupby
from math import ceil
from typing import NamedTuple

import jinja2

from gateway import __version__
from gateway.report.alarms import ONE_IN
from gateway.report.ledger import Ledger
from gateway.report.model import Delays, Language, Report
from gateway.report.spans import OF_THE_PROTOCOL, OF_THE_RESPONSE
from gateway.report.wording import ASSETS, Wording

# The plotting area within an hourly plot's viewBox.
_LEFT, _RIGHT, _TOP, _BOTTOM = 52, 312, 10, 110
_STEPS = (5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600)


class Point(NamedTuple):
    x: float
    y: float
    hour: int
    seconds: float


class HourlyPlot:
    """Where to draw the median and the 90th percentile of each hour, on an axis from zero."""

    left, right, bottom = _LEFT, _RIGHT, _BOTTOM

    def __init__(self, hours: Sequence[Delays], highest: float) -> None:
        self._hours = hours
        step = next((s for s in _STEPS if highest <= 4 * s), 3600 * ceil(highest / 4 / 3600))
        self.ticks = [step * n for n in range(max(1, ceil(highest / step)) + 1)]

    def x(self, hour: int) -> float:
        return round(_LEFT + (hour + 0.5) * (_RIGHT - _LEFT) / 24, 1)

    def y(self, seconds: float) -> float:
        return round(_BOTTOM - seconds / self.ticks[-1] * (_BOTTOM - _TOP), 1)

    def lines(self, statistic: str) -> list[list[Point]]:
        """A line breaks at an hour that has no figure."""
        values = enumerate(getattr(hour, statistic) for hour in self._hours)
        return [
            [Point(self.x(hour), self.y(seconds), hour, seconds) for hour, seconds in run]
            for known, run in groupby(values, key=lambda value: value[1] is not None)
            if known
        ]


def to_html(report: Report) -> str:
    delays = {(row.delay, row.territory, row.hour): row for row in report.delays}

    def plot(delay: str, territory: str | None) -> HourlyPlot:
        # One scale for a delay in all the territories, so that their plots compare.
        peers = [
            r for r in report.delays if r.delay == delay and bool(r.territory) == bool(territory)
        ]
        hours = [delays[delay, territory, hour] for hour in range(24)]
        return HourlyPlot(hours, max(row.p90 or 0 for row in peers))

    def measured(names: Sequence[str]) -> list[str]:
        return [name for name in names if name not in report.not_measurable]

    return _render(
        "page.html",
        report.language,
        report=report,
        delays=delays,
        spreads={row.delay: row for row in report.spreads},
        before={row.delay: row for row in report.previous.spreads} if report.previous else {},
        families={"response": OF_THE_RESPONSE, "protocol": OF_THE_PROTOCOL},
        response=measured(OF_THE_RESPONSE),
        protocol=measured(OF_THE_PROTOCOL),
        plot=plot,
        one_in=ONE_IN,
    )


def disputes_to_html(ledger: Ledger) -> str:
    return _render("disputes.html", ledger.language, ledger=ledger)


def _render(template: str, language: Language, **values: object) -> str:
    wording = Wording(language)
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(ASSETS),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    for name in ("number", "percent", "euros", "day", "moment", "duration"):
        environment.filters[name] = getattr(wording, name)
    environment.globals |= {"language": language, "words": wording.words, "version": __version__}
    environment.globals |= values
    return environment.get_template(template).render()
