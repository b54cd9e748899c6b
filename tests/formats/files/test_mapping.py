import re
from pathlib import Path

import pytest

from gateway.errors import GatewayError

MANUAL = (Path(__file__).parents[3] / "docs/files.md").read_text(encoding="utf-8")
TWO_TERRITORIES = {
    "territories": {"63": {}, "974": {"timezone": "Indian/Reunion"}},
    "partners": {
        "cta63": {"side": "cta", "territory": "63"},
        "cta974": {"side": "cta", "territory": "974"},
    },
}
HEADER = "type;case_id;source;time\n"


def test_the_example_of_the_manual(read):
    export, mapping = re.findall(r"```(?:csv|toml)\n(.*?)```", MANUAL, re.DOTALL)[2:4]
    result = read(export.encode("cp1252"), mapping=mapping)
    assert result.rejected == 0
    assert [{k: v for k, v in e.items() if k not in ("id", "case_id")} for e in result.events] == [
        {"type": "call.received", "source": "cta", "time": "2026-03-02T10:00:00+01:00"}
        | {"place": "home", "findings": {"speaks": False}},
        {"type": "departure.triggered", "source": "cta", "time": "2026-03-02T10:00:40+01:00"}
        | {"units": ["VSAV 1"]},
        {"type": "transfer.started", "source": "cta", "time": "2026-03-02T10:01:10+01:00"}
        | {"mode": "conference"},
        {"type": "transfer.accepted", "source": "crra", "time": "2026-03-02T10:01:30+01:00"},
    ]


def test_local_times_are_those_of_the_senders_territory(read):
    rows = "case.closed;1;cta63;02/03/2026 10:00\ncase.closed;2;cta974;02/03/2026 10:00\n"
    result = read(HEADER + rows, config=TWO_TERRITORIES)
    assert result.column("time") == ["2026-03-02T10:00:00+01:00", "2026-03-02T10:00:00+04:00"]


def test_with_a_territory_a_side_stands_for_its_partner(read):
    content = HEADER + "case.closed;1;CTA;02/03/2026 10:00\n"
    result = read(content, mapping="territory\xa0= 974", config=TWO_TERRITORIES)
    assert result.column("source") == ["cta974"]


def test_encoding_separator_time_zone_and_date_order(read):
    content = "type!case_id!source!time\ncase.closed!É1!cta!3/2/2026 10:00\n".encode("cp850")
    mapping = 'encoding="cp850"\nseparator="!"\ntimezone="UTC"\ndate_order="mdy"'
    result = read(content, mapping=mapping.encode("utf-16"))
    assert (result.column("case_id"), result.column("time")) == (["É1"], ["2026-03-02T10:00:00Z"])


def test_values_are_mapped_item_by_item_and_a_cell_outranks_a_default(read):
    result = read(
        "Dossier;time;Motif 1;Motif 2;age\n"
        "1;02/03/2026 10:00;BRULURE;Divers, fall;40\n"
        "2;02/03/2026 10:00;;;\n",
        mapping="""
        defaults = { type = "call.received", source = "cta", age = 7 }
        columns = { case_id = "Dossier", complaints = ["Motif 1", "Motif 2"] }
        values.complaints = { "Brûlure" = "burn", Divers = "" }
        """,
    )
    assert result.column("complaints") == [["burn", "fall"], None]
    assert result.column("age") == [40, 7]


def test_a_mapped_column_that_the_file_lacks_is_pointed_out(read):
    content = HEADER + "case.closed;1;cta;02/03/2026 10:00\n"
    result = read(content, mapping='[columns]\nfindings.speaks = "Parle"')
    assert result.problems == [
        "in.csv:1: note: columns of the mapping that are not in this file: Parle"
    ]


def test_a_required_column_is_asked_for_by_its_mapped_name(read):
    with pytest.raises(GatewayError, match=r"no column for time \(mapped to Date \+ Heure\)"):
        read("type;case_id;source;Date\n", mapping='columns.time = ["Date", "Heure"]')


@pytest.mark.parametrize(
    ("mapping", "message"),
    [
        ("version = 2", "version 2 needs a newer gateway"),
        ("colums = {}", "colums: unknown setting"),
        ('[columns]\nstauts = "État"', "columns.stauts: .*did you mean 'status'"),
        ('encoding = "ansi1"', "encoding: unknown"),
        ('territory = "99"', "territory: not in the configuration"),
        ('timezone = "Paris"', "timezone"),
        ("[columns", "not valid TOML"),
    ],
)
def test_a_wrong_mapping_is_explained(read, mapping, message):
    with pytest.raises(GatewayError, match=f"map.toml: {message}"):
        read(HEADER, mapping=mapping)
