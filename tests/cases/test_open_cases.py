"""Deliveries, time, territories and stored state, on a virtual clock."""

from dataclasses import replace

import pytest

from gateway import limits
from gateway.cases import store
from gateway.cases.open_cases import OpenCases
from gateway.config import Config
from gateway.engine.rules import RULES
from gateway.errors import GatewayError, Refusal
from gateway.packs.territories import load_policies
from tests.support.stories import ARREST, advance, event, instant, of_type, run_out

DAY = 24 * 3600
TWO = {
    "territories": {"63": {}, "974": {"timezone": "Indian/Reunion", "language": "en"}},
    "partners": {
        "cta": {"side": "cta", "territory": "63"},
        "crra": {"side": "crra", "territory": "63"},
        "cta-974": {"side": "cta", "territory": "974"},
        "crra-974": {"side": "crra", "territory": "974"},
    },
}


def casebook(state=None, **settings):
    config = Config(**settings)
    book = OpenCases(config, load_policies(config), stored=True)
    book.store.restore(state or {})
    return book


def receive(book, type, at=0, arrives=None, **fields):
    return book.receive(event(type, at, **fields), instant(at if arrives is None else arrives))


def raised(entries):
    return [alert.rule for alert in of_type(entries, "alert.raised")]


def test_who_gets_what():
    entries = receive(casebook(), "call.received", **ARREST)
    assert {(entry.event.type, entry.recipients) for entry in entries} == {
        ("call.received", ("crra",)),
        ("triage.assessed", ("cta", "crra")),
        ("departure.requested", ("cta",)),
        ("deadline.updated", ()),
    }


def test_a_verdict_explains_itself_and_is_said_again_only_when_it_changes():
    book = casebook()
    [verdict] = of_type(receive(book, "call.received", **ARREST), "triage.assessed")
    assert (verdict.protocol, verdict.facts) == ("fr-national", ("speaks=false", "breathes=false"))
    assert "Arrêt cardiaque" in verdict.references[0]
    assert "massage cardiaque" in verdict.advice[0]
    assert not any("PLS" in advice or "assise" in advice for advice in verdict.advice)
    assert not of_type(receive(book, "call.updated", 5, note="3e étage"), "triage.assessed")
    assert of_type(receive(book, "call.updated", 6, place="erp"), "triage.assessed")


@pytest.mark.parametrize(("code", "units"), [("DAC0", ("VTU",)), (None, ("VSSUAP",))])
def test_the_regulators_request_proposes_the_units_of_the_code(code, units):
    book = casebook(territories={"91": {"pack": "sdis91"}})
    receive(book, "call.received", code=code)
    entries = receive(book, "regulation.decided", source="crra", decision="send_sis")
    assert of_type(entries, "departure.requested")[0].units == units


def test_a_repeat_is_dropped_however_its_time_is_spelled_and_a_conflict_is_refused():
    book = casebook()
    receive(book, "call.received", id="a", time="2026-03-02T10:00:00+01:00", place="home")
    assert receive(book, "call.received", id="a", time="2026-03-02T09:00:00Z", place="home") == []
    assert book.incidents.repeats == ["cta"]
    list(book.store.writes())
    with pytest.raises(Refusal, match="already used") as refused:
        receive(book, "call.received", id="a", place="erp")
    assert refused.value.reason == "conflict"
    assert list(book.store.writes()) == []
    assert receive(book, "call.received", id="a", source="crra", place="erp")


def test_an_event_that_arrives_late_withdraws_the_alert():
    book = casebook()
    receive(book, "call.received", **ARREST)
    assert advance(book, 60) == []
    [alert] = of_type(advance(book, 61), "alert.raised")
    entries = receive(book, "departure.triggered", 30, arrives=70, units=["V"])
    [cleared] = of_type(entries, "alert.cleared")
    assert (cleared.alert_id, cleared.reason) == (alert.alert_id, "withdrawn")


def test_an_at_once_rule_waits_for_an_earlier_event_on_its_way():
    book = casebook()
    receive(book, "call.received", place="home", findings={"speaks": True})
    receive(book, "departure.triggered", 20, units=["V"])
    assert advance(book, 30) == []
    receive(book, "regulation.decided", 19, arrives=30, source="crra", decision="send_sis")
    assert "departure_unregulated" not in raised(run_out(book))


def test_so_does_a_deadline_that_had_passed_on_arrival():
    book = casebook()
    receive(book, "call.received", arrives=500, **ARREST)
    assert advance(book, 510) == []
    receive(book, "departure.triggered", 20, arrives=510, units=["V"])
    assert raised(advance(book, 511)) == ["transfer_missing"]


def test_a_time_far_ahead_is_reported_and_postpones_nothing():
    book = casebook()
    [delivered, *_] = receive(book, "call.received", 3600, arrives=0, **ARREST)
    assert delivered.event.time.hour == 10
    assert book.incidents.ahead == ["cta"]
    assert raised(advance(book, 61)) == ["departure_missing"]


def test_an_acknowledged_alert_stays_open_until_the_case_expires_and_leaves_the_state():
    book = casebook()
    receive(book, "call.received", place="home")
    [alert] = of_type(advance(book, 121), "alert.raised")
    [entry] = receive(book, "alert.acknowledged", 200, alert_id=alert.alert_id)
    assert entry.recipients == ("crra",)
    state = dict(book.store.writes())
    assert advance(book, 200 + DAY) == []
    [cleared] = of_type(advance(book, 201 + DAY), "alert.cleared")
    assert (cleared.alert_id, cleared.reason) == (alert.alert_id, "expired")
    state.update(book.store.writes())
    left = {key: value for key, value in state.items() if value is not None}
    assert [key[:4] for key in left] == [b"pack"]
    assert book.store.cases.total() == book.store.open_alerts.total() == 0
    assert dict(casebook(left).store.writes()) == dict.fromkeys(left)


def test_acknowledging_the_alert_of_a_forgotten_case_raises_nothing():
    book = casebook()
    receive(book, "alert.acknowledged", alert_id="old")
    assert run_out(book) == []


def test_a_rule_that_throws_stops_neither_the_delivery_nor_the_other_rules(monkeypatch):
    broken = replace(RULES["departure_missing"], check=lambda *_: 1 / 0)
    monkeypatch.setitem(RULES, "departure_missing", broken)
    book = casebook()
    assert receive(book, "call.received", **ARREST)[0].recipients == ("crra",)
    assert [rule for rule, _ in book.incidents.failures] == ["departure_missing"]
    assert raised(run_out(book)) == ["transfer_missing"]


def test_a_triage_that_throws_reassures_nobody(monkeypatch):
    monkeypatch.setattr("gateway.engine.case.assess", lambda *_: 1 / 0)
    book = casebook()
    entries = receive(book, "call.received", place="home", findings={"speaks": True})
    assert of_type(entries, "triage.assessed")[0].verdict == "undetermined"
    assert [rule for rule, _ in book.incidents.failures] == ["triage"]


def test_whatever_else_throws_the_event_is_delivered(monkeypatch):
    book = casebook()
    receive(book, "call.received", **ARREST)
    with monkeypatch.context() as patch:
        patch.setattr("gateway.engine.watch.Watch.apply", lambda *_: 1 / 0)
        [entry] = receive(book, "transfer.started", 5)
    assert entry.recipients == ("crra",)
    assert [rule for rule, _ in book.incidents.failures] == ["engine"]
    assert "departure_missing" in raised(run_out(book))


def test_a_rule_is_off_for_a_partner_that_cannot_send_its_evidence():
    partners = {
        "cta": {"side": "cta"},
        "old": {"side": "cta", "sends": ["call.received", "transfer.started"]},
        "crra": {"side": "crra"},
    }
    for source, rules in ("cta", {"departure_missing"}), ("old", set()):
        book = casebook(partners=partners)
        receive(book, "call.received", source=source, **ARREST)
        assert set(raised(run_out(book))) == rules | {"transfer_missing"}


def test_territories_that_use_one_case_id_share_nothing():
    book = casebook(**TWO)
    receive(book, "call.received", **ARREST)
    entries = receive(book, "call.received", source="cta-974", **ARREST)
    entries += receive(book, "departure.triggered", 10, source="cta-974", units=["V"])
    assert {name for entry in entries for name in entry.recipients} == {"cta-974", "crra-974"}
    alerts = {(e.territory, e.event.rule): e.event for e in advance(book, 121)}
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
    book = casebook(**TWO)
    receive(book, "call.received", place="home")
    entries = receive(book, "transfer.started", 10, partner="crra-974")
    assert [entry.event.type for entry in entries if "crra-974" in entry.recipients] == [
        "call.received",
        "triage.assessed",
        "transfer.started",
    ]
    book = casebook(dict(book.store.writes()), **TWO)
    receive(book, "transfer.accepted", 20, source="crra")
    [alert] = of_type(advance(book, 71), "alert.raised")
    assert (alert.rule, alert.subject) == ("transfer_unanswered", "crra-974")
    entries = receive(book, "transfer.accepted", 80, source="crra-974")
    assert (entries[0].territory, entries[0].recipients) == ("63", ("cta", "crra"))
    assert of_type(entries, "alert.cleared")[0].reason == "met_late"


def test_a_neighbour_is_told_of_the_request_and_the_alerts_that_stand():
    book = casebook(**TWO)
    said = receive(book, "call.received", **ARREST) + advance(book, 61)
    entries = receive(book, "transfer.started", 70, partner="cta-974")
    told = [entry for entry in entries if entry.repeat and entry.recipients == ("cta-974",)]
    for type in "departure.requested", "alert.raised":
        assert of_type(told, type) == of_type(said, type) != []
    assert book.store.open_alerts.total() == 1


def test_a_flood_of_alerts_at_one_instant_fits_the_log():
    book = casebook()
    for number in range(1200):
        receive(book, "bilan.sent", unit="V", victim=f"{number}{'é' * 190}")
    assert raised(run_out(book)).count("regulation_late") == 1200
    state = dict(book.store.writes())
    assert max(map(len, state.values())) < 1024 * 1024
    assert casebook(state).store.open_alerts.total() == 1201


def test_an_exercise_never_touches_the_real_case_of_the_same_id():
    book = casebook(**TWO)
    receive(book, "call.received", id="a", place="home")
    entries = receive(book, "transfer.started", id="a", partner="crra-974", exercise=True)
    assert [(e.event.type, e.recipients) for e in entries] == [
        ("transfer.started", ("crra", "crra-974"))
    ]
    book = casebook(dict(book.store.writes()), **TWO)
    assert receive(book, "call.updated", note="real")[0].recipients == ("crra",)
    assert raised(run_out(book)) == ["transfer_missing"]
    assert book.store.cases.total() == 1


def test_an_open_case_keeps_the_pack_it_began_with(tmp_path):
    def with_delay(version, delay, state=None):
        (tmp_path / "own.yaml").write_text(
            f"{{format: 1, name: own, version: {version}, title: Own, extends: fr-national, "
            f"rules: {{transfer_unanswered: {{delay: {delay}}}}}}}"
        )
        return casebook(state, base_dir=tmp_path, territories={"default": {"pack": "own.yaml"}})

    book = with_delay(1, "30 s")
    receive(book, "call.received", case_id="old")
    book = with_delay(2, "45 s", dict(book.store.writes()))
    receive(book, "call.received", case_id="new")
    for case_id in "old", "new":
        receive(book, "transfer.started", case_id=case_id)
    alerts = of_type(run_out(book), "alert.raised")
    assert [(a.case_id, a.protocol_version, a.time.second) for a in alerts] == [
        ("old", "1", 30),
        ("new", "2", 45),
    ]


def test_cases_put_away_as_bytes_still_wake(monkeypatch):
    monkeypatch.setattr(store, "FOLDED_CASES", 2)
    book = casebook()
    for number in range(10):
        receive(book, "call.received", number, case_id=f"c{number}", place="home")
    receive(book, "transfer.started", 20, case_id="c0", mode="information")
    alerts = of_type(run_out(book), "alert.raised")
    assert [alert.case_id for alert in alerts] == [f"c{number}" for number in range(1, 10)]


def test_state_of_a_newer_format_is_refused():
    book = casebook()
    receive(book, "call.received")
    newer = {key: b"\x02" + value[1:] for key, value in book.store.writes()}
    with pytest.raises(GatewayError, match="format 2: it needs a newer gateway"):
        casebook(newer)


def test_500_victims_and_200_units_write_state_in_proportion():
    book = casebook()
    units = [f"VSAV{number}" for number in range(200)]
    entries = receive(book, "call.received", grounds=["mass_casualty"], victims=500)
    entries += receive(book, "transfer.started", 5, mode="information")
    entries += receive(book, "departure.triggered", 10, units=units)
    for unit in units:
        entries += receive(book, "unit.status", 100, unit=unit, status="01")
        entries += receive(book, "unit.status", 500, unit=unit, status="02")
    list(book.store.writes())
    written = []
    for number in range(500):
        victim = f"v{number:03}"
        entries += receive(book, "bilan.sent", 600, unit=units[number % 200], victim=victim)
        if number != 321:
            decision = {"source": "crra", "decision": "transport", "victim": victim}
            entries += receive(book, "regulation.decided", 700, **decision)
        written.append(sum(len(value) for _, value in book.store.writes()))
    for unit in units:
        entries += receive(book, "unit.status", 800, unit=unit, status="05")
    alerts = of_type(entries + run_out(book), "alert.raised")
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
    monkeypatch.setattr(limits, limit, 5)
    book = casebook()
    for number in range(5):
        receive(book, type, id=str(number), **fields)
    with pytest.raises(Refusal, match="already has 5") as refused:
        receive(book, type, **fields)
    assert refused.value.reason == "too_large"
    assert receive(book, type, id="0", **fields) == []
