"""Judges a history. docs/guarantees.md says in words what each check holds the gateway to."""

import json
from bisect import bisect_right
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from datetime import UTC, datetime
from functools import cache
from typing import NamedTuple

from gateway import events as ev
from gateway.cases.open_cases import OpenCases
from gateway.cases.replay import replay
from gateway.engine.instants import from_seconds
from gateway.packs import load_pack
from gateway.packs.territories import load_policies
from gateway.simulator import DELAYS, observed_alerts

_ALERTS = ev.AlertRaised | ev.AlertCleared
_TICK = 0.002
"""Kafka keeps whole milliseconds."""
_UNNOTICED_SECONDS = 30
_load_pack = cache(load_pack)
_OF_A_CALL = ("departure_missing", "transfer_missing")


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
    escalations: int = 0
    regroupings: int = 0
    """Links made and undone."""
    longest_wait: float = 0
    """Seconds from an event's confirmation to its delivery."""
    late_answers: int = 0
    """Alerts that proved wrong because the harness could not append the answer in time."""
    stalled: int = 0
    """Alerts that proved wrong because ingest was kept down beyond timers.stall_seconds."""
    repeated_rejections: int = 0

    def report(self, kind, where, what):
        self.anomalies.append(Anomaly(kind, where, str(what)))


class Families(dict):
    """Each number's family: all that were ever linked to it, rightly or not, under one name."""

    def __init__(self, history):
        for event in (sent.event for sent in history.sent if sent.event.other_case_id):
            one, other = self[event.case_id], self[event.other_case_id]
            if one != other:
                self[max(one, other)] = min(one, other)

    def __getitem__(self, number):
        while number in self:
            number = self.get(number)
        return number


def check(history):
    verdict, families = Verdict(), Families(history)
    for step in (_journal, _outputs, _refolding, _alerts, _rejections, _signals):
        step(history, families, verdict)
    return verdict


def _name(entry):
    """An id is unique only with its source, and the number that it came under."""
    return entry.number.case_id, entry.event.source, entry.event.id


def _pack(history):
    """Every territory has the same."""
    return _load_pack(history.config.territories["default"].pack, history.config.base_dir)


def _sent(history):
    return {(s.event.case_id, s.event.source, s.event.id): s for s in history.sent}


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


def _journal(history, families, verdict):
    """Each partner's events are there once, unchanged, in the order in which it sent them."""

    def item(event):
        return (families[event.case_id], event.source), (event.case_id, event.id), event.to_json()

    found = (item(entry.as_sent()) for entry, *_ in history.journal if entry.side)
    _compare(verdict, "journal", (item(sent.event) for sent in history.sent), found)
    verdict.regroupings = sum(bool(entry.regrouped) for entry, *_ in history.journal)
    said = (e.event for e, *_ in history.journal if not isinstance(e.event, ev.EventRejected))
    for (kind, name), count in Counter(
        (e.type, e.id) for e in said if e.source == ev.GATEWAY
    ).items():
        if count > 1:
            verdict.report("doubled", "journal", f"{kind} {name}")


def _outputs(history, families, verdict):
    """Each topic has its share of the journal, in the journal's order within a case."""
    config = history.config

    def share(name, entry):
        event = entry.event
        if name == "alerts":
            return event if isinstance(event, _ALERTS | ev.AlertEscalated) else None
        partner = config.partners[name]
        withheld = (
            event.source == name
            or entry.territory != partner.territory
            or isinstance(event, ev.DeadlineUpdated | ev.EventRejected)
            or (isinstance(event, ev.DepartureRequested) and partner.side is not ev.Side.CTA)
        )
        return None if withheld else entry.seen_by(partner, config)

    def item(fields, value):
        number = fields.get("original_case_id") or fields["case_id"]
        if history.rules:  # A field that the older release lacked is read as empty.
            value = {name: one for name, one in json.loads(value).items() if one not in ([], {})}
        return families[number], (number, fields["source"], fields["id"]), value

    for name, values in history.outputs.items():
        shared = (share(name, entry) for entry, *_ in history.journal)
        wanted = [item(vars(event), event.to_json_bytes()) for event in shared if event]
        found = [
            item(fields, value)
            for fields, value in zip(map(json.loads, values), values, strict=True)
            if fields["type"] != "event.rejected"
        ]
        _compare(verdict, name, wanted, found)


def _refolding(history, families, verdict):
    """Numbers, verdicts, requests and deadlines are those of a worker that never forgot."""
    if history.rules:
        return  # Two releases do not say the same.
    compared = ev.TriageAssessed | ev.DepartureRequested | ev.DeadlineUpdated
    if history.config.retention.case_hours >= 1:  # No case expires in this replay.
        compared |= ev.LinkSuggested

    def items(entries):
        for entry in entries:
            event, family = entry.event, families[entry.number.case_id]
            if isinstance(event, ev.DeadlineUpdated):
                of_expiry = event.id == ev.derived_id(event.deadline_id, "expiry")
                if of_expiry or history.broken.get(event.case_id) == event.rule:
                    continue
            if entry.side:
                yield family, _name(entry), (entry.numbering, entry.regrouped)
            elif isinstance(event, compared):
                yield family, (event.type, event.id), event.to_json()

    cases, sent = (
        OpenCases(history.config, load_policies(history.config, _pack(history))),
        _sent(history),
    )
    journal = [entry for entry, *_ in history.journal]
    wanted = (
        said
        for entry in journal
        if entry.side and (one := sent.get(_name(entry)))
        for said in cases.receive(one.event, from_seconds(entry.received))
    )
    _compare(verdict, "replay in order of arrival", items(wanted), items(journal))


def _alerts(history, families, verdict):
    """They are exactly what the stories expect and what a replay raises, save those excused."""

    def judged(alerts):
        for alert in alerts:
            known = not history.rules or alert.rule in history.rules
            if known and alert.time.timestamp() < history.horizon:
                yield alert._replace(case_id=families[alert.case_id])

    def whole(alerts):
        """One that a late link withdraws is never raised if the link is read in time."""
        return Counter(alert for alert in alerts if alert.cleared is not ev.Clearance.WITHDRAWN)

    events = sorted(_as_believed(history), key=lambda event: event.time)
    said = [
        entry.event for entry in replay(events, history.config, _pack(history), deadlines=False)
    ]
    replayed = [a for a in judged(observed_alerts(said)) if history.broken.get(a.case_id) != a.rule]
    founded = {alert._replace(cleared=None) for alert in replayed}
    withdrawn = {alert for alert in replayed if alert.cleared is ev.Clearance.WITHDRAWN}

    cases, found, sent = defaultdict(list), [], _sent(history)
    for written in history.journal:
        cases[families[written.entry.number.case_id]].append(written)
    for case in cases.values():
        for place, life in _lives(case, verdict):
            for alert in judged([life]):
                # One that is cancelled before its answer arrives is never withdrawn.
                unfounded = alert.cleared and alert._replace(cleared=None) not in founded
                if alert not in withdrawn and (unfounded or not whole([alert])):
                    _excuse(history, verdict, sent, *case[place:])
                else:
                    found.append(alert)
    verdict.alerts = len(found)
    if not history.rules:
        _escalations(history, said, verdict)

    told = {families[number] for number in history.told}
    cuts = {families[number]: cut for number, cut in history.unfinished.items()}

    def foretold(alerts):
        for alert in alerts:
            if alert.case_id in cuts:
                if alert.time.timestamp() < cuts[alert.case_id] and alert not in withdrawn:
                    yield alert._replace(cleared=None)
            elif alert.case_id in told or alert.rule in _OF_A_CALL:
                yield alert

    expected = whole(judged(history.expected)).elements()
    # In a story cut short, the link that would have withdrawn an alert may never have come.
    doubtful = {a._replace(cleared=None) for a in judged(history.expected) if not whole([a])}
    heard = (a for a in foretold(found) if not (a.case_id in cuts and a in doubtful))
    for where, wanted, got in (
        ("stories", Counter(foretold(expected)), whole(heard)),
        ("replay", whole(replayed), whole(found)),
    ):
        for kind, alerts in (("missing alert", wanted - got), ("false alert", got - wanted)):
            for alert in alerts:
                verdict.report(kind, where, alert.to_json())


def _escalations(history, replayed, verdict):
    """A step comes once, in turn, while its alert stands, and as in a replay if that lasts.

    An alert that an outage has delayed may climb that much later.
    """
    due = defaultdict(list)
    for event in replayed:
        if isinstance(event, ev.AlertEscalated):
            due[event.alert_id].append(event.time.timestamp())
        elif isinstance(event, ev.AlertCleared):
            due[event.alert_id] = []
    standing, steps = {}, {}
    for entry, at, _ in history.journal:
        if isinstance(event := entry.event, ev.AlertRaised):
            standing[event.alert_id], steps[event.alert_id] = (event, at), 0
        elif isinstance(event, ev.AlertCleared):
            standing.pop(event.alert_id, None)
        elif isinstance(event, ev.AlertEscalated):
            verdict.escalations += 1
            what = f"{event.case_id} {event.rule} step {event.step}"
            if event.alert_id not in standing or steps[event.alert_id] != event.step - 1:
                verdict.report("reordered", "escalation", what)
            if at + _TICK < event.time.timestamp():
                verdict.report("false alert", "before its deadline", what)
            steps[event.alert_id] = event.step
    for alert_id, (alert, at) in standing.items():
        delay = at - alert.time.timestamp()
        if steps[alert_id] < sum(time + delay < history.horizon for time in due[alert_id]):
            verdict.report("lost", "escalation", f"{alert.case_id} {alert.rule}")


def _lives(case, verdict):
    """Each alert of one case, and the place where it was raised."""
    said, places, raised = {}, [], set()
    for place, (entry, at, _) in enumerate(case):
        if not isinstance(event := entry.event, _ALERTS):
            continue
        what = f"{event.case_id} {event.type} {event.rule}"
        if event.id in said:
            continue  # It is reported as doubled.
        if isinstance(event, ev.AlertRaised):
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
    names = ((raising.entry.number.case_id, one, alert.cause) for one in history.config.partners)
    cause = next((sent[name] for name in names if name in sent), None)
    due, known = alert.time.timestamp(), cause.offered if cause else 0
    if alert.rule not in DELAYS or due < known - _TICK:
        due = max(due, known) + timers.grace_seconds
    arrivals = (sent.get(_name(entry)) for entry, *_ in later)
    unread = [each for each in arrivals if each and each.event.time <= alert.time]
    stalled = any(
        max(start, due) + timers.stall_seconds <= written + _TICK and written <= end
        for start, end in history.ingest_down
    )
    if unread and all(max(each.confirmed, each.readable) > due - _TICK for each in unread):
        verdict.late_answers += 1
    elif unread and stalled:
        verdict.stalled += 1
    else:
        verdict.report("false alert", "taken back", f"{alert.case_id} {alert.rule}")


def _as_believed(history):
    """An event dated too far ahead counts from its arrival."""
    tolerance = history.config.timers.clock_tolerance_seconds
    arrivals = {_name(entry): entry.received for entry, *_ in history.journal if entry.side}
    for sent in history.sent:
        event = sent.event
        if event.time.timestamp() > sent.offered + tolerance:
            arrival = arrivals.get((event.case_id, event.source, event.id), sent.offered)
            event = event.model_copy(update={"time": datetime.fromtimestamp(arrival, UTC)})
        yield event


def _rejections(history, _, verdict):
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


def _signals(history, _, verdict):
    """Whenever a confirmed event has waited 30 s undelivered, some signal is red."""
    sent, green = _sent(history), history.all_green
    for entry, _, seen in history.journal:
        if entry.side and (one := sent.get(_name(entry))):
            verdict.longest_wait = max(verdict.longest_wait, seen - one.confirmed)
            first = bisect_right(green, one.confirmed + _UNNOTICED_SECONDS)
            if first < len(green) and green[first] < seen:
                waited = green[first] - one.confirmed
                verdict.report(
                    "unnoticed", "signals", f"{_name(entry)}: green after {waited:.0f} s"
                )
