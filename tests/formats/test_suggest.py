"""`gateway mapping suggest` prints a mapping that reads the export as it stands."""

import json
import tomllib

import pytest
from typer.testing import CliRunner

from gateway.cli.inputs import Inputs
from gateway.cli.mapping import app
from gateway.config import Config
from gateway.errors import GatewayError
from tests.formats.files.test_workbook import workbook

FRENCH = """\
Activité de mars

N° inter;Date;Motif;Type engin;Engin;Heure d'appel;Alerte;Parti;SLL;Délai départ;\
Départ hôpital;Arrivée hôpital;Disponible
1;14/03/2026;Blessé léger;VSAV;VSAV 1;23:50;23:51;23:53;23:59;00:02:00;00:20;00:40;01:00
"""
ENGLISH = """\
CallNumber,UnitType,UnitID,CallType,ReceivedTime,DispatchTime,EnRouteTime,OnSceneTime,\
TransportTime,AtHospitalTime,AvailableTime
1,MEDIC,VSAV 1,Fall,3/14/26 11:50 PM,3/14/26 11:51 PM,3/14/26 11:53 PM,3/14/26 11:59 PM,\
3/15/26 12:20 AM,3/15/26 12:40 AM,3/15/26 1:00 AM
"""
STEPS = {
    "Appel": "14 23:50",
    "Alerte": "14 23:51",
    "Parti": "14 23:53",
    "Sur les lieux": "14 23:59",
    "Transport": "15 00:20",
    "Arrivée CH": "15 00:40",
    "Dispo": "15 01:00",
}
LONG = "Dossier;Horodatage;Événement;Engin\n1;2026-03-14 23:55;Commentaire;\n" + "".join(
    f"1;2026-03-{time};{step};VSAV 1\n" for step, time in STEPS.items()
)
NESTED = {"intervention": {"id": 1}, "engin": "VSAV 1"}
NESTED["heures"] = {step: f"2026-03-{time}" for step, time in STEPS.items()}
EXPORTS = {
    "windows-1252": FRENCH.encode("cp1252"),
    "ms-dos": FRENCH.encode("cp850"),
    "macintosh": FRENCH.encode("mac-roman"),
    "utf-16": FRENCH.replace(";", "\t").encode("utf-16"),
    "xlsx": workbook(
        Notice=[["Lisez-moi"]], Mars=[line.split(";") for line in FRENCH.splitlines()]
    ),
    "english": ENGLISH.encode(),
    "one event a row": LONG.encode(),
    "json": json.dumps(NESTED).encode(),
}


def suggest(folder, *contents):
    files = [folder / f"export{number}" for number in range(len(contents))]
    for file, content in zip(files, contents, strict=True):
        file.write_bytes(content.encode() if isinstance(content, str) else content)
    done = CliRunner().invoke(app, ["suggest", *map(str, files)], catch_exceptions=False)
    (folder / "cad.toml").write_bytes(done.stdout_bytes)
    return done, Inputs(files, Config(), folder / "cad.toml")


@pytest.mark.parametrize("form", EXPORTS)
def test_the_usual_headers_dates_and_encodings_are_recognised(tmp_path, form):
    _, inputs = suggest(tmp_path, EXPORTS[form])
    events = list(inputs.by_time())
    assert [getattr(event, "status", event.type) for event in events] == [
        *("call.received", "departure.triggered", "01", "02", "05", "06", "07")
    ]
    assert [f"{event.time:%d %H:%M}" for event in events] == list(STEPS.values())
    assert (events[-1].case_id, events[-1].unit, inputs.rejected) == ("1", "VSAV 1", 0)
    assert events[0].code in (None, "Blessé léger", "Fall")


def test_an_order_that_no_date_proves_is_guessed_aloud(tmp_path):
    done, _ = suggest(tmp_path, "Incident,Received\n1,04/07/2026 23:50\n2,04/08/2026 00:10\n")
    assert 'date_order = "mdy"  # CHECK' in done.stdout


def test_motives_are_listed_by_their_cases_and_left_to_a_person(tmp_path):
    rows = [(1, "Nid"), (1, "Nid"), (1, "Nid"), (2, "Noyade"), (3, "Noyade"), (4, "x\u202e\x1b[2J")]
    export = "Inter;Motif;Appel;Parti\n" + "".join(f"{n};{m};2/3/26 10:00;\n" for n, m in rows)
    done, _ = suggest(tmp_path, export)
    assert '# "Noyade" = { grounds = ["drowning"] }  # 2 cases\n# "Nid" = { }  # 1 ' in done.stdout
    assert done.stdout.replace("\n", "").isprintable()
    mapping = tomllib.loads(done.stdout)
    assert (mapping["values"], mapping["milestones"]) == ({"code": {}}, {"Appel": "call.received"})


def test_files_that_share_their_case_numbers_share_a_mapping(tmp_path):
    calls = "IncidentNumber,DateOfCall,TimeOfCall\n7,02 Mar 2026,09:00:00\n"
    units = "IncidentNumber,Resource_Code,DateAndTimeMobilised\n7,A1,02/03/2026 09:00:45\n"
    _, inputs = suggest(tmp_path, calls, units)
    assert [event.type for event in inputs.by_time()] == ["call.received", "departure.triggered"]
    done, _ = suggest(tmp_path, calls, FRENCH)
    assert tomllib.loads(done.stdout)["files"] == ["export0"]
    assert "export1: note: needs a mapping of its own" in done.stderr


def test_a_file_with_no_table_is_named(tmp_path):
    with pytest.raises(GatewayError, match="export0: no table"):
        suggest(tmp_path, "\n")
