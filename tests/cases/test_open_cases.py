"""Deliveries, time, territories and stored state, on a virtual clock."""

from dataclasses import replace

import pytest

from gateway import limits
from gateway.cases import store
from gateway.config import Config
from gateway.engine.rules import RULES
from gateway.errors import GatewayError, Refusal
from gateway.formats.codec import Codec
from tests.cases.harness import DAY, TWO, open_cases, raised, receive
from tests.support.stories import ARREST, advance, event, instant, of_type, run_out


def test_who_gets_what():
    entries = receive(open_cases(), "call.received", **ARREST)
    assert {(entry.event.type, entry.recipients) for entry in entries} == {
        ("call.received", ("crra",)),
        ("triage.assessed", ("cta", "crra")),
        ("departure.requested", ("cta",)),
        ("deadline.updated", ()),
    }


def test_a_verdict_explains_itself_and_is_said_again_only_when_it_changes():
    cases = open_cases()
    [verdict] = of_type(receive(cases, "call.received", **ARREST), "triage.assessed")
    assert (verdict.protocol, verdict.facts) == ("fr-national", ("speaks=false", "breathes=false"))
    assert "Arrêt cardiaque" in verdict.references[0]
    assert "massage cardiaque" in verdict.advice[0]
    assert not any("PLS" in advice or "assise" in advice for advice in verdict.advice)
    assert not of_type(receive(cases, "call.updated", 5, note="3e étage"), "triage.assessed")
    assert of_type(receive(cases, "call.updated", 6, place="erp"), "triage.assessed")


@pytest.mark.parametrize(("code", "units"), [("DAC0", ("VTU",)), (None, ("VSSUAP",))])
def test_the_regulators_request_proposes_the_units_of_the_code(code, units):
    cases = open_cases(territories={"91": {"pack": "sdis91"}})
    receive(cases, "call.received", code=code)
    entries = receive(cases, "regulation.decided", source="crra", decision="send_sis")
    assert of_type(entries, "departure.requested")[0].units == units


def test_a_repeat_is_dropped_however_its_time_is_spelled_and_a_conflict_is_refused():
    cases = open_cases()
    receive(cases, "call.received", id="a", time="2026-03-02T10:00:00+01:00", place="home")
    assert receive(cases, "call.received", id="a", time="2026-03-02T09:00:00Z", place="home") == []
    assert cases.incidents.repeats == ["cta"]
    list(cases.writes())
    with pytest.raises(Refusal, match="already used") as refused:
        receive(cases, "call.received", id="a", place="erp")
    assert refused.value.reason == "conflict"
    assert list(cases.writes()) == []
    assert receive(cases, "call.received", id="a", source="crra", place="erp")


def test_an_event_that_arrives_late_withdraws_the_alert():
    cases = open_cases()
    receive(cases, "call.received", **ARREST)
    assert advance(cases, 60) == []
    [alert] = of_type(advance(cases, 61), "alert.raised")
    entries = receive(cases, "departure.triggered", 30, arrives=70, units=["V"])
    [cleared] = of_type(entries, "alert.cleared")
    assert (cleared.alert_id, cleared.reason) == (alert.alert_id, "withdrawn")


def test_an_at_once_rule_waits_for_an_earlier_event_on_its_way():
    cases = open_cases()
    receive(cases, "call.received", place="home", findings={"speaks": True})
    receive(cases, "departure.triggered", 20, units=["V"])
    assert advance(cases, 30) == []
    receive(cases, "regulation.decided", 19, arrives=30, source="crra", decision="send_sis")
    assert "departure_unregulated" not in raised(run_out(cases))


def test_so_does_a_deadline_that_had_passed_on_arrival():
    cases = open_cases()
    receive(cases, "call.received", arrives=500, **ARREST)
    assert advance(cases, 510) == []
    receive(cases, "departure.triggered", 20, arrives=510, units=["V"])
    assert raised(advance(cases, 511)) == ["transfer_missing"]


def test_a_time_far_ahead_is_reported_and_postpones_nothing():
    cases = open_cases()
    [delivered, *_] = receive(cases, "call.received", 3600, arrives=0, **ARREST)
    assert delivered.event.time.hour == 10
    assert cases.incidents.ahead == ["cta"]
    assert raised(advance(cases, 61)) == ["departure_missing"]


def test_an_acknowledged_alert_stays_open_until_the_case_expires_and_leaves_the_state():
    cases = open_cases()
    receive(cases, "call.received", place="home", findings={"speaks": True}, source="crra")
    receive(cases, "transfer.started", 60, source="crra")
    [alert] = of_type(advance(cases, 121), "alert.raised")
    [entry] = receive(cases, "alert.acknowledged", 200, alert_id=alert.alert_id)
    assert entry.recipients == ("crra",)
    state = dict(cases.writes())
    assert advance(cases, 200 + DAY) == []
    [cleared] = of_type(advance(cases, 201 + DAY), "alert.cleared")
    assert (cleared.alert_id, cleared.reason) == (alert.alert_id, "expired")
    state.update(cases.writes())
    left = {key: value for key, value in state.items() if value is not None}
    assert [key[:4] for key in left] == [b"pack"]
    assert cases.counts.total() == cases.open_alerts.total() == 0
    assert dict(open_cases(left).writes()) == dict.fromkeys(left)


def test_acknowledging_the_alert_of_a_forgotten_case_raises_nothing():
    cases = open_cases()
    receive(cases, "alert.acknowledged", alert_id="old")
    assert run_out(cases) == []


def test_a_rule_that_throws_stops_neither_the_delivery_nor_the_other_rules(monkeypatch):
    broken = replace(RULES["departure_missing"], check=lambda *_: 1 / 0)
    monkeypatch.setitem(RULES, "departure_missing", broken)
    cases = open_cases()
    assert receive(cases, "call.received", **ARREST)[0].recipients == ("crra",)
    assert [rule for rule, _ in cases.incidents.failures] == ["departure_missing"]
    assert raised(advance(cases, 121)) == ["transfer_missing"]


def test_a_triage_that_throws_reassures_nobody(monkeypatch):
    monkeypatch.setattr("gateway.engine.calls.assess", lambda *_: 1 / 0)
    cases = open_cases()
    entries = receive(cases, "call.received", place="home", findings={"speaks": True})
    assert of_type(entries, "triage.assessed")[0].verdict == "undetermined"
    assert [rule for rule, _ in cases.incidents.failures] == ["triage"]


def test_whatever_else_throws_the_event_is_delivered(monkeypatch):
    cases = open_cases()
    receive(cases, "call.received", **ARREST)
    with monkeypatch.context() as patch:
        patch.setattr("gateway.engine.watch.Watch.apply", lambda *_: 1 / 0)
        [entry] = receive(cases, "transfer.started", 5)
    assert entry.recipients == ("crra",)
    assert [rule for rule, _ in cases.incidents.failures] == ["engine"]
    assert "departure_missing" in raised(run_out(cases))


def test_a_rule_is_off_for_a_partner_that_cannot_send_its_evidence():
    partners = {
        "cta": {"side": "cta"},
        "old": {"side": "cta", "sends": ["call.received", "transfer.started"]},
        "crra": {"side": "crra"},
    }
    for source, rules in ("cta", {"departure_missing"}), ("old", set()):
        cases = open_cases(partners=partners)
        receive(cases, "call.received", source=source, **ARREST)
        assert set(raised(advance(cases, 121))) == rules | {"transfer_missing"}


def test_territories_that_use_one_case_id_share_nothing():
    cases = open_cases(**TWO)
    receive(cases, "call.received", **ARREST)
    entries = receive(cases, "call.received", source="cta-974", **ARREST)
    entries += receive(cases, "departure.triggered", 10, source="cta-974", units=["V"])
    assert {name for entry in entries for name in entry.recipients} == {"cta-974", "crra-974"}
    alerts = {(e.territory, e.event.rule): e.event for e in advance(cases, 121)}
    assert alerts.keys() == {
        ("63", "departure_missing"),
        ("63", "transfer_missing"),
        ("974", "transfer_missing"),
    }
    here, there = alerts["63", "transfer_missing"], alerts["974", "transfer_missing"]
    assert here.alert_id != there.alert_id
    assert (here.time.hour, here.message[:5]) == (10, "Appel")
    assert (there.time.hour, there.message[:4]) == (13, "Call")


def test_a_case_passed_to_a_neighbour_brings_its_history_and_is_then_shared():
    cases = open_cases(**TWO)
    receive(cases, "call.received", place="home")
    entries = receive(cases, "transfer.started", 10, partner="crra-974")
    assert [entry.event.type for entry in entries if "crra-974" in entry.recipients] == [
        "call.received",
        "triage.assessed",
        "transfer.started",
    ]
    cases = open_cases(dict(cases.writes()), **TWO)
    receive(cases, "transfer.accepted", 20, source="crra")
    [alert] = of_type(advance(cases, 71), "alert.raised")
    assert (alert.rule, alert.subject) == ("transfer_unanswered", "crra-974")
    entries = receive(cases, "transfer.accepted", 80, source="crra-974")
    assert (entries[0].territory, entries[0].recipients) == ("63", ("cta", "crra"))
    assert of_type(entries, "alert.cleared")[0].reason == "met_late"


def test_a_neighbour_is_told_of_the_request_and_the_alerts_that_stand():
    cases = open_cases(**TWO)
    said = receive(cases, "call.received", **ARREST) + advance(cases, 61)
    entries = receive(cases, "transfer.started", 70, partner="cta-974")
    told = [entry for entry in entries if entry.repeat and entry.recipients == ("cta-974",)]
    for type in "departure.requested", "alert.raised":
        assert of_type(told, type) == of_type(said, type) != []
    assert cases.open_alerts.total() == 1


def test_a_flood_of_alerts_at_one_instant_fits_the_log():
    cases = open_cases()
    for number in range(1200):
        receive(cases, "bilan.sent", unit="V", victim=f"{number}{'é' * 190}")
    assert raised(run_out(cases)).count("regulation_late") == 1200
    state = dict(cases.writes())
    assert max(map(len, state.values())) < 1024 * 1024
    assert open_cases(state).open_alerts.total() == 1201


def test_an_exercise_never_touches_the_real_case_of_the_same_id():
    cases = open_cases(**TWO)
    receive(cases, "call.received", id="a", place="home")
    entries = receive(cases, "transfer.started", id="a", partner="crra-974", exercise=True)
    assert [(e.event.type, e.recipients) for e in entries] == [
        ("transfer.started", ("crra", "crra-974"))
    ]
    cases = open_cases(dict(cases.writes()), **TWO)
    assert receive(cases, "call.updated", note="real")[0].recipients == ("crra",)
    assert raised(advance(cases, 121)) == ["transfer_missing"]
    assert cases.counts.total() == 1


def test_an_open_case_keeps_the_pack_it_began_with(tmp_path):
    def with_delay(version, delay, state=None):
        (tmp_path / "own.yaml").write_text(
            f"{{format: 1, name: own, version: {version}, title: Own, extends: fr-national, "
            f"rules: {{transfer_unanswered: {{delay: {delay}}}}}}}"
        )
        return open_cases(state, base_dir=tmp_path, territories={"default": {"pack": "own.yaml"}})

    cases = with_delay(1, "30 s")
    receive(cases, "call.received", case_id="old")
    cases = with_delay(2, "45 s", dict(cases.writes()))
    receive(cases, "call.received", case_id="new")
    for case_id in "old", "new":
        receive(cases, "transfer.started", case_id=case_id)
    alerts = of_type(advance(cases, 121), "alert.raised")
    assert [(a.case_id, a.protocol_version, a.time.second) for a in alerts] == [
        ("old", "1", 30),
        ("new", "2", 45),
    ]


def test_cases_put_away_as_bytes_still_wake(monkeypatch):
    monkeypatch.setattr(store, "FOLDED_CASES", 2)
    cases = open_cases()
    for number in range(10):
        receive(cases, "call.received", number, case_id=f"c{number}", place="home")
    receive(cases, "transfer.started", 20, case_id="c0", mode="information")
    alerts = of_type(advance(cases, 130), "alert.raised")
    assert [alert.case_id for alert in alerts] == [f"c{number}" for number in range(1, 10)]


def test_state_of_a_newer_format_is_refused():
    cases = open_cases()
    receive(cases, "call.received")
    newer = {key: b"\x03" + value[1:] for key, value in cases.writes()}
    with pytest.raises(GatewayError, match="format 3: it needs a newer gateway"):
        open_cases(newer)


def test_500_victims_and_200_units_write_state_in_proportion():
    cases = open_cases()
    units = [f"VSAV{number}" for number in range(200)]
    entries = receive(cases, "call.received", grounds=["mass_casualty"], victims=500)
    entries += receive(cases, "transfer.started", 5, mode="information")
    entries += receive(cases, "departure.triggered", 10, units=units)
    for unit in units:
        entries += receive(cases, "unit.status", 100, unit=unit, status="01")
        entries += receive(cases, "unit.status", 500, unit=unit, status="02")
    list(cases.writes())
    written = []
    for number in range(500):
        victim = f"v{number:03}"
        entries += receive(cases, "bilan.sent", 600, unit=units[number % 200], victim=victim)
        if number != 321:
            decision = {"source": "crra", "decision": "transport", "victim": victim}
            entries += receive(cases, "regulation.decided", 700, **decision)
        written.append(sum(len(value) for _, value in cases.writes()))
    for unit in units:
        entries += receive(cases, "unit.status", 800, unit=unit, status="05")
    alerts = of_type(entries + advance(cases, 3600), "alert.raised")
    assert [(alert.rule, alert.subject) for alert in alerts] == [
        ("transport_unregulated", "VSAV121"),
        ("regulation_late", "v321"),
    ]
    assert written[-1] < 1.1 * written[0]


@pytest.mark.parametrize(
    ("limit", "type", "fields"),
    [
        ("EVENTS_PER_CASE", "alert.acknowledged", {"alert_id": "a"}),
        ("CALL_EVENTS_PER_CASE", "call.updated", {}),
        ("EVENTS_PER_SUBJECT", "unit.status", {"unit": "V", "status": "01"}),
        ("EVENTS_PER_SUBJECT", "bilan.sent", {"unit": "V"}),
    ],
)
def test_a_full_case_refuses_more_but_still_drops_repeats(monkeypatch, limit, type, fields):
    for name in limit, "EVENTS_PER_SUBJECT":
        monkeypatch.setattr(limits, name, 5)
    cases = open_cases()
    for number in range(5):
        receive(cases, type, id=str(number), **fields)
    with pytest.raises(Refusal, match="already has 5") as refused:
        receive(cases, type, **fields)
    assert refused.value.reason == "too_large"
    assert receive(cases, type, id="0", **fields) == []


def test_input_older_than_a_case_is_delivered_but_sends_nobody_out_and_rings_nothing():
    cases, now = open_cases(), instant(DAY + 1)
    entries = cases.receive(event("call.received", **ARREST), instant(0), now=now)
    assert entries[0].recipients == ("crra",)
    assert not of_type(entries, "departure.requested")
    assert cases.incidents.stale == ["cta"]
    recent = cases.receive(event("call.received", 2, case_id="c2", **ARREST), instant(2), now=now)
    assert of_type(recent, "departure.requested")
    fired = [entry for entries in cases.advance(now, live=True) for entry in entries]
    assert {alert.case_id for alert in of_type(fired, "alert.raised")} == {"c2"}
    assert cases.counts.total() == 1


def test_a_case_outlives_a_deadline_that_is_days_away():
    cases = open_cases()
    request = {"source": "crra", "decision": "send_sis", "nature": "carence"}
    receive(cases, "regulation.decided", arrive_within=2 * DAY, **request)
    cases = open_cases(dict(cases.writes()))
    assert "help_not_arrived" in raised(advance(cases, 2 * DAY + 1))


def test_escalation_carries_on_through_restarts():
    def steps(restarts):
        cases, state, found = open_cases(), {}, []
        receive(cases, "call.received", **ARREST)
        for at in range(0, 1800, 50):
            found += of_type(advance(cases, at), "alert.escalated")
            state.update(cases.writes())
            cases = open_cases(state) if restarts else cases
        assert cases.open_alerts.total() == 2
        return found

    assert steps(restarts=True) == steps(restarts=False) != []


def test_a_message_with_neither_id_nor_time_is_a_repeat_for_a_minute():
    cases, config = open_cases(), Config()
    message = b'{"type": "unit.status", "case_id": "c1", "unit": "V", "status": "04"}'

    def sent(at):
        [read] = Codec(config).read(message, config.partners["cta"], arrival=instant(at) / 1e6)
        return len(of_type(cases.receive(read, instant(at)), "unit.status"))

    assert [sent(at) for at in (0, 30, 100, 110)] == [1, 0, 1, 0]
