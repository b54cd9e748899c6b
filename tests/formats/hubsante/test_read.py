"""What each Hub message means."""

import json

import pytest

from gateway.errors import Refusal
from gateway.events import Side, as_seen_by
from gateway.formats import hubsante
from gateway.formats.hubsante import codes, labels
from tests.formats.hubsante import samples as s
from tests.formats.hubsante.samples import CASE, FIRE, PLAIN, SAMU, VSAV, at, wrap


def read(message, sender=None, config=PLAIN):
    return hubsante.read(message, config, sender and config.partner(sender))


def of(kind, events):
    return [event for event in events if event.type == kind]


def call(message):
    (found,) = of("call.received", read(message))
    return found


def test_a_shared_case_is_a_call_and_a_conference_after_its_relay():
    relay, received, transfer = read(wrap(s.case(where="L01.01.01", motive="M01.01", count="1")))
    assert (relay.kind, relay.clinical, relay.events) == (
        "RC-EDA",
        False,
        (received.id, transfer.id),
    )
    assert (received.case_id, received.source, received.place) == (CASE, "cta", "home")
    assert (received.grounds, received.victims) == (("cardiac_arrest",), 1)
    assert (received.location.insee_code, received.location.latitude) == ("09999", 45.5)
    assert (received.time.isoformat(), transfer.time.isoformat()) == (at("10:00"), at("10:00:05"))
    assert transfer.mode == "conference"
    assert hubsante.warnings([relay]) == []


@pytest.mark.parametrize(
    ("codes_given", "grounds"),
    [
        ({"what": "C02.13.02"}, {"imminent_suicide", "hanging"}),
        ({"what": "C01.01.04", "count": "1"}, {"road_accident"}),
        ({"what": "C01.01.04", "risks": ["R22", "R30"]}, {"road_accident"}),
        ({"what": "C04.02.01", "count": "BEAUCOUP"}, {"fire_or_explosion", "mass_casualty"}),
        ({"motive": "M04.02", "count": "PLUSIEURS"}, {"collective_intoxication"}),
        ({"motive": "M04.02", "count": "1"}, set()),
        ({"what": "C01.01.04", "count": "0"}, set()),
        ({"what": "C01.00.00", "count": "1"}, set()),
        ({"what": "C04.09.00", "count": "1"}, set()),
        ({"motive": "M01.00"}, set()),
        ({"what": "C02.13.99"}, set()),
    ],
)
def test_codes_give_grounds_only_when_they_are_precise(codes_given, grounds):
    assert set(call(s.case(**codes_given)).grounds or ()) == grounds


@pytest.mark.parametrize(
    ("code", "place"),
    [
        ("L02.02.02", "public_road"),
        ("L02.02.04", "erp"),
        ("L04.03.03", "public_place"),
        ("L04.14.02", "erp"),
        ("L06.05.01", "workplace"),
        ("L04.09.01", None),
        ("L02.00.00", None),
        ("L07.01.00", None),
        ("L01.99.00", None),
    ],
)
def test_places(code, place):
    assert call(s.case(where=code)).place == place


def test_every_code_of_the_mapping_exists():
    entries = [entry for table in codes.tables().values() for entry in table.values()]
    for entry in entries:
        for code in entry.read + entry.read_with_victim + entry.read_with_several + entry.but:
            parent = code.removesuffix(".*").split(".")
            whole = ".".join(parent + ["00"] * (3 - len(parent))) if "*" in code else code
            assert labels.exists(whole) or code == "BEAUCOUP"
        if entry.write:
            assert labels.exists(entry.write[0])
            assert not labels.contradicts(*entry.write)


def test_an_unknown_code_and_a_label_that_contradicts_its_code_are_flagged():
    message = s.case(motive="M17.03")
    message["createCase"]["qualification"]["whatsHappen"] = {"code": "C02.10.00", "label": "Chute"}
    assert call(message).complaints == ("m17.03",)
    assert hubsante.warnings(read(message)) == [
        "whatsHappen: the label does not match the code",
        "healthMotive: the code is not in the nomenclature",
    ]


@pytest.mark.parametrize("count", ["0", "PLUSIEURS", "INCONNU"])
def test_a_count_that_is_no_number_stays_unknown(count):
    assert call(s.case(count=count)).victims is None


def test_a_later_caller_adds_grounds_and_removes_none():
    later = {"reception": at("10:03"), "qualification": {"healthMotive": s.coded("M02.04")}}
    (update,) = of("call.updated", read(s.case(motive="M01.02", newAlert=[later])))
    assert update.grounds == ("altered_consciousness", "severe_burn")


def test_update_and_cancel():
    assert [e.type for e in read(wrap(s.case(), kind="Update"))[1:]] == ["call.updated"]
    assert read(wrap(s.case(), kind="Cancel"))[1].reason == "cancelled"


@pytest.mark.parametrize(
    ("status", "flag", "ours"),
    [
        ("DEPART", False, "01"),
        ("ARRIVEE", True, "02"),
        ("ARRIVE", None, "02"),
        ("BILAN", False, "03"),
        ("TRANSP", False, "05"),
        ("TRANSPOR", None, "05"),
        ("DESTIN", False, "06"),
        ("RET-BASE", True, "07"),
        ("FINMED", True, "07"),
        ("RETOUR", False, "08"),
    ],
)
def test_statuses(status, flag, ours):
    (found,) = of("unit.status", read(s.snapshot(s.vehicle(status, "10:05", availability=flag))))
    assert (found.unit, found.status, found.time.isoformat()) == (VSAV, ours, at("10:05"))


@pytest.mark.parametrize(
    "status", ["DECISION", "DECLENCHE", "PEC", "ORIENTAT", "ETAPE1", "TRANSP2", "REN-BASE", "NEW"]
)
def test_past_bug_no_status_is_invented(status):
    events = read(s.snapshot(s.vehicle(status, "10:05")))
    assert [event.type for event in events] == ["message.relayed", "departure.triggered"]


def test_a_repeated_snapshot_repeats_the_same_events():
    first = read(wrap(s.snapshot(s.vehicle("DEPART", "10:02")), sent="10:02"))
    other = s.vehicle("DECLENCHE", "10:04", unit=f"{FIRE}.resource.VSAV2")
    second = read(wrap(s.snapshot(s.vehicle("DEPART", "10:02"), other), sent="10:04", number=2))
    assert [event.type for event in second if event not in first] == [
        "message.relayed",
        "departure.triggered",
    ]


def test_past_bug_a_reused_distribution_id_hides_no_message():
    first, second = (read(wrap(s.case(motive=motive))) for motive in ("M03.06", "M01.01"))
    assert first[0].id != second[0].id
    assert first[1].id != second[1].id


def test_past_bug_a_message_id_out_of_step_is_a_warning():
    message = wrap(s.case())
    s.inner(message)["messageId"] = "other"
    relay = read(message)[0]
    assert json.loads(relay.content)["distribution_id"] == f"{FIRE}_1"
    assert "messageId: differs" in hubsante.warnings([relay])[0]


def test_past_bug_risks_are_a_list_however_many():
    for risks in (["R05"], ["R22", "R05"]):
        message = s.case(risks=risks)
        assert call(message).findings == {"weapon_present": True}
        assert read(s.xml(message).encode()) == read(message)


def test_past_bug_content_is_a_list():
    message = wrap(s.case())
    alone = read(message)
    assert read(message | {"content": message["content"][0]}) == alone
    message["content"] += wrap(s.snapshot(s.vehicle("DEPART", "10:00:04")))["content"]
    assert [relay.kind for relay in of("message.relayed", read(message))] == ["RC-EDA", "RC-RI"]


def test_a_partner_reports_its_own_vehicles_only():
    smur = s.vehicle("DEPART", "10:03", unit=f"{SAMU}.resource.VLM1", kind="SMUR")
    both = s.snapshot(s.vehicle("DEPART", "10:02"), smur)
    assert [event.source for event in of("unit.status", read(both))] == ["cta", "crra"]
    assert [event.unit for event in read(both, "crra")[1:]] == [smur["resourceId"]]


def test_the_cta_sees_nothing_medical_of_a_health_case():
    events = read(s.health_case(decision=[s.decision("INTER", resourceType="SIS.SP")]))
    seen = [one.to_json() for event in events if (one := as_seen_by(event, Side.CTA))]
    assert len(seen) == len(events) - 1
    assert "SECRET" not in "".join(seen)
    assert events[0].content.count("SECRET") == 3
    assert of("call.received", events)[0].age == 1.5


def test_the_cta_sees_no_free_text_of_the_health_side():
    request = {"requestId": f"{SAMU}.request.1", "datetime": at("10:01"), "purpose": "SMUR"}
    listed = s.vehicle("DEPART", "10:03", unit=f"{SAMU}.resource.VLM1", kind="SMUR.VLM")
    for payload in (
        {"resourcesRequest": {"caseId": CASE, "request": request | {"freetext": "SECRET"}}},
        {"createCaseHealthUpdate": {"caseId": CASE, "freetext": "SECRET"}},
        {"resourcesInfo": {"caseId": CASE, "resource": [listed | {"freetext": ["SECRET"]}]}},
        {"interventionReport": {"caseId": CASE, "evaluation": {"freetext": ["SECRET"]}}},
    ):
        events = read(wrap(payload, SAMU))
        assert "SECRET" in events[0].content
        assert not any(
            "SECRET" in one.to_json() for e in events if (one := as_seen_by(e, Side.CTA))
        )


@pytest.mark.parametrize(
    ("kind", "more", "ours"),
    [
        ("CONSEIL", {}, ["advice"]),
        ("INTER", {"resourceType": "SMUR.PED"}, ["send_smur"]),
        ("INTER", {"resourceType": "SIS"}, ["send_sis"]),
        ("INTER", {"resourceType": "TSU "}, []),
        ("ORIENT", {"orientationType": "URGENCES"}, ["transport"]),
        ("ORIENT", {"orientationType": "DOMICILE"}, []),
        ("PASPLUS", {}, []),
    ],
)
def test_decisions(kind, more, ours):
    item = s.decision(kind, patientId=f"{SAMU}.patient.0001.2", **more)
    found = of(
        "regulation.decided", read({"createCaseHealthUpdate": {"caseId": CASE, "decision": [item]}})
    )
    assert [(event.decision, event.victim) for event in found] == [(name, "2") for name in ours]


def test_a_request_for_a_carence_is_a_decision_and_may_be_withdrawn():
    request = {"datetime": at("10:01"), "purpose": "SAP", "convention": "ITSP"}
    payload = {"caseId": CASE, "request": request}
    asked = read({"resourcesRequest": payload})[1]
    assert (asked.decision, asked.nature) == ("send_sis", "carence")
    cancelled = read(wrap({"resourcesRequest": payload | {"status": "ANNULEE"}}, SAMU, "10:04"))[1]
    assert (cancelled.decision, cancelled.time.isoformat()) == ("no_sis", at("10:04"))


def test_a_report_from_the_fire_side_is_a_bilan():
    pulse = {"type": "FREQUENCE_CARDIAQUE", "value": "110-120"}
    report = {"caseId": CASE, "creation": at("10:20"), "evaluation": {"parameter": [pulse]}}
    bilan = read({"interventionReport": report}, "cta")[1]
    assert bilan.vitals == {"frequence_cardiaque": "110-120"}


def test_exercise_traffic_is_marked():
    assert [event.exercise for event in read(wrap(s.case(), status="Exercise"))] == [True] * 3
    doubtful = wrap(s.case())
    s.inner(doubtful)["status"] = "Exercise"
    assert not any(event.exercise for event in read(doubtful))


@pytest.mark.parametrize(
    ("reply", "accepted"),
    [
        (s.reference(f"{FIRE}_1"), True),
        (s.reference(f"{FIRE}_1", step="CONSULTE", refused=False), True),
        (s.reference(f"{FIRE}_1", refused=True), False),
        (s.reference(f"{FIRE}_1", step="ERREUR"), False),
        (s.reference(f"{FIRE}_2"), False),
        (s.error(f"{FIRE}_1"), False),
    ],
)
def test_only_a_positive_reply_to_the_case_accepts_the_transfer(reply, accepted):
    reader = hubsante.Reader(PLAIN)
    reader.read(wrap(s.case()))
    reader.read(wrap(s.snapshot(s.vehicle("DEPART", "10:00:06")), number=2))
    events = reader.read(wrap(reply, SAMU, sent="10:00:02", kind="Ack"))
    assert {(event.case_id, event.source) for event in events} == {(CASE, "crra")}
    times = [event.time.isoformat() for event in of("transfer.accepted", events)]
    assert times == [at("10:00:05")] * accepted  # never before the case, whatever the clocks


def test_an_undated_message_takes_the_date_of_its_case_or_is_refused():
    closing = {"caseId": CASE, "qualification": {"details": {"status": "CLOTURE"}}}
    reader = hubsante.Reader(PLAIN)
    with pytest.raises(Refusal, match="no date") as refused:
        reader.read({"createCaseHealthUpdate": closing})
    assert (refused.value.hub_code, refused.value.case_id) == (704, CASE)
    reader.read(s.case())
    assert reader.read({"createCaseHealthUpdate": closing})[1].time.isoformat() == at("10:00")
