"""The vital signs that a bilan usually holds: their names, their units, and how they are written.

An event keeps its sender's names and values, and may hold any others.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from gateway import text
from gateway.events import name_key

_NUMBER = r"\d{1,4}(?:[.,]\d{1,4})?"
_VALUE = re.compile(rf"\s*({_NUMBER})(?:\s*[/-]\s*({_NUMBER}))?\s*(.*?)\s*", re.DOTALL)
_MG_PER_DL, _MMOL_PER_L = 0.01, 0.18
"""Of glucose, in g/L."""


@dataclass(frozen=True, slots=True)
class Vital:
    name: str
    fr: str
    en: str
    unit: str
    also: tuple[str, ...] = ()
    """Its usual abbreviations."""

    def unit_of(self, value: object) -> str:
        """To show after a value. Empty if it has its own, or is no number."""
        found = _VALUE.fullmatch(str(value)[:50])
        if not found or found[3] or (found[2] and self.name != "blood_pressure"):
            return ""
        return self._presumed_unit(_number(found[1]))

    def read(self, value: object) -> list[float]:
        """Its numbers in `unit`: two for a blood pressure, and none if it cannot be read."""
        found = _VALUE.fullmatch(str(value)[:50])
        if not found or any(letter.isdigit() for letter in found[3]):
            return []
        numbers = [_number(found[1])]
        if found[2] and self.name == "blood_pressure":
            numbers.append(_number(found[2]))
        elif found[2] and f"/{found[2]}" != self.unit:  # 14/15 is a score, and 110-120 a doubt
            return []
        unit = text.fold(found[3] or self._presumed_unit(numbers[0])).replace(" ", "")
        factor = {"cmhg": 10, "mg/dl": _MG_PER_DL, "mmol/l": _MMOL_PER_L, "mmol": _MMOL_PER_L}
        return [number * factor.get(unit, 1) for number in numbers]

    def _presumed_unit(self, number: float) -> str:
        """French crews say 12/8 for 120/80, and some meters show 95 for 0.95 g/L."""
        if self.unit == "mmHg" and number < 30:
            return "cmHg"
        return "mg/dL" if self.unit == "g/L" and number >= 10 else self.unit


def _number(written: str) -> float:
    return float(written.replace(",", "."))


VITALS = {
    vital.name: vital
    for vital in (
        Vital(
            "heart_rate",
            "Fréquence cardiaque",
            "Heart rate",
            "/min",
            ("FC", "pouls", "HR", "pulse"),
        ),
        Vital(
            "respiratory_rate",
            "Fréquence respiratoire",
            "Respiratory rate",
            "/min",
            ("FR", "FV", "RR", "fréquence ventilatoire"),
        ),
        Vital(
            "spo2",
            "Saturation en oxygène",
            "Oxygen saturation",
            "%",
            ("sat", "SaO2", "sat O2", "saturation", "saturation oxygène"),
        ),
        Vital(
            "blood_pressure",
            "Pression artérielle",
            "Blood pressure",
            "mmHg",
            ("PA", "TA", "BP", "tension", "tension artérielle"),
        ),
        Vital(
            "systolic",
            "Pression systolique",
            "Systolic pressure",
            "mmHg",
            ("PAS", "TAS", "SBP", "systolic BP", "systolique"),
        ),
        Vital(
            "diastolic",
            "Pression diastolique",
            "Diastolic pressure",
            "mmHg",
            ("PAD", "TAD", "DBP", "diastolic BP", "diastolique"),
        ),
        Vital("glasgow", "Score de Glasgow", "Glasgow score", "/15", ("GCS", "GSW")),
        Vital("temperature", "Température", "Temperature", "°C", ("T", "temp")),
        Vital(
            "glucose",
            "Glycémie",
            "Blood glucose",
            "g/L",
            ("HGT", "dextro", "gly", "hémoglucotest", "hémoglocotest", "glycémie capillaire"),
        ),
        Vital("pain", "Douleur", "Pain", "/10", ("EVA", "EN", "ENS")),
    )
}
_BY_SPELLING = {
    name_key(spelling): vital
    for vital in VITALS.values()
    for spelling in (vital.name, vital.fr, vital.en, *vital.also)
}
_PARTS = {"blood_pressure": ("systolic", "diastolic")}
MEASURES = tuple(name for name in VITALS if name not in _PARTS)
"""Those that are one number, which a pack can bound."""


def known_vital(name: str) -> Vital | None:
    """By its name, its label or an abbreviation, whatever their case, accents and spaces."""
    return _BY_SPELLING.get(name_key(name.partition("(")[0] or name))


def measures(vitals: Mapping[str, object]) -> Iterator[tuple[str, float | None]]:
    """Each known measure of a bilan, in its unit; None for one that cannot be read."""
    for name, value in vitals.items():
        if (vital := known_vital(name)) and str(value).strip():
            parts, numbers = _PARTS.get(vital.name, (vital.name,)), vital.read(value)
            yield from zip(parts, numbers, strict=False) if numbers else [(parts[0], None)]
