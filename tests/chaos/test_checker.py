"""The checker passes a faultless history, and catches each anomaly that is planted in it."""

from dataclasses import replace
from datetime import timedelta

import pytest

from gateway import events as ev
from gateway.cases.open_cases import OpenCases
from gateway.config import Config
from gateway.engine.instants import NEVER, from_seconds
from gateway.errors import Refusal
from gateway.formats.codec import Codec
from gateway.log import Record
from gateway.log.records import Rejected
from gateway.runtime.context import Context
from gateway.runtime.delivery import deliveries, refusals
from gateway.simulator import Simulation, merge
from tests.chaos.checker import check
from tests.chaos.history import History, Poison, Sent, Written

CONFIG = Config()
CONTEXT = Context(CONFIG, None, Codec(CONFIG))
STORIES = list(Simulation(cases=24, lapse_rate=0.5).stories())
EVENTS = list(merge(STORIES))
CLEAN = next(
    story
    for story in STORIES
    if not story.alerts
    and {event.case_id for event in story.events} == {story.case_id}
    and story.events[-1].reason is ev.Closure.COMPLETED
    and len(story.events) > 8
)
ANSWER = next(e for e in CLEAN.events if isinstance(e, ev.DepartureTriggered))


def history(*, held=0, forgets=None):
    """That of a gateway that reads ANSWER `held` seconds late, with all that follows in its case.

    It loses its memory at the event `forgets`.
    """

    def read_at(event):
        waits = event.case_id == ANSWER.case_id and event.time >= ANSWER.time
        return event.time.timestamp() + held * waits

    def fire(now):
        entries = [entry for said in cases.advance(now) for entry in said]
        return [Written(entry, entry.received) for entry in entries]

    cases, journal = OpenCases(CONFIG, CONTEXT.policies), []
    for event in sorted(EVENTS, key=read_at):
        journal += fire(from_seconds(read_at(event)))
        if event is forgets:
            cases = OpenCases(CONFIG, CONTEXT.policies)
        entries = cases.receive(event, from_seconds(event.time.timestamp()))
        journal += (Written(entry, read_at(event)) for entry in entries)
    while (wake := cases.next_timer) != NEVER:
        journal += fire(wake + 1)
    sent = [Sent(event, event.time.timestamp(), event.time.timestamp()) for event in EVENTS]
    expected = [alert for story in STORIES for alert in story.alerts]
    told = {story.case_id for story in STORIES}
    return delivered(History(CONFIG, sent, expected=expected, told=told, journal=journal))


def delivered(history):
    """With outputs that agree with its journal."""
    history.outputs = {"cta": [], "crra": [], "alerts": []}
    for message in deliveries(CONTEXT, [entry for entry, *_ in history.journal]):
        history.outputs.get(message.topic.rpartition(".")[2], []).append(message.value)
    return history


def found(history):
    return {(anomaly.kind, anomaly.where) for anomaly in check(history).anomalies}


def place(history, kind):
    return next(n for n, (entry, *_) in enumerate(history.journal) if isinstance(entry.event, kind))


def test_a_faultless_history_passes():
    verdict = check(faultless := history())
    assert verdict.anomalies == []
    assert verdict.alerts == len(faultless.expected) > 0
    assert verdict.late_answers == verdict.stalled == 0


def lose(items, first, second):
    del items[first]


def double(items, first, second):
    items.append(items[first])


def swap(items, first, second):
    items[first], items[second] = items[second], items[first]


PLANTS = pytest.mark.parametrize(
    ("plant", "kind"), [(lose, "lost"), (double, "doubled"), (swap, "reordered")]
)


@PLANTS
@pytest.mark.parametrize("topic", ["cta", "crra", "alerts"])
def test_an_output_topic_that_differs_from_the_journal(plant, kind, topic):
    run = history()
    values = run.outputs[topic]
    marks = (f'"{story.case_id}"'.encode() for story in STORIES)
    cases = ([n for n, value in enumerate(values) if mark in value] for mark in marks)
    plant(values, *next(places for places in cases if len(places) > 1)[:2])
    assert found(run) == {(kind, topic)}


@PLANTS
def test_a_journal_that_differs_from_what_was_sent_though_all_outputs_agree(plant, kind):
    run = history()
    statuses = [e for e in CLEAN.events if isinstance(e, ev.UnitStatus) and e.source == "cta"]
    plant(run.journal, *[n for n, (e, *_) in enumerate(run.journal) if e.event in statuses][:2])
    assert (kind, "journal") in found(delivered(run))


def test_a_delivery_that_was_changed_and_one_that_nobody_sent():
    run = history()
    run.outputs["crra"][0] = run.outputs["crra"][0].replace(b'"time":"2026', b'"time":"2025')
    run.outputs["cta"].append(ANSWER.to_json().encode())
    assert found(run) == {("altered", "crra"), ("invented", "cta")}


def test_a_worker_that_forgets_a_case():
    assert ("lost", "replay in order of arrival") in found(history(forgets=ANSWER))


def test_a_missing_alert():
    run = history()
    alert = run.journal[place(run, ev.AlertRaised)].entry.event.alert_id
    run.journal = [w for w in run.journal if getattr(w.entry.event, "alert_id", None) != alert]
    assert found(delivered(run)) == {("missing alert", "stories"), ("missing alert", "replay")}


def test_an_alert_that_is_never_cleared():
    run = history()
    del run.journal[place(run, ev.AlertCleared)]
    assert {("missing alert", "stories"), ("false alert", "stories")} <= found(delivered(run))


def test_an_alert_raised_twice():
    run = history()
    double(run.journal, place(run, ev.AlertRaised), None)
    assert found(delivered(run)) >= {("doubled", "journal")}


def test_a_false_alert():
    run = history()
    entry, at, _ = run.journal[place(run, ev.AlertRaised)]
    wolf = entry.event.model_copy(update={"case_id": CLEAN.case_id, "id": "x", "alert_id": "x"})
    run.journal.append(Written(replace(entry, event=wolf), at))
    assert found(delivered(run)) == {("false alert", "stories"), ("false alert", "replay")}


def test_a_true_alert_before_its_time():
    run = history()
    entry, *_ = run.journal[at := place(run, ev.AlertRaised)]
    run.journal[at] = Written(entry, (entry.event.time - timedelta(seconds=1)).timestamp())
    assert found(run) == {("false alert", "before its deadline")}


def test_a_story_cut_short_still_answers_for_its_past():
    run = history()
    alert = run.expected.pop()
    run.unfinished[alert.case_id] = alert.time.timestamp() + 1
    assert found(run) == {("false alert", "stories")}
    run.unfinished[alert.case_id] = alert.time.timestamp() - 1
    assert found(run) == set()


def test_a_withdrawn_alert_is_false_if_its_answer_was_waiting_unread():
    assert found(history(held=61)) == {("false alert", "taken back")}


@pytest.mark.parametrize(("late", "excused"), [(0, 0), (1, 1)])
def test_it_is_excused_only_if_all_that_was_unread_was_confirmed_late(late, excused):
    run = history(held=61)
    for sent in run.sent:
        sent.confirmed += 61 * (late if sent.event is ANSWER else 1)
    verdict = check(run)
    assert verdict.late_answers >= excused
    assert len(verdict.anomalies) == 1 - excused


@pytest.mark.parametrize("late", [0, 1])
def test_so_is_one_that_is_cancelled_before_its_answer_arrives(late):
    run = history(held=61)
    for n, (entry, at, _) in enumerate(run.journal):
        if getattr(entry.event, "reason", None) is ev.Clearance.WITHDRAWN:
            cancelled = entry.event.model_copy(update={"reason": ev.Clearance.CANCELLED})
            run.journal[n] = Written(replace(entry, event=cancelled), at)
    for sent in run.sent:
        sent.confirmed += 61 * late
    verdict = check(delivered(run))
    assert (bool(verdict.late_answers), bool(verdict.anomalies)) == (late, not late)


@pytest.mark.parametrize(("waited", "down", "excused"), [(60, 200, 1), (59, 200, 0), (60, 30, 0)])
def test_or_if_it_waited_out_a_stall_that_the_harness_caused(waited, down, excused):
    run = history(held=61)
    for n, (entry, at, _) in enumerate(run.journal):
        if isinstance(entry.event, ev.AlertRaised) and entry.event.case_id == ANSWER.case_id:
            run.journal[n] = Written(entry, at + waited)
    run.ingest_down.append((ANSWER.time.timestamp(), ANSWER.time.timestamp() + down))
    verdict = check(run)
    assert (bool(verdict.stalled), bool(verdict.anomalies)) == (excused, not excused)


def test_a_rejection_must_be_kept_whole_told_and_deserved():
    record = Record("gateway.in.cta", 0, 7, EVENTS[0].time.timestamp(), b"bad", b"{", {})
    rejected = Rejected.of(Refusal("unreadable", "message: not JSON"), "cta", record)
    run = history()
    run.poisons.append(Poison(b"bad", b"{", "cta"))
    assert found(run) == {("lost", "rejected")}
    run.rejected = [replace(rejected, payload=b"")]
    assert found(run) == {("altered", "rejected")}
    run.rejected = [rejected, rejected]
    assert found(run) == {("lost", "cta")}
    run.outputs["cta"] += (m.value for m in refusals(CONTEXT, rejected) if "out." in m.topic)
    assert (found(run), check(run).repeated_rejections) == (set(), 1)
    run.poisons.clear()
    assert found(run) == {("invented", "rejected")}


@pytest.mark.parametrize(
    ("green_after", "anomalies"), [(29, set()), (41, set()), (31, {"unnoticed"})]
)
def test_an_event_that_waits_30_s_needs_a_red_signal(green_after, anomalies):
    run, confirmed = history(), ANSWER.time.timestamp()
    at = next(n for n, written in enumerate(run.journal) if written.entry.event == ANSWER)
    run.journal[at] = run.journal[at]._replace(seen=confirmed + 40)
    run.all_green = [confirmed + green_after]
    assert {kind for kind, _ in found(run)} == anomalies


def test_an_escalation_that_is_lost_or_out_of_turn():
    run = history()
    last = [n for n, (e, *_) in enumerate(run.journal) if isinstance(e.event, ev.AlertEscalated)]
    cleared = {e.event.alert_id for e, *_ in run.journal if isinstance(e.event, ev.AlertCleared)}
    standing = [n for n in last if run.journal[n].entry.event.alert_id not in cleared]
    del run.journal[standing[-1]]
    assert found(delivered(run)) == {("lost", "escalation")}
    del run.journal[standing[0]]
    assert ("reordered", "escalation") in found(delivered(run))


def test_a_link_that_is_forgotten():
    link = next(n for n, event in enumerate(EVENTS) if event.other_case_id)
    after = next(e for e in EVENTS[link + 1 :] if e.case_id == EVENTS[link].case_id)
    assert ("altered", "replay in order of arrival") in found(history(forgets=after))
