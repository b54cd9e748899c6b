"""The five sentences that open the report."""

from collections.abc import Sequence

from gateway.report.model import Carences, Report, Spread
from gateway.report.spans import Delay
from gateway.report.wording import Wording


def sentences(report: Report, wording: Wording) -> list[str]:
    """On activity, response, hospitals, carences and the rules."""
    writer = _Writer(report, wording)
    parts = writer.activity(), writer.response(), writer.hospital(), writer.carences()
    return [f"{sentence}." for sentence in (*parts, writer.rules())]


def _spread(spreads: Sequence[Spread], delay: Delay) -> Spread:
    return next(spread for spread in spreads if spread.delay == delay)


class _Writer:
    def __init__(self, report: Report, wording: Wording) -> None:
        self._report, self._wording = report, wording

    def _say(self, name: str, **values: str) -> str:
        return self._wording.label("summary", name).format(**values)

    def _count(self, name: str, count: int | None) -> str:
        """The words have a form for none, for one and for several."""
        if count is None:
            return self._say("fewer", n=self._count(name, self._report.min_count))
        form = self._wording.words["counted"][name][min(count, 2)]
        return str(form).format(n=self._wording.number(count))

    def activity(self) -> str:
        report = self._report
        sentence = self._say("cases", cases=self._count("cases", report.cases))
        if report.previous:
            sentence += self._say("before", value=self._wording.number(report.previous.cases))
        if "reflex_departures" in report.not_measurable:
            return sentence
        departures = self._count("reflex", report.reflex_departures.count)
        return sentence + self._say("reflex", departures=departures)

    def response(self) -> str:
        """Where arrivals are not known, departures may be."""
        duration, previous = self._wording.duration, self._report.previous
        for delay in Delay.CALL_TO_FIRST_ARRIVAL, Delay.CALL_TO_FIRST_DEPARTURE:
            now = _spread(self._report.spreads, delay)
            if now.median is not None and now.p90 is not None:
                then = _spread(previous.spreads, delay).median if previous else None
                before = "" if then is None else self._say("before", value=duration(then))
                median, p90 = duration(now.median), duration(now.p90)
                return self._say(delay, median=median, before=before, p90=p90)
        return self._lacking("response", Delay.CALL_TO_FIRST_ARRIVAL)

    def hospital(self) -> str:
        waits, wording = self._report.hospitals[0], self._wording
        if waits.median is None:
            return self._lacking("hospital", Delay.HOSPITAL_WAIT)
        lost = waits.hours_lost or 0
        return self._say(
            "hospital",
            median=wording.duration(waits.median),
            share=wording.percent(waits.share_within or 0, 0),
            hours=wording.number(lost, 1 if lost < 10 else 0),
        )

    def _lacking(self, subject: str, figure: str) -> str:
        why = "not_measurable" if figure in self._report.not_measurable else "too_few"
        return self._say(why, subject=self._say(f"{subject}_subject"))

    def carences(self) -> str:
        if "carences" in self._report.not_measurable:
            return self._lacking("carences", "carences")
        rows = {row.state: self._priced(row) for row in self._report.carences}
        return self._say("carences", **rows)

    def _priced(self, row: Carences) -> str:
        amount = f" ({self._wording.euros(row.euros)})" if row.euros else ""
        return self._count(row.state, row.count) + amount

    def rules(self) -> str:
        report = self._report
        sentence = self._say("no_breach")
        if report.breaches:
            share = self._wording.percent(report.breached_cases / report.cases)
            sentence = self._say("breaches", share=share, rule=report.breaches[0].label)
        if off := {row.rule for row in report.rules_off if not row.partly}:
            sentence += self._count("rules_off", len(off))
        return sentence
