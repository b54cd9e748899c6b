"""No emergency is lost to its spelling."""

import json
from datetime import datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gateway import limits
from gateway.config import Config
from gateway.engine.triage import Answers, assess
from gateway.events import PARTNER_TYPES, Call, Side, as_seen_by, parse_event
from gateway.formats import avro
from gateway.formats.codec import Codec
from gateway.formats.documents import split_batch
from gateway.formats.repeats import settle
from gateway.packs import load_pack
from tests.formats.samples import HEAD, STATUS, refusal_of, seeded, status_in_avro

CONFIG = Config()
PACK = load_pack("fr-national")
CODEC = Codec(CONFIG)
CODEC.pack_of = lambda territory: PACK
NOON = datetime.fromisoformat("2026-03-02T12:00:00+01:00").timestamp()
NO_SIGN_OF_LIFE = {"speaks": False, "breathes": False}
ARREST = HEAD | {"type": "call.received", "place": "home", "findings": NO_SIGN_OF_LIFE}
BILAN = HEAD | {"type": "bilan.sent", "unit": "VSAV 1"}
DEPARTURE = HEAD | {"type": "departure.triggered"}
TRANSFER = HEAD | {"type": "transfer.started"}
DECISION = HEAD | {"type": "regulation.decided", "source": "crra", "decision": "send_sis"}


def live(message, sender="cta", arrival=NOON, strict=False):
    """The event, and its defects as "path kind"."""
    payload = message if isinstance(message, bytes) else json.dumps(message).encode()
    defects = []
    partner = CONFIG.partner(sender).model_copy(update={"strict": strict})
    (event,) = CODEC.read(payload, partner, arrival=arrival, warn=defects.append)
    return event, [f"{defect.path} {defect.kind}" for defect in defects]


def without(document, *names):
    return {name: value for name, value in document.items() if name not in names}


def test_a_clean_event_has_no_defect():
    document = ARREST | {"note": "?", "code": "NC", "cad": {"desk": ""}, "age": None}
    assert live(document) == (parse_event(document), [])


@pytest.mark.parametrize(
    ("base", "field", "sent", "clean"),
    [
        (ARREST, "age", "45 ans", 45),
        (ARREST, "age", "18 mois", 1.5),
        (ARREST, "age", "2 ans et demi", 2.5),
        (ARREST, "age", "1 an 3 mois", 1.25),
        (ARREST, "age", "Environ 80 ANS", 80),
        (ARREST, "age", "1,5", 1.5),
        (ARREST, "age", [45], 45),
        (ARREST, "victims", "deux blessés", 2),
        (ARREST, "place", "Voie publique", "public_road"),
        (ARREST, "complaints", "malaise, fall", ["malaise", "fall"]),
        (ARREST, "complaints", '["fall"]', ["fall"]),
        (ARREST, "findings", {"speaks": "O"}, {"speaks": True}),
        (ARREST, "findings", "speaks=non; breathes=non", NO_SIGN_OF_LIFE),
        (ARREST, "location", {"latitude": "45,77"}, {"latitude": 45.77}),
        (ARREST, "location", {"longitude": "1.5° W"}, {"longitude": -1.5}),
        (ARREST, "location", {"City": "Riom"}, {"city": "Riom"}),
        (ARREST, "caller", 639980001, {"phone": "639980001"}),
        (DEPARTURE, "units", "VSAV 1", ["VSAV 1"]),
        (STATUS, "status", "Sur les lieux", "02"),
        (STATUS, "status", "SLL", "02"),
        (STATUS, "status", "05 - Transport hôpital", "05"),
        (STATUS, "status", 7.0, "07"),
        (STATUS, "type", "UNIT_STATUS", "unit.status"),
        (BILAN, "colour", "Rouge", "red"),
        (TRANSFER, "to", "SAMU", "crra"),
        (TRANSFER, "mode", "Conférence", "conference"),
        (DECISION, "arrive_within", "1h30", 5400),
        (DECISION, "arrive_within", "20 min", 1200),
    ],
)
def test_an_unambiguous_spelling_is_the_clean_value(base, field, sent, clean):
    event, defects = live(base | {field: sent}, base["source"])
    assert event == parse_event(base | {field: clean})
    assert defects and all(defect.endswith("spelling") for defect in defects)


def test_field_names_are_read_as_a_tables_headers_are():
    sent = without(ARREST, "case_id", "findings", "source") | {"caseId": "63-0001", "Source": "cta"}
    event, _ = live(sent | {"findings.speaks": "non", "Findings": {"breathes": False}})
    assert event == parse_event(ARREST)


@pytest.mark.parametrize("empty", ["", " ", "NSP", "?", "Inconnu"])
@pytest.mark.parametrize(
    "field", ["age", "place", "exercise", "measures", "grounds", "other_case_id", "location"]
)
def test_an_empty_value_is_not_given(field, empty):
    bare = without(ARREST, field)
    assert live(bare | {field: empty}) == (parse_event(bare), [f"{field} empty"])


@pytest.mark.parametrize(
    ("base", "change", "unread"),
    [
        (ARREST, {"age": -1}, {"age": "-1"}),
        (ARREST, {"age": "4 ans et 7 ans"}, {"age": "4 ans et 7 ans"}),
        (ARREST, {"age": "40-50"}, {"age": "40-50"}),
        (ARREST, {"victims": "plusieurs"}, {"victims": "plusieurs"}),
        (ARREST, {"exercise": "peut-être"}, {"exercise": "peut-être"}),
        (ARREST, {"measures": {"TA": "12/8"}}, {"measures.ta": "12/8"}),
        (ARREST, {"grounds": [{"a": 1}]}, {"grounds.0": '{"a": 1}'}),
        (ARREST, {"findings": NO_SIGN_OF_LIFE | {"skin": "bleue"}}, {"findings.skin": "bleue"}),
        (ARREST, {"other_case_id": "x" * 201}, {"other_case_id": "x" * 201}),
        (ARREST, {"aliases": ["63-0002"]}, {"aliases": '["63-0002"]'}),
        (BILAN, {"colour": "vert ?"}, {"colour": "vert ?"}),
        (BILAN, {"vitals": {"ta": [120, 80]}}, {"vitals.ta": "[120, 80]"}),
        (DECISION, {"by": "Dr Exemple"}, {"by": "Dr Exemple"}),
    ],
)
def test_any_other_value_is_delivered_unread(base, change, unread):
    event, defects = live(base | change, base["source"])
    assert event == parse_event(base | {"unread": unread})
    assert defects == [f"{path} unread" for path in unread]
    assert live(event.to_json_bytes(), base["source"]) == (event, [])


def test_an_update_takes_back_only_what_it_clearly_does():
    update = HEAD | {"type": "call.updated", "grounds": ["?"]}
    event, _ = live(update | {"findings": {"speaks": "NSP", "breathes": "bof", "bleeds": None}})
    assert (event.findings, event.grounds) == ({"bleeds": None}, None)


def test_an_unreadable_by_does_not_give_the_cta_the_regulators_voice():
    decision = DECISION | {"source": "cta"}
    assert refusal_of(live, decision | {"by": "Dr Exemple"}).reason == "wrong_side"
    assert live(decision | {"by": "Officier santé"})[0].by == "health_officer"


@pytest.mark.parametrize(
    ("written", "field", "value"),
    [
        (b'"note": "vite \\ud83d"', "note", "vite \ufffd"),
        (b'"note": "coup\xc3"', "note", "coup\ufffd"),
        (b'"note": "all\xc3\xa9e \xf0\x9f\x9a"', "note", "allée \ufffd"),
        (b'"note": "deux\nlignes"', "note", "deux\nlignes"),
        (b'"note": "l\\\'escalier C:\\dos"', "note", "l'escalier C:\\dos"),
        (b'"note": "%b"' % (b"x" * 30_000), "note", "x" * limits.TEXT_LENGTH),
        (b'"code": "A\\t1"', "code", "A 1"),
        (b'"age": NaN', "age", None),
        (b'"age": 3,', "age", 3),
        (b'"dialled": 018', "dialled", "018"),
        (b'"cad": %d' % 2**64, "cad", str(2**64)),
    ],
    ids=range(11),
)
def test_a_damaged_value_costs_only_itself(written, field, value):
    start = json.dumps(ARREST | {"location": "3 allée des Frênes"}, ensure_ascii=False)[:-1]
    event, (defect,) = live(b"%b, %b}" % (start.encode(), written))
    assert (getattr(event, field), event.location.address) == (value, "3 allée des Frênes")
    assert defect.endswith("repaired")


@pytest.mark.parametrize(
    "time",
    ["2026-03-02T10:00:00", "2026-03-02T10:00:00+01:00[Europe/Paris]", "02/03/2026 10h00"],
)
@pytest.mark.parametrize("source", ["CTA", None, "SDIS", "Poste 4"])
def test_a_time_is_local_and_the_source_is_the_sender(time, source):
    event, defects = live(ARREST | {"time": time, "source": source})
    assert event.to_json() == parse_event(ARREST).to_json()
    assert defects == ["source supplied", "time spelling"]


@pytest.mark.parametrize(("source", "fault"), [(None, "missing"), ("PC 4", "not a partner's id")])
def test_a_supplied_source_says_what_was_wrong(source, fault):
    defects = []
    CODEC.read(ARREST | {"source": source}, CONFIG.partner("cta"), warn=defects.append)
    assert list(map(str, defects)) == [f"source: {fault}; taken to be cta"]


@pytest.mark.parametrize("time", ["20260302100000", 20260302100000])
def test_a_compact_time_is_not_milliseconds(time):
    assert live(ARREST | {"time": time})[0] == parse_event(ARREST)


@pytest.mark.parametrize("source", ["crra", "CRRA", "samu", "Gateway"])
def test_anothers_identity_is_refused_in_any_spelling(source):
    assert refusal_of(live, ARREST | {"source": source}).reason == "wrong_source"


@pytest.mark.parametrize(
    "change",
    [
        {"status": "bientôt"},
        {"status": "02 - Parti"},
        {"unit": ""},
        {"case_id": float("nan")},
        {"case_id": "x" * 201},
    ],
)
def test_a_required_field_must_be_readable(change):
    assert refusal_of(live, STATUS | change).detail.startswith(f"{next(iter(change))}: ")


@pytest.mark.parametrize("time", [None, "tantôt", "29/03/2026 02:30", "3/14/2026 10:00", {}])
def test_only_a_live_message_is_given_its_arrival(time):
    event, defects = live(ARREST | {"time": time})
    assert (event.time.timestamp(), defects) == (NOON, ["time supplied"])
    assert refusal_of(CODEC.read, ARREST | {"time": time}).detail.startswith("time: ")


@pytest.mark.parametrize("offset", ["+02:00", "+01:00"])
def test_the_repeated_hour_is_the_one_nearer_to_arrival(offset):
    meant = datetime.fromisoformat(f"2026-10-25T02:30:00{offset}")
    assert (
        live(ARREST | {"time": "2026-10-25T02:30:00"}, arrival=meant.timestamp() + 5)[0].time
        == meant
    )


def kept(message, *delays):
    """The ids that a case holds after these copies, as the rules role settles them."""
    case = {}
    for delay in delays:
        event = settle(live(message, arrival=NOON + delay)[0], case.get)
        assert case.setdefault(event.id, event) == event, "a conflict"
    return list(case)


def test_repeats_are_compared_as_they_came():
    assert kept(without(STATUS, "time"), 0, 3600) == ["e1"]
    assert len(kept(without(STATUS, "id", "time"), 0, 60)) == 1
    assert len(kept(without(STATUS, "id", "time"), 0, 61, 100, 0, 500)) == 3
    assert len(kept(without(STATUS, "id") | {"time": "25/10/2026 02:30"}, 0, 300 * 86400)) == 1


def test_a_missing_id_is_derived_from_the_content():
    bare = without(ARREST, "id")
    ids = [live(one)[0].id for one in (bare, dict(reversed(bare.items())), bare | {"age": 3})]
    assert ids[0] == ids[1] != ids[2]


@pytest.mark.parametrize(
    "change", [{"age": "45 ans"}, {"time": "2026-03-02T10:00"}, {"id": None}, {"source": "CTA"}]
)
def test_a_strict_partner_is_refused_instead(change):
    assert refusal_of(lambda: live(ARREST | change, strict=True)).detail.startswith(*change)


def test_not_even_a_strict_partner_sets_aliases():
    assert live(ARREST | {"aliases": ["63-0002"]}, strict=True)[0].aliases is None


def test_a_message_may_be_encoded_twice_or_hold_several_events():
    assert live(json.dumps(ARREST)) == (parse_event(ARREST), ["message spelling"])
    events = CODEC.read(json.dumps([ARREST, STATUS]).encode(), CONFIG.partner("cta"))
    assert events == [parse_event(ARREST), parse_event(STATUS)]


def test_avro_is_read_as_tolerantly():
    event, defects = live(status_in_avro(source="CTA", operator=" "))
    assert (event, defects) == (parse_event(STATUS), ["source supplied", "operator empty"])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_batch_is_split_with_its_defects(encoding):
    items = ['{"note": "é ],\\"\n", "age": NaN}', '{"a": [1, {"b": 2}]}', "3"]
    split = split_batch(f" [ {' , '.join(items)}, ]\n".encode(encoding), 1000)
    assert split == [item.encode("cp1252" if encoding == "cp1252" else "utf-8") for item in items]


REQUIRED = {
    "units": ["VSAV 1"],
    "unit": "VSAV 1",
    "status": "02",
    "decision": "send_sis",
    "outcome": "transported",
    "answer": "accepted",
    "nature": "carence",
    "seconds": 60,
}
SECRET = "séropositif"
CLINICAL = {"medical_note", "findings", "vitals", "note"}
_TEXT = st.text(st.characters(), max_size=12) | st.sampled_from([SECRET, "x" * 25_000, "", "?"])
ANY_JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | _TEXT,
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(_TEXT, inner, max_size=2),
    max_leaves=4,
)


@pytest.mark.parametrize("kind", PARTNER_TYPES)
@seeded(25)
@given(st.data())
def test_whatever_an_optional_field_holds_the_event_is_delivered(kind, draws):
    model = PARTNER_TYPES[kind]
    sender = model.SENT_BY or Side.CRRA
    fields = {name: field.is_required() for name, field in model.model_fields.items()}
    base = {name: REQUIRED.get(name, "x") for name, required in fields.items() if required}
    base |= HEAD | {"type": kind, "source": sender.value}
    base |= {"findings": NO_SIGN_OF_LIFE} if issubclass(model, Call) else {}
    for name in sorted(fields.keys() - base.keys() | fields.keys() & {"id", "time", "findings"}):
        value = draws.draw(ANY_JSON, name)
        if name == "findings" and name in base:
            value = NO_SIGN_OF_LIFE | {"skin": value}
        defects = []
        payload = json.dumps(base | {name: value}).encode()
        (event,) = CODEC.read(payload, CONFIG.partner(sender), arrival=NOON, warn=defects.append)

        assert avro.decode(avro.encode(event)) == event == parse_event(json.loads(event.to_json()))
        assert not any(SECRET in defect.detail for defect in defects)
        if isinstance(event, Call):
            assert assess(PACK, Answers().updated(event).bounded(PACK)).verdict == "reflex"
        if name == "medical_note" or (kind == "bilan.sent" and name in CLINICAL):
            assert SECRET not in as_seen_by(event, Side.CTA).to_json()
