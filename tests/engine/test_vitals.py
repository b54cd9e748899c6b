"""Vital signs as crews write them."""

import pytest

from gateway.engine.vitals import known_vital, measures


@pytest.mark.parametrize(
    ("written", "read"),
    [
        (
            {"FC": 150, "Fréquence respiratoire": "12/mn"},
            {"heart_rate": 150, "respiratory_rate": 12},
        ),
        ({"SpO2 (%)": "82 %", "T°": "37,2"}, {"spo2": 82, "temperature": 37.2}),
        ({"SpO2": "98 % sous O2"}, {"spo2": None}),
        ({"TA": "12/8"}, {"systolic": 120, "diastolic": 80}),
        ({"PRESSION_ARTERIELLE": "120/80 mmHg"}, {"systolic": 120, "diastolic": 80}),
        ({"TA": "110-120"}, {"systolic": 110, "diastolic": 120}),
        ({"PAS": 9}, {"systolic": 90}),
        ({"GCS": "14/15", "EVA": "3/10"}, {"glasgow": 14, "pain": 3}),
        ({"dextro": 95}, {"glucose": 0.95}),
        ({"glycémie": "5 mmol/L"}, {"glucose": 0.9}),
        ({"pouls": "110-120"}, {"heart_rate": None}),
        ({"pouls": "imprenable", "TA": "nan"}, {"heart_rate": None, "systolic": None}),
        ({"pupilles": "égales", "FC": " "}, {}),
    ],
)
def test_measures(written, read):
    assert dict(measures(written)) == pytest.approx(read)


@pytest.mark.parametrize(
    ("name", "value", "unit"),
    [("fc", 80, "/min"), ("fc", "80 bpm", ""), ("TA", "12/8", "cmHg"), ("GCS", "14/15", "")],
)
def test_a_unit_is_shown_only_after_a_bare_number(name, value, unit):
    assert known_vital(name).unit_of(value) == unit
