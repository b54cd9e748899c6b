"""A partner's mapping reads its live JSON as it reads its exports."""

import json
from datetime import datetime

import pytest

from gateway.cli.inputs import Inputs
from gateway.config import Config
from gateway.errors import GatewayError
from gateway.events import parse_event
from gateway.formats import avro
from gateway.formats.codec import Codec
from tests.formats.samples import STATUS, refusal_of

NOON = datetime.fromisoformat("2026-03-02T12:00:00+01:00").timestamp()
LONG = """
[columns]
case_id = "dossier.numero"
type = "evenement"
time = "horodatage"
age = "victimes.0.age"
findings.speaks = "victimes.0.parle"
location = "lieu"
units = "engins.nom"
[values.type]
Appel = "call.received"
Alerte = "departure.triggered"
[values.status]
"02" = "05"
[skip]
type = ["Commentaire"]
"""
WIDE = """
files = "export*.csv"
columns = { case_id = "Inter", code = "Motif", unit = "Engins nom" }
defaults.source = "cta"
[milestones]
Appel = "call.received"
"Engins alerte" = "departure.triggered"
"Engins SLL" = { type = "unit.status", status = "02" }
"""
HEAD = {"dossier": {"numero": 12}, "horodatage": "02/03/2026 10:00"}
SNAPSHOT = {
    "inter": "12",
    "type": "SUAP",
    "motif": "Chute",
    "appel": "02/03/2026 10:00",
    "engins": [
        {"nom": "VSAV 1", "alerte": "10:01", "sll": "10:09"},
        {"nom": "VLI 2", "alerte": "10:02", "sll": None},
    ],
}


@pytest.fixture
def site(tmp_path):
    def site(mapping):
        (tmp_path / "cad.toml").write_text(mapping)
        config = Config(
            base_dir=tmp_path, partners={"sdis": {"side": "cta", "mapping": "cad.toml"}}
        )
        codec = Codec(config)

        def send(message, arrival=NOON):
            send.defects = []
            payload = message if isinstance(message, bytes) else json.dumps(message).encode()
            sender = config.partner("sdis")
            return codec.read(payload, sender, arrival=arrival, warn=send.defects.append)

        send.config = config
        return send

    return site


def test_nested_fields_are_columns(site):
    send = site(LONG)
    victims = [{"age": "45 ans", "parle": "N"}]
    (call,) = send(HEAD | {"evenement": "APPEL", "victimes": victims, "lieu": {"city": "Riom"}})
    assert call.model_dump(mode="json", exclude_none=True, exclude={"id"}) == {
        "type": "call.received",
        "case_id": "12",
        "source": "sdis",
        "time": "2026-03-02T10:00:00+01:00",
        "age": 45,
        "findings": {"speaks": False},
        "location": {"city": "Riom"},
    }
    (departure,) = send(HEAD | {"evenement": "Alerte", "engins": [{"nom": "A"}, {"nom": "B, C"}]})
    assert (departure.units, send.defects) == (("A", "B, C"), [])


def test_the_sender_learns_what_the_mapping_leaves_out(site):
    send = site(LONG)
    (call,) = send(HEAD | {"evenement": "Appel", "patient": {"nom": "Exemple"}})
    assert "Exemple" not in f"{call} {send.defects}" and "patient.nom" in str(send.defects[0])
    assert send(HEAD | {"evenement": "Commentaire"}) == []
    assert [defect.kind for defect in send.defects] == ["skipped"]
    assert "case_id (mapped to dossier.numero)" in refusal_of(send, {"evenement": "Appel"}).detail


@pytest.mark.parametrize("time", [{}, {"horodatage": "3/14/2026 10:00"}, {"horodatage": None}])
def test_live_a_time_is_supplied(site, time):
    (call,) = site(LONG)({"dossier": {"numero": 12}, "evenement": "Appel"} | time)
    assert call.time.timestamp() == NOON and "time" in call.unread


def test_live_the_repeated_hour_is_that_of_the_mappings_zone(site):
    meant = datetime.fromisoformat("2026-10-25T01:30:00+00:00")
    send = site('timezone = "Europe/London"' + LONG)
    (call,) = send(HEAD | {"evenement": "Appel", "horodatage": "25/10/26 1h30"}, meant.timestamp())
    assert call.time == meant


def test_our_own_json_keeps_its_fields_and_avro_is_never_translated(site):
    send, status = site(LONG), STATUS | {"source": "sdis", "desk": [4]}
    assert send(status) == [parse_event(status | {"status": "05"})]
    assert send(avro.encode(parse_event(status))) == [parse_event(status)]


def test_a_live_snapshot_gives_the_events_and_ids_of_the_export(site, tmp_path):
    send = site(WIDE)
    (export := tmp_path / "export-mars.csv").write_text(
        "Inter;Motif;Appel;Engins nom;Engins alerte;Engins SLL\n"
        "12;Chute;02/03/2026 10:00;VSAV 1;10:01;10:09\n"
        "12;Chute;02/03/2026 10:00;VLI 2;10:02;\n"
    )
    (sample := tmp_path / "sample.json").write_text(
        json.dumps([SNAPSHOT, SNAPSHOT | {"engins": []}])
    )
    events = send(SNAPSHOT)
    assert len(events) == 4
    assert list(Inputs([export], send.config).events()) == events
    assert list(Inputs([sample], send.config).events()) == events


def test_one_bad_milestone_does_not_cost_the_call(site):
    send = site(WIDE)
    events = send(SNAPSHOT | {"engins": [{"alerte": "10:01"}]})
    assert [event.type for event in events] == ["call.received"]
    assert "one event is left out: units" in str(send.defects[-1])


@pytest.mark.parametrize(
    "cell", ["annulé", False, 0, "0001-01-01T00:00:00", "1970-01-01T00:00:00Z"]
)
def test_what_is_no_time_puts_no_unit_on_scene(site, cell):
    events = site(WIDE)(SNAPSHOT | {"appel": "ce matin", "engins": [{"nom": "A", "sll": cell}]})
    assert [event.type for event in events] == ["call.received"]


def test_a_bad_mapping_stops_the_start(site):
    with pytest.raises(GatewayError, match=r"cad\.toml: colums: unknown setting"):
        site("colums = {}")
