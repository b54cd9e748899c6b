"""A stored mapping gives the events that it gave, with their ids: else an export counts twice."""

from pathlib import Path

import pytest

from gateway.cli.inputs import Inputs
from gateway.config import Config

SAMPLES = Path(__file__).parent / "samples"
ROWS = """\
type;case_id;source;time;place;complaints;findings.speaks;findings;age;location.city;caller;\
units;unit;status;victim;colour;triage;vitals.pouls;reason;exercise;code
call.received;1;CTA;02/03/2026 10:00;Public road;fall, Malaise;O;breathes=non;1,5;\
Riom;0639980001;;;;;;;;;F;A1
departure.triggered;1;cta;2026-03-02T10:01:00Z;;;;;;;;VSAV 1|VLI 2;;;;;;;;;
unit.status;1;cta;46083,42;;;;;;;;;VSAV 1;2.0;;;;;;;
bilan.sent;1;cta;2 mars 2026 10h20;;;NSP;;45;;;;VSAV 1;;1.0;RED;Ua;120;;;
case.closed;1;crra;20260302110000;;;;;;;;;;;;;;;Cancelled;;
"""


def ids(export, mapping=None):
    return [event.id for event in Inputs([export], Config(), mapping).events()]


@pytest.mark.parametrize(
    ("export", "given"),
    [
        ("0.1.0/export.csv", ["fe1a4e6862fed783dccda583"]),
        (
            "0.2.0/mapping-export.csv",
            ["29617ea3268e13aa72814565", "df42d43307b3504848c687c0", "6219a91d0438d27ef7456d41"],
        ),
    ],
)
def test_each_releases_mapping(export, given):
    assert ids(SAMPLES / export, (SAMPLES / export).with_name("mapping.toml")) == given


def test_each_kind_of_cell_gives_the_id_that_it_gave_in_0_1_0(tmp_path):
    (export := tmp_path / "rows.csv").write_text(ROWS)
    assert ids(export) == [
        "3b4d84a025c112ba094dae4c",
        "0b5b6ecc328209fbffe02857",
        "34895078c5c89e5d70fee3fe",
        "127abd040abc6422556421a9",
        "6a698d4ec0d601c8630ace74",
    ]
