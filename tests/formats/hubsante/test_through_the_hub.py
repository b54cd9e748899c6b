"""What the Hub's validator and converter need of the messages that we write."""

from datetime import datetime

import pytest

from gateway.config import Config, Format
from gateway.events import Side
from gateway.formats import hubsante
from gateway.formats.hubsante import codes, identifiers
from gateway.formats.hubsante.shapes import texts
from tests.formats.hubsante import official
from tests.formats.hubsante import samples as s
from tests.formats.hubsante.far import Far, kinds
from tests.formats.hubsante.samples import FIRE, PLAIN, SAMU, at, event

CALL = event("call.received", place="home", location={"address": "1 rue Fictive", "city": "Ville"})
DEPARTURE = event("departure.triggered", "10:01", units=["VSAV 1"])


@pytest.fixture
def samu():
    return Far(Side.CRRA, FIRE)


@pytest.fixture
def fire():
    return Far(Side.CTA, SAMU)


@pytest.fixture
def neighbour():
    return Far(Side.CRRA, SAMU)


def status(code, clock, unit="VSAV 1", source="cta"):
    return event("unit.status", clock, source, unit=unit, status=code)


def decided(decision, clock="10:05", **fields):
    return event("regulation.decided", clock, "crra", decision=decision, **fields)


def words(message):
    lines = texts(message.payload, "freetext", "initialAlert.notes.freetext")
    return [line.removesuffix(" ;") for line in lines]


def test_utc_is_never_written_with_a_minus(samu):
    (sent,) = samu.get(
        CALL.model_copy(update={"time": datetime.fromisoformat("2026-03-02T09:00Z")})
    )
    assert sent.payload["creation"] == "2026-03-02T09:00:00+00:00"
    assert b"-00:00" not in sent.body


@pytest.mark.parametrize("caller", [None, {"name": "Test"}, {"phone": " "}])
def test_a_call_with_no_phone_has_an_alert_and_reads_back_with_none(samu, caller):
    (sent,) = samu.get(event("call.received", caller=caller))
    assert sent.payload["initialAlert"]["caller"]["callerContact"]["detail"] == "INCONNU"
    read = hubsante.read(sent.body, PLAIN, None)[1].caller
    assert read is None or read.phone is None


@pytest.mark.parametrize("alert", [{}, {"initialAlert": {"reporting": "ATTENTION", "id": "1"}}])
def test_a_relayed_case_with_free_text_and_no_valid_alert_is_given_one(samu, alert):
    (sent,) = samu.get(*hubsante.read(s.case(freetext=["mot"], **alert), PLAIN, None))
    assert sent.payload["initialAlert"]["reporting"] == ("ATTENTION" if alert else "STANDARD")


def test_attention_is_for_vital_grounds_only():
    def urgent(ground):
        (sent,) = Far(Side.CRRA, FIRE).get(event("call.received", grounds=[ground]))
        return sent.payload["initialAlert"]["reporting"] == "ATTENTION"

    assert set(filter(urgent, codes.tables()["grounds"])) == {
        "cardiac_arrest",
        "respiratory_distress",
        "altered_consciousness",
        "severe_bleeding",
    }


def test_a_vital_ground_that_we_learn_raises_the_samus_own_case(samu):
    samu.says(s.wrap(s.case("C01.01.04", motive="M03.06", count="1"), SAMU))
    grounds = ["road_accident", "cardiac_arrest"]
    (sent,) = samu.get(event("call.updated", "10:03", case_id=s.CASE, grounds=grounds))
    assert sent.payload["initialAlert"]["reporting"] == "ATTENTION"
    coded = texts(sent.payload["qualification"], "whatsHappen.code", "healthMotive.code")
    assert coded == ["C01.01.04", "M01.01"]


@pytest.mark.parametrize(
    ("ours", "national", "local"),
    [
        ("99-1", f"{FIRE}.gw.99-1", "99-1"),
        ("2026.03.001", f"{FIRE}.gw.2026_2E03_2E001", "2026.03.001"),
        ("99-1@cta", f"{FIRE}.gw.cta.99-1", "99-1"),
        ("a@b", f"{FIRE}.gw.a_40b", "a@b"),
        (f"{SAMU}.77", f"{SAMU}.77", None),
    ],
)
def test_a_case_has_a_national_id_and_its_local_number(samu, ours, national, local):
    (sent,) = samu.get(event("call.received", case_id=ours))
    assert (sent.payload["caseId"], sent.payload.get("senderCaseId")) == (national, local)
    assert hubsante.read(sent.body, samu.config, None)[0].case_id == ours


def test_urgent_messages_bilans_and_outcomes_go_in_the_case_the_latest_first(samu):
    samu.get(CALL, DEPARTURE, status("02", "10:09"))
    bilan = {
        "colour": "red",
        "reinforcement_requested": True,
        "vitals": {"spo2": 78},
        "note": "SMUR",
    }
    sent = samu.get(
        status("04", "10:10"),
        event("bilan.sent", "10:11", unit="VSAV 1", **bilan),
        event("victim.outcome", "10:30", unit="VSAV 1", outcome="deceased"),
    )
    assert kinds(sent) == ["RC-EDA Update", "RC-EDA Update", "RC-RI", "RC-EDA Update"]
    assert words(sent[-1])[:3] == [
        "10:30:00 VSAV 1, victime 1 : décédée",
        "10:11:00 VSAV 1, Bilan, victime 1 : rouge, renfort demandé, "
        "spo2 78 % (saturation en oxygène), SMUR",
        "10:10:00 VSAV 1 : Message urgent",
    ]
    assert sent[-1].payload["location"]["detailedAddress"]["complete"] == "1 rue Fictive"
    # The receipt of a bilan picks up no conference.
    assert not any(identifiers.recall(one.distribution_id).shares_case for one in sent)


def test_a_status_that_the_hub_would_not_pass_on_goes_in_words(samu):
    samu.get(CALL, DEPARTURE, status("08", "10:40"))
    assert words(samu.get(status("07", "10:50"))[0])[0] == "10:50:00 VSAV 1 : disponible"


def test_what_could_not_be_read_goes_too(samu):
    call = event("call.received", unread={"age": "la quarantaine"})
    bilan = event("bilan.sent", "10:20", unit="VSAV 1", unread={"colour": "orange"})
    said = " ".join(words(samu.get(call, bilan)[1]))
    assert "age : la quarantaine" in said
    assert "colour : orange" in said


def test_a_respelled_unit_is_one_vehicle_and_may_be_replaced_or_sent_again(samu):
    def states(*events):
        return [
            (v["name"], v["state"]["status"]) for v in samu.get(*events)[-1].payload["resource"]
        ]

    assert states(DEPARTURE, status("01", "10:02", "vsav-01")) == [("VSAV 1", "DEPART")]
    other = event("departure.triggered", "10:04", units=["VSAV 2"], replaces=["Vsav1"])
    assert states(other) == [("VSAV 1", "ANNULE"), ("VSAV 2", "DECLENCHE")]
    again = event("departure.triggered", "10:30", units=["VSAV 1"])
    assert states(again)[0] == ("VSAV 1", "DECLENCHE")


def test_an_update_of_the_access_keeps_the_address_and_a_new_address_drops_the_position(samu):
    place = {"address": "1 rue Fictive", "city": "Ville", "latitude": 45, "longitude": 3}
    samu.get(event("call.received", location=place))
    (sent,) = samu.get(event("call.updated", "10:01", location={"access": "code 12"}))
    assert {"detailedAddress", "geometry", "freetext"} <= sent.payload["location"].keys()
    (sent,) = samu.get(event("call.updated", "10:02", location={"address": "9 rue Autre"}))
    assert sent.payload["location"].keys() == {"locID", "detailedAddress", "city", "country"}
    assert words(sent)[0] == "10:02:00 Mise à jour : Adresse : 9 rue Autre"


def test_our_update_neither_undoes_the_far_sides_correction_nor_echoes_its_words(samu):
    (shared,) = samu.get(CALL)
    theirs = s.case(caseId=shared.payload["caseId"], freetext=["leur note"])
    samu.says(s.wrap(theirs, SAMU, "10:02", kind="Update"))
    (sent,) = samu.get(status("04", "10:10"))
    assert sent.payload["location"]["detailedAddress"]["complete"] == "1 allée de l'Été"
    assert "leur note" not in str(sent.payload)


def test_a_long_case_does_not_grow_without_end(samu):
    bilans = (event("bilan.sent", f"10:{n:02}", unit="VSAV 1", note="x" * 5000) for n in range(40))
    last = samu.get(CALL, *bilans)[-2]
    assert words(last)[0].startswith("10:39:00")
    assert len(last.body) < 20_000


def test_a_samu_sends_the_fire_side_only_what_the_hub_converts(fire):
    call = event("call.received", source="crra", grounds=["cardiac_arrest"], medical_note="SECRET")
    sent = fire.get(
        call,
        decided("send_sis", nature="carence", arrive_within=2700),
        status("01", "10:06", "SMUR 1", "crra"),
        status("02", "10:15", "SMUR 1", "crra"),
        status("01", "10:16", "SMUR 2", "crra"),
        event("case.closed", "10:20", "crra", reason="cancelled"),
    )
    assert kinds(sent) == [
        *("RS-EDA", "RS-EDA Update", "RS-RI", "RS-SR", "RS-SR", "RS-RI", "RS-SR", "RS-EDA Cancel")
    ]
    assert sent[0].payload["qualification"]["details"] == {"priority": "P0"}
    # The Hub deletes `decision`.
    assert words(sent[1])[0] == (
        "10:05:00 Décision de régulation : engager les moyens du SIS, carence, "
        "sur les lieux sous 45 min"
    )
    assert not any(b"SECRET" in message.body for message in sent)
    assert hubsante.read(sent[0].body, PLAIN, None)[2].location is None


@pytest.mark.parametrize("victims", [1, 3, 20])
def test_a_samu_lists_its_patients_since_the_hub_counts_them(fire, victims):
    (sent,) = fire.get(event("call.received", source="crra", victims=victims))
    assert len(sent.payload["patient"]) == victims
    assert f"Victimes : {victims}" in words(sent)


def test_a_vehicles_times_keep_one_offset_since_the_hub_sorts_them_as_text(fire):
    later = status("02", "10:15", "SMUR 1", "crra")
    later = later.model_copy(update={"time": datetime.fromisoformat("2026-03-02T09:15Z")})
    sent = fire.get(status("01", "10:06", "SMUR 1", "crra"), later)
    assert sent[-1].payload["state"]["datetime"] == at("10:15")


def test_direct_cisu_keeps_rc_types_towards_the_fire_side_only():
    events = event("call.received", source="crra"), status("01", "10:06", "SMUR 1", "crra")
    assert kinds(Far(Side.CTA, SAMU, direct_cisu=True).get(*events)) == ["RC-EDA", "RC-RI"]
    assert kinds(Far(Side.CRRA, SAMU, direct_cisu=True).get(*events))[0] == "RS-EDA"
    assert Config.model_validate({"hub": {"direct_cisu": True}}).hub.direct_cisu


def test_between_samus_an_update_holds_only_what_is_new(neighbour):
    neighbour.get(CALL)
    moved, bilan, _, _, transport = neighbour.get(
        event("call.updated", "10:02", location={"address": "9 rue Autre"}),
        event("bilan.sent", "10:20", unit="VSAV 1", note="SECRET"),
        decided("transport", "10:22", destination="CH Test", victim="2"),
    )
    assert kinds([moved, bilan, transport]) == ["RS-EDA-MAJ Update"] * 3
    assert words(moved) == ["Adresse : 9 rue Autre, Ville"]
    assert words(bilan) == []
    assert "SECRET" in bilan.payload["medicalNote"][0]["freetext"]
    read = hubsante.read(transport.body, PLAIN, None)[-1]
    assert (read.decision, read.victim, read.destination) == ("transport", "2", "CH Test")


@pytest.mark.parametrize(("within", "code"), [(None, "DEL0"), (600, "DEL0"), (5400, "1H")])
def test_between_samus_a_request_is_an_rs_dr_that_grants_no_more_time(neighbour, within, code):
    _, asked = neighbour.get(decided("send_sis", nature="carence", arrive_within=within))
    request = asked.payload["request"]
    assert (request["convention"], request["deadline"]) == ("ITSP", code)
    (cancelled,) = neighbour.get(decided("no_sis", "10:09"))
    assert cancelled.payload == asked.payload | {"status": "ANNULEE"}


def test_the_ctas_answer_is_an_rs_rr_to_an_rs_dr_and_otherwise_words(neighbour, samu):
    request = {"requestId": f"{SAMU}.request.1", "datetime": at("10:01"), "purpose": "SAP"}
    neighbour.says({"resourcesRequest": {"caseId": s.CASE, "request": request}})
    answer = event(
        "request.answered", "10:02", case_id=s.CASE, answer="deferred", arrive_within=5400
    )
    (sent,) = neighbour.get(answer)
    assert sent.payload["requestId"] == request["requestId"]
    assert texts(sent.payload["response"], "answer", "deadline") == ["DIFFEREE", "2H"]
    assert words(samu.get(answer)[0]) == [
        "10:02:00 Demande de moyens différée : sur les lieux sous 90 min"
    ]


@pytest.mark.parametrize("form", [Format.HUB_JSON, Format.HUB_XML])
@pytest.mark.parametrize(
    ("side", "sender"), [(Side.CRRA, FIRE), (Side.CTA, SAMU), (Side.CRRA, SAMU)]
)
def test_every_type_validates(side, sender, form):
    place = {"insee_code": "2A004", "postcode": "20000", "latitude": 42, "longitude": 9}
    linked = {"aliases": ["99-2"], "original_case_id": "99-2"}
    far = Far(side, sender, form)
    request = {"requestId": f"{SAMU}.request.1", "datetime": at("10:01"), "purpose": "SAP"}
    far.says({"resourcesRequest": {"caseId": "99-0001", "request": request}})
    for message in far.get(
        event("call.received", victims=1, age=0.5, location=place, medical_note="mot"),
        DEPARTURE,
        decided("send_sis", arrive_within=3600),
        event("request.answered", "10:06", answer="refused", reason="Aucun moyen"),
        decided("no_sis", "10:07"),
        decided("transport", "10:08", victim="n° 2"),
        event("call.received", "10:09", location=place, **linked),
        event("case.requalified", "10:10", nature="sap", **linked),
    ):
        official.validate(message.body)
