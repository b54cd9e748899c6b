"""What the service tells Prometheus, and the log lines that go with it.

Every label comes from the configuration or a fixed list, and every series exists from start-up.
"""

import time
from collections import Counter as Tally
from collections import OrderedDict
from collections.abc import Iterable, Iterator, Mapping
from itertools import product
from typing import Any, NamedTuple

import structlog
from prometheus_client import CollectorRegistry, Counter, Gauge, Histogram
from prometheus_client.core import GaugeMetricFamily
from prometheus_client.registry import Collector

from gateway import __version__
from gateway import events as ev
from gateway.cases.open_cases import Incidents
from gateway.config import Config
from gateway.engine.messages import TITLES
from gateway.engine.policy.territory import Policy
from gateway.errors import REFUSAL_REASONS
from gateway.log.records import JournalEntry

logger = structlog.get_logger()

_UNKNOWN = "unknown"
_REFUSALS_REMEMBERED = 10_000
_QUICK = (0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 15, 60, 300)
_CALL = (10, 20, 30, 45, 60, 90, 120, 180, 300, 600)
_SCENE = (60, 120, 300, 450, 600, 900, 1200, 1800, 3600)
_DELAYS = {
    "departure_missing": ("call_to_departure", "From the cause of a departure to it.", _CALL),
    "transfer_missing": ("call_to_transfer", "From the cause of a transfer to it.", _CALL),
    "bilan_late": ("arrival_to_bilan", "From a unit's arrival to its bilan.", _SCENE),
    "regulation_late": ("bilan_to_regulation", "From a bilan to its answer.", _SCENE),
}


class PartitionState(NamedTuple):
    """As of the last commit."""

    cases: Mapping[str, int]
    open_alerts: Mapping[tuple[str, str, str], int]
    stalled: bool


class Metrics(Collector):
    def __init__(
        self, registry: CollectorRegistry, config: Config, policies: Mapping[str, Policy]
    ) -> None:
        self.partitions: dict[int, PartitionState | None] = {}
        """Those that this process owns; None while one is being restored."""
        self.ready: Mapping[str, bool] = {"log": False}
        """By check of /readyz. Replaced whole, since a check may go away."""
        self._registry = registry
        self._territories = list(policies)
        self._alerts = [
            (territory, rule, str(severity))
            for territory, policy in policies.items()
            for rule, settings in policy.pack.rules.items()
            if settings.enabled
            for severity in settings.severities
        ]
        self._rules = dict.fromkeys([*TITLES, *(rule for _, rule, _ in self._alerts)])
        self._last_heard = dict.fromkeys(config.partners, 0.0)
        self._speakers = [name for name, p in config.partners.items() if p.sends != frozenset()]
        self._refusals: OrderedDict[str, None] = OrderedDict()
        partner, territory = {"partner": list(config.partners)}, {"territory": self._territories}
        counter = self._counter

        self._events = counter("events", "Events accepted.", **partner, type=ev.PARTNER_TYPES)
        self._exercises = counter("exercise_events", "Exercise events accepted.", **partner)
        self._deliveries = counter("deliveries", "Events delivered to a partner.", **partner)
        self._rejected = counter(
            "rejected",
            "Messages refused.",
            partner=[*config.partners, _UNKNOWN],
            reason=REFUSAL_REASONS,
        )
        self._repeats = counter("duplicates", "Repeated events that were dropped.", **partner)
        self._ahead = counter("future_events", "Events dated too far ahead.", **partner)
        self._failures = counter(
            "rule_failures", "Rules that threw.", rule=[*self._rules, "triage", "engine"]
        )
        self._verdicts = counter("verdicts", "Verdicts given.", **territory, verdict=ev.Verdict)
        self._requests = counter("departure_requests", "Departures requested.", **territory)
        self._raised = counter(
            "alerts_raised", "Alerts raised.", territory=(), rule=(), severity=()
        )
        self._cleared = counter(
            "alerts_cleared", "Alerts cleared.", territory=(), rule=(), reason=()
        )
        self._escalated = counter(
            "alerts_escalated",
            "Steps climbed by alerts that nobody acknowledged.",
            territory=(),
            rule=(),
        )
        for labels in self._alerts:
            self._raised.labels(*labels)
            if labels[2] == ev.Severity.CRITICAL:
                self._escalated.labels(*labels[:2])
            for reason in ev.Clearance:
                self._cleared.labels(*labels[:2], reason)

        self._delays = {
            rule: self._histogram(name, text, buckets, "territory")
            for rule, (name, text, buckets) in _DELAYS.items()
        }
        for histogram, name in product(self._delays.values(), policies):
            histogram.labels(name)
        self._latency = self._histogram("delivery_latency", "From input topic to commit.", _QUICK)
        self._lateness = self._histogram("timer_lateness", "From a timer to its alert.", _QUICK)
        self.restore = self._histogram("restore_duration", "Restoring one partition.", _QUICK)

        self.log_up = self._level("log_up", "1 if the log answers.")
        self.lag = self._level("lag_records", "Offsets not yet read.", "stage")
        for stage in ("ingest", "rules"):
            self.lag.labels(stage)
        self.sounded = self._level(
            "last_sounding_timestamp_seconds", "When the service last looked at the log."
        )
        self.sounded.set_to_current_time()
        self._describe(config, policies)
        registry.register(self)

    def _describe(self, config: Config, policies: Mapping[str, Policy]) -> None:
        """What never changes while the process runs."""
        level = self._level
        # Not the process's own start: it may have waited long for the broker.
        level("start_time_seconds", "When the counters started from 0.").set_to_current_time()
        level("partitions_expected", "Partitions that the rules workers must own together.").set(
            config.kafka.partitions if config.kafka.bootstrap else 1
        )
        level("build_info", "Always 1.", "version").labels(__version__).set(1)
        packs = level("pack_info", "Always 1.", "territory", "pack", "version")
        for name, policy in policies.items():
            packs.labels(name, policy.pack.name, policy.pack.version).set(1)
        rules = level("rule_info", "Always 1. A local rule is a pack's own.", "rule", "local")
        for rule in self._rules:
            rules.labels(rule, str(rule not in TITLES).lower()).set(1)
        partners = level("partner_info", "Always 1.", "partner", "side", "territory")
        for partner in config.partners.values():
            partners.labels(partner.id, partner.side, partner.territory).set(1)

    def _level(self, name: str, text: str, *labels: str) -> Gauge:
        return Gauge(f"gateway_{name}", text, labels, registry=self._registry)

    def _counter(self, name: str, text: str, **labels: Iterable[str]) -> Counter:
        counter = Counter(f"gateway_{name}_total", text, list(labels), registry=self._registry)
        for values in product(*labels.values()):
            counter.labels(*values)
        return counter

    def _histogram(
        self, name: str, text: str, buckets: tuple[float, ...], *labels: str
    ) -> Histogram:
        name = f"gateway_{name}_seconds"
        return Histogram(name, text, labels, buckets=buckets, registry=self._registry)

    def heard_from(self, partner: str, at: float) -> None:
        self._last_heard[partner] = max(self._last_heard[partner], at)

    def refused(self, notice: ev.EventRejected) -> None:
        # Ingest calls before its write, and meets the message again each time that fails.
        if notice.id in self._refusals:
            return
        self._refusals[notice.id] = None
        if len(self._refusals) > _REFUSALS_REMEMBERED:
            self._refusals.popitem(last=False)
        partner = notice.partner if notice.partner in self._last_heard else _UNKNOWN
        self._rejected.labels(partner, notice.reason).inc()
        logger.warning("message rejected", id=notice.id, partner=partner, reason=notice.reason)

    def committed(
        self, entries: list[JournalEntry], fired: list[JournalEntry], incidents: Incidents
    ) -> None:
        """`entries` came of events, and `fired` of timers."""
        now = time.time()
        events: Tally[tuple[str, str]] = Tally()
        delivered: Tally[str] = Tally()
        for entry in entries + fired:
            event = entry.event
            if entry.side and ev.is_exercise(event):
                self._exercises.labels(event.source).inc(not entry.repeat)
                continue
            for name in entry.recipients:
                delivered[name] += 1
            if entry.repeat:
                continue
            if entry.side:
                events[event.source, event.type] += 1
                self._latency.observe(max(0, now - entry.received))
            else:
                self._count_own(entry, now)
        for labels, count in events.items():
            self._events.labels(*labels).inc(count)
        for name, count in delivered.items():
            self._deliveries.labels(name).inc(count)
        self._report(incidents)

    def _count_own(self, entry: JournalEntry, now: float) -> None:
        event, territory = entry.event, entry.territory
        if type(event) is ev.DeadlineUpdated:
            if event.met_at and event.rule in self._delays:
                seconds = max(0, event.met_at.timestamp() - event.since.timestamp())
                self._delays[event.rule].labels(territory).observe(seconds)
        elif type(event) is ev.TriageAssessed:
            self._verdicts.labels(territory, event.verdict).inc()
        elif type(event) is ev.DepartureRequested:
            self._requests.labels(territory).inc()
        elif type(event) is ev.AlertRaised:
            self._raised.labels(territory, event.rule, event.severity).inc()
            self._lateness.observe(max(0, now - entry.received))
            logger.info(
                "alert raised", alert_id=event.alert_id, rule=event.rule, territory=territory
            )
        elif type(event) is ev.AlertEscalated:
            self._escalated.labels(territory, event.rule).inc()
            logger.info("alert escalated", alert_id=event.alert_id, step=event.step, to=event.to)
        elif type(event) is ev.AlertCleared:
            self._cleared.labels(territory, event.rule, event.reason).inc()
            logger.info("alert cleared", alert_id=event.alert_id, reason=event.reason)

    def _report(self, incidents: Incidents) -> None:
        for source, count in Tally(incidents.repeats).items():
            self._repeats.labels(source).inc(count)
        for source, count in Tally(incidents.ahead).items():
            self._ahead.labels(source).inc(count)
            logger.warning(
                "events dated ahead count from their arrival", partner=source, count=count
            )
        for rule, error in incidents.failures:
            self._failures.labels(rule).inc()
            logger.error("a rule failed; the event was delivered", rule=rule, exc_info=error)

    def collect(self) -> Iterator[GaugeMetricFamily]:
        """Gauges of the partitions owned now, so that their sum over processes is the whole."""
        states = [state for state in self.partitions.copy().values() if state]
        alerts = Tally(dict.fromkeys(self._alerts, 0))
        cases = Tally(dict.fromkeys(self._territories, 0))
        for state in states:
            alerts.update(state.open_alerts)
            cases.update(state.cases)
        yield _gauge("ready", "1 if this check of /readyz passes.", self.ready, "check")
        yield _gauge("alerts_open", "Alerts that stand.", alerts, "territory", "rule", "severity")
        yield _gauge("cases_open", "Cases held until they expire.", cases, "territory")
        yield _gauge("partitions_owned", "Partitions restored and running.", {(): len(states)})
        stalled = sum(state.stalled for state in states)
        yield _gauge(
            "partitions_stalled", "Partitions whose timers gave up waiting.", {(): stalled}
        )
        yield _gauge(
            "partner_last_seen_timestamp_seconds",
            "When the partner's last message came; 0 if none is on its topic.",
            {name: self._last_heard[name] for name in self._speakers},
            "partner",
        )


def _gauge(name: str, text: str, values: Mapping[Any, float], *labels: str) -> GaugeMetricFamily:
    family = GaugeMetricFamily(f"gateway_{name}", text, labels=labels)
    for key, value in values.items():
        family.add_metric([key] if isinstance(key, str) else list(map(str, key)), value)
    return family
