"""Our events as Hub messages."""

import json
from datetime import datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gateway.config import Format
from gateway.events import Side
from gateway.formats import hubsante
from gateway.formats.hubsante import codes
from gateway.formats.hubsante.kinds import Code
from tests.formats.hubsante import official
from tests.formats.hubsante import samples as s
from tests.formats.hubsante.far import Far
from tests.formats.hubsante.samples import FIRE, PLAIN, SAMU, at, converted, event, opened, wrap

FORMS = [Format.HUB_JSON, Format.HUB_XML]
CALL = {
    "place": "home",
    "grounds": ["drowning", "cardiac_arrest"],
    "findings": {"speaks": False},
    "victims": 1,
    "age": 40,
    "location": {
        "address": "1 <rue> & Cie",
        "insee_code": "2A004",
        "latitude": 1e-7,
        "longitude": 9,
    },
    "caller": {"name": "Test", "phone": "01 99 00 00 00"},
    "note": "ligne 1\r\nligne 2\x07",
}


def story():
    return [
        event("call.received", **CALL),
        event("transfer.started", "10:00:20"),
        event("transfer.accepted", "10:00:25", "crra"),
        event("departure.triggered", "10:00:30", units=["VSAV 1", "FPT.2"]),
        event("unit.status", "10:02", unit="VSAV 1", status="01"),
        event("unit.status", "10:09", unit="VSAV 1", status="02"),
        event("bilan.sent", "10:12", unit="VSAV 1", colour="red", vitals={"spo2": 88}),
        event("regulation.decided", "10:14", "crra", decision="transport", destination="CH Test"),
        event("unit.status", "10:15", "crra", unit="VLM1", status="01"),
        event("victim.outcome", "10:16", unit="VSAV 1", outcome="transported"),
        event("unit.status", "10:50", unit="VSAV 1", status="07"),
        event("case.closed", "10:51", reason="cancelled"),
    ]


def to(side, events, form=Format.HUB_JSON, sender=None):
    """What a Hub partner of that side gets from the other side's client."""
    return Far(side, sender or (FIRE if side is Side.CRRA else SAMU), form).get(*events)


@pytest.mark.parametrize("form", FORMS)
def test_a_whole_intervention_validates(form):
    rejected = event("event.rejected", reason="invalid", detail="x", partner="crra")
    rejected = rejected.model_copy(update={"hub_code": 300, "event_id": f"{SAMU}_1"})
    messages = converted(story(), form) + to(Side.CRRA, [rejected], form)
    kinds = " ".join(dict.fromkeys(message.kind.name for message in messages))
    assert kinds == "RC-EDA RC-REF RC-RI RS-EDA RS-RI RS-SR RS-ERROR"
    for message in messages:
        official.validate(message.body)
    code = opened(messages[-1].body).payload["errorCode"]
    assert code == {"statusCode": 300, "statusString": Code.INVALID_MESSAGE.name}


def test_the_validator_can_fail():
    for form in FORMS:
        body = converted(story()[:1], form)[0].body
        official.folder()
        with pytest.raises(Exception, match="L01"):
            official.validate(body.replace(b"L01.00.00", b"L01"))


@pytest.mark.parametrize("form", FORMS)
def test_what_was_written_reads_back_in_the_same_case(form):
    events = [e for m in converted(story(), form) for e in hubsante.read(m.body, PLAIN, None)]
    assert {one.case_id for one in events} == {"99-0001"}
    assert hubsante.warnings(events) == []
    call = events[1]
    assert (call.place, set(call.grounds), call.victims) == ("home", set(CALL["grounds"]), 1)
    assert (call.location.address, call.caller.phone) == ("1 <rue> & Cie", "01 99 00 00 00")
    assert "location.city.inseeCode : 2A004" in call.note
    assert "parle : non" in call.note
    statuses = dict.fromkeys(
        e.status for e in events if e.type == "unit.status" and e.source == "cta"
    )
    assert list(statuses) == ["01", "02", "03", "07"]
    accepted = next(one for one in events if one.type == "transfer.accepted")
    assert (accepted.source, accepted.time.isoformat()) == ("crra", at("10:00:25"))


def test_past_bugs_each_message_has_its_own_id_and_its_header_repeats_it():
    documents = [json.loads(message.body) for message in converted(story())]
    assert len({document["distributionID"] for document in documents}) == len(documents) > 10
    for document in documents:
        assert s.inner(document)["messageId"] == document["distributionID"]
        assert document["distributionID"].startswith(document["senderID"] + "_")


def test_past_bug_no_status_is_invented_on_the_way_out():
    urgent = event("unit.status", "10:10", unit="VSAV1", status="04")
    assert [message.kind.name for message in converted([urgent])] == ["RC-EDA"]
    on_scene = event("unit.status", "10:09", unit="VSAV1", status="02")
    (resource,) = opened(converted([on_scene, urgent])[0].body).payload["resource"]
    assert resource["state"] == {"datetime": at("10:09"), "status": "ARRIVEE"}


def test_the_latest_status_is_chosen_by_instant_not_by_text():
    later = event("unit.status", unit="VSAV1", status="02")
    later = later.model_copy(update={"time": datetime.fromisoformat("2026-03-02T09:30:00Z")})
    earlier = event("unit.status", "10:02", unit="VSAV1", status="01")
    snapshot, words = converted([later, earlier])
    assert words.payload["freetext"] == ["10:02:00 VSAV1 : parti"]
    (resource,) = snapshot.payload["resource"]
    assert resource["state"] == {"datetime": "2026-03-02T09:30:00+00:00", "status": "ARRIVEE"}


def test_a_code_that_we_write_means_no_more_than_its_ground():
    for name in codes.tables()["grounds"]:
        (message,) = converted([event("call.received", grounds=[name], victims=1)])
        call = hubsante.read(message.body, PLAIN, None)[1]
        assert set(call.grounds or ()) <= {name}
        assert codes.in_french("grounds", name) in call.note


def test_a_relayed_case_loses_no_field_and_is_sent_once():
    message = s.case(
        senderCaseId="1", additionalInformation={"customMap": [{"key": "k", "value": "v"}]}
    )
    (sent,) = to(Side.CRRA, hubsante.read(wrap(message), PLAIN, None), Format.HUB_XML)
    assert opened(sent.body).payload == message["createCase"]


def test_a_health_case_reaches_the_fire_side_as_an_rc_eda_with_its_decision():
    events = hubsante.read(
        s.health_case(decision=[s.decision("INTER", resourceType="SIS")]), PLAIN, None
    )
    shared, update = to(Side.CTA, events, sender=FIRE)
    assert b"SECRET" not in shared.body + update.body
    assert opened(shared.body).payload["qualification"]["healthMotive"]["code"] == "M03.06"
    assert opened(update.body).action == "Update"
    assert "engager les moyens du SIS" in opened(update.body).payload["freetext"][0]
    assert [message.kind.name for message in to(Side.CRRA, events, sender=SAMU)] == ["RS-EDA"]


def test_a_health_status_reaches_the_fire_side_as_an_rc_ri():
    state = {"datetime": at("10:05"), "status": "PEC"}
    status = {"caseId": s.CASE, "resourceId": f"{SAMU}.resource.VLM1", "state": state}
    (sent,) = to(Side.CTA, hubsante.read({"resourcesStatus": status}, PLAIN, None), sender=FIRE)
    (resource,) = opened(sent.body).payload["resource"]
    assert (sent.kind.name, resource["vehicleType"], resource["state"]) == ("RC-RI", "SMUR", state)


def test_a_partners_case_id_is_kept_even_outside_the_national_form():
    (sent,) = to(Side.CRRA, hubsante.read(s.case(caseId="case-12"), PLAIN, None))
    assert opened(sent.body).payload["caseId"] == "case-12"


def test_an_exercise_stays_one():
    (sent,) = converted([event("call.received", exercise=True)])
    assert json.loads(sent.body)["distributionStatus"] == "Exercise"


def test_any_names_and_text_validate_and_the_reply_finds_the_case():
    official.folder()
    names = st.text(st.characters(exclude_categories=["C", "Z"]), min_size=1, max_size=40)

    @settings(s.SEEDED, max_examples=40)
    @given(
        names,
        names,
        st.text(st.characters(codec="utf-8")),
        st.floats(-90, 90),
        st.sampled_from(FORMS),
    )
    def check(case_id, unit, text, degrees, form):
        location = {"address": text, "insee_code": text, "latitude": degrees, "longitude": degrees}
        call = event("call.received", case_id=case_id, note=text, location=location, caller=text)
        departure = event("departure.triggered", case_id=case_id, units=[unit])
        shared, vehicles = converted([call, departure], form)
        for message in (shared, vehicles):
            official.validate(message.body)
            assert hubsante.read(message.body, PLAIN, None)[0].case_id == case_id
        reply = hubsante.read(wrap(s.reference(shared.distribution_id), SAMU), PLAIN, None)[1]
        assert (reply.type, reply.case_id) == ("transfer.accepted", case_id)

    check()
