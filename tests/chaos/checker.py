"""Judges a history. docs/guarantees.md says in words what each check holds the gateway to."""

import json
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import NamedTuple

from gateway import events as ev
from gateway.cases.open_cases import OpenCases
from gateway.cases.replay import replay
from gateway.engine.instants import from_seconds
from gateway.packs.territories import load_policies
from gateway.simulator import DELAYS, observed_alerts

_ALERTS = ev.AlertRaised | ev.AlertCleared
_TICK = 0.002
"""Kafka keeps whole milliseconds."""


class Anomaly(NamedTuple):
    kind: str
    where: str
    what: str

    def __str__(self):
        return f"{self.kind} ({self.where}): {self.what}"


@dataclass
class Verdict:
    anomalies: list[Anomaly] = field(default_factory=list)
    alerts: int = 0
    """True ones."""
    late_answers: int = 0
    """Alerts that proved wrong because the harness could not append the answer in time."""
    stalled: int = 0
    """Alerts that proved wrong because ingest was kept down beyond timers.stall_seconds."""
    repeated_rejections: int = 0

    def report(self, kind, where, what):
        self.anomalies.append(Anomaly(kind, where, str(what)))


def check(history):
    verdict = Verdict()
    for step in (_journal, _outputs, _refolding, _alerts, _rejections):
        step(history, verdict)
    return verdict


def _compare(verdict, where, wanted, found):
    """Both are (stream, name, content), and order counts within a stream."""
    streams = defaultdict(lambda: ([], []))
    for side, items in enumerate((wanted, found)):
        for stream, name, content in items:
            streams[stream][side].append((name, content))
    for stream, (ought, got) in streams.items():
        if ought == got:
            continue
        contents = dict(ought)
        due, seen = Counter(name for name, _ in ought), Counter(name for name, _ in got)
        for name in due - seen:
            verdict.report("lost", where, f"{stream} {name}")
        for name in seen - due:
            verdict.report("doubled" if name in due else "invented", where, f"{stream} {name}")
        for name, content in got:
            if contents.get(name, content) != content:
                verdict.report("altered", where, f"{stream} {name}")
        if [name for name in due if name in seen] != [name for name in seen if name in due]:
            verdict.report("reordered", where, stream)


def _journal(history, verdict):
    """Each partner's events are there once, unchanged, in the order in which it sent them."""

    def item(event):
        return (event.case_id, event.source), event.id, event.to_json()

    found = (item(entry.event) for entry, _ in history.journal if entry.side)
    _compare(verdict, "journal", (item(sent.event) for sent in history.sent), found)


def _outputs(history, verdict):
    """Each topic has its share of the journal, in the journal's order within a case."""
    partners = history.config.partners

    def share(name, event):
        if name == "alerts":
            return event if isinstance(event, _ALERTS) else None
        side = partners[name].side
        withheld = (
            event.source == name
            or isinstance(event, ev.DeadlineUpdated)
            or (isinstance(event, ev.DepartureRequested) and side is not ev.Side.CTA)
            or (isinstance(event, ev.EventRejected) and event.partner != name)
        )
        return None if withheld else ev.as_seen_by(event, side)

    for name, values in history.outputs.items():
        shared = (share(name, entry.event) for entry, _ in history.journal)
        wanted = [
            (event.case_id, (event.source, event.id), event.to_json().encode())
            for event in shared
            if event and not isinstance(event, ev.EventRejected)
        ]
        found = [
            (fields["case_id"], (fields["source"], fields["id"]), value)
            for fields, value in zip(map(json.loads, values), values, strict=True)
            if fields["type"] != "event.rejected"
        ]
        _compare(verdict, name, wanted, found)


def _refolding(history, verdict):
    """Verdicts, requests and deadlines are those of one worker that never lost its memory."""

    def items(entries):
        for event in (entry.event for entry in entries):
            if isinstance(event, ev.DeadlineUpdated):
                of_expiry = event.id == ev.derived_id(event.deadline_id, "expiry")
                if of_expiry or history.broken.get(event.case_id) == event.rule:
                    continue
            elif not isinstance(event, ev.TriageAssessed | ev.DepartureRequested):
                continue
            yield event.case_id, (event.type, event.id), event.to_json()

    book = OpenCases(history.config, load_policies(history.config))
    journal = [entry for entry, _ in history.journal]
    sent = {(s.event.case_id, s.event.id): s.event for s in history.sent}
    wanted = (
        said
        for entry in journal
        if entry.side and (event := sent.get((entry.event.case_id, entry.event.id)))
        for said in book.receive(event, from_seconds(entry.received))
    )
    _compare(verdict, "replay in order of arrival", items(wanted), items(journal))


def _alerts(history, verdict):
    """They are exactly what the stories expect and what a replay raises, save those excused."""
    events = sorted(_as_believed(history), key=lambda event: event.time)
    replayed = observed_alerts(e.event for e in replay(events, history.config, deadlines=False))
    replayed = [a for a in replayed if history.broken.get(a.case_id) != a.rule]
    founded = {alert._replace(cleared=None) for alert in replayed}

    cases, found = defaultdict(list), []
    for written in history.journal:
        cases[written.entry.event.case_id].append(written)
    sent = {(s.event.case_id, s.event.id): s for s in history.sent}
    for case in cases.values():
        for place, alert in _lives(case, verdict):
            # One that is cancelled before its answer arrives is never withdrawn.
            unfounded = alert.cleared and alert._replace(cleared=None) not in founded
            if unfounded or alert.cleared is ev.Clearance.WITHDRAWN:
                _excuse(history, verdict, sent, *case[place:])
            else:
                found.append(alert)
    verdict.alerts = len(found)

    def foretold(alerts):
        for alert in alerts:
            if (cut := history.unfinished.get(alert.case_id)) is None:
                yield alert
            elif alert.time.timestamp() < cut:
                yield alert._replace(cleared=None)

    for where, wanted, got in (
        ("stories", Counter(foretold(history.expected)), Counter(foretold(found))),
        ("replay", Counter(replayed), Counter(found)),
    ):
        for kind, alerts in (("missing alert", wanted - got), ("false alert", got - wanted)):
            for alert in alerts:
                verdict.report(kind, where, alert.to_json())


def _lives(case, verdict):
    """Each alert of one case, and the place where it was raised."""
    said, places, raised = {}, [], set()
    for place, (entry, at) in enumerate(case):
        if not isinstance(event := entry.event, _ALERTS):
            continue
        what = f"{event.case_id} {event.type} {event.rule}"
        if event.id in said:
            verdict.report("doubled", "journal", what)
        elif isinstance(event, ev.AlertRaised):
            said[event.id] = event
            places.append(place)
            raised.add(event.alert_id)
            if at + _TICK < event.time.timestamp():
                verdict.report("false alert", "before its deadline", what)
        elif event.alert_id in raised:
            said[event.id] = event
        else:
            verdict.report("reordered", "journal", what)
    return zip(places, observed_alerts(said.values()), strict=True)


def _excuse(history, verdict, sent, raising, *later):
    """An alert that proved wrong is a false one, unless the gateway could not have known."""
    timers, alert, written = history.config.timers, raising.entry.event, raising.at
    cause = sent.get((alert.case_id, alert.cause))
    due, known = alert.time.timestamp(), cause.offered if cause else 0
    if alert.rule not in DELAYS or due < known - _TICK:
        due = max(due, known) + timers.grace_seconds
    arrivals = (sent.get((alert.case_id, entry.event.id)) for entry, _ in later)
    unread = [each for each in arrivals if each and each.event.time <= alert.time]
    stalled = any(
        max(start, due) + timers.stall_seconds <= written + _TICK and written <= end
        for start, end in history.ingest_down
    )
    if unread and all(each.confirmed > due - _TICK for each in unread):
        verdict.late_answers += 1
    elif unread and stalled:
        verdict.stalled += 1
    else:
        verdict.report("false alert", "taken back", f"{alert.case_id} {alert.rule}")


def _as_believed(history):
    """An event dated too far ahead counts from its arrival."""
    tolerance = history.config.timers.clock_tolerance_seconds
    arrivals = {(e.event.case_id, e.event.id): e.received for e, _ in history.journal if e.side}
    for sent in history.sent:
        event = sent.event
        if event.time.timestamp() > sent.offered + tolerance:
            arrival = arrivals.get((event.case_id, event.id), sent.offered)
            event = event.model_copy(update={"time": datetime.fromtimestamp(arrival, UTC)})
        yield event


def _rejections(history, verdict):
    """What is bad is kept whole and its sender is told, at least once. Nothing else is refused."""
    kept = {rejected.key: rejected for rejected in history.rejected}
    told = {
        (name, json.loads(value)["id"])
        for name, values in history.outputs.items()
        for value in values
        if b'"event.rejected"' in value
    }
    for key, value, sender in history.poisons:
        if not (rejected := kept.get(key)):
            verdict.report("lost", "rejected", key)
        elif value is not None and rejected.payload != value:
            verdict.report("altered", "rejected", key)
        elif sender and (sender, rejected.notice.id) not in told:
            verdict.report("lost", sender, f"the notice for {key}")
    for key in kept.keys() - {poison.key for poison in history.poisons}:
        verdict.report("invented", "rejected", f"{key}: {kept[key].notice.detail}")
    ids = [rejected.notice.id for rejected in history.rejected]
    verdict.repeated_rejections = len(ids) - len(set(ids))
