"""Reading what the Hub's converter makes of a case, and requests with their answers."""

import json
import uuid

import pytest

from gateway.config import Config
from gateway.errors import Refusal
from gateway.events import Side, as_seen_by
from gateway.formats import hubsante
from gateway.formats.codec import Codec
from tests.formats.hubsante import samples as s
from tests.formats.hubsante.samples import CASE, FIRE, HUB_ONLY, PLAIN, SAMU, at, wrap
from tests.formats.hubsante.test_alerts import alerts, said
from tests.formats.hubsante.test_read import call, of, read

ALERT = {"id": "1", "reception": at("10:00"), "reporting": "STANDARD"}


def health(qualification, **more):
    return s.health_case(qualification=qualification, patient=None, **more)


def test_a_fire_cases_victims_and_their_description_are_found_where_the_hub_moved_them():
    moved = [
        {"key": "qualification.victims.count", "value": "BEAUCOUP"},
        {"key": "qualification.victims.mainVictim", "value": "ENFANT"},
    ]
    case = health({"whatsHappen": s.coded("C01.01.00")}, additionalInformation={"customMap": moved})
    found = call(wrap(case, FIRE))
    assert found.grounds == ("road_accident", "mass_casualty")
    assert "SECRET-NOTE" in found.note


def test_a_samus_medical_notes_reach_a_crra_and_no_cta():
    found = call(wrap(s.health_case(), SAMU))
    assert found.medical_note == "SECRET-NOTE"
    assert "SECRET" not in as_seen_by(found, Side.CTA).to_json()


@pytest.mark.parametrize(
    ("case", "urgent"),
    [
        (s.case(initialAlert=ALERT | {"reporting": "ATTENTION"}), True),
        (s.case(initialAlert=ALERT), None),
        (health({"details": {"priority": "P1"}}), True),
        (health({"details": {"priority": "P2"}}), None),
    ],
)
def test_the_cta_is_told_that_the_samu_marked_it_urgent(case, urgent):
    found = call(wrap(case, SAMU))
    assert as_seen_by(found, Side.CTA, withhold_text=True).urgent is urgent
    assert ("Signalé urgent par le SAMU" in (found.note or "")) is bool(urgent)


@pytest.mark.parametrize(
    ("case", "reflex"),
    [
        (health({"healthMotive": s.coded("M01.03")}, interventionType="T2-INTER"), False),
        (health({"healthMotive": s.coded("M01.03")}, interventionType="T1"), True),
        (s.case(where="L04.07.01"), False),
        (s.case(where="L04.07.01", motive="M01.01"), True),
    ],
)
def test_a_transfer_between_hospitals_is_no_reflex_departure(case, reflex):
    assert (said([wrap(case, SAMU)])[0].verdict == "reflex") is reflex


def test_a_reply_to_an_id_that_the_hub_minted_in_our_name_gives_nothing():
    config = Config.model_validate({"hub": {"client_id": FIRE}})
    assert read(wrap(s.reference(f"{FIRE}_{uuid.uuid4()}"), SAMU), config=config) == []
    with pytest.raises(Refusal, match="has not seen"):
        read(wrap(s.reference(f"fr.fire.sis098_{uuid.uuid4()}"), SAMU), config=config)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("written", [json.dumps, s.xml])
@pytest.mark.parametrize(
    "attachment",
    [{"URI": "a.jpg", "derefURI": "QUFB\n" * 300_000}, {"URI": "data:;base64," + "QUFB" * 80_000}],
    ids=["content", "data-uri"],
)
def test_a_large_attachment_is_dropped_with_a_warning(attachment, written, encoding):
    case = s.case(motive="M01.01", initialAlert=ALERT | {"attachment": [attachment]})
    events = Codec(PLAIN).read(written(wrap(case)).encode(encoding))
    assert events[1].grounds == ("cardiac_arrest",)
    assert "attachment: too large, so its content was dropped" in hubsante.warnings(events)


def test_a_small_attachment_is_relayed():
    case = s.case(initialAlert=ALERT | {"attachment": [{"URI": "a.jpg", "derefURI": "QUFB"}]})
    assert "QUFB" in read(json.dumps(case).encode())[0].content


def test_a_time_in_another_spelling_reads_and_is_warned_of():
    defects = []
    events = hubsante.Reader(PLAIN).read(s.case(creation="02/03/2026 10:00"), None, defects.append)
    assert events[1].time.isoformat() == at("10:00")
    assert any("not in the Hub's spelling" in str(defect) for defect in defects)


def asked(**request):
    request = {"datetime": at("10:01"), "purpose": "SAP"} | request
    return of(
        "regulation.decided", read({"resourcesRequest": {"caseId": CASE, "request": request}})
    )


@pytest.mark.parametrize(
    ("deadline", "seconds"),
    [(None, None), ("DEL0", None), ("ASAP", 3600), ("45M", 2700), ("8H", 28_800)],
)
def test_a_requests_deadline(deadline, seconds):
    (found,) = asked(deadline=deadline)
    assert (found.arrive_within, found.unread) == (seconds, None)


def test_an_appointment_is_delivered_unread():
    (found,) = asked(deadline="RDV")
    assert (found.arrive_within, found.unread) == (None, {"arrive_within": "RDV"})


def test_a_requests_convention():
    natures = [asked(convention=c)[0].nature for c in ("DRSIS", "MISSION", "CARENCE", "CONVENT")]
    assert natures == ["sap", "sap", "carence", None]
    assert asked(convention="MISSION", purpose="SMUR") == []


def answered(answer, deadline=None, asker=SAMU):
    response = {"datetime": at("10:02"), "answer": answer, "deadline": deadline, "freetext": "MOT"}
    payload = {"caseId": CASE, "requestId": f"{asker}.request.1", "response": response}
    return {"resourcesResponse": payload}


@pytest.mark.parametrize(
    ("answer", "deadline", "ours", "seconds"),
    [
        ("ACCEPTEE", "1H", "accepted", None),
        ("PARTIELLE", None, "accepted", None),
        ("PARTIELLE", "2H", "deferred", 7200),
        ("DIFFEREE", None, "deferred", None),
        ("DIFFEREE", "30M", "deferred", 1800),
        ("REFUSEE", None, "refused", None),
    ],
)
def test_an_answer(answer, deadline, ours, seconds):
    _, found = read(answered(answer, deadline))
    assert (found.source, found.answer, found.arrive_within) == ("cta", ours, seconds)
    assert found.reason == "MOT"


def test_another_samus_answer_is_its_own_and_its_words_stay_on_the_health_side():
    events = Codec(HUB_ONLY).read(wrap(answered("REFUSEE"), SAMU), HUB_ONLY.partner("crra"))
    assert [one.source for one in of("request.answered", events)] == ["crra"]
    assert of("call.updated", events)[0].medical_note == "MOT"
    assert not any("MOT" in seen.to_json() for e in events if (seen := as_seen_by(e, Side.CTA)))


def test_the_answer_to_the_fire_services_own_request_is_a_note():
    assert [one.type for one in read(answered("REFUSEE", asker=FIRE))[1:]] == ["call.updated"]


def test_a_refused_request_raises_its_alert_in_a_hub_history():
    request = {"datetime": at("10:01"), "purpose": "SAP", "convention": "ITSP", "deadline": "1H"}
    history = [
        wrap({"resourcesRequest": {"caseId": CASE, "request": request}}, SAMU, "10:01"),
        wrap(answered("REFUSEE"), FIRE, "10:02"),
    ]
    assert "request_refused" in alerts(history, PLAIN)
